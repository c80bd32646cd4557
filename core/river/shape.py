"""Finding the levee in a ground profile: crest, toes, and how much ground to model.

x is 0 on the centerline and grows landward.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage

from ..arrays import Floats
from ..section import ground
from ..section.faces import find_structures
from .cleaning import cleaned

CREST_SEARCH_M = 30.0
TOE_SLOPE = 0.08  # ground counts as the levee's while it falls this fast on average, berms and all
CLEAR_GAIN_M = 0.35
HOLLOW_M = 0.5  # anything deeper at the toe is a ditch
DITCH_WIDTH_M = 6.0  # narrower hollows are bridged while looking for the toes
FORELAND_M = 10.0  # a riverside bench this wide is the high-water bed, not a berm
ADJACENT_LAND_M = 50.0  # there is no levee only if this much land stays above the high water
LOW_FORELAND_M = 5.0  # and so is a narrower one, down at the level of the land
LEAST_HIGH_LAND_M = 20.0  # a profile that ends sooner may have ended on a crest
LEAST_HEIGHT_M = 0.3
RIVERSIDE_EXTENT_M = 100.0  # 河川堤防の構造検討の手引き 4.3
LANDSIDE_HEIGHTS = 10.0
_STEP_M = 0.1


class NoGroundError(Exception):
    """The ground data does not show the levee here. The message says why."""


@dataclass(frozen=True, eq=False)
class Shape:
    """A levee and the ground that is modelled with it."""

    surface_xz_m: Floats
    riverside_toe_x_m: float
    landside_toe_x_m: float
    crest_x_m: tuple[float, float]
    no_levee: bool
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @cached_property
    def crest_z_m(self) -> float:
        return float(ground.between(self.surface_xz_m, *self.crest_x_m)[:, 1].max())

    @cached_property
    def toes_xz_m(self) -> Floats:
        toes = (self.riverside_toe_x_m, self.landside_toe_x_m)
        structures = find_structures(self.surface_xz_m)
        return np.array([(x_m, structures.ground_z_m(self.surface_xz_m, x_m)) for x_m in toes])

    @cached_property
    def land_z_m(self) -> float:
        """The level of the land: the toe's, unless that lies in a hollow."""
        toe_x_m, toe_z_m = self.toes_xz_m[1]
        beyond_m = np.median(ground.level(self.surface_xz_m, toe_x_m + np.linspace(0, 10, 41)))
        return float(np.clip(beyond_m, toe_z_m, toe_z_m + HOLLOW_M))


def find_shape(
    xz_m: Floats,
    hwl_m: float,
    normal_level_m: float,
    cell_m: float | None = None,
    ends_at_far_bank: bool = False,
) -> Shape:
    """Read a profile; `cell_m` says that it comes from a DEM. Raises NoGroundError."""
    if len(xz_m) < 3 or np.ptp(xz_m[:, 0]) < 5:
        raise NoGroundError("the ground data here is too short to show a levee")
    line, dropped = cleaned(xz_m, 0.04 if cell_m else 0.03)
    x = np.arange(np.ceil(line[0, 0] / _STEP_M), line[-1, 0] / _STEP_M) * _STEP_M + 1e-4
    z = ground.level(line, x)
    width = round(DITCH_WIDTH_M / _STEP_M)
    bridged = ndimage.grey_closing(np.pad(z, width, "edge"), width + 1)[width:-width]
    top = _crest(x, z, hwl_m)
    landside, no_levee = _landside_toe(bridged[top:], z[top::-1], hwl_m)
    riverside = _riverside_toe(bridged[top::-1], bridged[top + landside])
    height_m = z[top] - bridged[top + landside]
    landside, riverside = _into_hollow(z[top:], landside), _into_hollow(z[top::-1], riverside)
    toes_m = [_corner(line, x[top - riverside], -1), _corner(line, x[top + landside], 1)]

    if not no_levee:
        _require_toes(line, toes_m, height_m, z[top] - bridged[top - riverside], cell_m)
        if toes_m[0] - line[0, 0] < 0.3 and line[0, 1] > normal_level_m + 1:
            raise NoGroundError("the ground data ends on the riverside slope")
    if cell_m:
        line, toes_m[0] = _sharpened(line, toes_m[0], -1, cell_m)
        line, toes_m[1] = _sharpened(line, toes_m[1], 1, cell_m)
    toes_m = [min(toes_m[0], x[top] - 0.1), max(toes_m[1], x[top] + 0.1)]
    crest_x_m = ground.crest_edges(line, *toes_m)

    start_m = x[_river_end(z, top, top - riverside, hwl_m, normal_level_m, ends_at_far_bank)]
    start_m = min(start_m, toes_m[0] - 5)
    end_m = toes_m[1] + max(LANDSIDE_HEIGHTS * height_m, 15)
    assumptions, warnings = [], []
    if end_m > line[-1, 0] + 0.5 and not no_levee:
        text = (
            f"The ground data ends {line[-1, 0] - toes_m[1]:.0f} m past the landside toe; it is"
            f" extended level to {end_m - toes_m[1]:.0f} m"
        )
        warnings.append(text)
        if line[-1, 0] - toes_m[1] < 2 * height_m:
            assumptions.append(text)
    near = dropped[(dropped[:, 0] > toes_m[0] - 3) & (dropped[:, 0] < toes_m[1] + 3)]
    if len(near):
        warnings.append("Thin spikes (posts, fences, parapets) were dropped from the ground line")
        if near[:, 1].max() >= hwl_m > z[top]:
            warnings.append(
                "Only a thin wall or post reaches the design high water; it is not counted"
            )
    if cell_m and not no_levee and cell_m > max(2.0, (crest_x_m[1] - crest_x_m[0]) / 2) * 1.01:
        text = f"DEM cells of {cell_m:.1f} m are too coarse for this levee: they shave its crest"
        warnings.append(text)
        assumptions.append(text)
    surface = _modelled(line, round(start_m, 1), round(end_m, 1), toes_m)
    return Shape(
        surface,
        float(toes_m[0]),
        float(toes_m[1]),
        crest_x_m,
        no_levee,
        tuple(assumptions),
        tuple(warnings),
    )


def _crest(x: Floats, z: Floats, hwl_m: float) -> int:
    """The top of the nearest ground that holds the flood, or failing that comes closest to it."""
    near = np.abs(x) <= CREST_SEARCH_M
    if not near.any():
        raise NoGroundError("the ground data does not reach the centerline")
    start = int(np.argmax(np.where(near, np.minimum(z, hwl_m + 0.3) - 0.05 * np.abs(x), -np.inf)))
    reach = round(15 / _STEP_M)
    first = start - _until_dip(z[start::-1][:reach]) + 1
    last = start + _until_dip(z[start:][:reach])
    return first + int(np.argmax(z[first:last] - 0.02 * np.abs(x[first:last] - x[start])))


def _until_dip(z: Floats) -> int:
    return _first(z < np.maximum.accumulate(z) - 0.3)


def _first(condition: Floats) -> int:
    """Where a condition first holds, or the length if nowhere."""
    return int(np.argmax(np.r_[condition, True]))


def _knee(outward_z: Floats) -> int:
    """The toe is where the ground has fallen farthest below a line of TOE_SLOPE.

    A later step takes it from an earlier one only by a clear gain, so that it stays at the
    slope's foot and does not jump to a kerb beyond the road there.
    """
    z = outward_z[: _first(outward_z > np.minimum.accumulate(outward_z) + 1.0)]  # next bank
    gain_m = -z - TOE_SLOPE * _STEP_M * np.arange(len(z))
    ahead_m = ndimage.maximum_filter1d(gain_m, 31, mode="nearest", origin=-15)
    good_m = gain_m.max() - min(CLEAR_GAIN_M, (gain_m.max() - gain_m[0]) / 4)
    return _first((gain_m >= ahead_m) & (gain_m >= good_m))


def _into_hollow(outward_z: Floats, toe: int) -> int:
    """Bridging lifts a toe that lies in a shallow hollow; let it slide back down the slope."""
    z = outward_z[toe:][:40]
    fall_m = -np.diff(z)
    end = _first(fall_m < 1.5 * TOE_SLOPE * _STEP_M)
    wall = _first(fall_m > 1.5 * _STEP_M)
    return toe + min(end, wall) if z[0] - z[min(end, wall)] <= HOLLOW_M else toe


def _landside_toe(land_z: Floats, riverward_z: Floats, hwl_m: float) -> tuple[int, bool]:
    """The toe, in steps from the crest, and whether the land stays above the high water."""
    toe = _knee(land_z)
    if land_z[toe] < hwl_m:
        return toe, False
    low = _first(land_z < hwl_m)
    if low < min(len(land_z), toe + ADJACENT_LAND_M / _STEP_M):
        return low + _knee(land_z[low:]), False
    high_m = (low + _first(riverward_z < hwl_m)) * _STEP_M
    ends_falling = low == len(land_z) and len(land_z) - toe < 10 and toe > 20
    if high_m < LEAST_HIGH_LAND_M or (ends_falling and high_m < ADJACENT_LAND_M):
        raise NoGroundError("the ground data ends before it shows the landside ground")
    return toe, True


def _riverside_toe(river_z: Floats, land_z_m: float) -> int:
    """The toe, in steps from the crest: at the high-water bed, or else at the river's own."""
    end = len(river_z)
    for width_m, highest_m in ((FORELAND_M, np.inf), (LOW_FORELAND_M, land_z_m + 0.7)):
        width = round(width_m / _STEP_M)
        inner, outer = river_z[:-width], river_z[width:]
        bench = (inner - outer < 0.6 * TOE_SLOPE * width_m) & (
            inner < min(highest_m, river_z[0] - 1)
        )
        if bench.any():
            end = min(end, _first(bench) + width)
    return _knee(river_z[:end])


def _corner(line: Floats, x_m: float, side: int) -> float:
    """Move a toe from the sampling grid onto the vertex beside it, if there is one."""
    near = line[np.abs(line[:, 0] - x_m) <= 2 * _STEP_M]
    if not len(near):
        return round(float(x_m), 2)
    return float(near[np.argmax(-near[:, 1] - side * TOE_SLOPE * near[:, 0]), 0])


def _require_toes(
    line: Floats, toes_m: list[float], height_m: float, riverside_m: float, cell_m: float | None
) -> None:
    if height_m < LEAST_HEIGHT_M and (cell_m or riverside_m < LEAST_HEIGHT_M):
        raise NoGroundError(
            "no levee shows near the centerline (a gap at a bridge or sluice?), and the ground"
            " is below the design high water"
        )
    # A surveyor stops past the toe; a raster may stop anywhere, on a berm for one.
    if line[-1, 0] - toes_m[1] < (max(2 * height_m, 8) if cell_m else 0.3):
        raise NoGroundError("the ground data ends before it shows the landside ground")


def _sharpened(line: Floats, toe_m: float, side: int, cell_m: float) -> tuple[Floats, float]:
    """Restore the corner that a raster's cells round off; a round toe hides its gradient."""
    out_m = cell_m * np.array([-3.5, -2.0, 0.7, 2.5])
    z = ground.level(line, toe_m + side * out_m)
    slope, land = (z[1] - z[0]) / (out_m[1] - out_m[0]), (z[3] - z[2]) / (out_m[3] - out_m[2])
    if slope > land - 0.1:
        return line, toe_m
    at_m = (z[2] - z[1] + slope * out_m[1] - land * out_m[2]) / (slope - land)
    corner = np.round([toe_m + side * at_m, z[1] + slope * (at_m - out_m[1])], 3)
    moved_m = abs(corner[1] - ground.level(line, corner[0]))
    if not out_m[1] < at_m < out_m[2] or moved_m > min(0.2 * cell_m, 0.4):
        return line, toe_m
    low_m, high_m = np.sort(np.round(toe_m + side * out_m[1:3], 3))
    if low_m <= line[0, 0] or high_m >= line[-1, 0]:
        return line, toe_m
    before, after = (
        ground.between(line, line[0, 0], low_m),
        ground.between(line, high_m, line[-1, 0]),
    )
    return np.vstack([before, corner, after]), float(corner[0])


def _river_end(
    z: Floats, top: int, toe: int, hwl_m: float, normal_level_m: float, ends_at_far_bank: bool
) -> int:
    """Just into the river at its normal level, at most 100 m out, and short of the far bank."""
    outward = z[toe::-1][: round(RIVERSIDE_EXTENT_M / _STEP_M) + 1]
    water = _first(outward <= normal_level_m)
    lowest = np.minimum.accumulate(outward)
    far_bank = _first((outward >= min(hwl_m, z[top]) - 0.5) & (outward > lowest + 1.0))
    if ends_at_far_bank and water < len(outward):
        far_bank = len(outward)  # anything high on the way is only an old levee in the foreland
    room = round(max(10, 2 * (z[top] - z[toe])) / _STEP_M)  # for the slip circles
    end = min(max(water + 30, room), far_bank, len(outward)) - 1
    if outward[end] > lowest[end] + 0.5:  # not up the other side of the channel
        end = int(np.flatnonzero(outward[: end + 1] <= lowest[end] + 0.1)[-1])
    return toe - end


def _modelled(line: Floats, start_m: float, end_m: float, toes_m: list[float]) -> Floats:
    """The model's ground line; far from the levee, with less detail."""
    cuts_m = [start_m, max(toes_m[0] - 12, start_m), *toes_m, min(toes_m[1] + 12, end_m), end_m]
    tolerances_m = (0.15, 0.02, 0.02, 0.02, 0.1)
    pieces = [
        ground.simplified(ground.between(line, a, b), tolerance_m)
        for a, b, tolerance_m in zip(cuts_m, cuts_m[1:], tolerances_m)
        if b > a
    ]
    surface = np.round(np.vstack(pieces), 4)
    # A wall that stands on a cut is in both pieces.
    surface = surface[np.sort(np.unique(surface, axis=0, return_index=True)[1])]
    return ground.simplified(surface, 2e-4)
