"""The ground along a levee that has walls.

A DEM smears a wall or misses it, so there the levee's shape comes from the wall's dimensions.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...base.language import listed, tr
from ...errors import InputError
from ...river.terrain.shape import LANDSIDE_HEIGHTS, LeveeShape
from ...river.terrain.terrain import AT_SURVEY_M, CLEAR_M, EDGE_M, LocalGround, Terrain
from ...river.walls import WallStretch, wall_at
from ...section import ground
from ...section.keys import Keys
from .keys import DOUBLE, KEYS, TITLES
from .model import ANY_GROUND, Wall
from .reading import read_wall

LAND_M = np.arange(1.0, 25.0, 0.5)  # beyond the wall, and past any fill behind it
FRONT_M = np.arange(3.0, 6.0, 0.5)
UNTOLD_FILL_M = 0.5


@dataclass(frozen=True, eq=False)
class WallGround(LocalGround):
    wall: Wall | None = None  # without its soils


class WalledTerrain(Terrain):
    """The terrain of a levee with walls. Its earth parts borrow no survey of a wall."""

    def __init__(self, walls: Sequence[WallStretch], *given: Any) -> None:
        super().__init__(*given)
        self.walls = walls
        walled = [wall_at(walls, each.s_m, EDGE_M) is not None for each in self.surveys]
        self._surveys_m = np.where(walled, np.inf, self._surveys_m)

    def at(self, s_m: float) -> LocalGround:
        wall = wall_at(self.walls, s_m) or wall_at(self.walls, s_m, CLEAR_M)
        if wall is None:
            return super().at(s_m)
        first = s_m - wall.start_m < wall.end_m - s_m
        beside_m = wall.start_m - CLEAR_M if first else wall.end_m + CLEAR_M
        beside_m = float(np.clip(beside_m, 0, self.line.length_m))
        if wall_at([wall], s_m, -EDGE_M) or wall_at(self.walls, beside_m, 0.01):
            return self.at_wall(wall, s_m)
        return replace(super().at(beside_m), s_m=s_m, origin=self.line.point(s_m))

    def at_wall(self, stretch: WallStretch, s_m: float) -> WallGround:
        blank = WallGround(s_m, self.line.point(s_m), self.line.landward(s_m), None)
        if not self.design.covers(self.line.km(s_m)):
            missing = tr("{name} does not reach this km", name=self.design.name)
            return replace(blank, missing=missing)
        try:
            wall, assumptions, warnings = _read(stretch, self._profile(stretch, s_m))
        except InputError as error:
            return replace(blank, missing=str(error))
        shape = replace(_shape(wall), assumptions=assumptions, warnings=warnings)
        return replace(blank, shape=shape, wall=wall)

    def _profile(self, stretch: WallStretch, s_m: float) -> Floats | None:
        """The ground across a wall: a survey here, else the DEM, else the wall's nearest survey."""
        own = [each for each in self.surveys if wall_at([stretch], each.s_m, EDGE_M)]
        near = min(own, key=lambda each: abs(each.s_m - s_m), default=None)
        apart_m = abs(near.s_m - s_m) if near else np.inf
        if apart_m > AT_SURVEY_M and (from_dem := self.dem_profile(s_m)):
            return from_dem[0]
        if near is None or apart_m > self._settings.survey_reach_m:
            return None
        return np.column_stack([np.maximum.accumulate(near.xz_m[:, 0]), near.xz_m[:, 1]])


def terrain_with(walls: Sequence[WallStretch]) -> Callable[..., Terrain]:
    """The constructor of a levee's terrain, with its walls if it has any."""
    return partial(WalledTerrain, walls) if walls else Terrain


def _read(
    stretch: WallStretch, xz_m: Floats | None
) -> tuple[Wall, tuple[str, ...], tuple[str, ...]]:
    """A wall with its assumptions and warnings. Levels not given come from the ground data."""
    keys = {key: value for key, value in stretch.keys.items() if key != "kind"}
    kind, assumptions, warnings = stretch.keys.get("kind"), [], []
    if kind is None:
        raise InputError(
            tr("the wall's kind and dimensions are needed: one of {kinds}", kinds=listed(TITLES))
        )
    half_m = keys.get("width_m" if kind == DOUBLE else "stem_thickness_m", 0) / 2
    land_m, front_m = _levels_m(xz_m, half_m + LAND_M), _levels_m(xz_m, -half_m - FRONT_M)
    if "ground_z_m" not in keys and len(land_m):
        keys["ground_z_m"] = round(float(np.percentile(land_m, 10)), 2)
        assumptions.append("ground_z_m")
    if "ground_z_m" in keys and len(front_m):
        lowest_m = round(float(front_m.min()), 2)
        if "riverside_ground_z_m" not in keys and lowest_m < keys["ground_z_m"]:
            keys["riverside_ground_z_m"] = lowest_m
            assumptions.append("riverside_ground_z_m")
        told_m = keys.get("riverside_ground_z_m", keys["ground_z_m"])
        if "riverside_fill_z_m" not in keys and lowest_m > told_m + UNTOLD_FILL_M:
            warnings.append(
                tr("The ground data show fill before the wall, which its dimensions leave out")
            )
    notes = tuple(
        tr("{level} = {z_m:g}, from the ground data", level=KEYS[kind][k].title, z_m=keys[k])
        for k in assumptions
    )
    return read_wall(kind, Keys(keys, stretch.describe()), ANY_GROUND), notes, tuple(warnings)


def _levels_m(xz_m: Floats | None, x_m: Floats) -> Floats:
    if xz_m is None:
        return np.empty(0)
    return ground.level(xz_m, x_m[(x_m >= xz_m[0, 0]) & (x_m <= xz_m[-1, 0])])


def _shape(wall: Wall) -> LeveeShape:
    """A wall's outline as a levee's shape, with the centerline in the middle of its crest."""
    crest_m, land_m = wall["crest_z_m"], wall["ground_z_m"]
    half_m = (wall.width_m if wall.double else wall["stem_thickness_m"]) / 2
    reach_m = LANDSIDE_HEIGHTS * (crest_m - land_m)
    front = [(-half_m - out_m, z_m) for out_m, z_m in wall.fill_line[::-1]]
    points = [(front[0][0] - reach_m / 2, front[0][1]), *front, (-half_m, crest_m)]
    points += [(half_m, crest_m), (half_m, land_m), (half_m + reach_m, land_m)]
    surface = np.array(list(dict.fromkeys(points))).round(4)
    half_m = round(half_m, 4)
    return LeveeShape(surface, round(front[0][0], 4), half_m, (-half_m, half_m), no_levee=False)
