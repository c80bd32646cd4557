"""`teibo:segment_reaches`."""

from __future__ import annotations

from typing import Any

from ..core.base.language import mark, tr
from ..core.steps.tables import reaches_table
from .algorithm import STEPS_GROUP, TeiboAlgorithm
from .run import Run


class SegmentReaches(TeiboAlgorithm):
    ID = "segment_reaches"
    TITLE = mark("1. Segment into reaches")
    GROUP = STEPS_GROUP
    HELP = (
        mark(
            "Joins centerlines that touch end to end, and cuts them into continuous reaches"
            " (一連区間) at confluences, hill contacts and gaps. A break point cuts the nearest"
            " centerline only."
        ),
        mark("If surveys or km posts carry the km, give the same ones to steps 1, 2 and 3."),
    )

    def declare(self) -> None:
        self.add_inputs("centerline", "reach_breaks")
        self.add_surveys()
        self.add_sink("OUTPUT", tr("Reaches"), "line")

    def work(self, run: Run) -> dict[str, Any]:
        river = run.river()
        return {"OUTPUT": run.sink("OUTPUT", reaches_table(river.segment()), river.frame.crs)}
