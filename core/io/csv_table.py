"""A CSV file or a sheet's cells, as a layer without geometry.

The header may stand below titles. It is found by the headers of the `known` fields.
"""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, zip_longest
from pathlib import Path

from ..base.language import input_error, tr
from .columns import is_unit, meanings, stated_units
from .field import Field
from .layers import Feature, Layer
from .text import read_text
from .values import is_blank

MAX_ROWS = 500_000
MAX_COLUMNS = 1000
_HEADER_WITHIN = 50  # rows that are not empty
_HEADER_CELLS = 100  # of each, enough to recognise it

Known = tuple[Field, ...]
_Row = tuple[int, list[object]]  # the number that a spreadsheet shows, and the cells


def read_csv(path: str | Path, known: Known) -> Layer:
    return table_from_text(Path(path).name, read_text(path), known)


def table_from_text(name: str, text: str, known: Known) -> Layer:
    delimiter = max(",\t;", key=lambda candidate: _fit(text, candidate, known))
    rows: list[list[str]] = []
    try:
        for row in islice(_split(text, delimiter), MAX_ROWS + 1):
            rows.append(row)
    except csv.Error:
        raise input_error(
            "{file}, row {number}: a quotation mark is not closed, or a cell is too long",
            file=name,
            number=len(rows) + 1,
        ) from None
    return table_from_rows(name, rows, known)


def table_from_rows(name: str, rows: Sequence[Sequence[object]], known: Known) -> Layer:
    """The table in a grid of cells whose first row is row 1."""
    if len(rows) > MAX_ROWS:
        raise input_error(
            "{file}: the table has more than the limit of {limit:,} rows", file=name, limit=MAX_ROWS
        )
    filled = _filled(rows)
    if not filled:
        raise input_error("{file}: the table is empty", file=name)
    for number, cells in filled:
        if any(cell is not None for cell in cells[MAX_COLUMNS:]):
            raise input_error(
                "{file}, row {number}: more than the limit of {limit} columns",
                file=name,
                number=number,
                limit=MAX_COLUMNS,
            )
    start = _header_index(filled, known)
    header_rows, body = [filled[start][1]], filled[start + 1 :]
    headers = _texts(header_rows[0])
    while body and len(header_rows) < 3:
        merged = _merge(name, headers, body[0], known)
        if merged is None:
            break
        headers = merged
        header_rows.append(body.pop(0)[1])
    # Printed tables repeat their header on each page, and end in notes.
    body = [row for row in body if row[1] not in header_rows and not _is_note(row[1])]
    _check_widths(name, headers, body)
    keys = _keys(headers)
    features = [
        Feature(
            tr("row {number}", number=n),
            {key: cells[i] if i < len(cells) else None for i, key in keys.items()},
        )
        for n, cells in body
    ]
    return Layer(name, [f for f in features if not all(map(is_blank, f.values.values()))])


def _split(text: str, delimiter: str) -> Iterator[list[str]]:
    # Strict, or an unclosed quotation mark would swallow the rows below it.
    text = re.sub(rf'" +(?=[{delimiter}\r\n]|\Z)', '"', text)
    stream = io.StringIO(text, newline="")
    return csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=True)


def _fit(text: str, delimiter: str, known: Known) -> tuple[int, int]:
    """How well a delimiter parts the text: known headers in one row, then cells in most rows."""
    lines = (line for line in io.StringIO(text[:200_000], newline=None) if line.strip(",;\t \n"))
    rows = [line.split(delimiter) for line in islice(lines, _HEADER_WITHIN)] or [[]]
    most = max(_count_known(row, known) for row in rows)
    return most, sorted(map(len, rows))[len(rows) // 2]


def _filled(rows: Sequence[Sequence[object]]) -> list[_Row]:
    cleaned = ([_cell(value) for value in row] for row in rows)
    return [row for row in enumerate(cleaned, 1) if any(cell is not None for cell in row[1])]


def _cell(value: object) -> object:
    if isinstance(value, str):
        return value.strip() or None
    return None if is_blank(value) else value


def _texts(cells: Sequence[object]) -> list[str]:
    return ["" if cell is None else str(cell) for cell in cells]


def _count_known(cells: Sequence[object], known: Known) -> int:
    names = [c for c in cells[:_HEADER_CELLS] if isinstance(c, str) and not _is_numeric(c)]
    return sum(bool(meanings(name.strip(), known)) for name in names)


def _is_numeric(cell: object) -> bool:
    return not isinstance(cell, str) or bool(re.fullmatch(r"[-+\d.,eE\s]*", cell))


def _is_note(cells: Sequence[object]) -> bool:
    texts = [text for text in _texts(cells) if text]
    return len(texts) == 1 and texts[0].startswith(("# ", "※", "注"))


def _header_index(rows: Sequence[_Row], known: Known) -> int:
    """The first row with the most known headers, else the first about as wide as the table."""
    top = [cells for _, cells in rows[:_HEADER_WITHIN]]
    scores = [_count_known(cells, known) for cells in top]
    if max(scores) >= 2:
        return scores.index(max(scores))
    # One known name proves little: it may be a title (河川名, 白川) or a value.
    widths = [sum(cell is not None for cell in cells) for cells in top]
    return next(i for i, width in enumerate(widths) if 2 * width > max(widths))


def _merge(name: str, headers: list[str], row: _Row, known: Known) -> list[str] | None:
    """The headers joined with a row of units or of translations; None if the row is data."""
    number, cells = row
    texts = ["" if is_blank(text.strip("()[]（）")) else text for text in _texts(cells)]
    said = [text for text in texts if text and text.lower() not in ("単位", "unit", "units")]
    pairs = list(zip_longest(headers, texts, fillvalue=""))
    if not said or any(map(_is_numeric, said)):
        return None
    if _count_known(said, known) >= min(2, len(said)) and not all(map(is_unit, said)):
        where = tr("{file}, row {number}", file=name, number=number)
        return [_translated(where, first, second, known) for first, second in pairs]
    if 2 * sum(map(is_unit, said)) > len(said) and not any(re.match(r"[-+]?\d", s) for s in said):
        return [
            f"{header} ({unit.strip('()[]（）')})" if header and unit in said else header
            for header, unit in pairs
        ]
    return None


def _translated(where: str, first: str, second: str, known: Known) -> str:
    upper, lower = meanings(first, known), meanings(second, known)
    if not upper:
        first, second = (second, first) if lower or not first else (first, second)
    elif lower and not upper & lower:
        raise input_error(
            "{where}: the header '{lower}' stands under '{upper}', another column",
            where=where,
            lower=second,
            upper=first,
        )
    # A unit in either language counts.
    units = [second] if is_unit(second) and not meanings(second, known) else stated_units(second)
    return first + "".join(f" ({unit})" for unit in units if unit not in stated_units(first))


def _check_widths(name: str, headers: Sequence[str], body: Sequence[_Row]) -> None:
    """Refuse a row whose values may stand under the wrong headers."""
    named = max((i for i, header in enumerate(headers, 1) if header), default=0)
    # Where blank last cells are written out, every row should be of one length.
    padded = any(len(cells) == len(headers) and cells[-1] is None for _, cells in body)
    for number, cells in body:
        spills = any(cell is not None for cell in cells[len(headers) :])
        uneven = len(cells) < named or len(cells) > len(headers)
        if spills or (padded and uneven and cells[min(len(cells), named) - 1] is not None):
            advice = (
                tr("a value that holds the separator needs quotes")
                if len(cells) > len(headers)
                else tr("a cell is missing")
            )
            raise input_error(
                "{file}, row {number}: {cells} cells under {headers} headers; {advice}",
                file=name,
                number=number,
                cells=len(cells),
                headers=len(headers),
                advice=advice,
            )


def _keys(headers: Sequence[str]) -> dict[int, str]:
    """Headers by position. A repeat gains a space: it is refused only if that column is read."""
    keys: dict[int, str] = {}
    for i, header in enumerate(headers):
        if header:
            keys[i] = header + " " * headers[:i].count(header)
    return keys


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """UTF-8 with the mark without which Japanese Excel takes it for Shift_JIS."""
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode("utf-8-sig")
