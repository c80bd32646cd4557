"""Joining the beds of borings across one section into sloping layers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...section.column import SoilColumn, Stratum

MOST_OFFSET_M = 3.0  # beds farther apart than this in level are not the same bed


class _Interval(NamedTuple):
    """A bed in one boring, with its top."""

    top_z_m: float
    bed: Stratum


Unit = dict[int, _Interval]  # one layer of the section, by the index of each column that shows it


def correlated(columns: Sequence[SoilColumn], toe_x_m: float) -> list[Stratum]:
    """Beds whose bottoms run straight from boring to boring, and level beyond the outer ones.

    A bed that a boring lacks pinches out there. Where borings share a bed, the first one's
    constants hold. Each bed's `bottom_z_m` is its level under the landside toe.
    """
    if len(columns) == 1:
        return list(columns[0].strata)
    units: list[Unit] = []
    for index, column in enumerate(columns):
        intervals = map(_Interval, column.tops_z_m, column.strata)
        units = _aligned(units, [{index: interval} for interval in intervals])
    x_m = np.array([column.x_m for column in columns])
    last = [max(n for n, unit in enumerate(units) if i in unit) for i in range(len(columns))]
    levels_m = np.array([column.top_z_m for column in columns])
    beds = []
    for number, unit in enumerate(units):
        for index in range(len(columns)):
            own_m = unit[index].bed.bottom_z_m if index in unit else math.inf
            others = [other for other in unit if other != index]
            # The end of a log is no boundary: below it, the nearest deeper log decides.
            if number >= last[index] and others:
                nearest = others[int(np.abs(x_m[others] - x_m[index]).argmin())]
                own_m = min(own_m, unit[nearest].bed.bottom_z_m)
            levels_m[index] = min(levels_m[index], own_m)
        line = np.column_stack([x_m, levels_m])[np.argsort(x_m)]
        logged = all(each.bed.soil.logged for each in unit.values())
        soil = replace(_first(unit).bed.soil, logged=logged)
        beds.append(Stratum(soil, float(np.interp(toe_x_m, *line.T)), line))
    return beds


def _first(unit: Unit) -> _Interval:
    return unit[min(unit)]


def _likeness(a: _Interval, b: _Interval) -> float:
    """A score for joining two beds: from 1 to 2, by how level their tops are; −∞ if unlike."""
    apart_m = max(a.bed.bottom_z_m - b.top_z_m, b.bed.bottom_z_m - a.top_z_m)
    ours, theirs = a.bed.soil, b.bed.soil
    if (ours.kind, ours.fine) != (theirs.kind, theirs.fine) or apart_m > MOST_OFFSET_M:
        return -math.inf
    return 1 + 1 / (1 + abs(a.top_z_m - b.top_z_m))


def _aligned(ours: list[Unit], theirs: list[Unit]) -> list[Unit]:
    """Merge two sequences, pairing as many like beds as their order allows."""
    best = np.zeros((len(ours) + 1, len(theirs) + 1))
    paired = np.zeros(best.shape, bool)
    for i in reversed(range(len(ours))):
        for j in reversed(range(len(theirs))):
            together = best[i + 1, j + 1] + _likeness(_first(ours[i]), _first(theirs[j]))
            best[i, j] = max(together, best[i + 1, j], best[i, j + 1])
            paired[i, j] = together == best[i, j]
    merged, i, j = [], 0, 0
    while i < len(ours) and j < len(theirs):
        higher = _first(ours[i]).top_z_m >= _first(theirs[j]).top_z_m
        if paired[i, j]:
            merged.append({**ours[i], **theirs[j]})
            i, j = i + 1, j + 1
        elif (best[i + 1, j], higher) > (best[i, j + 1], False):
            merged.append(ours[i])
            i += 1
        else:
            merged.append(theirs[j])
            j += 1
    return merged + ours[i:] + theirs[j:]
