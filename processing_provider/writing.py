"""The core's tables, and checked structures with the user's own fields, as QGIS features."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsFeature,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsLineString,
    QgsPoint,
    QgsVectorFileWriter,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QMetaType, QVariant

from ..core.base.language import input_error
from ..core.errors import InputError
from ..core.io.layers import Layer
from ..core.io.safe_writing import staged
from ..core.io.tables import Table
from ..core.report.structure_layers import kept_fields, user_columns
from .reading import crs_text
from .systems import fresh_system

if Qgis.QGIS_VERSION_INT >= 33800:  # which logs a warning for each field of the older types
    FIELD_TYPES = {
        str: QMetaType.Type.QString,
        float: QMetaType.Type.Double,
        bool: QMetaType.Type.Bool,
    }
else:
    FIELD_TYPES = {str: QVariant.String, float: QVariant.Double, bool: QVariant.Bool}
_GEOMETRY_TYPES = {
    "": QgsWkbTypes.Type.NoGeometry,
    "Point": QgsWkbTypes.Type.Point,  # no-tr
    "LineString": QgsWkbTypes.Type.LineString,
}


def layout(table: Table, crs: str) -> tuple[Any, Any, Any]:
    """Fields, geometry type and CRS, as sinks and writers take them."""
    fields = QgsFields()
    for name, kind in table.fields.items():
        fields.append(QgsField(name, FIELD_TYPES[kind]))
    system = fresh_system(crs if table.geometry else "")
    return fields, _GEOMETRY_TYPES[table.geometry], system


def fill(sink: Any, table: Table) -> None:
    fields = layout(table, "")[0]
    points = table.geometry == "Point"  # no-tr
    for index, row in enumerate(table.rows):
        feature = QgsFeature(fields)
        feature.setAttributes(list(row.values()))
        if table.geometry:
            x, y = table.coordinates[index].T.tolist()
            shape = QgsPoint(x[0], y[0]) if points else QgsLineString(x, y)
            feature.setGeometry(QgsGeometry(shape))
        if not sink.addFeature(feature):
            raise input_error(
                "Row {number} of {table} was not written: {error}",
                number=index + 1,
                table=table.name,
                error=sink.lastError(),
            )


def write_geopackage(target: Path, tables: Sequence[Table], crs: str, transforms: Any) -> None:
    with staged(target) as path:
        for table in tables:
            options = QgsVectorFileWriter.SaveVectorOptions()
            options.driverName, options.fileEncoding = "GPKG", "UTF-8"
            options.layerName = table.name
            if path.exists():
                actions = QgsVectorFileWriter.ActionOnExistingFile
                options.actionOnExistingFile = actions.CreateOrOverwriteLayer
            writer = QgsVectorFileWriter.create(str(path), *layout(table, crs), transforms, options)
            try:
                if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
                    raise input_error(
                        "{file}: it could not be written ({error})",
                        file=target,
                        error=writer.errorMessage(),
                    )
                fill(writer, table)
            finally:
                del writer  # the only way to close it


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
    fields.extend(layout(verdicts, "")[0])
    shape, crs = _geometry_of(layer, source)

    def fill_checked(sink: Any) -> None:
        for given, row in zip(layer.features, verdicts.rows):
            feature = QgsFeature(fields)
            feature.setAttributes([*map(given.values.get, names), *row.values()])
            if given.geometry is not None:
                feature.setGeometry(_geometry(given.geometry, shape))
            if not sink.addFeature(feature):
                raise InputError(f"{layer.name}, {given.where}: {sink.lastError()}")

    return (fields, shape, crs), fill_checked


def _typed(columns: dict[str, list[Any]], source: Any) -> Iterator[Any]:
    """A table that the core has read itself holds text, whatever QGIS would make of it."""
    known = list(source.fields()) if source and source.fields().count() == len(columns) else []
    for index, values in enumerate(columns.values()):
        if not any(isinstance(each, str) for each in values) and known:
            yield QgsField(known[index])
        else:
            numbers = all(isinstance(each, (int, float, type(None))) for each in values)
            yield QgsField("", FIELD_TYPES[float if numbers and any(values) else str])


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
