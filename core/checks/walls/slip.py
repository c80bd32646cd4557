"""Circles that pass under the whole wall (3.3.3, 4.3), by the levees' own slices and search.

Open water enters as a soil without strength, so that its weight and its thrust both drive.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.language import tr
from ...section.soil import WATER_KN_M3, Soil
from ...section.strata import Strata
from ..calculation import Calculation, missing_inputs, undecided
from ..findings import Criterion
from ..seepage.slip.circles import Circles, Slope
from ..seepage.slip.search import CriticalCircle, search
from ..seepage.slip.slices import NO_SLIP, Slices
from .model import Wall

FAR_M = 5000.0  # the ground goes on level beyond any circle
DEEP = 3  # times the usual depth, where soft ground lies below it
CLOSE = (0.99, 1.2)  # of the limit; the sweep alone has been found up to 10 % high
_STEADY = np.zeros((1, 1), int)  # the overflow has one instant


class Heads:
    """Pore water that is hydrostatic under a line, which may lie above the ground."""

    def __init__(self, x_m: Floats, z_m: Floats) -> None:
        self._x_m, self._z_m = x_m, z_m

    def pressure_m(self, x_m: Floats, z_m: Floats, ground_z_m: Floats, instants: Ints) -> Floats:
        return np.maximum(np.interp(x_m, self._x_m, self._z_m) - z_m, 0)[:, None]

    def levels_m(self, from_x_m: float, to_x_m: float) -> Floats:
        return self._z_m[None]


@dataclass(frozen=True, eq=False)
class Slip:
    """A wall's critical circle, with the ground and water that it was found in."""

    strata: Strata
    water: Heads
    circle: CriticalCircle


def strata_of(wall: Wall, base_z_m: float) -> Strata:
    """The wall and its ground, scoured, down to a level."""
    width_m, heel_m, crest_m = wall.width_m, wall.heel_m, wall["crest_z_m"]
    brink_m, foot_m = wall.brink_m, width_m - wall.toe_m
    out_m, fill_m = np.array(wall.fill_line).T
    corners_m = [-FAR_M, *(heel_m - out_m), 0, heel_m, brink_m, foot_m, width_m, width_m + FAR_M]
    x_m = np.unique(np.round(corners_m, 6))
    ends_m, middle_m = np.stack([x_m[:-1], x_m[1:]]), (x_m[:-1] + x_m[1:]) / 2
    river, land = middle_m < 0, middle_m > width_m
    if wall.double:
        floor_m = min(wall["ground_z_m"], wall.riverside_z_m)
        solid_m, soil_m = np.full(ends_m.shape, floor_m), np.full(ends_m.shape, crest_m)
    else:
        floor_m, top_m = wall.bottom_z_m, wall.base_top_z_m
        batter = np.clip((foot_m - ends_m) / max(foot_m - brink_m, 1e-6), 0, 1)
        stem = (middle_m > heel_m) & (middle_m < foot_m)
        height_share = np.where(middle_m < brink_m, 1, batter)
        soil_m = solid_m = top_m + (crest_m - top_m) * stem * height_share
    ground_m = np.select([river, land], [wall.riverside_z_m, wall.scoured_z_m], floor_m)
    solid_m = np.where(river | land, ground_m, solid_m)
    soil_m = np.where(middle_m < heel_m, np.interp(heel_m - ends_m, out_m, fill_m), soil_m)
    soil_m = np.where(land, ground_m, np.maximum(soil_m, solid_m))
    water_m = np.maximum(np.where(middle_m < brink_m, wall.river_z_m, wall.tail_z_m), soil_m)
    beds = wall.ground.between(np.inf, base_z_m)
    floors_m = (np.minimum(ground_m, bottom_m) for _, _, bottom_m in beds)
    levels_m = np.stack(np.broadcast_arrays(water_m, soil_m, solid_m, ground_m, *floors_m), -1)
    concrete_kn_m3 = 0.0 if wall.double else wall["concrete_kn_m3"]
    soils = [
        Soil(tr("Open water"), unit_weight_kn_m3=WATER_KN_M3),
        wall.fill(0).soil,
        Soil(tr("Concrete of the wall"), unit_weight_kn_m3=concrete_kn_m3),
        *(bed.soil for bed, _, _ in beds),
    ]
    slots = np.tile(np.arange(len(soils)), (len(middle_m), 1))
    return Strata(x_m, levels_m[0], levels_m[1], slots, soils)


def check_slip(
    wall: Wall, criterion: Criterion, limit: float, heads_z_m: tuple[float, float]
) -> tuple[Calculation, Slip | None]:
    """Check overall slip, with `heads_z_m` under the wall's two ends. Circles cut cutoffs.

    Ground can flow between bearing piles, and how much of it they hold is not known. So a circle
    that cuts them can pass the wall, but only one under their tips can fail it.
    """
    x_m = np.array([-1e-3, 0, wall.width_m, wall.width_m + 1e-3])
    water = Heads(x_m, np.array([wall.river_z_m, *heads_z_m, wall.tail_z_m]))
    slip, base_m = _critical(wall, water, wall.bottom_z_m, limit)
    between_piles = wall.piled
    deepest_m = wall.pile_tips_z_m - DEEP * _reach_m(wall)
    if not wall.lacks("pile_length_m") and (
        slip.circle.fs < limit or _soft(wall, base_m, deepest_m, limit)
    ):
        under, base_m = _critical(wall, water, wall.pile_tips_z_m, limit)
        if under.circle.fs < max(limit, slip.circle.fs):
            slip, between_piles = under, False
    circle = slip.circle
    if not circle.fs < NO_SLIP:
        return undecided(criterion, tr("no slip circle fits under the wall")), None
    if between_piles and circle.fs < limit:
        if wall.lacks("pile_length_m"):
            return missing_inputs(criterion, "pile_length_m"), slip
        reason = tr(
            "a circle through the piles has Fs = {fs:.3f}; whether they hold the ground needs a"
            " check of its own",
            fs=circle.fs,
        )
        return undecided(criterion, reason), slip
    reason = tr(
        "modified Fellenius; centre ({x_m:.2f}, {z_m:.2f}), radius {radius_m:.2f} m; no circle"
        " was tried below z = {base_m:.1f} m",
        x_m=circle.centre_x_m,
        z_m=circle.centre_z_m,
        radius_m=circle.radius_m,
        base_m=base_m,
    )
    assumed = (*wall.notes(base_m), *(() if wall.double else wall.defaults("slip_fs")))
    return Calculation(criterion.judge(circle.fs, limit, reason), assumed=assumed), slip


def _critical(wall: Wall, water: Heads, under_m: float, limit: float) -> tuple[Slip, float]:
    """The critical circle under a level, and the lowest level that was tried."""

    def down_to(base_m: float) -> Slip:
        strata = strata_of(wall, base_m - 1)
        circle = critical_circle(wall, Slices(strata, 1, water), under_m, base_m, limit)
        return Slip(strata, water, circle)

    base_m, deep_m = (min(under_m, wall.scoured_z_m) - n * _reach_m(wall) for n in (1, DEEP))
    slip = down_to(base_m)
    if not _soft(wall, base_m, deep_m, limit):
        return slip, base_m
    return min(slip, down_to(deep_m), key=lambda each: each.circle.fs), deep_m


def _reach_m(wall: Wall) -> float:
    return max(2 * wall.head_m, wall.width_m)


def _soft(wall: Wall, top_m: float, bottom_m: float, limit: float) -> bool:
    """Whether a bed between two levels could not bear a fill as high as the river, by Prandtl."""
    load_kpa = wall["fill_unit_weight_kn_m3"] * (wall.river_z_m - wall.scoured_z_m)
    return any(
        (2 + np.pi)
        * (bed.soil.c_kpa + wall.overburden_kpa(wall.scoured_z_m, z_m) * bed.soil.tan_phi)
        < limit * load_kpa
        for bed, z_m, _ in wall.ground.between(top_m, bottom_m)
    )


def critical_circle(
    wall: Wall, slices: Slices, under_z_m: float, base_z_m: float, limit: float
) -> CriticalCircle:
    """The circle of least Fs between two levels: by a sweep, and the levees' search if close."""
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
