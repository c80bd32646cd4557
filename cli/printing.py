"""The forms of line that several commands print."""

from __future__ import annotations

from ..core.base.language import language, tr
from ..core.base.terms import term


def error_line(cause: object) -> str:
    return f"teibo: {cause}"  # no-tr


def warning_line(text: str) -> str:
    return tr("warning: {text}", text=text)


def shown(code: str) -> str:
    """A status or a soil. In English the code reads well, and matches the files and the JSON."""
    return code if language() == "en" else term(code)
