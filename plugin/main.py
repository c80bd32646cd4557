"""The plugin: it registers the Processing provider, and puts the main job on the menu."""

from __future__ import annotations

import importlib.util
from typing import Any

from qgis.core import QgsApplication

MENU = "&Teibo"
LIBRARIES = ("numpy", "scipy", "shapely")


class TeiboPlugin:
    def __init__(self, iface: Any) -> None:
        missing = [name for name in LIBRARIES if importlib.util.find_spec(name) is None]
        if missing:
            raise ImportError(
                f"Teibo needs {' and '.join(missing)} in QGIS's Python. On Debian or Ubuntu:"
                f" sudo apt install {' '.join(f'python3-{name}' for name in missing)}"
            )
        self._iface = iface
        self._provider: Any = None
        self._action: Any = None

    def initProcessing(self) -> None:
        """QGIS calls this alone when it runs without a window."""
        from ..processing_provider.provider import TeiboProvider

        if self._provider is None:
            self._provider = TeiboProvider()
            QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        from qgis.PyQt.QtWidgets import QAction

        self.initProcessing()
        self._action = QAction(self._provider.icon(), "Screen a river…", self._iface.mainWindow())
        self._action.triggered.connect(self._open_dialog)
        self._iface.addPluginToMenu(MENU, self._action)

    def unload(self) -> None:
        if self._action is not None:
            self._iface.removePluginMenu(MENU, self._action)
            self._action.deleteLater()
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider(self._provider)
        self._provider = self._action = None

    def _open_dialog(self) -> None:
        import processing

        processing.execAlgorithmDialog("teibo:screen_river")
