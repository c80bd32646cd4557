"""GSI's elevation tiles (基盤地図情報 数値標高モデル, JPGIS GML)."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from ...base.arrays import Floats
from ...base.language import input_error, listed, tr
from ...errors import InputError
from ...io.archives import File, files_in, suffix
from ...io.crs import LON_LAT
from ...io.text import decode, encodings
from ...io.xml_tree import Element, parse_xml
from .dem import HIGHEST_M, LOWEST_M, Raster

MAX_TILE_BYTES = 64 * 2**20
MAX_TILE_CELLS = 4_000_000  # GSI's largest tiles have 843,750
CACHED_CELLS = 8_000_000

# JGD2024 revised heights, not positions.
_SYSTEMS = {"jgd2000": "EPSG:4612", "jgd2011": LON_LAT, "jgd2024": LON_LAT}
_NOT_GROUND = frozenset(["データなし", "海水面", "内水面"])
_LIMITS = {".xml": MAX_TILE_BYTES, ".gml": MAX_TILE_BYTES}
_HEAD_BYTES = 16_384
_TILE_NAME = re.compile(r"FG-GML-[-0-9]+-DEM[0-9]+([A-Z])[^/\\]*$", re.IGNORECASE)
_LIST = re.compile(rb"<(\w{1,20}:|)tupleList\b[^<>/]{0,200}>")


@dataclass(frozen=True)
class _Tile:
    name: str
    crs: str
    transform: tuple[float, ...]
    width: int
    height: int
    skipped: int  # cells before the first that is listed
    date: str


def is_dem_gml(path: str | Path) -> bool:
    """Whether this is one of GSI's tiles, or a folder or zip that holds one."""
    for file in _files(Path(path)):
        with suppress(InputError):
            if _is_tile(_ascii_safe(file)):
                return True
    return False


def read_dem_gml(path: str | Path) -> list[Raster]:
    """The tiles, best first. A tile's heights are parsed when they are first asked for."""
    tiles: dict[str, _Tile] = {}
    for file in _files(Path(path)):
        data = _ascii_safe(file)
        # Downloads hold metadata too; but a broken tile must not pass for that.
        if file.name not in tiles and (_is_tile(data) or _TILE_NAME.search(file.name)):
            tiles[file.name] = _tile(file.name, _split(file.name, data)[0])
    if not tiles:
        raise input_error("{file}: it holds no elevation tile in GSI's GML format", file=path)
    newest_first = sorted(tiles.values(), key=lambda tile: tile.date, reverse=True)
    cache = _Cache()
    return [
        Raster(
            each.name, each.crs, each.transform, each.width, each.height, partial(cache.read, each)
        )
        for each in sorted(newest_first, key=_grade)
    ]


def _grade(tile: _Tile) -> str:
    """A tile's grade. A is lidar; B and C are from photographs or contours, and less exact."""
    match = _TILE_NAME.search(tile.name)
    return match[1].upper() if match else "A"


def _files(path: Path) -> Iterator[File]:
    if path.is_dir() or suffix(path.name) in (".zip", *_LIMITS):
        yield from files_in(path, _LIMITS)


def _ascii_safe(file: File) -> bytes:
    """The file in an encoding whose tags can be found without decoding it all."""
    data = file.read()
    return data if encodings(data)[0] == "utf-8" else decode(data, file.name).encode()


def _is_tile(data: bytes) -> bool:
    head = data[:_HEAD_BYTES]
    return b"Dataset" in head and bool(re.search(rb"<(\w{1,20}:)?DEM[\s>]", head))


def _split(name: str, data: bytes) -> tuple[bytes, bytes]:
    """The XML without its list of cells, and that list."""
    start = _LIST.search(data)
    end = data.find(b"</" + start[1] + b"tupleList", start.end()) if start else -1
    if start is None or end < 0:
        raise input_error(
            "{file}: the tile is cut short, or has no list of heights (tupleList)", file=name
        )
    return data[: start.end()] + data[end:], data[start.end() : end]


def _tile(name: str, xml: bytes) -> _Tile:
    root = parse_xml(re.sub(rb"(</?)\w{1,20}:", rb"\1", xml), name, ("Dataset",))  # no-tr

    def one(tag: str) -> Element:
        found = root.all(tag)
        if len(found) != 1:
            raise input_error(
                "{file}: a tile has one {tag}, but this has {count}",
                file=name,
                tag=tag,
                count=len(found),
            )
        return found[0]

    def pair(tag: str, form: str) -> list[float]:
        words = one(tag).text.split()
        if len(words) != 2 or not all(re.fullmatch(form, word) for word in words):
            raise input_error(
                "{file}: {tag} '{text}' is not two fitting numbers",
                file=name,
                tag=tag,
                text=one(tag).text[:40],
            )
        return [float(word) for word in words]

    degrees, whole = r"-?[0-9]{1,3}(\.[0-9]*)?", "[0-9]{1,7}"
    (south, west), (north, east) = pair("lowerCorner", degrees), pair("upperCorner", degrees)
    if not (-90 <= south < north <= 90 and -180 <= west < east <= 180):
        raise input_error(
            "{file}: its corners are not south-west and north-east, latitude first", file=name
        )
    low = np.array(pair("low", whole), int)
    width, height = (np.array(pair("high", whole), int) - low + 1).tolist()
    if min(width, height) < 1 or width * height > MAX_TILE_CELLS:
        raise input_error(
            "{file}: its grid of {width} by {height} is empty or past the limit of {limit:,} cells",
            file=name,
            width=width,
            height=height,
            limit=MAX_TILE_CELLS,
        )
    start = np.array(pair("startPoint", whole), int) if root.all("startPoint") else low
    column, row = (start - low).tolist()
    if not (0 <= column < width and 0 <= row < height):
        raise input_error("{file}: its startPoint is outside its grid", file=name)
    for rule in root.all("sequenceRule"):
        if "".join(rule.attributes.get("order", "+x-y").split()) != "+x-y":
            raise input_error(
                "{file}: its cells are not in rows from the north-west (+x-y)", file=name
            )
    system = one("Envelope").attributes.get("srsName", "")  # no-tr
    crs = next((crs for key, crs in _SYSTEMS.items() if key in system.lower()), None)
    if crs is None:
        raise input_error(
            "{file}: its srsName '{system}' is none of {choices}",
            file=name,
            system=system[:40],
            choices=listed(_SYSTEMS),
        )
    transform = (west, (east - west) / width, 0.0, north, 0.0, (south - north) / height)
    date = max((each.text for each in root.all("timePosition")), default="")
    return _Tile(name, crs, transform, width, height, row * width + column, date)


class _Cache:
    """The heights of the tiles that were read last."""

    def __init__(self) -> None:
        self._heights: dict[_Tile, Floats] = {}

    def read(self, tile: _Tile, column: int, row: int, width: int, height: int) -> Floats:
        z_m = self._heights.pop(tile) if tile in self._heights else _heights(tile)
        self._heights[tile] = z_m
        while sum(each.size for each in self._heights.values()) > CACHED_CELLS:
            del self._heights[next(iter(self._heights))]
        return z_m[row : row + height, column : column + width].copy()


def _read_again(name: str) -> bytes:
    """A tile's bytes. A member of a zip is named by the zip's path, followed by its own."""
    ends = [match.end() for match in re.finditer(r"\.zip(?=/)", name, re.IGNORECASE)]
    on_disk = next((name[:end] for end in ends if Path(name[:end]).is_file()), name)
    for file in _files(Path(on_disk)):
        if file.name == name:
            return _ascii_safe(file)
    raise input_error("{file}: the tile is no longer there", file=name)


def _heights(tile: _Tile) -> Floats:
    """A tile's grid of heights. Cells before the start point and after the list's end are NaN."""
    text = decode(_split(tile.name, _read_again(tile.name))[1], tile.name)
    words = text.replace(",", " ").split()
    z_m = np.full(tile.width * tile.height, np.nan)
    try:
        # One lost value would shift every cell after it.
        if len(words) != 2 * text.count(","):
            raise ValueError
        listed = np.fromiter(map(float, words[1::2]), float)
    except ValueError:
        raise input_error(
            "{file}: {entry} is not 'kind,height'", file=tile.name, entry=_first_fault(text)
        ) from None
    if tile.skipped + len(listed) > len(z_m):
        raise input_error("{file}: it lists more heights than its grid has cells", file=tile.name)
    other = np.fromiter(map(_NOT_GROUND.__contains__, words[::2]), bool)
    listed[other | ~((listed >= LOWEST_M) & (listed <= HIGHEST_M))] = np.nan
    z_m[tile.skipped : tile.skipped + len(listed)] = listed
    return z_m.reshape(tile.height, tile.width)


def _first_fault(text: str) -> str:
    for number, entry in enumerate(text.split(), 1):
        if not re.fullmatch(r"[^,]+,-?[0-9]+(\.[0-9]*)?", entry):
            return tr("entry {number} of its tupleList, '{text}',", number=number, text=entry[:40])
    return tr("an entry of its tupleList")
