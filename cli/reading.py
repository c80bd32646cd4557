"""Files to the core's layers and rasters, with geopandas and rasterio."""

from __future__ import annotations

import warnings
from contextlib import ExitStack
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas
import pyproj
import rasterio
from rasterio.windows import Window

from ..core.base.arrays import Floats
from ..core.base.language import tr
from ..core.commands.text_tables import read_as_text
from ..core.errors import InputError
from ..core.io.layers import Feature, Layer
from ..core.io.vector_files import LAYER_MARK, one_layer, path_of, shapefile_encoding
from ..core.river.terrain.dem import Raster, refuse_pictures, required_crs

RASTER_CACHE_MB = 128


def absolute(source: str) -> str:
    path, *layer = source.partition(LAYER_MARK)
    return "".join([str(Path(path).resolve()), *layer])


def read_layer(source: str, prefer: str = "") -> Layer:
    """A table, or any vector layer that GDAL reads; of several, the one named or preferred."""
    path, name = path_of(source), source.partition(LAYER_MARK)[2]
    if not path.exists():
        raise InputError(tr("{file}: there is no such file", file=path))
    table = read_as_text(path, name, prefer)
    if table is not None:
        return table
    encoding = shapefile_encoding(path)
    options = {"encoding": encoding} if encoding else {}
    try:
        name = name or one_layer(path, _layer_names(path), prefer)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about fields and M values that are never read
            frame = geopandas.read_file(path, layer=name or None, **options)
    except InputError:
        raise
    except Exception as error:  # each of geopandas' engines has its own exceptions
        raise InputError(
            tr("{file}: it cannot be read as a layer ({error})", file=source, error=error)
        ) from None
    spatial = isinstance(frame, geopandas.GeoDataFrame) and "geometry" in frame
    geometries = list(frame.geometry) if spatial else [None] * len(frame)
    rows = frame.drop(columns="geometry", errors="ignore").to_dict("index").values()
    features = [
        Feature(
            tr("feature {number}", number=number),
            {key: _plain(value) for key, value in row.items()},
            geometry,
        )
        for number, (row, geometry) in enumerate(zip(rows, geometries), 1)
    ]
    return Layer(source, features, _crs_text(frame.crs) if spatial else None)


def layer_names(path: Path) -> list[str]:
    try:
        return _layer_names(path)
    except Exception as error:
        raise InputError(
            tr("{file}: it cannot be read as a layer ({error})", file=path, error=error)
        ) from None


def _layer_names(path: Path) -> list[str]:
    if hasattr(geopandas, "list_layers"):
        names = list(geopandas.list_layers(path)["name"])
    else:
        import fiona  # what geopandas read with before version 1

        names = fiona.listlayers(path)
    return list(names)


def _plain(value: Any) -> Any:
    return None if pandas.api.types.is_scalar(value) and pandas.isna(value) else value


def _crs_text(crs: Any) -> str | None:
    if not crs:
        return None
    crs = pyproj.CRS.from_user_input(crs)
    if not (crs.is_geographic or crs.is_projected) or "undefined" in crs.name.lower():
        return None
    code = crs.to_epsg()
    return f"EPSG:{code}" if code else str(crs.to_wkt())


def raster_environment() -> Any:
    """Keeps GDAL from holding on to a long river's whole DEM."""
    return rasterio.Env(GDAL_CACHEMAX=RASTER_CACHE_MB << 20)


def open_raster(path: Path, stack: ExitStack) -> Raster:
    """The raster is read in windows until the stack closes."""
    stack.callback(_dataset.cache_clear)
    dataset = _dataset(path)
    crs = required_crs(path, _crs_text(dataset.crs and dataset.crs.to_wkt()))
    masks = [n for n, kind in enumerate(dataset.colorinterp, 1) if kind.name == "alpha" and n > 1]
    refuse_pictures(str(path), dataset.count - len(masks))
    scale, offset = dataset.scales[0], dataset.offsets[0]

    def read(column: int, row: int, width: int, height: int) -> Floats:
        window = Window(column, row, width, height)
        try:
            cells = _dataset(path).read(1, window=window, masked=True)
            for band in masks:
                cells[_dataset(path).read(band, window=window) == 0] = np.ma.masked
        except rasterio.errors.RasterioError as error:
            raise InputError(
                tr("{file}: the raster is damaged ({error})", file=path, error=error)
            ) from None
        return cells.astype(float).filled(np.nan) * scale + offset

    return Raster(str(path), crs, dataset.transform.to_gdal(), dataset.width, dataset.height, read)


@lru_cache(maxsize=32)  # a river may have more tiles than a process may have open files
def _dataset(path: Path) -> Any:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # a missing CRS is refused by the caller
            return rasterio.open(path)
    except rasterio.errors.RasterioError as error:
        raise InputError(
            tr("{file}: it cannot be read as a raster ({error})", file=path, error=error)
        ) from None


def reproject(xy: Floats, source: str, target: str) -> Floats:
    if source == target:
        return xy
    return np.column_stack(_transformer(source, target).transform(*xy.T.tolist()))


@cache
def _transformer(source: str, target: str) -> Any:
    return pyproj.Transformer.from_crs(source, target, always_xy=True)
