"""A layer or table with one structure a row, and its dimensions in fields."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from shapely.geometry import Point

from ..base.language import input_error, japanese, listed, mark, tr
from ..checks.structure_kind import Dimension, Kind, choice, number
from ..errors import InputError
from ..io import values
from ..io.crs import LON_LAT
from ..io.layers import Feature, Layer
from ..io.units import squash
from .file import FORMAT, KINDS, SABO_DAM, WALL_KINDS
from .headers import Headers, quantity_of

DAMS, WALLS = "dams", "walls"
FAMILIES: dict[str, Sequence[Kind]] = {DAMS: (SABO_DAM,), WALLS: WALL_KINDS}

NAME = Dimension("name", "名称 施設名 えん堤名 堰堤名 構造物名", label=mark("Structure's name"))
_TITLES = {name: kind.title for name, kind in KINDS.items()}
KIND = choice("kind", mark("Kind of structure"), "構造形式 形式 型式", _TITLES)
_PLACE = (
    number("lon", mark("Longitude (°)"), "経度 longitude", -180, 180),
    number("lat", mark("Latitude (°)"), "緯度 latitude", -90, 90),
)
# Other spellings of a code, beside its title in either language.
_SPELLINGS = {  # no-tr
    "sabo_dam": "砂防えん堤 砂防堰堤 重力式 重力式コンクリート 重力式コンクリートえん堤 不透過型",
    "double_sheet_pile": "鋼矢板二重壁 二重矢板 二重鋼矢板",
    "l_wall": "L型 L型擁壁",
    "inverted_l_wall": "逆L型 逆L型擁壁",
    "inverted_t_wall": "逆T型 逆T型擁壁",
    "hard_rock": "硬岩",
    "medium_rock": "中硬岩",
    "soft_rock_2": "軟岩2",
    "soft_rock_1": "軟岩1",
    "gravel": "砂礫 砂礫層 礫",
    "sand": "砂 砂層 砂質土",
    "silt": "微細砂 極細砂",  # the tables of creep ratios put them together
    "clay": "粘土 粘性土",
}


@dataclass(frozen=True, eq=False)
class Row:
    """One feature, with its data as a structure file's keys, or the fault that prevents that."""

    feature: Feature
    where: str
    name: str  # no other row has it
    kind: Kind | None
    data: dict[str, Any] = field(default_factory=dict)
    fault: str = ""
    doubts: tuple[str, ...] = ()


def family_dimensions(family: str) -> list[Dimension]:
    found = {each.key: each for kind in FAMILIES[family] for each in kind.dimensions}
    return sorted(found.values(), key=lambda each: not each.required)


def template_fields(family: str) -> tuple[Dimension, ...]:
    labels = (NAME, KIND) if len(FAMILIES[family]) > 1 else (NAME,)
    return (*labels, *_PLACE, *family_dimensions(family))


def with_points(layer: Layer) -> Layer:
    """The layer, with points from its longitude and latitude fields if it has no geometry."""
    if any(each.geometry is not None for each in layer.features):
        return layer
    sources = Headers(layer, _PLACE).sources

    def point(feature: Feature) -> Point | None:
        try:
            lon, lat = (values.parse_number(feature.values[sources[e.key].header]) for e in _PLACE)
        except (KeyError, ValueError):
            return None
        return Point(lon, lat) if abs(lon) <= 180 and abs(lat) <= 90 else None

    features = [replace(each, geometry=point(each)) for each in layer.features]
    found = any(each.geometry is not None for each in features)
    return replace(layer, features=features, crs=LON_LAT) if found else layer


def structure_rows(layer: Layer, kinds: Sequence[Kind], default: str = "") -> list[Row]:
    """A row for every feature. `default` is the kind of a row that names none.

    Raises InputError only for what is wrong with the fields themselves.
    """
    labels = Headers(layer, (NAME, KIND))
    if not default and "kind" not in labels.sources and layer.features:
        default = _evident_kind(layer, kinds)
    mark_used = values.decimal_mark(v for row in layer.features for v in row.values.values())

    @cache
    def headers_of(dam: bool) -> tuple[Headers, tuple[str, ...]]:
        headers = Headers(layer, family_dimensions(DAMS if dam else WALLS))
        return headers, tuple(headers.doubts(family_dimensions(WALLS if dam else DAMS)))

    rows = []
    for feature, name in zip(layer.features, _unique_names(layer, labels)):
        row = Row(feature, listed((layer.name, feature.where)), name, None)
        try:
            row = replace(row, kind=_kind(row, labels, kinds, default))
        except InputError as error:
            rows.append(replace(row, fault=str(error)))
            continue
        headers, doubts = headers_of(row.kind is SABO_DAM)  # a fault here refuses the whole layer
        try:
            rows.append(replace(row, data=_keys(row, headers, mark_used), doubts=doubts))
        except InputError as error:
            rows.append(replace(row, fault=str(error)))
    return rows


def _evident_kind(layer: Layer, kinds: Sequence[Kind]) -> str:
    """The kind of a layer that names none. Only a dam can be told by its fields."""
    slopes = [each for each in SABO_DAM.dimensions if each.key == "upstream_slope"]
    if SABO_DAM in kinds and (len(kinds) == 1 or Headers(layer, slopes).sources):
        return SABO_DAM.name
    raise input_error(
        "{file}: there is no field kind (構造形式); add one, or choose one of {kinds}",
        file=layer.name,
        kinds=listed(each.name for each in kinds),
    )


def _unique_names(layer: Layer, labels: Headers) -> Iterator[str]:
    """A different name for each feature, since findings are joined to it by name."""
    source = labels.sources.get("name")
    cells = [source and each.values.get(source.header) for each in layer.features]
    names = ["" if values.is_blank(cell) else values.parse_text(cell) for cell in cells]
    counts = Counter(names)
    for name, feature in zip(names, layer.features):
        repeated = name and counts[name] > 1
        yield f"{name} ({feature.where})" if repeated else name or feature.where


def _kind(row: Row, labels: Headers, kinds: Sequence[Kind], default: str) -> Kind:
    source = labels.sources.get("kind")
    cell = row.feature.values.get(source.header) if source else None
    if values.is_blank(cell):
        cell = default or (kinds[0].name if len(kinds) == 1 else None)
    if cell is None:
        raise InputError(f"{row.where}: {tr('{label} is blank', label='kind')}")
    wanted = replace(KIND, codes={each.name: each.title for each in kinds})
    return KINDS[_parsed(row, wanted, cell)]


def _keys(row: Row, headers: Headers, decimal_mark: str | None) -> dict[str, Any]:
    kind_keys = {each.key for each in row.kind.dimensions} if row.kind else set()
    data = {"format": FORMAT, "kind": row.kind and row.kind.name, "name": row.name}
    for key, source in headers.sources.items():
        cell = row.feature.values.get(source.header)
        if not values.is_blank(cell):
            value = _parsed(row, headers.dimensions[key], cell, decimal_mark, source.factor)
            # In a layer of several kinds, a GIS may fill the others' fields with 0.
            data.update({key: value} if value or key in kind_keys else {})
    return data


def _parsed(
    row: Row,
    dimension: Dimension,
    cell: object,
    decimal_mark: str | None = None,
    factor: float = 1.0,
) -> Any:
    try:
        if dimension.codes:
            return _word(dimension, cell)
        if isinstance(cell, str) and dimension.key.endswith("slope"):
            return _slope(dimension.key, cell, decimal_mark)
        return values.parse_number(cell, decimal_mark, quantity_of(dimension), factor)
    except ValueError as cause:
        shown = " ".join(str(cell).split())[:40]
        fault = tr(
            "{label} '{cell}' {cause}", label=dimension.template_header, cell=shown, cause=cause
        )
        raise InputError(f"{row.where}: {fault}") from None


def _slope(key: str, cell: str, decimal_mark: str | None) -> float:
    """1:0.2 and 1/5 both mean 1 in height. A face is kept as its run, a stream as its rise."""
    text = unicodedata.normalize("NFKC", cell[:80]).replace(" ", "")
    stream = key in ("bed_slope", "deposit_slope")
    ratio = re.fullmatch(r"1(?:\.0)?[:/](.+)" if stream else r"1(?:\.0)?:(.+)", text)
    if not ratio:
        return values.parse_number(cell, decimal_mark)
    run = values.parse_number(ratio[1], decimal_mark)
    return 1 / run if stream and run else run


def _word(dimension: Dimension, cell: object) -> str:
    if set(dimension.codes) == {"yes", "no"}:
        return "yes" if values.parse_flag(cell) else "no"
    for code, title in dimension.codes.items():
        spellings = (code, title, japanese(title), *_SPELLINGS.get(code, "").split())
        if _bare(values.parse_text(cell)[:80]) in map(_bare, spellings):
            return code
    usual = (f"{code} ({japanese(title)})" for code, title in dimension.codes.items())
    raise ValueError(tr("is not one of {choices}", choices=listed(usual)))


def _bare(text: str) -> str:
    return re.sub("[()]", "", squash(text))
