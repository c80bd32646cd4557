"""A critical circle on few slices, in rounded numbers that a checker can follow by hand."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ....base.arrays import Floats
from ....section.soil import WATER_KN_M3
from ....section.strata import Strata
from .search import CriticalCircle
from .water import Water

COUNTS = (16, 20, 26, 32, 40)  # the most still fit on a page
TOLERANCE = 0.005


@dataclass(frozen=True, eq=False)
class SliceTable:
    """Slices from the circle's entry to its exit. Each column is worked from the rounded ones
    before it, so the printed table adds up."""

    edges_xz_m: Floats  # on the arc
    x_m: Floats
    width_m: Floats
    length_m: Floats
    alpha_deg: Floats
    thickness_m: Floats  # [slice, soil]
    weight_kn: Floats
    u_kpa: Floats
    buoyancy_kn: Floats | None
    c_kpa: Floats
    phi_deg: Floats
    decimals: int  # of the forces

    @property
    def water_kn(self) -> Floats:
        return np.round(self.u_kpa * self.width_m, self.decimals)

    @property
    def cohesion_kn(self) -> Floats:
        return np.round(self.c_kpa * self.length_m, self.decimals)

    @property
    def friction_kn(self) -> Floats:
        normal_kn = np.maximum(self.weight_kn - self.water_kn, 0) * np.cos(
            np.radians(self.alpha_deg)
        )
        return np.round(normal_kn * np.tan(np.radians(self.phi_deg)), self.decimals)

    @property
    def driving_kn(self) -> Floats:
        weight_kn = self.weight_kn - (0 if self.buoyancy_kn is None else self.buoyancy_kn)
        return np.round(weight_kn * np.sin(np.radians(self.alpha_deg)), self.decimals)

    @property
    def fs(self) -> float:
        """Modified Fellenius (河川堤防の構造検討の手引き 4.3); infinite if nothing drives."""
        driving_kn = float(self.driving_kn.sum())
        resisting_kn = float(self.cohesion_kn.sum() + self.friction_kn.sum())
        return resisting_kn / driving_kn if driving_kn > 0 else math.inf


def slice_table(
    strata: Strata, circle: CriticalCircle, side: int, water: Water, river_z_m: float | None = None
) -> SliceTable:
    """The table on the fewest slices that give the search's Fs, or else come nearest to it."""
    tables, breaks = [], _breaks(strata, circle, side)
    for count in COUNTS:
        tables.append(_table(strata, circle, side, water, river_z_m, _edges(breaks, count)))
        if abs(tables[-1].fs - circle.fs) <= TOLERANCE * circle.fs:
            break
    return min(tables, key=lambda table: abs(table.fs - circle.fs))


def _on_arc(circle: CriticalCircle, side: int, alpha: Floats) -> tuple[Floats, Floats]:
    """The arc's x and z where its slope is α, which is positive if it falls toward the exit."""
    radius_m = circle.radius_m
    return (
        circle.centre_x_m - side * radius_m * np.sin(alpha),
        circle.centre_z_m - radius_m * np.cos(alpha),
    )


def _alpha(circle: CriticalCircle, side: int, x_m: Floats) -> Floats:
    return np.arcsin(np.clip(side * (circle.centre_x_m - x_m) / circle.radius_m, -1, 1))


def _soil_at(strata: Strata, x_m: Floats, z_m: Floats) -> Floats:
    slot = (strata.boundaries(x_m)[:, 1:-1] > z_m[:, None]).sum(axis=1)
    return strata.soil[strata.strip(x_m), slot]


def _breaks(strata: Strata, circle: CriticalCircle, side: int) -> Floats:
    """α at the arc's ends, where it enters another soil, and under the ground's sharpest bends;
    the most telling first."""
    first, last = _alpha(circle, side, np.array([circle.entry_x_m, circle.exit_x_m]))
    along = first + (last - first) * (np.arange(4000) + 0.5) / 4000
    changes = np.flatnonzero(np.diff(_soil_at(strata, *_on_arc(circle, side, along))))
    left_m, right_m = strata.left_z_m[:, 0], strata.right_z_m[:, 0]
    slope = np.arctan2(right_m - left_m, np.diff(strata.x_m))
    bend = np.abs(np.diff(slope)) + 10 * np.abs(left_m[1:] - right_m[:-1])
    order = np.argsort(-bend)[: np.count_nonzero(bend > 0.05)]
    found = [first, last]
    for alpha in (
        *(along[changes] + along[changes + 1]) / 2,
        *_alpha(circle, side, strata.x_m[1:-1][order]),
    ):
        if last < alpha < first and np.abs(np.array(found) - alpha).min() > (first - last) / 1000:
            found.append(alpha)
    return np.array(found)


def _edges(breaks: Floats, count: int) -> Floats:
    """α at the edges of `count` slices, made by dividing the longest slices first."""
    ends = np.sort(breaks[: count * 3 // 4])[::-1]
    spans, shares = -np.diff(ends), np.ones(len(ends) - 1, int)
    while shares.sum() < count:
        shares[np.argmax(spans / shares)] += 1
    return ends[0] - np.r_[0, np.cumsum(np.repeat(spans / shares, shares))]


def _table(
    strata: Strata,
    circle: CriticalCircle,
    side: int,
    water: Water,
    river_z_m: float | None,
    edges: Floats,
) -> SliceTable:
    edges_xz_m = np.column_stack(_on_arc(circle, side, edges))
    alpha = (edges[:-1] + edges[1:]) / 2
    x_m, z_m = _on_arc(circle, side, alpha)
    width_m = np.abs(np.diff(edges_xz_m[:, 0])).round(3)
    levels_m = np.maximum(strata.boundaries(x_m), z_m[:, None])
    ground_z_m, slots = levels_m[:, 0], strata.soil[strata.strip(x_m)]
    thickness_m = np.zeros((len(x_m), len(strata.soils)))
    np.add.at(thickness_m, (np.arange(len(x_m))[:, None], slots), -np.diff(levels_m))
    thickness_m = thickness_m.round(3)
    weight_kn = width_m * (thickness_m @ [soil.unit_weight_kn_m3 for soil in strata.soils])
    decimals = 2 if weight_kn.sum() > 200 else 3
    instant = np.array([[circle.instant]])
    head_m = water.pressure_m(x_m[None], z_m[None], ground_z_m[None], instant)[0, 0]
    buoyancy_kn = None
    if river_z_m is not None:
        under_m = np.maximum(np.minimum(river_z_m, ground_z_m) - z_m, 0)
        buoyancy_kn = (WATER_KN_M3 * under_m * width_m).round(decimals)
    bases = [strata.soils[index] for index in _soil_at(strata, x_m, z_m)]
    return SliceTable(
        edges_xz_m,
        x_m,
        width_m,
        (-np.diff(edges) * circle.radius_m).round(3),
        np.degrees(alpha).round(2),
        thickness_m,
        weight_kn.round(decimals),
        (WATER_KN_M3 * head_m).round(2),
        buoyancy_kn,
        np.round([soil.c_kpa for soil in bases], 2),
        np.round([soil.phi_deg for soil in bases], 2),
        decimals,
    )
