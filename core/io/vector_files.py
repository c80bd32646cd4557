"""What both shells must know about a file before they hand it to GDAL."""

from __future__ import annotations

import struct
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..base.language import input_error, listed

TEXT_TABLES = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm")
OWN_TABLES = TEXT_TABLES + WORKBOOKS
_RASTERS = (".tif", ".tiff", ".asc", ".img")
_SNIFFED_BYTES = 4 << 20
LAYER_MARK = "|layername="


def path_of(source: str) -> Path:
    """The file of a source, which may name one of its layers too."""
    return Path(source.split(LAYER_MARK)[0])


def one_layer(path: Path, names: Sequence[str], prefer: str) -> str:
    """The file's only layer, or the one named like the input."""
    names = [name for name in names if name != "layer_styles"]
    if len(names) > 1 and prefer not in names:
        raise input_error(
            "{file}: it holds several layers ({layers}); name one, as '{file}|layername={first}'",
            file=path,
            layers=listed(names),
            first=names[0],
        )
    return prefer if prefer in names else next(iter(names), "")


def raster_files(path: Path) -> list[Path]:
    """The file itself, or the tiles in a folder."""
    if not path.is_dir() or (path / "hdr.adf").exists():  # an Arc/Info grid is a folder
        return [path]
    tiles = sorted(file for file in path.rglob("*") if file.suffix.lower() in _RASTERS)
    if not tiles:
        raise input_error(
            "{folder}: it holds no raster tiles ({suffixes})",
            folder=path,
            suffixes=listed(_RASTERS),
        )
    return tiles


def shapefile_encoding(path: Path) -> str | None:
    """The encoding of a shapefile that has no .cpg: UTF-8 if it reads as that, else Shift_JIS."""
    data = _undeclared_dbf(path)
    if len(data) < 32:
        return None
    header = struct.unpack_from("<H", data, 8)[0]
    names = b" ".join(data[at : at + 11].split(b"\0")[0] for at in range(32, header - 1, 32))
    text = (names + b" " + data[header:]).decode("utf-8", "replace")
    # Fixed-width fields may cut a character in two, so a few faults are no proof.
    faults, others = text.count("\ufffd"), sum(letter > "\x7f" for letter in text)
    return "CP932" if faults > others / 3 else "UTF-8"


def _undeclared_dbf(path: Path) -> bytes:
    """The start of the .dbf beside a shapefile or in its zip, unless there is a .cpg."""
    if path.suffix.lower() == ".zip":
        with suppress(zipfile.BadZipFile, RuntimeError), zipfile.ZipFile(path) as archive:
            members = {Path(name).suffix.lower(): name for name in archive.namelist()}
            if ".dbf" in members and ".cpg" not in members:
                with archive.open(members[".dbf"]) as member:
                    return member.read(_SNIFFED_BYTES)
    if path.suffix.lower() == ".shp":
        beside = {f.suffix.lower(): f for f in path.parent.iterdir() if f.stem == path.stem}
        if ".dbf" in beside and ".cpg" not in beside:
            with beside[".dbf"].open("rb") as stream:
                return stream.read(_SNIFFED_BYTES)
    return b""
