"""Triangles between columns of nodes. Numbering column by column keeps the matrix banded."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Callable

import numpy as np

from ....base.arrays import Floats, Ints
from ....section.strata import Strata

SAME_NODE_M = 4e-4
_TALLEST_CELL_M = 8.0


@dataclass(frozen=True, eq=False)
class Mesh:
    """A mesh of triangles. Nodes rise within a column, and columns run landward."""

    column_x_m: Floats
    column: Ints  # of each node
    z_m: Floats
    triangles: Ints  # [element, 3], counter-clockwise
    soil: Ints  # of each element
    surface_edges: Ints  # [edge, 2]: the ground between neighbouring columns

    @cached_property
    def x_m(self) -> Floats:
        return self.column_x_m[self.column]

    @cached_property
    def bottoms(self) -> Ints:
        return np.searchsorted(self.column, np.arange(len(self.column_x_m)))

    @cached_property
    def tops(self) -> Ints:
        return np.r_[self.bottoms[1:], len(self.z_m)] - 1

    @cached_property
    def surface(self) -> Ints:
        """Nodes on the ground line, those up a vertical wall included."""
        lowest = self.tops.copy()
        lowest[:-1] = self.surface_edges[:, 0]
        lowest[1:] = np.minimum(lowest[1:], self.surface_edges[:, 1])
        return np.flatnonzero(np.arange(len(self.z_m)) >= lowest[self.column])

    def stencil(self, x_m: Floats, z_m: Floats) -> tuple[Ints, Floats]:
        """Nodes and weights, [..., 4], that interpolate a nodal field at these points."""
        left, share = self.locate(x_m)
        column = left[..., None] + np.array([0, 1])
        z = np.clip(z_m[..., None], self.z_m[self.bottoms][column], self.z_m[self.tops][column])
        below = np.searchsorted(self._keys, self._key(column, z), side="right") - 1
        below = np.clip(below, self.bottoms[column], self.tops[column] - 1)
        up = (z - self.z_m[below]) / (self.z_m[below + 1] - self.z_m[below])
        side = np.stack([1 - share, share], axis=-1)
        return (
            np.concatenate([below, below + 1], axis=-1),
            np.concatenate([side * (1 - up), side * up], axis=-1),
        )

    def sample(self, field: Floats, x_m: Floats, z_m: Floats) -> Floats:
        """Interpolate a field [..., node] at these points, giving [..., point]."""
        nodes, weights = self.stencil(x_m, z_m)
        return (field[..., nodes] * weights).sum(axis=-1)

    def locate(self, x_m: Floats) -> tuple[Ints, Floats]:
        """The column left of each x, and how far it is toward the next."""
        count = len(self.column_x_m)
        place = np.interp(x_m, self.column_x_m, np.arange(count))
        left = np.minimum(place.astype(np.intp), count - 2)
        return left, place - left

    def _key(self, column: Ints, z_m: Floats) -> Floats:
        return column * 4096.0 + (z_m - self.z_m[0])

    @cached_property
    def _keys(self) -> Floats:
        return self._key(self.column, self.z_m)


def build_mesh(
    strata: Strata,
    column_x_m: Floats,
    height_m: Callable[[Floats, Floats], Floats],
    datum_z_m: float,
) -> Mesh:
    """Mesh the strata on these columns, which include the strips' own sides.

    `height_m(x, z)` is the tallest cell wanted. Free nodes lie on levels got by halving from the
    datum, so neighbouring columns share them and most triangles are right-angled.
    """
    strip = strata.strip((column_x_m[:-1] + column_x_m[1:]) / 2)
    left_z = strata.boundaries(column_x_m[:-1], strip)
    right_z = strata.boundaries(column_x_m[1:], strip)
    gap = np.broadcast_to(np.arange(len(strip))[:, None], left_z.shape)

    def key(column: Ints, z_m: Floats) -> Floats:
        return column * 4096.0 + (z_m - datum_z_m)

    fixed_column, fixed_z = np.r_[gap.ravel(), gap.ravel() + 1], np.r_[left_z, right_z].ravel()
    order = np.argsort(key(fixed_column, fixed_z))
    order = order[np.diff(key(fixed_column, fixed_z)[order], prepend=-np.inf) > SAME_NODE_M]
    fixed_column, fixed_z = fixed_column[order], fixed_z[order]
    fixed = key(fixed_column, fixed_z)

    column, z, room = _levels(column_x_m, fixed_z.min(), fixed_z.max(), height_m, datum_z_m)
    above = np.clip(np.searchsorted(fixed, key(column, z)), 1, len(fixed) - 1)
    free = (
        (fixed_column[above] == column)
        & (fixed_column[above - 1] == column)
        & (np.minimum(fixed_z[above] - z, z - fixed_z[above - 1]) > 0.29 * room)
    )
    column, z = np.r_[fixed_column, column[free]], np.r_[fixed_z, z[free]]
    order = np.argsort(key(column, z))
    column, z = column[order], z[order]

    left = np.searchsorted(key(column, z), key(gap, left_z) + 1e-7) - 1
    right = np.searchsorted(key(column, z), key(gap + 1, right_z) + 1e-7) - 1
    triangles, trapezoid = _triangulate(left, right, z - datum_z_m)
    surface_edges = np.column_stack([left[:, 0], right[:, 0]])
    soil = strata.soil[strip].ravel()[trapezoid]
    return Mesh(column_x_m, column, z, triangles, soil, surface_edges)


def _levels(
    column_x_m: Floats,
    low_m: float,
    high_m: float,
    height_m: Callable[[Floats, Floats], Floats],
    datum_z_m: float,
) -> tuple[Ints, Floats, Floats]:
    """Column, elevation and wanted cell height of every candidate node."""
    size = _TALLEST_CELL_M
    steps = np.arange(np.floor((low_m - datum_z_m) / size), (high_m - datum_z_m) / size)
    column = np.repeat(np.arange(len(column_x_m)), len(steps))
    bottom = np.tile(datum_z_m + size * steps, len(column_x_m))
    columns, levels = [column], [bottom]
    while len(column):
        middle = bottom + size / 2
        split = (size > 1.0001 * height_m(column_x_m[column], middle)) & (bottom < high_m)
        column, bottom, middle = column[split], bottom[split], middle[split]
        columns.append(column)
        levels.append(middle)
        column, bottom, size = np.r_[column, column], np.r_[bottom, middle], size / 2
    column, z = np.concatenate(columns), np.concatenate(levels)
    return column, z, height_m(column_x_m[column], z)


def _triangulate(left: Ints, right: Ints, z_m: Floats) -> tuple[Ints, Ints]:
    """Triangulate every trapezoid from its corner nodes, [gap, boundary].

    Each vertical edge makes one triangle with a node of the other column. Taking the edges in the
    order of their midpoints gives the Delaunay triangulation between two parallel lines.
    """
    lowest = np.r_[left[:, 1:].ravel(), right[:, 1:].ravel()]
    count = np.r_[left[:, :-1].ravel(), right[:, :-1].ravel()] - lowest
    total = len(lowest) // 2
    owner = np.repeat(np.arange(2 * total), count)
    node = lowest[owner] + np.arange(len(owner)) - (np.cumsum(count) - count)[owner]
    order = np.lexsort((np.round(z_m[node] + z_m[node + 1], 6), owner % total))
    node, on_right, trapezoid = node[order], owner[order] >= total, owner[order] % total

    first = np.searchsorted(trapezoid, trapezoid)
    rights_before: Ints = np.cumsum(on_right) - on_right
    rights: Ints = rights_before - rights_before[first]
    lefts = np.arange(len(node)) - first - rights
    triangles = np.column_stack([lowest[trapezoid] + lefts, lowest[trapezoid + total] + rights])
    return np.column_stack([triangles, node + 1]), trapezoid
