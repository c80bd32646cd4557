"""Layers and zones resolved into vertical strips, each a stack of trapezoids of one soil."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from .model import Section
from .soil import Soil

CLOSE_M = 1e-3  # verticals nearer than this are one


@dataclass(frozen=True, eq=False)
class Strata:
    """A section's soils as vertical strips. Boundaries run top down, from the ground to the
    base.

    Short stacks are filled up with trapezoids of no thickness, of their lowest soil.
    """

    x_m: Floats  # [strip + 1]
    left_z_m: Floats  # [strip, boundary]
    right_z_m: Floats
    soil: Ints  # [strip, boundary − 1], into `soils`
    soils: list[Soil]

    def strip(self, x_m: Floats) -> Ints:
        return np.searchsorted(self.x_m[1:-1], x_m, side="right")

    def boundaries(self, x_m: Floats, strip: Ints | None = None) -> Floats:
        """The boundaries' elevations on these verticals: [..., boundary]."""
        if strip is None:
            strip = self.strip(x_m)
        share = ((x_m - self.x_m[strip]) / np.diff(self.x_m)[strip])[..., None]
        return self.left_z_m[strip] * (1 - share) + self.right_z_m[strip] * share

    def values(self, name: str) -> Floats:
        """One constant of the soil in every trapezoid: [strip, boundary − 1]."""
        return np.array([getattr(soil, name) for soil in self.soils])[self.soil]

    def flags(self, name: str) -> Bools:
        """Whether the soil has an attribute set, in every trapezoid."""
        return np.array([bool(getattr(soil, name)) for soil in self.soils])[self.soil]


def build_strata(section: Section) -> Strata:
    """Cut the section wherever a line bends, ends or crosses another."""
    lines = [section.surface_xz_m] + [layer.bottom_xz_m for layer in section.layers]
    edges = [edge for zone in section.zones for edge in _edges(zone.polygon_xz_m)]
    ends = section.surface_xz_m[[0, -1], 0]
    x_m = _distinct(np.concatenate([line[:, 0] for line in lines + edges]), ends)
    x_m = _distinct(np.r_[x_m, _crossings(x_m, *_on_strips(lines + edges, x_m))], ends)
    left, right = _on_strips(lines + edges, x_m)

    count = len(lines)
    floors = np.minimum.accumulate((left + right)[:, :count] / 2, axis=1)[:, 1:]
    for z in (left, right):
        np.clip(z, z[:, :count].min(axis=1, keepdims=True), z[:, :1].copy(), out=z)
    order = np.argsort(-(left + right), axis=1, kind="stable")
    left, right = np.take_along_axis(left, order, 1), np.take_along_axis(right, order, 1)

    middle = (left + right) / 2
    centre_z = (middle[:, :-1] + middle[:, 1:]) / 2
    centre_x = np.broadcast_to((x_m[:-1] + x_m[1:])[:, None] / 2, centre_z.shape)
    soil = (centre_z[:, :, None] < floors[:, None, :-1]).sum(axis=2)
    for index, zone in enumerate(section.zones, len(section.layers)):
        soil[_inside(zone.polygon_xz_m, centre_x, centre_z)] = index
    return _straightened(_compacted(x_m, left, right, soil, section.soils))


def _edges(polygon: Floats) -> list[Floats]:
    pairs = np.stack([polygon, np.roll(polygon, -1, axis=0)], axis=1)
    return [pair[np.argsort(pair[:, 0], kind="stable")] for pair in pairs]


def _distinct(x_m: Floats, ends: Floats) -> Floats:
    inner = np.unique(x_m[(x_m > ends[0] + CLOSE_M) & (x_m < ends[1] - CLOSE_M)])
    return np.r_[ends[0], inner[np.diff(inner, prepend=-np.inf) > CLOSE_M], ends[1]]


def _on_strips(lines: list[Floats], x_m: Floats) -> tuple[Floats, Floats]:
    """Each line at both sides of each strip, read from inside so that walls stay sharp."""
    inset = np.minimum(np.diff(x_m) / 3, 1.5 * CLOSE_M)
    a, b = x_m[:-1] + inset, x_m[1:] - inset
    z_a = np.column_stack([np.interp(a, *line.T) for line in lines])
    z_b = np.column_stack([np.interp(b, *line.T) for line in lines])
    overhang = (z_b - z_a) * (inset / (b - a))[:, None]
    return z_a - overhang, z_b + overhang


def _crossings(x_m: Floats, left: Floats, right: Floats) -> Floats:
    found = [np.empty(0)]
    for line in range(left.shape[1] - 1):
        a = left[:, line + 1 :] - left[:, line : line + 1]
        b = right[:, line + 1 :] - right[:, line : line + 1]
        strip, other = np.nonzero((a * b < 0) & (np.minimum(np.abs(a), np.abs(b)) > 1e-6))
        share = a[strip, other] / (a - b)[strip, other]
        found.append(x_m[strip] + share * np.diff(x_m)[strip])
    return np.concatenate(found)


def _inside(polygon: Floats, x_m: Floats, z_m: Floats) -> Bools:
    """Even-odd rule, counting the edges above each point."""
    inside = np.zeros(x_m.shape, bool)
    for edge in _edges(polygon):
        if edge[1, 0] > edge[0, 0]:
            inside ^= (x_m >= edge[0, 0]) & (x_m < edge[1, 0]) & (np.interp(x_m, *edge.T) > z_m)
    return inside


def _compacted(x_m: Floats, left: Floats, right: Floats, soil: Ints, soils: list[Soil]) -> Strata:
    """Drop empty trapezoids, and join neighbours of one soil."""
    thick = (left + right)[:, :-1] - (left + right)[:, 1:] > 1e-6
    slots = np.arange(soil.shape[1])
    last_thick = np.maximum.accumulate(np.where(thick, slots, -1), axis=1)
    above = np.take_along_axis(soil, np.maximum(last_thick, 0), 1)
    starts = thick.copy()
    starts[:, 1:] &= (last_thick[:, :-1] < 0) | (soil[:, 1:] != above[:, :-1])
    depth = max(int(starts.sum(axis=1).max()), 1)
    tops = np.sort(np.where(starts, slots, len(slots)), axis=1)[:, :depth]
    soil = np.take_along_axis(np.column_stack([soil, above[:, -1]]), tops, 1)
    tops = np.column_stack([tops, np.full(len(tops), len(slots))])
    left, right = (
        np.minimum.accumulate(np.take_along_axis(z, tops, 1), axis=1) for z in (left, right)
    )
    return Strata(x_m, left, right, soil, soils)


def _straightened(strata: Strata) -> Strata:
    """Join strips at verticals where nothing happens, as where lines cross above the ground."""
    slope = (strata.right_z_m - strata.left_z_m) / np.diff(strata.x_m)[:, None]
    same = (
        (np.abs(slope[1:] - slope[:-1]) < 1e-7).all(axis=1)
        & (np.abs(strata.left_z_m[1:] - strata.right_z_m[:-1]) < 1e-7).all(axis=1)
        & (strata.soil[1:] == strata.soil[:-1]).all(axis=1)
    )
    first, last = np.r_[True, ~same], np.r_[~same, True]
    return Strata(
        strata.x_m[np.r_[first, True]],
        strata.left_z_m[first],
        strata.right_z_m[last],
        strata.soil[first],
        strata.soils,
    )
