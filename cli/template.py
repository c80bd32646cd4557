"""`teibo template`."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from ..core.base.language import mark, tr
from .printing import warning_line

TEXT = mark("Write blank input tables, headed in English and Japanese.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", type=Path, metavar="DIR", help=tr("Files already there are kept.")
    )


def run(arguments: argparse.Namespace) -> int:
    # Imported here, since every command loads this module for its arguments.
    from ..core.commands.templates import TEMPLATES, write_templates

    written = write_templates(arguments.folder)
    for path in (arguments.folder / name for name in TEMPLATES):
        if path in written:
            print(path)
        else:
            kept = tr("{file} is already there, and is kept", file=path)
            print(warning_line(kept), file=sys.stderr)
    return 0
