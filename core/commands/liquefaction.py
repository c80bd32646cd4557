"""FL and PL of boring logs by themselves."""

from __future__ import annotations

import json
import re
from pathlib import Path

from ..base.language import listed, mark, tr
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
from .borings import LOGS, read_logs, tell_faults
from .command import PREPARING, Command, Host
from .common import JSON, layer_input
from .lines import remarks
from .parameters import COMMAND_LINE, Given, OutputFolder, OutputTable, Text, settings_of


def run(given: Given, host: Host) -> int:
    inputs = host.inputs()
    found = read_logs(inputs, given, host)
    logs = judge_logs(found.logs, inputs, given.zone, given.seismic_judge_silt, host.feedback)
    if logs:
        tables = {"output": liquefaction_points(logs), "depths": liquefaction_depths(logs)}
        host.write_tables(tables, LON_LAT)
    for number, log in enumerate(logs, 1):
        host.print_result(json.dumps(log.to_dict()) if given.json else _text(log))
        if given.plot:
            _plot(log, given.plot, number)
    tell_faults(found, given, host)
    return int(bool(found.refused))


def _plot(log: LogLiquefaction, folder: Path, number: int) -> None:
    from ..drawing.picture import save_scene  # matplotlib is slow to load, and QGIS may lack it

    stem = re.sub(r"[^\w.-]+", "_", log.boring.name)[:60]
    save_scene(depth_scene(log.profile), folder / f"{number:03d}_{stem}.png")


def _text(log: LogLiquefaction) -> str:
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


COMMAND = Command(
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
        *LOGS,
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
    run=run,
)
