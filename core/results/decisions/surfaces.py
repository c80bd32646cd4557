"""Declaring what a stretch of one section's surface is made of."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...base.language import input_error, tr
from ...checks.seepage.face_questions import uncertain_faces
from ...section import ground
from ...section.linings import CONCRETE, MASONRY, PAVING, Lining
from ...section.model import Section


class SurfaceStretch(NamedTuple):
    """A part of the surface that an engineer may want to declare, and its likeliest kind."""

    title: str
    from_x_m: float
    to_x_m: float
    kind: str


def stretches_of(section: Section) -> list[SurfaceStretch]:
    """Doubtful faces and ditches, the nearest to the levee first; then its slopes and crest."""
    toes_m = section.riverside_toe_x_m, section.landside_toe_x_m
    found = []
    for each in sorted(uncertain_faces(section), key=lambda each: min(map(each.apart_m, toes_m))):
        size = {"height_m": each.height_m, "x_m": each.from_x_m}
        if each.ditch:
            title = tr("Ditch {height_m:.1f} m deep at x = {x_m:.1f}", **size)
        else:
            title = tr("Face {height_m:.1f} m high at x = {x_m:.1f}", **size)
        found.append(SurfaceStretch(title, each.from_x_m, each.to_x_m, CONCRETE))
    riverside_m, landside_m = section.shoulders_x_m
    return [
        *found,
        SurfaceStretch(tr("The whole riverside slope"), toes_m[0], riverside_m, MASONRY),
        SurfaceStretch(tr("The whole landside slope"), landside_m, toes_m[1], MASONRY),
        SurfaceStretch(tr("The crest"), riverside_m, landside_m, PAVING),
    ]


def relief_m(section: Section, lining: Lining) -> float:
    """The height range of the ground under a lining. A declaration lapses if this changes."""
    part = ground.between(section.surface_xz_m, lining.from_x_m - 0.01, lining.to_x_m + 0.01)
    return round(float(np.ptp(part[:, 1])), 3)


def declared(section: Section, lining: Lining) -> Section:
    """The section with this lining. Raises InputError if the lining misses the section."""
    left_m, right_m = section.surface_xz_m[[0, -1], 0]
    if lining.to_x_m < left_m or lining.from_x_m > right_m:
        raise input_error(
            "the section runs from x = {left:.1f} to {right:.1f}", left=left_m, right=right_m
        )
    return replace(section, linings=(*section.linings, lining))
