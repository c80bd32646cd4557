"""The section file's `seismic` object, and the levels of the levee that the stages compare."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ...base.language import tr
from ...section import ground
from ...section.column import SoilColumn
from ...section.keys import Keys
from .column_keys import read_column
from .deformation.chart import Chart, read_chart
from .fields import SUBSIDENCE
from .motions import GROUND_TYPES, ZONES

CHART = "stiffness_chart"


@dataclass(frozen=True)
class Inputs:
    """A section's `seismic` keys."""

    water_level_z_m: float | None = None  # the highest level in ordinary times
    tsunami_z_m: float | None = None
    subsidence_m: float = 0.0
    tidal: bool = True  # False where the river's own flow sets the level, and sinks with the levee
    zone: str = ""
    ground_type: str = ""
    groundwater_z_m: float | None = None
    landform: str = ""
    columns: tuple[SoilColumn, ...] | None = None  # None leaves it to the section's layers
    no_soils: str = ""  # why there are no columns
    assumed: tuple[str, ...] = ()  # about the levee's shape
    edits: tuple[str, ...] = ()  # what became of changes to the section's layers
    stiffness_chart: Chart | None = None  # without it the third stage is indicative

    @property
    def check_level_z_m(self) -> float | None:
        """The check water level (照査外水位). Subsidence adds to tides and tsunamis alone."""
        if self.water_level_z_m is None:
            return None
        level_m = self.water_level_z_m + self.subsidence_m * self.tidal
        if self.tsunami_z_m is None:
            return level_m
        return max(level_m, self.tsunami_z_m + self.subsidence_m)


@dataclass(frozen=True)
class Levels:
    """The levels of a levee, its land and its water in ordinary times."""

    crest_z_m: float
    riverside_toe_z_m: float
    landside_toe_z_m: float
    land_z_m: float
    water_table_z_m: float  # in ordinary times, under the land
    river_z_m: float  # in ordinary times

    @property
    def height_m(self) -> float:
        """The crest's height over the lower toe, toward which the levee spreads."""
        return max(self.crest_z_m - self.lower_toe_z_m, 0.0)

    @property
    def landside_height_m(self) -> float:
        return max(self.crest_z_m - self.landside_toe_z_m, 0.0)

    @property
    def toes_z_m(self) -> tuple[float, float]:
        return self.riverside_toe_z_m, self.landside_toe_z_m

    @property
    def lower_toe_z_m(self) -> float:
        """The ground surface for the earthquake check (耐震性能照査上の地盤面, 4.5)."""
        return min(self.toes_z_m)


def land_level_z_m(surface_xz_m: Floats, toe_x_m: float, toe_z_m: float) -> float:
    """The land's level: that of the toe, unless most of the land behind it lies lower."""
    behind_m = ground.level(surface_xz_m, np.linspace(toe_x_m, surface_xz_m[-1, 0], 41))
    return min(toe_z_m, float(np.median(behind_m)))


def read_inputs(keys: Keys, crest_z_m: float) -> Inputs:
    near = crest_z_m - 200, crest_z_m + 100, tr(" (near the ground line)")
    columns = tuple(
        read_column(Keys(item, f"{keys.where}, columns {number}"))  # no-tr
        for number, item in enumerate(keys.items("columns", 100, []), 1)
    )
    inputs = Inputs(
        water_level_z_m=keys.optional("water_level_z_m", *near),
        tsunami_z_m=keys.optional("tsunami_z_m", *near),
        subsidence_m=keys.optional(SUBSIDENCE.key, *SUBSIDENCE.limits) or 0.0,
        tidal=keys.flag("tidal", True),
        zone=keys.choice("zone", ZONES) if keys.has("zone") else "",
        ground_type=keys.choice("ground_type", GROUND_TYPES) if keys.has("ground_type") else "",
        groundwater_z_m=keys.optional("groundwater_z_m", *near),
        landform=str(keys.get("landform", "")),
        columns=columns if keys.has("columns") else None,
        no_soils=str(keys.get("no_soils", "")),
        assumed=tuple(map(str, keys.items("assumed", 100, []))),
        stiffness_chart=read_chart(keys, CHART) if keys.has(CHART) else None,
    )
    # A tsunami under another name would be dropped without a word, and the levee pass.
    for key in keys.unread():
        raise keys.error(key, "is not a key of the earthquake check")
    return inputs
