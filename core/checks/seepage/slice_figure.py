"""A critical circle with its numbered slices."""

from __future__ import annotations

import numpy as np

from ...drawing.scene import FAINT, INK, Axes, Box, Pen, Scene
from ...drawing.section_figure import soil_outlines
from ...drawing.soil_colours import WATER, soil_colour
from ...section import ground
from ...section.model import Section
from .check import SeepageDetail
from .figure import CIRCLE_COLOURS
from .slip.table import SliceTable


def slice_scene(
    section: Section,
    detail: SeepageDetail,
    check: str,
    table: SliceTable,
    river_z_m: float | None,
    width: float,
) -> Scene:
    circle, strata, surface = detail.circles[check], detail.strata, section.surface_xz_m
    arc, edges = circle.arc(), table.edges_xz_m
    tops = np.column_stack([edges[:, 0], ground.level(surface, edges[:, 0])])
    points = np.vstack([arc, tops])
    across_m, up_m = np.ptp(points, axis=0)
    height = float(np.clip(0.8 * width * up_m / across_m, 60, 125)) + 52
    scene = Scene(width, height)
    box = Box(34, 2, width - 6, height - 20)
    margin = np.ptp(points, axis=0) * [0.06, 0.14]
    axes = Axes.to_scale(scene, box, np.vstack([points - margin, points + margin]))
    for index in np.unique(strata.soil):
        pen = Pen("#999999", 0.6, fill=soil_colour(strata.soils[index]))
        axes.draw(soil_outlines(strata, index), pen)
    axes.draw([surface], Pen(INK, 1.2))
    axes.draw(list(np.stack([edges, tops], axis=1)), Pen(FAINT, 0.5))
    x_m = detail.seepage.mesh.column_x_m
    z_m = np.minimum(detail.seepage.phreatic_z_m[circle.instant], ground.level(surface, x_m))
    axes.draw([np.column_stack([x_m, z_m])], Pen(WATER, 1.4))
    if river_z_m is not None:
        axes.draw([[(x_m[0], river_z_m), (circle.entry_x_m, river_z_m)]], Pen(WATER, 1, "dot"))
    axes.draw([arc], Pen(CIRCLE_COLOURS[check], 1.8))
    last_px = np.inf
    for number, base in enumerate((edges[:-1] + edges[1:]) / 2, 1):
        ((x_px, y_px),) = axes.pixels(base)
        if abs(x_px - last_px) > 12:
            scene.text(x_px, y_px + 9, str(number), "middle", size=8.5, halo=True)
            last_px = x_px
    axes.frame_in_metres()
    return scene
