"""What a reader sees for the answers' layers and fields."""

from __future__ import annotations

from ..base.language import mark
from ..section.works.quantities import QUANTITIES
from .questions import DANGER, DRILL, STRENGTHEN

REPAIRS, OPTIONS, PLANNED = "countermeasures", "countermeasure_options", "planned_works"
LEVELS, SENSITIVITY, SITES = "danger_levels", "sensitivity", "boring_sites"
TITLES = {
    REPAIRS: mark("Countermeasures"),
    OPTIONS: mark("Countermeasure options"),
    PLANNED: mark("Planned works"),
    LEVELS: mark("Dangerous water level"),
    SENSITIVITY: mark("Sensitivity"),
    SITES: mark("Next borings"),
}
MAP_LAYERS = {STRENGTHEN: (REPAIRS,), DANGER: (LEVELS,), DRILL: (SENSITIVITY, SITES)}

ALIASES = {
    **QUANTITIES,
    "outcome": mark("Answer"),
    "rank": mark("Rank"),
    "length_m": mark("Length (m)"),
    "measure": mark("Measure"),
    "design": mark("Design"),
    "land_m": mark("Land taken, landside (m)"),
    "river_m": mark("Ground taken, riverside (m)"),
    "cost": mark("Cost"),
    "cost_per_m": mark("Cost per metre"),
    "quantities": mark("Quantities per metre"),
    "remedies": mark("Other measures"),
    "in_survey": mark("Shown by the survey"),
    "level_z_m": mark("Dangerous level (m)"),
    "high_water_z_m": mark("Design high water (m)"),
    "above_high_water_m": mark("Above the design high water (m)"),
    "complete": mark("All was checked"),
    "constant": mark("Constant that matters most"),
    "least_margin": mark("Least margin"),
    "most_margin": mark("Greatest margin"),
    "settled_m": mark("Length settled (m)"),
    "why": mark("Why"),
}
