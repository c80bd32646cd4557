"""`teibo borings`."""

from __future__ import annotations

import argparse
import json
import sys

from ..core.base.language import listed, tr
from ..core.borings.log import Boring
from ..core.borings.output import boring_layers, boring_points
from ..core.borings.reading import boring_json
from ..core.errors import InputError
from ..core.io.crs import LON_LAT
from ..core.io.safe_writing import check_target
from ..core.results.decisions.keeping import refuse_decided
from ..core.river.boring_inputs import boring_warnings, gather_borings, refusal_text
from ..core.river.inputs import Inputs
from .opening import boring_inputs
from .printing import error_line, shown, warning_line
from .reading import path_of, read_layer
from .width import padded, width
from .writing import write_geopackage


def run(arguments: argparse.Namespace) -> int:
    if arguments.out:
        check_target(arguments.out, [("borings", path_of(each)) for each in arguments.files])
        refuse_decided(arguments.out)
    names = {"soil_names": read_layer(arguments.soil_names)} if arguments.soil_names else {}
    found = gather_borings(Inputs(names, (), *boring_inputs(arguments.files)))
    if not found.logs and not found.refused:
        raise InputError(tr("{files}: no boring log was found", files=listed(arguments.files)))
    for boring in found.logs:
        print(json.dumps(boring_json(boring)) if arguments.json else _text(boring))
    for refused in found.refused:
        if arguments.json:
            print(json.dumps({"file": refused.file, "error": refused.error}))
        print(error_line(refusal_text(refused.file, refused.error)), file=sys.stderr)
    for text in boring_warnings(found):
        print(warning_line(text), file=sys.stderr)
    if arguments.out and found.logs:
        tables = [boring_points(found.logs), boring_layers(found.logs)]
        write_geopackage(arguments.out, tables, LON_LAT)
    print(
        tr("{read} logs read, {refused} refused", read=len(found.logs), refused=len(found.refused)),
        file=sys.stderr,
    )
    return int(bool(found.refused))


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
        soil = padded(shown(layer.soil), columns)
        lines.append(f"  {layer.bottom_depth_m:6.2f} m  {soil}{blows:<6}{layer.name}")
    return "\n".join([*lines, *("  " + warning_line(text) for text in boring.warnings)])
