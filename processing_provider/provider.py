"""The Processing provider `teibo`."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..core.base.language import tr
from .build_sections import BuildSections
from .bundled import MODELS, BundledModel
from .check_inputs import CheckInputs
from .check_sections import CheckSections
from .check_structures import CheckDams, CheckWalls
from .design_flood import DesignFlood
from .example_river import ExampleRiver
from .import_borings import ImportBorings
from .liquefaction import Liquefaction
from .paint_results import PaintResults
from .questions import DangerousLevel, Strengthen, WhereToDrill
from .screen_river import ScreenRiver
from .segment_reaches import SegmentReaches
from .subdivide_reaches import SubdivideReaches
from .write_report import WriteReport
from .write_templates import WriteTemplates

ALGORITHMS = (
    ScreenRiver,
    ExampleRiver,
    WriteReport,
    Strengthen,
    DangerousLevel,
    WhereToDrill,
    SegmentReaches,
    SubdivideReaches,
    BuildSections,
    CheckSections,
    PaintResults,
    CheckInputs,
    ImportBorings,
    Liquefaction,
    CheckDams,
    CheckWalls,
    DesignFlood,
    WriteTemplates,
)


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
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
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
