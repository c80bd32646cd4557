"""Choosing the coordinate system in which a river is measured."""

from __future__ import annotations

import math
from typing import Callable

from ..base.arrays import Floats

LON_LAT = "EPSG:6668"  # JGD2011
WORLD_LON_LAT = "EPSG:4326"

# What a shell provides: points [n, (east, north)] from one system into another.
Reproject = Callable[[Floats, str, str], Floats]

# Origins (latitude, longitude) of the plane rectangular zones I to XIX, EPSG:6669 on.
# fmt: off
_ORIGINS = (
    (33, 129.5), (33, 131), (36, 132.167), (33, 133.5), (36, 134.333), (36, 136), (36, 137.167),
    (36, 138.5), (36, 139.833), (40, 140.833), (44, 140.25), (44, 142.25), (44, 144.25),
    (26, 142), (26, 127.5), (26, 124), (26, 131), (20, 136), (26, 154),
)
# fmt: on


def metric_crs(lon: float, lat: float, given: str = "") -> str:
    """The nearest plane rectangular zone, or the given one if it is near; abroad, UTM."""
    near = {
        f"EPSG:{6669 + zone}": math.hypot(lon - lon0, (lat - lat0) / 3)
        for zone, (lat0, lon0) in enumerate(_ORIGINS)
        if abs(lon - lon0) < 2 and abs(lat - lat0) < 6
    }
    if near:
        return given if given in near else min(near, key=near.__getitem__)
    return f"EPSG:{(32601 if lat >= 0 else 32701) + int((lon + 180) // 6) % 60}"
