"""Each of the five steps by itself, for Processing and its models."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from ..base.language import mark
from ..checks.section_files import write_sections
from ..results.decisions.carry_over import watching_decisions, with_kept_decisions
from ..river.inputs import Inputs
from ..river.settings import RiverSettings
from ..steps.inputs import LAYER_INPUTS
from ..steps.layers import read_reaches, read_subreaches
from ..steps.river import Options, River
from ..steps.tables import cuts_table, reaches_table, subreaches_table
from .command import DONE, STEP_BY_STEP, Command, Host
from .common import (
    CHECKS,
    FLOOD,
    FURTHER_CHECKS,
    RIVER_SETTINGS,
    SOLVING,
    SURVEYS,
    layer_input,
    options_of,
    river_inputs,
    solving_options,
)
from .parameters import Files, Given, OutputFolder, OutputTable, Vector, settings_of
from .report import REPORT_HTML, check_report_folder, write_report
from .result_file import RESULT_OUTPUTS, RESULT_PARAMETERS, inputs_for_result, write_result
from .screening import check_files, cut_for_decisions, paint_layers

_Step = partial(Command, name=None, group=STEP_BY_STEP)
_Lines = partial(Vector, required=True, geometries=("line",))
# Inputs that a step leaves to the others.
_OF_STEP_1 = ("centerline", "reach_breaks")
_OF_STEP_2 = ("history", "damage", "crossings")
_OF_LATER_STEPS = ("decisions", "soil_table", "stiffness_chart", "flood")


def segment_reaches(given: Given, host: Host) -> int:
    inputs = host.inputs()
    river = River(inputs.layers["centerline"], inputs, host.reproject, Options(), host.feedback)
    host.write_tables({"output": reaches_table(river.segment())}, river.frame.crs)
    return DONE


SEGMENT_REACHES = _Step(
    algorithm="segment_reaches",
    title=mark("1. Segment into reaches"),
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
    run=segment_reaches,
)


def subdivide_reaches(given: Given, host: Host) -> int:
    layer = host.layer("reaches")
    river = River(layer, host.inputs(), host.reproject, options_of(given), host.feedback)
    subreaches = river.subdivide(read_reaches(layer, river.frame))
    host.write_tables({"output": subreaches_table(subreaches)}, river.frame.crs)
    return DONE


SUBDIVIDE_REACHES = _Step(
    algorithm="subdivide_reaches",
    title=mark("2. Subdivide reaches"),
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
        _Lines("reaches", mark("Reaches"), mark("The output of step 1, edited or not.")),
        *river_inputs(without=(*_OF_STEP_1, *_OF_LATER_STEPS)),
        *RIVER_SETTINGS,
        *CHECKS,
        OutputTable("output", mark("Sub-reaches"), geometry="line"),
    ),
    run=subdivide_reaches,
)


def build_sections(given: Given, host: Host) -> int:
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


BUILD_SECTIONS = _Step(
    algorithm="build_sections",
    title=mark("3. Build sections"),
    help=(
        mark(
            "Cuts a section at every survey, at every boring, at even spacing along a DEM, and at"
            " least once in each sub-reach. It finds the crest and the toes, layers the soils from"
            " the borings, and sets the design flood and rain."
        ),
        mark("Each section is written as a file, which you may edit before step 4."),
    ),
    parameters=(
        _Lines(
            "subreaches",
            mark("Sub-reaches"),
            mark(
                "The output of step 2. Where edits leave history, α and fs_required at odds, the"
                " strictest holds."
            ),
        ),
        *river_inputs(without=(*_OF_STEP_1, *_OF_STEP_2, "decisions", "flood")),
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
    run=build_sections,
)


def check_sections(given: Given, host: Host) -> int:
    folder = Path(given.folder)
    findings = check_files([folder], solving_options(given, host, folder), host.feedback)
    host.write_tables({"output": findings})
    return DONE


CHECK_SECTIONS = _Step(
    algorithm="check_sections",
    title=mark("4. Check sections"),
    help=(
        mark(
            "Takes each section through its rain and flood by finite elements, searches both slopes"
            " for the critical slip circle, and checks the landside toe for piping and uplift."
        ),
        FURTHER_CHECKS,
        mark(
            "The result is a table with one finding a row. A file that cannot be read or solved"
            " gets findings with the status error, and does not stop the others."
        ),
    ),
    parameters=(
        Files("folder", mark("Section files"), mark("The files that step 3 wrote."), required=True),
        *CHECKS,
        *SOLVING,
        OutputTable("output", mark("Findings")),
    ),
    run=check_sections,
)


def paint_results(given: Given, host: Host) -> int:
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


PAINT_RESULTS = _Step(
    algorithm="paint_results",
    title=mark("5. Paint results"),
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
    run=paint_results,
)
