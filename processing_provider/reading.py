"""QGIS's layers, rasters and coordinate systems as the core's; and a result, opened again."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    NULL,
    Qgis,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeatureRequest,
    QgsGeometry,
    QgsLineString,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProviderRegistry,
    QgsRaster,
    QgsRectangle,
    QgsVectorLayer,
    QgsWkbTypes,
)
from shapely import wkb

from ..core.base.arrays import Floats
from ..core.base.feedback import Feedback
from ..core.base.language import input_error, plain_text, tr
from ..core.commands.text_tables import read_as_text
from ..core.io.crs import WORLD_LON_LAT
from ..core.io.layers import Feature, Layer
from ..core.io.vector_files import one_layer, shapefile_encoding
from ..core.results.reading import LAYERS, read_result
from ..core.results.result import Result
from ..core.river.terrain.dem import Raster, refuse_pictures, required_crs
from .systems import fresh_system

_WKB_LINE_HEADER = 9
_CELL_TYPES = {  # no-tr
    getattr(Qgis.DataType, name): np.dtype(kind)
    for name, kind in (
        ("Byte", "u1"),
        ("Int8", "i1"),
        ("UInt16", "u2"),
        ("Int16", "i2"),
        ("UInt32", "u4"),
        ("Int32", "i4"),
        ("Float32", "f4"),
        ("Float64", "f8"),
    )
    if hasattr(Qgis.DataType, name)
}


def read_layer(source: Any, vector: Any) -> tuple[Layer, Path]:
    """A Processing source, and its file. `vector` is the layer behind it, if that is known."""
    uri = {}
    if vector is not None:
        uri = QgsProviderRegistry.instance().decodeUri(vector.providerType(), vector.source())
    label = source.sourceName() or plain_text(tr("a layer without a name"))  # for Path
    path = Path(uri.get("path") or label)
    on_disk = bool(uri.get("path")) and path.is_file() and not vector.isModified()
    name = str(path) if uri.get("path") else label
    if on_disk and not vector.isSpatial() and _is_plain(source, vector):
        table = read_as_text(path, uri.get("layerName") or "")
        if table is not None:
            return table, path

    request = QgsFeatureRequest()
    encoding = shapefile_encoding(path) if on_disk else None
    if encoding and vector.fields().count() == vector.dataProvider().fields().count():
        # The user's own layer may not be changed from this thread.
        copy = QgsVectorLayer(vector.source(), name, "ogr")
        copy.setProviderEncoding(encoding)
        request.setFilterFids([feature.id() for feature in _features(source, QgsFeatureRequest())])
        fields, found = copy.fields(), sorted(copy.getFeatures(request), key=lambda f: f.id())
    else:
        fields, found = source.fields(), _features(source, request)
    features = [
        Feature(
            tr("feature {number}", number=number),
            {key: None if v == NULL else v for key, v in zip(fields.names(), each.attributes())},
            _shapely(each.geometry(), tr("{file}, feature {number}", file=name, number=number)),
        )
        for number, each in enumerate(found, 1)
    ]
    return Layer(name, features, crs_text(source.sourceCrs())), path


def chosen_layer(value: Any, prefer: str) -> Any:
    """A typed path to a file of several layers means the one named like the input."""
    if not isinstance(value, str) or not value.lower().endswith(".gpkg"):
        return value
    name = one_layer(Path(value), layer_names(value), prefer)
    return f"{value}|layername={name}" if name else value


def layer_names(path: str) -> list[str]:
    found = QgsProviderRegistry.instance().querySublayers(path)
    return [each.name() for each in found if each.providerKey() == "ogr"]


def _is_plain(source: Any, vector: Any) -> bool:
    """Whether the source is the whole file: no filter, selection, join or added field."""
    return bool(
        not vector.subsetString()
        and source.featureCount() == vector.featureCount()
        and vector.fields().count() == vector.dataProvider().fields().count()
    )


def _features(source: Any, request: Any) -> list[Any]:
    """Invalid polygons are wanted too: the core repairs them."""
    found = source.getFeatures(
        request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    )
    # A selection comes shuffled, and a log's rows go top down. Unsaved ones count down from 0.
    return sorted(found, key=lambda feature: (feature.id() < 0, abs(feature.id())))


def _shapely(geometry: Any, where: str) -> Any:
    if geometry.isNull() or geometry.isEmpty():
        return None
    curved = QgsWkbTypes.isCurvedType(geometry.wkbType())
    plain = QgsGeometry(geometry.constGet().segmentize() if curved else geometry.constGet().clone())
    plain.get().dropMValue()
    data = bytes(plain.asWkb())
    try:
        return wkb.loads(data)
    except Exception as error:  # its class differs between shapely's versions
        raise input_error(
            "{where}: its geometry is broken ({error})", where=where, error=error
        ) from None


def crs_text(crs: Any) -> str | None:
    if not crs.isValid() or "undefined" in crs.description().lower():
        return None
    return str(crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt())


def read_raster(layer: Any) -> Raster:
    name = layer.source()
    if not layer.isValid():
        raise input_error("{file}: it cannot be read as a raster", file=name)
    crs = required_crs(name, crs_text(layer.crs()))
    provider = layer.dataProvider().clone()  # a provider belongs to one thread
    columns, rows, extent = provider.xSize(), provider.ySize(), provider.extent()
    if not columns or not rows or provider.dataType(1) not in _CELL_TYPES:
        raise input_error("{file}: it is not a grid of elevations", file=name)
    west, north = extent.xMinimum(), extent.yMaximum()
    dx, dy = extent.width() / columns, extent.height() / rows

    bands = range(2, provider.bandCount() + 1)
    alpha = QgsRaster.ColorInterpretation.AlphaBand  # QGIS shows a mask as one, too
    masks = [band for band in bands if provider.colorInterpretation(band) == alpha]
    refuse_pictures(name, provider.bandCount() - len(masks))

    def cells_of(band: int, window: Any, width: int, height: int) -> Floats:
        block = provider.block(band, window, width, height)
        if not block.isValid():
            raise input_error("{file}: the raster is damaged", file=name)
        cells = np.frombuffer(bytes(block.data()), _CELL_TYPES[block.dataType()]).astype(float)
        if block.hasNoDataValue():
            cells[np.isclose(cells, block.noDataValue(), rtol=1e-7, atol=0)] = np.nan
        elif block.hasNoData():
            cells[[block.isNoData(index) for index in range(len(cells))]] = np.nan
        return cells.reshape(height, width)

    def read(column: int, row: int, width: int, height: int) -> Floats:
        left, top = west + column * dx, north - row * dy
        window = QgsRectangle(left, top - height * dy, left + width * dx, top)
        cells = cells_of(1, window, width, height)
        for band in masks:
            cells[np.nan_to_num(cells_of(band, window, width, height)) == 0] = np.nan
        return cells

    return Raster(name, crs, (west, dx, 0.0, north, 0.0, -dy), columns, rows, read)


class Reprojector:
    """The core's `Reproject`, by QGIS's own transforms. A point that fails becomes infinite."""

    def __init__(self, transform_context: Any) -> None:
        self._context = transform_context
        self._transforms: dict[tuple[str, str], Any] = {}

    def __call__(self, xy: Floats, source: str, target: str) -> Floats:
        if source == target or not len(xy):
            return xy
        if (source, target) not in self._transforms:
            self._transforms[source, target] = self._transform(source, target)
        if self._transforms[source, target] is None:
            return self(self(xy, source, WORLD_LON_LAT), WORLD_LON_LAT, target)
        if not self._transforms[source, target].isValid():
            return np.full(xy.shape, np.inf)
        points = QgsLineString(*xy.T.tolist())
        try:
            points.transform(self._transforms[source, target])
        except QgsCsException:
            if len(xy) == 1:
                return np.full((1, 2), np.inf)
            return np.vstack([self(half, source, target) for half in np.array_split(xy, 2)])
        return np.frombuffer(bytes(points.asWkb()), offset=_WKB_LINE_HEADER).reshape(-1, 2).copy()

    def _transform(self, source: str, target: str) -> Any:
        """None where the way lies through WGS 84.

        Between the Tokyo datum and JGD2011 QGIS wants a grid that it does not ship, and without it
        applies no shift at all, which is 450 m off.
        """
        systems = fresh_system(source), fresh_system(target)
        old = ["Bessel" in system.toWkt() for system in systems]  # no-tr
        if old[0] != old[1] and WORLD_LON_LAT not in (source, target):
            return None
        return QgsCoordinateTransform(*systems, self._context)


def open_result(path: Path, transform_context: Any, feedback: Feedback) -> Result:
    """It opens layers of its own, so any thread may call it."""
    if not path.is_file():
        raise input_error("{file}: there is no such file", file=path)
    names = layer_names(str(path))
    layers = {
        name: _stored_layer(path, name, transform_context) for name in LAYERS if name in names
    }
    return read_result(str(path), layers, Reprojector(transform_context), feedback)


def _stored_layer(path: Path, name: str, transform_context: Any) -> Layer:
    options = QgsVectorLayer.LayerOptions(transform_context, False)
    options.skipCrsValidation = True  # which may open a dialog
    vector = QgsVectorLayer(f"{path}|layername={name}", name, "ogr", options)
    if not vector.isValid():
        raise input_error("{file}: it cannot be opened as {key}", file=path, key=name)
    context = QgsProcessingContext()
    return read_layer(QgsProcessingFeatureSource(vector, context), vector)[0]
