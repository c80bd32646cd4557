"""The cells of an xlsx sheet. QGIS ships no reader that leaves a title above the header alone."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
import zlib
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from ..base.language import input_error, listed, tr
from .csv_table import MAX_COLUMNS, MAX_ROWS, Known, table_from_rows
from .layers import Layer
from .text import read_bytes
from .xml_tree import MAX_XML_BYTES, Element, parse_xml

_DATE_FORMATS = (*range(14, 18), 22, *range(27, 32), *range(34, 37), *range(50, 59))
_TIME_FORMATS = (*range(18, 22), 32, 33, 45, 46, 47)
_PREFIX = re.compile(rb"(</?)\w+:")  # some writers put every tag in a namespace prefix


def read_xlsx(path: Path, known: Known, sheet: str = "", prefer: str = "") -> Layer:
    """The sheet of that name, or else the preferred one, or the only one that holds anything."""
    try:
        with zipfile.ZipFile(io.BytesIO(read_bytes(path))) as book:
            sheets = _sheets(book, str(path))
    except (zipfile.BadZipFile, zlib.error, KeyError, IndexError, EOFError, RuntimeError):
        raise input_error(
            "{file}: it is not an xlsx workbook, or is damaged or locked", file=path
        ) from None
    filled = [name for name, rows in sheets.items() if any(rows)]
    sheet = sheet or (prefer if prefer in filled else "")
    if sheet not in sheets and (sheet or len(filled) > 1):
        raise input_error(
            "{file}: its sheets are {sheets}; name one, as '{file}|layername=NAME'",
            file=path,
            sheets=listed(filled),
        )
    chosen = sheet or next(iter(filled), "")
    return table_from_rows(
        tr("{file}, sheet {sheet}", file=path, sheet=sheet) if sheet else str(path),
        sheets.get(chosen, []),
        known,
    )


def _sheets(book: zipfile.ZipFile, name: str) -> dict[str, list[list[Any]]]:
    def part(member: str, root: str) -> Element:
        if book.getinfo(member).file_size > MAX_XML_BYTES:
            raise input_error(
                "{file}: it is too large for a workbook; save the table as CSV", file=name
            )
        return parse_xml(_PREFIX.sub(rb"\1", book.read(member)), name, (root,))

    targets = {
        link.attributes["Id"]: posixpath.join("/xl", link.attributes["Target"]).lstrip("/")  # no-tr
        for link in part("xl/_rels/workbook.xml.rels", "Relationships").children  # no-tr
    }
    shared = "xl/sharedStrings.xml"
    strings = (
        [_string(s) for s in part(shared, "sst").children] if shared in book.namelist() else []
    )
    styles = "xl/styles.xml"
    formats = _formats(part(styles, "styleSheet")) if styles in book.namelist() else {}
    sheets = {}
    for sheet in part("xl/workbook.xml", "workbook").all("sheet"):
        link = [value for key, value in sheet.attributes.items() if key.endswith(":id")]
        if sheet.attributes.get("state", "visible") == "visible":
            cells = part(targets[link[0]], "worksheet")
            sheets[sheet.attributes["name"]] = _rows(cells, strings, formats, name)
    return sheets


def _string(item: Element) -> str:
    """Japanese Excel keeps each cell's reading (rPh) beside its text."""
    runs = [item, *(child for child in item.children if child.tag == "r")]
    return "".join(text.text for run in runs for text in run.children if text.tag == "t")


def _rows(
    sheet: Element, strings: list[str], formats: dict[str, str], name: str
) -> list[list[Any]]:
    rows: dict[int, list[Any]] = {}
    number = 0
    for row in sheet.all("row"):
        given = row.attributes.get("r", "")
        number = int(given) if given.isdecimal() else number + 1
        cells: dict[int, Any] = {}
        column = 0
        for cell in row.children:
            column = _column(cell.attributes.get("r", "")) or column + 1
            if (value := _value(cell, strings)) is not None:
                cells[column] = _formatted(value, formats.get(cell.attributes.get("s", ""), ""))
        if cells and (number > MAX_ROWS or max(cells) > MAX_COLUMNS):
            raise input_error(
                "{file}: it is past {rows:,} rows or {columns} columns",
                file=name,
                rows=MAX_ROWS,
                columns=MAX_COLUMNS,
            )
        if cells:
            rows[number] = [cells.get(index) for index in range(1, max(cells) + 1)]
    for merged in sheet.all("mergeCell"):  # a cell merged downward speaks for each of its rows
        if corners := re.fullmatch(r"([A-Z]+)(\d+):[A-Z]+(\d+)", merged.attributes.get("ref", "")):
            at, top = _column(corners[1]) - 1, int(corners[2])
            value = rows.get(top, [])[at : at + 1]
            for below in range(top + 1, min(int(corners[3]), max(rows, default=0)) + 1):
                if value and below in rows:
                    rows[below] += [None] * (at + 1 - len(rows[below]))
                    rows[below][at] = value[0]
    return [rows.get(index, []) for index in range(1, max(rows, default=0) + 1)]


def _column(reference: str) -> int:
    letters = reference.rstrip("0123456789")[:3]
    return sum(26**i * (ord(letter) - 64) for i, letter in enumerate(letters[::-1]))


def _formats(styles: Element) -> dict[str, str]:
    """Which cell styles show a number as a "date" or as a "time"."""
    kinds = {**dict.fromkeys(_DATE_FORMATS, "date"), **dict.fromkeys(_TIME_FORMATS, "time")}
    known = {str(number): kind for number, kind in kinds.items()}
    for each in styles.all("numFmt"):
        code = each.attributes.get("formatCode", "").lower()
        code = re.sub(r'"[^"]*"|\\.|\[(?!h+\])[^]]*\]|general|g/標準|e[+-]', "", code)
        kind = "date" if re.search("[yde]", code) else "time" if "h" in code else ""
        known[each.attributes.get("numFmtId", "")] = kind
    cells = [style for listed in styles.all("cellXfs") for style in listed.children]
    return {str(n): known.get(s.attributes.get("numFmtId", ""), "") for n, s in enumerate(cells)}


def _formatted(value: Any, kind: str) -> Any:
    """Excel keeps dates and times as days; read as a plain number, 18:00 would be 0.75."""
    if not kind or not isinstance(value, float) or not 0 <= value < 2e6:
        return value
    if kind == "date":
        return datetime(1899, 12, 30) + timedelta(seconds=round(86400 * value))
    return "{}:{:02d}".format(*divmod(round(1440 * value), 60))


def _value(cell: Element, strings: list[str]) -> Any:
    kind, parts = cell.attributes.get("t", "n"), {child.tag: child for child in cell.children}
    if "is" in parts:
        return _string(parts["is"])
    text = parts["v"].text if "v" in parts else ""
    if not text:
        # A formula that was never calculated is not a blank.
        return f"={parts['f'].text}" if "f" in parts and kind != "str" else None
    try:
        return strings[int(text)] if kind == "s" else float(text) if kind == "n" else text
    except ValueError:
        return text
