"""The earthquake check along a levee: its sub-reaches, and each section's borings and inputs."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...base.language import listed, mark, tr
from ...river.chainage.line import Span, within
from ...river.design.table import DesignColumns
from ...river.levee import Levee, LeveeInputs
from ...river.settings import RiverSettings
from ...river.soils.levee_borings import SAME_SECTION_M, LeveeBoring
from ...river.soils.levee_soils import LeveeSoils, bed_lift_m
from ...river.terrain.shape import LeveeShape
from ...river.terrain.terrain import AT_SURVEY_M, LocalGround
from ...section.column import SoilColumn
from ...section.model import Section
from .check import run_stages
from .column_keys import write_column
from .deformation.chart import Chart, write_chart
from .edits import with_values_as_cut
from .first_stages import first_stage
from .foundation import is_deep
from .inputs import CHART, Inputs, Levels, land_level_z_m
from .log_columns import default_column, levee_column
from .settings import SeismicSettings
from .stages import STAGES, stage

# The design table's columns, and the keys of the section file that they fill.
LEVELS = {
    "seismic_level_m": "water_level_z_m",
    "tsunami_level_m": "tsunami_z_m",
    "subsidence_m": "subsidence_m",
}
HELD = {"tidal": "tidal", "seismic_zone": "zone", "ground_type": "ground_type"}
_CLEARED = {
    "exempt": mark("land above the check water level"),
    "stage1": mark("allowed settlement of 75 % of the height or more"),
}
_ORDER = [*STAGES]

MEASURED_M = 250.0  # half of the standard's widest spacing of borings
BoringGroup = tuple[LeveeBoring, ...]  # the borings of one cross-section, going upstream


class _Sample(NamedTuple):
    s_m: float
    stage: str


class SeismicOnLevee(LeveeInputs):
    """Ends sub-reaches by stage; by soil and landform only where stage 1 may not clear it."""

    def __init__(
        self,
        levee: Levee,
        profile: DesignColumns,
        exempt: Sequence[tuple[Span, str]],
        river: RiverSettings,
        settings: SeismicSettings,
        chart: Chart | None = None,
    ) -> None:
        self._chart = chart
        self._levee, self._profile, self._exempt = levee, profile, exempt
        self._river, self._settings = river, settings
        self._soils = SeismicSoils(levee.soils, settings)

    @cached_property
    def boundaries_m(self) -> list[float]:
        # Where seepage turns to other borings too, each side has a section already.
        seepage = self._levee.soils.borings_at
        unmet_m = [s for s in self._soils.changes_m if seepage(s - 0.1) == seepage(s + 0.1)]
        landforms_m = [s_m for span, _ in self._exempt for s_m in span]
        # A few metres of a failing boring must not paint its neighbour's stretch.
        steps_m = [span for span, by_soils in self._steps_m.items() if by_soils]
        soils_m = [s for s in self._soils.changes_m if s in unmet_m or within(steps_m, s)]
        second_m = [*self._profile.changes_m(("seismic_zone", "ground_type")), *soils_m]
        return [
            *self._profile.changes_m(("tidal",), tuple(LEVELS)),
            *filter(self._may_reach_second_stage, (*second_m, *landforms_m)),
        ]

    @cached_property
    def loose_boundaries_m(self) -> list[float]:
        """Places halfway between sections of different stages that no other boundary parts."""
        return [
            (start_m + end_m) / 2
            for start_m, end_m in self._steps_m
            if not any(start_m <= s_m <= end_m for s_m in self.boundaries_m)
        ]

    def describe(self, s_m: float) -> str:
        given = self._given(s_m)
        if "water_level_z_m" not in given:
            return tr("no check water level")
        near = min(self._stages_around(s_m, 1), key=_ORDER.index, default="")
        if near in _CLEARED:
            return tr(_CLEARED[near])
        words = [tr("allowed settlement under 75 % of the height")] if near else []
        if "zone" in given:
            words.append(tr("zone {zone}", zone=given["zone"]))
        if "landform" in given:
            words.append(given["landform"])
        elif not self._soils.borings_at(s_m).foundation:
            words.append(self._no_boring())
        return listed(words)

    def applied_to(self, section: Section, place: LocalGround, s_m: float) -> Section:
        given = self._given(s_m)
        if place.shape and "water_level_z_m" in given:
            section = with_values_as_cut(section)
            given["columns"] = list(map(write_column, self._soils.columns(place.shape, s_m)))
            if not self._soils.borings_at(s_m).foundation and not self._levee.soils.defaults:
                given["no_soils"] = self._no_boring()
            if place.shape.assumptions:
                given["assumed"] = list(place.shape.assumptions)
            if self._chart:
                given[CHART] = write_chart(self._chart)
        return section.with_inputs("seismic", given)

    def _no_boring(self) -> str:
        return tr("no boring within {reach_m:g} m", reach_m=self._soils.reach_m)

    def _given(self, s_m: float) -> dict[str, Any]:
        levels = {key: self._profile.level(column, s_m) for column, key in LEVELS.items()}
        held = self._profile.held(s_m)
        given = {key: held[column] for column, key in HELD.items() if column in held}
        given.update({key: round(z_m, 4) for key, z_m in levels.items() if z_m is not None})
        for (start_m, end_m), label in self._exempt:
            if start_m <= s_m <= end_m:
                given["landform"] = label
        return given

    @cached_property
    def _steps_m(self) -> dict[Span, bool]:
        """Each span between sections of different stages, and whether both reach the second."""
        return {
            (a.s_m, b.s_m): not {a.stage, b.stage} & _CLEARED.keys()
            for a, b in zip(self._samples, self._samples[1:])
            if a.stage != b.stage
        }

    @cached_property
    def _samples(self) -> list[_Sample]:
        """The stage, up to the second, that is reached where sections will be cut in any case."""
        terrain = self._levee.terrain
        places_m = [each.s_m for each in terrain.surveys]
        places_m += [each.s_m for each in self._levee.soils.foundation_borings]
        places_m += terrain.grid_m(self._river.spacing) if terrain.dem else []
        found: list[_Sample] = []
        for s_m in sorted(places_m):
            shape = None if found and s_m - found[-1].s_m <= AT_SURVEY_M else terrain.at(s_m).shape
            if shape and (code := self._stage(shape, s_m)):
                found.append(_Sample(s_m, code))
        # One section that does better than both its neighbours earns no sub-reach of its own.
        ranks = [_ORDER.index(each.stage) for each in found]
        for index in range(1, len(found) - 1):
            better = max(ranks[index - 1], ranks[index + 1])
            if ranks[index] > better:
                found[index] = found[index]._replace(stage=_ORDER[better])
        return found

    def _stage(self, shape: LeveeShape, s_m: float) -> str | None:
        inputs, levels = Inputs(**self._given(s_m)), self._levels(shape, s_m)
        code = stage([first_stage(inputs, levels)])
        if code != "needs_stage2":
            return code
        inputs = replace(inputs, columns=tuple(self._soils.columns(shape, s_m)))
        return stage(run_stages(inputs, levels, self._settings).findings)

    def _levels(self, shape: LeveeShape, s_m: float) -> Levels:
        design = self._levee.terrain.design.at(self._levee.line.km(s_m))
        (_, riverside_m), (toe_x_m, toe_z_m) = shape.toes_xz_m.tolist()
        table_m = shape.land_z_m - self._river.water_table_depth_m
        if design.groundwater_z_m is not None:
            table_m = min(max(table_m, design.groundwater_z_m), shape.land_z_m)
        land_m = land_level_z_m(shape.surface_xz_m, toe_x_m, toe_z_m)
        return Levels(shape.crest_z_m, riverside_m, toe_z_m, land_m, table_m, design.normal_level_m)

    def _may_reach_second_stage(self, s_m: float) -> bool:
        around = self._stages_around(s_m, 2)
        return not around or any(code not in _CLEARED for code in around)

    def _stages_around(self, s_m: float, count: int) -> list[str]:
        """The stages reached by `count` sections on either side."""
        after = bisect(self._samples, (s_m, ""))
        return [each.stage for each in self._samples[max(after - count, 0) : after + count]]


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
