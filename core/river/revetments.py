"""The layer or table of revetments."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..borings.fields import NAME
from ..io.frame import Frame
from ..io.layers import Layer
from ..io.records import Record, records
from ..io.words import slope_n, word
from ..section.fields import REVETMENT_DIMENSIONS, REVETMENT_SLOPE_N, condition_of
from ..section.revetment import Revetment
from .chainage.fields import RIVER, banks_of
from .chainage.line import LeveeLine, Span
from .fields import END_PROTECTED, FACING, FOOT, REVETMENT_FIELDS, REVETTED_SLOPE
from .levee import RiverContext
from .overlay_layers import by_km, stretch_features
from .overlays import RiverFeature, place_features

OFFSETS_M = (-1000.0, 60.0)  # a low bank may lie far out in the river

# A levee revetment (堤防護岸) runs from the levee's slope down to the bed.
_SLOPES = {  # no-tr
    ("riverside",): "riverside 高水護岸 高水 表のり 表法 表のり面 表法面 川表 high_water",
    ("low_bank",): "low_bank 低水護岸 低水 低水河岸 low_water",
    ("riverside", "low_bank"): "levee 堤防護岸 堤防",
    ("landside",): "landside 裏のり 裏法 裏のり面 裏法面 川裏",
}
_FACINGS = {  # no-tr
    "riprap": "riprap 捨石 捨て石 rock",
    "gabion": "gabion かご 籠 篭 カゴ かごマット 蛇籠 蛇かご じゃかご ふとんかご 布団籠 gabions",
    "block": "block ブロック張 ブロック 張ブロック 張りブロック 空ブロック張 連節ブロック"
    " 連接ブロック 大型ブロック 平張ブロック コンクリートブロック blocks",
    "other": "other その他 張 積 ブロック積 積ブロック 石積 石張 練石張 練石積 空石張 空石積 練張"
    " 練積 練ブロック張 コンクリート コンクリート張 擁壁 矢板 鋼矢板 のり枠 法枠 不明"
    " wall sheet_pile masonry concrete unknown",
}
_FOOTS = {  # no-tr
    "symmetric": "symmetric 対称突起型",
    "flat": "flat 平面型",
    "tetrahedral": "tetrahedral 三角錐型",
    "three_point": "three_point 三点支持型",
    "rectangular": "rectangular 長方形型 長方形",
    "other": "other その他 ブロック ブロック層積 ブロック乱積 層積 乱積 捨石 籠 かご 木工沈床"
    " 粗朶沈床 有 あり 不明 unknown",
    "": "none なし 無 無し",
}
_ENDING = "[りみ]?(?:護岸)?工?"  # ブロック張り護岸工 is ブロック張


def read_revetments(context: RiverContext) -> list[Revetments]:
    """The revetments of each levee; empty where there is no layer."""
    lines = [levee.line for levee in context.levees]
    placed: dict[LeveeLine, list[tuple[Span, Revetment]]] = {line: [] for line in lines}
    layer = context.layers.get("revetments")
    if layer:
        context.frame.check_overlap(layer, context.feedback)
        kinds: dict[RiverFeature, list[Revetment]] = {}
        for row in records(layer, (REVETTED_SLOPE,), (RIVER, *REVETMENT_FIELDS)):
            revetments = _revetments(row)
            for feature in _features(row, revetments, layer, context.frame):
                kinds[feature] = revetments
        for line, found in place_features(list(kinds), lines, context.feedback, OFFSETS_M).items():
            placed[line] = [
                (span, each) for span, place in found for each in kinds[place] if span[0] < span[1]
            ]
    return [Revetments(placed[line]) for line in lines]


def _revetments(row: Record) -> list[Revetment]:
    dimensions = {
        field.key: slope_n(row, field) if field is REVETMENT_SLOPE_N else row.number(field)
        for field in filter(row.has, REVETMENT_DIMENSIONS)
    }
    facing = word(row, FACING, _FACINGS, _ENDING) if row.has(FACING) else ""
    foot = word(row, FOOT, _FOOTS, _ENDING) if row.has(FOOT) else ""
    name = row.text_or_blank(NAME)
    end = row.flag(END_PROTECTED) if row.has(END_PROTECTED) else None
    properties = facing, foot, name, dimensions, condition_of(row), end
    return [Revetment(each, *properties) for each in word(row, REVETTED_SLOPE, _SLOPES)]


def _features(
    row: Record, revetments: list[Revetment], layer: Layer, frame: Frame
) -> list[RiverFeature]:
    features = stretch_features(row, layer, frame)
    low_water = [each.slope for each in revetments] == ["low_bank"]
    if low_water and not by_km(row) and len(banks_of(row)) > 1:
        raise row.error(
            "give the bank of a low-water revetment; it may lie nearer the opposite levee"
        )
    return features


@dataclass(frozen=True)
class Revetments:
    """The revetments of one levee, each with its span."""

    placed: Sequence[tuple[Span, Revetment]] = ()

    def at(self, s_m: float) -> list[Revetment]:
        return [each for (start_m, end_m), each in self.placed if start_m <= s_m <= end_m]

    @property
    def ends_m(self) -> list[float]:
        """Where any revetment begins or ends."""
        return sorted({end_m for span, _ in self.placed for end_m in span})
