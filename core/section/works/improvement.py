"""Ground treated against liquefaction. It is only marked: seepage and slip take no credit."""

from __future__ import annotations

from dataclasses import replace

from ...base.arrays import Floats
from ...errors import InputError
from ..keys import Keys
from ..model import Section
from . import outlines
from .built import Built
from .catalog import LANDSIDE, Work

KEY = "improved_ground"


def improved_outlines(section: Section) -> list[Floats]:
    """The marked polygons, for a drawing. The earthquake check is what refuses a bad one."""
    try:
        marked = Keys(section.extra, section.name).items(KEY, 100, [])
        return [Keys({KEY: each}, section.name).points(KEY, 3) for each in marked]
    except InputError:
        return []


def ground_improvement(section: Section, work: Work) -> Built:
    """From the level of a toe down, between two distances outward from it."""
    side, depth_m = work.size("side"), work.size("depth_m")
    x_m, z_m = section.riverside_toe_x_m, section.riverside_toe_z_m
    if side == LANDSIDE:
        x_m, z_m = section.landside_toe_x_m, section.landside_toe_z_m
    from_m, to_m = sorted(x_m + side * work.size(key) for key in ("from_x_m", "to_x_m"))
    polygon = outlines.rectangle(from_m, to_m, z_m - depth_m, z_m)
    earlier = section.extra.get(KEY)
    marked = [*(earlier if isinstance(earlier, list) else ()), polygon.tolist()]
    return Built(
        replace(section, extra={**section.extra, KEY: marked}),
        {"improved_m3": (to_m - from_m) * depth_m},
        max(to_m - section.landside_toe_x_m, 0.0),
    )
