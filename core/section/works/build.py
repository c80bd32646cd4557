"""Putting works on a section, and what they take to build, per metre of levee."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ...base.language import input_error, mark, tr
from ..model import Section
from . import drainage, fills, improvement, seals
from .built import Built
from .catalog import LANDSIDE, MEASURES, RIVERSIDE, Work

MOST_WORKS = 30
_BUILDERS: dict[str, Callable[[Section, Work], Built]] = {
    "enlargement_landside": partial(fills.enlargement, side=LANDSIDE),
    "enlargement_riverside": partial(fills.enlargement, side=RIVERSIDE),
    "berm_landside": partial(fills.berm, side=LANDSIDE),
    "berm_riverside": partial(fills.berm, side=RIVERSIDE),
    "drain": drainage.drain,
    "blanket": seals.blanket,
    "cover_riverside": partial(seals.cover, full=False),
    "cover_full": partial(seals.cover, full=True),
    "paving": seals.paving,
    "cutoff": seals.cutoff,
    "relief_wells": drainage.relief_wells,
    "ground_improvement": improvement.ground_improvement,
}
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


def build(section: Section, works: Iterable[Work]) -> Section:
    """The section with these works. Raises InputError where one does not fit."""
    steps = build_steps(section, works)
    return steps[-1].section if steps else section


def build_steps(section: Section, works: Iterable[Work]) -> list[Built]:
    """What each work gives, built in the order of MEASURES however they are listed, so that a drain
    lies at a berm's new toe."""
    ordered = sorted(works, key=lambda work: list(MEASURES).index(work.measure))
    if len(section.works) + len(ordered) > MOST_WORKS:
        raise input_error("a section takes at most {most} works", most=MOST_WORKS)
    steps = []
    for work in ordered:
        built = _BUILDERS[work.measure](section, work)
        section = _recorded(built.section, work)
        steps.append(built._replace(section=section))
    return steps


def _recorded(section: Section, work: Work) -> Section:
    notes = section.assumptions
    if work.defaults:
        sizes = work.sizes(work.defaults)
        notes += (tr("{measure}: not given, so taken as {sizes}", measure=work.title, sizes=sizes),)
    return replace(section, works=(*section.works, work), assumptions=notes)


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
