"""The second stage for the levee's body (河川堤防の耐震点検マニュアル 4.6)."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ...base.language import listed, tr
from ...base.verdicts import NO_DATA, NOT_REQUIRED, PASS
from ...section.column import SoilColumn
from ...section.soil import COHESIVE_SOILS, WATER_KN_M3
from ..findings import Finding
from .criteria import BODY
from .motions import MOTIONS
from .profile import Profile, Slice, thickness_m
from .resistance import Resistance, resistance
from .susceptibility import NO_N

LEAST_SUNK_M = 1.0
LEAST_LIQUEFIED_M, LEAST_SHARE = 1.0, 0.2  # both must be reached; the share is of the height
SHAKING_S = 10.0
_SEAM_M = 0.5  # a sand mat this thin does not keep the fill off the clay


@dataclass(frozen=True)
class Body:
    """The saturated sandy soil of the body, and how much of it liquefies."""

    profile: Profile
    slices: tuple[Slice, ...]
    on_clay: bool
    high_water: bool
    thickness_m: float
    k_m_s: float = 0.0
    effective_kpa: float = 0.0
    strain: float = 0.0  # εvmax
    factor: float = 1.0  # RL*/RL
    corrected: tuple[Mapping[str, Resistance], ...] = ()  # of each slice, by motion

    @property
    def at_risk(self) -> bool:
        """Whether it has sunk into clay or holds water above the toes (conditions a and b)."""
        sunk = self.on_clay and self.profile.column.sunk_m >= LEAST_SUNK_M
        return bool(self.slices) and (sunk or self.high_water)

    def liquefied_m(self, motion: str) -> float:
        pairs = zip(self.slices, self.corrected)
        return thickness_m(each for each, own in pairs if own and own[motion].liquefies)


def drainage_strain(k_m_s: float, effective_kpa: float, layer_m: float) -> float:
    """εvmax = k·σ'v·td / (γw·H²), for a saturated layer H thick that is shaken for td."""
    return k_m_s * effective_kpa * SHAKING_S / (WATER_KN_M3 * layer_m**2)


def drainage_factor(strain: float) -> float:
    """The gain in strength from drainage, RL*/RL = log10(65000·εvmax + 10)."""
    return math.log10(65_000 * strain + 10)


def on_clay(column: SoilColumn) -> bool:
    """Whether clay lies under the body, or under the collar of a boring beside it."""
    z_m = column.top_z_m if column.body_bottom_z_m is None else column.body_bottom_z_m
    return any(
        stratum.soil.kind in COHESIVE_SOILS
        for top_z_m, stratum in zip(column.tops_z_m, column.strata)
        if stratum.bottom_z_m < z_m - 1e-6 and top_z_m >= z_m - _SEAM_M
    )


def body_slices(profile: Profile) -> list[Slice]:
    bottom_z_m = profile.column.body_bottom_z_m
    if bottom_z_m is None:
        return []
    return [each for each in profile.slices if each.top_z_m + each.bottom_z_m > 2 * bottom_z_m]


def body_of(profile: Profile) -> Body:
    """The body's saturated sandy soil, in a profile that passes through the body."""
    column = profile.column
    slices = tuple(each for each in body_slices(profile) if each.left_out in ("", NO_N))
    high_water = profile.water_z_m > (column.body_bottom_z_m or 0.0) + column.sunk_m + 1e-6
    conditions = profile, slices, on_clay(column), high_water, thickness_m(slices)
    if not slices:
        return Body(*conditions)
    k_m_s = min(each.stratum.soil.kv_cm_s for each in slices) / 100
    middle_z_m = (slices[0].top_z_m + slices[-1].bottom_z_m) / 2
    water_kpa = WATER_KN_M3 * (profile.water_z_m - middle_z_m)
    effective_kpa = max(column.total_kpa(middle_z_m) - water_kpa, 0.0)
    strain = drainage_strain(k_m_s, effective_kpa, thickness_m(slices))
    factor = drainage_factor(strain)
    corrected = tuple(_corrected(each, factor, profile) for each in slices)
    return Body(*conditions, k_m_s, effective_kpa, strain, factor, corrected)


def judge_body(body: Body, height_m: float) -> Finding:
    """Compare the body's liquefied thickness with 1 m and with a fifth of the height."""
    if not body.slices:
        return BODY.without_verdict(NOT_REQUIRED, tr("the body holds no saturated sandy soil"))
    if not body.at_risk:
        reason = tr("the body has not sunk 1 m into clay, and no water stands above its toes")
        return BODY.without_verdict(NOT_REQUIRED, reason)
    motion = max(MOTIONS, key=body.liquefied_m)
    limit_m = round(max(LEAST_LIQUEFIED_M, LEAST_SHARE * height_m), 6)
    reason = tr(
        "{motion}: of {saturated_m:.2f} m of saturated sandy fill, {liquefied_m:.2f} m liquefies;"
        " drainage multiplies RL by {factor:.2f}",
        motion=tr(MOTIONS[motion]),
        saturated_m=body.thickness_m,
        liquefied_m=body.liquefied_m(motion),
        factor=body.factor,
    )
    finding = BODY.judge(body.liquefied_m(motion), limit_m, reason)
    unknown = [each for each in body.slices if each.left_out == NO_N]
    if finding.status == PASS and body.liquefied_m(motion) + thickness_m(unknown) >= limit_m:
        soils = listed(dict.fromkeys(each.stratum.soil.name for each in unknown))
        reason = tr("{soils}: n_value is missing, so FL is not known", soils=soils)
        return BODY.without_verdict(NO_DATA, reason)
    return finding


def _corrected(each: Slice, factor: float, profile: Profile) -> dict[str, Resistance]:
    if each.strength is None:
        return {}
    rl, stresses_kpa = factor * each.strength.rl, (each.total_kpa, each.effective_kpa)
    return {
        motion: resistance(motion, rl, khgl, each.depth_m, *stresses_kpa)
        for motion, khgl in profile.coefficients.items()
    }
