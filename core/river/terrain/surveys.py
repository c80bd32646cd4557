"""Surveyed cross-sections: where they cross a levee, and the km that they carry."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from shapely.geometry import LineString, Point

from ...base.arrays import Floats
from ...base.feedback import Feedback
from ...section import ground
from ...section.linings import CONCRETE, MASONRY, PAVING, Lining
from ..chainage.line import LeveeLine, lengths_m, vertices

NEAR_MISS_M = 10.0  # a traced line may stop this short of a survey, or a survey of the line
SQUARE_DEG = 20.0  # a traced line's direction is no better than this
MOST_SKEW_DEG = 65.0
SUMMIT_M = 1.0
# Point flags (河川定期縦横断データ作成ガイドライン).
# Concrete; stone pitching, concrete blocks and gabions; asphalt.
_FLAGGED_LININGS = {14: PAVING, 8: CONCRETE, 9: MASONRY, 10: MASONRY, 11: MASONRY}


class LinedSpan(NamedTuple):
    """A lining between two of a survey's points, by index, as their flags declare it."""

    first: int
    last: int
    kind: str


@dataclass(frozen=True, eq=False)
class Survey:
    """A surveyed cross-section: its points across the river, in order."""

    where: str
    km: float | None
    xyz: Floats
    assumed: tuple[str, ...] = ()  # of how it lies on the map
    lined: tuple[LinedSpan, ...] = ()


@dataclass(frozen=True, eq=False)
class SurveyCrossing:
    """A survey where it crosses one levee: x is 0 on the centerline and grows landward."""

    survey: Survey
    s_m: float
    xz_m: Floats
    landward: Floats  # metres on the map for each metre of x
    skew_deg: float
    linings: tuple[Lining, ...] = ()


def survey_crossings(
    line: LeveeLine, surveys: Sequence[Survey], feedback: Feedback
) -> list[SurveyCrossing]:
    """Every survey that crosses this levee, going upstream."""
    found: list[SurveyCrossing] = []
    ends = line.point(np.array([0, line.length_m]))
    inner = line.point(np.array([NEAR_MISS_M, line.length_m - NEAR_MISS_M]))
    longer = LineString(np.vstack([2 * ends[0] - inner[0], line.xy, 2 * ends[1] - inner[1]]))
    for survey in surveys:
        axis, along_m = _axis(survey.xyz)
        options = [
            _crossing(line, survey, axis, along_m, xy)
            for xy in vertices(LineString(axis).intersection(longer))
        ]
        square = [each for each in options if each.skew_deg <= MOST_SKEW_DEG]
        if options and not square:
            feedback.warn(
                "{where}: it runs along the levee, not across it; left out", where=survey.where
            )
        if square and survey.km is not None:
            km = survey.km
            square = [min(square, key=lambda each: abs(line.km(each.s_m) - km))]
        found += square
    return sorted(found, key=lambda each: each.s_m)


def _axis(xyz: Floats) -> tuple[Floats, Floats]:
    """The survey's course in plan, a little longer at both ends, and each point's place on it."""
    plan = ground.simplified(xyz[:, :2], 3.0)
    if len(plan) > 2:  # bent, unless the corners are only points that step back
        legs = np.diff(plan, axis=0)
        if (np.einsum("ij,ij->i", legs[:-1], legs[1:]) < 0).any():
            plan = plan[[0, -1]]
    first, last = plan[1] - plan[0], plan[-1] - plan[-2]
    first, last = first / np.hypot(*first), last / np.hypot(*last)
    axis = np.vstack([plan[0] - NEAR_MISS_M * first, plan[1:-1], plan[-1] + NEAR_MISS_M * last])
    if len(axis) == 2:
        return axis, (xyz[:, :2] - axis[0]) @ first
    course = LineString(axis)
    return axis, np.array([course.project(Point(xy)) for xy in xyz[:, :2]])


def _crossing(
    line: LeveeLine, survey: Survey, axis: Floats, along_m: Floats, xy: Floats
) -> SurveyCrossing:
    s_m = line.locate(xy)[0]
    at_m = LineString(axis).project(Point(xy))
    leg = min(int(np.searchsorted(lengths_m(axis), at_m, side="right")), len(axis) - 1)
    direction = axis[leg] - axis[leg - 1]
    direction /= np.hypot(*direction)
    cosine = float(direction @ line.landward(s_m, over_m=50))
    side = 1 if cosine >= 0 else -1
    skew_deg = math.degrees(math.acos(min(abs(cosine), 1)))
    # A skew survey shows the levee wider and flatter than it is.
    shrink = max(abs(cosine), 0.1) if skew_deg > SQUARE_DEG else 1.0
    x_m = side * shrink * (along_m - at_m)
    linings = []
    for each in survey.lined:
        lined_x_m, z_m = (
            values[each.first : each.last + 1] for values in (x_m.round(3), survey.xyz[:, 2])
        )
        # Flags on both sides of a summit are more likely two that have lost their partners.
        if each.kind == PAVING or z_m.max() < max(z_m[0], z_m[-1]) + SUMMIT_M:
            linings.append(Lining(float(lined_x_m.min()), float(lined_x_m.max()), each.kind))
    xz_m = np.column_stack([x_m, survey.xyz[:, 2]])[::side]
    return SurveyCrossing(survey, s_m, xz_m, side * direction / shrink, skew_deg, tuple(linings))


def calibrated(
    line: LeveeLine, marks: Sequence[tuple[float, float, str]], feedback: Feedback
) -> LeveeLine:
    """The line with its km tied to marks (s, km, where): surveys and km posts."""
    (_, low_km), (_, high_km) = line.knots[[0, -1]]
    slack_km = 0.3 + 0.1 * (high_km - low_km)
    inner = sorted(mark for mark in marks if 1 < mark[0] < line.length_m - 1)
    likely = [m for m in inner if low_km < m[1] < high_km and abs(m[1] - line.km(m[0])) < slack_km]
    rising = _longest_rising(likely)
    odd = [m for m in inner if m not in rising and abs(m[1] - line.km(m[0])) > 0.02]
    if len(odd) > len(rising):
        rising = []
    if odd:
        feedback.warn(
            "{where}: km {km:g} does not fit the centerline, which has {line_km:.3f} there; "
            "{count} such km are not used on {line}",
            where=odd[0][2],
            km=odd[0][1],
            line_km=line.km(odd[0][0]),
            count=len(odd),
            line=line.where,
        )
    if not rising:
        return line
    tied = np.array([mark[:2] for mark in rising])
    before = np.searchsorted(tied[:, 0], line.knots[:, 0])
    fits = (before == np.searchsorted(tied[:, 1], line.knots[:, 1])) & (
        np.abs(line.knots[:, None] - tied).min(axis=1) > [1e-3, 1e-7]
    ).all(axis=1)
    knots = np.vstack([tied, line.knots[fits]])
    return replace(line, knots=knots[np.argsort(knots[:, 0])])


def _longest_rising(marks: list[tuple[float, float, str]]) -> list[tuple[float, float, str]]:
    """The most marks whose km rises with s."""
    if not marks:
        return []
    s_m, km = np.array([mark[:2] for mark in marks]).T
    length, before = np.ones(len(marks), int), np.full(len(marks), -1)
    for index in range(1, len(marks)):
        reach = length[:index] * ((km[:index] < km[index]) & (s_m[:index] < s_m[index] - 0.01))
        if reach.any():
            before[index], length[index] = reach.argmax(), reach.max() + 1
    chain = [int(length.argmax())]
    while before[chain[-1]] >= 0:
        chain.append(before[chain[-1]])
    return [marks[index] for index in reversed(chain)]


def lined_stretches(flags: Floats) -> tuple[LinedSpan, ...]:
    """The linings that pairs of flags start and end. If a flag has lost its partner, only
    neighbouring points are trusted as a pair."""
    found = []
    for flag, kind in _FLAGGED_LININGS.items():
        marked = np.flatnonzero(flags == flag).tolist()
        pairs = list(zip(marked[::2], marked[1::2]))
        if len(marked) % 2:
            pairs = [(first, last) for first, last in zip(marked, marked[1:]) if last == first + 1]
        found += [LinedSpan(first, last, kind) for first, last in pairs]
    return tuple(found)
