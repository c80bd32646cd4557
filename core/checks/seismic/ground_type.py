"""The ground type (河川構造物の耐震性能照査指針・解説 Ⅱ 堤防編 4.4 and 4.6)."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...section.column import SoilColumn
from ...section.soil import COHESIVE_SOILS

LEAST_BASE_M = 3.0  # hard soil that a log has followed for less may be a crust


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
        if stratum.soil.kind != "rock" and (column.n_value(index) or 0) < _base_n(
            stratum.soil.kind
        ):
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
