"""The result GeoPackage as the output of a command."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from ..base.language import mark, tr
from ..base.verdicts import STATUSES
from ..drawing.legends import VERDICT_LINES
from ..io.safe_writing import check_target
from ..results.decisions.carry_over import with_kept_decisions
from ..results.record import summary
from ..river.inputs import Inputs
from .command import Host, Output
from .common import LOAD
from .parameters import Given, OutputFile, Switch
from .report import REPORT
from .screening import Screening

RESULT_LAYERS = {
    "findings": mark("Findings"),
    "reaches": mark("Reaches"),
    "subreaches": mark("Sub-reaches"),
    "sections": mark("Sections"),
    "crossings": mark("Sluices and culverts"),  # only where they were given
}


def layer_outputs(titles: Mapping[str, str]) -> list[Output]:
    """For the layers that a command gives to `Host.show_layers`."""
    return [Output(f"result_{name}", title, "layer") for name, title in titles.items()]


def _km_title(status: str) -> str:
    return f"{tr(VERDICT_LINES[status].label)} (km)"


GEOPACKAGE = OutputFile("output", mark("Result"), flag="--out")
RESULT_PARAMETERS = (
    Switch(
        "drop_decisions",
        mark("Drop earlier decisions"),
        mark("Do not keep the decisions in the result that is replaced."),
        advanced=True,
    ),
    LOAD,
    GEOPACKAGE,
    REPORT,
)
RESULT_OUTPUTS = (
    *layer_outputs(RESULT_LAYERS),
    *(Output(f"km_{status}", partial(_km_title, status), "number") for status in STATUSES),
)


def inputs_for_result(given: Given, host: Host) -> Inputs:
    """The inputs, with the decisions of the result that is replaced. None may be overwritten."""
    inputs = host.inputs().into(given.output)
    check_target(given.output, inputs.files)
    if given.drop_decisions:
        return inputs
    return with_kept_decisions(inputs, given.output, host.feedback, host.say)


def write_result(screening: Screening, given: Given, host: Host) -> None:
    """Write the GeoPackage, show its layers, and tell its km by verdict."""
    tables = screening.tables
    host.write_geopackage(given.output, tables, screening.crs)
    names = {table.name for table in tables}
    host.show_layers(given.output, {k: title for k, title in RESULT_LAYERS.items() if k in names})
    for line in summary(screening.screened):
        host.say(line)
    for status, km in screening.screened.km_by_status().items():
        host.outputs[f"km_{status}"] = round(km, 3)
