"""What works take to build, per metre of levee."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...base.language import mark
from ..model import Section
from .build import build_steps
from .catalog import Work

QUANTITIES = {
    "fill_m3": mark("Fill (m³)"),
    "excavation_m3": mark("Excavation (m³)"),
    "drain_m3": mark("Drain stone (m³)"),
    "channel_m": mark("Toe channel (m)"),
    "sheet_m2": mark("Impervious sheet (m²)"),
    "pile_m2": mark("Sheet piles (m²)"),
    "paving_m2": mark("Paving (m²)"),
    "well_m": mark("Wells (m)"),
    "improved_m3": mark("Improved ground (m³)"),
}


class LandTaken(NamedTuple):
    """How far works reach past the toes that the section had."""

    landside_m: float
    riverside_m: float


def quantities(section: Section, works: Iterable[Work]) -> dict[str, float]:
    """The QUANTITIES of these works that are not zero. `section` is as it was before them."""
    steps = build_steps(section, works)
    totals = {key: sum(step.quantities.get(key, 0.0) for step in steps) for key in QUANTITIES}
    if totals["channel_m"]:
        totals["channel_m"] = 1.0  # a drain and wells share one
    return {key: float(total) for key, total in totals.items() if total > 1e-9}


def land_taken_m(section: Section, works: Iterable[Work]) -> LandTaken:
    """The land needed past each toe. A blanket needs none: the foreland keeps its level."""
    steps = build_steps(section, works)
    landside_m = (step.section.landside_toe_x_m + step.beyond_toe_m for step in steps)
    riverside_m = (step.section.riverside_toe_x_m for step in steps)
    return LandTaken(
        float(max(landside_m, default=section.landside_toe_x_m) - section.landside_toe_x_m),
        float(section.riverside_toe_x_m - min(riverside_m, default=section.riverside_toe_x_m)),
    )
