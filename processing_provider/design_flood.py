"""`teibo:design_flood`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingOutputFile,
    QgsProcessingOutputNumber,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from ..core.errors import InputError
from ..core.formats.design_flood_table import FLOOD_COLUMNS, design_with_wave
from ..core.formats.stage_records import read_stage_records
from ..core.report.flood_steps import DESIGN_FILE, FIGURE_FILE, STEPS_FILE, steps_text, write_flood
from ..core.river.envelope import envelope
from .algorithm import INPUTS_GROUP, TeiboAlgorithm
from .run import Run

_FILES = {
    STEPS_FILE: ("STEPS", "Working"),
    FIGURE_FILE: ("FIGURE", "Figure"),
    DESIGN_FILE: ("NEW_DESIGN", "Design conditions with the flood"),
}


class DesignFlood(TeiboAlgorithm):
    ID = "design_flood"
    TITLE = "Build the design flood"
    GROUP = INPUTS_GROUP
    HELP = (
        "Builds the design flood's trapezoid from several floods at one gauge, by the envelope"
        " method (河川堤防の構造検討の手引き 4.3), and writes the working and a figure.",
        "Given a design table, it writes a copy with rise_h, peak_h and fall_m_h adapted to each"
        " row's levels.",
    )

    def declare(self) -> None:
        files = QgsProcessing.SourceType.TypeFile
        self.add(
            QgsProcessingParameterMultipleLayers("RECORDS", "Stage records", files),
            "Hourly stage: .dat files of the 水文水質データベース, or tables of time and stage.",
        )
        self._add_number("HWL", "Design high water at the gauge (m)", optional=False)
        self._add_number("NORMAL_LEVEL", "Normal level at the gauge (m)", optional=False)
        self._add_number("GAUGE_ZERO", "Gauge zero (m)", "It is added to every reading.")
        self.add_source(
            "DESIGN",
            "Design conditions",
            "table",
            "A table with km, hwl_m and normal_level_m. It is not changed.",
            optional=True,
        )
        self._add_number("FROM_KM", "Fill in rows from km", advanced=True)
        self._add_number("TO_KM", "Fill in rows up to km", advanced=True)
        self._add_number(
            "LEAST_PEAK",
            "Level that makes a flood (m)",
            "By default, a fifth of the way from the normal level to the high water.",
            advanced=True,
        )
        column = QgsProcessingParameterString("COLUMN", "A table's stage column", optional=True)
        self.add(column, advanced=True)
        self.add(QgsProcessingParameterFolderDestination("OUTPUT", "Folder"))
        for key, title in _FILES.values():
            self.addOutput(QgsProcessingOutputFile(key, title))
        for name in FLOOD_COLUMNS:
            self.addOutput(QgsProcessingOutputNumber(name.upper(), name))

    def _add_number(
        self, key: str, title: str, text: str = "", optional: bool = True, advanced: bool = False
    ) -> None:
        kind = QgsProcessingParameterNumber.Type.Double
        self.add(QgsProcessingParameterNumber(key, title, kind, optional=optional), text, advanced)

    def work(self, run: Run) -> dict[str, Any]:
        def number(key: str, default: Any = None) -> Any:
            # A level of 0 is given, though it is false.
            return run.value("Double", key) if run.value("String", key) else default

        paths, feedback = [Path(name) for name in run.value("FileList", "RECORDS")], run.feedback
        if not paths:
            raise InputError("There are no stage records; choose at least one file")
        columns = [run.value("String", "COLUMN")] if run.given("COLUMN") else []
        records = read_stage_records(paths, feedback, number("GAUGE_ZERO"), columns)
        levels_m = number("HWL", 0.0), number("NORMAL_LEVEL", 0.0)
        found = envelope(records, *levels_m, feedback, number("LEAST_PEAK"))
        design = None
        if run.given("DESIGN"):
            km_range = number("FROM_KM", -float("inf")), number("TO_KM", float("inf"))
            design = design_with_wave(run.layer("DESIGN"), found.wave, feedback, km_range)
        feedback.stop_if_cancelled()
        folder, inputs = run.path("OUTPUT"), [*paths, *(path for _, path in run.files)]
        written = write_flood(folder, found, design, inputs, feedback)
        feedback.qgis.pushConsoleInfo(steps_text(found))
        return {
            "OUTPUT": str(folder),
            **{_FILES[path.name][0]: str(path) for path in written},
            **{name.upper(): getattr(found.wave, name) for name in FLOOD_COLUMNS},
        }
