"""Checked structures into Processing's sinks, with the user's own fields, and painted."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFeatureSink,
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
from ..core.report.structure_tables import kept_fields, own_columns
from . import loading, writing
from .reading import crs_text
from .systems import fresh_system


class Sinks:
    def __init__(self, algorithm: Any, parameters: Any, context: Any) -> None:
        self._algorithm, self._parameters, self._context = algorithm, parameters, context

    def screened(self, layer: Layer, source: Any, verdicts: Table) -> str:
        """`source` gives the fields' types, where QGIS could open the layer."""
        columns = own_columns(layer)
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

        return self._write("OUTPUT", (fields, shape, crs), fill, verdicts)

    def findings(self, table: Table) -> str:
        fill = partial(writing.fill, table=table)
        return self._write("FINDINGS", writing.layout(table, ""), fill, table)

    def _write(self, key: str, layout: Any, fill: Callable[[Any], None], styled: Table) -> str:
        anew = QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
        sink, name = self._algorithm.parameterAsSink(
            self._parameters, key, self._context, *layout, anew
        )
        if sink is None:
            raise InputError(self._algorithm.invalidSinkError(self._parameters, key))
        fill(sink)
        del sink  # closes a file
        paint = partial(_paint, fields=list(styled.fields))
        if self._context.willLoadLayerOnCompletion(name):
            details = self._context.layerToLoadOnCompletionDetails(name)
            details.setPostProcessor(loading.Finish(paint))
        path = QgsProviderRegistry.instance().decodeUri("ogr", name).get("path", "")
        if path.lower().endswith(".gpkg") and os.path.isfile(path):  # it can carry its style
            stored = QgsVectorLayer(name, key, "ogr")
            paint(stored)
            save = getattr(stored, "saveStyleToDatabaseV2", stored.saveStyleToDatabase)
            save(tr("Standard style"), "", True, "")
        return str(name)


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


def _paint(layer: Any, fields: Sequence[str]) -> None:
    kinds = QgsWkbTypes.GeometryType
    drawn = [kinds.PointGeometry, kinds.LineGeometry, kinds.PolygonGeometry]
    dimension = drawn.index(layer.geometryType()) if layer.geometryType() in drawn else None
    document = QDomDocument()
    document.setContent(structure_qml(fields, dimension))
    layer.importNamedStyle(document)
