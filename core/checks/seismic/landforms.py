"""Where a levee stands, from toe to toe, on landforms that are exempt from the second stage."""

from __future__ import annotations

from collections.abc import Sequence

from shapely.geometry import Point
from shapely.ops import unary_union

from ...river.chainage.line import Span, merged_spans
from ...river.overlays import Footprint, RiverFeature
from ...river.terrain.terrain import Terrain

CORRIDOR_M = 300.0
SEAM_M = 0.5  # between polygons that were cut at the edges of map tiles
SHORTEST_M = 50.0


def exempt_spans(
    terrain: Terrain, exempt: Sequence[RiverFeature], others: Sequence[RiverFeature]
) -> list[tuple[Span, str]]:
    """The spans that lie wholly on exempt landforms, each with its landform's name."""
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
