"""Soil classes from the free text of a log.

A name is read by its grammar: the last noun governs, and a noun before 混じり or 質 only
qualifies it. So 砂質シルト is a silt, and 礫混じりシルト質砂 a silty sand.
"""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from ..section.soil import COHESIVE_SOILS, SANDY_SOILS
from .log import most_adverse

BLANK_NAME = "(blank)"  # how a layer without a name is listed and mapped
COHESIVE, PERVIOUS = frozenset(COHESIVE_SOILS), frozenset(SANDY_SOILS)

# In katakana, as `_spelling` leaves them.
_NOUNS = {
    "gravel": "礫 砂礫 礫質土 礫土 玉石 転石 巨石 砂利 ジャリ 砕石 栗石 グリ石 割石 割栗 捨石"
    " 捨テ石 詰石 岩塊 岩砕 岩屑 岩片 ズリ 瓦礫 コンクリートガラ バラス クラッシャ 路盤 軽石"
    " 浮石 岩滓 岩クズ スコリア 鉱滓 スラグ 粗石 石積 石塊",
    "sand": "砂 砂質土 砂土 マサ 真砂 シラス サンド",
    "silt": "シルト シルト質土 沈泥 火山灰",
    "clay": "粘土 粘性土 粘質土 粘土質土 細粒土 ローム ヘドロ 泥 赤土 赤ボク",
    "peat": "泥炭 ピート 腐植土 腐植質土 有機質土 有機土 黒泥 黒ボク 草炭",
    "rock": "岩 岩盤 基盤 土丹 チャート ホルンフェルス タフ デイサイト アプライト ペグマタイト"
    " ドレライト マイロナイト カタクレーサイト プロピライト シャールスタイン メランジ 珪石 石英脈"
    " 大理石 石灰石 石炭 亜炭",
    # Not a class, but they end or qualify one: 花崗岩風化土 is no rock, 礫混じり土砂 no gravel.
    "": "土砂 風化土 残積土 細粒分 有機 腐植 砂丘 砂州 砂防 泥流 泥水 岩着 堆積物 土塊",
}
_CLASS_OF = {noun: soil for soil, nouns in _NOUNS.items() for noun in nouns.split()}
_NOUN = re.compile("|".join(sorted(_CLASS_OF, key=len, reverse=True)))
_MIXED_IN = re.compile(
    r"層?[ヲガノモハ]?(?:少量|多量|多ク|若干|僅カニ|少シ)?(?:混(?!合|成|在岩)|マジ|交ジ?リ|入リ|含|挟|狭在|介在|点在|散在|伴)"
)
_QUALIFIES = re.compile(r"質|状|分|径|粒子|化|ノ?薄層")
_MAINLY = re.compile(r"層?[ヲガ]?(?:主体|優勢|卓越|カラナ|ヨリナ|カラ成|ヨリ成)")
_FINES = re.compile(r"(?:シルト|粘土|粘性土|粘|細粒分|ローム|火山灰|有機|泥)質")
_PLACE_NAME = re.compile(r"(?<![一-鿿ァ-ー])岩(?![石層質状混脈])[一-鿿]")  # 岩木川, not a rock
_SAME_WORD = re.compile(r"(?:(?![及又層])[一-鿿]){0,4}")
_THICKNESS = re.compile(r"[(約厚t=]*([0-9]+(?:\.[0-9]+)?)cm")
_STONES = re.compile("(?<!砂)礫(?!質土)|岩片")
_QUALIFIED = re.compile(r"(?:[土ト砂]質ナ?|[混交]ジ?リノ?|マジリノ?)$")
_BRACKETS = re.compile(r"[(\[〔【<]([^()\[\]〔〕【】<>]*)(?:[)\]〕】>]|$)")
_MOVED = re.compile(r"盛|埋|客土|表土|崖錐|崩積|崩壊|崩土|土石流|堤体|築堤")
_NOT_SOIL = re.compile(r"コンクリ|アスファルト|アスコン|舗装|モルタル|空洞|空隙|^海?水$")
_RESPELT = (
    (r"(?<=[ァ-ヶ])[-−‐―一](?=[トムル])", "ー"),
    (r"瓦レキ|ガレキ", "瓦礫"),
    (r"レキ|砺|礰", "礫"),
    (r"腐[食蝕殖]", "腐植"),
    (r"ネンド", "粘土"),
    # The 土砂 in 礫質土砂 and 盛土砂 is not the word.
    (r"(?<=[質性])土砂(?![質混礫マ])", "土"),
    (r"(盛リ?|埋メ?|戻シ?|[表客耕作])土(?=砂)", r"\1土・"),
)

_ENGLISH = {  # no-tr
    word: japanese
    for japanese, words in {
        "礫": "gravel gravels cobble cobbles boulder boulders pebbles",
        "砂": "sand sands",
        "シルト": "silt silts",
        "粘土": "clay clays loam mud",
        "泥炭": "peat",
        "岩": "rock bedrock sandstone mudstone siltstone claystone limestone shale slate granite"
        " andesite basalt tuff chert schist gneiss conglomerate",
        "礫質": "gravelly",
        "砂質": "sandy",
        "シルト質": "silty",
        "粘土質": "clayey cohesive",
        "有機質": "organic peaty",
        "土": "soil",
        "盛土": "fill embankment",
        "コンクリート": "concrete asphalt",
        "(": "with trace some",
        "・": "and to or",
    }.items()
    for word in words.split()
}

# Left out because logs use them in two senses: SF (topsoil, sandy soil), MS (medium sand, sandy
# silt), CS (coarse sand, sandy clay), B (boulders, fill), As (asphalt, alluvial sand).
_SYMBOLS = (
    (r"G[A-Z]{0,3}|[AD]g\d?", "gravel"),
    (r"F?S[MCOV]G?|[MC]S[MC]|SFG", "silty_sand"),
    (r"S[GPW]?|FS|Ds\d?", "sand"),
    (r"M[LHCOG]?|M[LH]S", "silt"),
    (r"C[LHMOG]?|C[LH][MSOG]|[OV][LH]\d?|[AD]c\d?|Lm", "clay"),
    (r"Pt|PT|Mk|O|Ap", "peat"),
    (r"[WHS]R|Ss|Ms|Sh|Sl|Cg|Ch|Ls|Gr|Grr|Gd|Di|An|Ba|Ry|Da|Tf|Tb|Lt|Wtf", "rock"),
    # The exchange format's codes of nine digits.
    (r"5(?:1\d\d|[23]11)\d{5}", "gravel"),
    (r"53123\d\d[34]\d", "silty_sand"),
    (r"5312\d{5}", "sand"),
    (r"53211\d{4}", "silt"),
    (r"5321\d{5}", "clay"),
    (r"5322\d{5}", "peat"),
)


class _Noun(NamedTuple):
    soil: str
    role: str  # "head", "nature" (質, 状) or "admixture" (混じり)
    start: int
    end: int


def classify(
    name: str, symbol: str = "", description: str = "", thickness_m: float = math.inf
) -> tuple[str, bool]:
    """A layer's class, and whether it is inferred rather than stated by the name."""
    text = _spelling(name[:200])
    soil, inferred = _from_name(text)
    if soil:
        return soil, inferred
    if _NOT_SOIL.search(text):
        return "unknown", False
    soil = _from_nature(text) or _from_symbol(symbol) or _from_symbol(name)
    soil = soil or _from_description(description, thickness_m)
    if soil == "rock" and _MOVED.search(text):
        soil = "gravel"
    return (soil, True) if soil else ("unknown", False)


class SoilNames:
    """The grammar, overridden by the user's own list of names."""

    def __init__(self, mapped: Mapping[str, str] | None = None) -> None:
        self._mapped = {name_key(name): soil for name, soil in (mapped or {}).items()}

    def mapped(self, name: str) -> str | None:
        return self._mapped.get(name_key(name or BLANK_NAME))

    def classify(
        self, name: str, symbol: str = "", description: str = "", thickness_m: float = math.inf
    ) -> tuple[str, bool]:
        soil = self.mapped(name)
        return (soil, False) if soil else classify(name, symbol, description, thickness_m)


def name_key(name: str) -> str:
    """A name without the width, case and spacing in which its copies differ."""
    return "".join(unicodedata.normalize("NFKC", name).lower().split())


def _spelling(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).lower()
    text = re.sub("[a-z]+", lambda word: _ENGLISH.get(word[0], word[0]), text)
    text = re.sub(r"[\s_]", "", text)
    text = re.sub("[ぁ-ゖ]", lambda kana: chr(ord(kana[0]) + ord("ァ") - ord("ぁ")), text)
    for pattern, spelling in _RESPELT:
        text = re.sub(pattern, spelling, text)
    return text


def _nouns(text: str) -> list[_Noun]:
    nouns: list[_Noun] = []
    for match in reversed(list(_NOUN.finditer(text))):
        soil, end = _CLASS_OF[match[0]], match.end()
        if match[0] == "岩" and _PLACE_NAME.match(text, match.start()):
            continue
        following = nouns[-1] if nouns else None
        gap = text[end : following.start] if following else None
        if _MIXED_IN.match(text, end):
            role = "admixture"
        elif _QUALIFIES.match(text, end):
            role = "nature"
        elif following and following.role == "admixture" and gap in ("", "・", "、", ",", "ヤ"):
            role = "admixture"  # 礫・砂混じり
        elif following and following.soil == "rock" and _SAME_WORD.fullmatch(gap or ""):
            continue  # part of a rock's name: 砂岩, 火山礫凝灰岩
        elif following and following.soil and gap == "" and (soil == "rock" or "互層" not in text):
            continue  # the front of a compound: 花崗岩礫
        else:
            role = "head"
        nouns.append(_Noun(soil, role, match.start(), end))
    return nouns[::-1]


def _heads(text: str) -> list[_Noun]:
    """The nouns that name a soil, with a sand turned silty by the qualifiers before it."""
    heads: list[_Noun] = []
    for noun in _nouns(text):
        if noun.role == "head":
            qualifiers = text[heads[-1].end if heads else 0 : noun.start]
            # In シルト質細砂～中砂 the qualifier covers the whole range.
            carried = bool(heads) and heads[-1].soil == "silty_sand" and len(qualifiers) <= 2
            silty = noun.soil == "sand" and (carried or _FINES.search(qualifiers))
            heads.append(noun._replace(soil="silty_sand") if silty else noun)
    return heads


@lru_cache(maxsize=4096)
def _from_name(text: str) -> tuple[str, bool]:
    # Brackets explain a name (粘土(砂混じり)), or hold it (盛土(砂礫)).
    notes = "・".join(_BRACKETS.findall(text))
    for part in (_BRACKETS.sub("・", text), notes):
        heads = _heads(part)
        soils = [head.soil for head in heads if head.soil]
        if not soils or (not heads[-1].soil and soils[-1] == "rock"):
            continue
        main = [head.soil for head in heads if head.soil and _MAINLY.match(part, head.end)]
        soil = (main or soils)[-1]
        if soil == "sand" and _FINES.search(notes) and not _heads(notes):
            soil = "silty_sand"
        if soil == "rock":
            if _MOVED.search(text):
                return "gravel", True  # rock in a fill or a talus is rubble
            # Rock closes the model's base, so any soil named with it governs.
            loose = [
                head.soil for head in (*heads, *_heads(notes)) if head.soil not in ("rock", "")
            ]
            if loose:
                return loose[-1], True
        # No one class describes interbedded sand and clay.
        return soil, bool(COHESIVE.intersection(soils) and PERVIOUS.intersection(soils))
    return "", False


def _from_nature(text: str) -> str:
    """The class in 砂質盛土 or 盛土(シルト質)."""
    soils = [n.soil for n in _nouns(text) if n.role == "nature" and n.soil not in ("rock", "")]
    return soils[-1] if soils else ""


def _from_symbol(symbol: str) -> str:
    # BS_GS-M is a fill of GS-M; what follows a hyphen is an admixture.
    for part in reversed(re.split(r"[_・,/~\s()]+", unicodedata.normalize("NFKC", symbol[:40]))):
        for pattern, soil in _SYMBOLS:
            if re.fullmatch(pattern, part.split("-")[0]):
                return soil
    return ""


def _from_description(description: str, thickness_m: float) -> str:
    """The soil that a description calls the main one; else the most adverse that it names."""
    text = _spelling(re.sub(r"[\r\n]+|\\n", "。", description[:1000]))

    def is_skin(head: _Noun) -> bool:
        stated = _THICKNESS.match(text, head.end)  # 砕石15cm
        return stated is not None and float(stated[1]) / 100 < thickness_m / 2

    def is_stones(head: _Noun) -> bool:
        """礫は亜円礫 describes the stones in a soil; 粘土質な礫 is the soil."""
        named = _STONES.search(text, head.start, head.end)
        return bool(named) and not _QUALIFIED.search(text, 0, head.start)

    # A rock named in passing is usually what the gravel is made of.
    heads = [x for x in _heads(text) if x.soil not in ("rock", "") and not is_skin(x)]
    main = [head for head in heads if _MAINLY.match(text, head.end)]
    return most_adverse(head.soil for head in main or heads if main or not is_stones(head))
