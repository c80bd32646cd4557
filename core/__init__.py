"""The engineering: no QGIS and no Qt below this package."""

VERSION = "0.1.0"
