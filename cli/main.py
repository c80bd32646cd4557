"""The `teibo` command, and its exit status."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from contextlib import ExitStack

from ..core.base.language import speaking, tr
from ..core.errors import InputError
from .parsing import chosen_language, error_line, translated_argparse

REFUSED, INTERRUPTED = 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    """0: the work was done. 1: done, but some sections or files ended in error. 2: refused."""
    # The matrices are too small to share out; this has to be set before numpy loads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from .arguments import parser

    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # a console may lack Japanese
    with speaking(chosen_language(argv)):
        with translated_argparse():
            arguments = parser().parse_args(argv)
        return _run(arguments)


def _run(arguments: argparse.Namespace) -> int:
    from .host import CommandLineHost

    try:
        with ExitStack() as stack:
            host = CommandLineHost(arguments.command, vars(arguments), stack)
            return int(arguments.command.run(host.given, host))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (InputError, OSError) as error:
        print(error_line(error), file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt as stop:
        stopped = tr("teibo: stopped; any earlier result is as it was")
        print(error_line(stop) if str(stop) else stopped, file=sys.stderr)
        return INTERRUPTED
