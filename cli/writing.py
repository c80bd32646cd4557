"""The core's tables to a GeoPackage, with geopandas."""

from __future__ import annotations

import sqlite3
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

import geopandas
import pandas
from shapely.geometry import LineString, Point

from ..core.base.language import tr
from ..core.errors import InputError
from ..core.io.safe_writing import copy_database, staged
from ..core.io.tables import Table
from ..core.styles.layers import styles_table

_DTYPES = {str: "object", float: "float64", bool: "bool"}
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
            write_layer(path, table, crs)


def replace_layers(target: Path, tables: Sequence[Table], crs: str) -> None:
    """All else in the file stays, and so does any style that these layers have."""
    with _writing(target) as path:
        copy_database(target, path)
        for table in tables:
            write_layer(path, table, crs)
        with closing(sqlite3.connect(path)) as database, database:
            if not database.execute("PRAGMA table_info(layer_styles)").fetchall():  # no-tr
                return
            styled = {name for (name,) in database.execute(_STYLED)}
            new = styles_table(*(table.name for table in tables if table.name not in styled))
            database.executemany(_ADD_STYLE, new.rows)


@contextmanager
def _writing(target: Path) -> Iterator[Path]:
    with staged(target) as path, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about tables that have no CRS, or no rows
        try:
            yield path
        except (RuntimeError, sqlite3.Error) as error:
            raise InputError(
                tr("{file}: it could not be written ({error})", file=target, error=error)
            ) from None


def write_layer(path: Path, table: Table, crs: str) -> None:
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
