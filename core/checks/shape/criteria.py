"""The criteria of the shape group, and the tables that give their limits."""

from __future__ import annotations

from bisect import bisect, bisect_left

from ...base.language import mark
from ...io.field import Field
from ..findings import Criterion

_ORDER = "河川管理施設等構造令"

FREEBOARD = Criterion(
    "freeboard",
    mark("Freeboard"),
    ">=",
    f"{_ORDER} 第20条",
    "m",
    Field("freeboard_m", label=mark("Freeboard (m)")),
)
CREST_WIDTH = Criterion("crest_width", mark("Crest width"), ">=", f"{_ORDER} 第21条", "m")
SLOPE_RIVERSIDE = Criterion(
    "slope_riverside",
    mark("Riverside slope 1:n"),
    ">=",
    f"{_ORDER} 第22条",
    "",
    Field("slope_riverside", label=mark("Riverside slope, n of 1:n")),
)
SLOPE_LANDSIDE = Criterion(
    "slope_landside",
    mark("Landside slope 1:n"),
    ">=",
    f"{_ORDER} 第22条",
    "",
    Field("slope_landside", label=mark("Landside slope, n of 1:n")),
)
PARAPET = Criterion("parapet", mark("Parapet height"), "<=", f"{_ORDER} 第19条・第20条", "m")
SURGE_CREST = Criterion(
    "surge_crest", mark("Crest above run-up"), ">=", "河川砂防技術基準 計画編 第4章 3.3.6", "m"
)
SLOPES = {"riverside": SLOPE_RIVERSIDE, "landside": SLOPE_LANDSIDE}
SHAPE = (FREEBOARD, CREST_WIDTH, SLOPE_RIVERSIDE, SLOPE_LANDSIDE, PARAPET, SURGE_CREST)

STEEPEST_N = 2.0  # 構造令 第22条
PREFERRED_N = 3.0  # 河川堤防設計指針
LOW_LEVEE_M = 0.6  # 構造令 第22条 sets no slope for a lower one
HIGHEST_TOE_WALL_M = 1.0  # 堤脚保護工; a higher face may as well be a scarp
HIGH_LAND_CREST_M = 3.0
HIGHEST_PARAPET_M, PREFERRED_PARAPET_M = 1.0, 0.8  # 河川砂防技術基準(案) 設計編 I 2.1.7

_DISCHARGES_M3_S = (200, 500, 2000, 5000, 10_000)
_FREEBOARDS_M = (0.6, 0.8, 1.0, 1.2, 1.5, 2.0)
_CREST_WIDTHS_M = (3.0, 3.0, 4.0, 5.0, 6.0, 7.0)
# By height; then by how many of the body and the foundation are sand or gravel.
_EXTRA_FILL_CM = ((20, 15, 10), (30, 25, 20), (40, 35, 30), (50, 45, 40))


def required_m(
    discharge_m3_s: float | None, freeboard_m: float | None, crest_width_m: float | None
) -> tuple[float | None, float | None]:
    """Freeboard and crest width (構造令 第20条, 第21条), or the river's own where larger."""
    if discharge_m3_s is None:
        return freeboard_m, crest_width_m
    row = bisect(_DISCHARGES_M3_S, discharge_m3_s)
    return max(_FREEBOARDS_M[row], freeboard_m or 0), max(_CREST_WIDTHS_M[row], crest_width_m or 0)


def extra_fill_m(height_m: float, coarse_body: bool, coarse_foundation: bool) -> float:
    """The extra fill for settlement, by the levee's height and its soils (堤防余盛基準)."""
    height_m = round(height_m, 3)
    row = 3 if height_m >= 7 else bisect_left((3, 5), height_m)
    return _EXTRA_FILL_CM[row][coarse_body + coarse_foundation] / 100
