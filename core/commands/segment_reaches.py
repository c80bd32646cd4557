"""Step 1 by itself."""

from __future__ import annotations

from ..base.language import mark
from ..steps.river import Options, River
from ..steps.tables import reaches_table
from .command import DONE, STEP_BY_STEP, Command, Host
from .common import SURVEYS, layer_input
from .parameters import Given, OutputTable


def run(given: Given, host: Host) -> int:
    inputs = host.inputs()
    river = River(inputs.layers["centerline"], inputs, host.reproject, Options(), host.feedback)
    host.write_tables({"output": reaches_table(river.segment())}, river.frame.crs)
    return DONE


COMMAND = Command(
    name=None,
    algorithm="segment_reaches",
    title=mark("1. Segment into reaches"),
    group=STEP_BY_STEP,
    help=(
        mark(
            "Joins centerlines that touch end to end, and cuts them into continuous reaches"
            " (一連区間) at confluences, hill contacts and gaps. A break point cuts the nearest"
            " centerline only."
        ),
        mark("If surveys or km posts carry the km, give the same ones to steps 1, 2 and 3."),
    ),
    parameters=(
        layer_input("centerline"),
        layer_input("reach_breaks"),
        *SURVEYS,
        OutputTable("output", mark("Reaches"), geometry="line"),
    ),
    run=run,
)
