"""The text of a national cross-section file (河川定期縦横断データ作成ガイドライン)."""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ...base.arrays import Floats
from ...base.language import input_error, mark, tr
from ...errors import InputError
from ...io.values import is_blank, parse_km, parse_number
from .dem import HIGHEST_M, LOWEST_M

MAX_SURVEY_BYTES = 4 * 2**20
NO_VALUE = -9999
_WIDEST_M = 50_000
_LONGEST_LINE = 2000
_HEADER_WITHIN = 20  # rows that are not empty
# Fields of the first line.
_COUNT, _STRUCTURE, _DATE, _RIVER = 6, 11, 12, 15
# Point flags.
_LEFT_POST, _RIGHT_POST = 1, 18
_NEVER_GROUND = (_LEFT_POST, _RIGHT_POST, 12, 16)  # tops of posts and stakes, water surface
_STANDING = (19, 20, 21, 22, 23)  # fence, hedge, block wall, guard rail, house

_Row = tuple[int, list[str]]


@dataclass(frozen=True, eq=False)
class SurveyProfile:
    """One surveyed cross-section, not yet on the map. Distances are from the left post."""

    where: str
    km: float
    river: str
    date: str  # YYYYMMDD, or blank
    at_structure: bool
    right_post_m: float | None
    ground_m: Floats  # [distance, height]
    flags: Floats = field(default_factory=lambda: np.empty(0))  # of those points


def is_survey_text(text: str) -> bool:
    return bool(_rows(text[:20_000]))


def profiles(name: str, text: str) -> list[SurveyProfile]:
    """The file's section; or several, where files have been strung together."""
    rows = _rows(text)
    if not rows:
        raise input_error(
            "{file}: it is not a national cross-section file, which has a line of 16 fields "
            "and then rows of flag, distance and height",
            file=name,
        )
    starts = [index for index, (_, cells) in enumerate(rows) if _is_header(cells)]
    return [
        _profile(name, rows[start:end], len(starts) > 1)
        for start, end in zip(starts, [*starts[1:], len(rows)])
    ]


def _rows(text: str) -> list[_Row]:
    """The rows from the first header on; none if the text is of another kind."""
    lines = [
        (number, line)
        for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1)
        if line.strip(',;\t "\u3000')
    ]
    for delimiter in ",\t;":
        top = [_cells(line, delimiter) for _, line in lines[:_HEADER_WITHIN]]
        for index, (first, second) in enumerate(zip(top, top[1:])):
            if _is_header(first) and len(second) >= 3 and not "".join(second[_COUNT:]):
                return [(number, _cells(line, delimiter)) for number, line in lines[index:]]
    return []


def _cells(line: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([line[:_LONGEST_LINE]], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _is_header(cells: Sequence[str]) -> bool:
    """Whether a row has more numbers than a point, which has three and perhaps a roughness."""
    numbers = sum(bool(re.match(r"[-+−－]?\d", cell)) for cell in cells[:_DATE])
    return len(cells) > _STRUCTURE and numbers > 4


def _profile(name: str, rows: Sequence[_Row], one_of_many: bool) -> SurveyProfile:
    number, header = rows[0][0], rows[0][1] + [""] * _RIVER
    where = tr("{file}, row {number}", file=name, number=number) if one_of_many else name
    label, cell = mark("the km"), header[0]
    try:
        km = parse_km(cell)
        label, cell = mark("the point count"), header[_COUNT]
        stated = parse_number(cell, ".")
    except ValueError as cause:
        raise _bad_cell(name, number, label, cell, cause) from None
    date = re.sub(r"\D", "", header[_DATE])[:8]
    if len(rows) - 1 < stated:
        raise input_error(
            "{file}, row {number}: it states {stated:g} points, but only {count} follow",
            file=name,
            number=number,
            stated=stated,
            count=len(rows) - 1,
        )
    points = np.array([_point(name, row) for row in rows[1:]]).reshape(-1, 3)
    points = points[points[:, 1] != NO_VALUE]
    left, right = (points[points[:, 0] == flag, 1] for flag in (_LEFT_POST, _RIGHT_POST))
    origin_m = left[0] if len(left) else 0.0
    points = _ground(points[points[:, 2] != NO_VALUE])
    ground_m = points[:, 1:] - [origin_m, 0]
    if len(ground_m) < 3 or np.ptp(ground_m[:, 0]) < 5 or not np.ptp(ground_m[:, 1]):
        raise input_error(
            "{where}: it has too few ground points to be a cross-section", where=where
        )
    if len(right) and right[-1] <= origin_m:
        raise input_error(
            "{where}: its right post is not to the right of its left post", where=where
        )
    return SurveyProfile(
        where=where,
        km=km,
        river="" if is_blank(header[_RIVER]) else header[_RIVER],
        date=date if len(date) == 8 else "",
        at_structure=bool(re.match("[1-9]", header[_STRUCTURE])),
        right_post_m=float(right[-1] - origin_m) if len(right) else None,
        ground_m=ground_m,
        flags=points[:, 0],
    )


def _point(name: str, row: _Row) -> list[float]:
    number, cells = row
    fields = (
        (mark("the flag"), 0, 999),
        (mark("the distance"), -_WIDEST_M, _WIDEST_M),
        (mark("the height"), LOWEST_M, HIGHEST_M),
    )
    point = []
    for (label, low, high), cell in zip(fields, [*cells, "", ""]):
        try:
            value = parse_number(cell, "," if "," in cell else ".")
            if value != NO_VALUE and not low <= value <= high:
                raise ValueError(tr("is outside {low} to {high}", low=low, high=high))
            if label == fields[0][0] and not value.is_integer():
                raise ValueError(tr("is not a whole number"))
        except ValueError as cause:
            raise _bad_cell(name, number, label, cell, cause) from None
        point.append(value)
    return point


def _ground(points: Floats) -> Floats:
    """[flag, distance, height] of the points that are on the ground, from left to right."""
    points = points[~np.isin(points[:, 0], _NEVER_GROUND)]
    steps_m = np.diff(points[:, 1])
    # Points out of order are sorted; a wall's small steps back are kept.
    if steps_m[steps_m < 0].sum() < -5:
        points = points[np.argsort(points[:, 1], kind="stable")]
    standing = np.isin(points[:, 0], _STANDING)
    sure = points[~standing, 1:]
    if not len(sure):
        return points[:0]
    # A fence or a wall is often surveyed at its foot, and that may be the levee's toe.
    between_m = np.interp(points[:, 1], np.maximum.accumulate(sure[:, 0]), sure[:, 1])
    return points[~standing | (points[:, 2] < between_m)]


def _bad_cell(name: str, number: int, label: str, cell: str, cause: ValueError) -> InputError:
    fault = mark("{file}, row {number}: {label} '{cell}' {cause}")
    return input_error(
        fault, file=name, number=number, label=tr(label), cell=cell[:40], cause=cause
    )
