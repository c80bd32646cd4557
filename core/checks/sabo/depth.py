"""The design discharge and the design depth over the spillway (3.3 and 3.4)."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...base.language import mark, tr
from ..calculation import Step
from .debris import depth_for_discharge, peak_discharge, uniform_flow
from .model import Dam, Values
from .tables import GRAVITY

STEEPEST_DEPOSIT = 1 / 6
DISCHARGE_KEYS = "discharge_m3_s / clear_discharge_m3_s / catchment_km2 + daily_rain_mm"


@dataclass(frozen=True)
class Depth:
    """The design depth h3 over the spillway. While inputs are `missing`, it is a lower bound."""

    values: Values
    steps: tuple[Step, ...]
    missing: tuple[str, ...]
    depth_m: float
    discharge_m3_s: float | None  # the larger of those that count


def weir_discharge_m3_s(depth_m: float, width_m: float, side: float, coefficient: float) -> float:
    """Q = (2/15)·C·√(2g)·(3·B1 + 2·B2)·h3^(3/2), for bottom and surface widths B1, B2 (2-1-23)."""
    surface_m = width_m + 2 * side * depth_m
    root = math.sqrt(2 * GRAVITY * depth_m**3)
    return 2 / 15 * coefficient * (3 * width_m + 2 * surface_m) * root


def deposit_slope(values: Values) -> float | None:
    """The deposit's slope: as given, or two thirds of the bed's; at most 1/6 (2.4)."""
    if given := values.given("deposit_slope"):
        return min(given, STEEPEST_DEPOSIT)
    bed = values.given("bed_slope")
    return bed and values("deposit_slope", min(2 / 3 * bed, STEEPEST_DEPOSIT))


def design_depth(dam: Dam) -> Depth:
    """The greatest of the flood's depth, the debris flow's, the boulder size and a given depth."""
    values, steps = Values(dam), list[Step]()
    depths: list[Step] = []
    missing = list(values.lacking("spillway_width_m"))
    flood_m3_s, peak_m3_s = _flood_discharge(values, steps), None
    if flood_m3_s is None:
        missing.append(DISCHARGE_KEYS)
    elif not missing:
        weir = values("spillway_width_m"), values("spillway_side_slope"), values("weir_coefficient")
        depth_m = depth_for_discharge(lambda h: weir_discharge_m3_s(h, *weir), flood_m3_s)
        formula = "Q = (2/15)·C·√(2g)·(3·B1 + 2·B2)·h^(3/2)"
        depths.append(Step(mark("① Depth of the flood"), formula, depth_m, "m"))
    if dam.debris_flow and dam.words.get("flood_depth_only") != "yes":
        peak_m3_s, slope = peak_discharge(values, steps), deposit_slope(values)
        missing += values.lacking("boulder_size_m")
        if len(values.lacking("debris_discharge_m3_s", "debris_volume_m3")) == 2:
            missing.append("debris_discharge_m3_s / debris_volume_m3")
        if peak_m3_s is None or slope is None:
            missing += values.lacking("bed_slope")
        elif width_m := values.given("spillway_width_m"):
            steps.append(Step(mark("Planned deposit slope"), "tanθp ≤ 1/6", slope))
            side = values("spillway_side_slope")
            depth_m = uniform_flow(values, peak_m3_s, width_m, side, slope)[0]
            depths.append(Step(mark("② Depth of the debris flow"), "Qsp = U·Ad, θp", depth_m, "m"))
        if boulder_m := values.given("boulder_size_m"):
            depths.append(Step(mark("③ Largest boulder"), "D95", boulder_m, "m"))
    if given_m := values.given("overflow_depth_m"):
        depths.append(Step(mark("Depth as given"), "", given_m, "m"))
        missing = []
    depth_m = max((each.value for each in depths), default=0.0)
    if depths and not missing:
        depths.append(Step(mark("Design depth, the greatest"), "h3", depth_m, "m"))
    discharge_m3_s = max(flood_m3_s or 0.0, peak_m3_s or 0.0) if flood_m3_s else None
    return Depth(values, (*steps, *depths), tuple(missing), depth_m, discharge_m3_s)


def _flood_discharge(values: Values, steps: list[Step]) -> float | None:
    flood_m3_s, formula = values.given("discharge_m3_s"), "Q"
    if flood_m3_s is None:
        clear_m3_s = values.given("clear_discharge_m3_s") or _rational_discharge(values, steps)
        if clear_m3_s is None:
            return None
        factor = values("sediment_factor")
        flood_m3_s, formula = factor * clear_m3_s, f"Q = {factor:g}·Qp"
    steps.append(Step(mark("Discharge with sediment"), formula, flood_m3_s, "m³/s"))
    return flood_m3_s


def _rational_discharge(values: Values, steps: list[Step]) -> float | None:
    """Pe = Kf·(P24/24)·(T/24)^(−1/2) and T = (Kp/60)·A^0.22·Pe^(−0.35) hours, solved for Pe."""
    if values.lacking("catchment_km2", "daily_rain_mm"):
        return None
    values.notes.append(
        tr("the flood by the rational formula, not confirmed against the guideline")
    )
    area_km2 = values("catchment_km2")
    hours = values("arrival_coefficient") / 60 * area_km2**0.22
    mean_mm_h = values("runoff_coefficient") * values("daily_rain_mm") / 24
    rain_mm_h = float((mean_mm_h * math.sqrt(24 / hours)) ** (1 / 0.825))
    formula = "Pe = (Kf·P24/24)^1.212·(1440 / (Kp·A^0.22))^0.606"
    steps.append(Step(mark("Effective rainfall intensity"), formula, rain_mm_h, "mm/h"))
    clear_m3_s = rain_mm_h * area_km2 / 3.6
    steps.append(Step(mark("Clear-water discharge"), "Qp = Pe·A / 3.6", clear_m3_s, "m³/s"))
    return clear_m3_s
