"""The fields of the layers along a levee: its type, landforms, history, revetments and works."""

from ..base.language import mark
from ..base.terms import term_titles
from ..borings.fields import NAME
from ..io import units as u
from ..io.field import Field
from ..section.fields import CONDITION, FROM_X, N_VALUE, REVETMENT_DIMENSIONS, SOIL_CONSTANTS, TO_X
from ..section.model import ALPHA1
from .chainage.fields import STRETCH
from .levee_types import TYPES

REACH_ID = Field("reach_id", label=mark("Reach ID"))
LEVEE_TYPE = Field("levee_type", label=mark("Type of levee"), codes=TYPES)
TYPE_SPANS = Field("type_spans", label=mark("Types by km, where they vary (JSON)"))

# fmt: off
LANDFORM_CODE = Field(
    "code", "コード 地形分類コード 分類コード 地形コード 図式コード landform_code")

HISTORY = Field(
    "history", "築堤履歴 履歴 築堤履歴区分 construction_history",
    label=mark("Construction history"), codes=term_titles(ALPHA1))
BUILT_YEAR = Field(
    "built_year", "築堤年 築堤年度 築堤年次 築造年 施工年 施工年度 year_built | 完成年 year",
    u.YEAR)
TIMES_RAISED = Field(
    "times_raised", "嵩上げ回数 嵩上回数 かさ上げ回数 拡築回数 raisings", u.COUNT, (0, 100))
HISTORY_FIELDS = (*STRETCH, HISTORY, BUILT_YEAR, TIMES_RAISED)

REVETTED_SLOPE = Field(
    "slope", "護岸区分 護岸の種類 護岸種別 設置箇所 revetment_slope | 区分 部位 種別")
FACING = Field("facing", "のり覆工 法覆工 のり覆工種 護岸工種 | 工種 kind type")  # no-tr
FOOT = Field("foot", "根固工種 根固工 根固ブロック種別 foot_type foot_protection")  # no-tr
END_PROTECTED = Field("end_protected", "小口止工 小口止め工 小口止め 端部保護")
REVETMENT_FIELDS = (
    *STRETCH, REVETTED_SLOPE, FACING, FOOT, *REVETMENT_DIMENSIONS, END_PROTECTED, NAME, CONDITION)

MEASURE = Field(
    "measure", "対策工 対策工法 対策工種 対策工の種類 countermeasure | 工法 工種 対策 work",
    label=mark("Measure"))
IN_SURVEY = Field(
    "in_survey", "測量に反映済み 測量反映 反映済み surveyed", label=mark("Shown by the survey"))
# Each measure has its own limits for these, in section/works/catalog.py.
# 長さ and 延長 are not here: in a ledger they are lengths along the river.
WORK_DIMENSIONS = (  # no-tr
    Field("width_m", "幅 腹付け幅 盛土幅 ドレーン幅 奥行 奥行き 改良幅 width", u.LENGTH),
    Field("slope", "盛土のり勾配 のり勾配 法勾配 勾配 work_slope", stored=float),
    *SOIL_CONSTANTS,
    N_VALUE,
    Field("height_m", "高さ 盛土高 height", u.LENGTH),
    Field("thickness_m", "厚さ 厚 ドレーン厚 被覆厚 舗装厚 thickness", u.LENGTH),
    Field("depth_m", "深さ 深度 根入れ 根入れ長 矢板長 井戸長 改良深度 改良深さ depth work_depth",
          u.LENGTH),
    Field("length_m", "ブランケット長 blanket_length length", u.LENGTH),
    Field("spacing_m", "間隔 ピッチ 井戸間隔 spacing", u.LENGTH),
    Field("diameter_m", "直径 径 井戸径 diameter", u.LENGTH),
    Field("offset_m", "離れ のり尻からの距離 offset", u.LENGTH),
    Field("side", "表裏 表裏区分 川表川裏 改良位置 toe work_side | 設置位置 施工位置"),
    FROM_X,
    TO_X,
)
# fmt: on
