"""Putting works on a section."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from ...base.language import input_error, tr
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
