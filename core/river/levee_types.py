"""Types of levee. The standards cover only those that keep a river in."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..base.language import mark, tr
from .chainage.line import LeveeLine, Span
from .stretches import ORDINARY, AnyReach, Reach
from .walls import SAME_END_M

PROVISIONAL = "provisional"
# Where two meet, the later one names the stretch.
TYPES = {
    ORDINARY: mark("Ordinary levee"),
    PROVISIONAL: mark("Provisional levee"),
    "super": mark("Super levee"),
    "separation": mark("Separation levee"),
    "training": mark("Training levee"),
    "ring": mark("Ring levee"),
    "overflow": mark("Overflow levee"),
}
OUTSIDE = tuple(code for code in TYPES if code not in (ORDINARY, PROVISIONAL))
_SAME_KM = 5e-4


class TypeStretch(NamedTuple):
    """A stretch of levee of one type. Levee that is in no such stretch is ordinary."""

    start_km: float
    end_km: float
    levee_type: str


def strictest(types: Iterable[str]) -> str:
    return max(types, key=list(TYPES).index, default=ORDINARY)


def type_at(stretches: Sequence[TypeStretch], km: float) -> str:
    return strictest(each.levee_type for each in stretches if each.start_km <= km <= each.end_km)


def joined_stretches(stretches: Iterable[TypeStretch], line: LeveeLine) -> list[TypeStretch]:
    """The stretches going upstream, with small gaps closed and like neighbours joined."""
    joined: list[TypeStretch] = []
    for each in sorted(stretches):
        if joined and abs(line.s_at(each.start_km) - line.s_at(joined[-1].end_km)) <= SAME_END_M:
            alike = each.levee_type == joined[-1].levee_type
            each = each._replace(start_km=joined.pop().start_km if alike else joined[-1].end_km)
        joined.append(each)
    return joined


def outside_m(stretches: Sequence[TypeStretch], line: LeveeLine) -> list[Span]:
    """The spans of a line whose type the standards do not cover."""
    return [(line.s_at(a), line.s_at(b)) for a, b, kind in stretches if kind in OUTSIDE]


def types_of(reach: Reach) -> list[TypeStretch]:
    """The stretches of a reach that are not ordinary levee."""
    if reach.type_spans:
        return [TypeStretch(*each) for each in json.loads(reach.type_spans)]
    return [TypeStretch(reach.start_km, reach.end_km, reach.levee_type)] * (
        reach.levee_type != ORDINARY
    )


def with_types(reach: AnyReach, stretches: Iterable[TypeStretch]) -> AnyReach:
    """The reach or sub-reach with its strictest type, and the list of stretches if they vary."""
    clipped = (
        TypeStretch(max(start_km, reach.start_km), min(end_km, reach.end_km), kind)
        for start_km, end_km, kind in stretches
    )
    inside: list[TypeStretch] = []
    for each in clipped:
        if inside and inside[-1][1:] == (each.start_km, each.levee_type):
            inside[-1] = inside[-1]._replace(end_km=each.end_km)
        elif each.end_km - each.start_km > _SAME_KM:
            inside.append(each)
    kinds = {each.levee_type for each in inside}
    rest_km = reach.end_km - reach.start_km - sum(each.end_km - each.start_km for each in inside)
    varies = len(kinds) + (rest_km > 2 * _SAME_KM) > 1
    return replace(reach, levee_type=strictest(kinds), type_spans=json.dumps(inside) * varies)


def outside_reason(levee_type: str) -> str:
    """Why a type of levee is not checked; blank for one that is."""
    if levee_type not in OUTSIDE:
        return ""
    return tr(
        "{kind}: the standards do not cover this type of levee, which needs a study of its own",
        kind=tr(TYPES[levee_type]),
    )
