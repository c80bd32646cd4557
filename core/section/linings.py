"""What stretches of the ground's surface are declared to be made of."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..language import tr
from ..terms import term
from . import ground
from .keys import Keys

CONCRETE, MASONRY, PAVING, EARTH = "concrete", "masonry", "paving", "earth"
KINDS = (CONCRETE, MASONRY, PAVING, EARTH)
SOUND, DAMAGED, UNKNOWN = "sound", "damaged", "unknown"
CONDITIONS = (SOUND, DAMAGED, UNKNOWN)
MOST_LININGS = 500
SLACK_M = 0.1  # a wall this near a lining's end is a part of it


class Lining(NamedTuple):
    """Where two overlap, the later one holds."""

    from_x_m: float
    to_x_m: float
    kind: str  # one of KINDS
    condition: str = UNKNOWN

    @property
    def hard(self) -> bool:
        return self.kind in (CONCRETE, MASONRY)

    def describe(self) -> str:
        condition = "" if self.kind == EARTH else f" ({term(self.condition).lower()})"
        return f"x = {self.from_x_m:.2f} – {self.to_x_m:.2f}: {term(self.kind)}{condition}"


def lining_index(linings: Sequence[Lining], x_m: Floats, slack_m: float = 0.0) -> Ints:
    """Which lining holds at each x; −1 where nothing is declared."""
    index = np.full(len(x_m), -1)
    for reach_m in (slack_m, 0.0):
        for number, each in enumerate(linings):
            index[(x_m >= each.from_x_m - reach_m) & (x_m <= each.to_x_m + reach_m)] = number
    return index


def outside(linings: Iterable[Lining], from_x_m: float, to_x_m: float) -> tuple[Lining, ...]:
    """What is left of them once a stretch is buried."""
    parts = (
        part
        for each in linings
        for part, remains in (
            (each._replace(to_x_m=min(each.to_x_m, from_x_m)), each.from_x_m < from_x_m - SLACK_M),
            (each._replace(from_x_m=max(each.from_x_m, to_x_m)), each.to_x_m > to_x_m + SLACK_M),
        )
        if remains
    )
    return tuple(parts)


def revetted(
    surface_xz_m: Floats, toe_x_m: float, shoulder_x_m: float, top_z_m: float, condition: str
) -> list[Lining]:
    """A revetment on the slope between a toe and its shoulder, from the toe up to a level."""
    side = 1 if toe_x_m < shoulder_x_m else -1
    upward = ground.between(surface_xz_m, *sorted((toe_x_m, shoulder_x_m)))[::side]
    above = np.flatnonzero(upward[:, 1] > top_z_m + 1e-6)
    end_m = shoulder_x_m
    if len(above):
        if above[0] == 0:
            return []
        x_m, z_m = upward[above[0] - 1 : above[0] + 1].T
        end_m = round(float(np.interp(top_z_m, z_m, x_m)), 3)
    return [Lining(min(toe_x_m, end_m), max(toe_x_m, end_m), MASONRY, condition)]


def read_linings(section: Keys, surface_xz_m: Floats) -> tuple[Lining, ...]:
    linings = []
    left_m, right_m = surface_xz_m[[0, -1], 0]
    for number, item in enumerate(section.items("linings", MOST_LININGS, []), 1):
        keys = Keys(item, tr("{where}, lining {number}", where=section.where, number=number))
        hint = tr(" (a lining lies on the ground line, and runs toward the land)")
        from_x_m = keys.number("from_x_m", high=right_m, hint=hint)
        linings.append(
            Lining(
                from_x_m,
                keys.number("to_x_m", max(from_x_m, left_m), hint=hint),
                keys.choice("kind", KINDS),
                keys.choice("condition", CONDITIONS, UNKNOWN),
            )
        )
        keys.unread()
    return tuple(linings)


def listed_revetments(extra: Mapping[str, Any]) -> Iterator[tuple[str, float, str]]:
    """The slope, top and condition of each revetment that the shape and erosion groups' keys
    list. Loose stone holds no slope, and keys that make no sense are left for their group."""
    groups = (extra.get(group) for group in ("shape", "erosion"))
    lists = [keys.get("revetments") for keys in groups if isinstance(keys, Mapping)]
    for each in (each for own in lists if isinstance(own, list) for each in own):
        if not isinstance(each, Mapping) or each.get("facing") == "riprap":
            continue
        top_z_m, condition = each.get("top_z_m", math.inf), each.get("condition")
        if each.get("slope") in ("riverside", "landside") and isinstance(top_z_m, (int, float)):
            yield each["slope"], top_z_m, condition if condition in CONDITIONS else UNKNOWN
