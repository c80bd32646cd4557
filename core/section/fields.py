"""The fields of a soil's constants and tests, of a lining, and of a revetment's dimensions."""

from ..base.language import mark
from ..base.terms import term_titles
from ..io import units as u
from ..io.field import Field
from ..io.records import Record
from ..io.units import Quantity
from ..io.words import word
from .linings import CONCRETE, CONDITIONS, DAMAGED, EARTH, KINDS, MASONRY, PAVING, SOUND, UNKNOWN

LEVELS_M = (-200.0, 4000.0)

# fmt: off
PERMEABILITY = Field(  # no-tr
    "k_cm_s", "透水係数 飽和透水係数 k ks permeability hydraulic_conductivity",
    u.PERMEABILITY, (1e-12, 100), mark("Permeability k (cm/s)"))
UNIT_WEIGHT = Field(  # no-tr
    "unit_weight_kn_m3", "単位体積重量 湿潤単位体積重量 単位重量 unit_weight γ γt gamma",
    u.UNIT_WEIGHT, (9, 30), mark("Unit weight γ (kN/m³)"))
COHESION = Field("c_kpa", "粘着力 c cohesion", u.STRESS, (0, 5000), mark("Cohesion c (kPa)"))
FRICTION = Field(  # no-tr
    "phi_deg", "内部摩擦角 せん断抵抗角 摩擦角 phi φ friction_angle",
    u.ANGLE, (0, 60), mark("Friction angle φ (°)"))
SOIL_CONSTANTS = (PERMEABILITY, UNIT_WEIGHT, COHESION, FRICTION)

N_VALUE = Field("n_value", "N値 平均N値 spt_n | N", u.COUNT, (0, 1500), mark("N value"))
FINES = Field(  # no-tr
    "fines_percent", "細粒分含有率 細粒分 fines fines_content Fc",
    u.PERCENT, (0, 100), mark("Fines content (%)"))
D50 = Field(
    "d50_mm", "平均粒径 50%粒径 D50", u.GRAIN, (1e-4, 1000), mark("Mean grain size D50 (mm)"))
D10 = Field("d10_mm", "10%粒径 有効径 D10", u.GRAIN, (1e-5, 1000), mark("Grain size D10 (mm)"))
D70 = Field("d70_mm", "70%粒径 D70", u.GRAIN, (1e-4, 1000), mark("Grain size D70 (mm)"))
PLASTICITY = Field(  # no-tr
    "plasticity_index", "塑性指数 Ip PI",
    Quantity("", {"%": 1.0}), (0, 1000), mark("Plasticity index"))
SOIL_TESTS = (
    FINES, D50, D70, D10, PLASTICITY, N_VALUE,
    Field("max_grain_mm", limits=(0, 2000)), Field("compaction_percent", limits=(30, 130)))

FROM_X = Field("from_x_m", "内端 改良範囲内端 from_x", u.LENGTH, (-5000, 5000), mark("From x (m)"))
TO_X = Field("to_x_m", "外端 改良範囲外端 to_x", u.LENGTH, FROM_X.limits, mark("To x (m)"))
LINING = Field("lining", label=mark("Made of"), codes=term_titles(KINDS))
CONDITION = Field(
    "condition", "状態 健全度 健全性 点検結果 | 状況 評価 変状",
    label=mark("Condition"), codes=term_titles(CONDITIONS))

# Spellings are squashed: kg/m3 is "kgm3".
_MASS = Quantity("kg", {"kg": 1.0, "t": 1e3, "ton": 1e3, "トン": 1e3, "kn": 1e3 / 9.8}, ("t",))
_DENSITY = Quantity("kg/m3", {"kgm3": 1.0, "tm3": 1e3, "gcm3": 1e3}, ("t/m3",))
_AREA = Quantity("m2", {"m2": 1.0, "cm2": 1e-4}, ("cm2",))

REVETMENT_TOP = Field("top_z_m", "護岸天端高 top_z | 天端高", u.LEVEL, LEVELS_M)
REVETMENT_SLOPE_N = Field("slope_n", "のり勾配 法勾配 護岸勾配 | 勾配", None, (0, 20))
REVETMENT_DIMENSIONS = (  # no-tr
    REVETMENT_TOP,
    REVETMENT_SLOPE_N,
    Field("stone_size_m", "石径 石の径 中詰め材粒径 stone_size | 粒径", u.LENGTH, (0.02, 3)),
    Field("block_mass_kg", "ブロック質量 ブロック重量 block_mass block_weight", _MASS, (10, 5e4)),
    Field("block_density_kg_m3", "ブロック密度 block_density", _DENSITY, (1500, 3500)),
    Field("block_height_m", "ブロック厚 ブロック高 控え厚 block_height block_thickness",
          u.LENGTH, (0.02, 3)),
    Field("roughness_m", "相当粗度 equivalent_roughness", u.LENGTH, (0.001, 3)),
    Field("block_length_m", "ブロック長 流下方向長さ block_length", u.LENGTH, (0.1, 6)),
    Field("lift_area_m2", "揚力作用面積 上方投影面積 lift_area Ab", _AREA, (0.01, 30)),
    Field("drag_area_m2", "抗力作用面積 抗力投影面積 drag_area Ad", _AREA, (0.001, 15)),
    Field("lift_coefficient", "揚力係数 CL", u.PURE, (0.001, 3)),
    Field("drag_coefficient", "抗力係数 CD", u.PURE, (0.001, 3)),
    Field("lift_arm_m", "揚力の回転半径 揚力回転半径 lift_arm", u.LENGTH, (0.01, 6)),
    Field("drag_arm_m", "抗力の回転半径 抗力回転半径 drag_arm", u.LENGTH, (0.01, 6)),
    Field("foundation_z_m", "基礎工天端高 基礎天端高 根入れ高 foundation_z", u.LEVEL, LEVELS_M),
    Field("foot_mass_kg", "根固質量 根固重量 根固ブロック質量 根固ブロック重量 foot_mass",
          _MASS, (100, 1e5)),
    Field("foot_width_m", "根固敷設幅 敷設幅 根固幅 foot_width", u.LENGTH, (0.1, 100)),
    Field("foot_z_m", "根固敷設高 敷設高 根固天端高 foot_z", u.LEVEL, LEVELS_M),
    Field("foot_density_kg_m3", "根固密度 根固ブロック密度 foot_density", _DENSITY, (1500, 3500)),
    Field("foot_a", "根固係数a", u.PURE, (0.1, 3)),
    Field("foot_beta", "根固係数β", u.PURE, (1, 4)),
)
# fmt: on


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
