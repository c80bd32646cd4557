"""The river's side of a section, with the berm and the low bank that were measured in it."""

from __future__ import annotations

import numpy as np

from ...base.language import tr
from ...drawing.scene import FAINT, INK, Axes, Box, Key, Pen, Scene, legend_height, padded
from ...drawing.soil_colours import RIVER_FILL, WATER
from ...section import ground
from ...section.model import Section
from .site import Site

_BERM, _BANK = Pen("#009E73", 3), Pen("#D55E00", 2)
_HIGH_WATER, _NORMAL, _BED = Pen(WATER, 1, "dot"), Pen(WATER, 1, "dash"), Pen(FAINT, 1, "dash")
_TOE, _SOIL = Pen(INK, 1.2, fill="#FFFFFF"), Pen("", fill="#EDE6D6")


def bank_scene(section: Section, site: Site, width: float, height: float = 250) -> Scene | None:
    """A drawing of the berm and low bank, with heights stretched. None if none was measured."""
    bank, given = site.bank, site.inputs.numbers
    if bank is None:
        return None
    line = section.surface_xz_m if site.inputs.profile_xz_m is None else site.inputs.profile_xz_m
    left_m, right_m = line[0, 0], min(line[-1, 0], section.shoulders_x_m[1] + 1)
    line = ground.between(line, left_m, right_m)
    levels = [
        (tr("Design high water"), site.hwl_m, _HIGH_WATER),
        (tr("Normal level"), given.get("normal_level_m"), _NORMAL),
        (tr("Deepest bed expected"), given.get("deepest_bed_z_m"), _BED),
    ]
    known = [(name, z_m, pen) for name, z_m, pen in levels if z_m is not None]
    keys = [Key(f"{name} {z_m:.2f} m", pen) for name, z_m, pen in known]
    keys.append(Key(tr("Riverside toe"), _TOE, "circle"))
    (toe_x_m, toe_z_m), edge_x_m, dimensions = bank.toe_xz_m, bank.edge_xz_m[0], []
    if site.berm_width_m and "berm_width_m" not in given:
        dimensions.append(([(toe_x_m, bank.top_z_m), (edge_x_m, bank.top_z_m)], _BERM))
        sign = "=" if bank.reaches_channel else "≥"
        keys.append(Key(f"{tr('Berm width')} b {sign} {bank.berm_width_m:.1f} m", _BERM))
    foot_z_m, high_m = site.bed_z_m, site.low_bank_height_m
    if foot_z_m is not None and high_m and "low_bank_height_m" not in given:
        x_m, top_z_m = bank.bed_xz_m[0], foot_z_m + high_m
        dimensions.append(([(x_m, foot_z_m), (x_m, top_z_m)], _BANK))
        sign = "≥" if site.unknown else "="
        keys.append(Key(f"{tr('Low bank height')} H {sign} {high_m:.2f} m", _BANK))

    scene = Scene(width, height)
    box = Box(34, 4, width - 6, height - 22 - legend_height(keys, width - 4))
    lowest_z_m = toe_z_m if foot_z_m is None else foot_z_m
    shown_m = [*line[:, 1], *(z_m for _, z_m, _ in known), lowest_z_m]
    axes = scene.axes = Axes(scene, box, (left_m, right_m), padded(shown_m, 0.1))
    floor = [(right_m, axes.y[0]), (left_m, axes.y[0])]
    # Low land behind the far levee is not the river.
    far_bank = (line[:, 0] < bank.bed_xz_m[0]) & (line[:, 1] >= site.hwl_m)
    far_m = line[far_bank, 0].max(initial=left_m)
    axes.draw([Box(far_m, site.hwl_m, right_m, axes.y[0]).outline()], Pen("", fill=RIVER_FILL))
    axes.draw([np.vstack([line, floor])], _SOIL)
    for _, z_m, pen in known:
        axes.draw([[(left_m, z_m), (right_m, z_m)]], pen)
    axes.draw([line], Pen(INK, 1.2))
    for points, pen in dimensions:
        axes.draw([points], pen)
    axes.marks([bank.toe_xz_m], "circle", _TOE, 4.5)
    axes.frame_in_metres()
    scene.legend(keys, 4, box.bottom + 22)
    return scene
