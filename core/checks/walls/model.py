"""A self-standing levee under overflow. x runs landward from the riverside end of its base."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ...base.language import listed, tr
from ...base.terms import term
from ...section.column import SoilColumn, Stratum
from ...section.soil import ASSUMED_SOURCES, Soil
from .keys import DOUBLE, FILL, INVERTED_L, KEYS, L_WALL, PILES

STRENGTH_KEYS = ("unit_weight_kn_m3", "c_kpa", "phi_deg")


def wall_soil(soil: Soil) -> Soil:
    """A soil as walls and sluices take it: by its class, which also stands for its permeability.

    Without a class, or against a test of its permeability, it takes the one that creeps the most.
    """
    kind = soil.kind
    if not kind or (kind in ("silt", "clay") and not soil.fine):
        kind = "silt" if soil.fine else "silty_sand"
    return replace(soil, kind=kind, k_cm_s=0.0, k_vertical_cm_s=None)


def soil_notes(soil: Soil) -> tuple[str, ...]:
    """What is assumed of a soil's weight, strength and class."""
    guessed = {soil.sources.get(key) for key in STRENGTH_KEYS} & set(ASSUMED_SOURCES)
    sources = listed(term(each).lower() for each in sorted(map(str, guessed)))
    notes = [soil.name + ": " + sources] * bool(guessed)
    if not soil.logged:
        notes.append(tr("{name}: its soil is inferred, not logged", name=soil.name))
    return tuple(notes)


# For reading a wall's shape where its soils are not known. Nothing is checked on it.
ANY_GROUND = (Stratum(Soil("", "sand"), -math.inf),)


@dataclass(frozen=True, eq=False)
class Wall:
    """A wall's dimensions and ground. `wall[key]` is a key's given value or its default."""

    kind: str
    given: Mapping[str, Any]
    ground: SoilColumn  # saturated; the last stratum goes on below its bottom
    assumed: tuple[str, ...] = ()  # of a river's wall: where its levels and soils come from

    def __getitem__(self, key: str) -> Any:
        value = self.given.get(key, KEYS[self.kind][key].default)
        if value is None:
            raise KeyError(key)
        return value

    def lacks(self, *keys: str) -> list[str]:
        return [key for key in keys if key not in self.given]

    def with_(self, **values: float) -> Wall:
        return replace(self, given={**self.given, **values})

    def defaults(self, *keys: str) -> tuple[str, ...]:
        """A note for each of these keys that was left to its default."""
        return tuple(self.note(key, self[key]) for key in self.lacks(*keys))

    def note(self, key: str, value: float | str) -> str:
        spec = KEYS[self.kind][key]
        shown = tr(spec.codes[value]) if isinstance(value, str) else f"{value:.4g}"
        return spec.title + " = " + shown

    @property
    def double(self) -> bool:
        return self.kind == DOUBLE

    @property
    def piled(self) -> bool:
        """Whether it stands on bearing piles. A 0 counts as blank, since a GIS fills in 0."""
        return self.given.get("foundation") == "piles" or any(map(self.given.get, PILES))

    @property
    def width_m(self) -> float:
        return self["width_m" if self.double else "base_width_m"]

    @property
    def heel_m(self) -> float:
        """The length of the base riverward of the stem."""
        if self.kind in (DOUBLE, L_WALL):
            return 0.0
        return self.width_m - self["stem_thickness_m"] - self.toe_m

    @property
    def toe_m(self) -> float:
        """The length of the base landward of the stem."""
        if self.kind in (DOUBLE, INVERTED_L):
            return 0.0
        if self.kind == L_WALL:
            return self.width_m - self["stem_thickness_m"]
        return self["toe_length_m"]

    @property
    def stem_top_m(self) -> float:
        """The stem's thickness at the crest. Its landside face is the battered one."""
        return self.given.get("stem_top_thickness_m", self["stem_thickness_m"])

    @property
    def brink_m(self) -> float:
        """The x of the crest's landside edge, from which the water falls."""
        return self.width_m if self.double else self.heel_m + self.stem_top_m

    @cached_property
    def bottom_z_m(self) -> float:
        """The level of the sheet piles' tips, or of the base's underside."""
        return self["ground_z_m"] - self["embedment_m"]

    @property
    def lowest_z_m(self) -> float:
        """The lowest level of the wall with its cutoffs, but without its bearing piles."""
        sides = ("riverside", "landside")
        return self.bottom_z_m - max(self.given.get(f"{side}_cutoff_m", 0.0) for side in sides)

    @property
    def pile_tips_z_m(self) -> float:
        """The level of the bearing piles' tips; the wall's bottom if their length is not given."""
        return self.bottom_z_m - self.given.get("pile_length_m", 0.0)

    @property
    def base_top_z_m(self) -> float:
        return self.bottom_z_m + self["base_thickness_m"]

    @cached_property
    def apron_z_m(self) -> float:
        """The level on which the overflow lands. Soil over the toe of a base is washed away."""
        return min(self["ground_z_m"], self.base_top_z_m) if self.toe_m else self["ground_z_m"]

    @cached_property
    def scoured_z_m(self) -> float:
        return self.apron_z_m - self["scour_m"]

    @cached_property
    def riverside_z_m(self) -> float:
        return self.given.get("riverside_ground_z_m", self["ground_z_m"])

    @cached_property
    def river_z_m(self) -> float:
        return self["crest_z_m"] + self["overflow_depth_m"]

    @cached_property
    def tail_z_m(self) -> float:
        """The landside water level; by default the scour's, which 3.2.1 calls the safe one."""
        return self.given.get("landside_water_z_m", self["ground_z_m"] - self["scour_m"])

    @property
    def head_m(self) -> float:
        return self.river_z_m - self.tail_z_m

    @property
    def fill_z_m(self) -> float:
        """The top of the soil against the riverside face."""
        return self.given.get("riverside_fill_z_m", self.riverside_z_m)

    @cached_property
    def fill_line(self) -> list[tuple[float, float]]:
        """The riverside surface's corners: distance out from the wall's face, and level."""
        if self.fill_z_m <= self.riverside_z_m:
            return [(0.0, self.riverside_z_m)]
        top_m, high_m = self["riverside_fill_width_m"], self.fill_z_m - self.riverside_z_m
        foot_m = top_m + self["riverside_fill_slope"] * high_m
        return [(0.0, self.fill_z_m), (top_m, self.fill_z_m), (foot_m, self.riverside_z_m)]

    def fill(self, bottom_z_m: float) -> Stratum:
        weight, c_kpa, phi_deg = (self[key] for key in FILL)
        return Stratum(Soil(tr("Fill of the wall"), "sand", weight, c_kpa, phi_deg), bottom_z_m)

    def overburden_kpa(self, top_z_m: float, z_m: float) -> float:
        """The effective weight of the soil between two levels."""
        return sum(
            bed.soil.submerged_kn_m3 * (a - b) for bed, a, b in self.ground.between(top_z_m, z_m)
        )

    @cached_property
    def water_notes(self) -> tuple[str, ...]:
        notes = (*self.assumed, *self.defaults("overflow_depth_m"))
        if self.lacks("riverside_ground_z_m"):
            notes += (tr("the riverside ground is level with the land"),)
        return notes

    def notes(self, down_to_z_m: float) -> tuple[str, ...]:
        """What is assumed of the loads, and of the soils above a level."""
        beds = [bed for bed, _, _ in self.ground.between(math.inf, down_to_z_m)]
        filled = self.double or self.heel_m or self.fill_z_m > self.riverside_z_m
        notes = (*self.water_notes, *self.defaults(*(FILL if filled else ())))
        if any(bed.soil.c_kpa for bed in beds) or self["fill_c_kpa"]:
            notes += self.defaults("least_active")
        if not self.double:
            notes += self.defaults("concrete_kn_m3")
        if down_to_z_m < self.ground.bottom_z_m:
            notes += (tr("the last layer goes on below its bottom"),)
        return (*notes, *(note for bed in beds for note in soil_notes(bed.soil)))
