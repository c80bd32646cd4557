"""`teibo screen`."""

from __future__ import annotations

import argparse
import time
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from ..core.base.language import mark, tr
from ..core.base.verdicts import ERROR
from ..core.batch.cache import cache_path
from ..core.batch.processes import Processes
from ..core.checks.section_files import write_sections
from ..core.checks.settings import CheckSettings
from ..core.commands.screening import Screening, dry_run, screen
from ..core.errors import InputError
from ..core.io.safe_writing import check_target
from ..core.report.writing import check_folder
from ..core.results.decisions.keeping import refuse_decided, watching_decisions, with_kept_decisions
from ..core.results.readiness import readiness_lines
from ..core.results.record import summary
from ..core.river.settings import RiverSettings
from ..core.steps.inputs import LAYER_INPUTS
from ..core.steps.river import Options
from .cluster import cluster_runner
from .console import Console
from .opening import Sources, opened
from .options import groups_from, settings_from
from .reading import reproject
from .report import report
from .writing import write_geopackage


def run(arguments: argparse.Namespace) -> int:
    if arguments.jobs < 0:
        raise InputError(tr("--jobs must be 1 or more, or 0 for all cores"))
    if not arguments.out and not arguments.dry_run:
        raise InputError(tr("--out is missing: name the GeoPackage to write"))
    if arguments.dry_run and (arguments.map or arguments.sections or arguments.report):
        raise InputError(tr("--report, --map and --sections need a real run, not --dry-run"))
    if arguments.map and arguments.map.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(
            tr("{file}: the map's name must end in .png, .svg or .pdf", file=arguments.map)
        )
    given = {name: getattr(arguments, name) for name in (*LAYER_INPUTS, "dem", "borings", "flood")}
    sources = {k: v if isinstance(v, list) else [v] for k, v in given.items() if v}
    settings = settings_from(arguments, RiverSettings), settings_from(arguments, CheckSettings)
    options = Options(*settings, groups_from(arguments))
    if arguments.report:
        check_folder(arguments.report)
    keep = not arguments.drop_decisions
    with Console() as console, ExitStack() as stack:
        if arguments.dry_run:
            return _dry_run(sources, arguments.out, options, console, keep)
        address = arguments.scheduler
        workers = Processes(arguments.jobs, console)
        options = replace(
            options,
            runner=cluster_runner(address, stack) if address else stack.enter_context(workers),
            cache_path=None if arguments.no_cache else cache_path(str(arguments.out.resolve())),
        )
        result = screen_files(sources, arguments.out, options, console, keep)
    if arguments.sections:
        write_sections([cut.section for cut in result.cuts if cut.section], arguments.sections)
    if arguments.map:
        from ..core.report.map_figure import save_map  # matplotlib is slow to load

        save_map(
            result.screened, arguments.map, tr("Seepage screening: {name}", name=arguments.out.stem)
        )
    if arguments.report:
        with console:
            report(result.result, arguments.report, arguments.out.stem, console)
    return exit_status(result)


def screen_files(
    sources: Sources, out: Path, options: Options, console: Console, keep: bool = True
) -> Screening:
    """Screen, write the GeoPackage, and print the summary."""
    started = time.monotonic()
    with opened(sources) as inputs, watching_decisions(out):
        inputs = inputs.into(out)
        check_target(out, inputs.files)
        if keep:
            inputs = with_kept_decisions(inputs, out, console, print)
        result = screen(inputs, reproject, options, console)
    console.close()
    write_geopackage(out, result.tables, result.crs)
    print("\n".join(summary(result.screened)))
    wrote = mark("Wrote {file} in {seconds:.1f} s")
    if result.batch.reused:
        wrote = mark("Wrote {file} in {seconds:.1f} s, {count} sections from the cache")
    print(tr(wrote, file=out, seconds=time.monotonic() - started, count=result.batch.reused))
    return result


def _dry_run(
    sources: Sources, out: Path | None, options: Options, console: Console, keep: bool
) -> int:
    with opened(sources) as inputs:
        if out and keep:
            inputs = with_kept_decisions(inputs, out, console, print)
        tables, crs = dry_run(inputs, reproject, options, console)
    console.close()
    print("\n".join(readiness_lines(tables[0])))
    if out:
        target = out.with_name(f"{out.stem}.dry-run.gpkg")  # never in place of a real result
        check_target(target, inputs.files)
        refuse_decided(target)
        write_geopackage(target, tables, crs)
        print(tr("Wrote {file}", file=target))
    return 0


def exit_status(result: Screening) -> int:
    return int(any(f.status == ERROR for each in result.batch.results for f in each.findings))
