"""A self-standing levee under overflow, and the pressures on a double wall's landside pile."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...base.arrays import ArrayLike, Floats
from ...base.language import tr
from ...drawing.scene import FAINT, INK, Axes, Box, Key, Pen, Scene, legend_height, padded
from ...drawing.section_figure import soil_outlines
from ...drawing.soil_colours import RIVER_FILL, WATER, soil_colour, tinted
from ..findings import Outcome
from .check import WallDetail
from .concrete import PILE_LAYOUT, pile_rows_x_m
from .creep import cutoffs_m
from .criteria import LEAST_APRON_M
from .double import tie_levels_m
from .model import Wall
from .overflow import rand_length_m
from .pressures import Diagram
from .slip import strata_of

_CONCRETE, _FILL = Pen(INK, 1, fill="#C4C4C4"), Pen("#999999", 0.6, fill="#D8BC94")
_STEEL, _TIE, _PILE = Pen(INK, 2.6), Pen(INK, 1.2, "dash"), Pen("#808080", 4)
_CIRCLE, _CREEP = Pen("#D55E00", 1.8), Pen("#009E73", 1.6, "dot")
_LAND, _FLOW = Pen(FAINT, 1, "dash"), Pen(WATER, 1.2)
_OWN_SOILS = 3  # water, fill and concrete come before the beds


def wall_scene(wall: Wall, outcome: Outcome, width: float, height: float = 400) -> Scene:
    """A drawing to scale of the wall as it is checked: scoured, and without landside fill."""
    slip = outcome.detail.slip if outcome.detail else None
    lowest_m = min(wall.pile_tips_z_m, wall.bottom_z_m - max(cutoffs_m(wall)))
    right_m = wall.width_m + wall.given.get("apron_length_m", 0.0) + 3
    points = np.array([(min(wall.heel_m - wall.fill_line[-1][0], 0) - 2, wall.river_z_m)])
    points = np.vstack([points, (right_m, lowest_m), *([slip.circle.arc()] if slip else [])])
    margin_m = 0.06 * np.ptp(points, axis=0).max()
    points = np.vstack([points - margin_m, points + margin_m])
    strata = strata_of(wall, points[:, 1].min() - 5000)

    parts = list(_parts(wall))
    keys = [Key(name, pen) for name, pen in dict.fromkeys((n, p) for n, p, _ in parts if n)]
    keys += [Key(tr("Fill of the wall"), _FILL)] * (wall.double or len(wall.fill_line) > 1)
    keys += [Key(f"{tr('Overall slip')} Fs {slip.circle.fs:.2f}", _CIRCLE)] if slip else []
    scene = Scene(width, height)
    box = Box(34, 4, width - 6, max(height - 22 - legend_height(keys, width - 4), 40))
    axes = scene.axes = Axes.to_scale(scene, box, points)
    axes.draw(soil_outlines(strata, 0), Pen("", fill=RIVER_FILL))
    for index, soil in enumerate(strata.soils[_OWN_SOILS:], _OWN_SOILS):
        colour = tinted(soil_colour(soil), 0.35 * (index % 2))
        axes.draw(soil_outlines(strata, index), Pen("#999999", 0.6, fill=colour))
    axes.draw(soil_outlines(strata, 1), _FILL)
    for _, pen, line in parts:
        axes.draw([line], pen)
    if slip:
        axes.draw([slip.circle.arc(600)], _CIRCLE)
    _label(wall, axes)
    axes.frame_in_metres()
    scene.legend(keys, 4, box.bottom + 22)
    return scene


def _parts(wall: Wall) -> Iterator[tuple[str, Pen, ArrayLike]]:
    """Each part's name in the legend, its pen and its outline."""
    width_m, crest_m, bottom_m = wall.width_m, wall["crest_z_m"], wall.bottom_z_m
    brink_m, concrete = wall.brink_m, tr("Concrete of the wall")
    apron_m = wall.given.get("apron_length_m", 0.0)
    if apron_m:
        low_m = wall.apron_z_m - wall.given.get("apron_thickness_m", LEAST_APRON_M)
        yield concrete, _CONCRETE, Box(width_m, wall.apron_z_m, width_m + apron_m, low_m).outline()
    if slab_m := wall.given.get("slab_thickness_m"):
        left_m = 0 if wall.double else wall.heel_m - wall.fill_line[:2][-1][0]
        right_m, top_m = (width_m, crest_m) if wall.double else (wall.heel_m, wall.fill_z_m)
        yield concrete, _CONCRETE, Box(left_m, top_m, right_m, top_m - slab_m).outline()
    if wall.double:
        for x_m in (0, width_m):
            yield tr("Sheet pile"), _STEEL, [(x_m, crest_m), (x_m, bottom_m)]
        for z_m in tie_levels_m(wall):
            yield tr("Tie rod"), _TIE, [(0, z_m), (width_m, z_m)]
    else:
        if not wall.lacks(*PILE_LAYOUT):
            tip_m = bottom_m - wall.given.get("pile_length_m", 2.0)
            for x_m in pile_rows_x_m(wall):
                yield tr("Bearing pile"), _PILE, [(x_m, bottom_m), (x_m, tip_m)]
        for x_m, side in ((0, "riverside"), (width_m, "landside")):
            if length_m := wall.given.get(f"{side}_cutoff_m"):
                yield tr("Sheet pile"), _STEEL, [(x_m, bottom_m), (x_m, bottom_m - length_m)]
        heel_m, top_m = wall.heel_m, wall.base_top_z_m
        across = 0, 0, heel_m, heel_m, brink_m, width_m - wall.toe_m, width_m, width_m, 0
        up = bottom_m, top_m, top_m, crest_m, crest_m, top_m, top_m, bottom_m, bottom_m
        yield concrete, _CONCRETE, np.column_stack([across, up])
    yield tr("Creep path"), _CREEP, _creep_line(wall)
    land_m = wall["ground_z_m"]
    yield tr("Land before the scour"), _LAND, [(width_m + apron_m, land_m), (5000, land_m)]
    share = np.linspace(0, 1, 12)
    reach_m = rand_length_m(2 / 3 * wall["overflow_depth_m"], crest_m - wall.apron_z_m)
    jet = brink_m + reach_m * share, wall.river_z_m - (wall.river_z_m - wall.apron_z_m) * share**2
    yield "", _FLOW, np.vstack([(-5000, wall.river_z_m), np.column_stack(jet)])


def _creep_line(wall: Wall) -> Floats:
    """The creep path, drawn a little off the faces that it follows."""
    width_m, (first_m, last_m) = wall.width_m, cutoffs_m(wall)
    off_m = min(0.02 * (width_m + wall.head_m + wall["embedment_m"] + first_m), width_m / 4)
    under_m = wall.bottom_z_m - off_m
    return np.array(
        [
            (-off_m, wall.riverside_z_m),
            *((x_m, under_m - first_m) for x_m in (-off_m, off_m)),
            *((x_m, under_m) for x_m in (off_m, width_m - off_m)),
            *((x_m, under_m - last_m) for x_m in (width_m - off_m, width_m + off_m)),
            (width_m + off_m, wall.scoured_z_m),
        ]
    )


def _label(wall: Wall, axes: Axes) -> None:
    scene, box = axes.scene, axes.box
    river = f"{tr('Overflow level')} {wall.river_z_m:.2f} m"
    scene.text(box.left + 4, axes.y_px(wall.river_z_m) - 8, river, colour=WATER, halo=True)
    scour = f"{tr('Scoured level')} {wall.scoured_z_m:.2f} m"
    scene.text(box.right - 4, axes.y_px(wall["ground_z_m"]) - 8, scour, "end", halo=True)
    for bed, top_m, bottom_m in wall.ground.between(wall.scoured_z_m, axes.y[0]):
        if axes.y_px(bottom_m) - axes.y_px(top_m) >= 13:
            text = f"{bed.soil.name[:20]}: c = {bed.soil.c_kpa:.3g}, φ = {bed.soil.phi_deg:.3g}°"
            scene.text(box.right - 4, axes.y_px(top_m) + 8, text, "end", size=10, halo=True)


def pile_scene(detail: WallDetail, width: float, height: float = 270) -> Scene | None:
    """Side by side: the pressures on the landside pile, and its bending moment."""
    on, bending, wall = detail.pressures, detail.bending, detail.wall
    if on is None:
        return None
    pressures = [
        (Key(tr("Water pressure"), Pen(WATER, 1.6)), _outline(on.water)),
        (Key(tr("Active earth pressure"), Pen("#D55E00", 1.6)), _outline(on.inner)),
        (Key(tr("Passive earth pressure"), Pen("#009E73", 1.6)), _outline(on.passive) * [-1, 1]),
    ]
    panels = [("kPa", pressures)]
    if bending:
        moments = np.column_stack([bending.moment_knm, bending.z_m])
        panels.append(("kN·m", [(Key(tr("Bending moment"), Pen(INK, 1.6)), moments)]))
    keys = [key for _, lines in panels for key, _ in lines] + [Key(tr("Tie rod"), _TIE)]
    scene, each = Scene(width, height), width / len(panels)
    bottom = height - 22 - legend_height(keys, width - 4)
    levels_m = padded([wall.bottom_z_m, wall["crest_z_m"]], 0.03)
    for number, (unit, lines) in enumerate(panels):
        box = Box(number * each + 44, 4, (number + 1) * each - 8, bottom)
        values = [x for _, line in lines for x in line[:, 0]]
        axes = Axes(scene, box, padded([0, *values]), levels_m)
        axes.y_ticks()
        axes.draw([[(0, z_m) for z_m in levels_m]], Pen(FAINT, 1))
        axes.draw([[(x, z_m) for x in axes.x] for z_m in tie_levels_m(wall)], _TIE)
        for key, line in lines:
            axes.draw([line], key.pen)
        axes.frame()
        axes.x_ticks(unit)
    scene.legend(keys, 4, bottom + 22)
    return scene


def _outline(diagram: Diagram) -> Floats:
    return np.column_stack([diagram.kpa.ravel(), np.repeat(diagram.z_m, 2)[1:-1]])
