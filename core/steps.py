"""The five steps, from the layers that a shell has opened to the tables that it writes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from .batch.check_all import Batch, check_all
from .batch.jobs import Runner, run_here
from .checks.findings import ERROR, Finding
from .checks.run import chosen_groups, unchecked
from .checks.settings import CheckSettings
from .errors import InputError
from .feedback import Feedback
from .formats import river_layers
from .formats.boring_table import (
    borings_from_layer,
    default_soils_from_layer,
    soil_names_from_layer,
)
from .formats.borings import BoringSet, read_borings
from .formats.design_table import read_design
from .formats.frame import Frame
from .formats.section_files import read_section, section_paths, section_text
from .formats.soil_table import read_soil_table
from .formats.step_layers import read_cuts, read_findings, read_subreaches
from .inputs import Inputs
from .layers import Layer
from .report.record import run_table
from .report.styles import styles_table
from .report.tables import Table, painted_tables, table
from .river import cutting, painting, reaches, subreaches
from .river.boring import Boring
from .river.crs import LON_LAT, Reproject
from .river.dem import Dem
from .river.design import DesignProfile
from .river.joining import joined, levee_line
from .river.layering import Soils
from .river.levee import Levee
from .river.line import LeveeLine
from .river.overlays import Mark
from .river.painting import Painted
from .river.settings import RiverSettings
from .river.side import confirm_side
from .river.siting import site_borings
from .river.stretches import Cut, Reach, SubReach
from .river.surveys import Crossing, calibrated, crossings
from .river.terrain import Terrain
from .section.model import Section


@dataclass(frozen=True)
class Options:
    """Everything about a run that is not an input."""

    river: RiverSettings = field(default_factory=RiverSettings)
    check: CheckSettings = field(default_factory=CheckSettings)
    groups: Sequence[str] = chosen_groups(None)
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
        drawn = joined([levee_line(d) for d in river_layers.read_centerlines(lines, self.frame)])
        survey = inputs.layers.get("survey")
        surveys = river_layers.read_surveys(survey, self.frame, feedback) if survey else []
        self._crossings: dict[LeveeLine, list[Crossing]] = {}
        for line in drawn:
            own = crossings(line, surveys, feedback)
            marks = [(c.s_m, c.survey.km, c.survey.where) for c in own if c.survey.km is not None]
            self._crossings[calibrated(line, marks, feedback)] = own
        self.lines = list(self._crossings)

    def segment(self) -> list[Reach]:
        return reaches.segment(self.lines, self._marks("reach_breaks"), self._feedback)

    def subdivide(self, whole: Sequence[Reach]) -> list[SubReach]:
        given = self.frame, self._options.river, self._feedback
        landforms, history = (self._inputs.layers.get(name) for name in ("landforms", "history"))
        return subreaches.subdivide(
            self.levees,
            whole,
            river_layers.read_caution_landforms(landforms, *given) if landforms else [],
            river_layers.read_history(history, *given) if history else [],
            self._marks("damage"),
            self._options.river,
            self._options.check.fs_decimals,
            self._feedback,
        )

    def cut(self, parts: Sequence[SubReach]) -> list[Cut]:
        return cutting.cut_sections(self.levees, parts, self._options.river, self._feedback)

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
        sites = site_borings(logs, xy, terrains, settings, self._feedback)
        if defaults is None and not any(sites.values()):
            self._feedback.warn(
                "There are no borings and no default soils, so no seepage is checked"
            )
        return [Levee(t, Soils(sites[t.line], defaults, constants, settings)) for t in terrains]

    def _terrains(self) -> list[Terrain]:
        inputs, settings = self._inputs, self._options.river
        dem = Dem(inputs.dem, self.frame.crs, self.frame.reproject) if inputs.dem else None
        sources = [each.name for each in (inputs.layers.get("survey"), dem) if each]
        if not sources:
            raise InputError("There is no ground: give surveyed cross-sections, a DEM, or both")
        design = inputs.layers["design"]
        rows = read_design(design)
        terrains = [
            Terrain(
                line,
                [other for other in self.lines if other.bank != line.bank],
                DesignProfile(design.name, rows, line),
                own,
                dem,
                settings,
            )
            for line, own in self._crossings.items()
        ]
        bare = [terrain for terrain in terrains if not terrain.has_ground()]
        if len(bare) == len(terrains):
            raise InputError(
                f"{self._name} lies wholly outside {' and '.join(sources)}: they do not overlap."
                " Check their coordinate systems, and that X is east and Y is north"
            )
        for terrain in terrains:
            line = terrain.line
            if terrain in bare:
                self._feedback.warn(f"{line.where}: it lies outside {' and '.join(sources)}")
                continue
            confirm_side(terrain, self.lines, settings.trust_bank, self._feedback)
            if not all(terrain.design.covers(km) for km in line.knots[[0, -1], 1]):
                self._feedback.warn(
                    f"{design.name}: its rows do not reach both ends of {line.where}"
                    f" (km {line.knots[0, 1]:g} to {line.knots[-1, 1]:g}); the rest has no data"
                )
        return terrains

    def _marks(self, name: str) -> list[Mark]:
        layer = self._inputs.layers.get(name)
        return river_layers.read_marks(layer, self.frame, self._feedback) if layer else []


def gather_borings(inputs: Inputs) -> BoringSet:
    """The logs of all the files and tables given."""
    mapped = inputs.layers.get("soil_names")
    names = soil_names_from_layer(mapped) if mapped else None
    found = read_borings(inputs.boring_paths, names)
    for layer in inputs.boring_tables:
        more = borings_from_layer(layer, names)
        found.logs += more.logs
        found.refused += more.refused
        found.warnings += more.warnings
    return found


def readable_borings(inputs: Inputs, feedback: Feedback) -> list[Boring]:
    """The logs that can be read, with a warning for each that cannot."""
    found = gather_borings(inputs)
    for refused in found.refused:
        feedback.warn(f"{refusal_text(refused.file, refused.error)}; left out")
    for text in boring_warnings(found):
        feedback.warn(text)
    return found.logs


def refusal_text(file: str, error: str) -> str:
    return error if error.startswith(file) else f"{file}: {error}"


def boring_warnings(found: BoringSet) -> list[str]:
    """What is doubtful about the logs as a whole."""
    if not found.unknown_names:
        return list(found.warnings)
    names = ", ".join(found.unknown_names)
    return [
        *found.warnings,
        f"Soil names that are not recognised (map them in soil_names): {names}",
    ]


@dataclass(frozen=True)
class Screening:
    """A finished run."""

    crs: str
    painted: Painted
    cuts: list[Cut]
    batch: Batch
    tables: list[Table]


def screen(inputs: Inputs, reproject: Reproject, options: Options, feedback: Feedback) -> Screening:
    """All five steps."""
    river = River(inputs.layers["centerline"], inputs, reproject, options, feedback)
    parts = river.subdivide(river.segment())
    cuts = river.cut(parts)
    sections = [cut.section for cut in cuts if cut.section]
    batch = _check(sections, options, feedback)
    findings = {result.name: result.findings for result in batch.results}
    painted = painting.paint(parts, cuts, findings, options.groups, feedback)
    stored = ({"section_id": each.name, "json": section_text(each)} for each in sections)
    settings = {
        "checks": ",".join(options.groups),
        **asdict(options.river),
        **asdict(options.check),
    }
    tables = [
        *result_tables(painted, settings, inputs.files, feedback),
        table("section_files", {"section_id": str, "json": str}, stored),
    ]
    return Screening(river.frame.crs, painted, cuts, batch, tables)


def check_files(
    paths: Sequence[Path], options: Options, feedback: Feedback
) -> dict[str, list[Finding]]:
    """Step 4 by itself: findings by section name. A file that is refused gets `error` ones."""
    findings: dict[str, list[Finding]] = defaultdict(list)
    sections, faults = [], []
    for path in section_paths(paths):
        try:
            sections.append(read_section(path))
        except InputError as error:
            faults.append(error)
            findings[path.stem] += unchecked(options.groups, ERROR, str(error))
    if not sections:
        raise faults[0]
    for fault in faults:
        feedback.warn(str(fault))
    for result in _check(sections, options, feedback).results:
        findings[result.name] += result.findings
    return dict(findings)


def paint_layers(
    parts: Layer, cuts: Layer, findings: Layer, reproject: Reproject, feedback: Feedback
) -> tuple[Painted, str]:
    """Step 5 by itself, and the CRS of its result."""
    frame = Frame(parts, reproject)
    read = read_subreaches(parts, frame), read_cuts(cuts, frame), read_findings(findings)
    return painting.paint(*read, chosen_groups(None), feedback), frame.crs


def _check(sections: Sequence[Section], options: Options, feedback: Feedback) -> Batch:
    batch = check_all(
        sections, options.check, options.groups, feedback, options.runner, options.cache_path
    )
    for result in batch.results:
        for reason in dict.fromkeys(f.reason for f in result.findings if f.status == ERROR):
            feedback.warn(f"Section {result.name} ended in error: {reason}")
    return batch


def result_tables(
    painted: Painted,
    settings: dict[str, object],
    files: Sequence[tuple[str, Path]],
    feedback: Feedback,
) -> list[Table]:
    """The contents of a result GeoPackage."""
    record = run_table(settings, files, feedback.warnings)
    return [*painted_tables(painted), record, styles_table()]
