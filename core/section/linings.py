"""What stretches of the ground's surface are declared to be made of."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.language import tr
from ..base.terms import term
from . import ground
from .keys import Keys

CONCRETE, MASONRY, PAVING, EARTH = "concrete", "masonry", "paving", "earth"
KINDS = (CONCRETE, MASONRY, PAVING, EARTH)
SOUND, DAMAGED, UNKNOWN = "sound", "damaged", "unknown"
CONDITIONS = (SOUND, DAMAGED, UNKNOWN)
MOST_LININGS = 500
SLACK_M = 0.1  # a wall this near a lining's end is of its kind
WALL_M = 0.25  # a lining no wider than this describes only a wall


class Lining(NamedTuple):
    """What a stretch of the surface is made of. Where two overlap, the later one holds."""

    from_x_m: float
    to_x_m: float
    kind: str  # one of KINDS
    condition: str = UNKNOWN

    @property
    def hard(self) -> bool:
        return self.kind in (CONCRETE, MASONRY)

    @property
    def narrow(self) -> bool:
        return self.to_x_m - self.from_x_m <= WALL_M

    def describe(self) -> str:
        condition = "" if self.kind == EARTH else " (" + term(self.condition).lower() + ")"
        return f"x = {self.from_x_m:.2f} – {self.to_x_m:.2f}: " + term(self.kind) + condition


def lining_index(linings: Sequence[Lining], x_m: Floats, slack_m: float = 0.0) -> Ints:
    """Which lining holds at each x; −1 where nothing is declared."""
    index = np.full(len(x_m), -1)
    for reach_m in (slack_m, 0.0):
        for number, each in enumerate(linings):
            index[(x_m >= each.from_x_m - reach_m) & (x_m <= each.to_x_m + reach_m)] = number
    return index


def effective_linings(linings: Sequence[Lining]) -> list[Lining]:
    """The parts of the linings that no later one overrides, from the river toward the land."""
    x_m = np.unique([each[:2] for each in linings]).tolist()
    index = lining_index(linings, np.add(x_m[1:], x_m[:-1]) / 2)
    return [
        linings[number]._replace(from_x_m=from_x_m, to_x_m=to_x_m)
        for from_x_m, to_x_m, number in zip(x_m, x_m[1:], index)
        if number >= 0
    ]


def outside(linings: Iterable[Lining], from_x_m: float, to_x_m: float) -> tuple[Lining, ...]:
    """The parts of the linings outside a stretch that is buried. A wall at its end is kept."""
    left = []
    for each in linings:
        if each.narrow and (each.from_x_m <= from_x_m + 1e-6 or each.to_x_m >= to_x_m - 1e-6):
            left.append(each)
            continue
        if each.from_x_m < from_x_m - SLACK_M:
            left.append(each._replace(to_x_m=min(each.to_x_m, from_x_m)))
        if each.to_x_m > to_x_m + SLACK_M:
            left.append(each._replace(from_x_m=max(each.from_x_m, to_x_m)))
    return tuple(left)


def worst_condition(conditions: Iterable[str]) -> str:
    return max(conditions, key=(SOUND, UNKNOWN, DAMAGED).index)


def lining_of_face(
    linings: Sequence[Lining], surface_xz_m: Floats, from_x_m: float, to_x_m: float, falls: bool
) -> tuple[str, str]:
    """The kind and condition that a steep face is declared to have; the kind is blank if none is.

    An upright face has no width, so linings on both sides may end at it.
    """
    linings = [each for each in linings if each.kind != PAVING]
    if to_x_m - from_x_m > WALL_M:
        index = lining_index(linings, np.linspace(from_x_m, to_x_m, 11)[1:-1])
        own = [linings[each] for each in index if each >= 0]
        hard = [each for each in own if each.hard]
        if len(hard) > len(index) / 2:
            # It is sound only if next to all of it is said to be.
            rest = [UNKNOWN] * (len(hard) < len(index) - 1)
            return hard[0].kind, worst_condition([*(each.condition for each in hard), *rest])
        return EARTH if len(own) > len(index) / 2 else "", UNKNOWN
    x_m = (from_x_m + to_x_m) / 2
    for each in reversed(linings):
        meets = each.from_x_m <= to_x_m + 1e-6 and each.to_x_m >= from_x_m - 1e-6
        if (each.narrow and meets) or each.from_x_m < x_m < each.to_x_m:
            return each.kind, each.condition
    index = lining_index(linings, np.array([from_x_m - 1e-3, to_x_m + 1e-3]))
    above, below = (linings[each] if each >= 0 else None for each in index[:: 1 if falls else -1])
    if below and below.hard and not (above and above.hard):
        # A ditch's lining takes in its walls, but an apron says nothing of the wall behind it.
        far_m = below.to_x_m + 1e-3 if falls else below.from_x_m - 1e-3
        rise_m = ground.level(surface_xz_m, far_m) - ground.foot(surface_xz_m, x_m)
        return below.kind, worst_condition([below.condition, *[UNKNOWN] * bool(rise_m < 0.15)])
    if found := above or below:
        hard = [each.condition for each in (above, below) if each and each.hard]
        return found.kind, worst_condition(hard or [UNKNOWN])
    near = lining_index(linings, np.array([x_m]), SLACK_M)[0]
    if near >= 0 and linings[near].hard:
        own_wall = linings[near].narrow
        return linings[near].kind, worst_condition(
            [linings[near].condition, *[UNKNOWN] * (not own_wall)]
        )
    return "", UNKNOWN


def revetted(
    surface_xz_m: Floats, toe_x_m: float, shoulder_x_m: float, top_z_m: float, condition: str
) -> list[Lining]:
    """A revetment on the slope between a toe and its shoulder, from the toe up to a level."""
    side = 1 if toe_x_m < shoulder_x_m else -1
    upward = ground.between(surface_xz_m, *sorted((toe_x_m, shoulder_x_m)))[::side]
    above = np.flatnonzero(upward[:, 1] > top_z_m + 1e-6)
    if not len(above):
        return [Lining(min(toe_x_m, shoulder_x_m), max(toe_x_m, shoulder_x_m), MASONRY, condition)]
    if above[0] == 0:
        return []
    x_m, z_m = upward[above[0] - 1 : above[0] + 1].T
    end_m = round(float(np.interp(top_z_m, z_m, x_m)), 3)
    found = [Lining(min(toe_x_m, end_m), max(toe_x_m, end_m), MASONRY, condition)]
    # A wall that goes on well above its top is of unknown condition.
    if np.ptp(x_m) <= WALL_M and z_m[1] - top_z_m > 0.3 and condition == SOUND:
        found.append(Lining(end_m, end_m, MASONRY, UNKNOWN))
    return found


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


def listed_revetments(data: Mapping[str, Any]) -> Iterator[tuple[str, float, str]]:
    """The slope, top and condition of each revetment that the shape and erosion groups' keys
    list. Loose stone holds no slope, and keys that make no sense are left for their group."""
    groups = (data.get(group) for group in ("shape", "erosion"))
    lists = [keys.get("revetments") for keys in groups if isinstance(keys, Mapping)]
    for each in (each for own in lists if isinstance(own, list) for each in own):
        if not isinstance(each, Mapping) or each.get("facing") == "riprap":
            continue
        top_z_m, condition = each.get("top_z_m", math.inf), each.get("condition")
        if each.get("slope") in ("riverside", "landside") and isinstance(top_z_m, (int, float)):
            yield each["slope"], top_z_m, condition if condition in CONDITIONS else UNKNOWN
