"""`teibo:example_river`."""

from __future__ import annotations

import filecmp
import shutil
import tempfile
from pathlib import Path
from typing import Any

from osgeo import gdal, osr
from qgis.core import QgsProcessingOutputFile, QgsProcessingParameterFolderDestination

from ..core.base.language import mark, tr
from ..core.example import files, landscape
from .algorithm import TeiboAlgorithm
from .run import Run
from .screen_river import ScreenRiver


class ExampleRiver(TeiboAlgorithm):
    ID = "example_river"
    TITLE = mark("Try the example river")
    HELP = (
        mark(
            "Writes the inputs of a made-up river into a folder, and screens it. The files show"
            " what your own inputs can look like. Its results say nothing about any real river."
        ),
        mark("If you run it again in the same folder, your decisions are kept."),
    )

    def declare(self) -> None:
        self.add_jobs()
        self.add_load()
        self.add(QgsProcessingParameterFolderDestination("FOLDER", tr("Folder")))
        self.addOutput(QgsProcessingOutputFile("OUTPUT", tr("Result")))
        self.add_result_outputs()

    def work(self, run: Run) -> dict[str, Any]:
        folder = run.path("FOLDER")
        paths = files.write_example(folder, run.reproject)
        _write_dem(paths["dem"])
        given = {
            **{name.upper(): str(path) for name, path in paths.items()},
            "JOBS": run.value("asInt", "JOBS"),
            "LOAD": run.value("asBoolean", "LOAD"),
            "OUTPUT": str(folder / files.RESULT),
        }
        screening = ScreenRiver()
        screening.initAlgorithm()
        return {**screening.work(run.of(screening, given)), "FOLDER": str(folder)}


def _write_dem(path: Path) -> None:
    z_m, transform = landscape.dem()
    rows, columns = z_m.shape
    system = osr.SpatialReference()
    system.SetFromUserInput(landscape.CRS)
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
