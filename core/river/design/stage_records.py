"""Stage records: hourly files of the 水文水質データベース, and tables."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import islice
from pathlib import Path

import numpy as np

from ...base.feedback import Feedback
from ...base.language import all_of, input_error, listed, tr
from ...io.archives import files_in, suffix
from ...io.csv_table import MAX_ROWS, table_from_rows, table_from_text
from ...io.layers import Layer
from ...io.text import decode
from ...io.vector_files import WORKBOOKS
from ...io.workbook import read_xlsx
from .fields import DESIGN_FIELDS
from .recorded import StageRecord
from .stage_table import (
    EPOCH,
    MISSING_FLAGS,
    PROVISIONAL,
    Readings,
    dated_h,
    is_header,
    level_m,
    table_readings,
)

MAX_RECORD_BYTES = 32 * 2**20
MAX_READINGS = 2_000_000  # two centuries of hours
_LIMITS = dict.fromkeys((".dat", ".csv", ".tsv"), MAX_RECORD_BYTES)
_TITLE = re.compile(r"(時刻|日)(水位|流量|雨量)\w{0,4}?[月年]表")
_STATION_KEYS = ("観測所記号", "観測所名")
_HEADER_WITHIN = 50


def read_stage_records(
    paths: Sequence[str | Path],
    feedback: Feedback,
    gauge_zero_m: float | None = None,
    columns: Sequence[str] = (),
) -> list[StageRecord]:
    """One record of all the dated readings, and one for each column against elapsed hours.

    A bad file stops the rest, since leaving a flood out would shrink the design flood.
    """
    if gauge_zero_m is not None and not -100 <= gauge_zero_m <= 4000:
        raise input_error(
            "The gauge zero ({zero:g} m) is outside -100 to 4000 m", zero=gauge_zero_m
        )
    found: list[Readings] = []
    count = 0
    for path in paths:
        for readings in _readings(Path(path), columns, gauge_zero_m is not None):
            found.append(readings)
            count += len(readings.levels_m)
            if count > MAX_READINGS:
                raise input_error(
                    "{file}: past the limit of {limit:,} readings in all",
                    file=path,
                    limit=MAX_READINGS,
                )
    if not found:
        raise input_error("{files}: no stage record (.dat or .csv) was found", files=listed(paths))
    for readings in found:
        _check_step(readings)
        if not readings.levels_m:
            feedback.warn("{file}: all its readings are missing", file=readings.name)
        if readings.provisional:
            feedback.warn(
                "{file}: {count} readings are provisional",
                file=readings.name,
                count=readings.provisional,
            )
    dated = [each for each in found if each.dated and each.levels_m]
    series = [_joined(dated)] if dated else []
    series += [each for each in found if not each.dated and each.levels_m]
    return [_record(each, gauge_zero_m or 0.0) for each in series or found]


def _readings(path: Path, columns: Sequence[str], has_zero: bool) -> Iterator[Readings]:
    if suffix(path.name) in WORKBOOKS:
        yield from table_readings(read_xlsx(path, DESIGN_FIELDS), columns, has_zero)
        return
    for file in files_in(path, _LIMITS):
        lines = re.split(r"\r\n|\r|\n", decode(file.read(), file.name))
        top = [_cells(line) for line in lines[:_HEADER_WITHIN]]
        header = next((index for index, cells in enumerate(top) if is_header(cells)), None)
        title = _TITLE.search("".join(lines[:5])[:1000])
        if title and header is None:
            yield _database_file(file.name, title[0], lines)
        else:
            yield from table_readings(_table(file.name, lines, header), columns, has_zero)


def _table(name: str, lines: Sequence[str], header: int | None) -> Layer:
    """A stage table from its header on, which the common reader could mistake for a title."""
    if header is None:
        return table_from_text(name, "\n".join(lines), DESIGN_FIELDS)
    reader = csv.reader(
        lines[header:], delimiter=_delimiter(lines[header]), skipinitialspace=True, strict=True
    )
    try:
        rows: list[list[str]] = [[]] * header + list(islice(reader, MAX_ROWS + 1))
    except csv.Error:
        raise input_error(
            "{file}: a quotation mark is not closed, or a cell is too long", file=name
        ) from None
    return table_from_rows(name, rows, DESIGN_FIELDS)


def _delimiter(line: str) -> str:
    return next((each for each in "\t;" if each in line.strip()), ",")


def _cells(line: str) -> list[str]:
    return [cell.strip().strip('"').strip() for cell in line.split(_delimiter(line), 100)]


def _database_file(name: str, title: str, lines: Sequence[str]) -> Readings:
    if not title.startswith("時刻水位"):
        kinds = {"日": tr("daily"), "流量": tr("discharge"), "雨量": tr("rainfall")}
        kind = " ".join(said for word, said in kinds.items() if word in title)
        raise input_error(
            "{file}: this is a {kind} table ({title}); give hourly stage (時刻水位月表)",
            file=name,
            kind=kind,
            title=title,
        )
    readings, about = Readings(name, "", dated=True), {}
    for number, line in enumerate(lines, 1):
        where, cells = tr("{file}, line {number}", file=name, number=number), _cells(line)
        if not cells[0][:1].isdigit():  # titles, comments, and the row of hours
            if len(cells) > 48 and cells[0][:1] != "#" and re.fullmatch(r"[-\d.]+", cells[1]):
                raise input_error("{where}: the row of readings has no date", where=where)
            about[cells[0]] = "".join(cells[1:2])
            continue
        try:
            day_h = dated_h(cells[0])
            if day_h is None or day_h % 24:
                raise ValueError(tr("is not a date such as 2023/01/31"))
        except ValueError as cause:
            raise input_error(
                "{where}: '{cell}' {cause}", where=where, cell=cells[0][:40], cause=cause
            ) from None
        # The last flag is a space, which editors trim.
        if len(cells) < 48 or any(cells[49:]):
            raise input_error(
                "{where}: a day has 24 pairs of stage and flag, but this has not", where=where
            )
        for hour, (cell, flag) in enumerate(islice(zip(cells[1::2], [*cells[2::2], ""]), 24), 1):
            if flag not in ("", PROVISIONAL, *MISSING_FLAGS):
                raise input_error(
                    "{where}: the flag '{flag}' at hour {hour} is not known",
                    where=where,
                    flag=flag[:40],
                    hour=hour,
                )
            if flag not in MISSING_FLAGS:
                readings.add(where, day_h + hour, level_m(where, cell), flag)
    readings.station = next((about[key] for key in _STATION_KEYS if about.get(key)), "")
    return readings


def _check_step(readings: Readings) -> None:
    steps_h = np.diff(sorted(readings.levels_m))
    if readings.dated and len(steps_h) and steps_h.min() >= 24:
        raise input_error(
            "{file}: it is daily, which hides a flood; give hourly stage", file=readings.name
        )


def _joined(parts: Sequence[Readings]) -> Readings:
    stations = {part.station: part.name for part in parts if part.station}
    if len(stations) > 1:
        names = all_of(list(stations.values())[:2])
        raise input_error(
            "{files} are of different stations; a design flood is built at one", files=names
        )
    name = parts[0].name
    if len(parts) > 1:
        name = tr("{file} and {count} more", file=name, count=len(parts) - 1)
    whole = Readings(name, "", dated=True)
    for part in parts:
        for t_h, z_m in part.levels_m.items():
            if whole.levels_m.setdefault(t_h, z_m) != z_m:
                other = next(each for each in parts if t_h in each.levels_m)
                raise input_error(
                    "{first} and {second} give different stages for {when:%Y-%m-%d %H:%M}",
                    first=other.name,
                    second=part.name,
                    when=EPOCH + timedelta(minutes=round(60 * t_h)),
                )
    return whole


def _record(readings: Readings, gauge_zero_m: float) -> StageRecord:
    if len(readings.levels_m) < 3:
        raise input_error("{file}: it has fewer than three readings", file=readings.name)
    t_h, z_m = np.array(sorted(readings.levels_m.items())).T
    z_m = np.round(z_m + gauge_zero_m, 4)
    if not readings.dated:
        return StageRecord(readings.name, t_h, z_m)
    start = EPOCH + timedelta(seconds=round(3600 * t_h[0]))
    return StageRecord(readings.name, t_h - t_h[0], z_m, start)
