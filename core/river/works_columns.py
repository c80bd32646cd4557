"""The columns of built works and of unit prices, the usual Japanese name first."""

from __future__ import annotations

from ..io import units as u
from ..io.units import Quantity

_MONEY = Quantity("", {"円": 1.0, "yen": 1.0, "jpy": 1.0, "千円": 1e3, "万円": 1e4})

# 長さ and 延長 are not here: in a ledger they are lengths along the river.
COLUMNS: dict[str, tuple[Quantity | None, str]] = {  # no-tr
    "measure": (None, "対策工 対策工法 対策工種 対策工の種類 countermeasure | 工法 工種 対策 work"),
    "width_m": (u.LENGTH, "幅 腹付け幅 盛土幅 ドレーン幅 奥行 奥行き 改良幅 width"),
    "thickness_m": (u.LENGTH, "厚さ 厚 ドレーン厚 被覆厚 舗装厚 thickness"),
    "height_m": (u.LENGTH, "高さ 盛土高 height"),
    "length_m": (u.LENGTH, "ブランケット長 blanket_length length"),
    "spacing_m": (u.LENGTH, "間隔 ピッチ 井戸間隔 spacing"),
    "diameter_m": (u.LENGTH, "直径 径 井戸径 diameter"),
    "offset_m": (u.LENGTH, "離れ のり尻からの距離 offset"),
    "from_x_m": (u.LENGTH, "内端 改良範囲内端 from_x"),
    "to_x_m": (u.LENGTH, "外端 改良範囲外端 to_x"),
    # Other tables give depth_m, slope and side another meaning.
    "work_depth_m": (u.LENGTH, "深さ 深度 根入れ 根入れ長 矢板長 井戸長 改良深度 改良深さ depth"),
    "work_slope": (None, "盛土のり勾配 のり勾配 法勾配 勾配 slope"),
    "work_side": (None, "表裏 表裏区分 川表川裏 改良位置 toe side | 設置位置 施工位置"),
    "in_survey": (None, "測量に反映済み 測量反映 反映済み surveyed"),
    "item": (None, "項目 工種 品目 費目 quantity"),
    "price": (_MONEY, "単価 unit_price | cost"),
}
