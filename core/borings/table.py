"""Borings, default soils and soil names as tables, one row a layer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..base.language import listed, tr
from ..errors import InputError
from ..io.datum import in_japan
from ..io.layers import Layer
from ..io.records import Record, records
from ..io.units import squash
from .log import CONSTANTS, SOIL_CLASSES, Boring, DefaultSoils, LogLayer
from .log_set import BoringSet, Refused, with_warnings
from .soil_names import SoilNames, classify, name_key
from .soil_tests import tested_class
from .xml_log import MAX_DEPTH_M

REQUIRED = ("boring_id", "lon", "lat", "ground_z_m", "bottom_depth_m", "soil")
OPTIONAL = ("name", *CONSTANTS, "water_depth_m", "angle_deg", "inferred", "source_file")

_RANGES = {
    "lon": (-180.0, 180.0),
    "lat": (-90.0, 90.0),
    "ground_z_m": (-999.0, 9000.0),
    "water_depth_m": (-50.0, MAX_DEPTH_M),
    "angle_deg": (-360.0, 360.0),
    "n_value": (0.0, 1500.0),
    "k_cm_s": (1e-12, 100.0),
    "unit_weight_kn_m3": (9.0, 30.0),
    "c_kpa": (0.0, 2000.0),
    "phi_deg": (0.0, 60.0),
    "fines_percent": (0.0, 100.0),
    "d50_mm": (1e-4, 1000.0),
    "d70_mm": (1e-4, 1000.0),
    "d10_mm": (1e-5, 1000.0),
    "plasticity_index": (0.0, 1000.0),
}


def borings_from_layer(layer: Layer, soil_names: Mapping[str, str] | None = None) -> BoringSet:
    """The table's borings. One with a bad row is refused, and the others are read."""
    names, found = SoilNames(soil_names), BoringSet()
    groups: dict[tuple[str, str], list[Record]] = {}
    key = ("", "")
    for row in records(layer, REQUIRED, OPTIONAL):
        # Merged cells leave the id on a boring's first row only.
        if row.has("boring_id"):
            # Every survey has its own B-1, so the file that a log came from tells them apart.
            same = key[1] if row.text("boring_id") == key[0] else ""
            key = (
                row.text("boring_id"),
                row.text("source_file") if row.has("source_file") else same,
            )
        groups.setdefault(key, []).append(row)
    for rows in groups.values():
        try:
            found.logs.append(_boring(layer.name, rows, names))
        except InputError as error:
            message = str(error)
            if rows[0].has("boring_id"):
                message = tr("{error} (boring {name})", error=error, name=rows[0].text("boring_id"))
            found.refused.append(Refused(layer.name, message))
    if not groups:
        found.warnings.append(tr("{file}: the table has no rows", file=layer.name))
    found.logs = with_warnings(found.logs)
    return found


def default_soils_from_layer(layer: Layer) -> DefaultSoils:
    rows = records(layer, ("part", "bottom_depth_m", "soil"), ("name", *CONSTANTS))
    parts = {part: [row for row in rows if row.part() == part] for part in ("body", "foundation")}
    for part, its_rows in parts.items():
        if not its_rows:
            raise InputError(
                tr("{file}: there is no row whose part is {part}", file=layer.name, part=tr(part))
            )
    for row in rows:
        _known_class(row)
    body = _layers(parts["body"], SoilNames(), top=-MAX_DEPTH_M)
    if body[-1].bottom_depth_m != 0:
        raise parts["body"][-1].error(
            tr(
                "the body must end at bottom_depth_m 0; depths are from the landside toe, and "
                "negative above it"
            )
        )
    return DefaultSoils(body, _layers(parts["foundation"], SoilNames()))


def soil_names_from_layer(layer: Layer) -> dict[str, str]:
    """The user's class for each logged name. A row without a class is not decided yet."""
    mapped: dict[str, str] = {}
    by_key: dict[str, str] = {}
    for row in records(layer, ("name", "soil")):
        if row.has("soil") and row.text("soil").lower() != "unknown":
            name, soil = row.text("name"), _known_class(row)
            if by_key.setdefault(name_key(name), soil) != soil:
                raise row.error(
                    tr(
                        "'{name}' is already mapped to {soil}",
                        name=name,
                        soil=by_key[name_key(name)],
                    )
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
            **{key: layer.constants.get(key) for key in CONSTANTS},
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
    name = first.text("boring_id")
    if first.has("lon") and first.has("lat") and in_japan(first.number("lat"), first.number("lon")):
        raise first.error(tr("lon and lat are swapped"))
    lon, lat, collar = (_shared(rows, column) for column in ("lon", "lat", "ground_z_m"))
    given = {c for c in ("water_depth_m", "angle_deg") if any(row.has(c) for row in rows)}
    return Boring(
        file=file,
        name=name,
        lon=lon,
        lat=lat,
        ground_z_m=collar,
        layers=_layers(rows, names),
        water_depth_m=_shared(rows, "water_depth_m") if "water_depth_m" in given else None,
        angle_deg=_shared(rows, "angle_deg") if "angle_deg" in given else 0.0,
    )


def _shared(rows: Sequence[Record], column: str) -> float:
    """A value of the whole boring: on one of its rows, or the same on several."""
    given = [row for row in rows if row.has(column)] or [rows[0]]
    value = given[0].number(column, *_RANGES[column])
    for row in given[1:]:
        if abs(row.number(column) - value) > 1e-6:
            raise row.error(
                tr(
                    "{column} differs from {value:.10g} on an earlier row of this boring",
                    column=column,
                    value=value,
                )
            )
    return value


def _layers(rows: Sequence[Record], names: SoilNames, top: float = 0.0) -> tuple[LogLayer, ...]:
    layers = []
    for row in rows:
        bottom = row.number("bottom_depth_m", high=MAX_DEPTH_M)
        if bottom <= top:
            raise row.error(
                tr(
                    "bottom_depth_m {bottom:g} is not below the layer's top at {top:g} m; list the"
                    " layers top down, with depths positive downward",
                    bottom=bottom,
                    top=top,
                )
            )
        constants = {key: _constant(row, key) for key in CONSTANTS if row.has(key)}
        name = row.text("name") if row.has("name") else ""
        written = row.text("soil") if row.has("soil") or not name else "unknown"
        if written.lower() == "unknown":
            soil, inferred = names.classify(name)
        else:
            soil, inferred = (
                (written, False) if written in SOIL_CLASSES else names.classify(written)
            )
            inferred = inferred or (row.has("inferred") and row.flag("inferred"))
            # What is listed as unknown must be the word that the user can map.
            name = name if name and soil != "unknown" else written
        if soil == "unknown":
            soil = tested_class(*map(constants.get, ("fines_percent", "d50_mm", "k_cm_s")))
            inferred = soil != "unknown"
        layers.append(LogLayer(bottom, name, soil, constants, inferred))
        top = bottom
    return tuple(layers)


def _constant(row: Record, key: str) -> float:
    if key == "plasticity_index" and squash(row.text(key)) == "np":  # non-plastic
        return 0.0
    return row.number(key, *_RANGES[key])


def _known_class(row: Record) -> str:
    soil, _ = classify(row.text("soil"))
    if soil == "unknown":
        raise row.error(
            tr(
                "soil '{soil}' is not a soil name or one of {classes}",
                soil=row.text("soil")[:40],
                classes=listed(SOIL_CLASSES[:-1]),
            )
        )
    return soil
