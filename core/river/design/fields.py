"""The design table's usual fields. A group of checks adds its own."""

from ...io import units as u
from ...io.field import Field
from ..chainage.fields import BANK, KM, RIVER

_LEVELS_M = (-100, 4000)

# fmt: off
HWL = Field(  # no-tr
    "hwl_m", "計画高水位 HWL high_water_level design_high_water design_high_water_level",
    u.LEVEL, _LEVELS_M)
NORMAL_LEVEL = Field(  # no-tr
    "normal_level_m", "平水位 平常時水位 normal_level normal_water_level NWL", u.LEVEL, _LEVELS_M)
ANTECEDENT_RAIN = Field(  # no-tr
    "antecedent_rain_mm",
    "事前降雨量 事前降雨 事前雨量 先行降雨量 先行降雨 前期降雨量 antecedent_rain"
    " antecedent_rainfall",
    u.RAIN, (0, 2000))
DESIGN_RAIN = Field(  # no-tr
    "design_rain_mm",
    "計画降雨量 計画降雨 計画雨量 洪水時降雨量 design_rain design_rainfall | 総降雨量 総雨量",
    u.RAIN, (0, 3000))
RISE = Field("rise_h", "水位上昇時間 上昇時間 増水時間 rise rise_time", u.HOURS, (0, 2000))  # no-tr
PEAK = Field(  # no-tr
    "peak_h",
    "高水位継続時間 計画高水位継続時間 ピーク継続時間 peak peak_duration | 継続時間 ピーク時間",
    u.HOURS, (0, 2000), unlike=(HWL,))
FALL = Field(  # no-tr
    "fall_m_h",
    "水位低下速度 低下速度 水位下降速度 水位降下速度 減水速度 水位低下勾配 fall fall_rate"
    " drawdown_rate",
    u.FALL, (0.01, 20))
DISCHARGE = Field(  # no-tr
    "discharge_m3_s", "計画高水流量 計画流量 discharge design_discharge | 流量 Q",
    u.DISCHARGE, (0, 300_000))
GROUNDWATER = Field(  # no-tr
    "groundwater_z_m",
    "地下水位標高 地下水位 初期地下水位 groundwater_z groundwater groundwater_level",
    u.LEVEL, _LEVELS_M)
# fmt: on

LEVELS_AND_RAIN = (HWL, NORMAL_LEVEL, ANTECEDENT_RAIN, DESIGN_RAIN)
TRAPEZOID = (RISE, PEAK, FALL)
REQUIRED = (KM, *LEVELS_AND_RAIN, *TRAPEZOID)
OPTIONAL = (BANK, DISCHARGE, GROUNDWATER)
DESIGN_FIELDS = (RIVER, *REQUIRED, *OPTIONAL)
