"""Cells that hold one of several words, or a slope."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Mapping
from typing import TypeVar

from ..base.language import listed, tr
from ..errors import InputError
from .field import UNLIMITED, Field, Limits
from .records import Record
from .units import squash
from .values import parse_number

T = TypeVar("T")


def word(row: Record, field: Field, meanings: Mapping[T, str], ending: str = "") -> T:
    """The meaning among whose words the cell stands, with or without an `ending` (a pattern)."""
    text = squash(row.text(field))
    spellings = {text, re.sub(f"(?:{ending})$", "", text[:80])}
    for meaning, words in meanings.items():
        if spellings & set(map(squash, words.split())):
            return meaning
    usual = ("{} ({})".format(*words.split()) for words in meanings.values())
    raise refusal(row, field, listed(usual))


def one_in(row: Record, field: Field) -> tuple[float, bool]:
    """The n of 1/n, 1:n or n割 and true; or a bare number and false. NaN if it is neither."""
    text = unicodedata.normalize("NFKC", row.text(field)[:80]).replace(" ", "")
    ratio = re.fullmatch(r"1(?:\.0)?[/:](.+)|(.+)割", text)
    if not ratio:
        try:
            return row.number(field, UNLIMITED), False
        except InputError:
            return math.nan, False
    try:
        return parse_number(ratio[1] or ratio[2], "."), True
    except ValueError:
        return math.nan, True


def slope_n(row: Record, field: Field, limits: Limits | None = None) -> float:
    """The n of a slope of 1:n, within the field's limits or else within these."""
    n, _ = one_in(row, field)
    low, high = limits or field.limits
    if not low <= n <= high:
        raise refusal(row, field, tr("a slope such as 2.0 or 1:2.0"))
    return n


def refusal(row: Record, field: Field, wanted: str) -> InputError:
    cell = " ".join(row.text(field).split())
    return row.error(
        "{column} is '{cell:.40}'; write {wanted}", column=field.key, cell=cell, wanted=wanted
    )
