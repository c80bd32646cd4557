"""Checking a layer of structures. A wall that is given no soil stands on the borings along it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..base.arrays import Floats
from ..base.feedback import Feedback
from ..base.language import input_error, listed, mark, tr
from ..base.verdicts import ASSUMED, FAIL, NO_DATA, PASS
from ..borings.column import boring_column
from ..borings.constants import SoilTable, read_soil_table
from ..borings.log import Boring
from ..checks.findings import Outcome
from ..checks.structure_kind import Kind
from ..checks.walls.keys import SOIL
from ..checks.walls.model import STRENGTH_KEYS, wall_soil
from ..errors import InputError
from ..io.crs import LON_LAT, Reproject, metric_crs
from ..io.layers import Layer
from ..river.inputs import Inputs, readable_borings
from ..river.settings import RiverSettings
from .file import WALL_KINDS, structure_from_dict
from .run import GROUND, StructureResult, check_structure, refused
from .table import Row, structure_rows

STAGE = mark("Checking structures")
COLLAR_SLACK_M = 5.0  # below the land or above the crest; beyond it, the levels cannot be alike
STEP_M = 10.0  # between the points of a wall that each look for their boring
_MOST_STEPS = 2000


class NearBoring(NamedTuple):
    """A boring that is the nearest to some stretch of a wall."""

    boring: Boring
    farthest_m: float  # from the stretch of wall for which it is the nearest


class Borings:
    """Finds, for every stretch of a wall, the nearest boring within reach."""

    def __init__(
        self,
        logs: Sequence[Boring],
        layer: Layer,
        reproject: Reproject,
        table: SoilTable,
        settings: RiverSettings,
    ) -> None:
        if not layer.crs:
            raise input_error(
                "{file}: without positions and a CRS, no boring can be matched", file=layer.name
            )
        self.logs, self.settings = logs, settings
        self._crs, self._reproject, self._table = layer.crs, reproject, table
        self._lon_lat = np.array([(each.lon, each.lat) for each in logs])
        self._projected: dict[str, Floats] = {}

    def along(self, geometry: BaseGeometry) -> tuple[list[NearBoring], float]:
        """The borings that are nearest along a wall, and the share of the wall that has none."""
        parts = [] if geometry is None else getattr(geometry, "geoms", [geometry])
        lines = [np.array(getattr(each, "exterior", each).coords) for each in parts]
        lines = [self._reproject(xy[:, :2], self._crs, LON_LAT) for xy in lines if len(xy)]
        if not lines or not np.isfinite(np.vstack(lines)).all():
            return [], 1.0
        crs = metric_crs(*lines[0][0])
        if crs not in self._projected:
            self._projected[crs] = self._reproject(self._lon_lat, LON_LAT, crs)
        points = np.vstack([_stepped(self._reproject(xy, LON_LAT, crs)) for xy in lines])
        apart_m = np.linalg.norm(points[:, None] - self._projected[crs], axis=2)
        nearest, least_m = apart_m.argmin(axis=1), apart_m.min(axis=1)
        covered = least_m <= self.settings.boring_reach_m
        found = [
            NearBoring(self.logs[index], float(least_m[covered & (nearest == index)].max()))
            for index in np.unique(nearest[covered])
        ]
        return found, float(1 - covered.mean())

    def layers(self, boring: Boring) -> list[dict[str, Any]]:
        """A boring's layers, in the form of a structure file's `layers`."""
        return [
            {
                **{key: getattr(bed.soil, key) for key in ("name", "logged", *STRENGTH_KEYS)},
                "soil": wall_soil(bed.soil).kind,
                "bottom_z_m": bed.bottom_z_m,
                "n_value": bed.soil.n_value and round(bed.soil.n_value, 1),
                "sources": dict(bed.soil.sources),
            }
            for bed in boring_column(boring, "foundation", self._table).strata
        ]


def _stepped(xy_m: Floats) -> Floats:
    if not np.isfinite(xy_m).all():
        return np.full((1, 2), 1e12)
    along_m = np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(xy_m, axis=0), axis=1))])
    at_m = np.linspace(0, along_m[-1], min(int(along_m[-1] / STEP_M), _MOST_STEPS) + 2)
    return np.column_stack([np.interp(at_m, along_m, axis) for axis in xy_m.T])


def borings_for(
    layer: Layer, inputs: Inputs, reproject: Reproject, settings: RiverSettings, feedback: Feedback
) -> Borings | None:
    """The borings for a layer of walls; None where the user has given none."""
    if not (inputs.boring_paths or inputs.boring_tables) or not layer.features:
        return None
    logs = readable_borings(inputs, feedback)
    if not logs:
        raise input_error("No boring log could be read; give a folder of logs or a boring table")
    table = read_soil_table(inputs.layers.get("soil_table"))
    return Borings(logs, layer, reproject, table, settings)


def check_layer(
    layer: Layer,
    kinds: Sequence[Kind],
    feedback: Feedback,
    default_kind: str = "",
    borings: Borings | None = None,
) -> list[StructureResult]:
    """One result for every feature, not yet sized. A bad row is named, and is an `error`."""
    rows = structure_rows(layer, kinds, default_kind)
    if not rows:
        feedback.warn("{file}: it holds no structures", file=layer.name)
    results = []
    for done, row in enumerate(rows):
        feedback.progress(STAGE, done, len(rows))
        if row.fault:
            result = refused(row.name, row.kind, row.fault, row.where)
        elif borings and row.kind in WALL_KINDS and not any(key in row.data for key in SOIL):
            result = _on_borings(row, borings)
        else:
            result = _checked(row, row.where)
        for text in row.doubts if result.structure else (*row.doubts, result.governing.reason):
            feedback.warn(text)
        if layer.crs and row.feature.geometry is None:
            feedback.warn("{where}: it has no position, and is not on the map", where=row.where)
        results.append(result)
    feedback.progress(STAGE, len(rows), len(rows))
    return results


def _checked(row: Row, where: str, **more: object) -> StructureResult:
    try:
        structure = structure_from_dict({**row.data, **more}, where)
    except InputError as error:
        return refused(row.name, row.kind, error, where)
    structure = replace(structure, warnings=structure.warnings + row.doubts)
    return check_structure(structure, False, where)


def _on_borings(row: Row, borings: Borings) -> StructureResult:
    """Check a wall on each boring that is nearest to part of it, and return the worst result."""
    found, bare = borings.along(row.feature.geometry)
    reason = tr(
        "{where}: {percent:.0f} % of the wall has no boring within {reach:g} m",
        where=row.where,
        percent=math.ceil(100 * bare),
        reach=borings.settings.boring_reach_m,
    )
    unknown = (GROUND.without_verdict(NO_DATA, reason),) * bool(bare)
    if not found:
        return StructureResult(row.name, row.kind, None, Outcome(unknown), source=row.where)
    results = [_on_boring(row, borings, each) for each in found]
    worst = min(results, key=lambda each: each.severity(each.governing))
    worst = replace(worst, outcome=replace(worst.outcome, findings=worst.findings + unknown))
    if len(found) == 1 or not worst.structure:
        return worst
    caution = tr("Of {count} borings, the sheet and the sizes are of the worst.", count=len(found))
    cautions = (*worst.structure.warnings, caution)
    return replace(worst, structure=replace(worst.structure, warnings=cautions))


def _on_boring(row: Row, borings: Borings, near: NearBoring) -> StructureResult:
    boring = near.boring
    where = listed((row.where, tr("boring {name}", name=boring.name)))
    result = _checked(row, where, layers=borings.layers(boring))
    land_m, crest_m = row.data.get("ground_z_m", -math.inf), row.data.get("crest_z_m", math.inf)
    if not land_m - COLLAR_SLACK_M <= boring.ground_z_m <= crest_m + COLLAR_SLACK_M:
        cause = tr(
            "{where}: its collar, at {z_m:g} m, is far from the wall's levels; give the wall's as"
            " elevations",
            where=where,
            z_m=boring.ground_z_m,
        )
        return refused(row.name, row.kind, cause, where)
    if near.farthest_m <= borings.settings.boring_measured_m:
        return result
    note = tr(
        "the ground is that of boring {name}, up to {apart:.0f} m away",
        name=boring.name,
        apart=near.farthest_m,
    )
    findings = tuple(
        replace(each, basis=ASSUMED) if each.status in (PASS, FAIL) else each
        for each in result.findings
    )
    assumed = (note, *result.outcome.assumed)
    return replace(result, outcome=replace(result.outcome, findings=findings, assumed=assumed))
