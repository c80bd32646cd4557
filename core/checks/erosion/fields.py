"""The erosion group's own fields of the design table. A section file has the same keys."""

from ...io import units as u
from ...io.field import Field
from ...io.units import Quantity
from ...section.fields import LEVELS_M

# Spellings are squashed: m/s is "ms".
_GRADIENT = Quantity("", {"1n": 1.0, "1i": 1.0, "i": 1.0, "%": 0.01, "‰": 0.001})
_SPEED = Quantity("m/s", {"ms": 1.0, "msec": 1.0, "m秒": 1.0, "cms": 0.01}, ("cm/s",))
_ROOTS = Quantity("gf/cm3", {"gfcm3": 1.0, "gcm3": 1.0, "mgcm3": 0.001}, ("mg/cm3",))

# fmt: off
SEGMENT = Field("segment", "セグメント セグメント区分 セグメント分類 河道セグメント segment_class")
BED_SLOPE = Field(
    "bed_slope", "河床勾配 平均河床勾配 計画河床勾配 bed_gradient", _GRADIENT, (0, 0.2))
ENERGY_SLOPE = Field(  # no-tr
    "energy_slope", "エネルギー勾配 energy_gradient Ie", _GRADIENT, (1e-6, 0.2))
DEEPEST_BED = Field(
    "deepest_bed_z_m", "最深河床高の評価高 最深河床評価高 deepest_bed_z", u.LEVEL, LEVELS_M)
NUMBERS = (  # no-tr
    BED_SLOPE,
    Field("grain_size_mm", "代表粒径 河床材料の代表粒径 河床材料代表粒径 grain_size dR",
          u.GRAIN, (0.001, 3000)),
    Field("velocity_m_s", "代表流速 velocity representative_velocity V0 | 設計流速 流速",
          _SPEED, (0, 20)),
    ENERGY_SLOPE,
    Field("velocity_factor", "流速補正係数 流速の補正係数", u.PURE, (0.5, 3)),
    Field("channel_n", "低水路粗度係数 河道粗度係数 channel_roughness", u.PURE, (0.01, 0.2)),
    Field("manning_n", "のり面粗度係数 法面粗度係数 高水敷粗度係数 | 粗度係数 roughness",
          u.PURE, (0.01, 0.2)),
    Field("depth_m", "設計水深 design_depth Hd", u.LENGTH, (0.01, 60)),
    Field("duration_h", "流速作用継続時間 流速継続時間 flow_duration", u.HOURS, (0.1, 2000)),
    Field("root_density_gf_cm3", "平均根毛量 根毛量 root_density σ0", _ROOTS, (0, 1)),
    Field("berm_width_m", "高水敷幅 berm_width", u.LENGTH, (0, 5000)),
    Field("low_bank_height_m", "低水河岸高 low_bank_height", u.LENGTH, (0, 60)),
    Field("channel_width_m", "河道幅 平均河道幅 川幅 channel_width", u.LENGTH, (1, 10_000)),
    Field("scour_depth_m", "洗掘深 最大洗掘深 scour_depth ΔZ", u.LENGTH, (0, 40)),
    DEEPEST_BED,
)
# fmt: on
DESIGN_COLUMNS = (SEGMENT, *NUMBERS)
