"""`teibo:build_sections`."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterFile, QgsProcessingParameterFolderDestination

from ..core.base.language import mark, tr
from ..core.checks.section_files import write_sections
from ..core.commands.screening import cut_for_decisions
from ..core.steps.inputs import LAYER_INPUTS
from ..core.steps.layers import read_subreaches
from ..core.steps.tables import cuts_table
from .algorithm import STEPS_GROUP, TeiboAlgorithm
from .run import Run


class BuildSections(TeiboAlgorithm):
    ID = "build_sections"
    TITLE = mark("3. Build sections")
    GROUP = STEPS_GROUP
    HELP = (
        mark(
            "Cuts a section at every survey, at every boring, at even spacing along a DEM, and at"
            " least once in each sub-reach. It finds the crest and the toes, layers the soils from"
            " the borings, and sets the design flood and rain."
        ),
        mark("Each section is written as a file, which you may edit before step 4."),
    )

    def declare(self) -> None:
        self.add_source(
            "SUBREACHES",
            tr("Sub-reaches"),
            "line",
            tr(
                "The output of step 2. Where edits leave history, α and fs_required at odds, the"
                " strictest holds."
            ),
        )
        self.add_ground()
        self.add_borings()
        self.add_inputs("default_soils", "landforms", "revetments", "works")
        self.add_inputs("soil_table", "stiffness_chart")
        self.add_source(
            "DECISIONS",
            tr(LAYER_INPUTS["decisions"].title),
            "table",
            tr(
                "A table of them, or an earlier result. Here they only add the sections that they"
                " need; give them to step 5 too, which applies them."
            ),
            optional=True,
        )
        self.add(
            QgsProcessingParameterFile(
                "REPLACED", tr("Result that step 5 will replace"), optional=True
            ),
            tr("If it exists, its decisions are used where none are given above."),
            advanced=True,
        )
        self.add_flood()
        self.add_river_settings()
        self.add_check_settings()
        self.add(QgsProcessingParameterFolderDestination("FOLDER", tr("Section files")))
        self.add_sink("OUTPUT", tr("Cut lines"), "line")

    def work(self, run: Run) -> dict[str, Any]:
        layer = run.layer("SUBREACHES")
        inputs = run.inputs()
        if run.given("REPLACED") and "decisions" not in inputs.layers:
            inputs = run.with_kept_decisions(inputs, run.path("REPLACED"))
        river = run.river(layer, inputs)
        subreaches = read_subreaches(layer, river.frame)
        parts = cut_for_decisions(river, subreaches, inputs, run.options(), run.feedback)
        cuts = [cut for part in parts for cut in part.cuts]
        folder = run.path("FOLDER")
        run.feedback.stop_if_cancelled()
        write_sections([cut.section for cut in cuts if cut.section], folder)
        lines = run.sink("OUTPUT", cuts_table(cuts), river.frame.crs)
        return {"OUTPUT": lines, "FOLDER": str(folder)}
