"""`teibo screen`."""

from __future__ import annotations

import argparse
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

from ..core.batch.cache import cache_path
from ..core.batch.processes import Processes
from ..core.checks.findings import ERROR
from ..core.checks.settings import CheckSettings
from ..core.errors import InputError
from ..core.formats.section_files import write_sections
from ..core.inputs import LAYER_INPUTS, Inputs
from ..core.report.record import summary
from ..core.river.settings import RiverSettings
from ..core.staging import check_target
from ..core.steps import Options, Screening, screen
from .borings import boring_inputs
from .cluster import cluster_runner
from .console import Console
from .options import groups_from, settings_from
from .reading import open_raster, path_of, read_layer, reproject
from .writing import write_geopackage


def run(arguments: argparse.Namespace) -> int:
    if arguments.jobs < 0:
        raise InputError("--jobs must be 1 or more, or 0 for all cores")
    layers = {name: getattr(arguments, name) for name in LAYER_INPUTS if getattr(arguments, name)}
    with Console() as console, ExitStack() as stack:
        options = Options(
            settings_from(arguments, RiverSettings),
            settings_from(arguments, CheckSettings),
            groups_from(arguments),
            cluster_runner(arguments.scheduler, stack)
            if arguments.scheduler
            else Processes(arguments.jobs, console),
            None if arguments.no_cache else cache_path(str(arguments.out.resolve())),
        )
        result = screen_files(
            layers, arguments.dem, arguments.borings, arguments.out, options, console
        )
    if arguments.sections:
        write_sections([cut.section for cut in result.cuts if cut.section], arguments.sections)
    if arguments.map:
        from ..core.report.map_figure import save_map  # matplotlib is slow to load

        save_map(result.painted, arguments.map, f"Seepage screening: {arguments.out.stem}")
    return exit_status(result)


def screen_files(
    layers: Mapping[str, str],
    dem: Sequence[str],
    borings: Sequence[str],
    out: Path,
    options: Options,
    console: Console,
) -> Screening:
    """Screen, write the GeoPackage, and print the summary."""
    started = time.monotonic()
    files = [*layers.items(), *(("dem", f) for f in dem), *(("borings", f) for f in borings)]
    check_target(out, [path_of(source) for _, source in files])
    with ExitStack() as stack:
        inputs = Inputs(
            {name: read_layer(source, prefer=name) for name, source in layers.items()},
            [open_raster(Path(source), stack) for source in dem],
            *boring_inputs(borings),
            files=[(name, path_of(source)) for name, source in files],
        )
        result = screen(inputs, reproject, options, console)
    console.close()
    write_geopackage(out, result.tables, result.crs)
    print("\n".join(summary(result.painted)))
    reused = f", {result.batch.reused} sections from the cache" if result.batch.reused else ""
    print(f"Wrote {out} in {time.monotonic() - started:.1f} s{reused}")
    return result


def exit_status(result: Screening) -> int:
    return int(any(f.status == ERROR for each in result.batch.results for f in each.findings))
