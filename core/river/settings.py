"""How a river is cut up and its sections are built."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.language import mark
from ..base.settings import setting, validate


@dataclass(frozen=True)
class RiverSettings:
    """The defaults are explained in docs/river.md."""

    spacing: float = setting(100.0, mark("Distance between sections cut from a DEM (m)"), 1, 10_000)
    survey_reach_m: float = setting(
        1000.0, mark("A survey lends its shape this far (m)"), 0, 100_000
    )
    boring_reach_m: float = setting(
        200.0, mark("A boring speaks this far along a levee (m)"), 1, 5000
    )
    boring_measured_m: float = setting(100.0, mark("Farther from a boring is assumed (m)"), 0, 5000)
    boring_offset_m: float = setting(
        100.0, mark("A boring lies this near the centerline (m)"), 1, 1000
    )
    landform_margin_m: float = setting(
        20.0, mark("Landforms count this far past the toes (m)"), 0, 500
    )
    caution_landforms: str = setting(
        "旧河道,落堀,落掘,押堀,old channel,former channel,scour pit,"  # no-tr
        "10704,10805,3040201,3040202,3040301",
        mark("Names and GSI codes of the caution landforms"),
    )
    damage_reach_m: float = setting(
        50.0, mark("Damage at a point marks this far each way (m)"), 1, 1000
    )
    shortest_piece_m: float = setting(
        20.0, mark("A shorter sub-reach joins a neighbour (m)"), 0, 500
    )
    old_levee_year: int = setting(
        1964, mark("Built by this year and raised since is complex"), 1600, 2100
    )
    water_table_depth_m: float = setting(
        0.5, mark("Deepest water table under the land side (m)"), 0, 10
    )
    antecedent_mm_h: float = setting(1.0, mark("Intensity of the antecedent rain (mm/h)"), 0.2, 100)
    design_mm_h: float = setting(10.0, mark("Intensity of the design rain (mm/h)"), 1, 200)
    flood_to_hwl: bool = setting(False, mark("Scale a recorded flood to the design high water"))
    trust_bank: bool = setting(False, mark("Go on where the river seems to lie on the wrong side"))
    crossing_reach_m: float = setting(
        20.0, mark("A sluice or culvert speaks this far each way (m)"), 1, 500
    )
    longest_piece_m: float = setting(1000.0, mark("A longer sub-reach is cut (m)"), 100, 1_000_000)
    height_change_m: float = setting(
        1.0, mark("This change in the levee's height ends a sub-reach (m)"), 0.1, 1000
    )
    bed_change_m: float = setting(
        10.0, mark("A high-water bed that doubles, plus this, ends a sub-reach (m)"), 1, 1000
    )

    def __post_init__(self) -> None:
        validate(self)
