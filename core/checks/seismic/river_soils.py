"""Which borings represent a place on a levee in the earthquake check."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...base.language import tr
from ...river.soils.levee_borings import SAME_SECTION_M, LeveeBoring
from ...river.soils.levee_soils import LeveeSoils, bed_lift_m
from ...river.terrain.shape import LeveeShape
from ...section.column import SoilColumn
from .foundation import is_deep
from .log_columns import default_column, levee_column
from .settings import SeismicSettings

MEASURED_M = 250.0  # half of the standard's widest spacing of borings

BoringGroup = tuple[LeveeBoring, ...]  # the borings of one cross-section, going upstream


class SeismicBorings(NamedTuple):
    foundation: BoringGroup
    body: BoringGroup


class SeismicSoils:
    """A place takes its nearest borings and, where those are short, the nearest deep ones too."""

    def __init__(self, soils: LeveeSoils, settings: SeismicSettings) -> None:
        self._soils, self.reach_m = soils, settings.seismic_boring_reach_m
        sites = dict.fromkeys([*soils.foundation_borings, *soils.body_borings])
        self._columns = {site: levee_column(site, soils.table) for site in sites}
        self._any, self._bodies = _groups(soils.foundation_borings), _groups(soils.body_borings)
        self._deep = [
            group
            for group in self._any
            if any(
                is_deep(self._columns[s], s.shape.toes_xz_m[:, 1].tolist(), settings) for s in group
            )
        ]
        self._through = [g for g in self._bodies if any(self._columns[s].through_body for s in g)]

    @cached_property
    def changes_m(self) -> list[float]:
        """The distances along the levee at which the borings in use change."""
        places_m = set()
        for groups in (self._any, self._deep, self._bodies, self._through):
            places_m |= {group[0].s_m - self.reach_m for group in groups}
            places_m |= {group[-1].s_m + self.reach_m for group in groups}
            places_m |= {(a[-1].s_m + b[0].s_m) / 2 for a, b in zip(groups, groups[1:])}
        return [s for s in sorted(places_m) if self.borings_at(s - 0.1) != self.borings_at(s + 0.1)]

    def borings_at(self, s_m: float) -> SeismicBorings:
        near, deep = self._nearest(self._any, s_m), self._nearest(self._deep, s_m)
        body = self._nearest(self._bodies, s_m) + self._nearest(self._through, s_m)
        return SeismicBorings(tuple(dict.fromkeys(near + deep)), tuple(dict.fromkeys(body)))

    def columns(self, shape: LeveeShape, s_m: float) -> list[SoilColumn]:
        foundation, body = self.borings_at(s_m)
        columns = []
        for site in dict.fromkeys(foundation + body):
            column, notes = self._columns[site].lifted(bed_lift_m(site.shape, shape)), []
            apart_m = abs(site.s_m - s_m)
            if apart_m > (MEASURED_M if site in foundation else SAME_SECTION_M):
                notes.append(tr("it lies {apart_m:.0f} m away", apart_m=apart_m))
            if not site.at_levee:
                notes.append(tr("it lies {apart_m:.0f} m to the side", apart_m=abs(site.x_m)))
            columns.append(replace(column, body_only=site not in foundation, assumed=tuple(notes)))
        defaults = self._soils.defaults
        through = any(self._columns[site].through_body for site in body)
        if defaults and not (foundation and through):
            levels_m = round(shape.crest_z_m, 3), round(float(shape.toes_xz_m[1, 1]), 3)
            column = default_column(defaults, self._soils.table, *levels_m)
            columns.append(replace(column, body_only=bool(foundation)))
        return columns

    def _nearest(self, groups: Sequence[BoringGroup], s_m: float) -> BoringGroup:
        apart_m = [max(group[0].s_m - s_m, s_m - group[-1].s_m) for group in groups]
        return groups[int(np.argmin(apart_m))] if groups and min(apart_m) <= self.reach_m else ()


def _groups(sites: Sequence[LeveeBoring]) -> list[BoringGroup]:
    groups: list[BoringGroup] = []
    for site in sorted(sites, key=lambda each: each.s_m):
        beside = groups and site.s_m - groups[-1][-1].s_m <= SAME_SECTION_M
        groups.append((*(groups.pop() if beside else ()), site))
    return groups
