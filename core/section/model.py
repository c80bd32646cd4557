"""A cross-section. x runs from the river toward the land, z is elevation, both in metres."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..base.language import listed, mark, tr
from ..base.terms import term
from . import ground
from .column import SoilColumn
from .faces import LEAST_FACE_M, WIDEST_DITCH_M, Structures, find_structures
from .keys import Json
from .linings import Lining
from .soil import ASSUMED_SOURCES, Soil
from .works.catalog import Work

ALPHA1 = {"complex": 1.2, "simple": 1.1, "new": 1.0}  # 河川堤防設計指針
BARRIERS = ("sheet", "pile", "paving")
# The land goes on; a canal holds the water table; a hill or the aquifer's end stops the flow.
OPEN, HELD, CLOSED = LANDSIDE_EDGES = "open", "held", "closed"
HOLLOW_REACH_M = 20.0  # from the landside toe
# English names a constant by its key in the section file.
_CONSTANTS = (
    mark("k_cm_s"),
    mark("k_vertical_cm_s"),
    mark("specific_storage_1_m"),
    mark("unit_weight_kn_m3"),
    mark("c_kpa"),
    mark("phi_deg"),
    mark("retention"),
    mark("n_value"),
)


def alpha2(caution_landform: bool, past_damage: bool) -> float:
    """α2 is 1.1 on a caution landform or after damage (河川堤防設計指針)."""
    return 1.1 if caution_landform or past_damage else 1.0


def required_fs(alpha1: float, alpha2: float, decimals: int = 1) -> float:
    """The landside slope's required Fs = 1.2·α1·α2, rounded half up.

    α1 is for the construction history and α2 for the foundation (河川堤防の構造検討の手引き 4.3).
    """
    exact = Decimal("1.2") * Decimal(f"{alpha1:.4f}") * Decimal(f"{alpha2:.4f}")
    return float(exact.quantize(Decimal(10) ** -decimals, ROUND_HALF_UP))


class AlphaOverride(NamedTuple):
    """An engineer's own α1 and α2, which may be lower than the history and the site give."""

    alpha1: float
    alpha2: float
    reason: str


@dataclass(frozen=True, eq=False)
class SoilLayer:
    """Soil from the layer above, or the ground, down to a line."""

    part: str  # "body" or "foundation"
    bottom_xz_m: Floats
    soil: Soil


@dataclass(frozen=True, eq=False)
class Zone:
    """A polygon of soil that overrides the layers, and earlier zones."""

    polygon_xz_m: Floats
    soil: Soil


@dataclass(frozen=True, eq=False)
class Barrier:
    """A sheet, a pile or paving, drawn thick with an equivalent permeability. Only the flow
    sees it: it has no weight or strength, and is no cover."""

    kind: str  # one of BARRIERS
    polygon_xz_m: Floats
    k_cm_s: float


class Wells(NamedTuple):
    """A row of relief wells along the levee, which overflow at the ground."""

    x_m: float
    bottom_z_m: float
    spacing_m: float
    diameter_m: float


@dataclass(frozen=True, eq=False)
class Section:
    """Ground, soils and loads of one cross-section."""

    name: str
    surface_xz_m: Floats
    riverside_toe_x_m: float
    landside_toe_x_m: float
    layers: tuple[SoilLayer, ...]  # top down; empty only with `no_data`
    initial_water_table_z_m: float
    river_t_h_z_m: Floats
    rain_until_h_mm_h: Floats
    zones: tuple[Zone, ...] = ()
    history: str = "complex"
    caution_landform: bool = False
    past_damage: bool = False
    crest_x_m: tuple[float, float] | None = None  # the shoulders; found from the ground if absent
    fs_required: float | None = None  # counts where it is stricter than 1.2·α1·α2
    no_levee: bool = False  # the land lies above the design high water (掘込)
    no_data: str = ""  # what is missing, where the soils are not known
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    discharge_m3_s: float | None = None  # the design discharge (計画高水流量)
    alpha_override: AlphaOverride | None = None
    borings: tuple[SoilColumn, ...] = ()
    works: tuple[Work, ...] = ()  # a record: they are in the ground, zones, barriers and wells
    barriers: tuple[Barrier, ...] = ()
    wells: tuple[Wells, ...] = ()
    former_toe_x_m: float | None = None  # the landside toe, before fill moved it
    landside_edge: str = OPEN  # one of LANDSIDE_EDGES
    linings: tuple[Lining, ...] = ()
    improved_ground: tuple[Sequence[Sequence[float]], ...] = ()  # polygons, [[x, z], ...]
    # Each group's object in the section file, by the group's name. Keys that nobody reads are kept
    # here too, and so is a value of the wrong type, until the group that needs it refuses it.
    group_inputs: Mapping[str, Json] = field(default_factory=dict)

    def inputs_of(self, group: str) -> Json:
        """A group's object in the section file, not yet validated; None if there is none."""
        return self.group_inputs.get(group)

    def with_inputs(self, group: str, inputs: Mapping[str, Json]) -> Section:
        """A copy in which this is the group's object."""
        return replace(self, group_inputs={**self.group_inputs, group: inputs})

    @property
    def soils(self) -> list[Soil]:
        """The layers' soils, then the zones'."""
        return [layer.soil for layer in self.layers] + [zone.soil for zone in self.zones]

    @property
    def first_toe_x_m(self) -> float:
        """Where the landside toe was before any work."""
        former_m = self.former_toe_x_m
        return self.landside_toe_x_m if former_m is None else min(former_m, self.landside_toe_x_m)

    @property
    def drains(self) -> list[Zone]:
        return [zone for zone in self.zones if zone.soil.drain]

    @cached_property
    def shoulders_x_m(self) -> tuple[float, float]:
        return self.crest_x_m or ground.crest_edges(
            self.surface_xz_m, self.riverside_toe_x_m, self.landside_toe_x_m
        )

    def slope_x_m(self, side: str) -> tuple[float, float]:
        """The toe and the shoulder of the "riverside" or the "landside" slope."""
        if side == "landside":
            return self.landside_toe_x_m, self.shoulders_x_m[1]
        return self.riverside_toe_x_m, self.shoulders_x_m[0]

    @cached_property
    def crest_top(self) -> tuple[float, float]:
        """x and z of the highest point of the crest."""
        crest = ground.between(self.surface_xz_m, *self.shoulders_x_m)
        x_m, z_m = crest[np.argmax(crest[:, 1])]
        return float(x_m), float(z_m)

    @property
    def crest_z_m(self) -> float:
        return self.crest_top[1]

    @cached_property
    def landside_toe_z_m(self) -> float:
        return self.structures.ground_z_m(self.surface_xz_m, self.landside_toe_x_m)

    @cached_property
    def riverside_toe_z_m(self) -> float:
        return self.structures.ground_z_m(self.surface_xz_m, self.riverside_toe_x_m)

    @property
    def height_m(self) -> float:
        """The crest above the landside toe."""
        return self.crest_z_m - self.landside_toe_z_m

    @property
    def land_width_m(self) -> float:
        return float(self.surface_xz_m[-1, 0] - self.landside_toe_x_m)

    @property
    def short_of_land(self) -> bool:
        """Whether the water table is held within seven heights of the landside toe. The standard
        asks for about ten, unless a known water level bounds the model."""
        held = self.landside_edge == HELD
        return held and bool(self.layers) and self.land_width_m < 7 * self.height_m

    @property
    def high_water_z_m(self) -> float:
        return float(self.river_t_h_z_m[:, 1].max())

    @cached_property
    def structures(self) -> Structures:
        return find_structures(self.surface_xz_m, self.linings)

    @cached_property
    def hollows_x_m(self) -> Floats:
        """[from x, to x] of the ditches and other low ground near the landside toe."""
        toe_m = self.landside_toe_x_m
        end_m = toe_m + HOLLOW_REACH_M + WIDEST_DITCH_M
        found = ground.hollows(self.surface_xz_m, toe_m, self.landside_toe_z_m, end_m, LEAST_FACE_M)
        return found[found[:, 0] <= toe_m + HOLLOW_REACH_M]

    @property
    def alphas(self) -> tuple[float, float]:
        if self.alpha_override:
            return self.alpha_override[:2]
        return ALPHA1[self.history], alpha2(self.caution_landform, self.past_damage)

    def landside_fs_limit(self, decimals: int = 1) -> float:
        return max(required_fs(*self.alphas, decimals), self.fs_required or 0)

    def assumed(self) -> list[str]:
        """Every input that rests on a correlation, a default or a borrowed shape."""
        notes = list(self.assumptions)
        if self.short_of_land:
            notes.append(tr("the water table is held close to the landside toe"))
        for soil in self.soils:
            keys = [_sourced(k, s) for k, s in soil.sources.items() if s in ASSUMED_SOURCES]
            if keys:
                notes.append(soil.name + ": " + listed(keys))
            if not soil.logged:
                notes.append(tr("{name}: its soil is inferred, not logged", name=soil.name))
        return list(dict.fromkeys(notes))


def _sourced(key: str, source: str) -> str:
    constant = tr(key) if key in _CONSTANTS else key
    return tr("{constant} ({source})", constant=constant, source=term(source).lower())
