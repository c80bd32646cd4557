"""How a river is cut up and its sections are built."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.language import mark
from ..base.settings import setting, validate


@dataclass(frozen=True)
class RiverSettings:
    """The defaults are explained in docs/river.md."""

    spacing: float = setting(
        100.0,
        mark("Distance between sections cut from a DEM (m)"),
        1,
        10_000,
        hint=mark("A smaller spacing misses fewer weak spots, and takes longer."),
    )
    survey_reach_m: float = setting(
        1000.0,
        mark("A survey lends its shape this far (m)"),
        0,
        100_000,
        hint=mark(
            "Where there is neither survey nor DEM, the nearest survey within this distance"
            " is used, as assumed. Beyond it there is no data."
        ),
    )
    boring_reach_m: float = setting(
        200.0,
        mark("A boring speaks this far along a levee (m)"),
        1,
        5000,
        hint=mark("Beyond it the default soils are used; without them there is no data."),
    )
    boring_measured_m: float = setting(
        100.0,
        mark("Farther from a boring is assumed (m)"),
        0,
        5000,
        hint=mark("It changes the basis that is reported, and no value."),
    )
    boring_offset_m: float = setting(
        100.0,
        mark("A boring lies this near the centerline (m)"),
        1,
        1000,
        hint=mark("A boring that lies farther from every centerline is not used."),
    )
    landform_margin_m: float = setting(
        20.0,
        mark("Landforms count this far past the toes (m)"),
        0,
        500,
        hint=mark("A wider margin raises the required safety factor of more levee."),
    )
    caution_landforms: str = setting(
        "旧河道,落堀,落掘,押堀,old channel,former channel,scour pit,"  # no-tr
        "10704,10805,3040201,3040202,3040301",
        mark("Names and GSI codes of the caution landforms"),
        hint=mark("Separate them with commas. Where one meets the levee, α2 is 1.1."),
    )
    damage_reach_m: float = setting(
        50.0,
        mark("Damage at a point marks this far each way (m)"),
        1,
        1000,
        hint=mark("Within this distance, α2 is 1.1."),
    )
    shortest_piece_m: float = setting(
        20.0,
        mark("A shorter sub-reach joins a neighbour (m)"),
        0,
        500,
        hint=mark(
            "It joins only a neighbour that is at least as strict, and otherwise grows to"
            " this length."
        ),
    )
    old_levee_year: int = setting(
        1964,
        mark("Built by this year and raised since is complex"),
        1600,
        2100,
        hint=mark(
            "It applies where the history is given by years. α1 is 1.2 if complex, and 1.1"
            " if simple."
        ),
    )
    water_table_depth_m: float = setting(
        0.5,
        mark("Deepest water table under the land side (m)"),
        0,
        10,
        hint=mark(
            "The calculation starts from this depth, or from a known water table that is higher."
        ),
    )
    antecedent_mm_h: float = setting(
        1.0,
        mark("Intensity of the antecedent rain (mm/h)"),
        0.2,
        100,
        hint=mark("The total stays the same, so a lower intensity rains for longer."),
    )
    design_mm_h: float = setting(
        10.0,
        mark("Intensity of the design rain (mm/h)"),
        1,
        200,
        hint=mark("The total stays the same, and the rain ends with the flood's peak."),
    )
    flood_to_hwl: bool = setting(
        False,
        mark("Scale a recorded flood to the design high water"),
        hint=mark("Only the stages are scaled, and not the times."),
    )
    trust_bank: bool = setting(
        False,
        mark("Go on where the river seems to lie on the wrong side"),
        hint=mark(
            "Use it only after checking bank and km: a mirrored section swaps its two"
            " safety factors."
        ),
    )
    crossing_reach_m: float = setting(
        20.0,
        mark("A sluice or culvert speaks this far each way (m)"),
        1,
        500,
        hint=mark("That much levee has no data until the crossing's condition is given."),
    )
    longest_piece_m: float = setting(
        1000.0,
        mark("A longer sub-reach is cut (m)"),
        100,
        1_000_000,
        hint=mark("It limits how much levee one failing section paints."),
    )
    height_change_m: float = setting(
        1.0,
        mark("This change in the levee's height ends a sub-reach (m)"),
        0.1,
        1000,
        hint=mark("A smaller value gives more sub-reaches, and may follow a DEM's noise."),
    )
    bed_change_m: float = setting(
        10.0,
        mark("A high-water bed that doubles, plus this, ends a sub-reach (m)"),
        1,
        1000,
        hint=mark("With 10, a bed 20 m wide differs from one of 50 m, and from one of 5 m."),
    )

    def __post_init__(self) -> None:
        validate(self)
