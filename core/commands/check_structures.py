"""Checking a layer of sabo dams or of self-standing levees, with a picker for each field."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from ..base.language import listed, mark, tr
from ..io.field import Field
from ..report.structure_tables import structure_findings, verdicts_table
from ..structures.table import DAMS, FAMILIES, KIND, NAME, WALLS, family_dimensions, with_points
from ..structures.wording import tally
from .command import DONE, STRUCTURES, Command, Host
from .parameters import Given, OutputTable, Parameter, Text, Vector
from .report import REPORT, REPORT_HTML, check_report_folder
from .structure import GROUND, MOST_SIZED, SIZING, checked_layer, sized, write_report

_ROWS = mark(
    "Each feature comes back with its own fields, its verdict, the governing check, the margin and"
    " the least dimensions. A row that cannot be read is named in the log and painted as an error,"
    " and the rest go on. A check whose inputs are absent is no data."
)


def _run(family: str, given: Given, host: Host) -> int:
    layer = with_points(host.layer(family))
    check_report_folder(given)
    results = sized(checked_layer(layer, FAMILIES[family], given, host), given, host)
    host.write_structures([(layer, verdicts_table(results, [family]))], structure_findings(results))
    host.note(tally(results))
    if given.report:
        write_report(results, host.files, given, host)
    return DONE


def _picker(column: Field) -> str:
    return tr("Field for: {title}", title=column.title)


def _command(
    family: str,
    geometry: str,
    takes: tuple[str, str],
    gives: str,
    more: Sequence[Parameter] = (),
    **texts: Any,
) -> Command:
    """`takes` is the title and the help of its layer, and `gives` the title of its output."""
    labels = (NAME, KIND) if len(FAMILIES[family]) > 1 else (NAME,)
    picked = (*labels, *(each for each in family_dimensions(family) if each.required))
    columns = {each.key: partial(_picker, each) for each in picked}
    return Command(
        name=None,  # `teibo structure` takes either kind of layer
        algorithm=f"check_{family}",
        group=STRUCTURES,
        parameters=(
            Vector(family, *takes, required=True, geometries=(geometry, "table"), columns=columns),
            *SIZING,
            *more,
            OutputTable("output", gives, geometry="any"),
            OutputTable("findings", mark("Findings"), on_request=True),
            REPORT,
        ),
        outputs=(REPORT_HTML,),
        run=partial(_run, family),
        **texts,
    )


CHECK_DAMS = _command(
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
CHECK_WALLS = _command(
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
    more=(MOST_SIZED, _KIND, *GROUND),
)
