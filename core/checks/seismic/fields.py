"""The seismic group's own fields of the design table, and those of the stiffness chart."""

from ...base.language import mark
from ...io import units as u
from ...io.field import Field

# fmt: off
CHECK_LEVEL = Field(  # no-tr
    "seismic_level_m",
    "照査外水位 耐震照査外水位 平常時の最高水位 平常時最高水位 seismic_level"
    " seismic_water_level check_water_level",
    u.LEVEL)
TSUNAMI = Field(
    "tsunami_level_m", "施設計画上の津波高 計画津波水位 津波水位 計画津波高 津波高 tsunami_level",
    u.LEVEL)
SUBSIDENCE = Field(  # no-tr
    "subsidence_m", "広域地盤沈降量 地盤沈降量 広域地盤沈下量 subsidence regional_subsidence",
    u.LENGTH, (0, 10))
TIDAL = Field("tidal", "感潮区間 感潮", stored=bool)
ZONE = Field(
    "seismic_zone", "地域区分 地震地域区分 耐震地域区分 | zone", label=mark("Seismic zone"))
GROUND_TYPE = Field("ground_type", "地盤種別 耐震性能照査上の地盤種別", label=mark("Ground type"))
DESIGN_COLUMNS = (CHECK_LEVEL, TSUNAMI, SUBSIDENCE, TIDAL, ZONE, GROUND_TYPE)

FL = Field("fl", "液状化抵抗率 液状化に対する抵抗率 FL値", u.PURE, (0, 1.5))
RL = Field(
    "rl", "繰返し三軸強度比 繰り返し三軸強度比 液状化強度比",
    u.PURE, (0.05, 1), mark("Cyclic strength ratio RL"))
G1_RATIO = Field(
    "g1_ratio", "せん断剛性比 せん断剛性の比 G1/σc G1/σ′c G1/σc′ G1/σ’c G1/σc’",
    u.PURE, (1e-4, 2000))
# fmt: on
CHART_FIELDS = (FL, RL, G1_RATIO)
