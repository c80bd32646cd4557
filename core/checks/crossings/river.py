"""Sluices and culverts: read from their layer, laid onto the levees, carried by sub-reaches."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np
from shapely.ops import nearest_points

from ...base.feedback import Feedback
from ...base.message_ids import restored, with_ids
from ...io.field import UNLIMITED
from ...io.frame import Frame, simple_parts
from ...io.layers import Layer
from ...io.records import Record, records
from ...river.chainage.fields import BANK, KM, RIVER, banks_of, river_of
from ...river.chainage.line import LeveeLine, nearest_line, vertices, within
from ...river.levee import Levee
from ...river.overlays import RiverFeature
from ...river.stretches import SubReach
from ...section.column import Stratum
from ...section.fields import condition_of
from ...section.keys import Keys
from ...section.linings import CONDITIONS, UNKNOWN
from ..walls.creep import required_creep_ratio
from ..walls.model import wall_soil
from .check import Sluice, governing_bed
from .fields import CARRIED_CROSSINGS, CROSSING_FIELDS, CUTOFF_DEPTHS, INVERT, LENGTH, NAME

# Riverward and landward of a centerline: a gate or an inlet may be meant.
OFFSETS_M = (-80.0, 100.0)
_SAME_KM = 5e-4


def place_sluices(
    given: Sequence[tuple[RiverFeature, Sluice]],
    levees: Sequence[Levee],
    reach_m: float,
    feedback: Feedback,
) -> dict[Levee, list[Sluice]]:
    """Assign each sluice to the levees within `reach_m` of it, also across gaps in a line."""
    placed: dict[Levee, list[Sluice]] = {levee: [] for levee in levees}
    for mark, sluice in given:
        named = {each.line: each for each in levees if each.line.is_named(mark.river, mark.banks)}
        near = {
            named[line]: s_m
            for line, s_m in _places_m(mark, list(named)).items()
            if -reach_m < s_m < line.length_m + reach_m
            and not any(a_m + reach_m <= s_m <= b_m - reach_m for a_m, b_m in line.gaps)
        }
        if not near and (named or mark.river or not mark.km):
            feedback.warn("{where}: it is on none of the centerlines; left out", where=mark.where)
        for levee, s_m in near.items():
            line = levee.line
            same_bank = (each for each in near.items() if each[0].line.bank == line.bank)
            on = (each for each in same_bank if within([(0, each[0].line.length_m)], each[1]))
            home = (levee, s_m) if 0 <= s_m <= line.length_m else next(on, (levee, s_m))
            spanning = replace(
                sluice, start_km=line.km(s_m - reach_m), end_km=line.km(s_m + reach_m)
            )
            placed[levee].append(_with_site_data(spanning, *home, reach_m))
    return {levee: list(dict.fromkeys(own)) for levee, own in placed.items()}


def _places_m(mark: RiverFeature, lines: Sequence[LeveeLine]) -> dict[LeveeLine, float]:
    """A sluice's distance along each line that it may affect, measured on past the line's ends."""
    if mark.km:
        km = mark.km[0]
        return {
            line: line.s_at(km) + 1000 * float(km - np.clip(km, *line.knots[[0, -1], 1]))
            for line in lines
        }
    found: dict[LeveeLine, float] = {}
    nearest = nearest_line(lines, mark.geometry)[0] if lines else None
    for line in (each for each in lines if nearest and each.bank == nearest.bank):
        xy = vertices(nearest_points(mark.geometry, line.geometry)[0])[0]
        s_m = line.locate(xy)[0]
        off, landward = xy - line.point(s_m), line.landward(s_m)
        beyond_m = float(np.sqrt(max(off @ off - (off @ landward) ** 2, 0)))
        beyond_m *= (s_m > line.length_m - 1e-6) - (s_m < 1e-6)
        if (line is nearest or beyond_m) and OFFSETS_M[0] <= off @ landward <= OFFSETS_M[1]:
            found[line] = s_m + beyond_m
    return found


def _with_site_data(sluice: Sluice, levee: Levee, s_m: float, reach_m: float) -> Sluice:
    """The sluice with its head and soil, from beside it if a DEM shows no levee there."""
    line, terrain = levee.line, levee.terrain
    on_m = float(np.clip(s_m, 0, line.length_m))
    km = line.km(on_m)
    sluice = replace(sluice, km=round(km + (s_m - on_m) / 1000, 4))
    beside_m = np.clip(on_m + reach_m * np.array([0, -1, 1, -2, 2]), 0, line.length_m)
    shape = next(filter(None, (terrain.at(float(each)).shape for each in beside_m)), None)
    if shape is None or not terrain.design.covers(km):
        return sluice
    base_z_m = shape.land_z_m if sluice.invert_z_m is None else sluice.invert_z_m
    head_m = round(terrain.design.at(km).hwl_m - base_z_m, 3)
    borings = levee.soils.borings_at(on_m)
    if borings is None:
        return replace(sluice, head_m=head_m)
    column = levee.soils.column("foundation", borings, shape, on_m)
    beds = [Stratum(wall_soil(each.soil), each.bottom_z_m) for each in column.strata]
    bed = governing_bed(beds, base_z_m, max(sluice.cutoff_depths_m, default=0), head_m)
    return replace(sluice, head_m=head_m, soil=bed.soil.name, creep_ratio=required_creep_ratio(bed))


def sluices_of(subreach: SubReach) -> list[Sluice]:
    """The sluices whose stretch overlaps a sub-reach."""
    carried = (
        Sluice(**{**keys, "cutoff_depths_m": tuple(keys["cutoff_depths_m"])})
        for keys in map(restored, json.loads(subreach.crossings or "[]"))
    )
    return _overlapping(subreach, carried)


def with_sluices(subreach: SubReach, sluices: Iterable[Sluice]) -> SubReach:
    """The sub-reach, with the sluices that overlap it in its `crossings` field."""
    own = [with_ids(asdict(sluice)) for sluice in _overlapping(subreach, sluices)]
    return replace(subreach, crossings=json.dumps(own, ensure_ascii=False))


def _overlapping(subreach: SubReach, sluices: Iterable[Sluice]) -> list[Sluice]:
    return [
        each
        for each in dict.fromkeys(sluices)
        if min(each.end_km, subreach.end_km) - max(each.start_km, subreach.start_km) > _SAME_KM
    ]


def read_crossings(
    layer: Layer, frame: Frame, feedback: Feedback
) -> list[tuple[RiverFeature, Sluice]]:
    """Read the sluices, each placed by its geometry, or else by bank and km."""
    frame.check_overlap(layer, feedback)
    rows = records(layer, optional=(*CROSSING_FIELDS, RIVER))
    if not rows:
        feedback.warn("{file}: it holds no sluices or culverts", file=layer.name)
    return [(mark, _sluice(row)) for row in rows for mark in _marks(row, layer, frame)]


def _marks(row: Record, layer: Layer, frame: Frame) -> Iterator[RiverFeature]:
    mark = RiverFeature(row.where, river=river_of(row), banks=banks_of(row))
    if simple_parts(row.geometry):
        yield from (replace(mark, geometry=part) for part in frame.parts(layer, row.geometry))
    elif not row.has(KM):
        raise row.error("it has neither a geometry nor a km (距離標) to place it by")
    elif not row.has(BANK):
        raise row.error("give the bank (左右岸) that the crossing at this km goes through")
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
