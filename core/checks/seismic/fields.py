"""The seismic group's columns: each one's quantity, and its names, the usual Japanese one first."""

from __future__ import annotations

from ...io import units as u
from ...io.units import Quantity

_RATIO = Quantity("", {})

COLUMNS: dict[str, tuple[Quantity | None, str]] = {  # no-tr
    # The design table.
    "seismic_level_m": (
        u.LEVEL,
        "照査外水位 耐震照査外水位 平常時の最高水位 平常時最高水位 seismic_level"
        " seismic_water_level check_water_level",
    ),
    "tsunami_level_m": (
        u.LEVEL,
        "施設計画上の津波高 計画津波水位 津波水位 計画津波高 津波高 tsunami_level",
    ),
    "subsidence_m": (
        u.LENGTH,
        "広域地盤沈降量 地盤沈降量 広域地盤沈下量 subsidence regional_subsidence",
    ),
    "tidal": (None, "感潮区間 感潮"),
    "seismic_zone": (None, "地域区分 地震地域区分 耐震地域区分 | zone"),
    "ground_type": (None, "地盤種別 耐震性能照査上の地盤種別"),
    # Borings and default soils.
    "d10_mm": (u.GRAIN, "10%粒径 有効径 D10"),
    "plasticity_index": (Quantity("", {"%": 1.0}), "塑性指数 Ip PI"),
    # The stiffness chart.
    "fl": (_RATIO, "液状化抵抗率 液状化に対する抵抗率 FL値"),
    "rl": (_RATIO, "繰返し三軸強度比 繰り返し三軸強度比 液状化強度比"),
    "g1_ratio": (_RATIO, "せん断剛性比 せん断剛性の比 G1/σc G1/σ′c G1/σc′ G1/σ’c G1/σc’"),
}
