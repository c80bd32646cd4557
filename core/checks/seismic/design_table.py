"""The earthquake check's inputs along the river: the design table, landforms and the chart."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...base.language import listed
from ...borings.fields import NAME
from ...io.field import Field
from ...io.layers import Layer
from ...io.records import Record, records
from ...io.units import squash
from ...river.chainage.line import LeveeLine
from ...river.design.fields import HWL
from ...river.design.table import DesignColumns, Row, read_profile
from ...river.fields import LANDFORM_CODE
from ...river.levee import LeveeInputs, RiverContext
from ...river.overlays import RiverFeature
from .deformation.chart import Chart, Point, chart_of
from .exemptions import exempt_layerings, exempt_spans, is_exempt_landform
from .fields import CHART_FIELDS, CHECK_LEVEL, DESIGN_COLUMNS, GROUND_TYPE, TSUNAMI, ZONE
from .inputs import CHART
from .motions import GROUND_TYPES, ZONES
from .river import SeismicOnLevee
from .settings import SeismicSettings

_FROM_HWL_M = 50.0
_ZONES = {zone.lower(): zone for zone in ZONES}
_GROUND_TYPES = {
    spelling: kind for n, kind in enumerate(GROUND_TYPES, 1) for spelling in (kind.lower(), str(n))
}


def asked(layers: Mapping[str, Layer]) -> bool:
    """A tsunami alone asks for the check too, which then says what it lacks."""
    levels = CHECK_LEVEL, TSUNAMI
    rows = read_profile(layers["design"], levels, Record.text) if "design" in layers else []
    return any(row.values for row in rows)


def read(context: RiverContext, settings: SeismicSettings) -> list[LeveeInputs]:
    exempt_layerings(settings)  # a bad list is refused before the work
    design = context.layers["design"]
    rows = read_profile(design, DESIGN_COLUMNS, _cell)
    if not any("seismic_level_m" in row.values for row in rows):
        context.feedback.warn(
            "{file}: no row has seismic_level_m (照査外水位), so earthquakes are not checked",
            file=design.name,
        )
    landforms = _landforms(context, settings)
    chart = read_stiffness_chart(context.layers[CHART]) if CHART in context.layers else None
    return [
        SeismicOnLevee(
            levee,
            DesignColumns(_bridged(rows, levee.line), levee.line),
            exempt_spans(levee.terrain, *landforms),
            context.river,
            settings,
            chart,
        )
        for levee in context.levees
    ]


def read_stiffness_chart(layer: Layer) -> Chart:
    """A row for each point."""
    points = (Point(*map(row.number, CHART_FIELDS)) for row in records(layer, CHART_FIELDS))
    return chart_of(points, layer.name)


def _bridged(rows: Sequence[Row], line: LeveeLine) -> list[Row]:
    """A tsunami or a subsidence does not skip the blank rows between two that give it."""
    mine = [row for row in rows if line.is_named(row.river, row.banks)]
    mine.sort(key=lambda row: (bool(row.river), -len(row.banks)))  # the more specific row wins
    for column in ("tsunami_level_m", "subsidence_m"):
        known = {row.km: row.values[column] for row in mine if column in row.values}
        km = sorted(known)
        for index, row in enumerate(mine):
            if km and km[0] < row.km < km[-1] and row.km not in known:
                value = float(np.interp(row.km, km, [known[each] for each in km]))
                mine[index] = row._replace(values={**row.values, column: value})
    return mine


def _cell(row: Record, field: Field) -> Any:
    if field in (ZONE, GROUND_TYPE):
        return _one_of(row, field, _ZONES if field is ZONE else _GROUND_TYPES)
    if field in (CHECK_LEVEL, TSUNAMI):
        # Near the high water, so that a level in cm or on another datum is caught.
        hwl_m = row.number(HWL)
        return row.number(field, (hwl_m - _FROM_HWL_M, hwl_m + _FROM_HWL_M))
    return row.value(field)


def _one_of(row: Record, field: Field, spellings: Mapping[str, str]) -> str:
    word = squash(row.text(field)).removesuffix("地盤").removesuffix("種").removesuffix("地域")
    if word not in spellings:
        raise row.error(
            "{column} is '{value}'; use one of {choices}",
            column=field.key,
            value=row.text(field)[:40],
            choices=listed(dict.fromkeys(spellings.values())),
        )
    return spellings[word]


def _landforms(
    context: RiverContext, settings: SeismicSettings
) -> tuple[list[RiverFeature], list[RiverFeature]]:
    """The exempt polygons, each noted with the label that is listed, and the others."""
    layer = context.layers.get("landforms")
    if layer is None:
        return [], []
    labelled = []
    for row in records(layer, optional=(LANDFORM_CODE, NAME)):
        labels = (row.text(field) for field in (NAME, LANDFORM_CODE) if row.has(field))
        labelled.append((row, next((t for t in labels if is_exempt_landform(t, settings)), "")))
    marks = [
        RiverFeature(row.where, part, note=label)
        for row, label in (labelled if any(label for _, label in labelled) else ())
        for part in context.frame.parts(layer, row.geometry)
    ]
    return [mark for mark in marks if mark.note], [mark for mark in marks if not mark.note]
