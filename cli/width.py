"""Text on a terminal, where a Japanese character takes two columns."""

from __future__ import annotations

import re

from ..core.base.aligning import width

__all__ = ["padded", "width", "wrapped"]

# A word, or one wide character, with the marks that may not end or begin a line.
_PIECE = re.compile(r" ?[（「［]*(?:[!-+\--~]+|[ァ-ヶー]+|\S)[,、。，・：）」］ーっゃゅょ]*")


def padded(text: str, columns: int) -> str:
    """Left-aligned, with at least one space after it."""
    return text + " " * max(columns - width(text), 1)


def wrapped(text: str, columns: int) -> list[str]:
    lines = [""]
    for piece in _PIECE.findall(" ".join(text.split())):
        if lines[-1] and width(lines[-1] + piece) > columns:
            lines.append(piece.lstrip())
        else:
            lines[-1] += piece
    return lines
