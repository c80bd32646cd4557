"""A revetment (護岸): where it stands, its kind, and those of its dimensions that are known."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .linings import UNKNOWN

SLOPES = ("riverside", "landside", "low_bank")
FACINGS = ("riprap", "gabion", "block", "other")
FOOTS = ("symmetric", "flat", "tetrahedral", "three_point", "rectangular", "other")

_LEVEL_M = (-200.0, 4000.0)
# The least and the most that each may be. The layer's columns and the section's keys share them.
DIMENSIONS = {
    "top_z_m": _LEVEL_M,
    "slope_n": (0.0, 20.0),
    "stone_size_m": (0.02, 3.0),
    "block_mass_kg": (10.0, 50_000.0),
    "block_density_kg_m3": (1500.0, 3500.0),
    "block_height_m": (0.02, 3.0),
    "roughness_m": (0.001, 3.0),
    "block_length_m": (0.1, 6.0),
    "lift_area_m2": (0.01, 30.0),
    "drag_area_m2": (0.001, 15.0),
    "lift_coefficient": (0.001, 3.0),
    "drag_coefficient": (0.001, 3.0),
    "lift_arm_m": (0.01, 6.0),
    "drag_arm_m": (0.01, 6.0),
    "foundation_z_m": _LEVEL_M,
    "foot_mass_kg": (100.0, 100_000.0),
    "foot_width_m": (0.1, 100.0),
    "foot_z_m": _LEVEL_M,
    "foot_density_kg_m3": (1500.0, 3500.0),
    "foot_a": (0.1, 3.0),
    "foot_beta": (1.0, 4.0),
}


@dataclass(frozen=True)
class Revetment:
    slope: str  # one of SLOPES
    facing: str = ""  # one of FACINGS, where it is known
    foot: str = ""  # one of FOOTS
    name: str = ""
    dimensions: Mapping[str, float] = field(default_factory=dict)
    condition: str = UNKNOWN
    end_protected: bool | None = None  # whether the flow is kept from under its upstream blocks

    @property
    def has_foot(self) -> bool:
        """Whether anything is said of foot protection (根固工)."""
        return bool(self.foot) or any(key.startswith("foot_") for key in self.dimensions)

    def to_dict(self) -> dict[str, Any]:
        words = {"slope": self.slope, "facing": self.facing, "foot": self.foot, "name": self.name}
        end = {} if self.end_protected is None else {"end_protected": self.end_protected}
        return {**{key: word for key, word in words.items() if word}, **self.dimensions, **end}
