"""The section file's `borings`: logs that are drawn on the section, at their logged elevations."""

from __future__ import annotations

from typing import Any

from ..base.language import tr
from .column import SoilColumn, SptTest, Stratum
from .keys import Keys
from .soil import Soil

MOST_ROWS = 2000


def read_boring_columns(section: Keys) -> tuple[SoilColumn, ...]:
    columns = []
    for number, item in enumerate(section.items("borings", 100, []), 1):
        keys = Keys(item, tr("{where}, boring {number}", where=section.where, number=number))
        layers = [Keys(layer, keys.where) for layer in keys.items("layers", MOST_ROWS, [])]
        tests = keys.points("spt_z_n", 0, most=MOST_ROWS).tolist() if keys.has("spt_z_n") else []
        if any(n < 0 for _, n in tests):
            raise keys.error("spt_z_n", "holds an N below 0; each point is [elevation, N]")
        columns.append(
            SoilColumn(
                name=str(keys.get("name", str(number))),
                x_m=keys.number("x_m"),
                apart_m=keys.optional("apart_m", 0) or 0.0,
                top_z_m=keys.number("ground_z_m"),
                strata=tuple(map(_read_stratum, layers)),
                spt=tuple(SptTest(z_m, n) for z_m, n in sorted(tests, reverse=True)),
                water_z_m=keys.optional("water_z_m"),
            )
        )
        keys.unread()
    return tuple(columns)


def write_boring_column(column: SoilColumn) -> dict[str, Any]:
    return {
        "name": column.name,
        "x_m": column.x_m,
        "apart_m": column.apart_m,
        "ground_z_m": column.top_z_m,
        "layers": [
            {"bottom_z_m": each.bottom_z_m, "name": each.soil.name, "soil": each.soil.kind}
            for each in column.strata
        ],
        "spt_z_n": [[test.z_m, test.n_value] for test in column.spt],
        "water_z_m": column.water_z_m,
    }


def _read_stratum(keys: Keys) -> Stratum:
    kind = str(keys.get("soil", "unknown"))
    return Stratum(Soil(str(keys.get("name", kind)), kind), keys.number("bottom_z_m"))
