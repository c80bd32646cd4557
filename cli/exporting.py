"""The report's workbook and drawing, through GDAL as geopandas has it: pyogrio, or else fiona."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import geopandas
import pandas
from shapely.geometry import LineString, Point, mapping

from ..core.io.tables import Table
from ..core.report.cad import Entity
from ..core.report.writing import Writers

# Each sheet is added by reading the workbook again, which must not guess at its first rows.
_HEADERS = "OGR_XLSX_HEADERS"
_LAYER, _STYLE = "Layer", "OGR_STYLE"  # no-tr
_REAL_LIST = 3  # OGR's number for that type of field


def writers() -> Writers:
    if find_spec("pyogrio"):
        return Writers(_xlsx_by_pyogrio, _dxf_by_pyogrio)
    return Writers(_xlsx_by_fiona, _dxf_by_fiona)


def _shape(entity: Entity) -> Any:
    return LineString(entity.xy) if len(entity.xy) > 1 else Point(entity.xy[0])


def _xlsx_by_pyogrio(path: Path, tables: Sequence[Table]) -> None:
    import pyogrio

    before = pyogrio.get_gdal_config_option(_HEADERS)
    pyogrio.set_gdal_config_options({_HEADERS: "FORCE"})
    try:
        for table in tables:
            kinds = {key: kind if kind is float else object for key, kind in table.fields.items()}
            frame = pandas.DataFrame(table.rows, dtype=object).astype(kinds)
            pyogrio.write_dataframe(frame, path, layer=table.name, driver="XLSX")
    finally:
        pyogrio.set_gdal_config_options({_HEADERS: before})


def _dxf_by_pyogrio(path: Path, entities: Sequence[Entity]) -> None:
    import pyogrio

    columns = {_LAYER: [e.layer for e in entities], _STYLE: [e.style for e in entities]}
    frame = geopandas.GeoDataFrame(columns, geometry=list(map(_shape, entities)))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # a section has no CRS
        # Older versions complain of each label that they drop; the report says so once.
        warnings.filterwarnings("ignore", ".*PaperSpace", RuntimeWarning)
        pyogrio.write_dataframe(frame, path, driver="DXF")


def _xlsx_by_fiona(path: Path, tables: Sequence[Table]) -> None:
    import fiona

    fiona.supported_drivers.setdefault("XLSX", "rw")
    with fiona.Env(**{_HEADERS: "FORCE"}):
        for table in tables:
            properties = {key: kind.__name__ for key, kind in table.fields.items()}
            schema = {"geometry": "None", "properties": properties}  # no-tr
            with fiona.open(path, "w", "XLSX", schema, layer=table.name) as sheet:
                sheet.writerecords({"geometry": None, "properties": row} for row in table.rows)


def _dxf_by_fiona(path: Path, entities: Sequence[Entity]) -> None:  # no-tr
    import fiona

    # Fiona 1.9 miscounts the fields after one whose type it has no name for, and so loses the
    # style. The driver has three lists of reals, which stay empty.
    kinds = getattr(fiona.schema, "FIELD_TYPES", None)
    before = list(kinds or ())
    if isinstance(kinds, list):
        kinds[_REAL_LIST] = kinds[_REAL_LIST] or "List[float]"
    schema = {"geometry": "Unknown", "properties": {_LAYER: "str", _STYLE: "str"}}
    try:
        with fiona.open(path, "w", "DXF", schema) as drawing:
            drawing.writerecords(
                {"geometry": mapping(_shape(e)), "properties": {_LAYER: e.layer, _STYLE: e.style}}
                for e in entities
            )
    finally:
        if isinstance(kinds, list):
            kinds[:] = before
