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
from ..core.base.language import speaking, tr
from ..core.errors import InputError
from .parsing import Parser, chosen_language, translated_argparse
from .printing import error_line

REFUSED, INTERRUPTED = 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    """0: the work was done. 1: done, but some sections or files ended in error. 2: refused."""
    # The matrices are too small to share out; this has to be set before numpy loads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # a console may lack Japanese
    with speaking(chosen_language(argv)):
        with translated_argparse():
            arguments = _parser().parse_args(argv)
        return _run(arguments)


def _run(arguments: argparse.Namespace) -> int:
    try:
        # Loaded by name, since `section` should not wait for the GIS libraries.
        return int(importlib.import_module(f".{arguments.command}", __package__).run(arguments))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (InputError, OSError) as error:
        print(error_line(error), file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt as stop:
        print(str(stop) or tr("teibo: stopped; any earlier result is as it was"), file=sys.stderr)
        return INTERRUPTED


def _parser() -> argparse.ArgumentParser:
    from ..core.advice.questions import QUESTIONS
    from ..core.checks.groups import GROUPS
    from ..core.checks.settings import CheckSettings
    from ..core.river.settings import RiverSettings
    from ..core.steps import inputs as texts
    from ..core.steps.inputs import LAYER_INPUTS
    from . import flood, liquefaction, questions, structure, template
    from .options import add_settings

    parser = Parser(
        prog="teibo", description=tr("Screen a whole river's levees to Japanese standards.")
    )
    parser.add_argument(
        "--version",
        action="version",
        version=f"teibo {VERSION}",  # no-tr
        help=tr("show program's version number and exit"),
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, text: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=text, description=text)

    demo = command("demo", tr("Write a made-up example river into a folder, and screen it."))
    demo.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=Path("teibo-demo"),
        metavar="DIR",
        help=tr("The folder (default: teibo-demo)."),
    )

    screen = command("screen", tr("Screen a river, and write the verdicts to a GeoPackage."))
    files = screen.add_argument_group(
        tr("inputs (for one layer of several, write FILE|layername=NAME)")
    )
    several: dict[str, Any] = {"nargs": "+", "action": "extend", "default": [], "metavar": "F"}
    for each in LAYER_INPUTS.values():
        flag = "--" + each.name.replace("_", "-")
        if each.name == "survey":
            files.add_argument(flag, help=_either(each.text, texts.SURVEY_FILES_TEXT), **several)
        else:
            files.add_argument(flag, required=each.required, metavar="F", help=tr(each.text))
    files.add_argument("--dem", help=_either(texts.DEM_TEXT, texts.DEM_FILES_TEXT), **several)
    files.add_argument("--borings", help=tr(texts.BORINGS_TEXT), **several)
    files.add_argument("--flood", help=tr(texts.FLOOD_TEXT), **several)
    run = screen.add_argument_group(tr("the run"))
    run.add_argument("--out", type=Path, metavar="F.gpkg", help=tr("The result."))
    run.add_argument(
        "--dry-run",
        action="store_true",
        help=tr(
            "List what is missing or doubtful, without solving. With --out F.gpkg, map it in"
            " F.dry-run.gpkg."
        ),
    )
    run.add_argument(
        "--drop-decisions",
        action="store_true",
        help=tr("Do not keep the decisions in the result that is replaced."),
    )
    run.add_argument(
        "--sections", type=Path, metavar="DIR", help=tr("Also write the section files.")
    )
    run.add_argument("--report", type=Path, metavar="DIR", help=tr("Also write the report there."))
    run.add_argument("--map", type=Path, metavar="F.png", help=tr("Also draw the verdicts."))
    run.add_argument(
        "--jobs", type=int, default=0, metavar="N", help=tr("Processes (default: all cores).")
    )
    run.add_argument("--scheduler", metavar="ADDRESS", help=tr("Solve on this Dask cluster."))
    run.add_argument("--no-cache", action="store_true", help=tr("Solve every section anew."))
    add_settings(screen, tr("settings for the river"), RiverSettings)

    section = command("section", tr("Check section files."))
    section.add_argument("files", nargs="+", metavar="FILE", help=tr("Section files, or folders."))
    section.add_argument("--plot", type=Path, metavar="DIR", help=tr("Draw each section there."))
    section.add_argument(
        "--report", type=Path, metavar="DIR", help=tr("Also write the report there.")
    )
    for parser_ in (screen, section):
        parser_.add_argument(
            "--checks",
            metavar="GROUPS",
            help=tr(
                "Groups to run: {groups} (default: seepage, and each that has its inputs).",
                groups=",".join(GROUPS),
            ),
        )
        add_settings(parser_, tr("settings for the checks"), CheckSettings)

    report = command("report", tr("Write the report of a result, with its current decisions."))
    report.add_argument(
        "result", type=Path, metavar="F.gpkg", help=tr("The GeoPackage that a screening wrote.")
    )
    report.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help=tr("The report's folder.")
    )

    for name, question in QUESTIONS.items():
        questions.add_arguments(command(name, tr(question.text)), name)

    borings = command("borings", tr("Read boring logs."))
    borings.add_argument("files", nargs="+", metavar="FILE|DIR", help=tr(texts.BORINGS_TEXT))
    borings.add_argument("--out", type=Path, metavar="F.gpkg", help=tr("Write points and layers."))
    borings.add_argument("--soil-names", metavar="F", help=tr(LAYER_INPUTS["soil_names"].text))
    for parser_ in (section, borings):
        parser_.add_argument(
            "--json", action="store_true", help=tr("Print one JSON object a line.")
        )
    flood.add_arguments(command("flood", tr(flood.TEXT)))
    liquefaction.add_arguments(command("liquefaction", tr(liquefaction.TEXT)))
    structure.add_arguments(command("structure", tr(structure.TEXT)))
    template.add_arguments(command("template", tr(template.TEXT)))
    return parser


def _either(first: str, second: str) -> str:
    return tr("{first} Or: {second}", first=tr(first), second=tr(second))
