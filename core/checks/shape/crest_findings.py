"""The crest: its height against floods and storm surges, its width, and its parapet."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...base.language import tr
from ...base.verdicts import FAIL, NO_DATA, NOT_REQUIRED, PASS
from ..findings import Criterion, Finding
from ..open_questions import Question, either_way
from . import criteria
from .criteria import CREST_WIDTH, FREEBOARD, PARAPET, SURGE_CREST
from .detail import ShapeDetail, judge_measured, with_assumptions
from .outline import DRAWN, GIVEN, SURVEYED, Parapet
from .settings import ShapeSettings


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
    finding = replace(finding, warnings=(*finding.warnings, *_camber_note(detail, finding)))
    fill = detail.extra_fill
    if finding.value is None or finding.value >= limit_m + fill.thickness_m - 1e-6:
        return finding
    advice = tr(
        "Extra fill for settlement: a levee {height_m:.1f} m high on these soils is built "
        "{fill_cm:.0f} cm above its required height",
        height_m=fill.height_m,
        fill_cm=100 * fill.thickness_m,
    )
    return replace(finding, warnings=(*finding.warnings, advice))


def _camber_note(detail: ShapeDetail, finding: Finding) -> Iterator[str]:
    """Camber and pavement belong above the required level (堤防余盛基準)."""
    outline, limit_m = detail.outline, finding.limit
    if finding.status == FAIL and limit_m and outline.crest_z_m >= detail.high_water_z_m + limit_m:
        yield tr(
            "The crown reaches {crown_m:.2f} m, but camber and pavement lie outside the design "
            "section; the level is taken at the shoulders",
            crown_m=outline.crest_z_m,
        )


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
        finding = replace(finding, warnings=(*finding.warnings, caution))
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
            answers = {tr("If it is"): walled, tr("If not"): finding}
            finding = either_way(_parapet_question(wall), answers)
    if finding.status == FAIL and 3 * (detail.inputs.cell_m or 0) > np.ptp(outline.crest_x_m):
        return with_assumptions(finding, tr("The DEM's cells may have shaved the crest"))
    return finding


def _parapet_question(wall: Parapet) -> Question:
    return Question(
        "parapet",
        tr("Is the thin wall on the crest, up to {top_m:.2f} m, a parapet?", top_m=wall.top_z_m),
        tr("Give parapet_height_m, or 0 if it is no parapet"),
    )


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
    if cell_m and _dem_too_coarse(detail) and width_m < limit_m + 2 * cell_m:
        return CREST_WIDTH.without_verdict(NO_DATA, coarse_dem_reason(cell_m))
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
        warnings = []
        if wall:
            text = tr(
                "The survey shows a thin wall {height_m:.2f} m high on the crest; if it is a "
                "parapet, give parapet_height_m",
                height_m=wall.height_m,
            )
            warnings.append(text)
        return PARAPET.without_verdict(NOT_REQUIRED, tr("no parapet is given"), warnings)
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


def _dem_too_coarse(detail: ShapeDetail) -> bool:
    """Whether a crest of the required width could fall between a DEM's cells."""
    cell_m, width_m = detail.inputs.cell_m, detail.inputs.required_m[1]
    return bool(cell_m and width_m and cell_m > 1.01 * width_m / 2)


def coarse_dem_reason(cell_m: float) -> str:
    return tr("DEM cells of {cell_m:.1f} m are too coarse to measure it", cell_m=cell_m)


def _no_discharge(criterion: Criterion) -> Finding:
    return criterion.without_verdict(
        NO_DATA, tr("the design discharge (discharge_m3_s) is not given")
    )
