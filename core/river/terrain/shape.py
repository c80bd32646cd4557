"""Finding the levee in a ground profile: crest, toes, and how much ground to model.

x is 0 on the centerline and grows landward.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...base.arrays import Floats
from ...base.language import tr
from ...section import ground
from ...section.faces import find_structures
from ...section.linings import Lining
from .cleaning import cleaned
from .slopes import (
    DITCH_WIDTH_M,
    HOLLOW_M,
    STEP_M,
    TOE_SLOPE,
    WIDEST_TOE_DITCH_M,
    EndsOnBermError,
    NoGroundError,
    crest_top,
    hollows_filled,
    landside_toe,
    out_of_ditch,
    river_end,
    riverside_toe,
    toe_at_foot,
)

LEAST_HEIGHT_M = 0.3
LANDSIDE_HEIGHTS = 10.0
LEAST_BERM_M = 1.0  # above the high-water bed


@dataclass(frozen=True, eq=False)
class LeveeShape:
    """A levee's cross-sectional shape: the modelled ground line, its toes and its crest."""

    surface_xz_m: Floats
    riverside_toe_x_m: float
    landside_toe_x_m: float
    crest_x_m: tuple[float, float]
    no_levee: bool
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    linings: tuple[Lining, ...] = ()  # those that a survey's flags declare

    def with_linings(self, linings: Iterable[Lining]) -> LeveeShape:
        """The shape with those of the linings that lie within the model."""
        left_m, right_m = self.surface_xz_m[[0, -1], 0]
        inside = (each for each in linings if each.to_x_m >= left_m and each.from_x_m <= right_m)
        return replace(self, linings=tuple(inside))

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
) -> LeveeShape:
    """Find a profile's crest and toes, or raise NoGroundError. `cell_m` is given for a DEM."""
    if len(xz_m) < 3 or np.ptp(xz_m[:, 0]) < 5:
        raise NoGroundError(tr("the ground data here is too short to show a levee"))
    line, dropped = cleaned(xz_m, 0.04 if cell_m else 0.03)
    x = np.arange(np.ceil(line[0, 0] / STEP_M), line[-1, 0] / STEP_M) * STEP_M + 1e-4
    z = ground.level(line, x)
    filled = hollows_filled(z, DITCH_WIDTH_M)
    top = crest_top(x, z, hwl_m)
    landside, no_levee = landside_toe(z[top:], z[top::-1], hwl_m)
    riverside = riverside_toe(filled[top::-1], hwl_m, filled[top + landside])
    height_m = z[top] - filled[top + landside]
    foot = toe_at_foot(z[top:], landside, cell_m or 0)
    landside = foot if no_levee else out_of_ditch(z[top:], foot, hwl_m)
    height_m = min(height_m, z[top] - z[top + landside]) if landside < foot else height_m
    riverside = toe_at_foot(z[top::-1], riverside, cell_m or 0)
    toes_m = [
        _snapped_toe_m(line, x[top - riverside], -1),
        _snapped_toe_m(line, x[top + landside], 1),
    ]

    if not no_levee:
        _require_toes(line, toes_m, height_m, z[top] - filled[top - riverside], cell_m)
        if toes_m[0] - line[0, 0] < 0.3 and line[0, 1] > normal_level_m + 1:
            raise NoGroundError(tr("the ground data ends on the riverside slope"))
        # Land seldom lies far above the high-water bed. A low crest fails wherever the toe is.
        seen_m, bed_z_m = line[-1, 0] - toes_m[1], filled[top - riverside]
        above_m = z[top + landside] - bed_z_m
        raised = above_m >= LEAST_BERM_M and bed_z_m > normal_level_m
        if raised and seen_m < _berm_width_m(height_m) and z[top] >= hwl_m:
            raise EndsOnBermError(seen_m, above_m)
    if cell_m:
        line, toes_m[0] = _sharpened(line, toes_m[0], -1, cell_m)
    if cell_m and landside == foot:
        line, toes_m[1] = _sharpened(line, toes_m[1], 1, cell_m)
    toes_m = [min(toes_m[0], x[top] - 0.1), max(toes_m[1], x[top] + 0.1)]
    crest_x_m = ground.crest_edges(line, *toes_m)

    start_m = x[river_end(z, top, top - riverside, hwl_m, normal_level_m, ends_at_far_bank)]
    start_m = min(start_m, toes_m[0] - 5)
    end_m = toes_m[1] + max(LANDSIDE_HEIGHTS * height_m, 15)
    # Half a ditch would be taken for a step down to lower land.
    in_hollow = (hollows_filled(z, WIDEST_TOE_DITCH_M) > z + HOLLOW_M / 2)[x > end_m - 0.5]
    if in_hollow[: round(1 / STEP_M)].any():
        end_m += STEP_M * np.argmax((in_hollow.cumsum() > 0) & ~in_hollow) + 2
    assumptions, warnings = [], []
    if end_m > line[-1, 0] + 0.5 and not no_levee:
        text = tr(
            "The ground data ends {known_m:.0f} m past the landside toe; it is extended level"
            " to {extended_m:.0f} m",
            known_m=line[-1, 0] - toes_m[1],
            extended_m=end_m - toes_m[1],
        )
        warnings.append(text)
        if line[-1, 0] - toes_m[1] < 2 * height_m:
            assumptions.append(text)
    near = dropped[(dropped[:, 0] > toes_m[0] - 3) & (dropped[:, 0] < toes_m[1] + 3)]
    if len(near):
        warnings.append(
            tr("Thin spikes (posts, fences, parapets) were dropped from the ground line")
        )
        if near[:, 1].max() >= hwl_m > z[top]:
            warnings.append(
                tr("Only a thin wall or post reaches the design high water; it is not counted")
            )
    if cell_m and not no_levee and cell_m > max(2.0, (crest_x_m[1] - crest_x_m[0]) / 2) * 1.01:
        text = tr(
            "DEM cells of {cell_m:.1f} m are too coarse for this levee: they shave its crest",
            cell_m=cell_m,
        )
        warnings.append(text)
        assumptions.append(text)
    surface = _model_surface(line, round(start_m, 1), round(end_m, 1), toes_m)
    return LeveeShape(
        surface,
        float(toes_m[0]),
        float(toes_m[1]),
        crest_x_m,
        no_levee,
        tuple(assumptions),
        tuple(warnings),
    )


def _snapped_toe_m(line: Floats, x_m: float, side: int) -> float:
    """Move a toe from the sampling grid onto the vertex beside it, if there is one."""
    near = line[np.abs(line[:, 0] - x_m) <= 2 * STEP_M]
    if not len(near):
        return round(float(x_m), 2)
    return float(near[np.argmax(-near[:, 1] - side * TOE_SLOPE * near[:, 0]), 0])


def _require_toes(
    line: Floats, toes_m: list[float], height_m: float, riverside_m: float, cell_m: float | None
) -> None:
    if height_m < LEAST_HEIGHT_M and (cell_m or riverside_m < LEAST_HEIGHT_M):
        raise NoGroundError(
            tr(
                "no levee shows near the centerline (a gap at a bridge or sluice?), and the "
                "ground is below the design high water"
            )
        )
    # A surveyor stops past the toe; a raster may stop anywhere, on a berm for one.
    if line[-1, 0] - toes_m[1] < (_berm_width_m(height_m) if cell_m else 0.3):
        raise NoGroundError(tr("the ground data ends before it shows the landside ground"))


def _berm_width_m(height_m: float) -> float:
    """Flat ground that is narrower, under a slope this high, may be a berm."""
    return max(2 * height_m, 8)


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


def _model_surface(line: Floats, start_m: float, end_m: float, toes_m: list[float]) -> Floats:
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
