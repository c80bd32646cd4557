"""`teibo:screen_river`."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..core.base.language import mark
from ..core.commands.screening import screen
from ..core.results.decisions.keeping import watching_decisions
from .algorithm import FURTHER_CHECKS, TeiboAlgorithm
from .run import Run


class ScreenRiver(TeiboAlgorithm):
    ID = "screen_river"
    TITLE = mark("Screen a river")
    HELP = (
        mark(
            "Runs all five steps: cuts the levees into reaches and sub-reaches, builds"
            " cross-sections, solves every one for seepage, slip and piping, and paints each"
            " sub-reach with the verdict of its worst section."
        ),
        FURTHER_CHECKS,
        mark(
            "Give surveyed cross-sections or a DEM, and borings or default soils. A stretch that"
            " lacks either is painted as no data, never as a pass. Fields are found by their"
            " English or Japanese names; pick others under the advanced parameters."
        ),
    )

    def declare(self) -> None:
        self.add_river()
        self.add_check_settings()
        self.add_solving()
        self.add_result()

    def work(self, run: Run) -> dict[str, Any]:
        inputs = run.inputs()
        target = run.result_path()
        inputs = run.with_kept_decisions(
            replace(inputs, sources=run.sources()).into(target), target
        )
        report = run.report_folder()
        with watching_decisions(target):
            screening = screen(inputs, run.reproject, run.options(target), run.feedback)
        return run.result(target, screening, report)
