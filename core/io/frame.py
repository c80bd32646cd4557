"""Bringing layers into the river's metric coordinate system."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from shapely.geometry import LineString, MultiLineString, Point, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import polygonize, unary_union

from ..base.arrays import Floats
from ..base.feedback import Feedback
from ..base.language import input_error, tr
from ..errors import InputError
from .crs import WORLD_LON_LAT, Reproject, metric_crs
from .layers import Layer

NEAR_RIVER_M = 2000.0


def simple_parts(geometry: BaseGeometry) -> list[BaseGeometry]:
    """The points, lines and polygons that a geometry is made of."""
    if geometry is None or geometry.is_empty:
        return []
    if hasattr(geometry, "geoms"):
        return [part for member in geometry.geoms for part in simple_parts(member)]
    return [geometry]


def coordinates(part: BaseGeometry) -> Floats:
    return np.array(getattr(part, "exterior", part).coords, float)


class Frame:
    """The coordinate system in which a river is measured, chosen for where its lines lie."""

    def __init__(self, lines: Layer, reproject: Reproject) -> None:
        self.reproject, self._drawn = reproject, lines
        xy = _samples(lines)
        if not len(xy):
            raise input_error("{file}: it holds no lines", file=lines.name)
        crs = _crs(lines)
        lon_lat = reproject(xy, crs, WORLD_LON_LAT)
        if not (np.abs(lon_lat) <= [180, 90]).all():
            raise _out_of_range(lines, xy)
        lon, lat = np.median(lon_lat, axis=0)
        self.crs = metric_crs(lon, lat, crs)
        xy = reproject(xy, crs, self.crs)
        self.box = np.array([xy.min(axis=0) - NEAR_RIVER_M, xy.max(axis=0) + NEAR_RIVER_M])
        drawn = [part for each in lines.features for part in self.parts(lines, each.geometry)]
        self.lines = MultiLineString([part for part in drawn if part.geom_type == "LineString"])

    def points(self, layer: Layer, xy: Floats) -> Floats:
        """Points of this layer in the frame; elevations, if any, stay as they are."""
        moved = self.reproject(xy[:, :2], _crs(layer), self.crs)
        if not np.isfinite(moved).all():
            raise _out_of_range(layer, xy)
        return np.column_stack([moved, xy[:, 2:]])

    def parts(self, layer: Layer, geometry: BaseGeometry) -> list[BaseGeometry]:
        """A geometry's flat, valid parts in the frame."""
        parts = []
        for part in simple_parts(geometry):
            xy = self.points(layer, coordinates(part)[:, :2])
            if part.geom_type == "Polygon":  # no-tr
                holes = [self.points(layer, coordinates(ring)[:, :2]) for ring in part.interiors]
                parts += _valid(Polygon(xy, holes))
            else:
                parts.append(LineString(xy) if np.ptp(xy, axis=0).any() else Point(xy[0]))
        return parts

    def swapped_points(self) -> Floats:
        """Some points of the lines, had their X and Y been the other way round."""
        parts = [part for each in self._drawn.features for part in simple_parts(each.geometry)]
        xy = np.vstack([coordinates(part)[:, 1::-1] for part in parts])
        moved = self.reproject(xy[:: len(xy) // 200 + 1], _crs(self._drawn), self.crs)
        return moved[np.isfinite(moved).all(axis=1)]

    def check_overlap(self, layer: Layer, feedback: Feedback) -> None:
        """Say so if a layer lies nowhere near the lines; refuse it if its axes are swapped."""
        xy = _samples(layer)
        if not len(xy) or self._meets(layer, xy):
            return
        if self._meets(layer, xy[:, ::-1]):
            raise input_error(
                "{file}: it does not overlap {other}, but would with X and Y swapped; in a "
                "GIS, X is east and Y is north",
                file=layer.name,
                other=self._drawn.name,
            )
        feedback.warn(
            "{file}: it does not overlap {other}; check its CRS",
            file=layer.name,
            other=self._drawn.name,
        )

    def _meets(self, layer: Layer, xy: Floats) -> bool:
        moved = self.reproject(xy, _crs(layer), self.crs)
        moved = moved[np.isfinite(moved).all(axis=1)]
        if not len(moved):
            return False
        return bool(((moved.min(axis=0) <= self.box[1]) & (moved.max(axis=0) >= self.box[0])).all())


def _crs(layer: Layer) -> str:
    if not layer.crs:
        raise input_error(
            "{file}: it has no coordinate system (CRS); assign the one that it was drawn in",
            file=layer.name,
        )
    return layer.crs


def _samples(layer: Layer) -> Floats:
    """Corners of the features' bounding boxes."""
    boxes = [part.bounds for feature in layer.features for part in simple_parts(feature.geometry)]
    return np.array(boxes, float).reshape(-1, 2)


def _out_of_range(layer: Layer, xy: Sequence[Any] | Floats) -> InputError:
    x, y = xy[0][0], xy[0][1]
    swapped = abs(x) <= 90 < abs(y) <= 180
    cause = tr("X and Y look swapped") if swapped else tr("its CRS is missing or wrong")
    return input_error(
        "{file}: ({x:g}, {y:g}) is no place on Earth in its CRS; {cause}",
        file=layer.name,
        x=x,
        y=y,
        cause=cause,
    )


def _valid(polygon: BaseGeometry) -> list[BaseGeometry]:
    """A polygon that crosses itself keeps all the area that it encloses."""
    if polygon.is_valid:
        return [polygon]
    holes = [Polygon(ring).buffer(0) for ring in polygon.interiors]
    outline = unary_union([LineString(polygon.exterior.coords), Point(polygon.exterior.coords[0])])
    filled = unary_union(list(polygonize(simple_parts(outline))))
    return simple_parts(filled.difference(unary_union(holes)) if holes else filled)
