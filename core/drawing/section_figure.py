"""A cross-section with its works, to scale."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from shapely.geometry import Polygon

from ..base.arrays import Floats
from ..base.language import mark, tr
from ..base.terms import term
from ..section import ground
from ..section.column import SoilColumn
from ..section.linings import PAVING, effective_linings
from ..section.model import Barrier, Section
from ..section.soil import Soil
from ..section.strata import Strata, build_strata
from ..section.works.improvement import improved_outlines
from ..section.works.outlines import earth
from .scene import FAINT, INK, Axes, Box, Key, Pen, Scene, fitted, legend_height, text_width
from .soil_colours import RIVER_FILL, WATER, class_colour, soil_colour

_LEFT_PX, _TICKS_PX = 34.0, 22.0
_TOE, _CREST = Pen(INK, 1.2, fill="#FFFFFF"), Pen(INK, fill=INK)
_HIGH_WATER = Pen(WATER, 1, "dot")
_N_PX = 0.7  # for each blow

BARRIER_TITLES = {
    "sheet": mark("Impervious sheet"),
    "pile": mark("Sheet piles"),
    "paving": mark("Crest paving"),
}
_COLOURS = {"sheet": "#00695C", "pile": "#37474F", "paving": "#000000"}
_WELL, _IMPROVED = Pen("#0072B2", 4), Pen("#8C510A", 1.6, "dash")
_BEFORE = Pen(INK, 1, "dash")


class Overlay(NamedTuple):
    """What a check adds to the figure."""

    keys: Sequence[Key] = ()
    points: Sequence[tuple[float, float]] = ()  # to keep in view
    draw: Callable[[Axes], None] = lambda axes: None
    river_z_m: float | None = None  # the level to show, if not the peak


def ground_scene(
    section: Section,
    overlay: Overlay,
    width: float,
    height: float | None = None,
    whole: bool = False,
    before: Section | None = None,
    also: Floats | None = None,
) -> Scene:
    """A section's figure: ground, soils, water, works and borings, with a check's overlay.

    `height` None takes what is needed. `whole` shows all the model, not only the levee. `before` is
    the section without its works, drawn dashed. `also` are further points to keep in view.
    """
    strata = build_strata(section) if section.layers else None
    keys = [*overlay.keys, *_keys(section, strata), *_works_keys(section, before)]
    under_px = _TICKS_PX + legend_height(keys, width - 4)
    points = _extent(section, strata, overlay, whole)
    if also is not None:
        points = np.vstack([points, also - 1, also + 1])
    if height is None:
        across_m, up_m = np.ptp(points, axis=0)
        height = float(np.clip((width - _LEFT_PX) * up_m / across_m, 130, 0.45 * width)) + 24
        height += under_px
    scene = Scene(width, height)
    box = Box(_LEFT_PX, 4, width - 6, max(height - under_px, 70))
    axes = scene.axes = _axes(scene, box, points)

    peak_m = section.high_water_z_m
    level_m = peak_m if overlay.river_z_m is None else overlay.river_z_m
    axes.draw([_river(section, level_m)], Pen("", fill=RIVER_FILL))
    if strata:
        _draw_soils(axes, strata)
    axes.draw([_river(section, peak_m)[:2]], _HIGH_WATER)
    axes.draw([section.surface_xz_m], Pen(INK, 1.2))
    for _, lines, pen in _surfaces(section):
        axes.draw(lines, pen)
    _draw_works(axes, section, before)
    for boring in section.borings:
        _draw_boring(axes, boring, section)
    overlay.draw(axes)
    x_m = np.array(section.shoulders_x_m)
    z_m = np.maximum(*(ground.level(section.surface_xz_m, x_m + dx) for dx in (-1e-4, 1e-4)))
    axes.marks(np.column_stack([x_m, z_m]), "down", _CREST, 3)
    axes.marks(toes(section), "circle", _TOE, 4.5)
    if strata:
        _number_soils(axes, strata)

    axes.frame_in_metres()
    scene.text(box.left + 5, box.top + 10, tr("River side"), colour=FAINT, halo=True)
    scene.text(box.right - 5, box.top + 10, tr("Land side"), "end", colour=FAINT, halo=True)
    scene.legend(keys, 4, box.bottom + _TICKS_PX)
    return scene


def toes(section: Section) -> Floats:
    """[x, z] of the riverside toe and of the landside toe."""
    return np.array(
        [
            (section.riverside_toe_x_m, section.riverside_toe_z_m),
            (section.landside_toe_x_m, section.landside_toe_z_m),
        ]
    )


def _extent(section: Section, strata: Strata | None, overlay: Overlay, whole: bool) -> Floats:
    (riverside_m, landside_m), low_m = toes(section)[:, 0], toes(section)[:, 1].min()
    height_m = max(section.crest_z_m - low_m, 2.0)
    points = [
        (riverside_m - 1.2 * height_m, low_m - 0.8 * height_m),
        (landside_m + 1.2 * height_m, max(section.crest_z_m, section.high_water_z_m)),
    ]
    if whole:
        points += section.surface_xz_m.tolist()
        points += [(landside_m, strata.left_z_m.min())] if strata else []
    return np.vstack([[*points, *overlay.points], _works_extent(section)])


def _axes(scene: Scene, box: Box, points: Floats) -> Axes:
    """The axes. Spare height goes mostly to the ground; labels get room above the crest."""
    fit = Axes.to_scale(scene, box._replace(top=box.top + 22), points)
    m_per_px = (fit.x[1] - fit.x[0]) / box.width
    spare_m = fit.y[1] - points[:, 1].max()
    top_m = points[:, 1].max() + 0.5 * spare_m + 22 * m_per_px
    return Axes(scene, box, fit.x, (top_m - box.height * m_per_px, top_m))


def _river(section: Section, level_m: float) -> Floats:
    """The water's outline, its level line first. It may dip under the soil, which hides that."""
    bank = ground.between(section.surface_xz_m, section.surface_xz_m[0, 0], section.crest_top[0])
    wet = np.flatnonzero(bank[:, 1] < level_m)
    if not len(wet):
        return np.full((3, 2), np.nan)
    edge = bank[wet[-1] : wet[-1] + 2]
    shore_m = np.interp(level_m, edge[:, 1], edge[:, 0])
    bed = np.minimum(bank[: wet[-1] + 1], [np.inf, level_m])
    return np.vstack([(bank[0, 0], level_m), (shore_m, level_m), bed[::-1]])


def soil_outlines(strata: Strata, index: int) -> list[Floats]:
    """One closed outline for each run of strips through which a soil goes on."""
    runs: list[list[tuple[int, int]]] = []
    for strip, slot in zip(*np.nonzero(strata.soil == index)):
        left, right = (z[strip, slot : slot + 2] for z in (strata.left_z_m, strata.right_z_m))
        if left[0] - left[1] + right[0] - right[1] < 1e-6:
            continue
        for run in runs:
            top_m, bottom_m = strata.right_z_m[strip - 1, run[-1][1] :][:2]
            if run[-1][0] == strip - 1 and min(top_m, left[0]) > max(bottom_m, left[1]):
                run.append((strip, slot))
                break
        else:
            runs.append([(strip, slot)])

    def edge(run: list[tuple[int, int]], down: int) -> Floats:
        sides = tuple(enumerate((strata.left_z_m, strata.right_z_m)))
        points = [(strata.x_m[s + side], z[s, slot + down]) for s, slot in run for side, z in sides]
        return ground.simplified(np.array(points), 2e-3)

    return [np.vstack([edge(run, 0), edge(run, 1)[::-1], edge(run, 0)[:1]]) for run in runs]


def _surfaces(section: Section) -> list[tuple[str, list[Floats], Pen]]:
    """Title, lines and pen of the declared linings, and of the steep faces that are undeclared."""
    pieces = [
        (each, ground.between(section.surface_xz_m, *each[:2]))
        for each in effective_linings(section.linings)
    ]
    walls = [
        (face.kind, np.array([(face.from_x_m, face.from_z_m), (face.to_x_m, face.to_z_m)]))
        for face in section.structures.faces
        if face.wall
    ]
    hard = [part for each, part in pieces if each.hard] + [part for kind, part in walls if kind]
    found = [
        (tr("Concrete or masonry"), hard, Pen("#555555", 3.5)),
        (term(PAVING), [part for each, part in pieces if each.kind == PAVING], Pen("#000000", 2.6)),
        (tr("Steep face, not declared"), [part for k, part in walls if not k], Pen("#E69F00", 3.5)),
    ]
    return [each for each in found if each[1]]


def _draw_soils(axes: Axes, strata: Strata) -> None:
    for index in np.unique(strata.soil):
        axes.draw(soil_outlines(strata, index), _soil_pen(strata.soils[index]))


def _soil_pen(soil: Soil) -> Pen:
    return Pen(INK if soil.work else "#999999", 0.6, fill=soil_colour(soil))


def _number_soils(axes: Axes, strata: Strata) -> None:
    """Number each soil where it shows thickest, by preference on the land side."""
    box = axes.box
    x_px = np.linspace(box.right - 14, box.left + 14, 40)
    x_m = np.array([axes.x_at(x) for x in x_px])
    inside = (x_m > strata.x_m[0]) & (x_m < strata.x_m[-1])
    x_px, x_m = x_px[inside], x_m[inside]
    levels_m, soils = np.clip(strata.boundaries(x_m), *axes.y), strata.soil[strata.strip(x_m)]
    for index in np.unique(soils):
        thick_m = -np.diff(levels_m, axis=1) * (soils == index)
        column, slot = np.argwhere(thick_m >= 0.8 * thick_m.max())[0]
        top, bottom = map(axes.y_px, levels_m[column, slot : slot + 2])
        if bottom - top > 5 and thick_m.max() > 0:
            axes.scene.text(x_px[column], (top + bottom) / 2, str(index + 1), "middle", bold=True)


def _draw_boring(axes: Axes, boring: SoilColumn, section: Section) -> None:
    """Draw a boring log with its N values; at the figure's edge if it lies beyond it."""
    scene, box = axes.scene, axes.box
    m_per_px = (axes.x[1] - axes.x[0]) / box.width
    x_m = float(np.clip(boring.x_m, axes.x[0] + 70 * m_per_px, axes.x[1] - 90 * m_per_px))
    left_m, right_m = x_m - 5 * m_per_px, x_m + 5 * m_per_px
    for top_m, layer in zip(boring.tops_z_m, boring.strata):
        outline = Box(left_m, top_m, right_m, layer.bottom_z_m).outline()
        axes.draw([outline], Pen(INK, 0.8, fill=class_colour(layer.soil.kind)))
        top, bottom = axes.y_px(top_m), min(axes.y_px(layer.bottom_z_m), box.bottom)
        spot = Box(axes.x_px(left_m), top, axes.x_px(right_m), bottom)
        scene.spots.append((spot, f"{boring.name}: {layer.soil.name}", None))
    tests = np.array(
        [
            (right_m + (3 + _N_PX * min(test.n_value, 50)) * m_per_px, test.z_m)
            for test in boring.spt
        ]
    )
    if len(tests):
        axes.draw([tests], Pen(FAINT, 0.8))
        axes.marks(tests, "circle", Pen("", fill=FAINT), 1.5)
    last_px = box.top
    for (x_px, y_px), test in zip(axes.pixels(tests), boring.spt):
        if last_px + 9 <= y_px <= box.bottom - 5:
            scene.text(x_px + 4, y_px, f"{test.n_value:.0f}", colour=FAINT, size=8.5)
            last_px = y_px
    name = boring.name
    if boring.apart_m > 1 or x_m != boring.x_m:
        apart_m = np.hypot(boring.apart_m, x_m - boring.x_m)
        name = tr("{name} ({apart_m:.0f} m away)", name=name, apart_m=apart_m)
    top_m = max(boring.top_z_m, float(ground.level(section.surface_xz_m, x_m)))
    row = 12 * section.borings.index(boring)
    y_px = max(axes.y_px(top_m) - 13, box.top + 9) + row * (axes.y_px(top_m) < box.top + 40)
    name = fitted(name, box.width / 2, 10)
    x_px = min(axes.x_px(x_m), box.right - text_width(name, 10) / 2)
    scene.text(x_px, y_px, name, "middle", size=10, halo=True)


def _keys(section: Section, strata: Strata | None) -> Iterator[Key]:
    yield Key(f"{tr('Design high water')} {section.high_water_z_m:.2f} m", _HIGH_WATER)
    yield Key(tr("Toes"), _TOE, "circle")
    yield from (Key(title, pen) for title, _, pen in _surfaces(section))
    if any(boring.spt for boring in section.borings):
        yield Key(tr("N value"), Pen(FAINT, 0.8))
    for index in np.unique(strata.soil) if strata else ():
        soil = section.soils[index]
        text = fitted(f"{index + 1} {soil.name}", 230)
        yield Key(text, _soil_pen(soil))


def _draw_works(axes: Axes, section: Section, before: Section | None) -> None:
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


def _works_keys(section: Section, before: Section | None) -> Iterator[Key]:
    if _changed(section, before):
        yield Key(tr("Ground before the works"), _BEFORE)
    for kind in dict.fromkeys(barrier.kind for barrier in section.barriers):
        yield Key(tr(BARRIER_TITLES[kind]), Pen(_COLOURS[kind], 3))
    if section.wells:
        yield Key(tr("Relief wells"), _WELL)
    if improved_outlines(section):
        yield Key(tr("Ground improvement"), _IMPROVED)


def _works_extent(section: Section) -> Floats:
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
