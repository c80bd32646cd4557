"""The erosion group's share of the check settings."""

from __future__ import annotations

from dataclasses import dataclass

from ...base.language import mark
from ...base.settings import setting


@dataclass(frozen=True)
class ErosionSettings:
    """Settings of the erosion checks. docs/erosion.md explains the defaults."""

    grass_erosion_cm: float = setting(
        2.0,
        mark("Depth that grass may lose, Zbrk (cm)"),
        0.5,
        5,
        hint=mark("A larger value lets grass stand a faster flow."),
    )
    segment1_erosion_m: float = setting(
        40.0,
        mark("Berm lost in one flood in segment 1 (m)"),
        1,
        500,
        hint=mark("The berm must be wider than this."),
    )
    erosion_bank_heights: float = setting(
        3.0,
        mark("Berm lost in one flood in segments 2-2 and 3 (bank heights)"),
        2,
        10,
        hint=mark("The berm must be wider than this many heights of the low bank."),
    )
    dem_shows_bed: bool = setting(
        False,
        mark("The DEM shows the river bed, not the water surface"),
        hint=mark("Use it only for a DEM that was sounded under the water."),
    )
    unseen_depth_m: float = setting(
        10.0,
        mark("An unknown bed or scour may lie this much deeper (m)"),
        1,
        50,
        hint=mark("A check passes only if it also passes with the bed that much deeper."),
    )
    stone_friction_deg: float = setting(
        38.0,
        mark("Stones' angle of repose (degrees)"),
        25,
        45,
        hint=mark("A larger value lets riprap and gabions on a slope stand a faster flow."),
    )
    riprap_turbulence: float = setting(
        1.2,
        mark("Riprap's turbulence coefficient E"),
        0.5,
        1.5,
        hint=mark("A smaller value is for more turbulent flow, and is stricter."),
    )
    gabion_shields: float = setting(
        0.10,
        mark("Critical Shields number of gabion fill"),
        0.03,
        0.2,
        hint=mark("A larger value lets gabions stand a faster flow."),
    )
    block_friction: float = setting(
        0.65,
        mark("Friction coefficient under blocks"),
        0.2,
        1,
        hint=mark("A larger value lets blocks stand a faster flow before they slide."),
    )
    foot_flat_m: float = setting(
        2.0,
        mark("Foot protection that must stay level (m)"),
        0,
        20,
        hint=mark("It is added to the width of foot protection that is needed."),
    )
    foot_slope_deg: float = setting(
        30.0,
        mark("Slope of scoured foot protection (degrees)"),
        10,
        90,
        hint=mark("A smaller angle needs wider foot protection."),
    )
