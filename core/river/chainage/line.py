"""A levee's centerline, with its chainage. `s` is metres along it, growing upstream."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from shapely.geometry import LineString, Point
from shapely.geometry.base import BaseGeometry

from ...base.arrays import Floats
from ...io.frame import coordinates, simple_parts

Span = tuple[float, float]
DIRECTION_M = 15.0  # the line's direction is taken over this much each way, past its wiggles


def lengths_m(xy: Floats) -> Floats:
    """Distance from the first point to each, along a line."""
    return np.r_[0, np.cumsum(np.hypot(*np.diff(xy[:, :2], axis=0).T))]


def vertices(geometry: BaseGeometry) -> Floats:
    """East and north of every vertex of a shapely geometry; of a polygon, its outline."""
    parts = (coordinates(part)[:, :2] for part in simple_parts(geometry))
    return np.vstack([np.empty((0, 2)), *parts])


@dataclass(frozen=True, eq=False)
class LeveeLine:
    """One continuous levee on one bank, drawn upstream, in metres."""

    where: str  # its feature, for messages
    river: str
    bank: str
    xy: Floats
    knots: Floats  # [s, km], both rising
    gaps: tuple[Span, ...] = ()  # where the line only bridges two of its parts

    @cached_property
    def s_m(self) -> Floats:
        return lengths_m(self.xy)

    @property
    def length_m(self) -> float:
        return float(self.s_m[-1])

    @cached_property
    def geometry(self) -> BaseGeometry:
        return LineString(self.xy)

    def km(self, s_m: float) -> float:
        return round(float(np.interp(s_m, *self.knots.T)), 7) + 0.0

    def s_at(self, km: float) -> float:
        """The distance along the line at an official km."""
        return float(np.interp(km, self.knots[:, 1], self.knots[:, 0]))

    def point(self, s_m: Floats | float) -> Floats:
        return np.stack([np.interp(s_m, self.s_m, axis) for axis in self.xy.T], axis=-1)

    def landward(self, s_m: Floats | float, over_m: float = DIRECTION_M) -> Floats:
        """The unit normal away from the river. Going upstream, the left bank's land is right."""
        along = self.point(s_m + over_m) - self.point(s_m - over_m)
        along /= np.maximum(np.hypot(along[..., :1], along[..., 1:]), 1e-9)
        return along[..., ::-1] * ([1, -1] if self.bank == "left" else [-1, 1])

    def locate(self, xy: Floats) -> tuple[float, float]:
        """s of the nearest point of the line, and the distance to it, positive landward."""
        s_m = float(self.geometry.project(Point(xy)))
        off = xy - self.point(s_m)
        return s_m, float(np.copysign(np.hypot(*off), off @ self.landward(s_m)))

    def part(self, from_s_m: float, to_s_m: float) -> Floats:
        """The vertices of the line between two distances along it."""
        inner = (self.s_m > from_s_m + 1e-3) & (self.s_m < to_s_m - 1e-3)
        return np.vstack([self.point(from_s_m), self.xy[inner], self.point(to_s_m)])

    def is_named(self, river: str, banks: Iterable[str]) -> bool:
        """Whether a table row for this river (blank: any) and these banks applies to this line."""
        return self.bank in banks and (not river or not self.river or river == self.river)


def nearest_line(lines: Sequence[LeveeLine], geometry: BaseGeometry) -> tuple[LeveeLine, float]:
    """The line nearest a geometry, and the distance."""
    distances = [line.geometry.distance(geometry) for line in lines]
    index = int(np.argmin(distances))
    return lines[index], float(distances[index])


def merged_spans(spans: Iterable[Span], closing_m: float = 0.01) -> list[Span]:
    """Overlapping spans joined, in order."""
    joined: list[Span] = []
    for start, end in sorted(spans):
        if joined and start <= joined[-1][1] + closing_m:
            start, before = joined.pop()
            end = max(end, before)
        joined.append((start, end))
    return joined


def within(spans: Iterable[Span], s_m: float) -> bool:
    return any(start <= s_m <= end for start, end in spans)
