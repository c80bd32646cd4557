"""QGIS's layers and coordinate systems as the core's."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    NULL,
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeatureRequest,
    QgsGeometry,
    QgsLineString,
    QgsProcessingFeatureSource,
    QgsProviderRegistry,
    QgsRectangle,
    QgsVectorLayer,
)
from shapely import wkb

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.formats.vector_files import read_as_text, shapefile_encoding
from ..core.layers import Feature, Layer
from ..core.river.dem import Raster

_WKB_LINE_HEADER = 9
_CELL_TYPES = {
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
    path = Path(uri.get("path") or source.sourceName())
    on_disk = bool(uri.get("path")) and path.is_file() and not vector.isModified()
    name = str(path) if uri.get("path") else source.sourceName()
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
            f"feature {number}",
            {key: None if v == NULL else v for key, v in zip(fields.names(), each.attributes())},
            _shapely(each.geometry(), f"{name}, feature {number}"),
        )
        for number, each in enumerate(found, 1)
    ]
    return Layer(name, features, crs_text(source.sourceCrs())), path


def _is_plain(source: Any, vector: Any) -> bool:
    """Whether the source is the whole file: no filter, selection, join or added field."""
    return bool(
        not vector.subsetString()
        and source.featureCount() == vector.featureCount()
        and vector.fields().count() == vector.dataProvider().fields().count()
    )


def _features(source: Any, request: Any) -> Any:
    """Invalid polygons are wanted too: the core repairs them."""
    return source.getFeatures(
        request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    )


def _shapely(geometry: Any, where: str) -> Any:
    if geometry.isNull() or geometry.isEmpty():
        return None
    plain = QgsGeometry(geometry)
    plain.convertToStraightSegment()
    plain.get().dropMValue()
    data = bytes(plain.asWkb())
    try:
        return wkb.loads(data)
    except Exception as error:  # its class differs between shapely's versions
        raise InputError(f"{where}: its geometry is broken ({error})") from None


def crs_text(crs: Any) -> str | None:
    if not crs.isValid() or "undefined" in crs.description().lower():
        return None
    return str(crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt())


def read_raster(layer: Any) -> Raster:
    name, crs = layer.source(), crs_text(layer.crs())
    if not layer.isValid():
        raise InputError(f"{name}: it cannot be read as a raster")
    if not crs:
        raise InputError(
            f"{name}: it has no coordinate system (CRS); assign the one it was made in"
        )
    provider = layer.dataProvider().clone()  # a provider belongs to one thread
    columns, rows, extent = provider.xSize(), provider.ySize(), provider.extent()
    if not columns or not rows or provider.dataType(1) not in _CELL_TYPES:
        raise InputError(f"{name}: it is not a grid of elevations")
    west, north = extent.xMinimum(), extent.yMaximum()
    dx, dy = extent.width() / columns, extent.height() / rows

    def read(column: int, row: int, width: int, height: int) -> Floats:
        left, top = west + column * dx, north - row * dy
        window = QgsRectangle(left, top - height * dy, left + width * dx, top)
        block = provider.block(1, window, width, height)
        if not block.isValid():
            raise InputError(f"{name}: the raster is damaged")
        raw = np.frombuffer(bytes(block.data()), _CELL_TYPES[block.dataType()])
        cells = raw.astype(float)
        if block.hasNoDataValue():
            cells[np.isclose(cells, block.noDataValue(), rtol=1e-7, atol=0)] = np.nan
        elif block.hasNoData():
            cells[[block.isNoData(index) for index in range(len(cells))]] = np.nan
        return cells.reshape(height, width)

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
            systems = QgsCoordinateReferenceSystem(source), QgsCoordinateReferenceSystem(target)
            self._transforms[source, target] = QgsCoordinateTransform(*systems, self._context)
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
