"""What happens on the map once an algorithm has written its output."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import QgsDataProvider, QgsProcessingLayerPostProcessorInterface, QgsWkbTypes
from qgis.PyQt.QtCore import QCoreApplication, QObject, pyqtSignal, pyqtSlot

from ..core.base.language import language, speaking

# Python's half of a Qt object is lost without a reference from here.
_held: list[Any] = []


class Finish(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, finish: Callable[[Any], None]) -> None:
        super().__init__()
        self._finish, self._language = finish, language()
        _held.append(self)

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        with speaking(self._language):
            self._finish(layer)
        layer.triggerRepaint()


def stored_style() -> Any:
    """Processing opens its outputs without their default styles."""
    return Finish(lambda layer: layer.loadDefaultStyle())


class _Reopener(QObject):
    asked = pyqtSignal(object, object)

    @pyqtSlot(object, object)
    def reopen(self, project: Any, path: Path) -> None:
        _held.remove(self)
        reopen_layers(project, path)


def show_anew(project: Any, path: Path) -> None:
    """An open layer would go on showing the result just replaced.

    Layers belong to the main thread, and in a model even `postProcessAlgorithm` runs off it.
    """
    reopener = _Reopener()
    _held.append(reopener)
    reopener.moveToThread(QCoreApplication.instance().thread())
    reopener.asked.connect(reopener.reopen)
    reopener.asked.emit(project, path)


def reopen_layers(project: Any, path: Path) -> None:
    """Layers of one file share its connection, so all must let go before any opens it anew."""
    layers = [
        (layer, layer.source())
        for layer in project.mapLayers().values()
        if layer.providerType() == "ogr"
        and Path(layer.source().split("|")[0]).resolve() == path.resolve()
    ]
    options = QgsDataProvider.ProviderOptions()
    for layer, _ in layers:
        kind = QgsWkbTypes.displayString(layer.wkbType()) if layer.isSpatial() else "None"  # no-tr
        layer.setDataSource(kind, layer.name(), "memory", options)
    for layer, source in layers:
        layer.setDataSource(source, layer.name(), "ogr", options)
        layer.triggerRepaint()
