"""Checking and sizing self-standing levees and sabo dams, from files, layers and tables."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ..base.aligning import width
from ..base.language import mark, tr
from ..base.verdicts import ERROR
from ..checks.structure_kind import MOST_SIZED_WALLS, Kind
from ..checks.wording import check_title, value_or_reason
from ..errors import InputError
from ..io.layers import Layer
from ..io.vector_files import path_of
from ..report.structure_tables import families_of, structure_findings, verdicts_table
from ..report.structures import write_structure_report
from ..river.settings import RiverSettings
from ..section.keys import Keys
from ..structures.file import FORMAT, KINDS, is_structure_file, read_structure, structure_paths
from ..structures.layers import borings_for, check_layer
from ..structures.run import StructureResult, check_structure, named_apart, refused, with_sizes
from ..structures.table import with_points
from ..structures.wording import sizing_text, tally
from .command import REFUSED, Command, Host
from .common import BORINGS, JSON, layer_input
from .lines import cell, remarks, shown
from .mistakes import refuse_other_format
from .parameters import PROCESSING, Files, Given, Number, OutputTable, Switch, Text, settings_of
from .report import REPORT, REPORT_HTML, check_report_folder

Checked = list[StructureResult]

SIZING = (
    Switch("sizing", mark("Find the least dimensions"), default=True, only=PROCESSING),
    Switch("no_sizing", mark("Skip the least dimensions"), hidden=True),
)
MOST_SIZED = Number(
    "most_sized_walls",
    mark("Most walls to size"),
    mark("The worst walls are sized first, and each may take a second."),
    default=MOST_SIZED_WALLS,
    metavar="N",
    whole=True,
    low=1,
)
GROUND = (
    *BORINGS,
    layer_input("soil_table"),
    *settings_of(RiverSettings, "boring_reach_m", "boring_measured_m"),
)


def run(given: Given, host: Host) -> int:
    """A file or row that is refused does not stop the others; if all are, the input is refused."""
    if given.kind:
        Keys({"--kind": given.kind}, "teibo structure").choice("--kind", list(KINDS))  # no-tr
    sources = list(_sources(given.structures))
    check_report_folder(given)
    layers = [_checked_source(source, given, host) for source in sources]
    results = sized([each for _, own in layers for each in own], given, host)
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
        write_report(named_apart(results), files, given, host)
    if len(results) > 1:
        host.note(tally(results))
    return int(any(finding.status == ERROR for each in results for finding in each.findings))


def checked_layer(layer: Layer, kinds: Sequence[Kind], given: Given, host: Host) -> Checked:
    settings = given.settings(RiverSettings)
    borings = borings_for(layer, host.inputs(), host.reproject, settings, host.feedback)
    return check_layer(layer, kinds, host.feedback, getattr(given, "kind", None) or "", borings)


def sized(results: Checked, given: Given, host: Host) -> Checked:
    if given.no_sizing or not given.sizing:
        return results
    most = getattr(given, MOST_SIZED.name, MOST_SIZED_WALLS)
    return with_sizes(results, host.feedback, max(most, 0))


def write_report(
    results: Checked, files: Sequence[tuple[str, Path]], given: Given, host: Host
) -> None:
    page = write_structure_report(results, files, given.report, host.writers().xlsx, host.feedback)
    host.outputs[REPORT_HTML.name] = page
    host.note(tr("Wrote {file}", file=page))


def _sources(names: list[str]) -> Iterator[str]:
    for name in names:
        yield from map(str, structure_paths(Path(name))) if Path(name).is_dir() else [name]


def _checked_source(source: str, given: Given, host: Host) -> tuple[Layer | None, Checked]:
    """A structure file has no layer."""
    try:
        if not is_structure_file(Path(source)):
            layer = with_points(host.layer("structures", source))
            return layer, checked_layer(layer, list(KINDS.values()), given, host)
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
        *SIZING,
        replace(MOST_SIZED, low=None),
        Text("kind", mark("Kind of a row that names none"), metavar="KIND"),
        *GROUND,
    ),
    run=run,
)
