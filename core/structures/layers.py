"""Checking a layer of structures, as both shells call it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from ..base.feedback import Feedback
from ..base.language import listed, mark, tr
from ..base.verdicts import ASSUMED, FAIL, NO_DATA, PASS
from ..borings.constants import read_soil_table
from ..checks.findings import Outcome
from ..checks.structure_kind import Kind
from ..checks.walls.keys import SOIL
from ..errors import InputError
from ..io.crs import Reproject
from ..io.layers import Layer
from ..river.inputs import Inputs, readable_borings
from ..river.settings import RiverSettings
from .file import WALL_KINDS, structure_from_dict
from .ground import Borings, NearBoring
from .run import GROUND, StructureResult, check_structure, refused
from .table import Row, structure_rows

STAGE = mark("Checking structures")
COLLAR_SLACK_M = 5.0  # below the land or above the crest; beyond it, the levels cannot be alike


def borings_for(
    layer: Layer, inputs: Inputs, reproject: Reproject, settings: RiverSettings, feedback: Feedback
) -> Borings | None:
    """The borings for a layer of walls; None where the user has given none."""
    if not (inputs.boring_paths or inputs.boring_tables) or not layer.features:
        return None
    logs = readable_borings(inputs, feedback)
    if not logs:
        raise InputError(tr("No boring log could be read; give a folder of logs or a boring table"))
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
        feedback.warn(tr("{file}: it holds no structures", file=layer.name))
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
            feedback.warn(tr("{where}: it has no position, and is not on the map", where=row.where))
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
