"""`teibo structure`."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.base.language import mark, tr
from ..core.base.verdicts import ERROR
from ..core.checks.structure_kind import MOST_SIZED_WALLS
from ..core.errors import InputError
from ..core.river.inputs import Inputs
from ..core.steps.inputs import BORINGS_TEXT, LAYER_INPUTS
from .printing import error_line, shown, warning_line
from .width import padded, width

if TYPE_CHECKING:
    from ..core.base.feedback import Feedback
    from ..core.io.layers import Layer
    from ..core.structures.run import StructureResult

TEXT = mark("Check and size self-standing levees and sabo dams.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help=tr(
            "Structure files (.json) or their folders; or layers and tables, a structure a row."
        ),
    )
    parser.add_argument("--json", action="store_true", help=tr("Print one JSON object a line."))
    parser.add_argument(
        "--report", type=Path, metavar="DIR", help=tr("Also write the report there.")
    )
    parser.add_argument(
        "--out",
        type=Path,
        metavar="F.gpkg",
        help=tr("Write the structures with their verdicts, and the findings."),
    )
    parser.add_argument("--no-sizing", action="store_true", help=tr("Skip the least dimensions."))
    parser.add_argument(
        "--most-sized-walls",
        type=int,
        default=MOST_SIZED_WALLS,
        metavar="N",
        help=tr("The worst walls are sized first, and each may take a second."),
    )
    layers = parser.add_argument_group(tr("for layers and tables"))
    layers.add_argument(
        "--kind", default="", metavar="KIND", help=tr("The kind of a row that names none.")
    )
    layers.add_argument(
        "--borings", nargs="+", action="extend", default=[], metavar="F", help=tr(BORINGS_TEXT)
    )
    layers.add_argument("--soil-table", metavar="F", help=tr(LAYER_INPUTS["soil_table"].text))


def run(arguments: argparse.Namespace) -> int:
    """A file or row that is refused does not stop the others; if all are, the input is refused."""
    # Imported here, since every command loads this module for its arguments.
    from ..core.section.keys import Keys
    from ..core.structures.file import KINDS
    from ..core.structures.run import with_sizes
    from ..core.structures.wording import tally
    from .console import Console

    if arguments.kind:
        Keys({"--kind": arguments.kind}, "teibo structure").choice("--kind", list(KINDS))  # no-tr
    sources = list(_sources(arguments.files))
    files = [("structures", Path(each.split("|layername=")[0])) for each in sources]
    files += [
        ("borings", Path(each)) for each in (*arguments.borings, arguments.soil_table) if each
    ]
    _check_targets(arguments, files)
    with Console() as console:
        layers = [_checked(source, arguments, console) for source in sources]
        results = [each for _, own in layers for each in own]
        if not arguments.no_sizing:
            results = with_sizes(results, console, max(arguments.most_sized_walls, 0))
            rest = iter(results)
            layers = [(layer, [next(rest) for _ in own]) for layer, own in layers]
        lone_file = len(sources) == 1 and layers[0][0] is None  # if refused, it prints nothing
        for each in results:
            if arguments.json and (each.structure or not lone_file):
                print(json.dumps(each.to_dict()))
            elif each.structure:
                print(_text(each))
        if all(not each.structure and each.status == ERROR for each in results):
            return 2
        _write(arguments, layers, files, console)
    if len(results) > 1:
        print(tally(results), file=sys.stderr)
    return int(any(finding.status == ERROR for each in results for finding in each.findings))


def _sources(names: list[str]) -> Iterator[str]:
    from ..core.structures.files import structure_paths

    for name in names:
        yield from map(str, structure_paths(Path(name))) if Path(name).is_dir() else [name]


def _check_targets(arguments: argparse.Namespace, files: list[tuple[str, Path]]) -> None:
    if arguments.out:
        from ..core.io.safe_writing import check_target
        from ..core.results.decisions.keeping import refuse_decided

        check_target(arguments.out, files)
        refuse_decided(arguments.out)
    if arguments.report:
        from ..core.report.writing import check_folder

        check_folder(arguments.report)


def _checked(
    source: str, arguments: argparse.Namespace, feedback: Feedback
) -> tuple[Layer | None, list[StructureResult]]:
    from ..core.structures.file import FORMAT
    from ..core.structures.files import is_structure_file, read_structure
    from ..core.structures.run import check_structure, refused
    from .mistakes import refuse_other_format

    try:
        if not is_structure_file(Path(source)):
            return _layer(source, arguments, feedback)
        refuse_other_format(Path(source), FORMAT)
        name = Path(source).name
        return None, [check_structure(read_structure(source), False, name)]
    except InputError as error:
        print(error_line(error), file=sys.stderr)
        return None, [refused(Path(source).stem, None, error, source)]


def _layer(
    source: str, arguments: argparse.Namespace, feedback: Feedback
) -> tuple[Layer, list[StructureResult]]:
    from ..core.river.settings import RiverSettings
    from ..core.structures.file import KINDS
    from ..core.structures.layers import borings_for, check_layer
    from ..core.structures.table import placed
    from .opening import boring_inputs
    from .reading import read_layer, reproject

    layer = placed(read_layer(source, prefer="structures"))
    tables = {"soil_table": read_layer(arguments.soil_table)} if arguments.soil_table else {}
    inputs = Inputs(tables, (), *boring_inputs(arguments.borings))
    borings = borings_for(layer, inputs, reproject, RiverSettings(), feedback)
    return layer, check_layer(layer, list(KINDS.values()), feedback, arguments.kind, borings)


def _write(
    arguments: argparse.Namespace,
    layers: list[tuple[Layer | None, list[StructureResult]]],
    files: list[tuple[str, Path]],
    feedback: Feedback,
) -> None:
    if not (arguments.out or arguments.report):
        return
    from .structure_writing import write_report, write_structures  # the GIS libraries are slow

    if arguments.out:
        write_structures(arguments.out, layers)
        print(tr("Wrote {file}", file=arguments.out), file=sys.stderr)
    if arguments.report:
        results = [each for _, own in layers for each in own]
        page = write_report(results, files, arguments.report, feedback)
        print(tr("Wrote {file}", file=page), file=sys.stderr)


def _text(result: StructureResult) -> str:
    from ..core.checks.wording import check_title, value_or_reason
    from ..core.structures.wording import sizing_text

    kind = tr(result.kind.title) if result.kind else ""
    lines = [f"{result.name} ({kind}): {shown(result.status)}"]
    columns = max(width(check_title(each.check)) for each in result.findings) + 2
    lines += [
        f"  {padded(check_title(each.check), columns)}{padded(shown(each.status), 14)}"
        f"{value_or_reason(each)}"
        for each in result.findings
    ]
    if sizes := sizing_text(result):
        lines.append("  " + tr("least dimensions: {sizes}", sizes=sizes))
    if result.outcome.assumed:
        lines.append("  " + tr("assumed: {text}", text=tr("; ").join(result.outcome.assumed)))
    return "\n".join([*lines, *("  " + warning_line(text) for text in result.warnings)])
