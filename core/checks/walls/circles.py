"""The critical circle under a wall: a quick sweep, and the levees' search where it is close."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats
from ..seepage.slip.circles import Circles, Slope
from ..seepage.slip.search import CriticalCircle, search
from ..seepage.slip.slices import Slices
from .model import Wall

CLOSE = (0.99, 1.2)  # of the limit; the sweep alone has been found up to 10 % high
_STEADY = np.zeros((1, 1), int)  # the overflow has one instant


def critical_circle(
    wall: Wall, slices: Slices, under_z_m: float, base_z_m: float, limit: float
) -> CriticalCircle:
    """The circle of least Fs among those that pass between two levels."""
    floors_m = [b.bottom_z_m for b in wall.ground.strata if base_z_m < b.bottom_z_m < under_z_m]
    given = wall, slices, under_z_m, base_z_m, floors_m
    circles = [_grid_search(*given, 9, 1)]
    if CLOSE[0] < circles[0].fs / limit < CLOSE[1]:
        slope = _slope(wall, under_z_m, base_z_m, floors_m)
        circles += filter(None, (_grid_search(*given, 15, 3), search(slope, slices)))
    return min(circles, key=lambda each: each.fs)


def _exit_z_m(wall: Wall) -> float:
    return max(wall.scoured_z_m, wall.tail_z_m)


def _slope(wall: Wall, under_z_m: float, base_z_m: float, floors_m: list[float]) -> Slope:
    river_m, exit_m, edge_m = wall.river_z_m, _exit_z_m(wall), wall.width_m + 0.01
    reach_m, deep_m = 1.5 * (river_m - base_z_m), river_m - under_z_m
    return Slope(
        np.array([(-reach_m, river_m), (0, river_m), (0, exit_m), (edge_m + reach_m, exit_m)]),
        np.array([[0, base_z_m]]),
        (-reach_m, -0.01),
        (edge_m, edge_m + reach_m),
        edge_m,
        np.array([[0, wall.width_m, under_z_m]]),
        0.1,
        [np.array([[0, z_m]]) for z_m in floors_m],
        # The search starts beside these; its own starts suit a slope.
        [-0.9 * deep_m, -0.3 * deep_m, edge_m + 0.7 * (exit_m - under_z_m)],
    )


def _grid_search(
    wall: Wall,
    slices: Slices,
    under_z_m: float,
    base_z_m: float,
    floors_m: list[float],
    count: int,
    starts: int,
) -> CriticalCircle:
    """Search a grid of centres at each of several depths, refining around the best.

    Unlike the search, it takes centres under the river's surface, which sand over clay calls for.
    Such an arc starts level with its centre; the water above would only hold it back.
    """
    width_m, size_m, exit_m = wall.width_m, wall.river_z_m - base_z_m, _exit_z_m(wall)
    lowest_m, range_m = max(wall.riverside_z_m, exit_m), under_z_m - base_z_m

    def tried(places: Floats, slicing: int) -> tuple[Circles, Floats]:
        """Each place is the centre's x and z and the arc's depth, as shares of their ranges."""
        across, up, down = places.reshape(-1, 3).clip(0, 1).T
        x_m, z_m = width_m + size_m * (1.5 * across - 0.75), lowest_m + 2.5 * size_m * up**2
        corner_m = np.hypot(np.abs(x_m - width_m / 2) + width_m / 2, z_m - under_z_m)
        radius_m = np.maximum(z_m - under_z_m + down * range_m, corner_m)
        entry_m = x_m - np.sqrt(radius_m**2 - np.maximum(z_m - wall.river_z_m, 0) ** 2)
        run_m = np.sqrt(np.maximum(radius_m**2 - (z_m - exit_m) ** 2, 0))
        circles = Circles(x_m, z_m, radius_m, entry_m, x_m + run_m)
        fs = slices.safety(circles, _STEADY, slicing)[:, 0]
        return circles, np.where(z_m - radius_m < base_z_m - 1e-6, np.inf, fs)

    grazing = [(under_z_m - z_m - 0.003) / range_m for z_m in floors_m]
    depths, even = np.r_[np.linspace(0, 1, count // 2 + 1), grazing], np.linspace(0, 1, count)
    places = _grid(even, even, depths).reshape(-1, len(depths), 3)
    fs = tried(places, 24)[1].reshape(-1, len(depths))
    chosen = fs.min(axis=0).argsort()[:starts]
    best = places[fs.argmin(axis=0)[chosen], chosen]
    beside = np.linspace(-1, 1, 5)
    moves = _grid(beside, beside, np.array([-2.0, 0, 2])) / (count - 1)
    for scale, slicing in ((1, 30), (0.4, 40), (0.15, 100)):
        places = best[:, None] + scale * moves
        circles, fs = tried(places, slicing)
        best = places[np.arange(starts), fs.reshape(starts, -1).argmin(axis=1)].clip(0, 1)
    x_m, z_m, radius_m, entry_m, end_m = (float(part[fs.argmin()]) for part in circles)
    least = fs.min(keepdims=True)
    return CriticalCircle(float(least[0]), 0, x_m, z_m, radius_m, entry_m, end_m, least)


def _grid(*axes: Floats) -> Floats:
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))
