"""`teibo liquefaction`."""

from __future__ import annotations

import argparse
import json
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.base.feedback import Feedback
from ..core.base.language import listed, mark, tr
from ..core.checks.seismic.motions import MOTIONS, ZONES
from ..core.errors import InputError
from ..core.river.inputs import Inputs
from ..core.steps.inputs import BORINGS_TEXT, LAYER_INPUTS
from .printing import error_line, warning_line

if TYPE_CHECKING:
    from ..core.checks.seismic.liquefaction import LogLiquefaction

TEXT = mark("Work out FL at every SPT depth of boring logs, and PL.")
_LAYERS = ("soil_names", "soil_table")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE|DIR", help=tr(BORINGS_TEXT))
    parser.add_argument(
        "--zone", required=True, type=str.upper, choices=ZONES, help=tr("Seismic zone (地域区分).")
    )
    parser.add_argument("--json", action="store_true", help=tr("Print one JSON object a line."))
    parser.add_argument(
        "--out", type=Path, metavar="F.gpkg", help=tr("Write points with PL, and FL by depth.")
    )
    parser.add_argument("--plot", type=Path, metavar="DIR", help=tr("Draw each log there."))
    parser.add_argument(
        "--seismic-judge-silt",
        action="store_true",
        help=tr("Take every silt of unknown plasticity as not plastic."),
    )
    for name in _LAYERS:
        flag = "--" + name.replace("_", "-")
        parser.add_argument(flag, metavar="F", help=tr(LAYER_INPUTS[name].text))


def run(arguments: argparse.Namespace) -> int:
    # Imported here, since every command loads this module for its arguments.
    from ..core.checks.seismic.liquefaction import (
        judge_logs,
        liquefaction_depths,
        liquefaction_points,
    )
    from ..core.io.crs import LON_LAT
    from ..core.io.safe_writing import check_target
    from ..core.results.decisions.keeping import refuse_decided
    from ..core.river.boring_inputs import boring_warnings, gather_borings, refusal_text
    from .opening import boring_inputs
    from .reading import path_of, read_layer
    from .writing import write_geopackage

    named = {name: source for name in _LAYERS if (source := getattr(arguments, name))}
    if arguments.out:
        sources = (*arguments.files, *named.values())
        check_target(arguments.out, [("borings", path_of(each)) for each in sources])
        refuse_decided(arguments.out)
    layers = {name: read_layer(source) for name, source in named.items()}
    inputs = Inputs(layers, (), *boring_inputs(arguments.files))
    found = gather_borings(inputs)
    if not found.logs and not found.refused:
        raise InputError(tr("{files}: no boring log was found", files=listed(arguments.files)))
    logs = judge_logs(found.logs, inputs, arguments.zone, arguments.seismic_judge_silt, Feedback())
    if arguments.out and logs:
        tables = [liquefaction_points(logs), liquefaction_depths(logs)]
        write_geopackage(arguments.out, tables, LON_LAT)
    for number, log in enumerate(logs, 1):
        print(json.dumps(log.to_dict()) if arguments.json else _text(log))
        if arguments.plot:
            _plot(log, arguments.plot, number)
    for fault in found.refused:
        print(error_line(refusal_text(fault.file, fault.error)), file=sys.stderr)
        if arguments.json:
            print(json.dumps(vars(fault)))
    sys.stderr.writelines(warning_line(text) + "\n" for text in boring_warnings(found))
    return int(bool(found.refused))


def _plot(log: LogLiquefaction, folder: Path, number: int) -> None:
    from ..core.checks.seismic.figure import depth_scene
    from ..core.drawing.picture import save_scene  # matplotlib is slow to load

    stem = re.sub(r"[^\w.-]+", "_", log.boring.name)[:60]
    save_scene(depth_scene(log.profile), folder / f"{number:03d}_{stem}.png")


def _text(log: LogLiquefaction) -> str:
    from ..core.checks.seismic.susceptibility import REASONS

    summary = log.summary()
    indices = {tr(title): summary[f"pl_{motion}"] for motion, title in MOTIONS.items()}
    lines = [
        tr(
            "{name} ({file}): ground type {type}; PL {indices}",
            name=log.boring.name,
            file=log.boring.file,
            type=summary["ground_type"],
            indices=listed(
                f"{'?' if pl is None else format(pl, '.1f')} ({title})"
                for title, pl in indices.items()
            ),
        ),
        "        m     N     RL  FL 2-1  FL 2-2",  # no-tr
    ]
    for row in log.rows():
        blows = "" if row["n_value"] is None else f"{row['n_value']:.0f}"
        start = f"  {row['fl_depth_m']:7.2f} {blows:>5}"
        if not row["left_out"]:
            values = [min(row[key], 99) for key in ("rl", *(f"fl_{m}" for m in MOTIONS))]
            lines.append("{} {:6.3f} {:7.2f} {:7.2f}  {}".format(start, *values, row["name"]))
        elif row["spt"] or row["left_out"] == "no_n":
            lines.append(f"{start}{'':25}{row['name']}: {tr(REASONS[row['left_out']])}")
    lines += ["  " + tr("assumed: {text}", text=text) for text in summary["assumed"]]
    return "\n".join([*lines, *("  " + warning_line(text) for text in summary["warnings"])])
