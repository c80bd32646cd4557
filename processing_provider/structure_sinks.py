"""Checked structures into Processing's sinks, with the user's own fields, and painted."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtXml import QDomDocument

from ..core.base.language import tr
from ..core.errors import InputError
from ..core.io.layers import Layer
from ..core.io.tables import Table
from ..core.report.structure_style import structure_qml
from ..core.report.structure_tables import kept_fields, user_columns
from . import writing
from .reading import crs_text
from .systems import fresh_system


def checked_features(
    layer: Layer, source: Any, verdicts: Table
) -> tuple[Any, Callable[[Any], None]]:
    """A sink's layout, and what fills it. `source` gives the fields' types, where QGIS has it."""
    columns = user_columns(layer)
    if not columns and source:
        columns = {name: [] for name in source.fields().names()}
    names = kept_fields(list(columns), list(verdicts.fields))
    fields = QgsFields()
    for header, field in zip(columns, _typed(columns, source)):
        if header in names:
            field.setName(names[header])
            fields.append(field)
    fields.extend(writing.layout(verdicts, "")[0])
    shape, crs = _geometry_of(layer, source)

    def fill(sink: Any) -> None:
        for given, row in zip(layer.features, verdicts.rows):
            feature = QgsFeature(fields)
            feature.setAttributes([*map(given.values.get, names), *row.values()])
            if given.geometry is not None:
                feature.setGeometry(_geometry(given.geometry, shape))
            if not sink.addFeature(feature):
                raise InputError(f"{layer.name}, {given.where}: {sink.lastError()}")

    return (fields, shape, crs), fill


def store_style(name: str, fields: Sequence[str]) -> None:
    """In a sink that has been closed, if it is a GeoPackage."""
    path = QgsProviderRegistry.instance().decodeUri("ogr", name).get("path", "")
    if path.lower().endswith(".gpkg") and os.path.isfile(path):
        stored = QgsVectorLayer(name, "", "ogr")
        paint(stored, fields)
        save = getattr(stored, "saveStyleToDatabaseV2", stored.saveStyleToDatabase)
        save(tr("Standard style"), "", True, "")


def _typed(columns: dict[str, list[Any]], source: Any) -> Iterator[Any]:
    """A table that the core has read itself holds text, whatever QGIS would make of it."""
    known = list(source.fields()) if source and source.fields().count() == len(columns) else []
    for index, values in enumerate(columns.values()):
        if not any(isinstance(each, str) for each in values) and known:
            yield QgsField(known[index])
        else:
            numbers = all(isinstance(each, (int, float, type(None))) for each in values)
            yield QgsField("", writing.FIELD_TYPES[float if numbers and any(values) else str])


def _geometry_of(layer: Layer, source: Any) -> tuple[Any, Any]:
    """The type and the CRS. The core's shapes have no curves and no M."""
    shapes = [each.geometry for each in layer.features if each.geometry is not None]
    spatial = source and source.wkbType() != QgsWkbTypes.Type.NoGeometry
    if spatial and (not shapes or crs_text(source.sourceCrs()) == layer.crs):
        return QgsWkbTypes.dropM(QgsWkbTypes.linearType(source.wkbType())), source.sourceCrs()
    shape = QgsWkbTypes.Type.Point if shapes else QgsWkbTypes.Type.NoGeometry
    return shape, fresh_system(layer.crs or "")


def _geometry(shape: Any, wanted: Any) -> Any:
    geometry = QgsGeometry()
    geometry.fromWkb(shape.wkb)
    if QgsWkbTypes.isMultiType(wanted):
        geometry.convertToMultiType()
    return geometry


def paint(layer: Any, fields: Sequence[str]) -> None:
    kinds = QgsWkbTypes.GeometryType
    drawn = [kinds.PointGeometry, kinds.LineGeometry, kinds.PolygonGeometry]
    dimension = drawn.index(layer.geometryType()) if layer.geometryType() in drawn else None
    document = QDomDocument()
    document.setContent(structure_qml(fields, dimension))
    layer.importNamedStyle(document)
