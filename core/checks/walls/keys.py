"""The keys of a wall's file: what each may be, and what stands in where it is not given."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ...base.language import mark
from .criteria import SCOUR_M

DOUBLE, L_WALL = "double_sheet_pile", "l_wall"
INVERTED_L, INVERTED_T = "inverted_l_wall", "inverted_t_wall"
TITLES = {
    DOUBLE: mark("Double sheet-pile wall"),
    L_WALL: mark("L wall"),
    INVERTED_L: mark("Inverted-L wall"),
    INVERTED_T: mark("Inverted-T wall"),
}


class Key(NamedTuple):
    title: str  # marked, with its unit
    header: str  # the usual Japanese name of its field
    low: float = 0.0
    high: float = 0.0
    default: float | str | None = None
    required: bool = False
    words: Mapping[str, str] = {}


_LEVEL = (-200.0, 4000.0)
_SITE = {
    "crest_z_m": Key(mark("Level of the wall's crest (m)"), "天端高", *_LEVEL, required=True),
    "ground_z_m": Key(mark("Level of the land (m)"), "堤内地盤高", *_LEVEL, required=True),
    "embedment_m": Key(mark("Embedment below the land (m)"), "根入れ長", 0.1, 60, required=True),
    "riverside_ground_z_m": Key(mark("Level of the riverside ground (m)"), "川表地盤高", *_LEVEL),
    "overflow_depth_m": Key(mark("Depth over the crest (m)"), "越流水深", 0.01, 3, 0.3),
    "scour_m": Key(mark("Scour beyond the apron (m)"), "洗掘深", 0, 10, SCOUR_M),
    "landside_water_z_m": Key(mark("Landside water level (m)"), "川裏水位", *_LEVEL),
    "riverside_fill_z_m": Key(mark("Top of the riverside fill (m)"), "腹付盛土高", *_LEVEL),
    "riverside_fill_width_m": Key(mark("Width of that top (m)"), "腹付盛土幅", 0, 100),
    "riverside_fill_slope": Key(mark("Slope of the riverside fill, 1:n"), "腹付勾配", 0.3, 20),
    "fill_unit_weight_kn_m3": Key(mark("Saturated weight of fill (kN/m³)"), "土砂重量", 10, 30, 19),
    "fill_c_kpa": Key(mark("Cohesion of fill (kPa)"), "土砂粘着力", 0, 500, 0),
    "fill_phi_deg": Key(mark("Friction angle of fill (°)"), "土砂摩擦角", 0, 50, 30),
    "apron_length_m": Key(mark("Length of the apron (m)"), "水叩き長", 0, 100),
    "apron_thickness_m": Key(mark("Thickness of the apron (m)"), "水叩き厚", 0.05, 5),
}
SOILS = {
    "gravel": mark("Gravel"),
    "sand": mark("Sand"),
    "silty_sand": mark("Silty sand"),
    "silt": mark("Silt"),
    "clay": mark("Clay"),
    "peat": mark("Peat"),
    "rock": mark("Rock"),
}
# Of each of `layers`, or else of the one soil that the whole ground is.
SOIL = {
    "soil": Key(mark("Soil of the ground"), "土質区分", words=SOILS),
    "unit_weight_kn_m3": Key(mark("Saturated weight of the ground (kN/m³)"), "単位体積重量", 9, 30),
    "c_kpa": Key(mark("Cohesion of the ground (kPa)"), "粘着力", 0, 5000),
    "phi_deg": Key(mark("Friction angle of the ground (°)"), "内部摩擦角", 0, 60),
    "n_value": Key(mark("N-value of the ground"), "N値", 0, 1500),
}
_TEXTBOOK = {
    "creep_ratio": Key(mark("Creep ratio C"), "クリープ比", 1, 20),
    "apron_kn_m3": Key(mark("Weight of apron and slab (kN/m³)"), "水叩き重量", 15, 30, 23),
    "apron_fs": Key(mark("Safety factor of the apron"), "水叩き安全率", 1, 5, 4 / 3),
    "least_active": Key(mark("Least active coefficient in clay"), "主働土圧係数下限", 0, 1, 0.3),
    "kappa_factor": Key(mark("Factor of Df'/Be in κ"), "根入れ効果係数", 0, 1, 0.3),
    "size_exponent": Key(mark("Exponent of the size effect"), "寸法効果指数", -1, 0, -1 / 3),
    "bearing_nc": Key(mark("Nc from a chart"), "Nc値", 0, 500),
    "bearing_nq": Key(mark("Nq from a chart"), "Nq値", 0, 500),
    "bearing_ngamma": Key(mark("Nγ from a chart"), "Nγ値", 0, 1000),
}
_SLAB = {
    "slab_thickness_m": Key(mark("Thickness of the crest slab (m)"), "保護工厚", 0.01, 3),
    "slab_uplift_m": Key(mark("Greatest uplift head on the slab (m)"), "天端揚圧水頭", 0.01, 5),
}
_SLABS = {"loose": mark("Held by its weight"), "fixed": mark("Fixed to the piles")}
_WALES = {"simple": mark("Simple beam"), "continuous": mark("Continuous over three spans")}
_DOUBLE = {
    "width_m": Key(mark("Width between the piles (m)"), "壁体幅", 0.5, 60, required=True),
    "tie_depth_m": Key(mark("Tie below the crest (m)"), "タイ材深さ", 0, 30, required=True),
    "lower_tie_depth_m": Key(mark("Second tie below the crest (m)"), "下段タイ材深さ", 0.2, 30),
    "tie_spacing_m": Key(mark("Spacing of the ties (m)"), "タイ材間隔", 0.2, 10),
    "tie_area_mm2": Key(mark("Effective area of a tie (mm²)"), "タイ材断面積", 20, 50_000),
    "tie_allowable_n_mm2": Key(mark("Allowable in ties (N/mm²)"), "タイ材許容応力度", 20, 1000, 86),
    "sheet_modulus_cm3_m": Key(mark("Section modulus of piles (cm³/m)"), "矢板断面係数", 20, 1e5),
    "sheet_inertia_cm4_m": Key(
        mark("Second moment of piles (cm⁴/m)"), "矢板二次モーメント", 50, 1e7
    ),
    "sheet_allowable_n_mm2": Key(
        mark("Allowable in piles (N/mm²)"), "矢板許容応力度", 50, 500, 180
    ),
    "modulus_efficiency": Key(mark("Joint efficiency ηz"), "継手効率Z", 0.1, 1, 0.6),
    "inertia_efficiency": Key(mark("Joint efficiency for stiffness"), "継手効率I", 0.1, 1, 0.8),
    "wale_modulus_cm3": Key(mark("Section modulus of a wale (cm³)"), "腹起し断面係数", 5, 1e5),
    "wale_allowable_n_mm2": Key(
        mark("Allowable in wales (N/mm²)"), "腹起し許容応力度", 50, 500, 140
    ),
    "wale": Key(mark("How the wale spans"), "腹起し形式", default="simple", words=_WALES),
    **_SLAB,
    "slab": Key(mark("How the slab is held"), "保護工形式", default="loose", words=_SLABS),
    "slab_allowable_n_mm2": Key(mark("Allowable in the slab (N/mm²)"), "天端許容応力度", 0.05, 500),
    "slab_fixing_kn_m": Key(mark("Allowable pull on its fixing (kN/m)"), "天端固定耐力", 0.1, 5000),
    "discharge_m3_s": Key(
        mark("Design discharge of the river (m³/s)"), "計画高水流量", 0.1, 300_000
    ),
    "required_crest_width_m": Key(mark("Crest width required (m)"), "計画天端幅", 1, 50),
    "tip_pressure_share": Key(mark("Share of the water pressure at the tip"), "下端水圧比", 0.1, 1),
    "shear_pile_rows": Key(mark("Rows of piles that resist shear"), "せん断抵抗列数", 0, 2, 1),
    "at_rest": Key(mark("At-rest coefficient K0"), "静止土圧係数", 0.1, 1.5, 0.5),
    "modulus_per_n_kpa": Key(mark("αE0 for each unit of N (kPa)"), "変形係数比", 100, 20_000, 2800),
    "loaded_width_m": Key(mark("Loaded width BH (m)"), "換算載荷幅", 0.3, 100, 10),
    "subgrade_kn_m3": Key(mark("Subgrade reaction kH (kN/m³)"), "地盤反力係数", 10, 1e7),
}
_FOUNDATIONS = {"spread": mark("Spread footing"), "piles": mark("On piles")}
PILES = {
    "pile_rows": Key(mark("Rows of bearing piles"), "杭列数", 2, 20),
    "pile_spacing_m": Key(mark("Their spacing along the wall (m)"), "杭間隔", 0.3, 20),
    "pile_edge_m": Key(mark("Outer rows from the base's ends (m)"), "杭縁端距離", 0.1, 10),
    "pile_length_m": Key(mark("Length of a bearing pile (m)"), "杭長", 1, 80),
    "pile_push_kn": Key(mark("Allowable push on a pile (kN)"), "許容押込み力", 1, 1e5),
    "pile_pull_kn": Key(mark("Allowable pull on a pile (kN)"), "許容引抜き力", 0, 1e5),
    "pile_lateral_kn": Key(mark("Allowable lateral load on a pile (kN)"), "許容水平力", 1, 1e5),
}
_CONCRETE = {
    "base_width_m": Key(mark("Width of the base slab (m)"), "底版幅", 0.5, 60, required=True),
    "base_thickness_m": Key(mark("Thickness of the base (m)"), "底版厚", 0.15, 5, required=True),
    "stem_thickness_m": Key(mark("Thickness of the stem (m)"), "たて壁厚", 0.15, 5, required=True),
    "stem_top_thickness_m": Key(mark("Thickness at its top (m)"), "たて壁天端厚", 0.1, 5),
    "riverside_cutoff_m": Key(mark("Riverside cutoff under the base (m)"), "川表矢板長", 0, 60),
    "landside_cutoff_m": Key(mark("Landside cutoff under the base (m)"), "川裏矢板長", 0, 60),
    "stem_steel_mm2_m": Key(mark("Tension steel in the stem (mm²/m)"), "たて壁鉄筋量", 100, 50_000),
    "base_steel_mm2_m": Key(mark("Tension steel in the base (mm²/m)"), "底版鉄筋量", 100, 50_000),
    "steel_cover_m": Key(mark("Face to the steel's centre (m)"), "鉄筋芯かぶり", 0.02, 0.5, 0.12),
    "concrete_allowable_n_mm2": Key(mark("Allowable σca (N/mm²)"), "許容圧縮応力度", 1, 40, 8),
    "steel_allowable_n_mm2": Key(mark("Allowable σsa (N/mm²)"), "許容引張応力度", 50, 500, 160),
    "shear_allowable_n_mm2": Key(mark("Allowable τa (N/mm²)"), "許容せん断応力度", 0.05, 5, 0.23),
    "concrete_kn_m3": Key(mark("Weight of the wall's concrete (kN/m³)"), "躯体重量", 15, 30, 24.5),
    "modular_ratio": Key(mark("Modular ratio n"), "ヤング係数比", 5, 20, 15),
    "foundation": Key(mark("Kind of foundation"), "基礎形式", words=_FOUNDATIONS),
    **PILES,
    "base_friction": Key(mark("Friction under the base, μ"), "底面摩擦係数", 0, 1),
    "base_adhesion_kpa": Key(mark("Adhesion under the base (kPa)"), "底面付着力", 0, 1000),
    "sliding_fs": Key(mark("Fs required against sliding"), "滑動安全率", 1, 5, 1.5),
    "bearing_fs": Key(mark("Fs required in bearing"), "支持安全率", 1, 5, 3),
    "slip_fs": Key(mark("Fs required against slip"), "すべり安全率", 1, 5, 1.2),
    "eccentricity_share": Key(mark("Greatest e/B"), "許容偏心比", 0.05, 0.45, 1 / 6),
}
_TOE = {
    "toe_length_m": Key(mark("Base landward of the stem (m)"), "つま先版長", 0.1, 60, None, True)
}

KEYS: dict[str, dict[str, Key]] = {
    DOUBLE: {**_SITE, **_DOUBLE, **SOIL, **_TEXTBOOK},
    L_WALL: {**_SITE, **_CONCRETE, **SOIL, **_TEXTBOOK},
    INVERTED_L: {**_SITE, **_CONCRETE, **_SLAB, **SOIL, **_TEXTBOOK},
    INVERTED_T: {**_SITE, **_TOE, **_CONCRETE, **_SLAB, **SOIL, **_TEXTBOOK},
}
ALL_KEYS = {key: each for own in KEYS.values() for key, each in own.items()}
FILL = ("fill_unit_weight_kn_m3", "fill_c_kpa", "fill_phi_deg")
CHART = ("bearing_nc", "bearing_nq", "bearing_ngamma")
