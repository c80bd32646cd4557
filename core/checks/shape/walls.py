"""Thin things that stand on a levee: parapets, and posts, fences and kerbs."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ...base.arrays import Floats
from ...section import ground
from ...section.faces import FACE_RUN_PER_RISE, LEAST_FACE_M
from .lines import span_m, with_crossings

WIDEST_M = 1.2
THINNEST_WALL_M = 0.2  # anything thinner is a post or a fence
_STEP_M = 0.02


class Wall(NamedTuple):
    """A thin wall that stands on the ground line."""

    foot_z_m: float
    top_z_m: float
    width_m: float  # of its upright part, under any flare of the foot


def without_walls(line: Floats, from_x_m: float, to_x_m: float) -> tuple[Floats, Wall | None]:
    """The earth's line, and the highest wall that stood on it between two verticals."""
    x_m = np.arange(from_x_m - 2 * WIDEST_M, to_x_m + 2 * WIDEST_M, _STEP_M) + 1e-4
    z_m = ground.level(line, x_m)
    earth_m = ndimage.grey_opening(z_m, round(WIDEST_M / _STEP_M) + 1, mode="nearest")
    walls = []
    for first, after in np.flatnonzero(np.diff(np.r_[0, z_m > earth_m + 1e-6, 0])).reshape(-1, 2):
        around = slice(max(first - 1, 0), after + 1)
        (left_m, right_m), foot_m = x_m[around][[0, -1]], float(earth_m[first:after].max())
        upright = np.abs(np.diff(z_m[around])).max() * FACE_RUN_PER_RISE >= _STEP_M
        if not upright or right_m < from_x_m or left_m > to_x_m:
            continue
        thing = ground.between(line, left_m, right_m)
        top_m = float(thing[:, 1].max())
        width_m = float(np.ptp(span_m(thing, (foot_m + top_m) / 2)))
        if top_m - foot_m >= LEAST_FACE_M - 1e-3 and width_m >= THINNEST_WALL_M - 1e-3:
            walls.append(Wall(round(foot_m, 4), top_m, width_m))
        line = with_crossings(line, foot_m)
        inside = (line[:, 0] >= left_m) & (line[:, 0] <= right_m)
        line[inside, 1] = np.minimum(line[inside, 1], foot_m)
    return line, max(walls, key=lambda wall: wall.top_z_m, default=None)
