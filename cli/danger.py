"""`teibo danger`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator

from ..core.advice.questions import DANGER
from ..core.advice.wording import Found, level_text
from .asking import Command, ask


def run(arguments: argparse.Namespace) -> int:
    return ask(Command(DANGER, _lines), arguments, {})


def _lines(found: Found) -> Iterator[str]:
    yield level_text(found)
    yield found["reason"]
