"""Quadrilaterals between verticals. Numbering by verticals keeps the matrix banded."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....base.arrays import Bools, Floats, Ints

THINNEST_M = 0.02  # nodes nearer than this on a vertical are one
NARROWEST_M = 0.1
_GROWTH = 0.22  # of a strip's width, for each metre from the levee
_FAR_M = 200.0  # where that growth has doubled


@dataclass(frozen=True, eq=False)
class Mesh:
    """A mesh of cells [strip, row]. Where rows thin out, a cell is a triangle or nothing."""

    x_m: Floats  # [vertical]
    z_m: Floats  # [vertical, level], top down

    @cached_property
    def numbers(self) -> Ints:
        """The node's number at each vertical and level."""
        new = np.ones(self.z_m.shape, bool)
        new[:, 1:] = np.diff(self.z_m) < 0
        return np.cumsum(new).reshape(new.shape) - 1

    @cached_property
    def nodes_xz_m(self) -> Floats:
        nodes = np.empty((self.numbers.max() + 1, 2))
        nodes[self.numbers] = np.stack(np.broadcast_arrays(self.x_m[:, None], self.z_m), axis=-1)
        return nodes

    @cached_property
    def thickness_m(self) -> Floats:
        """Each cell's thickness in the middle of its strip."""
        return -np.diff(self.z_m[:-1] + self.z_m[1:]) / 2

    @cached_property
    def filled(self) -> Bools:
        """The cells that are elements."""
        return self.thickness_m > 0

    @cached_property
    def elements(self) -> Ints:
        """[element, 4] nodes, anticlockwise."""
        n = self.numbers
        return np.stack([n[:-1, 1:], n[1:, 1:], n[1:, :-1], n[:-1, :-1]], axis=-1)[self.filled]

    @cached_property
    def centres_xz_m(self) -> Floats:
        return self.nodes_xz_m[self.elements].mean(axis=1)

    @cached_property
    def held(self) -> Bools:
        """[node, 2]: the base is fixed, and the sides slide up and down."""
        held = np.zeros(self.nodes_xz_m.shape, bool)
        held[self.numbers[[0, -1]], 0] = held[self.numbers[:, -1]] = True
        return held

    def by_cell(self, values: Floats) -> Floats:
        """The elements' values as [strip, row], with 0 where there is none."""
        cells = np.zeros(self.filled.shape)
        cells[self.filled] = values
        return cells

    def divided(self, counts: Ints) -> Mesh:
        """The mesh with each row cut into its count of rows."""
        rows = np.repeat(np.arange(len(counts)), counts)
        shares = np.concatenate([np.arange(count) / count for count in counts])
        z_m = self.z_m[:, rows] + shares * np.diff(self.z_m)[:, rows]
        return Mesh(self.x_m, np.column_stack([z_m, self.z_m[:, -1]]))


def stacked(x_m: Floats, top_z_m: Floats, base_z_m: Floats, lines_z_m: Floats) -> Mesh:
    """A mesh with a row between each two lines [vertical, line], clipped to the ground."""
    top_z_m, base_z_m = top_z_m[:, None], base_z_m[:, None]
    z_m = np.hstack([top_z_m, np.clip(lines_z_m, base_z_m, top_z_m), base_z_m])
    z_m = -np.sort(-np.where(z_m < base_z_m + THINNEST_M, base_z_m, z_m))
    for level in range(1, z_m.shape[1] - 1):
        above_m = z_m[:, level - 1]
        z_m[:, level] = np.where(above_m - z_m[:, level] < THINNEST_M, above_m, z_m[:, level])
    return Mesh(x_m, z_m[:, np.r_[True, np.diff(z_m).any(axis=0)]])


def verticals(wanted_x_m: Sequence[float], toes_x_m: Sequence[float], width_m: float) -> Floats:
    """The x of the mesh's verticals: the wanted ones, earlier first where they crowd, and more that
    are `width_m` apart between the toes and ever farther beyond."""
    kept: list[float] = []
    for x_m in wanted_x_m:
        if all(abs(x_m - other_m) > 0.99 * NARROWEST_M for other_m in kept):
            kept.append(x_m)
    kept.sort()
    fine_m = np.linspace(kept[0], kept[-1], 20001)
    away_m = np.abs(fine_m - np.clip(fine_m, toes_x_m[0], toes_x_m[1]))
    widths_m = width_m + _GROWTH * away_m * (1 + away_m / _FAR_M)
    strips = np.cumsum((fine_m[1] - fine_m[0]) / widths_m)
    ends = np.interp(kept, fine_m, strips)
    found = [
        np.r_[x_m, np.interp(np.linspace(a, b, max(round(b - a), 1) + 1)[1:-1], strips, fine_m)]
        for x_m, a, b in zip(kept, ends, ends[1:])
    ]
    return np.r_[np.concatenate(found), kept[-1]]
