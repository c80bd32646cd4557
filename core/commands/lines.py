"""The forms of line that several commands print."""

from __future__ import annotations

import json
from collections.abc import Iterable
from pathlib import Path

from ..base.aligning import padded
from ..base.language import language, tr
from ..base.terms import term
from ..base.verdicts import ERROR


def warning_line(text: str) -> str:
    return tr("warning: {text}", text=text)


def remarks(assumed: Iterable[str], warnings: Iterable[str]) -> list[str]:
    """The indented lines that end an item."""
    lines = [*(tr("assumed: {text}", text=text) for text in assumed), *map(warning_line, warnings)]
    return ["  " + line for line in lines]


def refused_json(path: Path, cause: object) -> str:
    return json.dumps({"name": path.stem, "status": ERROR, "file": str(path), "error": str(cause)})


def cell(text: str, places: int) -> str:
    """Left-aligned, with at least one space after it."""
    return padded(text + " ", places)


def shown(code: str) -> str:
    """A status or a soil. In English the code reads well, and matches the files and the JSON."""
    return code if language() == "en" else term(code)
