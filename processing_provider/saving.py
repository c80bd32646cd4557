"""Writing a changed result into its own GeoPackage, while QGIS has it open.

Only the rows that differ are touched, in one transaction, so the user's own layers, styles and
fields in the file stay.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import ogr
from shapely.geometry import LineString, Point

from ..core.base.arrays import Floats
from ..core.base.language import input_error
from ..core.io.tables import Table
from ..core.results.result import Result
from ..core.styles.layers import styles_table

_TYPES = {str: ogr.OFTString, float: ogr.OFTReal, bool: ogr.OFTInteger}
_SHAPES = {"": ogr.wkbNone, "Point": ogr.wkbPoint, "LineString": ogr.wkbLineString}  # no-tr


def save_changes(path: Path, before: Result, after: Result) -> None:
    _save(path, before, after.decided_tables())


def save_answers(path: Path, result: Result) -> None:
    tables = result.answer_tables()
    _save(path, result, tables, styles_table(*(table.name for table in tables)).rows)


def _save(
    path: Path, before: Result, tables: Sequence[Table], styles: Sequence[dict[str, Any]] = ()
) -> None:
    try:
        file = ogr.Open(str(path), 1)
        if file is None:
            raise RuntimeError
        _refuse_if_replaced(file, path, before)
        _must(file.StartTransaction())
        try:
            for table in tables:
                _update(file, table)
            _add_styles(file.GetLayerByName("layer_styles"), styles)
            _must(file.CommitTransaction())
        except BaseException:
            file.RollbackTransaction()
            raise
    except RuntimeError:
        raise input_error(
            "{file}: it cannot be changed; is it read-only, or in use elsewhere?", file=path
        ) from None
    finally:
        file = None  # the only way to close it


def _must(status: int) -> None:
    """GDAL raises only where another plugin has asked it to."""
    if status != ogr.OGRERR_NONE:
        raise RuntimeError


def _refuse_if_replaced(file: Any, path: Path, result: Result) -> None:
    facts = {row.GetField("key"): row.GetField("value") for row in file.GetLayerByName("run") or ()}
    decisions = file.GetLayerByName("decisions")
    count = 0 if decisions is None else decisions.GetFeatureCount()
    if facts.get("created") != result.fact("created") or count != len(result.decision_statuses):
        raise input_error("{file} has changed, and is being opened again", file=path.name)


def _update(file: Any, table: Table) -> None:
    """Rows go together by the table's first field. Those that have an order all go as one."""
    layer = _layer_for(file, table)
    first = None if table.name in ("decisions", "answers") else next(iter(table.fields))
    stored, wanted = defaultdict(list), defaultdict(list)
    for feature in layer:
        stored[first and feature.GetField(first)].append(feature)
    for number, row in enumerate(table.rows):
        wanted[first and row[first]].append(
            (row, table.coordinates[number] if table.geometry else None)
        )
    for key in {**stored, **wanted}:
        features, rows = stored[key], wanted[key]
        if len(features) == len(rows) and all(_shows(f, *row) for f, row in zip(features, rows)):
            continue
        for feature in features:
            _must(layer.DeleteFeature(feature.GetFID()))
        for number, (row, xy) in enumerate(rows):
            # A row that goes on keeps its place, and the values of the user's own fields.
            kept = first and number < len(features)
            feature = features[number] if kept else ogr.Feature(layer.GetLayerDefn())
            _fill(feature, row, xy)
            _must(layer.CreateFeature(feature))


def _add_styles(layer: Any, rows: Sequence[dict[str, Any]]) -> None:
    """To the layers that have none."""
    if layer is None or not rows:
        return
    styled = {feature.GetField("f_table_name") for feature in layer}
    for row in (row for row in rows if row["f_table_name"] not in styled):
        feature = ogr.Feature(layer.GetLayerDefn())
        _fill(feature, row, None)
        _must(layer.CreateFeature(feature))


def _layer_for(file: Any, table: Table) -> Any:
    """An older result gains the tables and fields that it lacks."""
    layer = file.GetLayerByName(table.name)
    if layer is None:
        system = file.GetLayerByName("subreaches").GetSpatialRef() if table.geometry else None
        layer = file.CreateLayer(table.name, system, _SHAPES[table.geometry])
    for name, kind in table.fields.items():
        if layer.FindFieldIndex(name, True) < 0:
            field = ogr.FieldDefn(name, _TYPES[kind])
            field.SetSubType(ogr.OFSTBoolean if kind is bool else ogr.OFSTNone)
            _must(layer.CreateField(field))
    layer.ResetReading()
    return layer


def _shows(feature: Any, row: dict[str, Any], xy: Floats | None) -> bool:
    if any(feature.GetField(name) != value for name, value in row.items()):
        return False
    line = feature.GetGeometryRef()
    return xy is None or (line is not None and np.array_equal(line.GetPoints() or (), xy))


def _fill(feature: Any, row: dict[str, Any], xy: Floats | None) -> None:
    for name, value in row.items():
        if value is None:
            feature.SetFieldNull(name)
        else:
            feature.SetField(name, int(value) if isinstance(value, bool) else value)
    if xy is not None:
        shape = LineString(xy) if len(xy) > 1 else Point(xy[0])
        feature.SetGeometry(ogr.CreateGeometryFromWkb(shape.wkb))
