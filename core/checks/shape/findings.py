"""The findings on the crest's height and width, its parapet, and the two slopes."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...base.language import mark, tr
from ...base.verdicts import FAIL, NO_DATA, NOT_REQUIRED, PASS
from ..findings import Criterion, Finding
from ..open_questions import Question, either_way
from . import criteria
from .criteria import CREST_WIDTH, FREEBOARD, PARAPET, SLOPES, STEEPEST_N, SURGE_CREST
from .detail import ShapeDetail, judge_measured, with_assumptions
from .outline import DRAWN, GIVEN, SURVEYED, Parapet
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


def freeboard(detail: ShapeDetail) -> Finding:
    """The finding on the crest's height above the design high water (構造令 第20条)."""
    limit_m = detail.inputs.required_m[0]
    if limit_m is None:
        return _no_discharge(FREEBOARD)
    reason = tr(
        "the crest is at {crest_m:.2f} m and the design high water at {water_m:.2f} m",
        crest_m=detail.outline.top_z_m,
        water_m=detail.high_water_z_m,
    )
    finding = _height_finding(FREEBOARD, detail, detail.high_water_z_m, limit_m, reason)
    # Camber and pavement belong above the required level (堤防余盛基準).
    crown_m, judged_m = detail.outline.crest_z_m, finding.limit
    if finding.status == FAIL and judged_m and crown_m >= detail.high_water_z_m + judged_m:
        camber = tr(
            "The crown reaches {crown_m:.2f} m, but camber and pavement lie outside the design "
            "section; the level is taken at the shoulders",
            crown_m=crown_m,
        )
        finding = finding.with_warnings(camber)
    fill = detail.extra_fill
    if finding.value is None or finding.value >= limit_m + fill.thickness_m - 1e-6:
        return finding
    advice = tr(
        "Extra fill for settlement: a levee {height_m:.1f} m high on these soils is built "
        "{fill_cm:.0f} cm above its required height",
        height_m=fill.height_m,
        fill_cm=100 * fill.thickness_m,
    )
    return finding.with_warnings(advice)


def surge_crest(detail: ShapeDetail) -> Finding:
    """The finding on the crest's height above the design run-up of a storm surge."""
    runup_m, given_m = detail.inputs.runup_z_m, detail.inputs.surge_freeboard_m
    if runup_m is None:
        return SURGE_CREST.without_verdict(NOT_REQUIRED, tr("no storm-surge run-up is given"))
    limit_m = detail.inputs.required_m[0] if given_m is None else given_m
    if limit_m is None:
        return SURGE_CREST.without_verdict(
            NO_DATA, tr("the freeboard over the run-up (surge_freeboard_m) is not given")
        )
    reason = tr(
        "the crest is at {crest_m:.2f} m and the design run-up at {runup_m:.2f} m",
        crest_m=detail.outline.top_z_m,
        runup_m=runup_m,
    )
    finding = _height_finding(SURGE_CREST, detail, runup_m, limit_m, reason)
    if runup_m < detail.high_water_z_m:
        caution = tr("The run-up lies below the design high water; is it given as an elevation?")
        finding = finding.with_warnings(caution)
    if given_m is None:
        return with_assumptions(
            finding, tr("The freeboard over the run-up is taken as that for floods")
        )
    return finding


def _height_finding(
    criterion: Criterion, detail: ShapeDetail, water_z_m: float, limit_m: float, reason: str
) -> Finding:
    outline, wall = detail.outline, detail.outline.parapet
    slack_m = detail.level_tolerance_m

    def at(top_z_m: float) -> Finding:
        error_m = slack_m + max(detail.camber_error_m - (top_z_m - outline.shoulder_z_m), 0)
        return judge_measured(criterion, top_z_m - water_z_m, limit_m, error_m, reason)

    finding = at(outline.top_z_m)
    # A parapet makes up only what lies above the high water.
    if wall and wall.source != GIVEN and outline.shoulder_z_m >= detail.high_water_z_m:
        walled = at(max(wall.top_z_m, outline.top_z_m))
        if walled.status != finding.status:
            asks = mark("Is the thin wall on the crest, up to {top_m:.2f} m, a parapet?")
            how = tr("Give parapet_height_m, or 0 if it is no parapet")
            question = Question("parapet", tr(asks, top_m=wall.top_z_m), how)
            finding = either_way(question, {tr("If it is"): walled, tr("If not"): finding})
    if finding.status == FAIL and 3 * (detail.inputs.cell_m or 0) > np.ptp(outline.crest_x_m):
        return with_assumptions(finding, tr("The DEM's cells may have shaved the crest"))
    return finding


def crest_width(detail: ShapeDetail, settings: ShapeSettings) -> Finding:
    """The finding on the crest's width, less any parapet (構造令 第21条)."""
    outline, wall, limit_m = detail.outline, detail.outline.parapet, detail.inputs.required_m[1]
    if limit_m is None:
        return _no_discharge(CREST_WIDTH)
    wall_m = wall.width_m if wall else 0.0
    width_m = float(np.ptp(outline.crest_x_m)) - wall_m
    at_level_m = float(np.ptp(outline.level_x_m or 0)) - wall_m
    # On a DEM, an error of level moves each shoulder along its slope.
    slack_m = outline.tolerance_m * (2.5 if detail.inputs.cell_m else 1)
    reason, warnings = tr("from shoulder to shoulder"), []
    if settings.crest_width_at == "required_level" and at_level_m > width_m:
        width_m, reason = at_level_m, tr("at the required crest level")
    elif width_m + slack_m < limit_m <= at_level_m:
        warnings.append(
            tr(
                "The crest is narrow but high: at the required crest level the levee is "
                "{width_m:.1f} m wide, which is enough",
                width_m=at_level_m,
            )
        )
    cell_m = detail.inputs.cell_m
    # A crest of the required width could fall between the cells of a coarse DEM.
    if cell_m and cell_m > 1.01 * limit_m / 2 and width_m < limit_m + 2 * cell_m:
        return CREST_WIDTH.without_verdict(NO_DATA, _coarse_dem_reason(cell_m))
    if wall:
        reason = tr(
            "{place}, less {wall_m:.2f} m for the wall on the crest", place=reason, wall_m=wall_m
        )
    finding = judge_measured(CREST_WIDTH, max(width_m, 0), limit_m, slack_m, reason, warnings)
    if wall and not wall.width_known:
        note = tr("The parapet's width is not given; it is taken as {wall_m:g} m", wall_m=wall_m)
        return with_assumptions(finding, note)
    if wall and wall.source == SURVEYED and finding.status == FAIL and width_m + wall_m >= limit_m:
        return with_assumptions(finding, tr("The thin wall on the crest is taken as a parapet"))
    return finding


def parapet(detail: ShapeDetail) -> Finding:
    """The finding on a parapet's height. The earth under it must reach the high water."""
    outline, wall = detail.outline, detail.outline.parapet
    if wall is None or wall.source == SURVEYED:
        finding = PARAPET.without_verdict(NOT_REQUIRED, tr("no parapet is given"))
        if wall:
            text = tr(
                "The survey shows a thin wall {height_m:.2f} m high on the crest; if it is a "
                "parapet, give parapet_height_m",
                height_m=wall.height_m,
            )
            return finding.with_warnings(text)
        return finding
    reason = tr(
        "the earth under it reaches {crest_m:.2f} m, and must reach the design high water at "
        "{water_m:.2f} m",
        crest_m=outline.shoulder_z_m,
        water_m=detail.high_water_z_m,
    )
    top_m = max(wall.top_z_m, outline.shoulder_z_m)
    height_m, limit_m = (top_m - z for z in (outline.shoulder_z_m, detail.high_water_z_m))
    finding = judge_measured(
        PARAPET, height_m, limit_m, detail.camber_error_m, reason, _parapet_advice(detail, wall)
    )
    if finding.status == PASS and round(wall.height_m, 2) > criteria.HIGHEST_PARAPET_M:
        reason = tr(
            "at {height_m:.2f} m it is no parapet but a wall, whose stability has not been "
            "checked; describe it as a self-standing wall",
            height_m=wall.height_m,
        )
        finding = PARAPET.without_verdict(NO_DATA, reason, finding.warnings)
    if wall.source == DRAWN:
        return with_assumptions(finding, tr("The thin wall on the crest is taken as a parapet"))
    return finding


def _parapet_advice(detail: ShapeDetail, wall: Parapet) -> Iterator[str]:
    height_m, freeboard_m = round(wall.height_m, 2), detail.inputs.required_m[0]
    if height_m > criteria.PREFERRED_PARAPET_M:
        yield tr("The parapet is {height_m:.2f} m high; 0.8 m or less is better", height_m=height_m)
    # Against waves it may be as high as they are.
    if freeboard_m and height_m >= freeboard_m and detail.inputs.runup_z_m is None:
        yield tr(
            "The parapet should be lower than the freeboard of {freeboard_m:g} m",
            freeboard_m=freeboard_m,
        )


def _coarse_dem_reason(cell_m: float) -> str:
    return tr("DEM cells of {cell_m:.1f} m are too coarse to measure it", cell_m=cell_m)


def _no_discharge(criterion: Criterion) -> Finding:
    return criterion.without_verdict(
        NO_DATA, tr("the design discharge (discharge_m3_s) is not given")
    )


def slope_finding(detail: ShapeDetail, side: str, settings: ShapeSettings) -> Finding:
    """The finding on a slope's steepest earth: 1:2 is required (構造令 第22条), 1:3 advised."""
    criterion, slope = SLOPES[side], detail.outline.slopes[side]
    revetted, cell_m = side in detail.outline.revetted, detail.inputs.cell_m
    # A coarse DEM may have shaved a higher levee to this.
    if detail.height_m < criteria.LOW_LEVEE_M - ROUNDING_M and (cell_m or 0) <= 2:
        reason = tr("the crest is less than 0.6 m above the land")
        return criterion.without_verdict(NOT_REQUIRED, reason)
    chord = slope.steepest
    finding = _chord_finding(detail, side, chord, revetted) if chord else None
    if finding and finding.status == FAIL:
        return finding
    bare_wall = chord is None and not revetted and slope.walls_m >= KERB_M
    highest_m = min(settings.highest_wall_m, criteria.HIGHEST_TOE_WALL_M)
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
        return criterion.without_verdict(NO_DATA, _coarse_dem_reason(cell_m))
    if finding is None:
        return criterion.without_verdict(NO_DATA, tr("no slope lies between shoulder and toe"))
    if slope.walls_m >= KERB_M:
        return with_assumptions(finding, tr(_WALLS[side], walls_m=slope.walls_m))
    return finding


def _chord_finding(detail: ShapeDetail, side: str, chord: Chord, revetted: bool) -> Finding:
    gentlest_n = chord.gentlest_n
    error_n = gentlest_n - chord.n if detail.outline.tolerance_m else 0.0
    text = mark("the steepest part, from {foot_m:.2f} m up to {top_m:.2f} m; no revetment is given")
    if revetted:
        text = mark(
            "the steepest part above the revetment, from {foot_m:.2f} m up to {top_m:.2f} m"
        )
    reason = tr(text, foot_m=chord.foot_xz_m[1], top_m=chord.top_xz_m[1])
    advice = []
    if STEEPEST_N <= gentlest_n < criteria.PREFERRED_N:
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
