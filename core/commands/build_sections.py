"""Step 3 by itself."""

from __future__ import annotations

from pathlib import Path

from ..base.language import mark
from ..checks.section_files import write_sections
from ..results.decisions.carry_over import with_kept_decisions
from ..steps.inputs import LAYER_INPUTS
from ..steps.layers import read_subreaches
from ..steps.river import River
from ..steps.tables import cuts_table
from .command import DONE, STEP_BY_STEP, Command, Host
from .common import CHECKS, FLOOD, RIVER_SETTINGS, options_of, river_inputs
from .parameters import Files, Given, OutputFolder, OutputTable, Vector
from .screening import cut_for_decisions

_OF_EARLIER_STEPS = ("centerline", "reach_breaks", "history", "damage", "crossings")


def run(given: Given, host: Host) -> int:
    layer, inputs, options = host.layer("subreaches"), host.inputs(), options_of(given)
    if given.replaced and not given.decisions:
        inputs = with_kept_decisions(inputs, Path(given.replaced), host.feedback, host.say)
    river = River(layer, inputs, host.reproject, options, host.feedback)
    subreaches = read_subreaches(layer, river.frame)
    parts = cut_for_decisions(river, subreaches, inputs, options, host.feedback)
    cuts = [cut for part in parts for cut in part.cuts]
    host.feedback.stop_if_cancelled()
    write_sections([cut.section for cut in cuts if cut.section], given.folder)
    host.write_tables({"output": cuts_table(cuts)}, river.frame.crs)
    return DONE


COMMAND = Command(
    name=None,
    algorithm="build_sections",
    title=mark("3. Build sections"),
    group=STEP_BY_STEP,
    help=(
        mark(
            "Cuts a section at every survey, at every boring, at even spacing along a DEM, and at"
            " least once in each sub-reach. It finds the crest and the toes, layers the soils from"
            " the borings, and sets the design flood and rain."
        ),
        mark("Each section is written as a file, which you may edit before step 4."),
    ),
    parameters=(
        Vector(
            "subreaches",
            mark("Sub-reaches"),
            mark(
                "The output of step 2. Where edits leave history, α and fs_required at odds, the"
                " strictest holds."
            ),
            required=True,
            geometries=("line",),
        ),
        *river_inputs(without=(*_OF_EARLIER_STEPS, "decisions", "flood")),
        Vector(
            "decisions",
            LAYER_INPUTS["decisions"].title,
            mark(
                "A table of them, or an earlier result. Here they only add the sections that they"
                " need; give them to step 5 too, which applies them."
            ),
        ),
        Files(
            "replaced",
            mark("Result that step 5 will replace"),
            mark("If it exists, its decisions are used where none are given above."),
            advanced=True,
            picker="file",
        ),
        FLOOD,
        *RIVER_SETTINGS,
        *CHECKS,
        OutputFolder("folder", mark("Section files")),
        OutputTable("output", mark("Cut lines"), geometry="line"),
    ),
    run=run,
)
