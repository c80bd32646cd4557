"""A DEM's crest along a levee, cell by cell, for what lies between the sections."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats
from ..chainage.line import LeveeLine
from .dem import Dem
from .slopes import CREST_SEARCH_M

LEAST_STEP_M = 0.25
HALF_CREST_M = 4.0
_PIECE_M = 100.0  # so much is read from the DEM at a time
_LOSS_PER_M = 0.05  # a crest is sought as in a section: nearer ground wins unless it is far lower


class CrestScan:
    """The ground under the centerline at every half cell."""

    def __init__(self, dem: Dem, line: LeveeLine) -> None:
        self._dem, self._line = dem, line
        probes = line.point(np.linspace(0, line.length_m, int(line.length_m / 50) + 3))
        cell_m = min(filter(None, map(dem.cell_m, probes)), default=1.0)
        self.step_m = min(max(round(cell_m / 2, 2), LEAST_STEP_M), line.length_m / 2)
        self.along_m = np.arange(self.step_m / 2, line.length_m, self.step_m)
        self.km = np.interp(self.along_m, *line.knots.T)
        count = int(line.length_m / _PIECE_M) + 1
        self._pieces = np.array_split(np.arange(len(self.along_m)), min(count, len(self.along_m)))
        self.z_m = np.concatenate(
            [dem.elevations_m(line.point(self.along_m[each])) for each in self._pieces]
        )

    def short_m(self, level_z_m: Floats) -> Floats:
        """How far the crest falls short of a level at each place: 0 where it does not, or where
        the level is NaN, and infinite where no ground shows."""
        short_m = np.zeros(len(self.along_m))
        doubted = np.isfinite(level_z_m) & ~(self.z_m >= level_z_m)
        for piece in self._pieces:
            if len(low := piece[doubted[piece]]):
                short_m[low] = level_z_m[low] - self._crest_z_m(self.along_m[low], level_z_m[low])
        return np.maximum(short_m, 0)

    def _crest_z_m(self, along_m: Floats, level_z_m: Floats) -> Floats:
        """The crest's level, sought to either side, since a traced centerline wanders off it."""
        count = int(CREST_SEARCH_M / self.step_m / 2)
        x_m = np.arange(-count, count + 1) * 2 * self.step_m
        across = self._line.landward(along_m)[:, None] * x_m[:, None]
        z_m = self._dem.elevations_m((self._line.point(along_m)[:, None] + across).reshape(-1, 2))
        z_m = np.nan_to_num(z_m, nan=-np.inf).reshape(len(along_m), -1)
        top = (np.minimum(z_m, level_z_m[:, None] + 0.3) - _LOSS_PER_M * np.abs(x_m)).argmax(axis=1)
        near = np.abs(x_m - x_m[top, None]) <= HALF_CREST_M
        return np.asarray(np.where(near, z_m, -np.inf).max(axis=1))


def deepest(short_m: Floats, run: slice) -> int:
    """The index of the middle of a dip's bottom, since a section at its edge may graze the side."""
    bottom = np.flatnonzero(short_m[run] >= short_m[run].max() - 0.01)
    return int(run.start + bottom[len(bottom) // 2])
