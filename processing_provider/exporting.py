"""Workbooks, drawings and rasters, through the GDAL that QGIS ships. Safe in any thread."""

from __future__ import annotations

import filecmp
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr, osr

from ..core.base.arrays import Floats
from ..core.io.tables import Table
from ..core.report.cad import Entity
from ..core.report.writing import Writers


def writers() -> Writers:
    return Writers(_xlsx, _dxf)


def write_dem(path: Path, z_m: Floats, transform: Sequence[float], crs: str) -> None:
    rows, columns = z_m.shape
    system = osr.SpatialReference()
    system.SetFromUserInput(crs)
    with tempfile.TemporaryDirectory() as scratch:
        new = Path(scratch, path.name)
        options = ["COMPRESS=DEFLATE", "TILED=YES"]
        driver = gdal.GetDriverByName("GTiff")
        raster = driver.Create(str(new), columns, rows, 1, gdal.GDT_Float32, options)
        raster.SetGeoTransform(transform)
        raster.SetProjection(system.ExportToWkt())
        raster.WriteRaster(0, 0, columns, rows, z_m.astype("f4").tobytes())
        del raster  # the only way to close it
        # Windows would refuse to write over one that is on the map.
        if not (path.is_file() and filecmp.cmp(new, path, shallow=False)):
            shutil.copyfile(new, path)


def _xlsx(path: Path, tables: Sequence[Table]) -> None:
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
