"""The fields that place a row along a river: its name, the bank, and the km."""

from __future__ import annotations

from ...base.language import mark, tr
from ...base.terms import term_titles
from ...io.field import Field
from ...io.records import Record
from ...io.units import CHAINAGE
from ...io.values import by_spelling, parse_word

BOTH_BANKS = ("left", "right")

# fmt: off
RIVER = Field("river", "河川名 河川 河川名称 river_name", label=mark("River name"))
BANK = Field(  # no-tr
    "bank", "左右岸 左右岸別 左右岸区分 左岸右岸 岸別 岸 左右 左右別 river_bank | side LR",
    label=mark("Bank"), codes=term_titles(BOTH_BANKS))
START_KM = Field(  # no-tr
    "start_km",
    "始点距離標 起点距離標 開始距離標 距離標始点 距離標起点 距離標自 from_km km_start km_from"
    " start_kp 始点kp 起点kp | 始点 起点 開始 自 start from",
    CHAINAGE, label=mark("Start (km)"))
END_KM = Field(  # no-tr
    "end_km",
    "終点距離標 終了距離標 距離標終点 距離標至 to_km km_end km_to end_kp 終点kp"
    " | 終点 終了 至 end to",
    CHAINAGE, label=mark("End (km)"))
KM = Field(  # no-tr
    "km", "距離標 距離標名 キロ程 キロポスト 粁標 KP chainage | 距離 測点 station",
    CHAINAGE, label=mark("Chainage (km)"), unlike=(START_KM, END_KM))
# fmt: on
STRETCH = (BANK, START_KM, END_KM)

_BANKS = by_spelling(  # no-tr
    {
        ("left",): "left l lb left_bank 左岸 左 左岸側 左岸堤",
        ("right",): "right r rb right_bank 右岸 右 右岸側 右岸堤",
        BOTH_BANKS: "both both_banks lr 両岸 両 左右岸 左右 左右両岸 左岸右岸",
    }
)


def river_of(row: Record) -> str:
    return row.text_or_blank(RIVER)


def bank_of(row: Record) -> str:
    def parse(cell: object) -> str:
        banks = parse_word(cell, _BANKS, tr("is not left or right (左岸, 右岸)"))
        if len(banks) > 1:
            raise ValueError(tr("names both banks, but one is needed here"))
        return banks[0]

    return row.parse(BANK, parse)


def banks_of(row: Record) -> tuple[str, ...]:
    """The banks that the row applies to: both, unless it names one."""
    if not row.has(BANK):
        return BOTH_BANKS
    refusal = tr("is not left, right or both (左岸, 右岸, 両岸)")
    return row.parse(BANK, lambda cell: parse_word(cell, _BANKS, refusal))
