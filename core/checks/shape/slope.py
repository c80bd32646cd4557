"""The steepest part of an earth slope."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ...section import ground
from ...section.faces import FACE_RUN_PER_RISE, LEAST_FACE_M

MOST_POINTS = 150
ROUNDING_M = 1e-3  # of coordinates


@dataclass(frozen=True)
class Chord:
    """A straight line between two points of a slope. Run and rise leave out walls and steps."""

    top_xz_m: tuple[float, float]
    foot_xz_m: tuple[float, float]
    run_m: float
    rise_m: float
    tolerance_m: float  # of the rise

    @property
    def n(self) -> float:
        return self.run_m / self.rise_m

    @property
    def gentlest_n(self) -> float:
        """The slope 1:n if the rise was overmeasured by its whole tolerance."""
        return self.run_m / (self.rise_m - self.tolerance_m)


@dataclass(frozen=True)
class Slope:
    """One slope, from its shoulder down to its toe or to the top of its revetment."""

    earth_m: float  # height of its earth
    walls_m: float  # and of its walls and steps, added up
    steepest: Chord | None  # None where there is next to no earth


def measure_slope(
    line: Floats, side: str, floor_z_m: float, least_rise_m: float, tolerance_m: float
) -> Slope:
    """Find the steepest chord above `floor_z_m`, on a line between a shoulder and its toe."""
    line = _thinned(ground.down_to(_hollows_filled(ground.outward(line, side)), floor_z_m))
    run_m, rise_m = (np.diff(line, axis=0) * [1, -1]).T
    earth = run_m > FACE_RUN_PER_RISE * rise_m
    out_m, down_m = (np.r_[0, np.cumsum(each * earth)] for each in (run_m, rise_m))
    earth_m, walls_m = float(down_m[-1]), float(rise_m[~earth].sum())
    if earth_m < LEAST_FACE_M:
        return Slope(earth_m, walls_m, None)

    # The steepest chord has both ends on vertices, or one end there and the least rise.
    least_rise_m = min(least_rise_m, earth_m)
    levels_m = np.r_[down_m - least_rise_m, down_m + least_rise_m]
    at_m = np.r_[out_m, np.interp(levels_m, down_m, out_m)]
    fall_m = np.interp(at_m, out_m, down_m)
    runs_m, rises_m = at_m - at_m[:, None], fall_m - fall_m[:, None]
    n = np.full(runs_m.shape, np.inf)
    # Of chords that are equally steep, the highest is shown.
    np.divide(runs_m, rises_m - tolerance_m, out=n, where=rises_m >= least_rise_m - 1e-9)
    top, foot = np.unravel_index(np.argmin(n - 1e-7 * rises_m), n.shape)

    sign = -1 if side == "riverside" else 1
    ends = [
        (sign * float(np.interp(m, out_m, line[:, 0])), float(np.interp(m, out_m, line[:, 1])))
        for m in (at_m[top] + 1e-9, at_m[foot] - 1e-9)
    ]
    size_m = float(runs_m[top, foot]), float(rises_m[top, foot])
    chord = Chord(ends[0], ends[1], *size_m, max(tolerance_m, ROUNDING_M))
    return Slope(earth_m, walls_m, chord)


def _hollows_filled(line: Floats) -> Floats:
    """The line with every ditch and hollow filled to its outer rim, so that it never rises."""
    points = line.tolist()[::-1]
    kept = points[:1]
    for (outer_x, outer_z), (x, z) in zip(points, points[1:]):
        rim_z = kept[-1][1]
        if outer_z < rim_z < z:
            kept.append([outer_x + (x - outer_x) * (rim_z - outer_z) / (z - outer_z), rim_z])
        kept.append([x, max(z, rim_z)])
    return np.array(kept[::-1])


def _thinned(line: Floats) -> Floats:
    """The line with few enough points for every pair of them to be tried."""
    tolerance_m = 0.002
    while len(line) > MOST_POINTS:
        line, tolerance_m = ground.simplified(line, tolerance_m), 2 * tolerance_m
    return line
