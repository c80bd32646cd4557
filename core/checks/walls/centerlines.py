"""Reading walls from the centerlines, or from an earlier step's layer that replaces them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...base.feedback import Feedback
from ...base.language import input_error, japanese, listed, mark
from ...io.columns import meanings
from ...io.field import Field
from ...io.frame import Frame
from ...io.layers import Layer
from ...io.records import Record, records
from ...io.units import squash
from ...river.chainage.centerlines import drawn_line, levee_line
from ...river.chainage.fields import RIVER, STRETCH
from ...river.chainage.line import LeveeLine
from ...river.fields import REACH_ID
from ...river.walls import MarkedWall
from ...section.keys import Keys
from .fields import (
    ANY,
    CARRIED_WALLS,
    DIMENSIONS,
    EARTH,
    KIND,
    KIND_WORDS,
    PLAIN_FIELDS,
    SOME_WALL,
    may_mean_wall,
)
from .keys import ALL_KEYS, TITLES

_OWN = (CARRIED_WALLS, Field("wall_class"))
_ONLY_OF_WALLS = (DIMENSIONS["tie_depth_m"], DIMENSIONS["stem_thickness_m"])
_UNSAFE_AT_ZERO = ("scour_m", "least_active", "size_exponent")


def read_walls(layer: Layer, frame: Frame, feedback: Feedback | None = None) -> list[MarkedWall]:
    """Read the lines that are walls. Fields of dimensions are ignored if no line is one."""
    rows = records(layer, STRETCH, (RIVER, REACH_ID, *_OWN, *_ONLY_OF_WALLS))
    feedback = feedback or Feedback()
    fields = [_kinds_in_field(layer, header, feedback) for header in kind_fields(layer)]
    kinds = [_kind(row, set(named_kinds)) for row, *named_kinds in zip(rows, *fields)]
    if set(kinds) - {EARTH}:
        _refuse_cut_names(layer)
        rows = records(layer, STRETCH, (RIVER, REACH_ID, *_OWN, *DIMENSIONS.values()))
    walls: list[MarkedWall] = []
    for row, kind in zip(rows, kinds):
        if kind != EARTH:
            walls.append(_marked(levee_line(drawn_line(row, layer, frame)), _keys(row, kind)))
        elif row.has(REACH_ID) and any(map(row.has, _OWN)):
            walls += _subreach_walls(row, levee_line(drawn_line(row, layer, frame)))
    return walls


def _marked(
    line: LeveeLine, keys: dict[str, Any], km: tuple[float, float] | None = None
) -> MarkedWall:
    return MarkedWall(line, keys, TITLES.get(keys.get("kind", ""), mark("Self-standing wall")), km)


def _headers(layer: Layer) -> list[str]:
    return list(dict.fromkeys(header for row in layer.features for header in row.values))


def kind_fields(layer: Layer) -> list[str]:
    """The headers of the fields that may give a levee's kind."""
    return [h for h in _headers(layer) if meanings(h, (KIND,)) or squash(h) in PLAIN_FIELDS]


def _kinds_in_field(layer: Layer, header: str, feedback: Feedback) -> list[str]:
    """The kind that one field gives each row. Many such fields mean something else."""
    kinds, unknown = [], []
    for row in records(replace(layer, picked={KIND.key: header}), (KIND,)):
        word = row.text(KIND) if row.has(KIND) else ANY
        if squash(word) not in KIND_WORDS:
            if may_mean_wall(squash(word)):
                raise row.error(
                    "the levee's kind is '{word:.40}'; use one of {choices}, or rename the"
                    " field if it means something else",
                    word=word,
                    choices=listed((EARTH, *TITLES, SOME_WALL)),
                )
            unknown.append(word[:40])
        kinds.append(KIND_WORDS.get(squash(word), ANY))
    if words := list(dict.fromkeys(unknown)):
        feedback.warn(
            "{file}: the field '{header}' holds words that are not taken for walls: {words}",
            file=layer.name,
            header=header,
            words=listed(words[:5] + ["…"] * (len(words) > 5)),
        )
    return kinds


def _kind(row: Record, named_kinds: set[str]) -> str:
    """The most specific kind that a row's fields name: a parapet on earth is a 特殊堤 too."""
    named = [kind for kind in TITLES if kind in named_kinds]
    if len(named) > 1:
        raise row.error("its fields name several kinds of wall: {kinds}", kinds=listed(named))
    if named or EARTH in named_kinds:
        return named[0] if named else EARTH
    sized = any(row.has(field) and row.number(field) for field in _ONLY_OF_WALLS)
    return SOME_WALL if sized or SOME_WALL in named_kinds else EARTH


def _refuse_cut_names(layer: Layer) -> None:
    for header in _headers(layer):
        meant = meanings(header, tuple(DIMENSIONS.values()))
        if len(keys := sorted(key for key, field in DIMENSIONS.items() if field in meant)) > 1:
            raise input_error(
                "{file}: the field '{header}' may mean any of {keys}; use the Japanese names,"
                " or a format that keeps long ones",
                file=layer.name,
                header=header,
                keys=listed(keys),
            )


def _keys(row: Record, kind: str) -> dict[str, Any]:
    keys: dict[str, Any] = {} if kind == SOME_WALL else {"kind": kind}
    for key, field in DIMENSIONS.items():
        may_be_zero = ALL_KEYS[key].limits[0] <= 0 and key not in _UNSAFE_AT_ZERO
        if row.has(field) and field.codes:
            codes = {japanese(title): code for code, title in field.codes.items()}
            keys[key] = codes.get(row.text(field), row.text(field))
        elif row.has(field) and ((value := row.number(field)) or may_be_zero):
            keys[key] = value  # a GIS fills blanks with 0
    return keys


def _subreach_walls(row: Record, line: LeveeLine) -> Iterator[MarkedWall]:
    """The walls in a sub-reach's `walls` field. If that is lost, one without dimensions."""
    if not row.has(CARRIED_WALLS):
        yield _marked(line, {})
        return
    for item in row.items(CARRIED_WALLS):
        keys = Keys(item, f"{row.where}, walls")
        km = keys.number("start_km"), keys.number("end_km")
        found: dict[str, Any] = (
            {"kind": keys.choice("kind", tuple(TITLES))} if keys.has("kind") else {}
        )
        for key in filter(keys.has, DIMENSIONS):
            found[key] = keys.get(key) if DIMENSIONS[key].codes else keys.number(key)
        yield _marked(line, found, km)
