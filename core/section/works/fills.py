"""Enlargements and berms: fill on a slope, which moves its toe and buries its revetment."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...base.language import tr
from .. import ground
from ..faces import find_structures
from ..linings import outside
from ..model import Section, Zone
from . import materials, outlines
from .built import Built
from .catalog import LANDSIDE, Work, no_room

LEAST_FILL_M2 = 0.1
FARTHEST_M = 300.0  # that a berm's slope is followed
STEEPEST = 2.0  # 河川管理施設等構造令 第22条


def enlargement(section: Section, work: Work, side: int) -> Built:
    """The toe moves out by the width. From there one plane rises to the shoulder, or at the
    given slope to the crest's level."""
    line, shoulder, toe_m = _outward(section, side)
    x_m = toe_m + work.size("width_m")
    z_m = ground.foot(_bridged(line, toe_m), x_m)
    rise_m, run_m = shoulder[1] - z_m, x_m - shoulder[0]
    if rise_m < 0.1:
        raise no_room(work, tr("the ground at the new toe is as high as the crest"))
    slope = work.dimensions.get("slope", max(run_m / rise_m, STEEPEST))
    edge_m = max(x_m - slope * rise_m, shoulder[0])
    top_z_m = z_m + (x_m - edge_m) / slope
    cap = np.array([[shoulder[0], top_z_m], [edge_m, top_z_m], [x_m, z_m]])
    return _filled(section, work, side, cap, edge_m)


def berm(section: Section, work: Work, side: int) -> Built:
    """A level top, its height above the toe, and a slope down to wherever the ground is."""
    line, shoulder, toe_m = _outward(section, side)
    toe_z_m = section.landside_toe_z_m if side == LANDSIDE else section.riverside_toe_z_m
    top_z_m = toe_z_m + work.size("height_m")
    if top_z_m > shoulder[1] - 0.1:
        raise no_room(
            work, tr("the slope is only {height_m:.1f} m high", height_m=shoulder[1] - toe_z_m)
        )
    from_m = outlines.outermost_x_m(line, shoulder[0], toe_m, top_z_m)
    edge_m = from_m + work.size("width_m")
    far = [edge_m + FARTHEST_M, top_z_m - FARTHEST_M / work.size("slope")]
    cap = np.array([[from_m, top_z_m], [edge_m, top_z_m], far])
    old, new = outlines.raised(_bridged(line, toe_m), cap)
    landed = (new[:, 1] - old[:, 1] < 1e-9) & (old[:, 0] > from_m + 1e-6)
    landed &= (old[:, 0] >= min(toe_m, edge_m)) & (old[:, 0] <= far[0])
    if not landed.any():
        raise no_room(work, tr("its slope does not meet the ground"))
    # On a wider berm below it, it ends there and leaves the toe where it is.
    cap = ground.between(cap, from_m, old[landed, 0].min())
    return _filled(section, work, side, cap, shoulder[0])


def _outward(section: Section, side: int) -> tuple[Floats, Floats, float]:
    """The ground line, the shoulder and the toe of one side, with x running outward. The line is
    extended level far past its end."""
    line = outlines.mirrored(section.surface_xz_m, side)
    line = np.vstack([line, line[-1] + [2 * FARTHEST_M, 0]])
    shoulder_m = side * section.shoulders_x_m[side == LANDSIDE]
    here = ground.between(line, shoulder_m, shoulder_m)
    toe_m = section.landside_toe_x_m if side == LANDSIDE else -section.riverside_toe_x_m
    return line, here[np.argmax(here[:, 1])], toe_m


def _ditches(line: Floats, toe_m: float) -> list[Floats]:
    """The rims of each lined ditch from the toe outward, at the level of the lower."""
    found = []
    for near, far in find_structures(line).ditches:
        if far.to_x_m > toe_m:
            z_m = min(near.from_z_m, far.to_z_m)
            found.append(np.array([[near.from_x_m, z_m], [far.to_x_m, z_m]]))
    return found


def _bridged(line: Floats, toe_m: float) -> Floats:
    for rims in _ditches(line, toe_m):
        line = outlines.raised(line, rims)[1]
    return line


def _filled(section: Section, work: Work, side: int, cap: Floats, shoulder_m: float) -> Built:
    line, _, toe_m = _outward(section, side)
    # A lined ditch that the fill reaches is filled from rim to rim.
    reached = [rims for rims in _ditches(line, toe_m) if rims[0, 0] < cap[-1, 0] - 1e-6]
    old, new = outlines.raised(line, cap)
    lifted = np.flatnonzero(new[:, 1] > old[:, 1] + 1e-9)
    if not lifted.size:
        raise no_room(work, tr("it lies within the present ground"))
    from_m, new_toe_m = old[lifted[0] - 1, 0], max(old[lifted[-1] + 1, 0], toe_m)
    to_m = max([old[lifted[-1] + 1, 0], *(rims[1, 0] for rims in reached)])
    from_m = min([from_m, *(rims[0, 0] for rims in reached)])
    for rims in reached:
        new = outlines.raised(new, rims)[1]
    top, bottom = (ground.between(each, from_m, to_m) for each in (new, old))
    fill_m2 = _area_m2(top) - _area_m2(bottom)
    if fill_m2 < max(LEAST_FILL_M2, 0.01 * (to_m - from_m)):
        raise no_room(work, tr("it lies within the present ground"))

    shoulders_m, end_m = list(section.shoulders_x_m), line[-2, 0]
    shoulders_m[side == LANDSIDE] = side * float(shoulder_m)
    if side == LANDSIDE:
        soil = materials.pervious_fill(section, work)
        section = _landside(section, new_toe_m)
        end_m += new_toe_m - toe_m
    else:
        outlines.need_foreland(section, work, max(to_m - toe_m, 0))
        soil = materials.tight_fill(section, work)
        section = replace(section, riverside_toe_x_m=-float(new_toe_m))
        section = with_erosion_inputs_after_fill(section, float(new_toe_m - toe_m))
    section = with_shape_inputs_after_fill(section, work)
    surface = ground.simplified(ground.between(new, new[0, 0], end_m), 1e-7)
    polygon = outlines.between(*(outlines.mirrored(each, side) for each in (top, bottom)))
    warnings = [
        tr(
            "{measure}: the lined ditch at x = {x_m:.1f} is filled in, and its replacement is not"
            " in the model",
            measure=work.title,
            x_m=side * rims[0, 0],
        )
        for rims in reached
    ]
    warnings += materials.unsuited(section, work, soil, side)
    section = replace(
        section,
        surface_xz_m=outlines.mirrored(surface, side),
        crest_x_m=(shoulders_m[0], shoulders_m[1]),
        zones=(*section.zones, Zone(polygon, soil)),
        warnings=(*section.warnings, *warnings),
        linings=outside(section.linings, *sorted((side * from_m, side * to_m))),
    )
    return Built(section, {"fill_m3": fill_m2})


def _landside(section: Section, toe_m: float) -> Section:
    """The section with its landside toe moved. Zones that reached the model's end move with it."""
    end_m, shift_m = section.surface_xz_m[-1, 0], toe_m - section.landside_toe_x_m
    zones = []
    for zone in section.zones:
        polygon = zone.polygon_xz_m.copy()
        polygon[polygon[:, 0] >= end_m - 1e-6, 0] += shift_m
        zones.append(Zone(polygon, zone.soil))
    return replace(
        section,
        landside_toe_x_m=float(toe_m),
        former_toe_x_m=section.first_toe_x_m,
        zones=tuple(zones),
    )


def _area_m2(line: Floats) -> float:
    return float(np.diff(line[:, 0]) @ (line[1:, 1] + line[:-1, 1]) / 2)


def filled_side(work: Work) -> str:
    """The slope that a fill lies on; blank for any other work."""
    kind, _, side = work.measure.partition("_")
    return side if kind in ("enlargement", "berm") else ""


def with_erosion_inputs_after_fill(section: Section, riverside_m: float) -> Section:
    """Riverside fill buries that slope's revetment, and narrows the berm by `riverside_m`."""
    section = _without_revetments(section, "erosion", lambda slope: slope == "riverside")
    keys = section.inputs_of("erosion")
    if not isinstance(keys, Mapping):
        return section
    width_m = keys.get("berm_width_m")
    if not isinstance(width_m, (int, float)):
        return section
    narrowed = {**keys, "berm_width_m": round(width_m - min(riverside_m, max(width_m, 0)), 3)}
    return section.with_inputs("erosion", narrowed)


def with_shape_inputs_after_fill(section: Section, work: Work) -> Section:
    """Fill steeper than 1:2 buries its slope's revetment, which then cannot excuse that slope."""
    side = filled_side(work)
    if not side or work.dimensions.get("slope", STEEPEST) >= STEEPEST:
        return section
    for group in ("shape", "erosion") if side == "landside" else ("shape",):
        section = _without_revetments(section, group, lambda slope: slope == side)
    return section


def _without_revetments(section: Section, group: str, buried: Callable[[Any], bool]) -> Section:
    """Drops a group's buried revetments, with a warning. Bad keys are left for it to refuse."""
    keys = section.inputs_of(group)
    if not isinstance(keys, Mapping) or not isinstance(every := keys.get("revetments"), list):
        return section
    kept = [each for each in every if not (isinstance(each, Mapping) and buried(each.get("slope")))]
    if kept == every:
        return section
    warning = tr("New fill lies on the slope's revetment, so that revetment is not counted")
    return replace(
        section.with_inputs(group, {**keys, "revetments": kept}),
        warnings=tuple(dict.fromkeys((*section.warnings, warning))),
    )
