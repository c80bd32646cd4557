"""The plugin: it registers the Processing provider, and adds the menu and the dock."""

from __future__ import annotations

import importlib.util
from typing import Any

from qgis.core import QgsApplication

from ..core.base.language import listed, set_default_language, tr

LIBRARIES = ("numpy", "scipy", "shapely")


class TeiboPlugin:
    def __init__(self, iface: Any) -> None:
        set_default_language(QgsApplication.locale())
        missing = [name for name in LIBRARIES if importlib.util.find_spec(name) is None]
        if missing:
            raise ImportError(
                tr(
                    "Teibo needs {libraries} in QGIS's Python. On Debian or Ubuntu:"
                    " sudo apt install {packages}",
                    libraries=listed(missing),
                    packages=" ".join(f"python3-{name}" for name in missing),
                )
            )
        self._iface = iface
        self._provider: Any = None
        self.interface: Any = None

    def initProcessing(self) -> None:
        """QGIS calls this alone when it runs without a window."""
        from ..processing_provider.provider import TeiboProvider

        if self._provider is None:
            self._provider = TeiboProvider()
            QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        from .interface import Interface

        self.initProcessing()
        self.interface = Interface(self._iface, self._provider.icon())

    def unload(self) -> None:
        if self.interface is not None:
            self.interface.close()
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider(self._provider)
        self._provider = self.interface = None
