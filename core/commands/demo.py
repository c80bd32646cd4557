"""Writing the made-up example river, and screening it."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..base.language import mark, tr
from ..checks.section_files import write_sections
from ..example import files, landscape
from ..example.logs import BORINGS
from ..report.map_figure import save_map
from . import screen
from .command import Command, Host, Output
from .common import JOBS, LOAD
from .parameters import COMMAND_LINE, Given, OutputFolder
from .report import write_report
from .result_file import RESULT_OUTPUTS


def run(given: Given, host: Host) -> int:
    folder, title = given.folder, tr(files.TITLE)
    out, picture = folder / files.RESULT, folder / "map.png"
    paths = files.write_example(folder, host.reproject)
    host.say(tr("{title} is being written into {folder}", title=title, folder=folder))
    host.write_dem(paths["dem"], *landscape.dem(), landscape.CRS)
    values = {**paths, "jobs": given.jobs, "load": given.load, "output": out}
    inner = host.for_command(screen.SCREEN, values)
    screening = screen.screen_to_file(inner.given, inner)
    if host.shell == COMMAND_LINE:  # in QGIS, the map and the dock show all this
        write_sections(screening.sections, folder / "sections")
        holes_xy = np.array([hole.xy for hole in BORINGS])
        save_map(screening.screened, picture, title, files.background(), holes_xy)
        write_report(screening.result, folder / "report", title, host)
        text = mark("The map picture is {picture}. Open {result} in QGIS to look closer.")
        host.say(tr(text, picture=picture, result=out))
    return int(screening.has_errors)


_FOLDER = OutputFolder(
    "folder",
    mark("Folder"),
    default=Path("teibo-demo"),
    positional=True,
    usage=mark("The folder (default: teibo-demo)."),
)
COMMAND = Command(
    name="demo",
    algorithm="example_river",
    title=mark("Try the example river"),
    usage=mark("Write a made-up example river into a folder, and screen it."),
    help=(
        mark(
            "Writes the inputs of a made-up river into a folder, and screens it. The files show"
            " what your own inputs can look like. Its results say nothing about any real river."
        ),
        mark("If you run it again in the same folder, your decisions are kept."),
    ),
    parameters=(JOBS, LOAD, _FOLDER),
    outputs=(Output("output", mark("Result"), "file"), *RESULT_OUTPUTS),
    run=run,
)
