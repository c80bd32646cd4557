"""Step 2 by itself."""

from __future__ import annotations

from ..base.language import mark
from ..steps.layers import read_reaches
from ..steps.river import River
from ..steps.tables import subreaches_table
from .command import DONE, STEP_BY_STEP, Command, Host
from .common import CHECKS, RIVER_SETTINGS, options_of, river_inputs
from .parameters import Given, OutputTable, Vector

_UNUSED = ("centerline", "reach_breaks", "decisions", "soil_table", "stiffness_chart", "flood")


def run(given: Given, host: Host) -> int:
    layer = host.layer("reaches")
    river = River(layer, host.inputs(), host.reproject, options_of(given), host.feedback)
    subreaches = river.subdivide(read_reaches(layer, river.frame))
    host.write_tables({"output": subreaches_table(subreaches)}, river.frame.crs)
    return DONE


COMMAND = Command(
    name=None,
    algorithm="subdivide_reaches",
    title=mark("2. Subdivide reaches"),
    group=STEP_BY_STEP,
    help=(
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
    ),
    parameters=(
        Vector(
            "reaches",
            mark("Reaches"),
            mark("The output of step 1, edited or not."),
            required=True,
            geometries=("line",),
        ),
        *river_inputs(without=_UNUSED),
        *RIVER_SETTINGS,
        *CHECKS,
        OutputTable("output", mark("Sub-reaches"), geometry="line"),
    ),
    run=run,
)
