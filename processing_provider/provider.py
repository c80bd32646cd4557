"""The Processing provider `teibo`."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..core.base.language import tr
from ..core.commands.listing import COMMANDS
from .algorithm import TeiboAlgorithm
from .bundled import MODELS, BundledModel


class TeiboProvider(QgsProcessingProvider):
    def __init__(self, models: bool = True) -> None:
        super().__init__()
        self._models = MODELS if models else {}

    def id(self) -> str:
        return "teibo"

    def name(self) -> str:
        return "Teibo"  # no-tr

    def longName(self) -> str:
        return tr("Teibo (堤防): levee screening")

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return str(Path(__file__).with_name("icon.svg"))

    def loadAlgorithms(self) -> None:
        for command in COMMANDS:
            if command.algorithm:
                self.addAlgorithm(TeiboAlgorithm(command))
        if QgsApplication.processingRegistry().providerById(self.id()):
            for name in self._models:
                self.addAlgorithm(BundledModel(name))

    def load(self) -> bool:
        """A model finds its steps in the registry, which lists a provider only after this."""
        QgsApplication.processingRegistry().providerAdded.connect(self._add_models)
        return bool(super().load())

    def _add_models(self) -> None:
        QgsApplication.processingRegistry().providerAdded.disconnect(self._add_models)
        self.refreshAlgorithms()
