"""The names of the advice layers, and the titles of these and of their fields."""

from __future__ import annotations

from ..base.language import mark
from .kinds import DANGER, DRILL, STRENGTHEN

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
