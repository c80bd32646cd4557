"""Which of a user's headers means which column, and in what unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..base.language import tr
from ..checks.crossings import fields as crossing_columns
from ..checks.erosion import fields as erosion_columns
from ..checks.seepage import fields as seepage_columns
from ..checks.seismic import fields as seismic_columns
from ..checks.shape import fields as shape_columns
from ..checks.walls import fields as wall_columns
from ..errors import InputError
from ..river import works_columns
from . import units as u
from .layers import Layer
from .phrases import all_of, quoted
from .units import Quantity, squash

# Column: its quantity, and its names without their unit, the usual Japanese one first.
# Names after "|" are vague: they count only where no other header fits.
_COLUMNS: dict[str, tuple[Quantity | None, str]] = {  # no-tr
    "river": (None, "河川名 河川 河川名称 river_name"),
    "bank": (None, "左右岸 左右岸別 左右岸区分 左岸右岸 岸別 岸 左右 左右別 river_bank | side LR"),
    "km": (u.CHAINAGE, "距離標 距離標名 キロ程 キロポスト 粁標 KP chainage | 距離 測点 station"),
    "start_km": (
        u.CHAINAGE,
        "始点距離標 起点距離標 開始距離標 距離標始点 距離標起点 距離標自 from_km km_start km_from"
        " start_kp 始点kp 起点kp | 始点 起点 開始 自 start from",
    ),
    "end_km": (
        u.CHAINAGE,
        "終点距離標 終了距離標 距離標終点 距離標至 to_km km_end km_to end_kp 終点kp"
        " | 終点 終了 至 end to",
    ),
    "name": (None, "名称 名前 | 地形分類名 地形分類 地形名 地形 分類名 土質名 現場土質名 landform"),
    "code": (None, "コード 地形分類コード 分類コード 地形コード 図式コード landform_code"),
    "hwl_m": (u.LEVEL, "計画高水位 HWL high_water_level design_high_water design_high_water_level"),
    "normal_level_m": (u.LEVEL, "平水位 平常時水位 normal_level normal_water_level NWL"),
    "antecedent_rain_mm": (
        u.RAIN,
        "事前降雨量 事前降雨 事前雨量 先行降雨量 先行降雨 前期降雨量 antecedent_rain"
        " antecedent_rainfall",
    ),
    "design_rain_mm": (
        u.RAIN,
        "計画降雨量 計画降雨 計画雨量 洪水時降雨量 design_rain design_rainfall | 総降雨量 総雨量",
    ),
    "rise_h": (u.HOURS, "水位上昇時間 上昇時間 増水時間 rise rise_time"),
    "peak_h": (
        u.HOURS,
        "高水位継続時間 計画高水位継続時間 ピーク継続時間 peak peak_duration | 継続時間 ピーク時間",
    ),
    "fall_m_h": (
        u.FALL,
        "水位低下速度 低下速度 水位下降速度 水位降下速度 減水速度 水位低下勾配 fall fall_rate"
        " drawdown_rate",
    ),
    "discharge_m3_s": (u.DISCHARGE, "計画高水流量 計画流量 discharge design_discharge | 流量 Q"),
    "groundwater_z_m": (
        u.LEVEL,
        "地下水位標高 地下水位 初期地下水位 groundwater_z groundwater groundwater_level",
    ),
    "history": (None, "築堤履歴 履歴 築堤履歴区分 construction_history"),
    "built_year": (
        u.YEAR,
        "築堤年 築堤年度 築堤年次 築造年 施工年 施工年度 year_built | 完成年 year",
    ),
    "times_raised": (u.COUNT, "嵩上げ回数 嵩上回数 かさ上げ回数 拡築回数 raisings"),
    "part": (None, "部位 堤体基礎 堤体基礎地盤 | 区分"),
    "boring_id": (
        None,
        "ボーリング名 ボーリング番号 ボーリングID ボーリングNo 孔番 孔番号 孔名 boring boring_no"
        " boring_name borehole borehole_id hole_id | 地点名 id",
    ),
    "lon": (u.POSITION, "経度 東経 longitude lng long"),
    "lat": (u.POSITION, "緯度 北緯 latitude"),
    "ground_z_m": (
        u.LEVEL,
        "孔口標高 地盤高 地盤標高 ground_z ground_level ground_elevation collar collar_elevation"
        " | 標高 elevation",
    ),
    "bottom_depth_m": (u.DEPTH, "下端深度 層下端深度 下限深度 bottom_depth | 深度 深さ depth"),
    "soil": (
        None,
        "土質区分 土質 土質分類 soil_type soil_class | 土質名 現場土質名 soil_name class",
    ),
    "n_value": (u.COUNT, "N値 平均N値 spt_n | N"),
    "k_cm_s": (u.PERMEABILITY, "透水係数 飽和透水係数 k ks permeability hydraulic_conductivity"),
    "unit_weight_kn_m3": (
        u.UNIT_WEIGHT,
        "単位体積重量 湿潤単位体積重量 単位重量 unit_weight γ γt gamma",
    ),
    "c_kpa": (u.STRESS, "粘着力 c cohesion"),
    "phi_deg": (u.ANGLE, "内部摩擦角 せん断抵抗角 摩擦角 phi φ friction_angle"),
    "fines_percent": (u.PERCENT, "細粒分含有率 細粒分 fines fines_content Fc"),
    "d70_mm": (u.GRAIN, "70%粒径 D70"),
    "d50_mm": (u.GRAIN, "平均粒径 50%粒径 D50"),
    "water_depth_m": (u.DEPTH, "孔内水位 地下水位深度 水位深度 地下水深度 water_depth"),
    "action": (None, "操作 判断 種別"),
    "reason": (None, "理由 根拠 変更理由"),
    "alpha1": (None, "α1"),
    "alpha2": (None, "α2"),
    "section_id": (None, "断面番号 断面ID 断面名"),
    "datum": (None, "測地系 測地基準系 geodetic_datum"),
    "left_x": (u.LENGTH, "左岸X 左岸X座標 LX"),
    "left_y": (u.LENGTH, "左岸Y 左岸Y座標 LY"),
    "right_x": (u.LENGTH, "右岸X 右岸X座標 RX"),
    "right_y": (u.LENGTH, "右岸Y 右岸Y座標 RY"),
    **shape_columns.COLUMNS,
    **erosion_columns.COLUMNS,
    **seepage_columns.COLUMNS,
    **seismic_columns.COLUMNS,
    **works_columns.COLUMNS,
    **wall_columns.COLUMNS,
    **crossing_columns.COLUMNS,
}
# A wall's many dimensions are read from centerlines alone, so no table is recognised by them.
_READ = {**_COLUMNS, **wall_columns.DIMENSION_COLUMNS}

JAPANESE: dict[str, str] = {column: names.split()[0] for column, (_, names) in _COLUMNS.items()}

_BRACKETS = re.compile(r"[(\[{〔【<]([^()\[\]{}〔〕【】<>]*)[)\]}〕】>]")
_SHAPEFILE_BYTES = 10
_LONGEST_HEADER = 120
_ENDS = ("start_km", "end_km")


@dataclass(frozen=True)
class Source:
    """The header that a column is read from."""

    header: str
    factor: float = 1.0  # from the header's unit to the column's


@dataclass(frozen=True)
class _Match:
    sure: bool
    units: tuple[str, ...] = ()  # what the header says besides the name, squashed


def quantity(column: str) -> Quantity | None:
    return _READ.get(column, (None, ""))[0]


@lru_cache(maxsize=4096)
def meanings(header: str, among: tuple[str, ...] = ()) -> frozenset[str]:
    """Every column, of these or of any table's, that a header could name."""
    return frozenset(column for column in among or _COLUMNS if _match(header, column))


def is_unit(cell: str) -> bool:
    text = squash(_BRACKETS.sub(r"\1", unicodedata.normalize("NFKC", cell[:_LONGEST_HEADER])))
    return text in u.ALL_UNITS or text in u.LOCAL_DATUMS


def stated_units(header: str) -> list[str]:
    """The units in a header's brackets, or at its end after an underscore or a space."""
    name, notes = _split(header)
    words = re.split(r"[\s_]+", name.strip())
    tails = (squash("".join(words[i:])) for i in range(1, len(words)))
    suffix = next((tail for tail in tails if is_unit(tail)), "")
    return [unit for unit in (suffix, *notes) if is_unit(unit)]


def resolve(layer: Layer, headers: Sequence[str], columns: Sequence[str]) -> dict[str, Source]:
    """The source of each of `columns` that the layer has. Earlier ones get vague headers first."""
    found: dict[str, Source] = {}
    for column in columns:
        header = layer.picked.get(column)
        if header:
            if header not in headers:
                raise InputError(
                    tr(
                        "{file}: there is no field '{header}' (picked as {column})",
                        file=layer.name,
                        header=header,
                        column=column,
                    )
                )
            found[column] = _source(layer, header, column, stated_units(header))
    for sure in (True, False):
        for column in columns:
            if column in found:
                continue
            taken = {source.header for source in found.values()}
            matches = {h: _match(h, column) for h in headers if h not in taken}
            fits = {h: m for h, m in matches.items() if m and m.sure == sure}
            if len(fits) > 1:
                names = all_of([quoted(header.strip()) for header in list(fits)[:4]])
                raise InputError(
                    tr(
                        "{file}: {headers} both mean {column}; keep one of them",
                        file=layer.name,
                        headers=names,
                        column=column,
                    )
                )
            for header, match in fits.items():
                found[column] = _source(layer, header, column, match.units)
    return found


def _source(layer: Layer, header: str, column: str, stated: Sequence[str]) -> Source:
    kind = quantity(column)
    if kind is None:
        return Source(header)
    prefix = tr("{file}, column '{header}'", file=layer.name, header=header)
    for unit in stated:
        if unit in u.LOCAL_DATUMS:
            raise InputError(
                tr(
                    "{where}: heights are on a local datum; put them on the datum of the ground "
                    "data and name the column {column}",
                    where=prefix,
                    column=column,
                )
            )
        if unit not in kind.factors:
            if not kind.unit:
                raise InputError(
                    tr(
                        "{where}: the header states no known unit of {column}; it has none",
                        where=prefix,
                        column=column,
                    )
                )
            raise InputError(
                tr(
                    "{where}: the header states no known unit of {column}; give it in {unit}",
                    where=prefix,
                    column=column,
                    unit=tr(kind.unit),
                )
            )
    factors = {kind.factors[unit] for unit in stated}
    if len(factors) > 1:
        raise InputError(tr("{where}: the header states two different units", where=prefix))
    return Source(header, factors.pop() if factors else 1.0)


def _split(header: str) -> tuple[str, list[str]]:
    """A header without its brackets, and what they hold."""
    text = unicodedata.normalize("NFKC", header[:_LONGEST_HEADER].replace("º", "°"))
    notes = (re.sub("^単位(?!体積|重量)", "", squash(note)) for note in _BRACKETS.findall(text))
    return _BRACKETS.sub(" ", text), [note for note in notes if note]


@lru_cache(maxsize=1024)
def _names(column: str) -> dict[str, bool]:
    """A column's squashed names, longest first, and whether each is sure."""
    sure, _, vague = _READ.get(column, (None, ""))[1].partition("|")
    full = [column, *sure.split()]
    cut = [n.encode("cp932", "replace")[:_SHAPEFILE_BYTES].decode("cp932", "ignore") for n in full]
    # 計画高水位継続時間, cut short, is another column's name.
    cut = [name for name in cut if name not in JAPANESE.values()]
    names = {squash(name): False for name in (*cut, *vague.split())}
    names.update({squash(name): True for name in full})
    return dict(sorted(names.items(), key=lambda item: -len(item[0])))


def _match(header: str, column: str) -> _Match | None:
    name, notes = _split(header)
    name = squash(name)
    # The brackets may hold part of the name, as in 距離標(始点).
    for i, note in enumerate(notes):
        if not is_unit(note) and name + note in _names(column):
            name += notes.pop(i)
            break
    else:
        if column == "km" and any(name + n in _names(c) for n in notes for c in _ENDS):
            return None
    match = _match_name(name, column)
    if match is None:
        return None
    stated = list(match.units)
    for note in notes:
        translation = None if is_unit(note) else _match_name(note, column)
        stated += translation.units if translation else [note]
    return _Match(match.sure, tuple(stated))


def _match_name(text: str, column: str, second: bool = False) -> _Match | None:
    """Match a name alone, a name and a unit, or the name in two languages."""
    kind = quantity(column)
    names = _names(column)
    if text == squash(column):
        return _Match(True, _own_unit(column))
    if names.get(text):
        return _Match(True)
    doubtful = _Match(False) if text in names else None
    for name, sure in names.items():
        rest = text[len(name) :]
        if not rest or not text.startswith(name):
            continue
        own = _own_unit(column) if name == squash(column) else ()
        if kind and rest in kind.factors:
            return _Match(sure, (*own, rest))
        other = (
            None if second or name.isascii() == rest.isascii() else _match_name(rest, column, True)
        )
        if other and (sure or other.sure):
            return _Match(True, (*own, *other.units))
        # A unit of something else is refused later. "k" and "m" do not make one, though.
        if kind and sure and len(name) > 2 and is_unit(rest):
            doubtful = doubtful or _Match(False, (rest,))
    return doubtful


def _own_unit(column: str) -> tuple[str, ...]:
    """The unit that a canonical name ends in."""
    kind = quantity(column)
    return tuple(unit for unit in stated_units(column) if kind and unit in kind.factors)


# These columns are read by their English names only; the Japanese is for the reader.
_GLOSSES = {
    "layer": "層番号",
    "key": "修正する項目",
    "value": "修正後の値",
    "retention": "不飽和特性",
    "body_c_kpa": "堤体の粘着力",
    "c_per_n_kpa": "N値あたりの粘着力",
    "most_c_kpa": "粘着力の上限",
    "phi_at_n0_deg": "摩擦角の式の定数",
    "phi_n_factor": "摩擦角の式の係数",
    "most_phi_deg": "摩擦角の上限",
    "least_n": "式を使うN値の下限",
}


def header(column: str) -> str:
    japanese = JAPANESE.get(column) or _GLOSSES.get(column)
    return f"{column} ({japanese})" if japanese else column
