"""The bundled graphical models. scripts/build_models.py writes their files, one a language."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingModelAlgorithm

from ..core.base.language import language, mark, tr
from .algorithm import check_values, help_text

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
