"""The criteria of the erosion group."""

from ...base.language import mark
from ...io.field import Field
from ..findings import Criterion

_GUIDE = "河川堤防の構造検討の手引き 5.3"
_BOOK = "護岸の力学設計法"

VEGETATION = Criterion(
    "vegetation",
    mark("Erosion of grass"),
    "<",
    f"{_GUIDE} 直接侵食",
    "m/s",
    Field("friction_velocity_m_s", label=mark("Friction velocity u* (m/s)")),
)
LATERAL_EROSION = Criterion(
    "lateral_erosion",
    mark("Lateral erosion"),
    ">",
    f"{_GUIDE} 側方侵食",
    "m",
    Field("berm_width_m", label=mark("Berm width (m)")),
)
FACING = Criterion("revetment_facing", mark("Revetment facing"), "<=", f"{_BOOK} のり覆工", "m/s")
FOUNDATION = Criterion(
    "revetment_foundation", mark("Revetment foundation"), ">=", f"{_BOOK} 基礎工", "m"
)
FOOT_WEIGHT = Criterion("foot_weight", mark("Foot protection weight"), ">", f"{_BOOK} 根固工", "kN")
FOOT_WIDTH = Criterion("foot_width", mark("Foot protection width"), ">=", f"{_BOOK} 根固工", "m")
EROSION = (VEGETATION, LATERAL_EROSION, FACING, FOUNDATION, FOOT_WEIGHT, FOOT_WIDTH)
