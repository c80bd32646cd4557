"""Pieces that the readers' messages share."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from ..base.language import tr


def quoted(text: object) -> str:
    return tr("'{text}'", text=text)


def all_of(items: Sequence[str]) -> str:
    return reduce(lambda a, b: tr("{first} and {second}", first=a, second=b), items)
