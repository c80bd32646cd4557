"""The shape group's share of the check settings."""

from __future__ import annotations

from dataclasses import dataclass

from ...base.language import mark
from ...base.settings import setting
from ..common_settings import CommonSettings


@dataclass(frozen=True)
class ShapeSettings(CommonSettings):
    """Settings of the shape checks. docs/shape.md explains the defaults."""

    crest_width_at: str = setting(
        "shoulders",
        mark("Crest width is taken between the shoulders, or at the required crest level"),
        choices=("shoulders", "required_level"),
        hint=mark("With required_level, a crest that is high but narrow may pass."),
    )
    least_slope_height_m: float = setting(
        0.6,
        mark("A slope's steepest part is at least this high (m)"),
        0.3,
        2,
        hint=mark("A larger value passes over short steep parts."),
    )
    survey_tolerance_m: float = setting(
        0.05,
        mark("Error allowed in a surveyed slope or crest width (m)"),
        0,
        0.2,
        hint=mark("A value that misses its limit by no more than this has no verdict."),
    )
    dem_tolerance_m: float = setting(
        0.1,
        mark("Error allowed in a slope or crest width from a DEM (m)"),
        0,
        0.25,
        hint=mark("With 0, a DEM is taken as exact, and its noise can fail a levee."),
    )
