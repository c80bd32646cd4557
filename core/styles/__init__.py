"""The result layers' QGIS styles."""
