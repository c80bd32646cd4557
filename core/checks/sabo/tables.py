"""The guideline's tables (砂防技術指針 第2編 第1章, 表2-1-6 to 表2-1-13)."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...base.language import mark

GRAVITY = 9.8  # m/s2
HIGH_DAM_M = 15.0  # from this height on, uplift and earthquakes count


class Foundation(NamedTuple):
    """A class of ground and its constants (表2-1-8)."""

    title: str  # marked
    rock: bool
    shear_kpa: float
    friction: float
    bearing_kpa: float

    @property
    def uplift_coefficient(self) -> float:
        """The uplift coefficient μ (表2-1-3)."""
        return 1 / 3 if self.rock else 1.0

    def sliding_factor(self, high: bool) -> float:
        """The required safety factor against sliding (3.5.3 (2))."""
        return 4.0 if self.rock else 1.5 if high else 1.2


# 表2-1-8. The shear strength of loose ground is left out, as 3.5.3 (2) does.
FOUNDATIONS = {
    "hard_rock": Foundation(mark("Hard rock (A)"), True, 3000, 1.2, 6000),
    "medium_rock": Foundation(mark("Medium rock (B)"), True, 2000, 1.0, 4000),
    "soft_rock_2": Foundation(mark("Soft rock (II)"), True, 1000, 0.8, 2000),
    "soft_rock_1": Foundation(mark("Soft rock (I)"), True, 600, 0.7, 1200),
    "boulders": Foundation(mark("Boulders"), False, 0, 0.7, 600),
    "gravel": Foundation(mark("Gravel bed"), False, 0, 0.6, 400),
    "sand": Foundation(mark("Sandy bed"), False, 0, 0.55, 250),
    "clay": Foundation(mark("Clay bed"), False, 0, 0.45, 100),
}


class Creep(NamedTuple):
    """A soil's least creep ratios (表2-1-13)."""

    title: str  # marked
    bligh: float | None
    lane: float | None


# 表2-1-13. Of a range, the safer end.
CREEP_SOILS = {
    "silt": Creep(mark("Very fine sand or silt"), 18, 8.5),
    "fine_sand": Creep(mark("Fine sand"), 15, 7.0),
    "medium_sand": Creep(mark("Medium sand"), None, 6.0),
    "coarse_sand": Creep(mark("Coarse sand"), 12, 5.0),
    "fine_gravel": Creep(mark("Fine gravel"), None, 4.0),
    "medium_gravel": Creep(mark("Medium gravel"), None, 3.5),
    "sand_and_gravel": Creep(mark("Sand and gravel"), 9, None),
    "coarse_gravel": Creep(mark("Coarse gravel with cobbles"), 6, 3.0),
    "cobbles": Creep(mark("Cobbles and gravel"), None, 2.5),
}

# 表2-1-11: the grain size at which each class ends, in mm, and its permeability in cm/s.
_PERMEABILITIES = (
    *((0.01, 3e-5), (0.05, 4.5e-4), (0.1, 3.5e-3), (0.25, 1.5e-2)),
    *((0.5, 8.5e-2), (1.0, 0.35), (5.0, 3.0)),
)
_FREEBOARD_RATIOS = ((1 / 10, 0.5), (1 / 30, 0.4), (1 / 50, 0.3), (1 / 70, 0.25))


def freeboard_m(discharge_m3_s: float) -> float:
    """The spillway's freeboard for a discharge (表2-1-6)."""
    return 0.6 if discharge_m3_s < 200 else 0.8 if discharge_m3_s < 500 else 1.0


def freeboard_ratio(slope: float) -> float:
    """Freeboard over design depth (表2-1-7). A slope on a boundary takes the steeper class."""
    return next((ratio for least, ratio in _FREEBOARD_RATIOS if slope >= least * 0.998), 0.0)


def critical_speed_cm_s(grain_mm: float) -> float:
    """Justin's speed at which a grain moves; every row of 表2-1-9 lies on this curve."""
    return 10.22 * math.sqrt(grain_mm)


def permeability_cm_s(grain_mm: float) -> float | None:
    """The permeability for a grain size (表2-1-11); None from 5 mm on."""
    return next((k for end_mm, k in _PERMEABILITIES if grain_mm < end_mm), None)
