"""Landforms, damage, history and breaks, laid onto a levee as spans of s."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import MultiPoint
from shapely.geometry.base import BaseGeometry
from shapely.ops import nearest_points

from ..base.arrays import Floats
from ..base.feedback import Feedback
from ..base.language import listed, tr
from ..section.model import ALPHA1
from .chainage.line import LeveeLine, Span, merged_spans, nearest_line, vertices
from .settings import RiverSettings
from .terrain.terrain import Terrain

UNKNOWN_TOES_M = (-25.0, 25.0)
_PANEL_M = 20.0


@dataclass(frozen=True, eq=False)
class RiverFeature:
    """A feature of the user's along the river, located by a geometry or else by km."""

    where: str
    geometry: BaseGeometry | None = None
    river: str = ""
    banks: tuple[str, ...] = ("left", "right")
    km: Span | None = None  # a point has both ends alike
    history: str = ""
    note: str = ""  # what the input says of it

    def cited(self) -> str:
        """Its file without the folder, its row, and its note."""
        *path, row = self.where.split(tr(", "))
        where = listed([re.split(r"[/\\]", listed(path))[-1], row]) if path else row
        return where + ": " + self.note if self.note else where


def history_from_years(
    built_year: int | None, times_raised: float | None, settings: RiverSettings
) -> str:
    """Complex for an old levee raised since, or for a blank; else simple, and never new."""
    if built_year is None or times_raised is None:
        return "complex"
    return "complex" if built_year <= settings.old_levee_year and times_raised > 0 else "simple"


class Footprint:
    """The levee from toe to toe plus a margin, as short panels with a spatial index."""

    def __init__(self, terrain: Terrain, margin_m: float) -> None:
        line = self._line = terrain.line
        places = [terrain.surveyed(index) for index in range(len(terrain.surveys))]
        if terrain.dem:
            places += [terrain.at(s_m) for s_m in terrain.grid_m(100)]
        toes = sorted(
            (place.s_m, place.shape.riverside_toe_x_m, place.shape.landside_toe_x_m)
            for place in places
            if place.shape
        )
        known = np.array(toes or [(0.0, *UNKNOWN_TOES_M)])
        self._s_m = np.linspace(0, line.length_m, int(line.length_m / _PANEL_M) + 2)
        self._middle, landward = line.point(self._s_m), line.landward(self._s_m)
        river_m = np.interp(self._s_m, known[:, 0], known[:, 1]) - margin_m
        land_m = np.interp(self._s_m, known[:, 0], known[:, 2]) + margin_m
        self._edges = np.stack([self._middle + x[:, None] * landward for x in (river_m, land_m)], 1)
        self._reach_m = max(np.abs(river_m).max(), np.abs(land_m).max()) + _PANEL_M
        self._index = cKDTree(self._middle[:-1])

    def spans(self, geometry: BaseGeometry) -> list[Span]:
        """Where a geometry meets the footprint."""
        box = np.reshape(geometry.bounds, (2, 2))
        radius_m = np.hypot(*(box[1] - box[0])) / 2 + self._reach_m
        found = []
        for panel in self._index.query_ball_point(box.mean(axis=0), radius_m):
            outline = MultiPoint(self._edges[panel : panel + 2].reshape(4, 2).tolist()).convex_hull
            if geometry.intersects(outline):
                s_m = self._along(panel, vertices(geometry.intersection(outline)))
                found += [(float(s_m.min()), float(s_m.max()))] if len(s_m) else []
        return merged_spans(found, closing_m=0.5)

    def _along(self, panel: int, xy: Floats) -> Floats:
        """s of points in a panel, by their distances from its two ends."""
        ends = self._edges[panel : panel + 2]
        across, off = ends[:, 1] - ends[:, 0], xy[:, None] - ends[:, 0]
        apart = np.abs(across[:, 0] * off[..., 1] - across[:, 1] * off[..., 0])
        apart /= np.hypot(*across.T)
        share = apart[:, 0] / np.maximum(apart.sum(axis=1), 1e-9)
        return self._s_m[panel] + share * (self._s_m[panel + 1] - self._s_m[panel])


def place_features(
    features: Sequence[RiverFeature],
    lines: Sequence[LeveeLine],
    feedback: Feedback,
    offsets_m: Span,
) -> dict[LeveeLine, list[tuple[Span, RiverFeature]]]:
    """Each feature's span on the levees: by km on the lines that it names, or else on the nearest
    line and any that it meets. `offsets_m` limits its distance, positive landward."""
    placed: dict[LeveeLine, list[tuple[Span, RiverFeature]]] = {line: [] for line in lines}
    for feature in features:
        named = [line for line in lines if line.is_named(feature.river, feature.banks)]
        if feature.km:
            found = _by_km(feature.km, named)
        else:
            found = _by_geometry(feature.geometry, named, offsets_m)
        for line, span in found:
            placed[line].append((span, feature))
        if named and not found:
            feedback.warn(
                "{where}: it is on none of the centerlines; left out", where=feature.where
            )
        elif not named and feature.river:
            feedback.warn(
                "{where}: no centerline is of this river and bank; left out", where=feature.where
            )
    return placed


def _by_km(km: Span, lines: Sequence[LeveeLine]) -> list[tuple[LeveeLine, Span]]:
    low, high = sorted(km)
    return [
        (line, (line.s_at(low), line.s_at(high)))
        for line in lines
        if low <= line.knots[-1, 1] + 1e-6 and high >= line.knots[0, 1] - 1e-6
    ]


def _by_geometry(
    geometry: BaseGeometry, lines: Sequence[LeveeLine], offsets_m: Span
) -> list[tuple[LeveeLine, Span]]:
    found: list[tuple[LeveeLine, Span]] = []
    for part in getattr(geometry, "geoms", [geometry]) if lines else []:
        nearest, distance_m = nearest_line(lines, part)
        closest = vertices(nearest_points(part, nearest.geometry)[0])[0]
        if not offsets_m[0] <= nearest.locate(closest)[1] <= offsets_m[1]:
            continue
        met = [line for line in lines if line.geometry.intersects(part)]
        if part.geom_type == "LineString" and distance_m < 30:
            # A line traced along a levee marks its whole length, wherever the two happen to cross.
            ends = [nearest.locate(xy) for xy in vertices(part)]
            along_m = max(ends)[0] - min(ends)[0]
            if along_m > part.length / 2 or not met:
                found.append((nearest, (min(ends)[0], max(ends)[0])))
                continue
        for line in met or [nearest]:
            common = line.geometry.intersection(part) if met else part
            for piece in getattr(common, "geoms", [common]):
                s_m = [line.locate(xy)[0] for xy in vertices(piece)]
                found.append((line, (min(s_m), max(s_m))))
    return found


def damage_spans(
    placed: Sequence[tuple[Span, RiverFeature]], footprint: Footprint, reach_m: float
) -> list[tuple[Span, RiverFeature]]:
    """The spans with past damage: `reach_m` each way of a point, or a line's or area's extent."""
    spans = []
    for (start, end), feature in placed:
        spans.append(
            ((start - reach_m, end + reach_m) if end - start < 1 else (start, end), feature)
        )
        if feature.geometry is not None and not feature.km and feature.geometry.area:
            spans += [(span, feature) for span in footprint.spans(feature.geometry)]
    return spans


def history_at(placed: Sequence[tuple[Span, RiverFeature]], s_m: float) -> str | None:
    """The strictest history given for a place, if any is."""
    given = [feature.history for (start, end), feature in placed if start <= s_m <= end]
    return max(given, key=ALPHA1.__getitem__, default=None)
