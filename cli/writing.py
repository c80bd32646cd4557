"""The core's tables to a GeoPackage, with geopandas."""

from __future__ import annotations

import sqlite3
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import geopandas
import pandas
import rasterio
from shapely.geometry import LineString, Point

from ..core.base.arrays import Floats
from ..core.base.language import input_error
from ..core.errors import InputError
from ..core.io.layers import Layer
from ..core.io.safe_writing import copy_database, staged
from ..core.io.tables import Table, plain_fields
from ..core.io.tables import table as new_table
from ..core.report.structure_layers import dimension_of, kept_fields, structure_styles, user_columns
from ..core.styles.layers import GEOMETRY_COLUMN, styles_table

_DTYPES = {str: "object", float: "float64", bool: "bool", int: "Int64"}
_FIONA_TYPES = {str: "str", float: "float", bool: "bool"}
GPKG_VERSION = "1.2"  # older QGIS warns about the newest GeoPackage versions
_STYLED = "SELECT f_table_name FROM layer_styles"  # no-tr
_ADD_STYLE = (  # no-tr
    "INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column,"
    " styleName, styleQML, useAsDefault, description) VALUES (:f_table_catalog, :f_table_schema,"
    " :f_table_name, :f_geometry_column, :styleName, :styleQML, :useAsDefault, :description)"
)


def write_geopackage(target: Path, tables: Sequence[Table], crs: str) -> None:
    with _writing(target) as path:
        for table in tables:
            _write_layer(path, table, crs)


def replace_layers(target: Path, tables: Sequence[Table], crs: str) -> None:
    """All else in the file stays, and so does any style that these layers have."""
    with _writing(target) as path:
        copy_database(target, path)
        for table in tables:
            _write_layer(path, table, crs)
        with closing(sqlite3.connect(path)) as database, database:
            if not database.execute("PRAGMA table_info(layer_styles)").fetchall():  # no-tr
                return
            styled = {name for (name,) in database.execute(_STYLED)}
            new = styles_table(*(table.name for table in tables if table.name not in styled))
            database.executemany(_ADD_STYLE, new.rows)


def write_structures(target: Path, checked: Sequence[tuple[Layer, Table]], findings: Table) -> None:
    """Each layer with its verdicts, the findings, and the styles of all."""
    styled = [(own.name, list(own.fields), dimension_of(layer)) for layer, own in checked]
    styles = structure_styles([*styled, (findings.name, list(findings.fields), None)])
    with _writing(target) as path:
        for layer, verdicts in checked:
            _write_checked(path, layer, verdicts)
        for table in (findings, styles):
            _write_layer(path, table, "")


def write_dem(path: Path, z_m: Floats, transform: Sequence[float], crs: str) -> None:
    grid = {"height": z_m.shape[0], "width": z_m.shape[1], "count": 1, "dtype": z_m.dtype}
    place = {"crs": crs, "transform": rasterio.Affine.from_gdal(*transform)}
    with rasterio.open(path, "w", "GTiff", compress="deflate", tiled=True, **grid, **place) as dem:
        dem.write(z_m, 1)


@contextmanager
def _writing(target: Path) -> Iterator[Path]:
    with staged(target) as path, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about tables that have no CRS, or no rows
        try:
            yield path
        except InputError:
            raise
        except (RuntimeError, ValueError, sqlite3.Error) as error:
            raise input_error(
                "{file}: it could not be written ({error})", file=target, error=error
            ) from None


def _write_layer(path: Path, table: Table, crs: str) -> None:
    frame = pandas.DataFrame(
        {
            key: pandas.Series([row[key] for row in table.rows], dtype=_DTYPES[kind])
            for key, kind in table.fields.items()
        }
    )
    points = table.geometry == "Point"  # no-tr
    shapes = [Point(xy[0]) if points else LineString(xy) for xy in table.coordinates]
    spatial = geopandas.GeoDataFrame(
        frame.copy(), geometry=shapes or [None] * len(frame), crs=crs if table.geometry else None
    )
    if hasattr(geopandas, "list_layers"):
        import pyogrio  # geopandas' own engine; only it writes a table without geometry

        pyogrio.write_dataframe(
            spatial if table.geometry else frame,
            path,
            layer=table.name,
            driver="GPKG",
            geometry_type=table.geometry or None,
            dataset_options={"VERSION": GPKG_VERSION},
        )
    else:
        properties = {key: _FIONA_TYPES[kind] for key, kind in table.fields.items()}
        schema = {"geometry": table.geometry or "None", "properties": properties}  # no-tr
        spatial.to_file(path, layer=table.name, driver="GPKG", schema=schema, index=False)


def _write_checked(path: Path, layer: Layer, verdicts: Table) -> None:
    """The user's own fields and shapes, and the verdicts."""
    columns = user_columns(layer)
    names = kept_fields(list(columns), [*verdicts.fields, "fid", GEOMETRY_COLUMN, "geometry"])
    spatial = dimension_of(layer) is not None
    kinds = {name: _kind(columns[header], spatial) for header, name in names.items()}
    rows = [
        {**{name: columns[header][index] for header, name in names.items()}, **row}
        for index, row in enumerate(verdicts.rows)
    ]
    whole = new_table(verdicts.name, plain_fields({**kinds, **verdicts.fields}), rows)
    if not spatial:
        _write_layer(path, whole, "")
        return
    frame = pandas.DataFrame(whole.rows, dtype=object)
    frame = frame.astype({name: _DTYPES[kind] for name, kind in whole.fields.items()})
    shapes = [each.geometry for each in layer.features]
    mapped = geopandas.GeoDataFrame(frame, geometry=shapes, crs=layer.crs)
    mapped.to_file(path, layer=whole.name, driver="GPKG", index=False, VERSION=GPKG_VERSION)


def _kind(values: Sequence[Any], spatial: bool) -> type:
    """Dates and the like become text, and a plain table has no whole numbers."""
    kinds = {type(each) for each in values if each is not None}
    if kinds == {int} and spatial:
        return int
    return float if kinds and kinds <= {int, float} else str
