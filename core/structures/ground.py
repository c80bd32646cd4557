"""A wall's `layers` from the borings along it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..base.arrays import Floats
from ..base.language import tr
from ..borings.column import boring_column
from ..borings.constants import SoilTable
from ..borings.log import Boring
from ..checks.walls.model import STRENGTH_KEYS, wall_soil
from ..errors import InputError
from ..io.crs import LON_LAT, Reproject, metric_crs
from ..io.layers import Layer
from ..river.settings import RiverSettings

STEP_M = 10.0  # between the points of a wall that each look for their boring
_MOST_STEPS = 2000


class NearBoring(NamedTuple):
    """A boring that is the nearest to some stretch of a wall."""

    boring: Boring
    farthest_m: float  # from the stretch of wall for which it is the nearest


class Borings:
    """Finds, for every stretch of a wall, the nearest boring within reach."""

    def __init__(
        self,
        logs: Sequence[Boring],
        layer: Layer,
        reproject: Reproject,
        table: SoilTable,
        settings: RiverSettings,
    ) -> None:
        if not layer.crs:
            raise InputError(
                tr("{file}: without positions and a CRS, no boring can be matched", file=layer.name)
            )
        self.logs, self.settings = logs, settings
        self._crs, self._reproject, self._table = layer.crs, reproject, table
        self._lon_lat = np.array([(each.lon, each.lat) for each in logs])
        self._projected: dict[str, Floats] = {}

    def along(self, geometry: BaseGeometry) -> tuple[list[NearBoring], float]:
        """The borings that are nearest along a wall, and the share of the wall that has none."""
        parts = [] if geometry is None else getattr(geometry, "geoms", [geometry])
        lines = [np.array(getattr(each, "exterior", each).coords) for each in parts]
        lines = [self._reproject(xy[:, :2], self._crs, LON_LAT) for xy in lines if len(xy)]
        if not lines or not np.isfinite(np.vstack(lines)).all():
            return [], 1.0
        crs = metric_crs(*lines[0][0])
        if crs not in self._projected:
            self._projected[crs] = self._reproject(self._lon_lat, LON_LAT, crs)
        points = np.vstack([_stepped(self._reproject(xy, LON_LAT, crs)) for xy in lines])
        apart_m = np.linalg.norm(points[:, None] - self._projected[crs], axis=2)
        nearest, least_m = apart_m.argmin(axis=1), apart_m.min(axis=1)
        covered = least_m <= self.settings.boring_reach_m
        found = [
            NearBoring(self.logs[index], float(least_m[covered & (nearest == index)].max()))
            for index in np.unique(nearest[covered])
        ]
        return found, float(1 - covered.mean())

    def layers(self, boring: Boring) -> list[dict[str, Any]]:
        """A boring's layers, in the form of a structure file's `layers`."""
        return [
            {
                **{key: getattr(bed.soil, key) for key in ("name", "logged", *STRENGTH_KEYS)},
                "soil": wall_soil(bed.soil).kind,
                "bottom_z_m": bed.bottom_z_m,
                "n_value": bed.soil.n_value and round(bed.soil.n_value, 1),
                "sources": dict(bed.soil.sources),
            }
            for bed in boring_column(boring, "foundation", self._table).strata
        ]


def _stepped(xy_m: Floats) -> Floats:
    if not np.isfinite(xy_m).all():
        return np.full((1, 2), 1e12)
    along_m = np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(xy_m, axis=0), axis=1))])
    at_m = np.linspace(0, along_m[-1], min(int(along_m[-1] / STEP_M), _MOST_STEPS) + 2)
    return np.column_stack([np.interp(at_m, along_m, axis) for axis in xy_m.T])
