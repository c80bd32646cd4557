"""The plane geometry that works share."""

from __future__ import annotations

import numpy as np
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from ...base.arrays import Floats
from ...base.language import tr
from .. import ground
from ..model import Section
from .catalog import Work, no_room

MOST_POINTS = 45  # of one side of a zone; the section file takes 100 in all
FORELAND_FALL_M = 2.0  # ground this far under the riverside toe is the channel's bank
EDGE_M = 0.5  # of foreland that stays between a work and the model's end


def mirrored(line: Floats, side: int) -> Floats:
    """The line with x running outward on this side. Doing it twice undoes it."""
    return (line * [side, 1])[::side]


def with_verticals(line: Floats, x_m: Floats) -> Floats:
    """The same line, with a vertex on each of these verticals."""
    new_m = np.unique([x for x in x_m if np.abs(line[:, 0] - x).min() > 1e-9])
    points = np.column_stack([new_m, ground.level(line, new_m)])
    return np.insert(line, np.searchsorted(line[:, 0], new_m), points, axis=0)


def raised(line: Floats, cap: Floats) -> tuple[Floats, Floats]:
    """The line, and the line lifted to the cap where that is higher, vertex for vertex."""
    line = with_verticals(line, cap[:, 0])
    under = (line[:, 0] >= cap[0, 0] - 1e-9) & (line[:, 0] <= cap[-1, 0] + 1e-9)
    lift_m = np.where(under, ground.level(cap, line[:, 0]) - line[:, 1], 0)
    crossed = np.flatnonzero(lift_m[:-1] * lift_m[1:] < -1e-18)
    share = (lift_m[crossed] / (lift_m[crossed] - lift_m[crossed + 1]))[:, None]
    points = line[crossed] + share * (line[crossed + 1] - line[crossed])
    line, lift_m = np.insert(line, crossed + 1, points, 0), np.insert(lift_m, crossed + 1, 0)
    return line, line + np.maximum(lift_m, 0)[:, None] * [0, 1]


def outermost_x_m(line: Floats, shoulder_m: float, toe_m: float, z_m: float) -> float:
    """The last place between shoulder and toe where the slope is this high, or the shoulder."""
    level = np.array([[shoulder_m, z_m], [toe_m, z_m]])
    slope = raised(ground.between(line, shoulder_m, toe_m), level)[0]
    return float(slope[slope[:, 1] >= z_m - 1e-9, 0].max(initial=shoulder_m))


def thinned(line: Floats, shift: int, least_m: float = 1e-6) -> Floats:
    """A line with few enough points for a zone, moved up (1) or down (−1) by the error made."""
    tolerance_m = least_m
    while len(fewer := ground.simplified(line, tolerance_m)) > MOST_POINTS:
        tolerance_m = max(1.5 * tolerance_m, 0.005)
    return fewer + np.array([0, shift * 1.2 * tolerance_m * (tolerance_m > 1e-6)])


def between(top: Floats, bottom: Floats) -> Floats:
    """A polygon that holds all that lies between two lines."""
    ring = np.vstack([thinned(top, 1), thinned(bottom, -1)[::-1]])
    return ring[np.abs(ring - np.roll(ring, 1, axis=0)).max(axis=1) > 1e-9]


def rectangle(from_x_m: float, to_x_m: float, low_z_m: float, high_z_m: float) -> Floats:
    return np.array(
        [[from_x_m, to_x_m, to_x_m, from_x_m], [low_z_m, low_z_m, high_z_m, high_z_m]]
    ).T


def earth(line: Floats) -> BaseGeometry:
    """All that lies under a ground line."""
    low_m = line[:, 1].min() - 1000
    return Polygon([*line, (line[-1, 0], low_m), (line[0, 0], low_m)]).buffer(0)


def buried_m2(section: Section, polygon_xz_m: Floats) -> float:
    return float(Polygon(polygon_xz_m).buffer(0).intersection(earth(section.surface_xz_m)).area)


def length_m(line: Floats) -> float:
    return float(np.hypot(*np.diff(line, axis=0).T).sum())


def foreland_m(section: Section) -> float:
    """How much ground there is to build on in front of the riverside toe."""
    toe_m, low_m = -section.riverside_toe_x_m, section.riverside_toe_z_m - FORELAND_FALL_M
    line = mirrored(section.surface_xz_m, -1)
    line = ground.between(line, toe_m, line[-1, 0])
    fallen = np.flatnonzero(line[:, 1] < low_m)
    if not fallen.size:
        return max(float(line[-1, 0] - toe_m) - EDGE_M, 0.0)
    (x0, z0), (x1, z1) = line[fallen[0] - 1], line[fallen[0]]
    return float(x0 + (x1 - x0) * (z0 - low_m) / (z0 - z1) - toe_m)


def need_foreland(section: Section, work: Work, needed_m: float) -> None:
    room_m = foreland_m(section)
    if needed_m > room_m + 1e-6:
        cause = tr("it reaches past the {room_m:.1f} m of foreland in the section", room_m=room_m)
        raise no_room(work, cause)
