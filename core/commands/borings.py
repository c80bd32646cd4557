"""Reading boring logs into a point layer and a table of soil layers."""

from __future__ import annotations

import json
from dataclasses import replace

from ..base.aligning import width
from ..base.language import listed, mark, tr
from ..borings.log import Boring
from ..borings.log_set import BoringSet
from ..borings.output import boring_layers, boring_points
from ..borings.reading import boring_json
from ..errors import InputError
from ..io.crs import LON_LAT
from ..river.inputs import Inputs, boring_warnings, gather_borings, refusal_text
from .command import PREPARING, Command, Host
from .common import BORINGS, JSON
from .lines import cell, remarks, shown
from .parameters import PROCESSING, Given, OutputTable

# For a command that is about the logs themselves.
LOGS = (replace(BORINGS[0], positional=True, metavar="FILE|DIR"), *BORINGS[1:])


def run(given: Given, host: Host) -> int:
    found = read_logs(host.inputs(), given, host)
    for boring in found.logs:
        host.print_result(json.dumps(boring_json(boring)) if given.json else _text(boring))
    tell_faults(found, given, host)
    if found.logs:
        tables = {"output": boring_points(found.logs), "layers": boring_layers(found.logs)}
        host.write_tables(tables, LON_LAT)
    read, refused = len(found.logs), len(found.refused)
    host.note(tr("{read} logs read, {refused} refused", read=read, refused=refused))
    return int(bool(refused))


def read_logs(inputs: Inputs, given: Given, host: Host) -> BoringSet:
    found = gather_borings(inputs)
    if not found.logs and host.shell == PROCESSING:  # which must give a layer, or fail
        tell_faults(found, given, host)
        raise InputError(tr("No boring log could be read; give a folder of logs or a boring table"))
    if not found.logs and not found.refused:
        raise InputError(tr("{files}: no boring log was found", files=listed(given.borings)))
    return found


def tell_faults(found: BoringSet, given: Given, host: Host) -> None:
    """The logs that were refused, and what is doubtful about the rest."""
    for refused in found.refused:
        if given.json:
            host.print_result(json.dumps({"file": refused.file, "error": refused.error}))
        host.leave_out(refusal_text(refused.file, refused.error))
    for text in boring_warnings(found):
        host.feedback.warn(text)


def _text(boring: Boring) -> str:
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


COMMAND = Command(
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
        *LOGS,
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
    run=run,
)
