"""Cells as people type them. Each parser raises ValueError with the cause."""

from __future__ import annotations

import datetime
import math
import numbers
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import TypeVar

from ..base.language import tr
from .units import Quantity, squash

T = TypeVar("T")

_LONGEST_VALUE = 80
_BLANKS = frozenset(["", "-", "--", "---", "nan", "nat", "<na>", "na", "n/a", "null"])
_DASHES = str.maketrans(
    {**dict.fromkeys("−‐‑‒–—―ー─", "-"), **dict.fromkeys("\u200b\ufeff", None), "、": ","}
)
_DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
_NUMBER = re.compile(r"([+-]?[0-9.,]*[0-9][.]?)(?:(?:e|[x×*]10\^?)([+-]?[0-9]{1,3}))?(.*)")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_KM = re.compile(rf"([+-]?)({_DECIMAL})(km|kp|k|キロ|粁)?(?:([+-]?)({_DECIMAL})(m?))?")

# First year, and length. Plans drawn up in the Heisei era count on past its end.
_ERAS = {  # no-tr
    name: (first, years)
    for names, first, years in (
        ("明治 明 m meiji", 1868, 45),
        ("大正 大 t taisho", 1912, 15),
        ("昭和 昭 s showa", 1926, 64),
        ("平成 平 h heisei", 1989, 40),
        ("令和 令 r reiwa", 2019, 80),
    )
    for name in names.split()
}
_YEAR = re.compile(
    rf"({'|'.join(_ERAS)}|西暦)?\.?([0-9]{{1,4}}|元|[一二三四五六七八九十]{{1,3}})"
    r"(?:\.0+|年度|年代|年)?(?:頃|ごろ)?"
    r"(?:(?:(?<=年)|[-/.])[0-9]{1,2}(?:月|(?:[-/.月][0-9]{1,2}日?(?:t?00:00:00)?))?)?"
)


def by_spelling(meanings: Mapping[T, str]) -> dict[str, T]:
    """For `parse_word`, from each meaning's spellings with spaces between."""
    return {squash(word): key for key, words in meanings.items() for word in words.split()}


_FLAGS = by_spelling(  # no-tr
    {
        True: "true t yes y 1 有 有り あり はい ○ 〇 該当",
        False: "false f no n 0 無 無し なし いいえ × 非該当",
    }
)


def is_blank(value: object) -> bool:
    """Nothing, NaN, or what people and programs write for nothing."""
    return value is None or _plain(value) in _BLANKS


def parse_text(value: object) -> str:
    # A column of codes with a gap in it arrives as floats.
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value).strip()


def decimal_mark(cells: Iterable[object]) -> str | None:
    """The decimal mark that these cells prove their table to use; None if they prove two."""
    marks = set(map(_decimal_mark, cells)) - {None}
    return marks.pop() if len(marks) == 1 else None


def _decimal_mark(value: object) -> str | None:
    if not isinstance(value, str) or not ("," in value or "." in value):
        return None
    match = _NUMBER.fullmatch(_plain(value))
    if not match or match[3] or _EITHER.fullmatch(match[1].replace(".", ",")):
        return None
    return "." if "," not in match[1] or _GROUPED.fullmatch(match[1]) else ","


def parse_number(
    value: object, mark: str | None = None, quantity: Quantity | None = None, factor: float = 1.0
) -> float:
    """A finite number, times `factor` unless the cell states its own unit of `quantity`.

    `mark` is the table's decimal mark, which decides what 1,234 means.
    """
    if isinstance(value, bool):
        raise ValueError(tr("is not a number"))
    match = _NUMBER.fullmatch(_compact(value))
    if not match:
        raise ValueError(tr("is not a number"))
    digits, exponent, unit = match.groups()
    if unit:
        if quantity is None or unit[0] in "+-./:" or squash(unit) not in quantity.factors:
            raise ValueError(tr("is not a number"))
        factor = quantity.factors[squash(unit)]
    digits = _without_commas(digits, mark if isinstance(value, str) else ".")
    try:
        number = float(f"{digits}e{exponent or 0}")
    except ValueError:
        raise ValueError(tr("is not a number")) from None
    if factor != 1:
        number = float(f"{number * factor:.12g}")  # 360 cm is 3.6 m to the last bit
    if not math.isfinite(number):
        raise ValueError(tr("is not a finite number"))
    return number


def split_numbers(value: object, mark: str | None) -> list[str]:
    """The numbers in a cell such as 2.5;3, 2.5m 3m or [2.5, 3]. `mark` decides what 2,5 means."""
    text = unicodedata.normalize("NFKC", str(value)).strip().strip("[]")
    if squash(text) in ("none", "なし", "無し", "無"):  # no-tr
        return []
    if len(text) > _LONGEST_VALUE:
        raise ValueError(tr("is not a list of numbers such as 2.5;3"))
    if mark is None and re.fullmatch("[0-9]+,[0-9]+ ?m?", text):
        raise ValueError(tr("may be one number or two; write it like 2.5 or like 2;5"))
    commas = r",(?![0-9])" if mark == "," or (";" in text and "." not in text) else ","
    return [each for each in re.split(rf"[;、・+|/]|\s+(?=[-0-9.])|{commas}", text) if each.strip()]


def parse_km(value: object, mark: str | None = None, factor: float = 1.0) -> float:
    """Chainage in km from 12.4, 12.4k, 12k400, 12K+400, 12.4k-20 or -0k200.

    `factor` converts a bare number, for a column in metres.
    """
    text = _compact(value)
    if not re.search(r"k|キロ|粁|[0-9]\+", text):
        try:
            # No river is thousands of km long, so 12,400 km stays in doubt beside decimal points.
            return parse_number(value, mark if mark == "," or factor != 1 else None, None, factor)
        except ValueError as error:
            if _EITHER.fullmatch(text):
                raise
            raise ValueError(tr("is not a chainage such as 12.4, 12.4k or 12k400")) from error
    match = _KM.fullmatch(re.sub("^kp", "", text).replace(",", "."))
    if not match:
        raise ValueError(tr("is not a chainage such as 12.4, 12.4k or 12k400"))
    sign, whole, unit, step, metres, metre_unit = match.groups()
    km, offset = float(whole), float(metres or 0) / 1000
    if offset >= 1:
        raise ValueError(tr("has 1000 m or more after the km"))
    # 12k4 may be 12.4 or 12.004, and 12+40 may count stations of 100 m.
    if offset and len(metres.split(".")[0]) != 3 and not (unit and (step or metre_unit)):
        raise ValueError(tr("is ambiguous; write the metres with three digits, as in 12k040"))
    if sign == "-" and step == "+" and km and offset and "." not in whole:
        raise ValueError(tr("is ambiguous below zero; write it as a decimal, such as -1.2"))
    if sign == "-" and (not step or not km):
        return round(-km - offset, 9) + 0.0
    return round((-km if sign == "-" else km) + (-offset if step == "-" else offset), 9)


def parse_year(value: object) -> int:
    """A year from 1958, 昭和33年, S33 or a date. A decade (昭和30年代) gives its first year."""
    if isinstance(value, datetime.date):
        return value.year
    match = _YEAR.fullmatch(_compact(value))
    if match:
        era, count = match[1], _count(match[2])
        if era in _ERAS and 1 <= count <= _ERAS[era][1]:
            return _ERAS[era][0] + count - 1
        if era not in _ERAS and 1000 <= count <= 2100:
            return count
    raise ValueError(tr("is not a year such as 1958, 昭和33年 or S33"))


def parse_flag(value: object) -> bool:
    return parse_word(value, _FLAGS, tr("is not true or false (有, 無)"))


def parse_word(value: object, words: Mapping[str, T], refusal: str) -> T:
    word = squash(parse_text(value)[:_LONGEST_VALUE])
    if word not in words:
        raise ValueError(refusal)
    return words[word]


def _plain(value: object) -> str:
    # NFKC alone would turn 10³ into 103.
    text = re.sub("(?<=[0-9])(?=[⁻⁰¹²³⁴-⁹])", "^", str(value))
    return unicodedata.normalize("NFKC", text).translate(_DASHES).strip().lower()


def _compact(value: object) -> str:
    """A cell without spaces, and without the marks by which spreadsheets keep it as text."""
    text = _plain(value)
    if len(text) > _LONGEST_VALUE and not isinstance(value, numbers.Real):
        return ""
    text = re.sub(r"^'|^=\"(.*)\"$", r"\1", text)
    text = re.sub(r"(?<=[0-9]) (?=[0-9]{3}(?![0-9]))", "", text) if "." not in text[:4] else text
    # Any other space between digits parts two values, and is kept so that they are refused.
    text = re.sub(r"(?<![0-9])\s+|\s+(?![0-9])", "", text)
    return re.sub("^[▲△]", "-", text)


def _without_commas(digits: str, mark: str | None) -> str:
    if _EITHER.fullmatch(digits):
        if mark is None:
            point, plain = digits.replace(",", "."), digits.replace(",", "")
            raise ValueError(tr("is ambiguous; write {plain} or {point}", plain=plain, point=point))
        return digits.replace(",", "." if mark == "," else "")
    if _GROUPED.fullmatch(digits):
        return digits.replace(",", "")
    if re.fullmatch(r"[+-]?[1-9][0-9]{0,2}(\.[0-9]{3})+,[0-9]+", digits):
        return digits.replace(".", "").replace(",", ".")
    if mark == "," and re.fullmatch(r"[+-]?[1-9][0-9]{0,2}\.[0-9]{3}", digits):
        raise ValueError(tr("is ambiguous among decimal commas; write it without the point"))
    return digits.replace(",", ".")


def _count(text: str) -> int:
    if text.isascii():
        return int(text)
    if text == "元":
        return 1
    digits = {kanji: i for i, kanji in enumerate("一二三四五六七八九", 1)}
    tens, ten, ones = text.rpartition("十")
    if ones and ones not in digits:
        return 0
    return (10 * digits.get(tens, 1) if ten else 0) + digits.get(ones, 0)
