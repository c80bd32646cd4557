"""Columns of plain text, in which a Japanese character takes two places."""

from __future__ import annotations

import unicodedata


def width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in text)


def padded(text: str, places: int) -> str:
    return text + " " * (places - width(text))


def flush_right(text: str, places: int) -> str:
    return " " * (places - width(text)) + text
