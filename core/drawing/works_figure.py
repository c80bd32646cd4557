"""The works of a section that are not soil, drawn into its figure."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from shapely.geometry import Polygon

from ..base.arrays import Floats
from ..base.language import mark, tr
from ..section import ground
from ..section.model import Barrier, Section
from ..section.works.improvement import improved_outlines
from ..section.works.outlines import earth
from .scene import INK, Axes, Key, Pen

BARRIER_TITLES = {
    "sheet": mark("Impervious sheet"),
    "pile": mark("Sheet piles"),
    "paving": mark("Crest paving"),
}
_COLOURS = {"sheet": "#00695C", "pile": "#37474F", "paving": "#000000"}
_WELL, _IMPROVED = Pen("#0072B2", 4), Pen("#8C510A", 1.6, "dash")
_BEFORE = Pen(INK, 1, "dash")


def draw_works(axes: Axes, section: Section, before: Section | None) -> None:
    for outline in improved_outlines(section):
        axes.draw([np.vstack([outline, outline[:1]])], _IMPROVED)
    for barrier in section.barriers:
        colour = _COLOURS[barrier.kind]
        pen = Pen(colour, 2.5 if barrier.kind == "paving" else 1, fill=colour)
        axes.draw(barrier_outlines(section, barrier), pen)
    if section.wells:
        axes.draw(well_lines(section), _WELL)
    if _changed(section, before) and before:
        axes.draw([before.surface_xz_m], _BEFORE)


def works_keys(section: Section, before: Section | None) -> Iterator[Key]:
    if _changed(section, before):
        yield Key(tr("Ground before the works"), _BEFORE)
    for kind in dict.fromkeys(barrier.kind for barrier in section.barriers):
        yield Key(tr(BARRIER_TITLES[kind]), Pen(_COLOURS[kind], 3))
    if section.wells:
        yield Key(tr("Relief wells"), _WELL)
    if improved_outlines(section):
        yield Key(tr("Ground improvement"), _IMPROVED)


def works_extent(section: Section) -> Floats:
    """Points that the figure must hold, so that no work is cut off."""
    outlines = [zone.polygon_xz_m for zone in section.zones if zone.soil.work]
    outlines += [barrier.polygon_xz_m for barrier in section.barriers]
    points = np.vstack(
        [np.empty((0, 2)), *outlines, *improved_outlines(section), *well_lines(section)]
    )
    points[:, 1] = np.minimum(points[:, 1], section.crest_z_m)
    return np.vstack([points - [1, 0.5], points + np.array([1, 0])])


def barrier_outlines(section: Section, barrier: Barrier) -> list[Floats]:
    """The closed outlines of the part of a barrier that lies in the ground."""
    buried = Polygon(barrier.polygon_xz_m).buffer(0).intersection(earth(section.surface_xz_m))
    parts = (part for part in getattr(buried, "geoms", [buried]) if part.area)
    return [np.array(part.exterior.coords) for part in parts]


def well_lines(section: Section) -> list[Floats]:
    line = section.surface_xz_m
    return [
        np.array([[each.x_m, ground.foot(line, each.x_m)], [each.x_m, each.bottom_z_m]])
        for each in section.wells
    ]


def _changed(section: Section, before: Section | None) -> bool:
    return before is not None and not np.array_equal(before.surface_xz_m, section.surface_xz_m)
