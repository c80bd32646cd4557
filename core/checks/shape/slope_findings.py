"""The finding on a slope: 1:2 is required (構造令 第22条), and 1:3 is advised."""

from __future__ import annotations

import math

from ...base.language import mark, tr
from ...base.verdicts import FAIL, NO_DATA, NOT_REQUIRED
from ..findings import Finding
from .crest_findings import coarse_dem_reason
from .criteria import HIGHEST_TOE_WALL_M, LOW_LEVEE_M, PREFERRED_N, SLOPES, STEEPEST_N
from .detail import ShapeDetail, judge_measured, with_assumptions
from .settings import ShapeSettings
from .slope import ROUNDING_M, Chord, Slope

KERB_M = 0.3  # lower steps are not worth a warning
_STEEPER = {
    "riverside": mark("The riverside slope is 1:{n:.2f}; as a rule it should be 1:3 or gentler"),
    "landside": mark("The landside slope is 1:{n:.2f}; as a rule it should be 1:3 or gentler"),
}
_WALLS = {
    "riverside": mark("{walls_m:.1f} m of the riverside slope is taken as walls, and not judged"),
    "landside": mark("{walls_m:.1f} m of the landside slope is taken as walls, and not judged"),
}


def slope_finding(detail: ShapeDetail, side: str, settings: ShapeSettings) -> Finding:
    """The finding on the steepest earth part of the riverside or the landside slope."""
    criterion, slope = SLOPES[side], detail.outline.slopes[side]
    revetted, cell_m = side in detail.outline.revetted, detail.inputs.cell_m
    # A coarse DEM may have shaved a higher levee to this.
    if detail.height_m < LOW_LEVEE_M - ROUNDING_M and (cell_m or 0) <= 2:
        reason = tr("the crest is less than 0.6 m above the land")
        return criterion.without_verdict(NOT_REQUIRED, reason)
    chord = slope.steepest
    finding = _chord_finding(detail, side, chord, revetted) if chord else None
    if finding and finding.status == FAIL:
        return finding
    bare_wall = chord is None and not revetted and slope.walls_m >= KERB_M
    highest_m = min(settings.highest_wall_m, HIGHEST_TOE_WALL_M)
    if bare_wall or slope.walls_m > highest_m + ROUNDING_M:
        reason = tr(
            "{walls_m:.1f} m of its height is wall or steps, and no revetment is given there",
            walls_m=slope.walls_m,
        )
        return criterion.without_verdict(NO_DATA, reason)
    if finding is None and revetted:
        finding = criterion.without_verdict(NOT_REQUIRED, tr("the slope is revetted"))
        if math.isinf(detail.inputs.revetted_z_m[side]):
            return with_assumptions(
                finding, tr("A revetment without top_z_m is taken to reach the crest")
            )
        return finding
    if cell_m and _blurred(slope, cell_m):
        return criterion.without_verdict(NO_DATA, coarse_dem_reason(cell_m))
    if finding is None:
        return criterion.without_verdict(NO_DATA, tr("no slope lies between shoulder and toe"))
    if slope.walls_m >= KERB_M:
        return with_assumptions(finding, tr(_WALLS[side], walls_m=slope.walls_m))
    return finding


def _chord_finding(detail: ShapeDetail, side: str, chord: Chord, revetted: bool) -> Finding:
    gentlest_n = chord.gentlest_n
    error_n = gentlest_n - chord.n if detail.outline.tolerance_m else 0.0
    reason = tr(
        mark("the steepest part above the revetment, from {foot_m:.2f} m up to {top_m:.2f} m")
        if revetted
        else mark(
            "the steepest part, from {foot_m:.2f} m up to {top_m:.2f} m; no revetment is given"
        ),
        foot_m=chord.foot_xz_m[1],
        top_m=chord.top_xz_m[1],
    )
    advice = []
    if STEEPEST_N <= gentlest_n < PREFERRED_N:
        advice.append(tr(_STEEPER[side], n=chord.n))
    elif gentlest_n < STEEPEST_N and _outside_required(detail, chord):
        advice.append(tr("The steep part lies outside the least section required"))
    return judge_measured(SLOPES[side], chord.n, STEEPEST_N, error_n, reason, advice)


def _outside_required(detail: ShapeDetail, chord: Chord) -> bool:
    """Whether the chord lies outside the required section, as the edge of a wide berm does."""
    freeboard_m, width_m = detail.inputs.required_m
    if freeboard_m is None or width_m is None:
        return False
    x_m, z_m = chord.foot_xz_m
    reach_m = width_m / 2 + STEEPEST_N * (detail.high_water_z_m + freeboard_m - z_m)
    return abs(x_m - sum(detail.outline.crest_x_m) / 2) > reach_m


def _blurred(slope: Slope, cell_m: float) -> bool:
    """Whether a DEM could show a too steep slope as this one: it spreads by up to two cells."""
    steep_run_m = STEEPEST_N * slope.earth_m
    run_m = slope.steepest.n * slope.earth_m if slope.steepest else 0.0
    return steep_run_m < 3 * cell_m and run_m - 2 * cell_m < steep_run_m
