"""The core's tables as QGIS features and as a GeoPackage."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsDataProvider,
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

from ..core.base.language import tr
from ..core.errors import InputError
from ..core.io.safe_writing import staged
from ..core.io.tables import Table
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
            raise InputError(
                tr(
                    "Row {number} of {table} was not written: {error}",
                    number=index + 1,
                    table=table.name,
                    error=sink.lastError(),
                )
            )


def write_geopackage(target: Path, tables: Sequence[Table], crs: str, transforms: Any) -> None:
    with staged(target) as path:
        for table in tables:
            options = QgsVectorFileWriter.SaveVectorOptions()
            options.driverName, options.layerName, options.fileEncoding = (
                "GPKG",
                table.name,
                "UTF-8",
            )
            if path.exists():
                actions = QgsVectorFileWriter.ActionOnExistingFile
                options.actionOnExistingFile = actions.CreateOrOverwriteLayer
            writer = QgsVectorFileWriter.create(str(path), *layout(table, crs), transforms, options)
            try:
                if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
                    raise InputError(
                        tr(
                            "{file}: it could not be written ({error})",
                            file=target,
                            error=writer.errorMessage(),
                        )
                    )
                fill(writer, table)
            finally:
                del writer  # the only way to close it


def reopen_layers(project: Any, path: Path) -> None:
    """Layers of one file share its connection, so all must let go before any opens it anew."""
    layers = [
        (layer, layer.source())
        for layer in project.mapLayers().values()
        if layer.providerType() == "ogr"
        and Path(layer.source().split("|")[0]).resolve() == path.resolve()
    ]
    options = QgsDataProvider.ProviderOptions()
    for layer, _ in layers:
        kind = QgsWkbTypes.displayString(layer.wkbType()) if layer.isSpatial() else "None"  # no-tr
        layer.setDataSource(kind, layer.name(), "memory", options)
    for layer, source in layers:
        layer.setDataSource(source, layer.name(), "ogr", options)
        layer.triggerRepaint()
