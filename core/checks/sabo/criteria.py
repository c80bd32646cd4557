"""The criteria of a sabo gravity dam."""

from ...base.language import mark
from ..findings import Criterion

_GUIDE = "砂防技術指針 第2編第1章"
_THIRD, _SLIDING, _STRESS = (f"{_GUIDE} 3.5.3 ({number})" for number in (1, 2, 3))
_WING = ", 3.5.5 (4)"

# Both in the order of `stability.MEASURES`.
OVERFLOW = (
    Criterion("dam_middle_third", mark("Middle third"), "<=", _THIRD, "m"),
    Criterion("dam_sliding", mark("Dam's sliding"), ">=", _SLIDING),
    Criterion("dam_bearing", mark("Dam's bearing"), "<=", _STRESS, "kPa"),
    Criterion("dam_compression", mark("Concrete's compression"), "<=", _STRESS, "kPa"),
    Criterion("dam_shear", mark("Concrete's shear"), "<=", f"{_GUIDE} 3.2", "kPa"),
)
WING = (
    Criterion(
        "dam_wing_middle_third", mark("Non-overflow middle third"), "<=", _THIRD + _WING, "m"
    ),
    Criterion("dam_wing_sliding", mark("Non-overflow sliding"), ">=", _SLIDING + _WING),
    Criterion("dam_wing_bearing", mark("Non-overflow bearing"), "<=", _STRESS + _WING, "kPa"),
    Criterion(
        "dam_wing_compression", mark("Non-overflow compression"), "<=", _STRESS + _WING, "kPa"
    ),
    Criterion("dam_wing_shear", mark("Non-overflow shear"), "<=", f"{_GUIDE} 3.2{_WING}", "kPa"),
)

BLIGH = Criterion("dam_piping_bligh", mark("Piping by Bligh"), ">=", f"{_STRESS} ロ")
LANE = Criterion("dam_piping_lane", mark("Piping by Lane"), ">=", f"{_STRESS} ロ")
JUSTIN = Criterion("dam_piping_justin", mark("Piping by Justin"), "<", f"{_STRESS} イ", "cm/s")
PIPING = (BLIGH, LANE, JUSTIN)

_SPILLWAY = f"{_GUIDE} 3.5.2"
SPILLWAY_WIDTH = Criterion("dam_spillway_width", mark("Spillway's width"), ">=", _SPILLWAY, "m")
SPILLWAY_HEIGHT = Criterion("dam_spillway_height", mark("Spillway's height"), ">=", _SPILLWAY, "m")
CREST_WIDTH = Criterion(
    "dam_crest_width", mark("Dam's crest width"), ">=", f"{_GUIDE} 3.5.5 (1)", "m"
)
DOWNSTREAM_SLOPE = Criterion(
    "dam_downstream_slope", mark("Downstream slope"), "<=", f"{_GUIDE} 3.5.5 (2)"
)
OUTLINE = (SPILLWAY_WIDTH, SPILLWAY_HEIGHT, CREST_WIDTH, DOWNSTREAM_SLOPE)

CRITERIA = (*OVERFLOW, *WING, *PIPING, *OUTLINE)
