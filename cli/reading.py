"""The files named on the command line as the core's inputs, read with geopandas and rasterio."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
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
from ..core.base.feedback import Feedback
from ..core.base.language import input_error, listed, tr
from ..core.commands.text_tables import read_as_text
from ..core.io.layers import Feature, Layer
from ..core.io.safe_writing import is_database
from ..core.io.vector_files import LAYER_MARK, one_layer, path_of, raster_files, shapefile_encoding
from ..core.results.decisions.carry_over import stored_decisions
from ..core.results.reading import LAYERS, read_result
from ..core.results.result import Result
from ..core.river.inputs import Inputs
from ..core.river.terrain.dem import Raster, refuse_pictures, required_crs
from ..core.river.terrain.dem_gml import is_dem_gml, read_dem_gml
from ..core.river.terrain.survey_csv import is_survey_csv
from ..core.steps.inputs import LAYER_INPUTS

RASTER_CACHE_MB = 128  # keeps GDAL from holding on to a long river's whole DEM
Sources = Mapping[str, Sequence[str]]  # by input name
_TABLE_FILES = (".xlsx", ".xlsm", ".gpkg", ".shp", ".geojson", ".dbf")  # that need a GIS library


def read_layer(source: str, prefer: str = "") -> Layer:
    """A table, or any vector layer that GDAL reads; of several, the one named or preferred."""
    path, name = path_of(source), source.partition(LAYER_MARK)[2]
    if not path.exists():
        raise input_error("{file}: there is no such file", file=path)
    table = read_as_text(path, name, prefer)
    if table is not None:
        return table
    encoding = shapefile_encoding(path)
    options = {"encoding": encoding} if encoding else {}
    name = name or one_layer(path, _layer_names(source), prefer)
    with _reading(source):
        frame = geopandas.read_file(path, layer=name or None, **options)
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


def _layer_names(source: str) -> list[str]:
    with _reading(source):
        if hasattr(geopandas, "list_layers"):
            return list(geopandas.list_layers(path_of(source))["name"])
        import fiona  # what geopandas read with before version 1

        return list(fiona.listlayers(path_of(source)))


@contextmanager
def _reading(source: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about fields and M values that are never read
            yield
    except Exception as error:  # each of geopandas' engines has its own exceptions
        raise input_error(
            "{file}: it cannot be read as a layer ({error})", file=source, error=error
        ) from None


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


def _open_raster(path: Path, stack: ExitStack) -> Raster:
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
            raise input_error(
                "{file}: the raster is damaged ({error})", file=path, error=error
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
        raise input_error(
            "{file}: it cannot be read as a raster ({error})", file=path, error=error
        ) from None


def reproject(xy: Floats, source: str, target: str) -> Floats:
    if source == target:
        return xy
    return np.column_stack(_transformer(source, target).transform(*xy.T.tolist()))


@cache
def _transformer(source: str, target: str) -> Any:
    return pyproj.Transformer.from_crs(source, target, always_xy=True)


def open_result(path: Path, feedback: Feedback) -> Result:
    if not path.is_file():
        raise input_error("{file}: there is no such file", file=path)
    names = _layer_names(str(path)) if is_database(path) else []
    layers = {name: read_layer(f"{path}|layername={name}") for name in LAYERS if name in names}
    return read_result(str(path), layers, reproject, feedback)


def open_inputs(sources: Sources, files: Sequence[tuple[str, Path]], stack: ExitStack) -> Inputs:
    """Rasters stay open until the stack closes."""
    national = [source for source in sources.get("survey", ()) if is_survey_csv(path_of(source))]
    layers = {}
    for name in LAYER_INPUTS:
        own = [each for each in sources.get(name, ()) if name != "survey" or each not in national]
        if len(own) > 1:
            raise input_error(
                "{files}: give one {name} layer; merge these first", files=listed(own), name=name
            )
        if own:
            stored = stored_decisions(Path(own[0])) if name == "decisions" else None
            layers[name] = stored or read_layer(own[0], prefer=name)
    stack.enter_context(rasterio.Env(GDAL_CACHEMAX=RASTER_CACHE_MB << 20))
    borings = sources.get("borings", ())
    tables = [each for each in borings if path_of(each).suffix.lower() in _TABLE_FILES]
    return Inputs(
        layers,
        [tile for source in sources.get("dem", ()) for tile in _tiles(Path(source), stack)],
        boring_paths=[Path(each) for each in borings if each not in tables],
        boring_tables=[read_layer(each, prefer="boring_layers") for each in tables],
        survey_paths=list(map(Path, national)),
        flood_paths=list(map(Path, sources.get("flood", ()))),
        files=files,
        sources=_as_parameters(sources),
    )


def _as_parameters(sources: Sources) -> dict[str, Any]:
    """The inputs as the Processing algorithm takes them; nothing, if it cannot take them all."""
    found: dict[str, Any] = {}
    for name, own in sources.items():
        for source in own if name != "decisions" else ():  # the result holds the current ones
            file, *layer = source.partition(LAYER_MARK)
            key, value = _key(name, Path(file)), "".join([str(Path(file).resolve()), *layer])
            if key in found and key != "DEM_TILES":
                return {}
            if key == "DEM_TILES" and "DEM_FILES" in found:  # there, tiles come first
                return {}
            found[key] = [*found.get(key, ()), value] if key == "DEM_TILES" else value
    if len(found.get("DEM_TILES", ())) == 1:
        (found["DEM"],) = found.pop("DEM_TILES")
    return found


def _key(name: str, path: Path) -> str:
    if name == "dem":
        return "DEM_FILES" if path.is_dir() or is_dem_gml(path) else "DEM_TILES"
    if name == "borings" and path.suffix.lower() in _TABLE_FILES:
        return "BORING_TABLE"
    return "SURVEY_FILES" if name == "survey" and is_survey_csv(path) else name.upper()


def _tiles(path: Path, stack: ExitStack) -> list[Raster]:
    if is_dem_gml(path):
        return read_dem_gml(path)
    return [_open_raster(file, stack) for file in raster_files(path)]
