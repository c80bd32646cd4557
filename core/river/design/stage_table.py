"""Stage readings in a table with a column of times and one of levels."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from ...base.language import input_error, listed, mark, quoted, tr
from ...io.columns import meanings, stated_units
from ...io.layers import Feature, Layer
from ...io.units import HOURS, LEVEL, LOCAL_DATUMS, Quantity, squash
from ...io.values import decimal_mark, is_blank, parse_number
from .fields import GROUNDWATER, HWL, NORMAL_LEVEL

MISSING_FLAGS = ("$", "#", "-")  # missing, station closed, not registered
PROVISIONAL = "*"
_MISSING = frozenset([*MISSING_FLAGS, "欠測", "欠", "閉局", "未登録", "*", "**", "***", "****"])

# Matched against squashed headers.
_STAGE = re.compile(r"水位|stage|level|^(z|wl)(c?m)?(\(|\[|$)|^h(c?m|[(\[]c?m[)\]])$")
_OTHER = re.compile(r"流量|雨量|discharge|flow|rain|m3")
_DAILY = re.compile(r"日平均|日水位|日最[高低]|daily")
_FLAG = re.compile(r"フラグ|flag")
_TIME = re.compile(
    r"^(観測|経過|elapsed)?(年月日時?|日時|日付|時刻|時間|時|date|datetime|timestamp|time|hours?|t)"
    r"(h|hr|hours?|min|s|sec|days?|分|秒|jst)?([(\[].*)?$"
)

EPOCH = datetime(1899, 12, 30)  # a spreadsheet's day 0
_SERIAL_DAYS = (10_000, 80_000)  # 1927 to 2119
_DATE = re.compile(
    r"([0-9]{4})[-/.年] ?([0-9]{1,2})[-/.月] ?([0-9]{1,2})日?(?:[ T]+|(?<=日)|$)(.*)"
)
_DIGITS = re.compile(r"((?:18|19|20)[0-9]{2})([0-9]{2})([0-9]{2}) ?([0-9]{2}|[0-9]{4}|)(?:\.0)?")
_CLOCK = re.compile(
    r"([0-9]{1,4})(?:時|[:時]([0-5]?[0-9])(?:分|:([0-5][0-9])(?:\.0*)?)?)(?: ?(?:Z|\+09:?00|JST))?"
)


@dataclass
class Readings:
    """One column of one file."""

    name: str
    station: str  # readings of one station join up
    dated: bool  # hours count from EPOCH
    levels_m: dict[float, float] = field(default_factory=dict)  # by hour
    provisional: int = 0

    def add(self, where: str, t_h: float, z_m: float | None, flag: str) -> None:
        if z_m is None or flag in MISSING_FLAGS:
            return
        before_m = self.levels_m.setdefault(round(t_h, 6), z_m)
        if before_m != z_m:
            raise input_error(
                "{where}: this time has two stages, {first:g} and {second:g}",
                where=where,
                first=before_m,
                second=z_m,
            )
        self.provisional += flag == PROVISIONAL


def level_m(where: str, cell: object, point: str | None = ".", factor: float = 1.0) -> float | None:
    """A stage, or None for what gauges write in place of one. `point` is the decimal mark."""
    if is_blank(cell) or str(cell).strip() in _MISSING:
        return None
    try:
        written, z_m = (parse_number(cell, point, LEVEL, each) for each in (1.0, factor))
    except ValueError as cause:
        raise input_error(
            "{where}: the stage '{cell}' {cause}", where=where, cell=str(cell)[:40], cause=cause
        ) from None
    if re.fullmatch(r"-99+(\.9+)?|9999+(\.9+)?|999\.99", f"{written:.10g}"):
        return None
    if not -100 <= z_m <= 4000:
        raise input_error(
            "{where}: the stage {stage:g} is outside -100 to 4000 m", where=where, stage=z_m
        )
    return z_m


def is_header(cells: Sequence[str]) -> bool:
    names = [squash(cell[:120]) for cell in cells]
    times = [name for name in names if _TIME.match(name)]
    return bool(times) and any(_STAGE.search(name) for name in names if name not in times)


def table_readings(layer: Layer, columns: Sequence[str], has_zero: bool) -> list[Readings]:
    """A table's readings. By elapsed hours each stage column is a flood; by dates, a station."""
    if not layer.features:
        raise input_error("{file}: the table has no rows", file=layer.name)
    headers = list(layer.features[0].values)
    stages = _stage_headers(layer.name, headers, columns)
    others = [header for header in headers if header not in stages]
    times = [header for header in others if _TIME.match(squash(header))]
    if len(times) not in (1, 2):
        raise input_error(
            "{file}: one column must be the time (time, 日時, t_h), or two the date and the "
            "hour; the headers found are: {headers}",
            file=layer.name,
            headers=_listed(headers),
        )
    rows = [row for row in layer.features if not all(is_blank(row.values[h]) for h in stages)]
    hours, dated = _hours(layer.name, rows, times)
    if dated and len(stages) > 1:
        raise input_error(
            "{file}: {headers} are all stages; name the column to use",
            file=layer.name,
            headers=_listed(stages),
        )
    flags = [header for header in others if _FLAG.search(squash(header))]
    found = []
    for header in stages:
        factor = _factor(layer.name, header, LEVEL, has_zero)
        point = decimal_mark(row.values[header] for row in rows)
        after = headers[headers.index(header) + 1 :][:1]
        flag = next((each for each in after if each in flags), None)
        name = f"{layer.name} ({header.strip()})" if len(stages) > 1 else layer.name
        found.append(Readings(name, "", dated))
        for row, t_h in zip(rows, hours):
            where = listed((layer.name, row.where))
            z_m = level_m(where, row.values[header], point, factor)
            found[-1].add(where, t_h, z_m, str(row.values[flag] or "") if flag else "")
    return found


def _stage_headers(name: str, headers: Sequence[str], columns: Sequence[str]) -> list[str]:
    if columns:
        stages = [header for header in headers if squash(header) in map(squash, columns)]
    else:
        stages = [
            header
            for header in headers
            if _STAGE.search(squash(header)) and not _FLAG.search(squash(header))
            if not _OTHER.search(squash(header))
            if not meanings(header, (HWL, NORMAL_LEVEL, GROUNDWATER))
        ]
    for header in stages or headers:
        if _OTHER.search(squash(header)) and (stages or not columns):
            raise input_error(
                "{file}: '{header}' is discharge or rain, not stage; give a column of water "
                "levels (stage_m, 水位)",
                file=name,
                header=header,
            )
        if _DAILY.search(squash(header)):
            raise input_error(
                "{file}: '{header}' is daily, which hides a flood; give hourly stage",
                file=name,
                header=header,
            )
    if not stages:
        if not columns:
            raise input_error(
                "{file}: there is no column of stage (stage_m, 水位); the headers found are: "
                "{headers}",
                file=name,
                headers=_listed(headers),
            )
        raise input_error(
            "{file}: there is no column {columns}; the headers found are: {headers}",
            file=name,
            columns=_listed(columns),
            headers=_listed(headers),
        )
    return stages


def _hours(name: str, rows: Sequence[Feature], times: Sequence[str]) -> tuple[list[float], bool]:
    """Each row's time, and whether these are dates."""
    hours: list[float] = []
    kinds, day = set(), None
    factor = _factor(name, times[0], HOURS, True) if len(times) == 1 else 1.0
    in_days = not stated_units(times[0]) and not re.search("経過|elapsed|hour", squash(times[0]))
    for row in rows:
        cell = row.values[times[0]]
        # Merged cells leave the date on a day's first row only.
        cell = day = day if len(times) == 2 and is_blank(cell) else cell
        try:
            if is_blank(cell):
                raise ValueError(tr("is blank"))
            t_h = dated_h(cell) or (serial_h(cell) if in_days else None)
            kinds.add(t_h is not None)
            if len(kinds) > 1 or (t_h is None and len(times) == 2):
                raise ValueError(tr("is not of the same kind as the others, or not a date"))
            if t_h is None:
                t_h = elapsed_h(cell, factor)
                # Times of day that pass midnight would otherwise be shuffled into one day.
                if hours and t_h < hours[-1]:
                    raise ValueError(tr("is before the row above; give dates, or elapsed hours"))
            elif len(times) == 2:
                cell = row.values[times[1]]
                t_h = t_h // 24 * 24 + hour_of_day(cell)
        except ValueError as cause:
            fault = mark("{where}: the time '{cell}' {cause}")
            if is_blank(cell):
                fault = mark("{where}: the time {cause}")
            where = listed((name, row.where))
            raise input_error(fault, where=where, cell=str(cell)[:40], cause=cause) from None
        hours.append(t_h)
    # A spreadsheet's hourly times are 0.04 apart; read as hours, a flood would be far too short.
    if kinds == {False} and not stated_units(times[0]) and hours[-1] - hours[0] < len(hours) / 15:
        raise input_error(
            "{file}: '{header}' may be in days; state its unit, as in 'time (h)'",
            file=name,
            header=times[0],
        )
    return hours, True in kinds


def _factor(name: str, header: str, kind: Quantity, has_zero: bool) -> float:
    """The factor that converts from the unit which a header states."""
    units = stated_units(header)
    if not has_zero and LOCAL_DATUMS.intersection(units):
        raise input_error(
            "{file}: '{header}' is on a local datum; give its height as the gauge zero",
            file=name,
            header=header,
        )
    units = [unit for unit in units if unit not in LOCAL_DATUMS]
    factors = {kind.factors.get(unit, 0.0) for unit in units} or {1.0}
    if len(factors) > 1 or 0 in factors:
        raise input_error(
            "{file}: the unit of '{header}' is not known; give it in {unit}",
            file=name,
            header=header,
            unit=kind.unit,
        )
    return factors.pop()


def _listed(headers: Sequence[str]) -> str:
    return listed(quoted(header.strip()[:40]) for header in headers[:30])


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
