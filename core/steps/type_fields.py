"""The levees' types, from the centerlines or from the layer of an earlier step."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..base.language import listed
from ..checks.walls.centerlines import kind_fields
from ..checks.walls.fields import KIND, KIND_WORDS, TYPE_WORDS
from ..io.field import Field
from ..io.frame import Frame
from ..io.layers import Layer
from ..io.records import Record, records
from ..io.units import squash
from ..river.chainage.centerlines import drawn_line, levee_line
from ..river.chainage.fields import RIVER, STRETCH
from ..river.chainage.line import LeveeLine
from ..river.fields import LEVEE_TYPE, TYPE_SPANS
from ..river.levee_types import TYPES, TypeStretch, joined_stretches, strictest
from ..river.stretches import ORDINARY
from ..river.walls import span_on
from ..section.keys import Keys

_LIKE_OUTSIDE = re.compile(  # no-tr
    "越流堤|溢流堤|囲繞|輪中|導流|背割|瀬割|分流堤|高規格|スーパー|overflow|training|separation"
)


def read_levee_types(
    layer: Layer, frame: Frame, lines: Sequence[LeveeLine]
) -> dict[LeveeLine, list[TypeStretch]]:
    """The stretches of each type on each joined line. A field that names a wall may name a type."""
    rows = records(layer, STRETCH, (RIVER, TYPE_SPANS))
    headers = dict.fromkeys(filter(None, (layer.picked.get(LEVEE_TYPE.key), *kind_fields(layer))))
    fields = [list(_types_under(layer, header)) for header in headers]
    placed: dict[LeveeLine, list[TypeStretch]] = {line: [] for line in lines}
    for row, *kinds in zip(rows, *fields):
        if (kind := strictest(kinds)) != ORDINARY:
            line, span_m = span_on(levee_line(drawn_line(row, layer, frame)), lines)
            whole = TypeStretch(line.km(span_m[0]), line.km(span_m[1]), kind)
            placed[line] += _spans(row, kind) or [whole]
    return {line: joined_stretches(stretches, line) for line, stretches in placed.items()}


def carried_types(row: Record) -> dict[str, str]:
    """The type fields of a reach or a sub-reach, from its row in an earlier step's layer."""
    kind = _type(row, LEVEE_TYPE, strict=True)
    spans = _spans(row, kind)
    return {LEVEE_TYPE.key: kind, TYPE_SPANS.key: json.dumps(spans) if spans else ""}


def _types_under(layer: Layer, header: str) -> Iterator[str]:
    strict = header == layer.picked.get(LEVEE_TYPE.key) or squash(header).startswith(
        squash(LEVEE_TYPE.key)
    )
    for row in records(replace(layer, picked={KIND.key: header}), (KIND,)):
        yield _type(row, KIND, strict)


def _type(row: Record, field: Field, strict: bool) -> str:
    """A field that may mean something else is refused only for a word that looks like a type."""
    text = row.text(field) if row.has(field) else ORDINARY
    if squash(text) not in KIND_WORDS and (strict or _LIKE_OUTSIDE.search(squash(text))):
        raise row.error(
            "levee_type is '{word:.40}'; use one of {choices}", word=text, choices=listed(TYPES)
        )
    return TYPE_WORDS.get(squash(text), ORDINARY)


def _spans(row: Record, kind: str) -> list[TypeStretch]:
    """A row's stretches by type; empty if `levee_type` was edited since, and so covers the row."""
    spans = []
    for item in row.items(TYPE_SPANS) if row.has(TYPE_SPANS) else ():
        keys = Keys(
            dict(zip(TypeStretch._fields, item)) if isinstance(item, list) else {}, row.where
        )
        km = keys.number("start_km"), keys.number("end_km")
        spans.append(TypeStretch(*km, keys.choice(LEVEE_TYPE.key, tuple(TYPES))))
    return spans if strictest(each.levee_type for each in spans) == kind else []
