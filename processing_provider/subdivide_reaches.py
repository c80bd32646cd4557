"""`teibo:subdivide_reaches`."""

from __future__ import annotations

from typing import Any

from ..core.base.language import mark, tr
from ..core.steps.layers import read_reaches
from ..core.steps.tables import subreaches_table
from .algorithm import STEPS_GROUP, TeiboAlgorithm
from .run import Run


class SubdivideReaches(TeiboAlgorithm):
    ID = "subdivide_reaches"
    TITLE = mark("2. Subdivide reaches")
    GROUP = STEPS_GROUP
    HELP = (
        mark(
            "Cuts reaches into sub-reaches (細分区間) wherever the soils, caution landforms,"
            " construction history, past damage or boring coverage change, and sets α1, α2 and the"
            " required safety factor of each."
        ),
        mark(
            "They are also cut around sluices and culverts, where the levee's type, its height or"
            " its high-water bed changes, and to about a kilometre."
        ),
        mark(
            "The ground is needed to find the levee's footprint, and to tell its body from its"
            " foundation in the logs."
        ),
    )

    def declare(self) -> None:
        self.add_source(
            "REACHES", tr("Reaches"), "line", tr("The output of step 1, edited or not.")
        )
        self.add_ground()
        self.add_borings()
        self.add_inputs("default_soils", "landforms", "history", "damage")
        self.add_inputs("revetments", "works", "crossings")
        self.add_river_settings()
        self.add_check_settings()
        self.add_sink("OUTPUT", tr("Sub-reaches"), "line")

    def work(self, run: Run) -> dict[str, Any]:
        layer = run.layer("REACHES")
        river = run.river(layer)
        subreaches = river.subdivide(read_reaches(layer, river.frame))
        return {"OUTPUT": run.sink("OUTPUT", subreaches_table(subreaches), river.frame.crs)}
