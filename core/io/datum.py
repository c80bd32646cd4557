"""The old Tokyo datum to JGD2011, by GSI's three-parameter shift (EPSG operation 15483).

Its stated accuracy is 9 m; ignoring the datum is some 400 m off.
"""

from __future__ import annotations

import math
import re
import unicodedata

# Semi-major axis in metres, and flattening.
_BESSEL = (6377397.155, 1 / 299.1528128)
_GRS80 = (6378137.0, 1 / 298.257222101)
_SHIFT_M = (-146.414, 507.337, 680.507)
_TOKYO = re.compile(r"0+(\.0*)?$|旧|日本測地系(?!.*20)|東京|tokyo|tky|td$|(epsg:?)?4301$")
_WORLD = re.compile(
    r"0*[123](\.0*)?$|新|世界|日本測地系.*20|測地成果|jgd|wgs|(epsg:?)?(6668|4612|4326)$"
)


def is_tokyo(written: str) -> bool | None:
    """Whether a datum's name or exchange code is the Tokyo datum's; None if it is not known."""
    text = unicodedata.normalize("NFKC", written).strip().lower()
    return True if _TOKYO.match(text) else False if _WORLD.match(text) else None


def tokyo_to_jgd2011(lon: float, lat: float) -> tuple[float, float]:
    """Longitude and latitude in degrees."""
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
