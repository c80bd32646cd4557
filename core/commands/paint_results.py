"""Step 5 by itself."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from ..base.language import mark
from ..results.decisions.carry_over import watching_decisions
from ..river.inputs import Inputs
from ..river.settings import RiverSettings
from .command import DONE, STEP_BY_STEP, Command, Host
from .common import CHECKS, SOLVING, layer_input, solving_options
from .parameters import Files, Given, Vector, settings_of
from .report import REPORT_HTML, check_report_folder, write_report
from .result_file import RESULT_OUTPUTS, RESULT_PARAMETERS, inputs_for_result, write_result
from .screening import paint_layers

_Lines = partial(Vector, required=True, geometries=("line",))


def run(given: Given, host: Host) -> int:
    layers = host.layer("subreaches"), host.layer("sections"), host.layer("findings")
    inputs = inputs_for_result(given, host)
    if "decisions" in inputs.layers and not inputs.layers["decisions"].features:
        inputs = Inputs(files=inputs.files)  # so they call for no section files
    check_report_folder(given)
    files = [Path(given.folder)] if given.folder else []
    options = solving_options(given, host, given.output)
    with watching_decisions(given.output):
        screening = paint_layers(layers, files, inputs, host.reproject, options, host.feedback)
    write_result(screening, given, host)
    if given.report:
        write_report(screening.result, given.report, given.output.stem, host)
    return DONE


COMMAND = Command(
    name=None,
    algorithm="paint_results",
    title=mark("5. Paint results"),
    group=STEP_BY_STEP,
    help=(
        mark(
            "Lets the section with the smallest margin represent each sub-reach, and writes the"
            " verdicts to a GeoPackage that carries its own style."
        ),
        mark("A sub-reach with no sections, or a section with no findings, is painted as no data."),
        mark("So is a section whose file has changed since step 4, if the files are given."),
        mark("Give it the same check settings as step 4, since it solves what a decision changes."),
    ),
    parameters=(
        _Lines("subreaches", mark("Sub-reaches"), mark("The output of step 2.")),
        _Lines("sections", mark("Cut lines"), mark("The output of step 3.")),
        Vector("findings", mark("Findings"), mark("The output of step 4."), required=True),
        Files(
            "folder",
            mark("Section files"),
            mark(
                "The files that step 4 checked. The result keeps them, so that they can be drawn"
                " and decisions applied."
            ),
        ),
        layer_input("decisions"),
        *settings_of(RiverSettings, "shortest_piece_m"),
        *CHECKS,
        *SOLVING,
        *RESULT_PARAMETERS,
    ),
    outputs=(REPORT_HTML, *RESULT_OUTPUTS),
    run=run,
)
