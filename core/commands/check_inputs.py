"""Listing what a river's inputs lack, without solving: also `teibo screen --dry-run`."""

from __future__ import annotations

from pathlib import Path

from ..base.language import mark, tr
from ..results.decisions.carry_over import check_plain_target, with_kept_decisions
from ..results.readiness import readiness_lines
from .command import DONE, PREPARING, Command, Host
from .common import CHECKS, LOAD, RIVER_SETTINGS, options_of, river_inputs
from .parameters import Given
from .result_file import GEOPACKAGE, layer_outputs
from .screening import dry_run

_LAYERS = {"readiness": mark("Readiness")}


def check_inputs(given: Given, host: Host, target: Path | None, result: Path | None = None) -> int:
    """Map the findings in `target`. The decisions that `result` holds are honoured."""
    options, inputs = options_of(given), host.inputs()
    if target:
        check_plain_target(target, inputs.files)
    if result:
        inputs = with_kept_decisions(inputs, result, host.feedback, host.say)
    tables, crs = dry_run(inputs, host.reproject, options, host.feedback)
    for line in readiness_lines(tables[0]):
        host.say(line)
    if target:
        host.write_geopackage(target, tables, crs)
        host.show_layers(target, _LAYERS)
        host.say(tr("Wrote {file}", file=target))
    return DONE


COMMAND = Command(
    name=None,
    algorithm="check_inputs",
    title=mark("Check the inputs"),
    group=PREPARING,
    help=(
        mark(
            "Reads a river's inputs and builds its sections without solving them, and then lists"
            " and maps what is missing or doubtful. It takes seconds, so run it before a long"
            " screening."
        ),
    ),
    parameters=(*river_inputs(), *RIVER_SETTINGS, *CHECKS, LOAD, GEOPACKAGE),
    outputs=layer_outputs(_LAYERS),
    run=lambda given, host: check_inputs(given, host, given.output),
)
