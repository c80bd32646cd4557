"""Bends of the channel, from the plan of its levees (河川堤防の構造検討の手引き 3.3)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...base.arrays import Floats, runs
from ...base.language import mark
from ...river.chainage.line import LeveeLine, lengths_m
from ...river.terrain.terrain import WIDEST_RIVER_M

STRAIGHT_WIDTHS = 5.0  # r/B from which a channel counts as straight
STEP_M = 10.0
ABREAST = 0.7  # the cosine within which a levee lies across the river, and not along it
FILL_REACH_M = 1000.0  # a known width is used this far along the levee
LEAST_ARM_M = 50.0  # a traced line wiggles over less than this
UNKNOWN_WIDTH_M = 500.0  # a curve that would be a bend for a river this wide may be one
BEND_TITLES = {
    "straight": mark("straight"),
    "inner": mark("inside of a bend"),
    "outer": mark("outside of a bend"),
    "unknown": mark("curved"),
}


@dataclass(frozen=True)
class Bend:
    """A stretch of levee beside a bend of the channel."""

    start_m: float
    end_m: float
    side: str  # "inner" or "outer"; "unknown" where the line curves but the width is not known
    radius_m: float  # of the channel's middle, where r/B is least
    width_m: float


@dataclass(frozen=True, eq=False)
class Plan:
    """The channel's width and curvature at even steps along one levee."""

    s_m: Floats
    width_m: Floats  # NaN where unknown
    curvature_1_m: Floats  # of its middle; positive where this levee is on the outside

    def bends(self) -> list[Bend]:
        """The stretches where r/B is under STRAIGHT_WIDTHS."""
        known = np.isfinite(self.width_m)
        width_m = np.where(known, self.width_m, UNKNOWN_WIDTH_M)
        tightness = width_m * self.curvature_1_m
        found = []
        for side, own in (
            ("outer", np.where(known, tightness, 0)),
            ("inner", np.where(known, -tightness, 0)),
            ("unknown", np.where(known, 0, np.abs(tightness))),
        ):
            # A traced line's corners come and go within a channel width; a bend does not.
            tight = own > 1 / STRAIGHT_WIDTHS
            for gap in runs(~tight):
                inside = gap.start > 0 and gap.stop < len(tight)
                tight[gap] = inside and (gap.stop - gap.start) * STEP_M < width_m[gap.start]
            for run in runs(tight):
                along_m, apex = self.s_m[run], run.start + int(own[run].argmax())
                if len(along_m) * STEP_M >= min(width_m[apex], self.s_m[-1]) / 2:
                    ends_m = along_m[0] - STEP_M / 2, along_m[-1] + STEP_M / 2
                    size_m = 1 / abs(float(self.curvature_1_m[apex])), float(width_m[apex])
                    found.append(Bend(*ends_m, side, *size_m))
        return sorted(found, key=lambda bend: bend.start_m)


def plan_steps_m(line: LeveeLine) -> Floats:
    """The distances along a levee at which its `Plan` is sampled."""
    return np.linspace(0, line.length_m, int(line.length_m / STEP_M) + 2)


def channel_plan(
    line: LeveeLine, opposite: Sequence[LeveeLine], measured_m: Floats, given_m: Floats
) -> Plan:
    """The channel's plan. Its width is as given, else between the levees, else as measured.

    The last two arguments hold a width or NaN for each of `plan_steps_m`.
    """
    s_m = plan_steps_m(line)
    xy, riverward = line.point(s_m), -line.landward(s_m, LEAST_ARM_M)
    across = _across(xy, riverward, opposite)
    width_m = _gaps_filled(s_m, np.hypot(*across.T))
    width_m = np.where(np.isfinite(width_m), width_m, _gaps_filled(s_m, measured_m))
    width_m = np.where(np.isfinite(given_m), given_m, width_m)
    known = np.isfinite(width_m)
    # The offset has no steps, which would pass for bends.
    offset_m = np.interp(s_m, s_m[known], width_m[known]) if known.any() else np.zeros(len(s_m))
    arm_m = np.maximum(offset_m if known.any() else offset_m + UNKNOWN_WIDTH_M / 2, LEAST_ARM_M)
    normal = (
        -line.landward(s_m, float(np.median(arm_m)) / 2) * _averaged(s_m, offset_m, arm_m)[:, None]
    )
    middle = xy + np.where(np.isfinite(across), across, normal) / 2
    left_turn = _averaged(s_m, _curvature(middle, arm_m), arm_m)
    # Going upstream the left bank is on the right hand, and so outside a turn to the left.
    curvature = left_turn if line.bank == "left" else -left_turn
    return Plan(s_m, np.where(known, _averaged(s_m, offset_m, arm_m), np.nan), curvature)


def _across(xy: Floats, riverward: Floats, opposite: Sequence[LeveeLine]) -> Floats:
    """The vector from each point to the nearest opposite levee; NaN where none is abreast."""
    across = np.full_like(xy, np.nan)
    for other in opposite:
        points = other.point(np.linspace(0, other.length_m, int(other.length_m / 2) + 3))
        apart_m, nearest = cKDTree(points).query(xy, distance_upper_bound=WIDEST_RIVER_M)
        own = points[nearest.clip(max=len(points) - 1)] - xy
        beside = (nearest > 0) & (nearest < len(points) - 1)
        abreast = beside & ((own * riverward).sum(axis=1) > ABREAST * apart_m)
        nearer = abreast & ~(np.hypot(*across.T) < apart_m)
        across[nearer] = own[nearer]
    return across


def _gaps_filled(s_m: Floats, values: Floats) -> Floats:
    """The values with their gaps interpolated, up to FILL_REACH_M from a known one."""
    known = np.isfinite(values)
    if not known.any():
        return values
    apart_m = cKDTree(s_m[known, None]).query(s_m[:, None])[0]
    return np.where(apart_m <= FILL_REACH_M, np.interp(s_m, s_m[known], values[known]), np.nan)


def _curvature(xy: Floats, arm_m: Floats) -> Floats:
    """The curvature through each point and those an arm before and after; positive leftward."""
    along_m = lengths_m(xy)
    arm_m = np.minimum(arm_m, along_m[-1] / 2)
    middle_m = np.clip(along_m, arm_m, along_m[-1] - arm_m)
    before, at, after = (
        np.column_stack([np.interp(middle_m + step * arm_m, along_m, axis) for axis in xy.T])
        for step in (-1, 0, 1)
    )
    a, b = at - before, after - at
    sides_m3 = np.hypot(*a.T) * np.hypot(*b.T) * np.hypot(*(a + b).T)
    return 2 * (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / np.maximum(sides_m3, 1e-9)


def _averaged(s_m: Floats, values: Floats, over_m: Floats) -> Floats:
    first = np.searchsorted(s_m, s_m - over_m / 2)
    after = np.searchsorted(s_m, s_m + over_m / 2, "right")
    sums = np.r_[0, np.cumsum(values)]
    return (sums[after] - sums[first]) / (after - first)
