"""The stretches of a centerline that are marked as self-standing walls."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from shapely.geometry import LineString, Point

from ..base.language import join_text, tr
from .chainage.line import LeveeLine, Span, nearest_line
from .stretches import CLASS_SEPARATOR, WALL, AnyReach, Reach, SubReach

SAME_END_M = 1.1  # features that touch may leave this gap


class MarkedWall(NamedTuple):
    """The wall of a centerline feature. `keys` are a structure file's; `kind` may be absent."""

    line: LeveeLine  # the feature's own
    keys: Mapping[str, Any]
    title: str  # of its kind; marked
    km: tuple[float, float] | None = None  # the official ones, where an earlier step gives them


@dataclass(frozen=True, eq=False)
class WallStretch:
    """A self-standing wall between two distances along a levee."""

    where: str
    start_m: float
    end_m: float
    keys: Mapping[str, Any]
    title: str  # marked

    def describe(self) -> str:
        return tr(self.title)


def place_walls(
    marked: Sequence[MarkedWall], lines: Sequence[LeveeLine]
) -> dict[LeveeLine, list[WallStretch]]:
    """The walls on each joined line, going upstream. Neighbours that are alike become one."""
    placed: dict[LeveeLine, list[WallStretch]] = {line: [] for line in lines}
    for feature_line, keys, title, km in marked:
        line, span_m = span_on(feature_line, lines)
        ends_m = [line.s_at(each) for each in km] if km else span_m
        placed[line].append(WallStretch(feature_line.where, min(ends_m), max(ends_m), keys, title))
    return {line: _joined(walls) for line, walls in placed.items()}


def span_on(feature_line: LeveeLine, lines: Sequence[LeveeLine]) -> tuple[LeveeLine, Span]:
    """The joined line that a feature has become part of, and where on it."""
    line = _line_of(feature_line, Point(feature_line.point(feature_line.length_m / 2)), lines)
    ends_m = [  # from just inside, since the ends of a ring levee meet
        line.locate(feature_line.point(s_m + inset_m))[0] - inset_m
        for s_m, inset_m in ((0, 0.01), (feature_line.length_m, -0.01))
    ]
    return line, (min(ends_m), max(ends_m))


def _line_of(part: LeveeLine | Reach, middle: Point, lines: Iterable[LeveeLine]) -> LeveeLine:
    """The line of a part's river and bank that is nearest its middle."""
    named = [each for each in lines if (each.river, each.bank) == (part.river, part.bank)]
    return nearest_line(named, middle)[0]


def _joined(walls: Sequence[WallStretch]) -> list[WallStretch]:
    joined: list[WallStretch] = []
    for wall in sorted(walls, key=lambda each: each.start_m):
        if joined and abs(wall.start_m - joined[-1].end_m) <= SAME_END_M:
            if wall.keys == joined[-1].keys:
                wall = replace(joined.pop(), end_m=wall.end_m)
            else:
                wall = replace(wall, start_m=joined[-1].end_m)
        joined.append(wall)
    return joined


def wall_at(walls: Sequence[WallStretch], s_m: float, margin_m: float = 0.0) -> WallStretch | None:
    return next((w for w in walls if w.start_m - margin_m <= s_m <= w.end_m + margin_m), None)


def _within(
    walls: Sequence[WallStretch], line: LeveeLine, reach: Reach
) -> Iterator[tuple[WallStretch, Span]]:
    """The walls in a reach, each with the km that it has there."""
    for wall in walls:
        start_km = max(line.km(wall.start_m), reach.start_km)
        end_km = min(line.km(wall.end_m), reach.end_km)
        if line.s_at(end_km) - line.s_at(start_km) > SAME_END_M / 2:
            yield wall, (start_km, end_km)


def with_walls(reach: AnyReach, placed: Mapping[LeveeLine, Sequence[WallStretch]]) -> AnyReach:
    """The reach or sub-reach, carrying any walls that lie within it."""
    if not any(placed.values()):
        return reach
    line = _line_of(reach, LineString(reach.xy).interpolate(0.5, normalized=True), placed)
    inside = list(_within(placed[line], line, reach))
    text = _json([{"start_km": km[0], "end_km": km[1], **wall.keys} for wall, km in inside])
    if isinstance(reach, SubReach):
        kinds = dict.fromkeys(wall.describe() for wall, _ in inside)
        return replace(
            reach, walls=text, classes={**reach.classes, WALL: join_text(CLASS_SEPARATOR, kinds)}
        )
    return replace(reach, walls=text)


def clip_walls(piece: SubReach) -> SubReach:
    """A piece of a sub-reach, with its walls clipped to its own km."""
    try:
        clipped = [
            {
                **wall,
                "start_km": max(wall["start_km"], piece.start_km),
                "end_km": min(wall["end_km"], piece.end_km),
            }
            for wall in json.loads(piece.walls)
        ]
    except (ValueError, TypeError, KeyError, RecursionError):
        return piece  # it has none, or a step that needs them will refuse the text
    kept = [wall for wall in clipped if 1000 * (wall["end_km"] - wall["start_km"]) > SAME_END_M / 2]
    classes = piece.classes if kept else {**piece.classes, WALL: ""}
    return replace(piece, walls=_json(kept), classes=classes)


def _json(walls: Sequence[Mapping[str, Any]]) -> str:
    return json.dumps(walls, separators=(",", ":")) if walls else ""


def united_text(texts: Sequence[str]) -> str:
    """The walls of several sub-reaches, as one text."""
    items = [text[1:-1] for text in texts if text]
    return f"[{','.join(items)}]" if items else ""
