"""Checking and sizing self-standing levees and sabo dams, from files, layers and tables."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ..base.aligning import width
from ..base.language import listed, mark, tr
from ..base.verdicts import ERROR
from ..checks.structure_kind import MOST_SIZED_WALLS, Kind
from ..checks.wording import check_title, value_or_reason
from ..errors import InputError
from ..io.field import Field
from ..io.layers import Layer
from ..io.vector_files import path_of
from ..report.structure_layers import families_of, structure_findings, verdicts_table
from ..report.structures import write_structure_report
from ..river.settings import RiverSettings
from ..section.keys import Keys
from ..structures.file import FORMAT, KINDS, is_structure_file, read_structure, structure_sources
from ..structures.layers import borings_for, check_layer
from ..structures.run import (
    StructureResult,
    check_structure,
    named_apart,
    refused,
    sizing_text,
    tally,
    with_sizes,
)
from ..structures.table import DAMS, FAMILIES, KIND, NAME, WALLS, template_fields, with_points
from .command import DONE, REFUSED, STRUCTURES, Command, Host
from .common import BORINGS, JSON, layer_input
from .lines import cell, remarks, shown
from .mistakes import refuse_other_format
from .parameters import (
    PROCESSING,
    Files,
    Given,
    Number,
    OutputTable,
    Parameter,
    Switch,
    Text,
    Vector,
    settings_of,
)
from .report import REPORT, REPORT_HTML, check_report_folder

Checked = list[StructureResult]

_SIZING = (
    Switch("sizing", mark("Find the least dimensions"), default=True, only=PROCESSING),
    Switch("no_sizing", mark("Skip the least dimensions"), hidden=True),
)
_MOST_SIZED = Number(
    "most_sized_walls",
    mark("Most walls to size"),
    mark("The worst walls are sized first, and each may take a second."),
    default=MOST_SIZED_WALLS,
    metavar="N",
    whole=True,
    low=1,
)
_GROUND = (
    *BORINGS,
    layer_input("soil_table"),
    *settings_of(RiverSettings, "boring_reach_m", "boring_measured_m"),
)


def run(given: Given, host: Host) -> int:
    """A file or row that is refused does not stop the others; if all are, the input is refused."""
    if given.kind:
        Keys({"--kind": given.kind}, "teibo structure").choice("--kind", list(KINDS))  # no-tr
    sources = [source for name in given.structures for source in structure_sources(name)]
    check_report_folder(given)
    layers = [_checked_source(source, given, host) for source in sources]
    results = _sized([each for _, own in layers for each in own], given, host)
    rest = iter(results)
    layers = [(layer, [next(rest) for _ in own]) for layer, own in layers]
    lone_file = len(sources) == 1 and layers[0][0] is None  # if refused, it prints nothing
    for each in results:
        if given.json and (each.structure or not lone_file):
            host.print_result(json.dumps(each.to_dict()))
        elif each.structure:
            host.print_result(_text(each))
    if all(not each.structure and each.status == ERROR for each in results):
        return REFUSED
    if given.output:
        _write_layers(layers, host)
        host.note(tr("Wrote {file}", file=given.output))
    if given.report:
        files = [("structures", path_of(source)) for source in sources]
        files += [(name, path) for name, path in host.files if name != "structures"]
        _write_report(named_apart(results), files, given, host)
    if len(results) > 1:
        host.note(tally(results))
    return int(any(finding.status == ERROR for each in results for finding in each.findings))


def _checked_layer(layer: Layer, kinds: Sequence[Kind], given: Given, host: Host) -> Checked:
    settings = given.settings(RiverSettings)
    borings = borings_for(layer, host.inputs(), host.reproject, settings, host.feedback)
    return check_layer(layer, kinds, host.feedback, getattr(given, "kind", None) or "", borings)


def _sized(results: Checked, given: Given, host: Host) -> Checked:
    if given.no_sizing or not given.sizing:
        return results
    most = getattr(given, _MOST_SIZED.name, MOST_SIZED_WALLS)
    return with_sizes(results, host.feedback, max(most, 0))


def _write_report(
    results: Checked, files: Sequence[tuple[str, Path]], given: Given, host: Host
) -> None:
    page = write_structure_report(results, files, given.report, host.writers().xlsx, host.feedback)
    host.outputs[REPORT_HTML.name] = page
    host.note(tr("Wrote {file}", file=page))


def _checked_source(source: str, given: Given, host: Host) -> tuple[Layer | None, Checked]:
    """A structure file has no layer."""
    try:
        if not is_structure_file(Path(source)):
            layer = with_points(host.layer("structures", source))
            return layer, _checked_layer(layer, list(KINDS.values()), given, host)
        refuse_other_format(Path(source), FORMAT)
        return None, [check_structure(read_structure(source), False, Path(source).name)]
    except InputError as error:
        host.leave_out(error)
        return None, [refused(Path(source).stem, None, error, source)]


def _write_layers(checked: Sequence[tuple[Layer | None, Checked]], host: Host) -> None:
    """A layer for each one given (structures, structures_2, ...), one more for any files, and
    the findings of all."""
    of_files = [each for layer, own in checked if layer is None for each in own]
    parts = [(layer, own) for layer, own in checked if layer and own]
    parts += [(Layer("", ()), of_files)] if of_files else []
    results = named_apart([each for _, own in parts for each in own])
    tables, rest = [], iter(results)
    for number, (layer, own) in enumerate(parts, 1):
        verdicts = verdicts_table([next(rest) for _ in own], families_of(own))
        name = "structures" if number == 1 else f"structures_{number}"
        tables.append((layer, replace(verdicts, name=name)))
    host.write_structures(tables, structure_findings(results))


def _text(result: StructureResult) -> str:
    kind = tr(result.kind.title) if result.kind else ""
    lines = [f"{result.name} ({kind}): {shown(result.status)}"]
    columns = max(width(check_title(each.check)) for each in result.findings) + 2
    lines += [
        f"  {cell(check_title(each.check), columns)}{cell(shown(each.status), 14)}"
        f"{value_or_reason(each)}"
        for each in result.findings
    ]
    if sizes := sizing_text(result):
        lines.append("  " + tr("least dimensions: {sizes}", sizes=sizes))
    assumed = [tr("; ").join(result.outcome.assumed)] if result.outcome.assumed else []
    return "\n".join([*lines, *remarks(assumed, result.warnings)])


_FILES = mark("Structure files (.json) or their folders; or layers and tables, a structure a row.")
_OUT = mark("Write the structures with their verdicts, and the findings.")
COMMAND = Command(
    name="structure",
    algorithm=None,  # check_dams and check_walls take one layer each
    title=mark("Check and size self-standing levees and sabo dams."),
    parameters=(
        Files("structures", "", _FILES, positional=True, several=True, metavar="FILE"),
        JSON,
        REPORT,
        OutputTable("output", "", _OUT, flag="--out"),
        *_SIZING,
        replace(_MOST_SIZED, low=None),
        Text("kind", mark("Kind of a row that names none"), metavar="KIND"),
        *_GROUND,
    ),
    run=run,
)


_ROWS = mark(
    "Each feature comes back with its own fields, its verdict, the governing check, the margin and"
    " the least dimensions. A row that cannot be read is named in the log and painted as an error,"
    " and the rest go on. A check whose inputs are absent is no data."
)


def _run_on_layer(family: str, given: Given, host: Host) -> int:
    layer = with_points(host.layer(family))
    check_report_folder(given)
    results = _sized(_checked_layer(layer, FAMILIES[family], given, host), given, host)
    host.write_structures([(layer, verdicts_table(results, [family]))], structure_findings(results))
    host.note(tally(results))
    if given.report:
        _write_report(results, host.files, given, host)
    return DONE


def _picker(column: Field) -> str:
    return tr("Field for: {title}", title=column.title)


def _layer_command(
    family: str,
    geometry: str,
    takes: tuple[str, str],
    gives: str,
    more: Sequence[Parameter] = (),
    **texts: Any,
) -> Command:
    """`takes` is the title and the help of its layer, and `gives` the title of its output."""
    picked = (each for each in template_fields(family) if each.required or each in (NAME, KIND))
    columns = {each.key: partial(_picker, each) for each in picked}
    return Command(
        name=None,  # `teibo structure` takes either kind of layer
        algorithm=f"check_{family}",
        group=STRUCTURES,
        parameters=(
            Vector(family, *takes, required=True, geometries=(geometry, "table"), columns=columns),
            *_SIZING,
            *more,
            OutputTable("output", gives, geometry="any"),
            OutputTable("findings", mark("Findings"), on_request=True),
            REPORT,
        ),
        outputs=(REPORT_HTML,),
        run=partial(_run_on_layer, family),
        **texts,
    )


CHECK_DAMS = _layer_command(
    DAMS,
    "point",
    title=mark("Check sabo dams"),
    help=(
        mark(
            "Checks closed concrete gravity dams in floods, debris flows and, from 15 m,"
            " earthquakes: the middle third, sliding, bearing, the concrete, piping, the spillway"
            " and the crest."
        ),
        _ROWS,
    ),
    takes=(
        mark("Sabo dams"),
        mark(
            "Points or a table, with height_m, crest_width_m, upstream_slope and downstream_slope;"
            " and, for a verdict, foundation, spillway_width_m, spillway_height_m, discharge_m3_s,"
            " bed_slope, boulder_size_m, debris_volume_m3 and stream_width_m. The blank table"
            " dams.csv has every field."
        ),
    ),
    gives=mark("Checked dams"),
)
_KIND = Text(
    "kind",
    mark("Kind of a row that names none"),
    lambda: listed(f"{each.name}: {tr(each.title)}" for each in FAMILIES[WALLS]),
    choices=tuple(each.name for each in FAMILIES[WALLS]),
)
CHECK_WALLS = _layer_command(
    WALLS,
    "line",
    title=mark("Check self-standing levees"),
    help=(
        mark(
            "Checks double sheet-pile walls and concrete L, inverted-L and inverted-T walls under"
            " overflow, with the landside fill washed away."
        ),
        mark(
            "Where a row gives no soil, each stretch of the wall stands on its nearest boring, and"
            " the worst stretch gives the verdict."
        ),
        _ROWS,
    ),
    takes=(
        mark("Self-standing levees"),
        mark(
            "Lines or a table, with kind, crest_z_m, ground_z_m, embedment_m and the dimensions of"
            " that kind. The ground is soil, unit_weight_kn_m3, c_kpa and phi_deg, or else the"
            " borings. The blank table walls.csv has every field."
        ),
    ),
    gives=mark("Checked walls"),
    more=(_MOST_SIZED, _KIND, *_GROUND),
)
