"""A wall in a river's section: its shape, its layers from the borings, and its key `wall`.

A DEM smears a wall or misses it, so there the levee's shape comes from the wall's dimensions.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...base.language import input_error, listed, tr
from ...errors import InputError
from ...river.levee import Levee
from ...river.soils.layering import body_floor, section_layer
from ...river.soils.levee_soils import LeveeSoils, NearestBorings
from ...river.stations import INSIDE_M, Station
from ...river.stretches import SubReach
from ...river.terrain.shape import LANDSIDE_HEIGHTS, LeveeShape
from ...river.terrain.terrain import AT_SURVEY_M, CLEAR_M, EDGE_M, LocalGround, Terrain
from ...river.walls import WallStretch, wall_at
from ...section import ground
from ...section.column import Stratum
from ...section.keys import Keys
from ...section.model import SoilLayer
from ...section.retention import STANDARD
from ...section.soil import Soil
from ...section.soil_keys import standard_storage_1_m
from .keys import DOUBLE, FILL, KEYS, TITLES
from .model import ANY_GROUND, Wall
from .reading import read_wall

DEPTH_M = 150.0  # under the land: below any wall, its piles and its slip circles
_FILL_K_CM_S = 5e-3  # a section's soil has to have one; no check of a wall reads it
LAND_M = np.arange(1.0, 25.0, 0.5)  # beyond the wall, and past any fill behind it
FRONT_M = np.arange(3.0, 6.0, 0.5)
UNTOLD_FILL_M = 0.5


def with_high_waters(
    levee: Levee, stations: Iterable[tuple[SubReach, Station]]
) -> Iterator[tuple[SubReach, Station]]:
    """The stations, with one more wherever the high water is highest against a level wall."""

    def hwl_m(s_m: Floats | list[float]) -> Floats:
        return levee.terrain.design.hwl_m(np.interp(s_m, *levee.line.knots.T))

    for subreach, group in groupby(stations, key=lambda each: each[0]):
        own, (start_m, end_m) = [station for _, station in group], levee.span_m(subreach)
        for wall in levee.walls:
            low_m, high_m = max(start_m, wall.start_m), min(end_m, wall.end_m)
            if high_m - low_m > 2 * INSIDE_M:
                along_m = np.linspace(low_m + INSIDE_M, high_m - INSIDE_M, int(high_m - low_m) + 2)
                cut_m = [each.s_m for each in own if low_m <= each.s_m <= high_m]
                if hwl_m(along_m).max() > hwl_m(cut_m).max(initial=-np.inf) + 0.002:
                    own.append(Station(float(along_m[hwl_m(along_m).argmax()])))
        yield from ((subreach, each) for each in sorted(own, key=lambda each: each.s_m))


def wall_keys(wall: Wall) -> dict[str, Any]:
    """A wall's keys for a section file, without its fill: that is the section's body."""
    return {"kind": wall.kind, **{key: v for key, v in wall.given.items() if key not in FILL}}


def wall_layers(
    wall: Wall, soils: LeveeSoils, borings: NearestBorings, shape: LeveeShape, s_m: float
) -> tuple[tuple[SoilLayer, ...], tuple[str, ...], str]:
    """A wall's layers, what they assume, and the reason if the log is too short.

    The whole log counts, since a wall reaches deeper than seepage.
    """
    column = soils.column("foundation", borings, shape, s_m)
    *beds, last = column.strata
    base_m, top_m = wall["ground_z_m"] - DEPTH_M, shape.toes_xz_m[:, 1].max()
    lacking = ""
    if last.soil.kind == "rock":
        beds.append(Stratum(last.soil, base_m))
    else:
        if borings.foundation and _bottom_m(last) >= wall.lowest_z_m:
            lacking = tr(
                "boring {boring} ends at level {end_m:.2f} m, and the wall reaches {z_m:.2f} m",
                boring=borings.foundation.boring.name,
                end_m=_bottom_m(last),
                z_m=wall.lowest_z_m,
            )
        beds += [last, Stratum(last.soil.inferred(tr("carried down")), base_m)]
    layers = [SoilLayer("body", body_floor(shape.surface_xz_m, shape.toes_xz_m), _fill(wall))]
    for bed in beds:
        bottom_m = _bottom_m(bed)
        if base_m <= bottom_m < top_m:
            top_m = round(bottom_m, 4)
            layers.append(section_layer("foundation", np.array([[0, top_m]]), bed.soil))
    return tuple(layers), column.assumed, lacking


def _bottom_m(bed: Stratum) -> float:
    """A bed's bottom under the centerline."""
    line = bed.bottom_xz_m
    return bed.bottom_z_m if line is None else float(np.interp(0, *line.T))


def _fill(wall: Wall) -> Soil:
    sources = {key.removeprefix("fill_"): "default" if wall.lacks(key) else "user" for key in FILL}
    weight_kn_m3, c_kpa, phi_deg = (float(wall[key]) for key in FILL)
    return Soil(
        tr("Wall and its fill"),
        unit_weight_kn_m3=weight_kn_m3,
        c_kpa=c_kpa,
        phi_deg=phi_deg,
        k_cm_s=_FILL_K_CM_S,
        specific_storage_1_m=standard_storage_1_m(STANDARD["sand"]),
        sources=sources,
    )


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
        raise input_error(
            "the wall's kind and dimensions are needed: one of {kinds}", kinds=listed(TITLES)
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
