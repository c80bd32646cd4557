"""The `teibo` command: its arguments, and its exit status."""

from __future__ import annotations

import argparse
import importlib
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..core import VERSION
from ..core.errors import InputError

REFUSED, INTERRUPTED = 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    """0: the work was done. 1: done, but some sections or files ended in error. 2: refused."""
    # The matrices are too small to share out; this has to be set before numpy loads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # a console may lack Japanese
    arguments = _parser().parse_args(argv)
    try:
        # Loaded by name, since `section` should not wait for the GIS libraries.
        return int(importlib.import_module(f".{arguments.command}", __package__).run(arguments))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (InputError, OSError) as error:
        print(f"teibo: {error}", file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        print("teibo: stopped; any earlier result is as it was", file=sys.stderr)
        return INTERRUPTED


def _parser() -> argparse.ArgumentParser:
    from ..core import inputs as texts
    from ..core.checks.settings import CheckSettings
    from ..core.inputs import LAYER_INPUTS
    from ..core.river.settings import RiverSettings
    from . import flood, template
    from .options import add_settings

    parser = argparse.ArgumentParser(
        prog="teibo", description="Screen a whole river's levees to Japanese standards."
    )
    parser.add_argument("--version", action="version", version=f"teibo {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, text: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=text, description=text, allow_abbrev=False)

    demo = command("demo", "Write a made-up example river into a folder, and screen it.")
    demo.add_argument("folder", nargs="?", type=Path, default=Path("teibo-demo"), metavar="DIR")

    screen = command("screen", "Screen a river, and write the verdicts to a GeoPackage.")
    files = screen.add_argument_group(
        "inputs (for one layer of several, write FILE|layername=NAME)"
    )
    several: dict[str, Any] = {"nargs": "+", "action": "extend", "default": [], "metavar": "F"}
    for each in LAYER_INPUTS.values():
        flag = "--" + each.name.replace("_", "-")
        if each.name == "survey":
            files.add_argument(flag, help=f"{each.text} Or: {texts.SURVEY_FILES_TEXT}", **several)
        else:
            files.add_argument(flag, required=each.required, metavar="F", help=each.text)
    files.add_argument("--dem", help=f"{texts.DEM_TEXT} Or: {texts.DEM_FILES_TEXT}", **several)
    files.add_argument("--borings", help=texts.BORINGS_TEXT, **several)
    files.add_argument("--flood", help=texts.FLOOD_TEXT, **several)
    run = screen.add_argument_group("the run")
    run.add_argument("--out", type=Path, metavar="F.gpkg", help="The result.")
    run.add_argument(
        "--dry-run",
        action="store_true",
        help="List what is missing or doubtful, without solving. With --out F.gpkg, map it in"
        " F.dry-run.gpkg.",
    )
    run.add_argument("--sections", type=Path, metavar="DIR", help="Also write the section files.")
    run.add_argument("--map", type=Path, metavar="F.png", help="Also draw the verdicts.")
    run.add_argument(
        "--jobs", type=int, default=0, metavar="N", help="Processes (default: all cores)."
    )
    run.add_argument("--scheduler", metavar="ADDRESS", help="Solve on this Dask cluster.")
    run.add_argument("--no-cache", action="store_true", help="Solve every section anew.")
    add_settings(screen, "the river", RiverSettings)

    section = command("section", "Check section files.")
    section.add_argument("files", nargs="+", metavar="FILE", help="Section files, or folders.")
    section.add_argument("--plot", type=Path, metavar="DIR", help="Draw each section there.")
    for parser_ in (screen, section):
        parser_.add_argument("--checks", metavar="GROUPS", help="Groups to run (default: seepage).")
        add_settings(parser_, "the checks", CheckSettings)

    borings = command("borings", "Read boring logs.")
    borings.add_argument("files", nargs="+", metavar="FILE|DIR", help=texts.BORINGS_TEXT)
    borings.add_argument("--out", type=Path, metavar="F.gpkg", help="Write points and layers.")
    borings.add_argument("--soil-names", metavar="F", help=LAYER_INPUTS["soil_names"].text)
    for parser_ in (section, borings):
        parser_.add_argument("--json", action="store_true", help="Print one JSON object a line.")
    flood.add_arguments(command("flood", flood.TEXT))
    template.add_arguments(command("template", template.TEXT))
    return parser
