"""Elevations from rasters, read a window at a time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy import ndimage

from ...base.arrays import Floats
from ...base.language import input_error, mark
from ...io.crs import Reproject

BLANK_STEP_M = 3.0
LOWEST_M, HIGHEST_M = -500, 9000  # outside these, a value is an undeclared mark for no data


@dataclass(frozen=True, eq=False)
class Raster:
    """One tile, as a shell opens it."""

    name: str
    crs: str
    transform: tuple[float, ...]  # GDAL's: x0, x per column, x per row, y0, y per column, y per row
    width: int
    height: int
    read: Callable[[int, int, int, int], Floats]  # column, row, width, height -> NaN for no data

    def cells(self, xy: Floats) -> Floats:
        """Column and row of points; whole numbers are cell corners."""
        x0, a, b, y0, c, d = self.transform
        return (xy - [x0, y0]) @ np.linalg.inv([[a, b], [c, d]]).T

    def points(self, cells: Floats) -> Floats:
        x0, a, b, y0, c, d = self.transform
        return cells @ np.array([[a, b], [c, d]]).T + [x0, y0]


def required_crs(name: object, crs: str | None) -> str:
    """Refuse a raster that has none."""
    if not crs:
        fault = mark("{file}: it has no coordinate system (CRS); assign the one it was made in")
        raise input_error(fault, file=name)
    return crs


def refuse_pictures(name: str, bands: int) -> None:
    """Refuse a raster of 3 or more bands: its red would pass for high ground, and so no levee."""
    if bands >= 3:
        raise input_error(
            "{name}: it has {bands} bands, so it is a picture and not a DEM", name=name, bands=bands
        )


class Dem:
    """Raster tiles in any CRS, sampled at points in the river's CRS. The finest tile is used."""

    def __init__(self, tiles: Sequence[Raster], crs: str, reproject: Reproject) -> None:
        self._crs, self._reproject = crs, reproject
        self.name = ", ".join(tile.name for tile in tiles[:3]) + (" ..." if len(tiles) > 3 else "")
        outlines = [self._outline(tile) for tile in tiles]
        order = np.argsort([round(cell_m, 2) for _, cell_m in outlines], kind="stable")
        self._tiles = [tiles[index] for index in order]
        self._boxes = np.array([outlines[index][0] for index in order])
        self._cell_m = np.array([outlines[index][1] for index in order])

    def _outline(self, tile: Raster) -> tuple[Floats, float]:
        grid = np.stack(np.meshgrid(*[np.linspace(0, 1, 5)] * 2), axis=-1).reshape(-1, 2)
        middle = np.array([tile.width, tile.height]) / 2
        cells = np.vstack([middle, middle + np.eye(2), grid * 2 * middle])
        xy = self._reproject(tile.points(cells), tile.crs, self._crs)
        if not np.isfinite(xy).all():
            return np.full((2, 2), np.inf), np.inf
        slack_m = 0.01 * np.ptp(xy, axis=0)
        box = np.array([xy.min(axis=0) - slack_m, xy.max(axis=0) + slack_m])
        return box, float(np.hypot(*(xy[1:3] - xy[0]).T).max())

    def _near(self, xy: Floats) -> list[int]:
        meets = (self._boxes[:, 0] <= xy.max(axis=0)) & (self._boxes[:, 1] >= xy.min(axis=0))
        return np.flatnonzero(meets.all(axis=1)).tolist()

    def cell_m(self, xy: Floats) -> float | None:
        """The size of the finest cells that hold a value at a point; None where none does."""
        for index in self._near(xy[None]):
            if np.isfinite(self._from_tiles([index], xy[None], strict=False)[0]):
                return float(self._cell_m[index])
        return None

    def elevations_m(self, xy: Floats) -> Floats:
        """Elevations, bilinear between cell centres; NaN where a cell that counts has no value."""
        return self._from_tiles(self._near(xy), xy)

    def _from_tiles(self, indices: list[int], xy: Floats, strict: bool = True) -> Floats:
        z_m = np.full(len(xy), np.nan)
        for index in indices:
            tile, missing = self._tiles[index], np.flatnonzero(np.isnan(z_m))
            if not len(missing):
                break
            cells = tile.cells(self._reproject(xy[missing], self._crs, tile.crs))
            size = np.array([tile.width, tile.height])
            inside = ((cells >= 0) & (cells <= size)).all(axis=1)
            if not inside.any():
                continue
            # The outer half cell is level, so that tiles meet without a gap.
            centres = np.clip(cells[inside] - 0.5, 0, size - 1)
            z_m[missing[inside]] = _bilinear(tile, centres if strict else centres.round())
        return z_m


def _without_blanks(z_m: Floats) -> Floats:
    """The cells with NaN for undeclared no-data marks: absurd values, and zeros at a cliff."""
    z_m[~(np.clip(z_m, LOWEST_M, HIGHEST_M) == z_m)] = np.nan
    zero = z_m == 0
    if zero.any() and (np.abs(z_m[ndimage.binary_dilation(zero)]) > BLANK_STEP_M).any():
        z_m[zero] = np.nan
    return z_m


def _bilinear(tile: Raster, centres: Floats) -> Floats:
    centres = centres.round(6)
    low, high = np.floor(centres).astype(int), np.ceil(centres).astype(int)
    corner = low.min(axis=0)
    window = np.array(tile.read(*corner.tolist(), *(high.max(axis=0) - corner + 1).tolist()))
    window = _without_blanks(window.astype(float))
    (left, top), (right, bottom) = (low - corner).T, (high - corner).T
    z = window[[top, top, bottom, bottom], [left, right, left, right]]
    across, down = (centres - low).T
    return (z[0] + (z[1] - z[0]) * across) * (1 - down) + (z[2] + (z[3] - z[2]) * across) * down
