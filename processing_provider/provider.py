"""The Processing provider `teibo`: an algorithm for each command, and the bundled models."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingModelAlgorithm, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..core.base.language import language, mark, tr
from ..core.commands.listing import COMMANDS
from .algorithm import TeiboAlgorithm, check_values, help_text

# scripts/build_models.py writes the models' files, one a language.
FOLDER = Path(__file__).with_name("models")
GROUP = mark("Models")
_YOUR_OWN = mark(
    "To pick fields, change settings or add steps, open a copy of its file in the Graphical"
    " Modeler. It is in the plugin's folder, under processing_provider/models."
)
MODELS = {  # the title, and the paragraphs of help
    "whole_river": (
        mark("The five steps for a whole river"),
        mark("Chains steps 1 to 5, and gives the same result as Screen a river."),
        _YOUR_OWN,
    ),
    "edited_subreaches": (
        mark("From hand-edited sub-reaches"),
        mark(
            "Chains steps 3 to 5, starting from the sub-reaches of step 2 as you have edited them."
            " Give each piece of a split its own subreach_id, start_km and end_km."
        ),
        _YOUR_OWN,
    ),
}


def model_path(name: str) -> Path:
    return FOLDER / f"{name}.{language()}.model3"


class BundledModel(QgsProcessingModelAlgorithm):
    """QGIS shows a model by its id. This keeps the id, and shows a title in the user's language."""

    def __init__(self, name: str) -> None:
        super().__init__()
        if not self.fromFile(str(model_path(name))):
            raise OSError(tr("{file}: there is no such file", file=model_path(name)))

    def createInstance(self) -> BundledModel:
        return BundledModel(self.name())

    def displayName(self) -> str:
        return tr(MODELS[self.name()][0])

    def groupId(self) -> str:
        return "models"

    def shortHelpString(self) -> str:
        return help_text(self, MODELS[self.name()][1:])

    def checkParameterValues(self, parameters: Any, context: Any) -> tuple[bool, str]:
        return check_values(self, parameters, context)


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
