"""The level 2 ground motions, and the ground type on which they depend
(河川構造物の耐震性能照査指針・解説 Ⅱ 堤防編 4.2 to 4.4, 4.6 and 6.3)."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...base.language import mark
from ...section.column import SoilColumn
from ...section.soil import COHESIVE_SOILS

L2_1, L2_2 = "l2_1", "l2_2"
MOTIONS = {L2_1: mark("Level 2-1"), L2_2: mark("Level 2-2")}

# 表-4.3.1: c1Z and c2Z
ZONE_FACTORS = {
    "A1": {L2_1: 1.2, L2_2: 1.0},
    "A2": {L2_1: 1.0, L2_2: 1.0},
    "B1": {L2_1: 1.2, L2_2: 0.85},
    "B2": {L2_1: 1.0, L2_2: 0.85},
    "C": {L2_1: 0.8, L2_2: 0.7},
}
# 表-6.3.1: khgL0 by ground type
STANDARD_COEFFICIENTS = {
    "I": {L2_1: 0.50, L2_2: 0.80},
    "II": {L2_1: 0.45, L2_2: 0.70},
    "III": {L2_1: 0.40, L2_2: 0.60},
}
ZONES, GROUND_TYPES = tuple(ZONE_FACTORS), tuple(STANDARD_COEFFICIENTS)

# 表-4.2.1 and 4.2.2: the rising branch's factor, the plateau's first period, its height (gal) and
# its last period, and the falling branch's factor
_SPECTRA = {
    L2_1: {
        "I": (2579, 0.16, 1400, 0.6, 840),
        "II": (2153, 0.22, 1300, 0.9, 1170),
        "III": (1719, 0.34, 1200, 1.4, 1680),
    },
    L2_2: {
        "I": (4463, 0.3, 2000, 0.7, 1104),
        "II": (3224, 0.4, 1750, 1.2, 2371),
        "III": (2381, 0.5, 1500, 1.5, 2948),
    },
}
_POWERS = {L2_1: (1 / 3, 1.0), L2_2: (2 / 3, 5 / 3)}  # of T, rising and falling
SHOWN_PERIODS_S = (0.1, 0.2, 0.3, 0.5, 0.7, 1.0, 1.5, 2.0, 3.0, 5.0)

LEAST_BASE_M = 3.0  # hard soil that a log has followed for less may be a crust


def seismic_coefficient(motion: str, zone: str, ground_type: str) -> float:
    """khgL = cz·khgL0, by the zone's factor and the ground type's standard value (解6.3.5)."""
    return ZONE_FACTORS[zone][motion] * STANDARD_COEFFICIENTS[ground_type][motion]


def spectrum_gal(motion: str, zone: str, ground_type: str, period_s: float) -> int:
    """The acceleration response S = cz·S0 at 5 % damping, rounded to 1 gal (4.2.1, 4.2.2)."""
    rising, first_s, plateau_gal, last_s, falling = _SPECTRA[motion][ground_type]
    up, down = _POWERS[motion]
    if period_s < first_s:
        standard_gal = rising * period_s**up
    elif period_s <= last_s:
        standard_gal = plateau_gal
    else:
        standard_gal = falling / period_s**down
    return math.floor(ZONE_FACTORS[zone][motion] * standard_gal + 0.5)


class Ground(NamedTuple):
    """The ground type (地盤種別), and the period that gives it."""

    type: str
    period_s: float | None  # TG; None where the type was given
    sure: bool  # False where soil that the column does not show could make it softer


def shear_velocity_m_s(soil: str, n_value: float) -> float:
    """Vs = 100·N^(1/3) in cohesive soil, 80·N^(1/3) in sandy; 50 if N < 1 (解4.4.1)."""
    if n_value < 1:
        return 50.0
    return (100 if soil in COHESIVE_SOILS else 80) * math.pow(min(n_value, _base_n(soil)), 1 / 3)


def base_z_m(column: SoilColumn) -> float | None:
    """The top of the hard soils in which the column ends; None if it ends in soft soil."""
    found = None
    for index, stratum in reversed(list(enumerate(column.strata))):
        soil = stratum.soil.kind
        if soil != "rock" and (column.n_value(index) or 0) < _base_n(soil):
            break
        found = column.tops_z_m[index]
    return found


def ends_in_base(column: SoilColumn, ground_z_m: float) -> bool:
    """Whether a column ends in rock, or in at least LEAST_BASE_M of hard soil."""
    base_m = base_z_m(column)
    hard_m = 0.0 if base_m is None else min(base_m, ground_z_m) - column.bottom_z_m
    return hard_m >= LEAST_BASE_M or column.strata[-1].soil.kind == "rock"


def ground_of(column: SoilColumn, ground_z_m: float) -> Ground:
    """The ground type by TG = 4·Σ Hi/Vsi (4.4.1). Leaving out unknown soil is on the safe side."""
    base_m = base_z_m(column)
    period_s, complete = 0.0, base_m is not None
    for index, stratum in enumerate(column.strata):
        thickness_m = min(column.tops_z_m[index], ground_z_m) - stratum.bottom_z_m
        if thickness_m <= 0 or (base_m is not None and stratum.bottom_z_m < base_m):
            continue
        n_value = column.n_value(index)
        if n_value is None:
            complete = False
        else:
            period_s += 4 * thickness_m / shear_velocity_m_s(stratum.soil.kind, n_value)
    kind = "I" if period_s < 0.2 else "II" if period_s < 0.6 else "III"  # 表-4.4.1
    return Ground(kind, period_s, complete or kind == "III")


def _base_n(soil: str) -> float:
    return 25.0 if soil in COHESIVE_SOILS else 50.0
