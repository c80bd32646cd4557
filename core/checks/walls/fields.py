"""The centerlines' columns that describe a wall, and the words for a levee's kind and type."""

from __future__ import annotations

import re
from dataclasses import replace

from ...base.language import mark
from ...io.field import UNLIMITED, Field
from ...io.units import squash
from .keys import ALL_KEYS, DOUBLE, INVERTED_L, INVERTED_T, L_WALL, SOIL

KIND = Field(  # no-tr
    "levee_kind", "堤防形式 堤防構造 構造形式 levee_type | kind structure 構造 堤防種別 堤防種類"
)
# Too common to be among its headers, by which a table's header row is found.
PLAIN_FIELDS = ("type", "種別", "種類", "形式", "堤防の種別", "堤防の種類", "堤防区分")  # no-tr
CARRIED_WALLS = Field("walls", label=mark("Walls and their dimensions (JSON)"))
# The soils come from the borings, and the river's own figures from the design table.
_ELSEWHERE = (*SOIL, "discharge_m3_s", "required_crest_width_m")
# By the wall's own keys. A centerline may put wall_ before each. A value out of range spoils only
# its own wall, so the limits are left to the check.
DIMENSIONS = {
    key: replace(each, key=f"wall_{key}", headers=f"{each.headers} {key}", limits=UNLIMITED)
    for key, each in ALL_KEYS.items()
    if key not in _ELSEWHERE
}

EARTH, SOME_WALL = "earth", "wall"
ANY = ""  # a word that says nothing of how the levee is built
# A parapet or a lining stands on earth, which is what holds the water back.
_KINDS = {  # no-tr
    ANY: "levee 築堤 堤防 本堤 支川堤 完成堤 完成堤防 霞堤 掘込 掘込河道 山付 山付堤",
    EARTH: "earth earth_levee embankment parapet 土堤 土堤防 盛土 パラペット パラペット堤"
    " パラペット特殊堤 胸壁 胸壁付き 三面張 三面張り",
    SOME_WALL: "wall floodwall self_standing 特殊堤 自立式 自立型 自立式特殊堤 自立型特殊堤"
    " 自立式構造 擁壁 コンクリート擁壁 鋼矢板 矢板",
    DOUBLE: "double_sheet_pile_wall 鋼矢板二重壁 二重鋼矢板 二重矢板 二重壁 鋼矢板二重式",
    L_WALL: "L型 L形 L型擁壁 L形擁壁",
    INVERTED_L: "inverted_l 逆L 逆L型 逆L形 逆L型擁壁 逆L形擁壁",
    INVERTED_T: "inverted_t 逆T 逆T型 逆T形 逆T式 逆T型擁壁 逆T形擁壁 逆T式擁壁",
}
# The same fields may say what the levee is for.
_TYPES = {  # no-tr
    "ordinary": "ordinary_levee normal 普通 普通堤 普通堤防 普通の堤防 一般 一般堤 一般堤防"
    " 通常 通常堤 通常堤防 完成 副堤 控堤 周囲堤 逆流堤 バック堤 湖岸堤 高潮堤",
    "provisional": "provisional_levee 暫定 暫定堤 暫定堤防 暫々定 暫々定堤 暫々定堤防",
    "overflow": "overflow_levee 越流堤 越流 溢流堤 洗堰",
    "ring": "ring_levee 囲繞堤 圍繞堤 囲ぎょう堤 囲繞 輪中堤 輪中",
    "training": "training_levee 導流堤 導流 突堤 横堤 羽衣堤 付流堤",
    "separation": "separation_levee 背割堤 背割り堤 背割 瀬割堤 分流堤",
    "super": "super_levee 高規格堤防 高規格堤 高規格 スーパー堤防",
}
TYPE_WORDS = {
    squash(word): kind for kind, words in _TYPES.items() for word in (kind, *words.split())
}
KIND_WORDS = {
    **dict.fromkeys(TYPE_WORDS, ANY),
    **{squash(word): kind for kind, words in _KINDS.items() for word in (kind, *words.split())},
}
_WALL_LIKE = re.compile(  # no-tr
    "壁|矢板|特殊|自立|コンクリ|鋼|杭|重力|[lt][型形式]|wall|pile|concrete|^rc"
)
_ON_EARTH = re.compile("護岸|張|被覆|パラペット|胸壁|revet|parapet")  # no-tr


def may_mean_wall(word: str) -> bool:
    """Of a squashed word that is not in KIND_WORDS."""
    return bool(_WALL_LIKE.search(word)) and ("自立" in word or not _ON_EARTH.search(word))  # no-tr
