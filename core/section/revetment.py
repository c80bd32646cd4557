"""A revetment (護岸): where it stands, its kind, and those of its dimensions that are known."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .linings import UNKNOWN

SLOPES = ("riverside", "landside", "low_bank")
FACINGS = ("riprap", "gabion", "block", "other")
FOOTS = ("symmetric", "flat", "tetrahedral", "three_point", "rectangular", "other")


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
