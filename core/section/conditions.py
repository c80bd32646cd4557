"""The words in which tables give a structure's material and its condition."""

from __future__ import annotations

from ..io.records import Record
from ..io.words import word
from .fields import CONDITION, LINING
from .linings import CONCRETE, DAMAGED, EARTH, MASONRY, PAVING, SOUND, UNKNOWN

_CONDITIONS = {  # no-tr
    SOUND: "sound 健全 良好 良 異常なし 異状なし 異常無し 異状無し 変状なし 変状無し"
    " 問題なし good ok",
    DAMAGED: "damaged 損傷 損傷あり 損傷有り 変状 変状あり 変状有り 異常あり 異状あり 異常有り"
    " 異状有り 破損 不良 不健全 要対策 要補修 措置段階 空洞あり 漏水あり",
    UNKNOWN: "unknown 不明 未確認 未調査 未点検 不詳",
}
_LININGS = {  # no-tr
    CONCRETE: "concrete コンクリート",
    MASONRY: "masonry 石積・ブロック 石積 石張 ブロック ブロック積 ブロック張 masonry_or_blocks",
    PAVING: "paving アスファルト舗装 舗装 アスファルト asphalt asphalt_paving",
    EARTH: "earth 土羽・素掘り 土 土羽 素掘り 素掘 bare_earth",
}


def condition_of(row: Record) -> str:
    return word(row, CONDITION, _CONDITIONS) if row.has(CONDITION) else UNKNOWN


def lining_of(row: Record) -> str:
    return word(row, LINING, _LININGS)
