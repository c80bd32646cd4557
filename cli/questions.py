"""The arguments of `teibo strengthen`, `danger` and `drill`."""

from __future__ import annotations

import argparse
from pathlib import Path

from ..core.advice.questions import QUESTIONS, STRENGTHEN
from ..core.base.language import tr
from ..core.checks.settings import CheckSettings
from ..core.steps.inputs import PRICES_TEXT
from .options import add_settings


def add_arguments(parser: argparse.ArgumentParser, question: str) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help=tr("Section files or folders; or a result GeoPackage, which gains layers."),
    )
    parser.add_argument("--json", action="store_true", help=tr("Print one JSON object a line."))
    parser.add_argument(
        "--report", type=Path, metavar="DIR", help=tr("Also write the report there.")
    )
    parser.add_argument(
        "--subreach",
        nargs="+",
        action="extend",
        default=[],
        metavar="ID",
        help=tr("Only these sub-reaches of the result."),
    )
    if question == STRENGTHEN:
        parser.add_argument("--prices", metavar="F", help=tr(PRICES_TEXT))
    parser.add_argument(
        "--jobs", type=int, default=0, metavar="N", help=tr("Processes (default: all cores).")
    )
    parser.add_argument("--no-cache", action="store_true", help=tr("Solve every section anew."))
    add_settings(parser, tr(QUESTIONS[question].title), QUESTIONS[question].settings)
    add_settings(parser, tr("settings for the checks"), CheckSettings)
