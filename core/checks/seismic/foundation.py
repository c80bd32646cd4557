"""The second stage for the foundation (河川堤防の耐震点検マニュアル 4.5)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple

from ...base.language import listed, tr
from ...base.verdicts import NO_DATA, NOT_REQUIRED, PASS
from ...section.column import THIN_M, SoilColumn
from ..findings import Finding
from .body import on_clay
from .criteria import STAGE2
from .exemptions import Layering, exempt_layerings
from .inputs import Levels
from .motions import MOTIONS, ends_in_base
from .profile import DEEPEST_M, Profile, Slice, thickness_m
from .settings import SeismicSettings
from .susceptibility import NO_N
from .treatment import Treatment

MOST_SETTLEMENT = 0.75  # of the levee's height
PARTING_M = 5.0  # soil this thick, which does not liquefy, ends the surface layer


class Liquefied(NamedTuple):
    """The surface liquefied layer (表層の液状化層) of one column under one motion."""

    profile: Profile
    slices: tuple[Slice, ...]
    cover_m: float
    thickness_m: float  # HL
    rl: float | None


@dataclass(frozen=True)
class Settlement:
    """The settlement formula's result under one motion, for the mean of some columns."""

    motion: str
    layers: tuple[Liquefied, ...]
    thickness_m: float
    rl: float | None
    uncapped_m: float
    settlement_m: float


def settlement_formula_m(height_m: float, thickness_m: float, rl: float) -> float:
    """S = 1.41·H·HL^1.56·10^(−7.54·RL) + 0.0655·HL^0.93 (4.5.2), before its cap. H is the levee's
    height, and HL and RL the liquefied layer's thickness and mean strength ratio."""
    spreading_m = 1.41 * height_m * math.pow(thickness_m, 1.56) * math.pow(10, -7.54 * rl)
    return spreading_m + 0.0655 * math.pow(thickness_m, 0.93)


def why_too_short(column: SoilColumn, toes_z_m: Sequence[float], settings: SeismicSettings) -> str:
    """Why a column shows too little of the foundation; or blank. The riverside toe is first."""
    gap_m, depth_m = min(toes_z_m) - column.top_z_m, toes_z_m[1] - column.bottom_z_m
    if gap_m > THIN_M:
        return tr("the top {gap_m:.1f} m of the foundation lies above the log", gap_m=gap_m)
    if depth_m >= settings.seismic_least_log_m - 1e-6 or ends_in_base(column, toes_z_m[1]):
        return ""
    return tr(
        "the soils are known to {depth_m:.1f} m under the ground; {least_m:g} m are needed",
        depth_m=depth_m,
        least_m=settings.seismic_least_log_m,
    )


def is_deep(column: SoilColumn, toes_z_m: Sequence[float], settings: SeismicSettings) -> bool:
    """Whether a column shows enough of the foundation to clear it."""
    return not (column.logged and why_too_short(column, toes_z_m, settings))


def settlements(
    profiles: Sequence[Profile], levels: Levels, settings: SeismicSettings
) -> list[Settlement]:
    """The settlements, worst first. Deep logs are averaged; each short one stands alone."""
    deep = [each for each in profiles if is_deep(each.column, levels.toes_z_m, settings)]
    groups = [deep] * bool(deep) + [[each] for each in profiles if each not in deep]
    found = [_settlement(group, motion, levels) for group in groups for motion in MOTIONS]
    return sorted(found, key=lambda each: -each.uncapped_m)


def judge_foundation(
    found: Sequence[Settlement], levels: Levels, allowed_m: float, settings: SeismicSettings
) -> Finding:
    """Compare the worst settlement with what is allowed, unless the layering is exempt."""
    worst = found[0]
    layers = [(each.motion, layer) for each in found for layer in each.layers]
    names = listed(layer.profile.column.name or "?" for layer in worst.layers)
    reason = tr("{working} (soils: {names})", working=_working(worst), names=names)
    finding = STAGE2.judge(worst.settlement_m, allowed_m, reason, _advice(worst))
    unknown = dict.fromkeys(
        each.stratum.soil.name
        for motion, layer in layers
        for each in _surface_layer(foundation_slices(layer.profile), motion, with_unknown=True)
        if each.left_out == NO_N
    )
    columns = [layer.profile.column for _, layer in layers]
    lacking = ""
    if unknown:
        lacking = tr("{soils}: n_value is missing, so FL is not known", soils=listed(unknown))
    elif not any(is_deep(column, levels.toes_z_m, settings) for column in columns):
        lacking = why_too_short(min(columns, key=lambda x: x.bottom_z_m), levels.toes_z_m, settings)
    if finding.status == PASS:
        finding = replace(finding, warnings=(*finding.warnings, *_left_below(found)))
        return STAGE2.without_verdict(NO_DATA, lacking) if lacking else finding
    for rule in () if lacking else exempt_layerings(settings):
        if all(_meets(layer, rule) for _, layer in layers):
            reason = tr(
                "the layering is listed as exempt: {cover_m:g} m or more of cover, over at most"
                " {liquefied_m:g} m that liquefies",
                cover_m=rule.least_cover_m,
                liquefied_m=rule.most_liquefied_m,
            )
            return STAGE2.without_verdict(NOT_REQUIRED, reason)
    return finding


def is_improved_foundation(
    found: Sequence[Settlement], treatment: Treatment, levels: Levels, settings: SeismicSettings
) -> bool:
    """Whether improved ground goes through the surface layer of every column, and one of those
    is deep enough to show where that layer ends."""
    profiles = [(each.motion, layer.profile) for each in found for layer in each.layers]
    layers = (
        _surface_layer(foundation_slices(x), motion, with_unknown=True) for motion, x in profiles
    )
    deep = any(is_deep(each.column, levels.toes_z_m, settings) for _, each in profiles)
    return deep and all(map(treatment.covers, filter(None, layers)))


def foundation_slices(profile: Profile) -> list[Slice]:
    """The slices under the body, with fill that has sunk into sand but not into clay."""
    column = profile.column
    if column.body_bottom_z_m is None:
        return list(profile.slices)
    surely_body = on_clay(column) and not column.sunk_guessed
    top_z_m = column.body_bottom_z_m + (0 if surely_body else column.sunk_m)
    return [each for each in profile.slices if each.top_z_m + each.bottom_z_m < 2 * top_z_m]


def _surface_layer(slices: Sequence[Slice], motion: str, with_unknown: bool = False) -> list[Slice]:
    """The slices of the surface liquefied layer. `with_unknown` adds soil without an N."""
    layer: list[Slice] = []
    for each in slices:
        if each.liquefies(motion) or (with_unknown and each.left_out == NO_N):
            if layer and layer[-1].bottom_z_m - each.top_z_m >= PARTING_M - 1e-6:
                break
            layer.append(each)
    return layer


def _liquefied(profile: Profile, motion: str, levels: Levels) -> Liquefied:
    layer = _surface_layer(foundation_slices(profile), motion)
    if not layer:
        return Liquefied(profile, (), math.inf, 0.0, None)
    layer_m = thickness_m(layer)
    rl = sum(each.strength.rl * each.thickness_m for each in layer if each.strength) / layer_m
    cover_m = max(levels.landside_toe_z_m - layer[0].top_z_m, 0.0)
    return Liquefied(profile, tuple(layer), round(cover_m, 6), layer_m, rl)


def _settlement(profiles: Sequence[Profile], motion: str, levels: Levels) -> Settlement:
    layers = tuple(_liquefied(profile, motion, levels) for profile in profiles)
    mean_m = fmean(layer.thickness_m for layer in layers)
    if not mean_m:
        return Settlement(motion, layers, 0.0, None, 0.0, 0.0)
    rl = fmean((layer.rl or 0) * layer.thickness_m for layer in layers) / mean_m
    uncapped_m = settlement_formula_m(levels.height_m, mean_m, rl)
    capped_m = min(uncapped_m, MOST_SETTLEMENT * levels.height_m)
    return Settlement(motion, layers, mean_m, rl, uncapped_m, capped_m)


def _meets(layer: Liquefied, rule: Layering) -> bool:
    return layer.cover_m >= rule.least_cover_m and layer.thickness_m <= rule.most_liquefied_m


def _working(worst: Settlement) -> str:
    if worst.rl is None:
        return tr("no layer of the foundation liquefies")
    values = {"motion": tr(MOTIONS[worst.motion]), "hl_m": worst.thickness_m, "rl": worst.rl}
    if worst.uncapped_m > worst.settlement_m:
        return tr(
            "{motion}: {hl_m:.1f} m liquefies, with a mean RL of {rl:.3f}; the formula's"
            " {formula_m:.2f} m is capped at 75 % of the height",
            formula_m=worst.uncapped_m,
            **values,
        )
    return tr("{motion}: {hl_m:.1f} m liquefies, with a mean RL of {rl:.3f}", **values)


def _left_below(found: Sequence[Settlement]) -> list[str]:
    """A warning if more soil liquefies under the surface layer, which the formula ignores."""
    below_m = max(
        thickness_m(s for s in foundation_slices(layer.profile) if s.liquefies(each.motion))
        - layer.thickness_m
        for each in found
        for layer in each.layers
    )
    if below_m < 0.05:
        return []
    return [
        tr(
            "A further {below_m:.1f} m liquefies under the surface layer, and is not part of the"
            " settlement formula",
            below_m=below_m,
        )
    ]


def _advice(worst: Settlement) -> list[str]:
    for layer in worst.layers:
        bottom_z_m = layer.profile.column.bottom_z_m
        open_ended = layer.slices and layer.slices[-1].bottom_z_m < bottom_z_m + 1e-3
        if open_ended and (advice := advice_on_open_end(layer.profile)):
            return advice
    return []


def advice_on_open_end(profile: Profile) -> list[str]:
    """A warning for a column that ends, short of 20 m, in soil that liquefies."""
    depth_m = profile.ground_z_m - profile.column.bottom_z_m
    if depth_m >= DEEPEST_M - 1e-3:
        return []
    return [
        tr(
            "The soils end {depth_m:.1f} m under the ground, in a layer that liquefies;"
            " if it goes on, the settlement is larger",
            depth_m=depth_m,
        )
    ]
