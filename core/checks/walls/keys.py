"""The keys of a wall's file: what each may be, and what stands in where it is not given."""

from __future__ import annotations

from ...base.language import mark
from ...base.terms import term_titles
from ...section.fields import LEVELS_M
from ..structure_kind import by_key, choice, number
from .criteria import SCOUR_M

DOUBLE, L_WALL = "double_sheet_pile", "l_wall"
INVERTED_L, INVERTED_T = "inverted_l_wall", "inverted_t_wall"
TITLES = {
    DOUBLE: mark("Double sheet-pile wall"),
    L_WALL: mark("L wall"),
    INVERTED_L: mark("Inverted-L wall"),
    INVERTED_T: mark("Inverted-T wall"),
}

# fmt: off
_SITE = by_key(
    number("crest_z_m", mark("Level of the wall's crest (m)"), "天端高", *LEVELS_M, required=True),
    number("ground_z_m", mark("Level of the land (m)"), "堤内地盤高", *LEVELS_M, required=True),
    number("embedment_m", mark("Embedment below the land (m)"), "根入れ長", 0.1, 60, required=True),
    number("riverside_ground_z_m", mark("Level of the riverside ground (m)"), "川表地盤高",
           *LEVELS_M),
    number("overflow_depth_m", mark("Depth over the crest (m)"), "越流水深", 0.01, 3, 0.3),
    number("scour_m", mark("Scour beyond the apron (m)"), "洗掘深", 0, 10, SCOUR_M),
    number("landside_water_z_m", mark("Landside water level (m)"), "川裏水位", *LEVELS_M),
    number("riverside_fill_z_m", mark("Top of the riverside fill (m)"), "腹付盛土高", *LEVELS_M),
    number("riverside_fill_width_m", mark("Width of that top (m)"), "腹付盛土幅", 0, 100),
    number("riverside_fill_slope", mark("Slope of the riverside fill, 1:n"), "腹付勾配", 0.3, 20),
    number("fill_unit_weight_kn_m3", mark("Saturated weight of fill (kN/m³)"), "土砂重量", 10, 30,
           19),
    number("fill_c_kpa", mark("Cohesion of fill (kPa)"), "土砂粘着力", 0, 500, 0),
    number("fill_phi_deg", mark("Friction angle of fill (°)"), "土砂摩擦角", 0, 50, 30),
    number("apron_length_m", mark("Length of the apron (m)"), "水叩き長", 0, 100),
    number("apron_thickness_m", mark("Thickness of the apron (m)"), "水叩き厚", 0.05, 5),
)
SOILS = term_titles(("gravel", "sand", "silty_sand", "silt", "clay", "peat", "rock"))
# Of each of `layers`, or else of the one soil that the whole ground is.
SOIL = by_key(
    choice("soil", mark("Soil of the ground"), "土質区分", SOILS),
    number("unit_weight_kn_m3", mark("Saturated weight of the ground (kN/m³)"), "単位体積重量", 9,
           30),
    number("c_kpa", mark("Cohesion of the ground (kPa)"), "粘着力", 0, 5000),
    number("phi_deg", mark("Friction angle of the ground (°)"), "内部摩擦角", 0, 60),
    number("n_value", mark("N-value of the ground"), "N値", 0, 1500),
)
_TEXTBOOK = by_key(
    number("creep_ratio", mark("Creep ratio C"), "クリープ比", 1, 20),
    number("apron_kn_m3", mark("Weight of apron and slab (kN/m³)"), "水叩き重量", 15, 30, 23),
    number("apron_fs", mark("Safety factor of the apron"), "水叩き安全率", 1, 5, 4 / 3),
    number("least_active", mark("Least active coefficient in clay"), "主働土圧係数下限", 0, 1, 0.3),
    number("kappa_factor", mark("Factor of Df'/Be in κ"), "根入れ効果係数", 0, 1, 0.3),
    number("size_exponent", mark("Exponent of the size effect"), "寸法効果指数", -1, 0, -1 / 3),
    number("bearing_nc", mark("Nc from a chart"), "Nc値", 0, 500),
    number("bearing_nq", mark("Nq from a chart"), "Nq値", 0, 500),
    number("bearing_ngamma", mark("Nγ from a chart"), "Nγ値", 0, 1000),
)
_SLAB = by_key(
    number("slab_thickness_m", mark("Thickness of the crest slab (m)"), "保護工厚", 0.01, 3),
    number("slab_uplift_m", mark("Greatest uplift head on the slab (m)"), "天端揚圧水頭", 0.01, 5),
)
_SLABS = {"loose": mark("Held by its weight"), "fixed": mark("Fixed to the piles")}
_WALES = {"simple": mark("Simple beam"), "continuous": mark("Continuous over three spans")}
_DOUBLE = by_key(
    number("width_m", mark("Width between the piles (m)"), "壁体幅", 0.5, 60, required=True),
    number("tie_depth_m", mark("Tie below the crest (m)"), "タイ材深さ", 0, 30, required=True),
    number("lower_tie_depth_m", mark("Second tie below the crest (m)"), "下段タイ材深さ", 0.2, 30),
    number("tie_spacing_m", mark("Spacing of the ties (m)"), "タイ材間隔", 0.2, 10),
    number("tie_area_mm2", mark("Effective area of a tie (mm²)"), "タイ材断面積", 20, 50_000),
    number("tie_allowable_n_mm2", mark("Allowable in ties (N/mm²)"), "タイ材許容応力度", 20, 1000,
           86),
    number("sheet_modulus_cm3_m", mark("Section modulus of piles (cm³/m)"), "矢板断面係数", 20,
           1e5),
    number("sheet_inertia_cm4_m", mark("Second moment of piles (cm⁴/m)"), "矢板二次モーメント", 50,
           1e7),
    number("sheet_allowable_n_mm2", mark("Allowable in piles (N/mm²)"), "矢板許容応力度", 50, 500,
           180),
    number("modulus_efficiency", mark("Joint efficiency ηz"), "継手効率Z", 0.1, 1, 0.6),
    number("inertia_efficiency", mark("Joint efficiency for stiffness"), "継手効率I", 0.1, 1, 0.8),
    number("wale_modulus_cm3", mark("Section modulus of a wale (cm³)"), "腹起し断面係数", 5, 1e5),
    number("wale_allowable_n_mm2", mark("Allowable in wales (N/mm²)"), "腹起し許容応力度", 50, 500,
           140),
    choice("wale", mark("How the wale spans"), "腹起し形式", _WALES, "simple"),
    *_SLAB.values(),
    choice("slab", mark("How the slab is held"), "保護工形式", _SLABS, "loose"),
    number("slab_allowable_n_mm2", mark("Allowable in the slab (N/mm²)"), "天端許容応力度", 0.05,
           500),
    number("slab_fixing_kn_m", mark("Allowable pull on its fixing (kN/m)"), "天端固定耐力", 0.1,
           5000),
    number("discharge_m3_s", mark("Design discharge of the river (m³/s)"), "計画高水流量", 0.1,
           300_000),
    number("required_crest_width_m", mark("Crest width required (m)"), "計画天端幅", 1, 50),
    number("tip_pressure_share", mark("Share of the water pressure at the tip"), "下端水圧比", 0.1,
           1),
    number("shear_pile_rows", mark("Rows of piles that resist shear"), "せん断抵抗列数", 0, 2, 1),
    number("at_rest", mark("At-rest coefficient K0"), "静止土圧係数", 0.1, 1.5, 0.5),
    number("modulus_per_n_kpa", mark("αE0 for each unit of N (kPa)"), "変形係数比", 100, 20_000,
           2800),
    number("loaded_width_m", mark("Loaded width BH (m)"), "換算載荷幅", 0.3, 100, 10),
    number("subgrade_kn_m3", mark("Subgrade reaction kH (kN/m³)"), "地盤反力係数", 10, 1e7),
)
_FOUNDATIONS = {"spread": mark("Spread footing"), "piles": mark("On piles")}
PILES = by_key(
    number("pile_rows", mark("Rows of bearing piles"), "杭列数", 2, 20),
    number("pile_spacing_m", mark("Their spacing along the wall (m)"), "杭間隔", 0.3, 20),
    number("pile_edge_m", mark("Outer rows from the base's ends (m)"), "杭縁端距離", 0.1, 10),
    number("pile_length_m", mark("Length of a bearing pile (m)"), "杭長", 1, 80),
    number("pile_push_kn", mark("Allowable push on a pile (kN)"), "許容押込み力", 1, 1e5),
    number("pile_pull_kn", mark("Allowable pull on a pile (kN)"), "許容引抜き力", 0, 1e5),
    number("pile_lateral_kn", mark("Allowable lateral load on a pile (kN)"), "許容水平力", 1, 1e5),
)
_CONCRETE = by_key(
    number("base_width_m", mark("Width of the base slab (m)"), "底版幅", 0.5, 60, required=True),
    number("base_thickness_m", mark("Thickness of the base (m)"), "底版厚", 0.15, 5, required=True),
    number("stem_thickness_m", mark("Thickness of the stem (m)"), "たて壁厚", 0.15, 5,
           required=True),
    number("stem_top_thickness_m", mark("Thickness at its top (m)"), "たて壁天端厚", 0.1, 5),
    number("riverside_cutoff_m", mark("Riverside cutoff under the base (m)"), "川表矢板長", 0, 60),
    number("landside_cutoff_m", mark("Landside cutoff under the base (m)"), "川裏矢板長", 0, 60),
    number("stem_steel_mm2_m", mark("Tension steel in the stem (mm²/m)"), "たて壁鉄筋量", 100,
           50_000),
    number("base_steel_mm2_m", mark("Tension steel in the base (mm²/m)"), "底版鉄筋量", 100,
           50_000),
    number("steel_cover_m", mark("Face to the steel's centre (m)"), "鉄筋芯かぶり", 0.02, 0.5,
           0.12),
    number("concrete_allowable_n_mm2", mark("Allowable σca (N/mm²)"), "許容圧縮応力度", 1, 40, 8),
    number("steel_allowable_n_mm2", mark("Allowable σsa (N/mm²)"), "許容引張応力度", 50, 500, 160),
    number("shear_allowable_n_mm2", mark("Allowable τa (N/mm²)"), "許容せん断応力度", 0.05, 5,
           0.23),
    number("concrete_kn_m3", mark("Weight of the wall's concrete (kN/m³)"), "躯体重量", 15, 30,
           24.5),
    number("modular_ratio", mark("Modular ratio n"), "ヤング係数比", 5, 20, 15),
    choice("foundation", mark("Kind of foundation"), "基礎形式", _FOUNDATIONS),
    *PILES.values(),
    number("base_friction", mark("Friction under the base, μ"), "底面摩擦係数", 0, 1),
    number("base_adhesion_kpa", mark("Adhesion under the base (kPa)"), "底面付着力", 0, 1000),
    number("sliding_fs", mark("Fs required against sliding"), "滑動安全率", 1, 5, 1.5),
    number("bearing_fs", mark("Fs required in bearing"), "支持安全率", 1, 5, 3),
    number("slip_fs", mark("Fs required against slip"), "すべり安全率", 1, 5, 1.2),
    number("eccentricity_share", mark("Greatest e/B"), "許容偏心比", 0.05, 0.45, 1 / 6),
)
_TOE = by_key(
    number("toe_length_m", mark("Base landward of the stem (m)"), "つま先版長", 0.1, 60,
           required=True),
)
# fmt: on

KEYS = {
    DOUBLE: {**_SITE, **_DOUBLE, **SOIL, **_TEXTBOOK},
    L_WALL: {**_SITE, **_CONCRETE, **SOIL, **_TEXTBOOK},
    INVERTED_L: {**_SITE, **_CONCRETE, **_SLAB, **SOIL, **_TEXTBOOK},
    INVERTED_T: {**_SITE, **_TOE, **_CONCRETE, **_SLAB, **SOIL, **_TEXTBOOK},
}
ALL_KEYS = {key: each for own in KEYS.values() for key, each in own.items()}
FILL = ("fill_unit_weight_kn_m3", "fill_c_kpa", "fill_phi_deg")
CHART = ("bearing_nc", "bearing_nq", "bearing_ngamma")
