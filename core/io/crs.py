"""Coordinate systems: the one in which a river is measured, and the old Tokyo datum."""

from __future__ import annotations

import math
import re
import unicodedata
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

# Semi-major axis in metres, and flattening.
_BESSEL = (6377397.155, 1 / 299.1528128)
_GRS80 = (6378137.0, 1 / 298.257222101)
_SHIFT_M = (-146.414, 507.337, 680.507)
_TOKYO = re.compile(r"0+(\.0*)?$|旧|日本測地系(?!.*20)|東京|tokyo|tky|td$|(epsg:?)?4301$")
_WORLD = re.compile(
    r"0*[123](\.0*)?$|新|世界|日本測地系.*20|測地成果|jgd|wgs|(epsg:?)?(6668|4612|4326)$"
)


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


def is_tokyo(written: str) -> bool | None:
    """Whether a datum's name or exchange code is the Tokyo datum's; None if it is not known."""
    text = unicodedata.normalize("NFKC", written).strip().lower()
    return True if _TOKYO.match(text) else False if _WORLD.match(text) else None


def tokyo_to_jgd2011(lon: float, lat: float) -> tuple[float, float]:
    """Longitude and latitude in degrees, by GSI's three-parameter shift (EPSG operation 15483).

    Its stated accuracy is 9 m; ignoring the datum is some 400 m off.
    """
    a, f = _BESSEL
    e2 = f * (2 - f)
    lam, phi = math.radians(lon), math.radians(lat)
    normal = a / math.sqrt(1 - e2 * math.sin(phi) ** 2)
    x = normal * math.cos(phi) * math.cos(lam) + _SHIFT_M[0]
    y = normal * math.cos(phi) * math.sin(lam) + _SHIFT_M[1]
    z = normal * (1 - e2) * math.sin(phi) + _SHIFT_M[2]

    a, f = _GRS80
    e2 = f * (2 - f)
    for _ in range(5):  # each pass gains two digits
        normal = a / math.sqrt(1 - e2 * math.sin(phi) ** 2)
        phi = math.atan2(z + e2 * normal * math.sin(phi), math.hypot(x, y))
    return math.degrees(math.atan2(y, x)), math.degrees(phi)


def in_japan(lon: float, lat: float) -> bool:
    return 122 <= lon <= 154 and 20 <= lat <= 46


def distance_m(a: tuple[float, float], b: tuple[float, float]) -> float:
    """Between two nearby (lon, lat) points, on a sphere."""
    east = (a[0] - b[0]) * math.cos(math.radians(a[1]))
    return math.radians(math.hypot(east, a[1] - b[1])) * _GRS80[0]
