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

from ..core.base.language import mark, tr
from ..core.errors import InputError
from ..core.river.design.envelope import envelope
from ..core.river.design.fields import TRAPEZOID
from ..core.river.design.flood_report import (
    DESIGN_FILE,
    FIGURE_FILE,
    STEPS_FILE,
    steps_text,
    write_flood,
)
from ..core.river.design.flood_table import design_with_wave
from ..core.river.design.stage_records import read_stage_records
from .algorithm import INPUTS_GROUP, TeiboAlgorithm, column_title
from .run import Run

_FILES = {
    STEPS_FILE: ("STEPS", mark("Working")),
    FIGURE_FILE: ("FIGURE", mark("Figure")),
    DESIGN_FILE: ("NEW_DESIGN", mark("Design conditions with the flood")),
}


class DesignFlood(TeiboAlgorithm):
    ID = "design_flood"
    TITLE = mark("Build the design flood")
    GROUP = INPUTS_GROUP
    HELP = (
        mark(
            "Builds the design flood's trapezoid from several floods at one gauge, by the envelope"
            " method (河川堤防の構造検討の手引き 4.3), and writes the working and a figure."
        ),
        mark(
            "Given a design table, it writes a copy with rise_h, peak_h and fall_m_h adapted to"
            " each row's levels."
        ),
    )

    def declare(self) -> None:
        files = QgsProcessing.SourceType.TypeFile
        self.add(
            QgsProcessingParameterMultipleLayers("RECORDS", tr("Stage records"), files),
            tr(
                "Hourly stage: .dat files of the 水文水質データベース, or tables of time and stage."
            ),
        )
        self._add_number("HWL", tr("Design high water at the gauge (m)"), optional=False)
        self._add_number("NORMAL_LEVEL", tr("Normal level at the gauge (m)"), optional=False)
        self._add_number("GAUGE_ZERO", tr("Gauge zero (m)"), tr("It is added to every reading."))
        self.add_source(
            "DESIGN",
            tr("Design conditions"),
            "table",
            tr("A table with km, hwl_m and normal_level_m. It is not changed."),
            optional=True,
        )
        self._add_number("FROM_KM", tr("Fill in rows from km"), advanced=True)
        self._add_number("TO_KM", tr("Fill in rows up to km"), advanced=True)
        self._add_number(
            "LEAST_PEAK",
            tr("Level that makes a flood (m)"),
            tr("By default, a fifth of the way from the normal level to the high water."),
            advanced=True,
        )
        column = QgsProcessingParameterString("COLUMN", tr("A table's stage column"), optional=True)
        self.add(column, advanced=True)
        self.add(QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder")))
        for key, title in _FILES.values():
            self.addOutput(QgsProcessingOutputFile(key, tr(title)))
        for field in TRAPEZOID:
            self.addOutput(QgsProcessingOutputNumber(field.key.upper(), column_title(field)))

    def _add_number(
        self, key: str, title: str, text: str = "", optional: bool = True, advanced: bool = False
    ) -> None:
        kind = QgsProcessingParameterNumber.Type.Double
        self.add(QgsProcessingParameterNumber(key, title, kind, optional=optional), text, advanced)

    def work(self, run: Run) -> dict[str, Any]:
        def number(key: str, default: Any = None) -> Any:
            # A level of 0 is given, though it is false.
            return run.value("asDouble", key) if run.value("asString", key) else default

        paths, feedback = [Path(name) for name in run.value("asFileList", "RECORDS")], run.feedback
        if not paths:
            raise InputError(tr("There are no stage records; choose at least one file"))
        columns = [run.value("asString", "COLUMN")] if run.given("COLUMN") else []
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
            **{field.key.upper(): getattr(found.wave, field.key) for field in TRAPEZOID},
        }
