"""The layer or table of sluices and culverts, and those that a sub-reach's row carries."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any

from ...base.feedback import Feedback
from ...base.language import tr
from ...base.message_ids import restored, with_ids
from ...io.field import UNLIMITED
from ...io.frame import Frame, simple_parts
from ...io.layers import Layer
from ...io.records import Record, records
from ...river.chainage.fields import BANK, KM, RIVER, banks_of, river_of
from ...river.overlays import RiverFeature
from ...section.fields import condition_of
from ...section.keys import Keys
from ...section.linings import CONDITIONS, UNKNOWN
from .check import Sluice
from .fields import CARRIED_CROSSINGS, CROSSING_FIELDS, CUTOFF_DEPTHS, INVERT, LENGTH, NAME


def read_crossings(
    layer: Layer, frame: Frame, feedback: Feedback
) -> list[tuple[RiverFeature, Sluice]]:
    """Read the sluices, each placed by its geometry, or else by bank and km."""
    frame.check_overlap(layer, feedback)
    rows = records(layer, optional=(*CROSSING_FIELDS, RIVER))
    if not rows:
        feedback.warn(tr("{file}: it holds no sluices or culverts", file=layer.name))
    return [(mark, _sluice(row)) for row in rows for mark in _marks(row, layer, frame)]


def _marks(row: Record, layer: Layer, frame: Frame) -> Iterator[RiverFeature]:
    mark = RiverFeature(row.where, river=river_of(row), banks=banks_of(row))
    if simple_parts(row.geometry):
        yield from (replace(mark, geometry=part) for part in frame.parts(layer, row.geometry))
    elif not row.has(KM):
        raise row.error(tr("it has neither a geometry nor a km (距離標) to place it by"))
    elif not row.has(BANK):
        raise row.error(tr("give the bank (左右岸) that the crossing at this km goes through"))
    else:
        yield replace(mark, km=(row.km(KM), row.km(KM)))


def _sluice(row: Record) -> Sluice:
    """One row's sluice. A length of 0 is taken as blank, since a GIS fills blanks with 0."""
    depths_m = row.numbers(CUTOFF_DEPTHS)
    return Sluice(
        row.text_or_blank(NAME),
        condition_of(row),
        row.number(LENGTH) if row.has(LENGTH) and row.number(LENGTH, UNLIMITED) else None,
        tuple(filter(None, depths_m)),
        row.number_or_none(INVERT),
    )


def carried_crossings(row: Record) -> str:
    """A sub-reach's `crossings` field as JSON, validated since a user may have edited it."""
    if not row.has(CARRIED_CROSSINGS):
        return ""
    items = (Keys(item, f"{row.where}, crossings") for item in row.items(CARRIED_CROSSINGS))
    sluices = (_carried(Keys(restored(keys.data), keys.where)) for keys in items)
    return json.dumps([with_ids(asdict(sluice)) for sluice in sluices], ensure_ascii=False)


def _carried(keys: Keys) -> Sluice:
    limits = {"length_m": LENGTH.limits, "creep_ratio": (1.0, 100.0)}
    limits.update(dict.fromkeys(("invert_z_m", "head_m"), (-1e4, 1e4)))
    numbers: dict[str, Any] = {k: keys.number(k, *limits[k]) for k in filter(keys.has, limits)}
    numbers.update({key: keys.number(key) for key in ("km", "start_km", "end_km")})
    depths = (
        Keys({"cutoff_depths_m": d}, keys.where) for d in keys.items("cutoff_depths_m", 99, [])
    )
    return Sluice(
        name=str(keys.get("name", "")),
        condition=keys.choice("condition", CONDITIONS, UNKNOWN),
        cutoff_depths_m=tuple(d.within(CUTOFF_DEPTHS) for d in depths),
        soil=str(keys.get("soil", "")),
        **numbers,
    )
