"""Borings, default soils and soil names as tables, one row a layer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..base.language import input_error, listed, tr
from ..errors import InputError
from ..io.crs import in_japan
from ..io.field import UNLIMITED, Field
from ..io.layers import Layer
from ..io.records import Record, records
from ..io.units import squash
from ..io.values import by_spelling, parse_word
from ..section.fields import PLASTICITY
from . import fields as f
from .log import SOIL_CLASSES, Boring, DefaultSoils, LogLayer
from .log_set import BoringSet, Refused, with_warnings
from .soil_names import SoilNames, classify, name_key
from .soil_tests import tested_class

_PARTS = by_spelling(  # no-tr
    {"body": "body levee embankment 堤体 堤体部", "foundation": "foundation 基礎地盤 基礎 地盤"}
)


def borings_from_layer(layer: Layer, soil_names: Mapping[str, str] | None = None) -> BoringSet:
    """The table's borings. One with a bad row is refused, and the others are read."""
    names, found = SoilNames(soil_names), BoringSet()
    groups: dict[tuple[str, str], list[Record]] = {}
    key = ("", "")
    for row in records(layer, f.REQUIRED, f.BORING_FIELDS):
        # Merged cells leave the id on a boring's first row only.
        if row.has(f.BORING_ID):
            # Every survey has its own B-1, so the file that a log came from tells them apart.
            same = key[1] if row.text(f.BORING_ID) == key[0] else ""
            key = row.text(f.BORING_ID), row.text_or_blank(f.SOURCE_FILE) or same
        groups.setdefault(key, []).append(row)
    for rows in groups.values():
        try:
            found.logs.append(_boring(layer.name, rows, names))
        except InputError as error:
            message = str(error)
            if rows[0].has(f.BORING_ID):
                message = tr("{error} (boring {name})", error=error, name=rows[0].text(f.BORING_ID))
            found.refused.append(Refused(layer.name, message))
    if not groups:
        found.warnings.append(tr("{file}: the table has no rows", file=layer.name))
    found.logs = with_warnings(found.logs)
    return found


def default_soils_from_layer(layer: Layer) -> DefaultSoils:
    rows = records(layer, (f.PART, f.BOTTOM_DEPTH, f.SOIL), (f.NAME, *f.LAYER_CONSTANTS))
    parts = {part: [row for row in rows if _part(row) == part] for part in ("body", "foundation")}
    for part, its_rows in parts.items():
        if not its_rows:
            raise input_error(
                "{file}: there is no row whose part is {part}", file=layer.name, part=tr(part)
            )
    for row in rows:
        _known_class(row)
    body = _layers(parts["body"], SoilNames(), top=-f.MAX_DEPTH_M)
    if body[-1].bottom_depth_m != 0:
        raise parts["body"][-1].error(
            "the body must end at bottom_depth_m 0; depths are from the landside toe, and "
            "negative above it"
        )
    return DefaultSoils(body, _layers(parts["foundation"], SoilNames()))


def soil_names_from_layer(layer: Layer) -> dict[str, str]:
    """The user's class for each logged name. A row without a class is not decided yet."""
    mapped: dict[str, str] = {}
    by_key: dict[str, str] = {}
    for row in records(layer, (f.NAME, f.SOIL)):
        if row.has(f.SOIL) and row.text(f.SOIL).lower() != "unknown":
            name, soil = row.text(f.NAME), _known_class(row)
            if by_key.setdefault(name_key(name), soil) != soil:
                raise row.error(
                    "'{name}' is already mapped to {soil}", name=name, soil=by_key[name_key(name)]
                )
            mapped[name] = soil
    return mapped


def layer_rows(boring: Boring) -> list[dict[str, Any]]:
    """The rows that `borings_from_layer` reads back. Every row has every key."""
    return [
        {
            "boring_id": boring.name,
            "lon": boring.lon,
            "lat": boring.lat,
            "ground_z_m": boring.ground_z_m,
            "bottom_depth_m": layer.bottom_depth_m,
            "soil": layer.soil,
            "name": layer.name,
            **{field.key: layer.constants.get(field.key) for field in f.LAYER_CONSTANTS},
            "n_value": boring.n_value(index),
            "water_depth_m": boring.water_depth_m,
            "angle_deg": boring.angle_deg,
            "inferred": layer.inferred,
            "source_file": boring.file,
        }
        for index, layer in enumerate(boring.layers)
    ]


def _boring(file: str, rows: Sequence[Record], names: SoilNames) -> Boring:
    first = rows[0]
    name = first.text(f.BORING_ID)
    placed = first.has(f.LON) and first.has(f.LAT)
    if placed and in_japan(first.number(f.LAT, UNLIMITED), first.number(f.LON, UNLIMITED)):
        raise first.error("lon and lat are swapped")
    lon, lat, collar = (_shared(rows, field) for field in (f.LON, f.LAT, f.COLLAR))
    given = {field for field in (f.WATER_DEPTH, f.ANGLE) if any(row.has(field) for row in rows)}
    return Boring(
        file=file,
        name=name,
        lon=lon,
        lat=lat,
        ground_z_m=collar,
        layers=_layers(rows, names),
        water_depth_m=_shared(rows, f.WATER_DEPTH) if f.WATER_DEPTH in given else None,
        angle_deg=_shared(rows, f.ANGLE) if f.ANGLE in given else 0.0,
    )


def _shared(rows: Sequence[Record], field: Field) -> float:
    """A value of the whole boring: on one of its rows, or the same on several."""
    given = [row for row in rows if row.has(field)] or [rows[0]]
    value = given[0].number(field)
    for row in given[1:]:
        if abs(row.number(field, UNLIMITED) - value) > 1e-6:
            raise row.error(
                "{column} differs from {value:.10g} on an earlier row of this boring",
                column=field.key,
                value=value,
            )
    return value


def _layers(rows: Sequence[Record], names: SoilNames, top: float = 0.0) -> tuple[LogLayer, ...]:
    layers = []
    for row in rows:
        bottom = row.number(f.BOTTOM_DEPTH)
        if bottom <= top:
            raise row.error(
                "bottom_depth_m {bottom:g} is not below the layer's top at {top:g} m; list the"
                " layers top down, with depths positive downward",
                bottom=bottom,
                top=top,
            )
        constants = {
            field.key: _constant(row, field) for field in f.LAYER_CONSTANTS if row.has(field)
        }
        name = row.text_or_blank(f.NAME)
        written = row.text(f.SOIL) if row.has(f.SOIL) or not name else "unknown"
        if written.lower() == "unknown":
            soil, inferred = names.classify(name)
        else:
            is_class = written in SOIL_CLASSES
            soil, inferred = (written, False) if is_class else names.classify(written)
            inferred = inferred or (row.has(f.INFERRED) and row.flag(f.INFERRED))
            # What is listed as unknown must be the word that the user can map.
            name = name if name and soil != "unknown" else written
        if soil == "unknown":
            soil = tested_class(*map(constants.get, ("fines_percent", "d50_mm", "k_cm_s")))
            inferred = soil != "unknown"
        layers.append(LogLayer(bottom, name, soil, constants, inferred))
        top = bottom
    return tuple(layers)


def _constant(row: Record, field: Field) -> float:
    if field is PLASTICITY and squash(row.text(field)) == "np":  # non-plastic
        return 0.0
    return row.number(field)


def _part(row: Record) -> str:
    refusal = tr("is not body or foundation (堤体, 基礎地盤)")
    return row.parse(f.PART, lambda cell: parse_word(cell, _PARTS, refusal))


def _known_class(row: Record) -> str:
    soil, _ = classify(row.text(f.SOIL))
    if soil == "unknown":
        raise row.error(
            "soil '{soil}' is not a soil name or one of {classes}",
            soil=row.text(f.SOIL)[:40],
            classes=listed(SOIL_CLASSES[:-1]),
        )
    return soil
