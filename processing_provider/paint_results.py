"""`teibo:paint_results`."""

from __future__ import annotations

from typing import Any

from ..core.base.language import mark, tr
from ..core.commands.screening import paint_layers
from ..core.results.decisions.keeping import watching_decisions
from ..core.river.inputs import Inputs
from ..core.river.settings import RiverSettings
from .algorithm import STEPS_GROUP, TeiboAlgorithm
from .run import Run


class PaintResults(TeiboAlgorithm):
    ID = "paint_results"
    TITLE = mark("5. Paint results")
    GROUP = STEPS_GROUP
    HELP = (
        mark(
            "Lets the section with the smallest margin represent each sub-reach, and writes the"
            " verdicts to a GeoPackage that carries its own style."
        ),
        mark("A sub-reach with no sections, or a section with no findings, is painted as no data."),
        mark("So is a section whose file has changed since step 4, if the files are given."),
        mark("Give it the same check settings as step 4, since it solves what a decision changes."),
    )

    def declare(self) -> None:
        self.add_source("SUBREACHES", tr("Sub-reaches"), "line", tr("The output of step 2."))
        self.add_source("SECTIONS", tr("Cut lines"), "line", tr("The output of step 3."))
        self.add_source("FINDINGS", tr("Findings"), "table", tr("The output of step 4."))
        self.add_folder(
            "FOLDER",
            tr("Section files"),
            tr(
                "The files that step 4 checked. The result keeps them, so that they can be drawn"
                " and decisions applied."
            ),
        )
        self.add_inputs("decisions")
        self.add_settings(RiverSettings, "shortest_piece_m")
        self.add_check_settings()
        self.add_solving()
        self.add_result()

    def work(self, run: Run) -> dict[str, Any]:
        subreaches, cuts, findings = map(run.layer, ("SUBREACHES", "SECTIONS", "FINDINGS"))
        inputs = run.inputs()
        target = run.result_path()
        inputs = run.with_kept_decisions(inputs, target)
        if "decisions" in inputs.layers and not inputs.layers["decisions"].features:
            inputs = Inputs(files=inputs.files)  # so they call for no section files
        report = run.report_folder()
        files = [run.path("FOLDER")] if run.given("FOLDER") else []
        given = inputs, run.reproject, run.options(target), run.feedback
        with watching_decisions(target):
            screening = paint_layers((subreaches, cuts, findings), files, *given)
        return run.result(target, screening, report)
