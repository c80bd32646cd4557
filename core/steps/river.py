"""A river's inputs, read and taken through the first three steps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from ..base.feedback import Feedback
from ..base.language import input_error, listed, tr
from ..batch.jobs import Runner, run_here
from ..borings.constants import read_soil_table
from ..borings.table import default_soils_from_layer
from ..checks.crossings.check import Sluice
from ..checks.crossings.river import place_sluices, read_crossings
from ..checks.groups import GROUPS
from ..checks.settings import CheckSettings
from ..checks.walls.centerlines import read_walls
from ..checks.walls.river import terrain_with
from ..io.crs import LON_LAT, Reproject
from ..io.frame import Frame
from ..io.layers import Layer
from ..river.chainage.centerlines import joined, levee_line, read_centerlines
from ..river.chainage.km_posts import ON_LEVEE_M, read_posts
from ..river.chainage.line import LeveeLine
from ..river.design.conditions import DesignProfile
from ..river.design.recorded import recorded_wave
from ..river.design.stage_records import read_stage_records
from ..river.design.table import read_design
from ..river.inputs import Inputs, readable_borings
from ..river.levee import Levee, LeveeInputs, RiverContext
from ..river.levee_types import outside_m
from ..river.overlay_layers import read_caution_landforms, read_features, read_history
from ..river.overlays import RiverFeature
from ..river.settings import RiverSettings
from ..river.soils.levee_borings import place_borings
from ..river.soils.levee_soils import LeveeSoils
from ..river.stretches import NO_GROUND, NO_LEVEE, SEEPAGE, WALL, WORKS, Reach, SectionCut, SubReach
from ..river.terrain.dem import Dem
from ..river.terrain.river_side import confirm_side
from ..river.terrain.survey_csv import read_survey_csv
from ..river.terrain.survey_layer import read_surveys
from ..river.terrain.surveys import Survey, SurveyCrossing, calibrated, survey_crossings
from ..river.terrain.terrain import Terrain
from ..river.walls import place_walls, with_walls
from ..river.works import read_works
from . import reaches, subreaches
from .sectioned import SectionedSubReach
from .sections import cut_more, cut_sections
from .type_fields import read_levee_types


@dataclass(frozen=True)
class Options:
    """Everything about a run that is not an input."""

    river: RiverSettings = field(default_factory=RiverSettings)
    check: CheckSettings = field(default_factory=CheckSettings)
    groups: Sequence[str] = ()  # none leaves the choice to the inputs
    runner: Runner = run_here
    cache_path: Path | None = None


class River:
    """A river's inputs, read as the steps come to need them.

    `lines` are the centerlines, or the reaches or sub-reaches of an earlier step.
    """

    def __init__(
        self,
        lines: Layer,
        inputs: Inputs,
        reproject: Reproject,
        options: Options,
        feedback: Feedback,
    ) -> None:
        self._name, self._inputs = lines.name, inputs
        self._options, self._feedback = options, feedback
        self.frame = Frame(lines, reproject)
        drawn = joined([levee_line(d) for d in read_centerlines(lines, self.frame, feedback)])
        surveys = self._surveys(drawn)
        post_layer = inputs.layers.get("km_posts")
        posts = read_posts(post_layer, self.frame, drawn) if post_layer else []
        self._survey_crossings: dict[LeveeLine, list[SurveyCrossing]] = {}
        for line in drawn:
            crossed = survey_crossings(line, surveys, feedback)
            marks = [
                (c.s_m, c.survey.km, c.survey.where) for c in crossed if c.survey.km is not None
            ]
            for post in posts:
                s_m, off_m = line.locate(post.xy)
                mine = line.is_named(post.river, [post.bank or line.bank])
                if mine and abs(off_m) <= ON_LEVEE_M and all(post.km != km for _, km, _ in marks):
                    marks.append((s_m, post.km, post.where))
            self._survey_crossings[calibrated(line, marks, feedback)] = crossed
        self.lines = list(self._survey_crossings)
        self._types = read_levee_types(lines, self.frame, self.lines)
        self._walls = place_walls(read_walls(lines, self.frame, feedback), self.lines)

    def segment(self) -> list[Reach]:
        breaks = self._features("reach_breaks")
        whole = reaches.segment(self.lines, breaks, self._feedback, self._types)
        return [with_walls(each, self._walls) for each in whole]

    def subdivide(self, whole: Sequence[Reach]) -> list[SubReach]:
        given = self.frame, self._options.river, self._feedback
        landforms, history = (self._inputs.layers.get(name) for name in ("landforms", "history"))
        return subreaches.subdivide(
            self.levees,
            whole,
            read_caution_landforms(landforms, *given) if landforms else [],
            read_history(history, *given) if history else [],
            self._features("damage"),
            self._options.river,
            self._options.check.fs_decimals,
            self._feedback,
            self._sluices(),
        )

    def cut(self, parts: Sequence[SubReach]) -> list[SectionCut]:
        cuts = cut_sections(self.levees, parts, self._options.river, self._feedback)
        if {cut.ground for cut in cuts} - {NO_GROUND} == {NO_LEVEE}:
            self._feedback.warn(
                "The land lies above the design high water at every section, so nothing is "
                "checked; are the ground and the design levels on one datum?"
            )
        return cuts

    def cut_more(
        self, parts: Sequence[SectionedSubReach], places: Sequence[tuple[SectionedSubReach, float]]
    ) -> list[SectionCut]:
        return cut_more(
            self.levees,
            [part.subreach for part in parts],
            [(part.subreach, km) for part, km in places],
            (cut.section_id for part in parts for cut in part.cuts),
            self._options.river,
            self._feedback,
        )

    @cached_property
    def levees(self) -> list[Levee]:
        layers, settings = self._inputs.layers, self._options.river
        terrains = self._terrains()
        defaults = (
            default_soils_from_layer(layers["default_soils"]) if "default_soils" in layers else None
        )
        constants = read_soil_table(layers.get("soil_table"))
        logs = readable_borings(self._inputs, self._feedback)
        lon_lat = np.array([(log.lon, log.lat) for log in logs]).reshape(-1, 2)
        xy = self.frame.reproject(lon_lat, LON_LAT, self.frame.crs) if logs else lon_lat
        sites = place_borings(logs, xy, terrains, settings, self._feedback)
        if "seepage" in self.groups and defaults is None and not any(sites.values()):
            self._feedback.warn(
                "There are no borings and no default soils, so no seepage is checked"
            )
        wave = self._recorded_wave()
        levees = [
            Levee(t, LeveeSoils(sites[t.line], defaults, constants, settings), wave)
            for t in terrains
        ]
        inputs = self._group_inputs(
            RiverContext(levees, layers, self.frame, settings, self._feedback)
        )
        return [
            replace(
                levee,
                group_inputs={name: each[number] for name, each in inputs.items()},
                walls=self._walls[levee.line],
                types=self._types[levee.line],
            )
            for number, levee in enumerate(levees)
        ]

    def _group_inputs(self, context: RiverContext) -> dict[str, Sequence[LeveeInputs]]:
        """Each group's inputs, in the order in which they go into a section: works are built on the
        ground that seepage sets out, and all other groups see them built."""
        found: dict[str, Sequence[LeveeInputs]] = {}
        for name in dict.fromkeys((SEEPAGE, WORKS, *self.groups)):
            if name == WORKS and WORKS in context.layers:
                found[name] = read_works(context)
            elif name in self.groups and (reader := GROUPS[name].river):
                found[name] = reader.read(context, self._options.check)
        return found

    @cached_property
    def groups(self) -> Sequence[str]:
        """The groups to check: those named, or seepage and each that the design table has inputs
        for. Walls are always checked, since they take the others' place."""
        layers = self._inputs.layers
        asked = (
            name for name, group in GROUPS.items() if group.river and group.river.asked(layers)
        )
        groups = self._options.groups or tuple(asked)
        return tuple(dict.fromkeys((*groups, *[WALL] * any(self._walls.values()))))

    def _surveys(self, lines: Sequence[LeveeLine]) -> list[Survey]:
        layers, paths = self._inputs.layers, self._inputs.survey_paths
        surveys = []
        if "survey" in layers:
            surveys += read_surveys(layers["survey"], self.frame, self._feedback)
        if paths and "km_posts" not in layers:
            raise input_error(
                "{file}: national cross-section files need the km posts too", file=paths[0]
            )
        if paths:
            surveys += read_survey_csv(paths, layers["km_posts"], self.frame, self._feedback, lines)
        return surveys

    def _recorded_wave(self) -> list[list[float]]:
        if not self._inputs.flood_paths:
            return []
        records = read_stage_records(self._inputs.flood_paths, self._feedback)
        if len(records) > 1:
            names = listed(record.name for record in records)
            raise input_error(
                "{names}: these are {count} records; give one flood to run",
                names=names,
                count=len(records),
            )
        return recorded_wave(records[0], feedback=self._feedback)

    def _terrains(self) -> list[Terrain]:
        inputs, settings = self._inputs, self._options.river
        dem = Dem(inputs.dem, self.frame.crs, self.frame.reproject) if inputs.dem else None
        sources = [each.name for each in (inputs.layers.get("survey"), dem) if each]
        sources += map(str, inputs.survey_paths[:3])
        if not sources:
            raise input_error("There is no ground: give surveyed cross-sections, a DEM, or both")
        design = inputs.layers["design"]
        rows = read_design(design, trapezoid=not inputs.flood_paths)
        terrains = [
            terrain_with(self._walls[line])(
                line,
                [other for other in self.lines if other.bank != line.bank],
                DesignProfile(design.name, rows, line),
                crossed,
                dem,
                settings,
                outside_m(self._types[line], line),
            )
            for line, crossed in self._survey_crossings.items()
        ]
        grounds = tr(" and ").join(sources)
        bare = [terrain for terrain in terrains if not terrain.has_ground()]
        if len(bare) == len(terrains):
            if dem and any(dem.cell_m(xy) for xy in self.frame.swapped_points()):
                raise input_error(
                    "{name}: it does not overlap {dem}, but would with X and Y swapped; in a "
                    "GIS, X is east and Y is north",
                    name=self._name,
                    dem=dem.name,
                )
            raise input_error(
                "{name} lies wholly outside {grounds}: they do not overlap. Check their "
                "coordinate systems, and that X is east and Y is north",
                name=self._name,
                grounds=grounds,
            )
        for terrain in terrains:
            line = terrain.line
            if terrain in bare:
                self._feedback.warn(
                    "{where}: it lies outside {grounds}", where=line.where, grounds=grounds
                )
                continue
            if sum(b_m - a_m for a_m, b_m in terrain.outside_m) > line.length_m - 1:
                continue  # it is not checked, and may well have water on both sides
            confirm_side(terrain, self.lines, settings.trust_bank, self._feedback)
            if not all(terrain.design.covers(km) for km in line.knots[[0, -1], 1]):
                self._feedback.warn(
                    "{name}: its rows do not reach both ends of {where} (km {start:g} to "
                    "{end:g}); the rest has no data",
                    name=design.name,
                    where=line.where,
                    start=line.knots[0, 1],
                    end=line.knots[-1, 1],
                )
        return terrains

    def _sluices(self) -> dict[Levee, list[Sluice]] | None:
        layer = self._inputs.layers.get("crossings")
        if layer is None:
            return None
        given = read_crossings(layer, self.frame, self._feedback)
        reach_m = self._options.river.crossing_reach_m
        return place_sluices(given, self.levees, reach_m, self._feedback)

    def _features(self, name: str) -> list[RiverFeature]:
        layer = self._inputs.layers.get(name)
        return read_features(layer, self.frame, self._feedback) if layer else []
