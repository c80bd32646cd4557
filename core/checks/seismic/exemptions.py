"""The second stage's exemptions, which the user lists (河川堤防の耐震点検マニュアル 4.3, 4.5.1)."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from shapely.geometry import Point
from shapely.ops import unary_union

from ...base.language import input_error
from ...river.chainage.line import Span, merged_spans
from ...river.overlays import Footprint, RiverFeature
from ...river.terrain.terrain import Terrain
from .settings import SeismicSettings

_PAIR = re.compile(r"(\d+(?:\.\d+)?):(\d+(?:\.\d+)?)")

CORRIDOR_M = 300.0
SEAM_M = 0.5  # between polygons that were cut at the edges of map tiles
SHORTEST_M = 50.0


class Layering(NamedTuple):
    """An exempt layering: at least so much cover, over at most so much that liquefies."""

    least_cover_m: float  # of soil that does not liquefy
    most_liquefied_m: float


def is_exempt_landform(label: str, settings: SeismicSettings) -> bool:
    """Whether the whole name or code is listed: a valley cut into a plateau is no plateau."""
    return ",".join(_items(label)).removesuffix(".0") in _items(settings.seismic_exempt_landforms)


def exempt_layerings(settings: SeismicSettings) -> list[Layering]:
    layerings = []
    for item in _items(settings.seismic_exempt_layerings):
        if pair := _PAIR.fullmatch(item):
            layerings.append(Layering(float(pair[1]), float(pair[2])))
        elif item not in ("none", "なし"):
            raise input_error(
                "seismic_exempt_layerings holds '{item}'; write the least cover and the most"
                " liquefied thickness in metres, as in 5:1,10:3",
                item=item[:40],
            )
    return layerings


@lru_cache(maxsize=256)
def _items(text: str) -> tuple[str, ...]:
    squeezed = "".join(unicodedata.normalize("NFKC", text).casefold().split())
    return tuple(item for item in re.split("[,、]", squeezed) if item)


def exempt_spans(
    terrain: Terrain, exempt: Sequence[RiverFeature], others: Sequence[RiverFeature]
) -> list[tuple[Span, str]]:
    """Where a levee stands on exempt landforms from toe to toe: the spans, with their names."""
    line = terrain.line
    corridor = line.geometry.buffer(CORRIDOR_M)
    near = [mark for mark in exempt if corridor.intersects(mark.geometry)]
    if not near:
        return []
    covered = unary_union([mark.geometry for mark in near]).buffer(SEAM_M)
    footprint = Footprint(terrain, 0.0)
    blocking = [corridor.difference(covered)]
    blocking += [mark.geometry for mark in others if covered.intersects(mark.geometry)]
    blocked = merged_spans(
        s for each in blocking if not each.is_empty for s in footprint.spans(each)
    )
    ends_m = [0.0, *(s_m for span in blocked for s_m in span), line.length_m]
    spans = []
    for start_m, end_m in zip(ends_m[::2], ends_m[1::2]):
        if end_m - start_m >= SHORTEST_M:
            middle = Point(line.point((start_m + end_m) / 2))
            under = min(near, key=lambda mark: middle.distance(mark.geometry))
            spans.append(((start_m, end_m), under.note))
    return spans
