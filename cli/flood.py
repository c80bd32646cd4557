"""`teibo flood`."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path

from ..core.base.feedback import Feedback
from ..core.base.language import mark, tr
from ..core.errors import InputError
from ..core.io.layers import Layer
from .printing import warning_line

TEXT = mark("Build the design flood's trapezoid from the stage records of one gauge.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    def level(flag: str, text: str, required: bool = False) -> None:
        parser.add_argument(flag, type=float, required=required, metavar="M", help=text)

    parser.add_argument(
        "files",
        nargs="+",
        type=Path,
        metavar="FILE",
        help=tr(
            "Hourly stage: .dat files of the national database, tables of time and stage, or"
            " folders and zips of them."
        ),
    )
    level("--hwl", tr("Design high water at the gauge."), required=True)
    level("--normal-level", tr("Normal level at the gauge."), required=True)
    level("--gauge-zero", tr("Height of the gauge's zero, which is added to every reading."))
    level("--least-peak", tr("Level that makes a flood (default: a fifth of the way to --hwl)."))
    parser.add_argument(
        "--column", action="append", default=[], metavar="NAME", help=tr("A table's stage column.")
    )
    parser.add_argument(
        "--design",
        metavar="F",
        help=tr("Write a copy of this design table with the flood filled in."),
    )
    parser.add_argument(
        "--km", nargs=2, type=float, metavar=("FROM", "TO"), help=tr("Fill in only these rows.")
    )
    parser.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help=tr("Write flood.txt, flood.png and design.csv there."),
    )
    parser.add_argument("--json", action="store_true", help=tr("Print one JSON object."))


class _Warnings(Feedback):
    def show(self, text: str) -> None:
        print(warning_line(text), file=sys.stderr)


def run(arguments: argparse.Namespace) -> int:
    # Imported here, since every command loads this module for its arguments.
    from ..core.river.design.envelope import envelope
    from ..core.river.design.flood_report import flood_json, steps_text, write_flood
    from ..core.river.design.flood_table import design_with_wave
    from ..core.river.design.stage_records import read_stage_records

    if arguments.design and not arguments.out:
        raise InputError(tr("--design needs --out, the folder for the new table"))
    if arguments.km and not arguments.design:
        raise InputError(tr("--km chooses rows of the design table, so it needs --design"))
    feedback, inputs, design = _Warnings(), list(arguments.files), None
    records = read_stage_records(inputs, feedback, arguments.gauge_zero, arguments.column)
    found = envelope(records, arguments.hwl, arguments.normal_level, feedback, arguments.least_peak)
    if arguments.design:
        layer, path = _design(arguments.design)
        design = design_with_wave(layer, found.wave, feedback, arguments.km)
        inputs.append(path)
    for path in (
        write_flood(arguments.out, found, design, inputs, feedback) if arguments.out else ()
    ):
        print(tr("wrote {file}", file=path), file=sys.stderr)
    print(json.dumps(flood_json(found, feedback.warnings)) if arguments.json else steps_text(found))
    return 0


def _design(source: str) -> tuple[Layer, Path]:
    """The table and its file. Only a GIS format waits for the GIS libraries."""
    from ..core.commands.text_tables import read_as_text

    layer = read_as_text(Path(source))
    if layer is not None:
        return layer, Path(source)
    from .reading import path_of, read_layer

    return read_layer(source), path_of(source)
