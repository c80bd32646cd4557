"""Lateral erosion of the berm in one flood (河川堤防の構造検討の手引き 5.3)."""

from __future__ import annotations

from ...base.language import mark, tr
from ..calculation import Calculation, Step, between_bounds, missing_inputs, undecided
from .criteria import LATERAL_EROSION
from .inputs import segment_of
from .settings import ErosionSettings
from .site import Site

SEGMENT_2_1_HEIGHTS = 5.0
LEAST_HEIGHTS = 2.0  # the guide gives two to three for segments 2-2 and 3
_WIDEST_M = 1e4  # a berm whose end does not show, at its best
_LOST = mark("Berm lost in one flood")


def check_berm(best: Site, worst: Site, settings: ErosionSettings) -> Calculation:
    """Compare the berm's width with what one flood erodes, ignoring any revetment."""
    cases = _berm_case(best, settings), _berm_case(worst, settings)
    return between_bounds(LATERAL_EROSION, *cases, worst.unknown)


def _berm_case(site: Site, settings: ErosionSettings) -> Calculation:
    given = site.inputs.numbers
    segment, assumed = segment_of(site.inputs.segment, given)
    if not segment:
        return undecided(
            LATERAL_EROSION, tr("there is no segment class; give segment or bed_slope")
        )
    if segment == "M":
        return undecided(LATERAL_EROSION, tr("the guide sets no width for segment M"))
    if site.berm_width_m is None:
        return missing_inputs(LATERAL_EROSION, "berm_width_m")
    width_m, height_m, warnings = min(site.berm_width_m, _WIDEST_M), site.low_bank_height_m, []
    steps = [Step(mark("Berm width"), "b", width_m, "m")]
    assumed += () if "berm_width_m" in given else site.ground_notes
    if segment == "1":
        limit_m = settings.segment1_erosion_m
        reason = tr("segment 1")
        assumed += (tr("one flood takes {width_m:g} m, which is unconfirmed", width_m=limit_m),)
        steps.append(Step(_LOST, "", limit_m, "m"))
    elif height_m is None:
        return missing_inputs(LATERAL_EROSION, "low_bank_height_m")
    else:
        heights = SEGMENT_2_1_HEIGHTS if segment == "2-1" else settings.erosion_bank_heights
        limit_m = round(heights * height_m, 9)
        reason = tr(
            "segment {segment}: {heights:g} times a bank of {height_m:.2f} m",
            segment=segment,
            heights=heights,
            height_m=height_m,
        )
        assumed += () if "low_bank_height_m" in given else site.bed_notes
        steps.append(Step(mark("Low bank height"), "H", height_m, "m"))
        steps.append(Step(_LOST, f"{heights:g}·H", limit_m, "m"))
        if segment != "2-1" and LEAST_HEIGHTS * height_m < width_m <= limit_m:
            warnings.append(
                tr("The guide asks for a berm of 2 to 3 bank heights; this one would pass at 2")
            )
    if not width_m:
        reason = tr("there is no berm; {reason}", reason=reason)
    elif site.bank and not site.bank.reaches_channel and "berm_width_m" not in given:
        reason = tr("the berm is at least this wide; {reason}", reason=reason)
    finding = LATERAL_EROSION.judge(width_m, limit_m, reason, warnings)
    return Calculation(finding, tuple(steps), assumed)
