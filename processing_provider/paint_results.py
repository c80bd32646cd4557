"""`teibo:paint_results`."""

from __future__ import annotations

from typing import Any

from ..core.steps import paint_layers, result_tables
from .algorithm import STEPS_GROUP, TeiboAlgorithm
from .run import Run


class PaintResults(TeiboAlgorithm):
    ID = "paint_results"
    TITLE = "5. Paint results"
    GROUP = STEPS_GROUP
    HELP = (
        "Lets the section with the smallest margin represent each sub-reach, and writes the"
        " verdicts to a GeoPackage that carries its own style.",
        "A sub-reach with no sections, or a section with no findings, is painted as no data.",
    )

    def declare(self) -> None:
        self.add_source("SUBREACHES", "Sub-reaches", "line", "The output of step 2.")
        self.add_source("SECTIONS", "Cut lines", "line", "The output of step 3.")
        self.add_source("FINDINGS", "Findings", "table", "The output of step 4.")
        self.add_result()

    def work(self, run: Run) -> dict[str, Any]:
        subreaches, cuts, findings = map(run.layer, ("SUBREACHES", "SECTIONS", "FINDINGS"))
        target = run.result_path()
        painted, crs = paint_layers(subreaches, cuts, findings, run.reproject, run.feedback)
        tables = result_tables(painted, {}, run.files, run.feedback)
        return run.result(target, tables, crs, painted)
