"""Ground treated against liquefaction. It is only marked: seepage and slip take no credit."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ..model import Section
from . import outlines
from .built import Built
from .catalog import LANDSIDE, Work


def improved_outlines(section: Section) -> list[Floats]:
    return [np.array(polygon, float) for polygon in section.improved_ground]


def ground_improvement(section: Section, work: Work) -> Built:
    """Marks a block from a toe's level down, between two distances outward from that toe."""
    side, depth_m = work.size("side"), work.size("depth_m")
    x_m, z_m = section.riverside_toe_x_m, section.riverside_toe_z_m
    if side == LANDSIDE:
        x_m, z_m = section.landside_toe_x_m, section.landside_toe_z_m
    from_m, to_m = sorted(x_m + side * work.size(key) for key in ("from_x_m", "to_x_m"))
    polygon = outlines.rectangle(from_m, to_m, z_m - depth_m, z_m)
    return Built(
        replace(section, improved_ground=(*section.improved_ground, polygon.tolist())),
        {"improved_m3": (to_m - from_m) * depth_m},
        max(to_m - section.landside_toe_x_m, 0.0),
    )
