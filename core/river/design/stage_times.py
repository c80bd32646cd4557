"""The times of a stage table: dates, or hours from the flood's start."""

from __future__ import annotations

import re
import unicodedata
from datetime import datetime, timedelta

from ...base.language import tr
from ...io.units import HOURS
from ...io.values import parse_number

EPOCH = datetime(1899, 12, 30)  # a spreadsheet's day 0
_SERIAL_DAYS = (10_000, 80_000)  # 1927 to 2119
_DATE = re.compile(
    r"([0-9]{4})[-/.年] ?([0-9]{1,2})[-/.月] ?([0-9]{1,2})日?(?:[ T]+|(?<=日)|$)(.*)"
)
_DIGITS = re.compile(r"((?:18|19|20)[0-9]{2})([0-9]{2})([0-9]{2}) ?([0-9]{2}|[0-9]{4}|)(?:\.0)?")
_CLOCK = re.compile(
    r"([0-9]{1,4})(?:時|[:時]([0-5]?[0-9])(?:分|:([0-5][0-9])(?:\.0*)?)?)(?: ?(?:Z|\+09:?00|JST))?"
)


def dated_h(value: object) -> float | None:
    """Hours since EPOCH; None if the cell is not a date. 24:00 is the next day's midnight."""
    text = _text(value)
    match = _DATE.fullmatch(text)
    clock = match[4] if match else ""
    if not match and (match := _DIGITS.fullmatch(text)):
        clock = f"{match[4][:2] or 0}:{match[4][2:] or 0}"
    if not match:
        return None
    try:
        day = datetime(int(match[1]), int(match[2]), int(match[3]))
    except ValueError:
        day = datetime.min
    if not 1800 <= day.year <= 2200:
        raise ValueError(tr("is no day of the calendar"))
    return (day - EPOCH) / timedelta(hours=1) + (hour_of_day(clock) if clock else 0)


def serial_h(value: object) -> float | None:
    """Hours since EPOCH of a spreadsheet's date, a count of days; None if it is not one."""
    try:
        days = parse_number(value)
    except ValueError:
        return None
    return round(days * 1440) / 60 if _SERIAL_DAYS[0] < days < _SERIAL_DAYS[1] else None


def hour_of_day(value: object) -> float:
    # A workbook keeps a time of day as a fraction of the day.
    if isinstance(value, float) and 0 < value < 1:
        return round(value * 1440) / 60
    hours = elapsed_h(value)
    if not 0 <= hours <= 24:
        raise ValueError(tr("is not a time from 0:00 to 24:00"))
    return hours


def elapsed_h(value: object, factor: float = 1.0) -> float:
    """Hours from a cell such as 9:30, or from a number times `factor`."""
    match = _CLOCK.fullmatch(_text(value))
    if match:
        return int(match[1]) + int(match[2] or 0) / 60 + int(match[3] or 0) / 3600
    try:
        hours = parse_number(value, None, HOURS, factor)
    except ValueError:
        raise ValueError(
            tr("is not a time such as 2012-07-12 09:00, or a number of hours")
        ) from None
    if abs(hours) > 1e6:
        raise ValueError(tr("is more than a million hours"))
    return hours


def _text(value: object) -> str:
    return " ".join(unicodedata.normalize("NFKC", str(value)[:80]).split()).lstrip("'")
