"""RL and FL of one element of soil (河川構造物の耐震性能照査指針・解説 Ⅱ 堤防編 6.3)."""

from __future__ import annotations

import math
from typing import NamedTuple

from .motions import L2_1

GRAVEL_D50_MM = 2.0  # the standard says 礫質土, and gives no size


class Strength(NamedTuple):
    """The normalised N1, the corrected Na and the cyclic strength ratio RL."""

    n1: float
    na: float
    rl: float


class Resistance(NamedTuple):
    """The motion's factor cw, the shear stress ratio L, and FL."""

    cw: float
    load: float  # L
    fl: float

    @property
    def liquefies(self) -> bool:
        return self.fl <= 1.0


def strength(n_value: float, effective_kpa: float, fines_percent: float, d50_mm: float) -> Strength:
    """N1, Na and RL from an SPT's N, where `effective_kpa` is σ'v at the test."""
    n1 = 170 * n_value / (effective_kpa + 70)  # 解6.3.12
    if d50_mm >= GRAVEL_D50_MM:
        na = (1 - 0.36 * math.log10(d50_mm / 2)) * n1  # 解6.3.14
    else:
        na = fines_factor(fines_percent) * (n1 + 2.47) - 2.47  # 解6.3.11
    return Strength(n1, na, triaxial_ratio(na))


def fines_factor(fines_percent: float) -> float:
    """The correction cFC of N for the fines content (解6.3.13)."""
    if fines_percent < 10:
        return 1.0
    return (fines_percent + 20) / 30 if fines_percent < 40 else (fines_percent - 16) / 12


def triaxial_ratio(na: float) -> float:
    """The cyclic triaxial strength ratio RL, from the corrected N value Na (解6.3.10)."""
    if na < 14:
        return 0.0882 * math.sqrt((0.85 * na + 2.1) / 1.7)
    return 0.0882 * math.sqrt(na / 1.7) + 1.6e-6 * math.pow(na - 14, 4.5)


def motion_factor(motion: str, rl: float) -> float:
    """The correction cw of RL for the type of ground motion (解6.3.8, 解6.3.9)."""
    if motion == L2_1 or rl <= 0.1:
        return 1.0
    return 3.3 * rl + 0.67 if rl <= 0.4 else 2.0


def depth_factor(depth_m: float) -> float:
    """The reduction rd of the shear stress ratio with depth (解6.3.4)."""
    return 1.0 - 0.015 * depth_m


def resistance(
    motion: str, rl: float, khgl: float, depth_m: float, total_kpa: float, effective_kpa: float
) -> Resistance:
    """FL = cw·RL / L, with L = rd·khgL·σv/σ'v (解6.3.1 to 解6.3.3)."""
    cw = motion_factor(motion, rl)
    load = depth_factor(depth_m) * khgl * total_kpa / effective_kpa
    return Resistance(cw, load, cw * rl / load)
