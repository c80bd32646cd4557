"""Where sections are cut: at every survey and boring, along a DEM, and in every sub-reach."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from .chainage.line import Span
from .levee import Levee
from .settings import RiverSettings
from .soils.levee_borings import LeveeBoring
from .stretches import SubReach
from .terrain.crest_scan import deepest
from .terrain.terrain import AT_SURVEY_M, CLEAR_M, MET_M

LONGEST_UNCUT_M = 1000.0
INSIDE_M = 0.6  # a section on a boundary takes the soils of its own sub-reach
_ground_of = attrgetter(
    "reach_id",
    "body_soil",
    "foundation_soil",
    "caution_landform",
    "history",
    "past_damage",
    "levee_type",
)


class Station(NamedTuple):
    """Where to cut, with the survey or the boring that calls for it."""

    s_m: float
    survey: int | None = None
    boring: LeveeBoring | None = None


def stations_of(
    levee: Levee, subreaches: Sequence[SubReach], settings: RiverSettings
) -> Iterator[tuple[SubReach, Station]]:
    """Where to cut the sections of a levee's sub-reaches, going upstream."""
    stations, low_crest = stations_along(levee, settings), _low_crest(levee)
    starts_m = [levee.span_m(each)[0] for each in subreaches]
    for before, subreach in zip([None, *subreaches], subreaches):
        start_m, end_m = levee.span_m(subreach)
        # A station on a boundary goes to the sub-reach that starts there, if one does.
        slack_m = -0.01 if np.abs(np.subtract(starts_m, end_m)).min() < 0.01 else 0.01
        inside = [each for each in stations if start_m - 0.01 <= each.s_m < end_m + slack_m]
        filled = _filled(inside, start_m, end_m, _same_ground(before, subreach))
        filled += _in_dip(*low_crest, filled, (start_m, end_m))
        for station in _with_every_boring(levee, filled, subreach):
            yield subreach, station


def stations_along(levee: Levee, settings: RiverSettings) -> list[Station]:
    """The stations that a levee has however it is subdivided: at surveys, borings and DEM steps."""
    terrain = levee.terrain
    stations = [Station(each.s_m, index) for index, each in enumerate(terrain.surveys)]
    stations += map(Station, terrain.dem_stations_m(settings.spacing))
    # A hole or a gap between two sections must not be painted with their verdict.
    cut_m = np.array([station.s_m for station in stations])
    stations += [Station(float(s_m)) for s_m in terrain.breaks_m(cut_m)]
    places_m = np.array([station.s_m for station in stations])
    for site in dict.fromkeys([*levee.soils.foundation_borings, *levee.soils.body_borings]):
        near = np.flatnonzero(np.abs(places_m - site.s_m) <= AT_SURVEY_M)
        free = [index for index in near if stations[index].boring is None]
        if free:
            stations[free[0]] = stations[free[0]]._replace(boring=site)
        else:
            stations.append(Station(site.s_m, boring=site))
    return sorted(stations, key=lambda station: station.s_m)


def _same_ground(before: SubReach | None, subreach: SubReach) -> bool:
    """Whether only a group's boundary parts two sub-reaches, so that their ground is the same."""
    return before is not None and _ground_of(before) == _ground_of(subreach)


def _filled(
    stations: list[Station], start_m: float, end_m: float, same_ground: bool
) -> list[Station]:
    """Add stations so that a sub-reach has one clear of its ends, and no long stretch has none."""
    inset_m = min(5.0, (end_m - start_m) / 4)
    first_m = start_m - 1 if same_ground else start_m + inset_m
    surveyed = any(each.survey is not None or each.boring for each in stations)
    if not surveyed and not any(first_m < each.s_m < end_m - inset_m for each in stations):
        stations = sorted([*stations, Station((start_m + end_m) / 2)], key=lambda each: each.s_m)
    # Mirrored about the ends, where a section has to reach the whole way by itself.
    places_m = [each.s_m for each in stations]
    places_m = [2 * start_m - places_m[0], *places_m, 2 * end_m - places_m[-1]]
    added = [
        Station(float(s_m))
        for a_m, b_m in zip(places_m, places_m[1:])
        if b_m - a_m > LONGEST_UNCUT_M + 1
        for s_m in np.linspace(a_m, b_m, 2 * int((b_m - a_m) / LONGEST_UNCUT_M) + 2)[1:-1]
        if start_m < s_m < end_m
    ]
    return sorted(stations + added, key=lambda each: each.s_m)


def _low_crest(levee: Levee) -> tuple[Floats, Floats]:
    """Places along a DEM, and how far the crest lies under the high water at each."""
    scan = levee.terrain.scan
    if scan is None:
        return np.empty(0), np.empty(0)
    short_m = scan.short_m(levee.terrain.design.hwl_m(scan.km))
    return scan.along_m, np.where(np.isnan(scan.z_m), 0, short_m)


def _in_dip(
    along_m: Floats, short_m: Floats, stations: Sequence[Station], span_m: Span
) -> list[Station]:
    """A station for a dip of the crest that runs on from the neighbour which has its section."""
    inside = slice(*np.searchsorted(along_m, [span_m[0] + CLEAR_M, span_m[1] - CLEAR_M]))
    if short_m[inside].max(initial=0) < MET_M:
        return []
    met = (
        np.interp([each.s_m for each in stations], along_m[inside], short_m[inside], 0, 0) >= MET_M
    )
    return [] if met.any() else [Station(float(along_m[deepest(short_m, inside)]))]


def _with_every_boring(levee: Levee, stations: list[Station], subreach: SubReach) -> list[Station]:
    """Add a station wherever part of the sub-reach has a boring, works, or a side of a boundary
    that no section has."""

    def composition_at(s_m: float, boring: LeveeBoring | None = None) -> object:
        return levee.composition(s_m, boring), bisect(levee.boundaries_m, s_m)

    start_m, end_m = levee.span_m(subreach)
    seen = {composition_at(just_inside(each.s_m, start_m, end_m), each.boring) for each in stations}
    changes_m = sorted(
        {s_m for s_m in (*levee.changes_m, *levee.boundaries_m) if start_m < s_m < end_m}
    )
    added = []
    for a_m, b_m in zip([start_m, *changes_m], [*changes_m, end_m]):
        composition = composition_at((a_m + b_m) / 2)
        if b_m - a_m > INSIDE_M and composition not in seen:
            seen.add(composition)
            added.append(Station(float(a_m + b_m) / 2))
    return sorted(stations + added, key=lambda each: each.s_m)


def just_inside(s_m: float, start_m: float, end_m: float) -> float:
    """The place moved, if need be, to lie a little inside the two ends."""
    inset_m = min(INSIDE_M, (end_m - start_m) / 2)
    return min(max(s_m, start_m + inset_m), end_m - inset_m)
