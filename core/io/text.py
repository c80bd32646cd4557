"""Bytes from a user's file, and text from those bytes."""

from __future__ import annotations

import codecs
from pathlib import Path

from ..base.language import input_error, mark, tr
from ..errors import InputError

MAX_FILE_BYTES = 256 * 2**20

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = (
    (b"PK\x03\x04", mark("an xlsx workbook or a zip")),
    (b"\xd0\xcf\x11\xe0", mark("an old Excel (xls) workbook")),
    (b"%PDF", mark("a PDF")),
    (b"SQLite format", mark("a GeoPackage or another database")),
)


def encodings(data: bytes) -> tuple[str, ...]:
    """The encodings that the bytes may be in, likeliest first."""
    for signature, encoding in _MARKS:
        if data.startswith(signature):
            return (encoding,)
    # Digits and separators have one zero byte each in UTF-16, and none in the others.
    head = data[:4096].rstrip(b"\0")
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if 20 * (even + odd) > len(head):
        return ("utf-16-be",) if even > odd else ("utf-16-le",)
    # Japanese in cp932 is almost never valid UTF-8, whereas the reverse is common.
    return ("utf-8", "cp932")


def decode(data: bytes, name: str) -> str:
    """Text from UTF-8, UTF-16 or cp932, whatever the file declares."""
    for signature, kind in _NOT_TEXT:
        if data.startswith(signature):
            raise input_error("{file}: this is {kind}, not a text file", file=name, kind=tr(kind))
    good = 0
    for encoding in encodings(data):
        try:
            # Old DOS tools end a file with Ctrl-Z, or pad it with zeros.
            text = data.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0")
        except UnicodeDecodeError as error:
            good = max(good, error.start)
            continue
        if "\0" in text:
            raise input_error("{file}: this is not a text file", file=name)
        return text
    line = data.count(b"\n", 0, good) + 1
    raise input_error(
        "{file}, line {number}: the text is not UTF-8, UTF-16 or Shift_JIS; save it as UTF-8",
        file=name,
        number=line,
    )


def read_bytes(path: str | Path, limit: int = MAX_FILE_BYTES) -> bytes:
    """The whole of a file of at most `limit` bytes."""
    file = Path(path)
    try:
        if file.is_dir():
            raise input_error("{file}: this is a folder, not a file", file=path)
        if file.stat().st_size <= limit:
            with file.open("rb") as stream:
                data = stream.read(limit + 1)  # a pipe states no size
            if len(data) <= limit:
                return data
    except FileNotFoundError:
        raise input_error("{file}: there is no such file", file=path) from None
    except OSError as error:
        raise input_error(
            "{file}: the file cannot be read ({cause})", file=path, cause=error.strerror
        ) from None
    raise too_large(path, limit)


def too_large(file: str | Path, limit: int) -> InputError:
    size_mb = limit / 2**20
    return input_error(
        "{file}: the file is larger than the limit of {size:g} MB", file=file, size=size_mb
    )


def read_text(path: str | Path) -> str:
    return decode(read_bytes(path), str(path))
