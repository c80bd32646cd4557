"""The report's workbook and drawing, through the GDAL that QGIS ships. Safe in any thread."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr

from ..core.base.feedback import Feedback
from ..core.io.tables import Table
from ..core.report.cad import Entity
from ..core.report.writing import Writers, river_contents, write_contents
from ..core.results.result import Result


def write_report(result: Result, folder: Path, title: str, feedback: Feedback) -> Path:
    """Returns the HTML's path."""
    return write_contents(
        river_contents(result, title), folder, Writers(write_xlsx, _dxf), feedback
    )


def write_xlsx(path: Path, tables: Sequence[Table]) -> None:
    book = _created("XLSX", path)
    try:
        for table in tables:
            sheet = book.CreateLayer(table.name, geom_type=ogr.wkbNone)
            for name, kind in table.fields.items():
                sheet.CreateField(
                    ogr.FieldDefn(name, ogr.OFTReal if kind is float else ogr.OFTString)
                )
            for row in table.rows:
                feature = ogr.Feature(sheet.GetLayerDefn())
                for index, value in enumerate(row.values()):
                    if value is not None:
                        feature.SetField(index, value)
                _check(sheet.CreateFeature(feature) == 0)
    finally:
        del book  # the way to close it that every version has
    _check(gdal.GetLastErrorType() < gdal.CE_Failure)


def _dxf(path: Path, entities: Sequence[Entity]) -> None:
    drawing = _created("DXF", path)
    try:
        layer = drawing.CreateLayer("entities")
        for entity in entities:
            shape = ogr.Geometry(ogr.wkbLineString if len(entity.xy) > 1 else ogr.wkbPoint)
            for x, y in entity.xy.tolist():
                shape.AddPoint_2D(x, y)
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetField("Layer", entity.layer)  # no-tr
            feature.SetStyleString(entity.style)
            feature.SetGeometry(shape)
            _check(layer.CreateFeature(feature) == 0)
    finally:
        del drawing
    _check(gdal.GetLastErrorType() < gdal.CE_Failure)


def _created(driver_name: str, path: Path) -> Any:
    driver = ogr.GetDriverByName(driver_name)
    source = driver.CreateDataSource(str(path)) if driver else None
    _check(source is not None, driver_name)
    gdal.ErrorReset()
    return source


def _check(done: bool, otherwise: str = "GDAL") -> None:
    """Whether GDAL raises is a setting of the whole process, which other plugins rely on."""
    if not done:
        raise RuntimeError(gdal.GetLastErrorMsg() or otherwise)
