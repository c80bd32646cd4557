"""The cells of an xlsx sheet. QGIS ships no reader that leaves a title above the header alone."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
import zlib
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..layers import Layer
from .table import MAX_COLUMNS, MAX_ROWS, table_from_rows
from .text import read_bytes
from .xml_tree import MAX_XML_BYTES, Element, parse_xml

_PREFIX = re.compile(rb"(</?)\w+:")  # some writers put every tag in a namespace prefix


def read_xlsx(path: Path, sheet: str = "") -> Layer:
    """The sheet of that name, or else the only one that holds anything."""
    try:
        with zipfile.ZipFile(io.BytesIO(read_bytes(path))) as book:
            sheets = _sheets(book, str(path))
    except (zipfile.BadZipFile, zlib.error, KeyError, IndexError, EOFError, RuntimeError):
        raise InputError(f"{path}: it is not an xlsx workbook, or is damaged or locked") from None
    filled = [name for name, rows in sheets.items() if any(rows)]
    if sheet not in sheets and (sheet or len(filled) > 1):
        raise InputError(
            f"{path}: its sheets are {', '.join(filled)}; name one, as '{path}|layername=NAME'"
        )
    chosen = sheet or next(iter(filled), "")
    return table_from_rows(f"{path}, sheet {sheet}" if sheet else str(path), sheets.get(chosen, []))


def _sheets(book: zipfile.ZipFile, name: str) -> dict[str, list[list[Any]]]:
    def part(member: str, root: str) -> Element:
        if book.getinfo(member).file_size > MAX_XML_BYTES:
            raise InputError(f"{name}: it is too large for a workbook; save the table as CSV")
        return parse_xml(_PREFIX.sub(rb"\1", book.read(member)), name, (root,))

    targets = {
        link.attributes["Id"]: posixpath.join("/xl", link.attributes["Target"]).lstrip("/")
        for link in part("xl/_rels/workbook.xml.rels", "Relationships").children
    }
    shared = "xl/sharedStrings.xml"
    strings = (
        [_string(s) for s in part(shared, "sst").children] if shared in book.namelist() else []
    )
    sheets = {}
    for sheet in part("xl/workbook.xml", "workbook").all("sheet"):
        link = [value for key, value in sheet.attributes.items() if key.endswith(":id")]
        if sheet.attributes.get("state", "visible") == "visible":
            cells = part(targets[link[0]], "worksheet")
            sheets[sheet.attributes["name"]] = _rows(cells, strings, name)
    return sheets


def _string(item: Element) -> str:
    """Japanese Excel keeps each cell's reading (rPh) beside its text."""
    runs = [item, *(child for child in item.children if child.tag == "r")]
    return "".join(text.text for run in runs for text in run.children if text.tag == "t")


def _rows(sheet: Element, strings: list[str], name: str) -> list[list[Any]]:
    rows: dict[int, list[Any]] = {}
    number = 0
    for row in sheet.all("row"):
        given = row.attributes.get("r", "")
        number = int(given) if given.isdecimal() else number + 1
        cells: dict[int, Any] = {}
        column = 0
        for cell in row.children:
            letters = cell.attributes.get("r", "").rstrip("0123456789")[:3]
            place = sum(26**i * (ord(letter) - 64) for i, letter in enumerate(letters[::-1]))
            column = place or column + 1
            if (value := _value(cell, strings)) is not None:
                cells[column] = value
        if cells and (number > MAX_ROWS or max(cells) > MAX_COLUMNS):
            raise InputError(f"{name}: it is past {MAX_ROWS:,} rows or {MAX_COLUMNS} columns")
        if cells:
            rows[number] = [cells.get(index) for index in range(1, max(cells) + 1)]
    return [rows.get(index, []) for index in range(1, max(rows, default=0) + 1)]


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
