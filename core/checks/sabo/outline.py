"""The rules for the spillway, the crest and the downstream face (3.5.2 and 3.5.5)."""

from __future__ import annotations

import math

from ...base.language import mark, tr
from ...base.verdicts import FAIL
from ..calculation import Calculation, Step, missing_inputs
from .criteria import CREST_WIDTH, DOWNSTREAM_SLOPE, SPILLWAY_HEIGHT, SPILLWAY_WIDTH
from .flows import DISCHARGE_KEYS, Debris, Depth, deposit_slope
from .model import Dam, Values
from .tables import GRAVITY, freeboard_m, freeboard_ratio

LEAST_SPILLWAY_M = 3.0
WIDEST_PLAIN_CREST_M = 4.0  # beyond it, protection may stand in for width
USUAL_SLOPE, GENTLEST_SLOPE = 0.2, 1.0
_SUM_DECIMALS = 9  # 2.2 + 1.1 is 3.3


def check_outline(dam: Dam, depth: Depth, debris: Debris) -> list[tuple[Calculation, Values]]:
    """Check the spillway's width and height, the crest's width and the downstream slope."""
    width, height, crest, face = Values(dam), Values(dam, depth.values), Values(dam), Values(dam)
    return [
        (_spillway_width(width), width),
        (_spillway_height(height, depth), height),
        (_crest_width(crest), crest),
        (downstream_slope(face, debris), face),
    ]


def _spillway_width(values: Values) -> Calculation:
    width_m = values.given("spillway_width_m")
    if width_m is None:
        return missing_inputs(SPILLWAY_WIDTH, "spillway_width_m")
    reason = tr("room for debris flows and driftwood")
    return Calculation(SPILLWAY_WIDTH.judge(width_m, LEAST_SPILLWAY_M, reason))


def _spillway_height(values: Values, depth: Depth) -> Calculation:
    """H3 ≥ h3 + h3' (2-1-25). A spillway too low for the known depth fails whatever is missing."""
    slope, discharge_m3_s = deposit_slope(values), depth.discharge_m3_s
    missing = [*values.lacking("spillway_height_m"), *depth.missing]
    missing += [DISCHARGE_KEYS] * (discharge_m3_s is None) + ["bed_slope"] * (slope is None)
    lacks = missing_inputs(SPILLWAY_HEIGHT, *dict.fromkeys(missing))
    if values.lacking("spillway_height_m") or not depth.depth_m:
        return lacks
    by_discharge_m, ratio = freeboard_m(discharge_m3_s or 0.0), freeboard_ratio(slope or 0.0)
    free_m = max(by_discharge_m, ratio * depth.depth_m)
    reason = tr(
        "design depth {depth:.2f} m and freeboard {free:.2f} m", depth=depth.depth_m, free=free_m
    )
    needed_m = round(depth.depth_m + free_m, _SUM_DECIMALS)
    finding = SPILLWAY_HEIGHT.judge(values("spillway_height_m"), needed_m, reason)
    if missing and finding.status != FAIL:
        return lacks
    steps = (
        Step(mark("Freeboard for the discharge"), "表2-1-6", by_discharge_m, "m"),
        Step(mark("Freeboard for the slope"), f"表2-1-7: {ratio:g}·h3", ratio * depth.depth_m, "m"),
        Step(mark("Height needed"), "h3 + h3′", needed_m, "m"),
    )
    return Calculation(finding, steps, values.assumed())


def _crest_width(values: Values) -> Calculation:
    least_m, boulder_m = values("crest_limit_m"), values.given("boulder_size_m")
    needed_m, reason = least_m, tr("the narrowest crest allowed")
    if boulder_m and 2 * boulder_m > least_m:
        needed_m, reason = 2 * boulder_m, tr("twice the largest boulder")
    if needed_m > WIDEST_PLAIN_CREST_M and values.dam.words.get("crest_protected") == "yes":
        needed_m = max(WIDEST_PLAIN_CREST_M, least_m)
        reason = tr("its protection stands in for a greater width")
    finding = CREST_WIDTH.judge(values("crest_width_m"), needed_m, reason)
    if boulder_m is None and values.dam.debris_flow and finding.status != FAIL:
        return missing_inputs(CREST_WIDTH, "boulder_size_m")
    return Calculation(finding, assumed=values.assumed())


def downstream_slope(values: Values, debris: Debris) -> Calculation:
    """Check that falling stones clear the face: n ≤ √(2/(g·H))·U, from 0.2 to 1.0 (2-1-37)."""
    slope = values("downstream_slope")
    if slope <= USUAL_SLOPE:
        reason = tr("the usual 1:0.2 or steeper")
        return Calculation(DOWNSTREAM_SLOPE.judge(slope, USUAL_SLOPE, reason))
    if values.lacking("bedload_speed_m_s"):
        if not (values.dam.debris_flow and debris.speed_m_s):
            finding = DOWNSTREAM_SLOPE.judge(slope, GENTLEST_SLOPE, tr("gentler than 1:1.0"))
            lacks = missing_inputs(DOWNSTREAM_SLOPE, "bedload_speed_m_s")
            return Calculation(finding) if finding.status == FAIL else lacks
        values.notes += debris.values.notes
    speed_m_s = values("bedload_speed_m_s", debris.speed_m_s / 2)
    throw = math.sqrt(2 / (GRAVITY * values("height_m"))) * speed_m_s
    caution = tr(
        "A face gentler than 1:0.2 is only for a small stream that carries little, fine sediment."
    )
    limit = min(max(throw, USUAL_SLOPE), GENTLEST_SLOPE)
    reason = tr("sediment that falls at {speed:.2f} m/s has to clear the face", speed=speed_m_s)
    finding = DOWNSTREAM_SLOPE.judge(slope, limit, reason, [caution])
    step = Step(mark("Throw of the falling sediment"), "L/H = √(2/(g·H))·Ub", throw)
    return Calculation(finding, (step,), values.assumed())
