"""`teibo demo`."""

from __future__ import annotations

import argparse
from pathlib import Path

import numpy as np
import rasterio

from ..core.base.language import tr
from ..core.batch.processes import Processes
from ..core.checks.section_files import write_sections
from ..core.example import files, landscape
from ..core.example.logs import HOLES
from ..core.report.map_figure import save_map
from ..core.steps.river import Options
from .console import Console
from .reading import reproject
from .report import report
from .screen import exit_status, screen_files


def run(arguments: argparse.Namespace) -> int:
    folder: Path = arguments.folder
    paths = files.write_example(folder, reproject)
    title = tr(files.TITLE)
    print(tr("{title} is being written into {folder}", title=title, folder=folder), flush=True)
    write_dem(paths["dem"])
    sources = {name: [str(path)] for name, path in paths.items()}
    with Console() as console:
        options = Options(runner=Processes(0, console))
        out = folder / files.RESULT
        result = screen_files(sources, out, options, console)
    write_sections([cut.section for cut in result.cuts if cut.section], folder / "sections")
    holes_xy = np.array([hole.xy for hole in HOLES])
    save_map(result.screened, folder / "map.png", title, files.background(), holes_xy)
    with console:
        report(result.result, folder / "report", title, console)
    print(
        tr(
            "The map picture is {picture}. Open {result} in QGIS to look closer.",
            picture=folder / "map.png",
            result=out,
        )
    )
    return exit_status(result)


def write_dem(path: Path) -> None:
    z_m, transform = landscape.dem()
    with rasterio.open(
        path,
        "w",
        driver="GTiff",
        height=z_m.shape[0],
        width=z_m.shape[1],
        count=1,
        dtype=z_m.dtype,
        crs=landscape.CRS,
        transform=rasterio.Affine.from_gdal(*transform),
        compress="deflate",
        tiled=True,
    ) as raster:
        raster.write(z_m, 1)
