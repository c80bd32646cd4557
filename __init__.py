"""Teibo: screening of river levees to Japanese standards, as a QGIS plugin and a command."""

from typing import Any


def classFactory(iface: Any) -> Any:  # noqa: N802 (QGIS's name)
    """QGIS's entry point. The import is late so that the command line needs no QGIS."""
    from .plugin.main import TeiboPlugin

    return TeiboPlugin(iface)
