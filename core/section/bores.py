"""The boring logs that a section's soils come from, as they stand in it."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from ..base.language import tr
from .keys import Keys

MOST_ROWS = 2000


class BoreLayer(NamedTuple):
    bottom_z_m: float
    name: str
    soil: str


@dataclass(frozen=True)
class Bore:
    """Elevations are as logged."""

    name: str
    x_m: float
    apart_m: float  # from the section, along the levee
    ground_z_m: float
    layers: tuple[BoreLayer, ...]
    spt_z_n: tuple[tuple[float, float], ...] = ()  # where each test starts, and its N; top down
    water_z_m: float | None = None


def read_bores(section: Keys) -> tuple[Bore, ...]:
    bores = []
    for number, item in enumerate(section.items("borings", 100, []), 1):
        keys = Keys(item, tr("{where}, boring {number}", where=section.where, number=number))
        layers = [Keys(layer, keys.where) for layer in keys.items("layers", MOST_ROWS, [])]
        tests = keys.points("spt_z_n", 0, most=MOST_ROWS).tolist() if keys.has("spt_z_n") else []
        if any(n < 0 for _, n in tests):
            raise keys.error("spt_z_n", tr("holds an N below 0; each point is [elevation, N]"))
        bores.append(
            Bore(
                str(keys.get("name", str(number))),
                keys.number("x_m"),
                keys.number("apart_m", 0) if keys.has("apart_m") else 0.0,
                keys.number("ground_z_m"),
                tuple(map(_layer, layers)),
                tuple((z_m, n) for z_m, n in sorted(tests, reverse=True)),
                keys.number("water_z_m") if keys.has("water_z_m") else None,
            )
        )
        keys.unread()
    return tuple(bores)


def write_bore(bore: Bore) -> dict[str, Any]:
    layers = [layer._asdict() for layer in bore.layers]
    return {**asdict(bore), "layers": layers, "spt_z_n": [list(test) for test in bore.spt_z_n]}


def _layer(keys: Keys) -> BoreLayer:
    soil = str(keys.get("soil", "unknown"))
    return BoreLayer(keys.number("bottom_z_m"), str(keys.get("name", soil)), soil)
