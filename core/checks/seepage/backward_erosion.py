"""Backward erosion under a levee, by Sellmeijer's rule (Sellmeijer et al. 2011).

The standard's i < 0.5 knows nothing of grain size, and fine uniform sand has failed well under
it. This rule is not in the standard, so it is advice and decides nothing.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.language import tr
from ...section.model import Section
from ...section.soil import Soil
from ...section.strata import Strata
from .piping import THINNEST_M

SPECIFIC_GRAVITY = 2.65
VISCOSITY_M2_S = 1.33e-6
GRAVITY_M_S2 = 9.8
FITTED_D70_MM = (0.15, 0.43)
SAND_D70_MM = (0.075, 2.0)
HEAD_LOST_PER_COVER = 0.3  # in the boil's channel; unconfirmed


def critical_head_m(length_m: float, depth_m: float, k_m_s: float, d70_m: float) -> float:
    """Sellmeijer's Hc = L·FR·FS·FG, for a seepage length L over an aquifer D deep. Density,
    uniformity and angularity are those of the tests that the rule was fitted to."""
    resistance = 0.25 * (SPECIFIC_GRAVITY - 1) * math.tan(math.radians(37))
    kappa_m2 = k_m_s * VISCOSITY_M2_S / GRAVITY_M_S2
    scale = d70_m / (kappa_m2 * length_m) ** (1 / 3) * (0.000208 / d70_m) ** 0.6
    ratio = depth_m / length_m
    ratio += 1e-6 * (ratio == 1)  # the exponent has a finite limit there
    geometry = 0.91 * ratio ** (0.28 / (ratio**2.8 - 1) + 0.04)
    return length_m * resistance * scale * geometry


class BackwardErosion(NamedTuple):
    """Sellmeijer's critical head, and the head that acts."""

    critical_head_m: float
    acting_head_m: float
    d70_mm: float
    from_d50: bool
    covered: bool

    @property
    def ratio(self) -> float:
        return self.critical_head_m / self.acting_head_m

    def warning(self) -> str:
        notes = [tr("This is advice, and not in the standard")]
        if self.from_d50:
            notes.append(tr("D50 stands in for D70"))
        if not FITTED_D70_MM[0] <= self.d70_mm <= FITTED_D70_MM[1]:
            notes.append(tr("the rule was fitted to a D70 of 0.15 to 0.43 mm"))
        if self.covered:
            notes.append(tr("the head lost through the cover is an unconfirmed 0.3 of its depth"))
        return tr(
            "Backward erosion: Sellmeijer's critical head, {critical_m:.2f} m, is only {ratio:.2f} "
            "of the acting head. {notes}",
            critical_m=self.critical_head_m,
            ratio=self.ratio,
            notes=tr("; ").join(notes),
        )


class _Bed(NamedTuple):
    soil: Soil
    thickness_m: float


def check_backward_erosion(section: Section, strata: Strata) -> BackwardErosion | None:
    """Apply the rule to the uppermost aquifer at the landside toe. None unless that is sand of a
    known grain size, under soil that can roof a pipe."""
    cover, aquifer = _cover_and_aquifer(strata, section.landside_toe_x_m + 0.01)
    if not aquifer:
        return None
    sand = aquifer[0].soil
    d70_mm = (sand.d50_mm or 0.0) if sand.d70_mm is None else sand.d70_mm
    body = [layer.soil for layer in section.layers if layer.part == "body"]
    roofed = cover or (body and (body[-1].fine or body[-1].retention.spec == "silty_sand"))
    cover_m = sum(bed.thickness_m for bed in cover)
    head_m = min(section.high_water_z_m, section.crest_z_m) - section.landside_toe_z_m
    head_m -= HEAD_LOST_PER_COVER * cover_m
    if not roofed or head_m < 0.01 or not SAND_D70_MM[0] <= d70_mm <= SAND_D70_MM[1]:
        return None
    depth_m = sum(bed.thickness_m for bed in aquifer)
    k_m_s = sum(bed.soil.k_cm_s / 100 * bed.thickness_m for bed in aquifer) / depth_m
    length_m = section.landside_toe_x_m - section.riverside_toe_x_m
    length_m += _foreland_m(section, strata, k_m_s * depth_m)
    critical_m = critical_head_m(length_m, depth_m, k_m_s, d70_mm / 1000)
    return BackwardErosion(critical_m, head_m, d70_mm, sand.d70_mm is None, bool(cover))


def _cover_and_aquifer(strata: Strata, x_m: float) -> tuple[list[_Bed], list[_Bed]]:
    """On one vertical: the fine soil at the top, and the pervious soil next under it."""
    at_m = np.array([min(max(x_m, strata.x_m[0]), strata.x_m[-1])])
    cover: list[_Bed] = []
    aquifer: list[_Bed] = []
    thickness_m = -np.diff(strata.boundaries(at_m)[0])
    for index, own_m in zip(strata.soil[strata.strip(at_m)[0]], thickness_m):
        soil = strata.soils[index]
        if own_m > THINNEST_M:
            if soil.fine and aquifer:
                break
            (cover if soil.fine else aquifer).append(_Bed(soil, float(own_m)))
    return cover, aquifer


def _foreland_m(section: Section, strata: Strata, transmissivity_m2_s: float) -> float:
    """What a cover on the foreland adds to the seepage length: λ·tanh(L/λ), with the leakage
    length λ = √(k·D·d/k') of its leakiest place."""
    toe_m = section.riverside_toe_x_m
    width_m, resistance_s = 0.0, math.inf
    for x_m in np.linspace(toe_m, strata.x_m[0], 51)[1:]:
        cover = _cover_and_aquifer(strata, x_m)[0]
        if not cover:
            break
        width_m = toe_m - x_m
        own_s = sum(bed.thickness_m / (bed.soil.kv_cm_s / 100) for bed in cover)
        resistance_s = min(resistance_s, own_s)
    if not width_m:
        return 0.0
    leakage_m = math.sqrt(transmissivity_m2_s * resistance_s)
    return leakage_m * math.tanh(width_m / leakage_m)
