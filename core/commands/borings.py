"""Boring logs by themselves: reading them into layers, and working out their FL and PL."""

from __future__ import annotations

import json
import re
from dataclasses import replace
from pathlib import Path

from ..base.aligning import width
from ..base.language import input_error, listed, mark, tr
from ..borings.log import Boring
from ..borings.log_set import BoringSet
from ..borings.output import boring_layers, boring_points
from ..borings.reading import boring_json
from ..checks.seismic.figure import depth_scene
from ..checks.seismic.liquefaction import (
    LogLiquefaction,
    judge_logs,
    liquefaction_depths,
    liquefaction_points,
)
from ..checks.seismic.motions import MOTIONS, ZONES
from ..checks.seismic.settings import SeismicSettings
from ..checks.seismic.susceptibility import REASONS
from ..io.crs import LON_LAT
from ..river.inputs import Inputs, boring_warnings, gather_borings, refusal_text
from .command import PREPARING, Command, Host
from .common import BORINGS, JSON, layer_input
from .lines import cell, remarks, shown
from .parameters import (
    COMMAND_LINE,
    PROCESSING,
    Given,
    OutputFolder,
    OutputTable,
    Text,
    settings_of,
)

# For a command that is about the logs themselves.
_LOGS = (replace(BORINGS[0], positional=True, metavar="FILE|DIR"), *BORINGS[1:])


def import_borings(given: Given, host: Host) -> int:
    found = _read_logs(host.inputs(), given, host)
    for boring in found.logs:
        host.print_result(json.dumps(boring_json(boring)) if given.json else _boring_text(boring))
    _tell_faults(found, given, host)
    if found.logs:
        tables = {"output": boring_points(found.logs), "layers": boring_layers(found.logs)}
        host.write_tables(tables, LON_LAT)
    read, refused = len(found.logs), len(found.refused)
    host.note(tr("{read} logs read, {refused} refused", read=read, refused=refused))
    return int(bool(refused))


def _read_logs(inputs: Inputs, given: Given, host: Host) -> BoringSet:
    found = gather_borings(inputs)
    if not found.logs and host.shell == PROCESSING:  # which must give a layer, or fail
        _tell_faults(found, given, host)
        raise input_error("No boring log could be read; give a folder of logs or a boring table")
    if not found.logs and not found.refused:
        raise input_error("{files}: no boring log was found", files=listed(given.borings))
    return found


def _tell_faults(found: BoringSet, given: Given, host: Host) -> None:
    """The logs that were refused, and what is doubtful about the rest."""
    for refused in found.refused:
        if given.json:
            host.print_result(json.dumps({"file": refused.file, "error": refused.error}))
        host.leave_out(refusal_text(refused.file, refused.error))
    for text in boring_warnings(found):
        host.feedback.warn(text)


def _boring_text(boring: Boring) -> str:
    lines = [
        tr(
            "{name} ({file}): {lon:.6f} E, {lat:.6f} N, collar {z_m:g} m",
            name=boring.name,
            file=boring.file,
            lon=boring.lon,
            lat=boring.lat,
            z_m=boring.ground_z_m,
        )
    ]
    columns = max([11, *(width(shown(layer.soil)) + 1 for layer in boring.layers)])
    for index, layer in enumerate(boring.layers):
        n_value = boring.n_value(index)
        blows = "" if n_value is None else f"N {n_value:.0f}"
        soil = cell(shown(layer.soil), columns)
        lines.append(f"  {layer.bottom_depth_m:6.2f} m  {soil}{blows:<6}{layer.name}")
    return "\n".join([*lines, *remarks((), boring.warnings)])


IMPORT_BORINGS = Command(
    name="borings",
    algorithm="import_borings",
    title=mark("Import boring logs"),
    usage=mark("Read boring logs."),
    group=PREPARING,
    help=(
        mark(
            "Reads boring logs (ボーリング交換用データ 2.10, 3.00 and 4.00, with their soil-test"
            " lists) into a point layer and a table with one row for each soil layer."
        ),
        mark(
            "Correct the table or add tested constants to it, and give it to the other algorithms"
            " as the boring table. A log that cannot be read is named in the log, and the rest go"
            " on."
        ),
    ),
    parameters=(
        *_LOGS,
        OutputTable(
            "output",
            mark("Borings"),
            flag="--out",
            usage=mark("Write points and layers."),
            geometry="point",
        ),
        OutputTable("layers", mark("Boring layers"), on_request=True),
        JSON,
    ),
    run=import_borings,
)


def judge_liquefaction(given: Given, host: Host) -> int:
    inputs = host.inputs()
    found = _read_logs(inputs, given, host)
    logs = judge_logs(found.logs, inputs, given.zone, given.seismic_judge_silt, host.feedback)
    if logs:
        tables = {"output": liquefaction_points(logs), "depths": liquefaction_depths(logs)}
        host.write_tables(tables, LON_LAT)
    for number, log in enumerate(logs, 1):
        host.print_result(json.dumps(log.to_dict()) if given.json else _liquefaction_text(log))
        if given.plot:
            _plot(log, given.plot, number)
    _tell_faults(found, given, host)
    return int(bool(found.refused))


def _plot(log: LogLiquefaction, folder: Path, number: int) -> None:
    from ..drawing.picture import save_scene  # matplotlib is slow to load, and QGIS may lack it

    stem = re.sub(r"[^\w.-]+", "_", log.boring.name)[:60]
    save_scene(depth_scene(log.profile), folder / f"{number:03d}_{stem}.png")


def _liquefaction_text(log: LogLiquefaction) -> str:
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
    return "\n".join([*lines, *remarks(summary["assumed"], summary["warnings"])])


LIQUEFACTION = Command(
    name="liquefaction",
    algorithm="liquefaction",
    title=mark("Judge liquefaction at borings"),
    usage=mark("Work out FL at every SPT depth of boring logs, and PL."),
    group=PREPARING,
    help=(
        mark(
            "Works out FL at every SPT depth under the level 2-1 and 2-2 motions"
            " (河川構造物の耐震性能照査指針・解説 Ⅱ 堤防編 6.3), and gives a point with PL for each"
            " boring and a table of FL by depth."
        ),
        mark(
            "Depths count from each collar, and the water table is the log's own reading. Where"
            " fines and grain size were not tested, defaults are used and named as assumed."
        ),
    ),
    parameters=(
        *_LOGS,
        # No default: a zone that nobody has chosen could be a weaker one than the site's.
        Text(
            "zone",
            mark("Seismic zone"),
            mark("On a boundary, choose the zone with the larger factors."),
            required=True,
            choices=tuple(ZONES),
        ),
        layer_input("soil_table"),
        *settings_of(SeismicSettings, "seismic_judge_silt"),
        OutputTable(
            "output",
            mark("Liquefaction index PL"),
            flag="--out",
            usage=mark("Write points with PL, and FL by depth."),
            geometry="point",
        ),
        OutputTable("depths", mark("FL by depth"), on_request=True),
        OutputFolder("plot", "", mark("Draw each log there."), only=COMMAND_LINE),
        JSON,
    ),
    run=judge_liquefaction,
)
