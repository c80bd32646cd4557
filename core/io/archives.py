"""The files in a folder or a zip. A zip is read in memory; nothing is written."""

from __future__ import annotations

import io
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, NoReturn

from ..base.language import input_error
from ..errors import InputError
from .text import MAX_FILE_BYTES, read_bytes, too_large

MAX_MEMBERS = 200_000
MAX_UNPACKED_BYTES = 4 * 2**30  # of the members that are read, inner zips included
MAX_NESTING = 2  # a zip of zips

_UTF8_NAMES = 0x800
_ENCRYPTED = 0x1
# What zipfile raises on a damaged archive.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    ValueError,
    RuntimeError,
    OverflowError,
)

Limits = Mapping[str, int]  # the suffixes wanted, and the largest size of each


@dataclass(frozen=True)
class File:
    """A file to be read before the next one is asked for."""

    name: str
    read: Callable[[], bytes]  # raises InputError


def suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def files_in(path: Path, limits: Limits) -> Iterator[File]:
    """The wanted files in a folder or a zip, at any depth, in order of name. Any other path is
    itself the file, whatever its suffix."""
    if not path.is_dir():
        yield from _opened(path, limits)
        return
    failures: list[OSError] = []
    files: list[Path] = []
    for folder, folders, names in os.walk(path, onerror=failures.append):
        folders[:] = [name for name in folders if not _is_hidden(name)]
        files += (Path(folder, name) for name in names if not _is_hidden(name))
    for file in sorted(files, key=Path.as_posix):
        if suffix(file.name) in (".zip", *limits):
            yield from _opened(file, limits)
    for failure in failures:
        error = input_error(
            "{folder}: the folder cannot be read ({cause})",
            folder=failure.filename,
            cause=failure.strerror,
        )
        yield _unreadable(str(failure.filename), error)


def _opened(file: Path, limits: Limits) -> Iterator[File]:
    if suffix(file.name) == ".zip":
        yield from _Archive(limits).members(str(file), file)
    else:
        limit = limits.get(suffix(file.name), max(limits.values()))
        yield File(str(file), partial(read_bytes, file, limit))


def _is_hidden(name: str) -> bool:
    return name.startswith(("._", "~$")) or name in ("__MACOSX", ".git")


def _unreadable(name: str, error: InputError) -> File:
    def read() -> NoReturn:
        raise error

    return File(name, read)


class _Archive:
    """One zip and those inside it, which share its limits."""

    def __init__(self, limits: Limits) -> None:
        self.limits = {**limits, ".zip": MAX_FILE_BYTES}
        self.count = 0
        self.size = 0

    def members(self, name: str, source: Path | IO[bytes], depth: int = 1) -> Iterator[File]:
        try:
            archive = zipfile.ZipFile(source)
        except _DAMAGE:
            error = input_error(
                "{file}: the file is not a zip, is damaged or cannot be read", file=name
            )
            yield _unreadable(name, error)
            return
        with archive:
            named = sorted(((_name(info), info) for info in archive.infolist()), key=lambda m: m[0])
            wanted = [
                (f"{name}/{member}", info)
                for member, info in named
                if suffix(member) in self.limits and not member.endswith("/")
                if not any(map(_is_hidden, member.split("/")))
            ]
            self.count += len(named)
            self.size += sum(info.file_size for _, info in wanted)
            if self.count > MAX_MEMBERS or self.size > MAX_UNPACKED_BYTES or depth > MAX_NESTING:
                error = input_error(
                    "{file}: the zip is past the limit of {count:,} files, {size:g} GB unpacked or "
                    "{depth} zips deep",
                    file=name,
                    count=MAX_MEMBERS,
                    size=MAX_UNPACKED_BYTES / 2**30,
                    depth=MAX_NESTING,
                )
                yield _unreadable(name, error)
                return
            for member, info in wanted:
                file = File(member, partial(self._read, archive, info, member))
                yield from self._inner(file, depth) if suffix(member) == ".zip" else [file]

    def _inner(self, file: File, depth: int) -> Iterator[File]:
        try:
            data = file.read()
        except InputError as error:
            yield _unreadable(file.name, error)
        else:
            yield from self.members(file.name, io.BytesIO(data), depth + 1)

    def _read(self, archive: zipfile.ZipFile, info: zipfile.ZipInfo, name: str) -> bytes:
        limit = self.limits[suffix(name)]
        if info.file_size > limit:
            raise too_large(name, limit)
        if info.flag_bits & _ENCRYPTED:
            raise input_error("{file}: the zip needs a password; unpack it first", file=name)
        # zipfile unpacks other methods without a bound on their size.
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise input_error(
                "{file}: the zip's compression is not supported; unpack it first", file=name
            )
        try:
            with archive.open(info) as stream:
                return stream.read(info.file_size + 1)
        except _DAMAGE:
            raise input_error("{file}: this member of the zip is damaged", file=name) from None


def _name(info: zipfile.ZipInfo) -> str:
    """A member's name. Japanese Windows writes cp932, which zipfile takes for cp437."""
    name = info.orig_filename
    if not info.flag_bits & _UTF8_NAMES:
        raw = name.encode("cp437")
        try:
            name = raw.decode("utf-8")
        except UnicodeDecodeError:
            name = raw.decode("cp932", "replace")
    return name.replace("\\", "/")
