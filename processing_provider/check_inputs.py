"""`teibo:check_inputs`."""

from __future__ import annotations

from typing import Any

from ..core.base.language import mark
from ..core.commands.screening import dry_run
from ..core.results.decisions.keeping import refuse_decided
from ..core.results.readiness import readiness_lines
from .algorithm import INPUTS_GROUP, TeiboAlgorithm
from .run import Run

_LAYERS = {"readiness": mark("Readiness")}


class CheckInputs(TeiboAlgorithm):
    ID = "check_inputs"
    TITLE = mark("Check the inputs")
    GROUP = INPUTS_GROUP
    HELP = (
        mark(
            "Reads a river's inputs and builds its sections without solving them, and then lists"
            " and maps what is missing or doubtful. It takes seconds, so run it before a long"
            " screening."
        ),
    )

    def declare(self) -> None:
        self.add_river()
        self.add_check_settings()
        self.add_geopackage(_LAYERS)

    def work(self, run: Run) -> dict[str, Any]:
        inputs = run.inputs()
        target = run.result_path()
        refuse_decided(target)
        tables, crs = dry_run(inputs, run.reproject, run.options(), run.feedback)
        for line in readiness_lines(tables[0]):
            run.feedback.qgis.pushInfo(line)
        return run.geopackage(target, tables, crs, _LAYERS)
