"""Screening a river in all five steps, or only listing what its inputs lack."""

from __future__ import annotations

import time
from pathlib import Path

from ..base.language import input_error, mark, tr
from ..checks.section_files import write_sections
from ..report.map_figure import save_map
from ..results.decisions.carry_over import (
    check_plain_target,
    watching_decisions,
    with_kept_decisions,
)
from ..results.readiness import readiness_lines
from .command import DONE, PREPARING, Command, Host
from .common import (
    CHECKS,
    FURTHER_CHECKS,
    LOAD,
    RIVER_SETTINGS,
    SOLVING,
    on_command_line,
    options_of,
    river_inputs,
    solving_options,
)
from .parameters import Given, OutputFile, OutputFolder, Switch, Text
from .report import REPORT_HTML, check_report_folder, write_report
from .result_file import (
    GEOPACKAGE,
    RESULT_OUTPUTS,
    RESULT_PARAMETERS,
    inputs_for_result,
    layer_outputs,
    write_result,
)
from .screening import Screening, dry_run, screen


def run(given: Given, host: Host) -> int:
    out = given.output
    if given.dry_run:
        if given.map or given.sections or given.report:
            raise input_error("--report, --map and --sections need a real run, not --dry-run")
        target = out and out.with_name(f"{out.stem}.dry-run.gpkg")  # never in place of a result
        return check_inputs(given, host, target, None if given.drop_decisions else out)
    if not out:
        raise input_error("--out is missing: name the GeoPackage to write")
    if given.map and given.map.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise input_error("{file}: the map's name must end in .png, .svg or .pdf", file=given.map)
    check_report_folder(given)
    screening = screen_to_file(given, host)
    if given.sections:
        write_sections(screening.sections, given.sections)
    if given.map:
        save_map(screening.screened, given.map, tr("Seepage screening: {name}", name=out.stem))
    if given.report:
        write_report(screening.result, given.report, out.stem, host)
    return int(screening.has_errors)


def screen_to_file(given: Given, host: Host) -> Screening:
    options, started = solving_options(given, host, given.output), time.monotonic()
    with watching_decisions(given.output):
        screening = screen(inputs_for_result(given, host), host.reproject, options, host.feedback)
    write_result(screening, given, host)
    wrote, reused = mark("Wrote {file} in {seconds:.1f} s"), screening.batch.reused
    if reused:
        wrote = mark("Wrote {file} in {seconds:.1f} s, {count} sections from the cache")
    host.say(tr(wrote, file=given.output, seconds=time.monotonic() - started, count=reused))
    return screening


_DRY_RUN = mark(
    "List what is missing or doubtful, without solving. With --out F.gpkg, map it in"
    " F.dry-run.gpkg."
)
_FLAGS = (
    Switch("dry_run", "", _DRY_RUN),  # in Processing, check_inputs
    OutputFolder("sections", "", mark("Also write the section files.")),
    OutputFile("map", "", mark("Also draw the verdicts."), metavar="F.png"),
    Text("scheduler", "", mark("Solve on this Dask cluster."), metavar="ADDRESS"),
)
SCREEN = Command(
    name="screen",
    algorithm="screen_river",
    title=mark("Screen a river"),
    usage=mark("Screen a river, and write the verdicts to a GeoPackage."),
    help=(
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
    ),
    parameters=(
        *river_inputs(),
        *RIVER_SETTINGS,
        *CHECKS,
        *SOLVING,
        *RESULT_PARAMETERS,
        *on_command_line(_FLAGS),
    ),
    outputs=(REPORT_HTML, *RESULT_OUTPUTS),
    run=run,
)


_DRY_RUN_LAYERS = {"readiness": mark("Readiness")}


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
        host.show_layers(target, _DRY_RUN_LAYERS)
        host.say(tr("Wrote {file}", file=target))
    return DONE


CHECK_INPUTS = Command(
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
    outputs=layer_outputs(_DRY_RUN_LAYERS),
    run=lambda given, host: check_inputs(given, host, given.output),
)
