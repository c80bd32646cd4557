"""The erosion group's columns: each one's quantity, and its names, the usual Japanese one first."""

from __future__ import annotations

from ...io import units as u
from ...io.units import Quantity

# Spellings are squashed: m/s is "ms".
_PURE = Quantity("", {})
_GRADIENT = Quantity("", {"1n": 1.0, "1i": 1.0, "i": 1.0, "%": 0.01, "‰": 0.001})
_SPEED = Quantity("m/s", {"ms": 1.0, "msec": 1.0, "m秒": 1.0, "cms": 0.01}, ("cm/s",))
_ROOTS = Quantity("gf/cm3", {"gfcm3": 1.0, "gcm3": 1.0, "mgcm3": 0.001}, ("mg/cm3",))
_MASS = Quantity("kg", {"kg": 1.0, "t": 1e3, "ton": 1e3, "トン": 1e3, "kn": 1e3 / 9.8}, ("t",))
_DENSITY = Quantity("kg/m3", {"kgm3": 1.0, "tm3": 1e3, "gcm3": 1e3}, ("t/m3",))
_AREA = Quantity("m2", {"m2": 1.0, "cm2": 1e-4}, ("cm2",))

COLUMNS: dict[str, tuple[Quantity | None, str]] = {  # no-tr
    # The design table.
    "segment": (None, "セグメント セグメント区分 セグメント分類 河道セグメント segment_class"),
    "bed_slope": (_GRADIENT, "河床勾配 平均河床勾配 計画河床勾配 bed_gradient"),
    "grain_size_mm": (u.GRAIN, "代表粒径 河床材料の代表粒径 河床材料代表粒径 grain_size dR"),
    "velocity_m_s": (_SPEED, "代表流速 velocity representative_velocity V0 | 設計流速 流速"),
    "energy_slope": (_GRADIENT, "エネルギー勾配 energy_gradient Ie"),
    "channel_n": (_PURE, "低水路粗度係数 河道粗度係数 channel_roughness"),
    "manning_n": (_PURE, "のり面粗度係数 法面粗度係数 高水敷粗度係数 | 粗度係数 roughness"),
    "depth_m": (u.LENGTH, "設計水深 design_depth Hd"),
    "duration_h": (u.HOURS, "流速作用継続時間 流速継続時間 flow_duration"),
    "root_density_gf_cm3": (_ROOTS, "平均根毛量 根毛量 root_density σ0"),
    "berm_width_m": (u.LENGTH, "高水敷幅 berm_width"),
    "low_bank_height_m": (u.LENGTH, "低水河岸高 low_bank_height"),
    "channel_width_m": (u.LENGTH, "河道幅 平均河道幅 川幅 channel_width"),
    "velocity_factor": (_PURE, "流速補正係数 流速の補正係数"),
    "scour_depth_m": (u.LENGTH, "洗掘深 最大洗掘深 scour_depth ΔZ"),
    "deepest_bed_z_m": (u.LEVEL, "最深河床高の評価高 最深河床評価高 deepest_bed_z"),
    # The revetments.
    "slope": (None, "護岸区分 護岸の種類 護岸種別 設置箇所 revetment_slope | 区分 部位 種別"),
    "facing": (None, "のり覆工 法覆工 のり覆工種 護岸工種 | 工種 kind type"),
    "top_z_m": (u.LEVEL, "護岸天端高 top_z | 天端高"),
    "slope_n": (None, "のり勾配 法勾配 護岸勾配 | 勾配"),
    "stone_size_m": (u.LENGTH, "石径 石の径 中詰め材粒径 stone_size | 粒径"),
    "block_mass_kg": (_MASS, "ブロック質量 ブロック重量 block_mass block_weight"),
    "block_density_kg_m3": (_DENSITY, "ブロック密度 block_density"),
    "block_height_m": (u.LENGTH, "ブロック厚 ブロック高 控え厚 block_height block_thickness"),
    "roughness_m": (u.LENGTH, "相当粗度 equivalent_roughness"),
    "block_length_m": (u.LENGTH, "ブロック長 流下方向長さ block_length"),
    "lift_area_m2": (_AREA, "揚力作用面積 上方投影面積 lift_area Ab"),
    "drag_area_m2": (_AREA, "抗力作用面積 抗力投影面積 drag_area Ad"),
    "lift_coefficient": (_PURE, "揚力係数 CL"),
    "drag_coefficient": (_PURE, "抗力係数 CD"),
    "lift_arm_m": (u.LENGTH, "揚力の回転半径 揚力回転半径 lift_arm"),
    "drag_arm_m": (u.LENGTH, "抗力の回転半径 抗力回転半径 drag_arm"),
    "end_protected": (None, "小口止工 小口止め工 小口止め 端部保護"),
    "foundation_z_m": (u.LEVEL, "基礎工天端高 基礎天端高 根入れ高 foundation_z"),
    "foot": (None, "根固工種 根固工 根固ブロック種別 foot_type foot_protection"),
    "foot_mass_kg": (_MASS, "根固質量 根固重量 根固ブロック質量 根固ブロック重量 foot_mass"),
    "foot_width_m": (u.LENGTH, "根固敷設幅 敷設幅 根固幅 foot_width"),
    "foot_z_m": (u.LEVEL, "根固敷設高 敷設高 根固天端高 foot_z"),
    "foot_density_kg_m3": (_DENSITY, "根固密度 根固ブロック密度 foot_density"),
    "foot_a": (_PURE, "根固係数a"),
    "foot_beta": (_PURE, "根固係数β"),
}
