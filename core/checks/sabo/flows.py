"""The design flood and debris flow, and the design depth over the spillway (3.3 and 3.4).

The guideline takes the debris flow from its planning part, which was not at hand. The usual
formulas (Takahashi's concentration, Manning's law) stand in, and each finding on them says so.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from ...base.language import mark, tr
from ..calculation import Step
from .model import Dam, Values
from .tables import GRAVITY

LEAST_CONCENTRATION = 0.3
_USUAL = mark("the debris flow by the usual formulas, not confirmed against the guideline")
STEEPEST_DEPOSIT = 1 / 6
DISCHARGE_KEYS = "discharge_m3_s / clear_discharge_m3_s / catchment_km2 + daily_rain_mm"


@dataclass(frozen=True)
class Debris:
    """The design debris flow, with its calculation."""

    values: Values
    steps: tuple[Step, ...]
    missing: tuple[str, ...]  # what the force needs; its numbers are then 0
    depth_m: float = 0.0
    speed_m_s: float = 0.0
    unit_weight_kn_m3: float = 0.0
    force_kn_m: float = 0.0


def concentration(values: Values) -> float:
    """Takahashi's Cd = ρ·tanθ / ((σ − ρ)(tanφ − tanθ)), kept from 0.3 to 0.9·C*. σ and ρ are the
    densities of grains and mud, θ the bed's slope, φ its friction angle and C* its
    concentration."""
    values.notes.append(tr(_USUAL))
    grain, mud = values("grain_density_kg_m3"), values("mud_density_kg_m3")
    slope, most = values("bed_slope"), 0.9 * values("bed_concentration")
    reserve = math.tan(math.radians(values("bed_phi_deg"))) - slope
    if reserve <= 0:
        return most
    return min(max(mud * slope / ((grain - mud) * reserve), LEAST_CONCENTRATION), most)


def peak_discharge(values: Values, steps: list[Step]) -> float | None:
    """The peak Qsp in m³/s, as given or from the surge's volume; None if inputs are missing."""
    peak_m3_s, formula = values.given("debris_discharge_m3_s"), "Qsp"  # no-tr
    if peak_m3_s is None:
        if values.lacking("debris_volume_m3", "bed_slope"):
            return None
        total_m3 = values("debris_volume_m3") * values("bed_concentration") / concentration(values)
        steps.append(Step(mark("Volume of the surge"), "ΣQ = C*·Vdqp / Cd", total_m3, "m³"))
        ratio = values("debris_peak_ratio")
        peak_m3_s, formula = ratio * total_m3, f"Qsp = {ratio:g}·ΣQ"
    steps.append(Step(mark("Debris flow's peak discharge"), formula, peak_m3_s, "m³/s"))
    return peak_m3_s


def _lacking_peak(values: Values) -> tuple[str, ...]:
    keys = "debris_discharge_m3_s", "debris_volume_m3"
    return (" / ".join(keys),) if values.lacking(*keys) == keys else ()


def depth_for_discharge(function: Callable[[float], float], target: float) -> float:
    """Bisect for the depth at which a discharge that grows with depth reaches its target."""
    low_m, high_m = 0.0, 1.0
    while function(high_m) < target:
        low_m, high_m = high_m, 2 * high_m
    for _ in range(44):
        middle_m = (low_m + high_m) / 2
        low_m, high_m = (middle_m, high_m) if function(middle_m) < target else (low_m, middle_m)
    return high_m


def manning_speed_m_s(values: Values, depth_m: float, slope: float) -> float:
    """Manning's U = h^(2/3)·(sin θ)^(1/2) / Kn, for depth h, slope tan θ and roughness Kn."""
    sine = math.sin(math.atan(slope))
    return math.pow(depth_m, 2 / 3) * math.sqrt(sine) / values("debris_roughness")


def uniform_flow(
    values: Values, discharge_m3_s: float, width_m: float, side: float, slope: float
) -> tuple[float, float]:
    """The level above the bottom and the mean depth, in m, of uniform flow in a trapezoid."""
    values.notes.append(tr(_USUAL))
    at_one_m_s = manning_speed_m_s(values, 1.0, slope)

    def mean_m(z_m: float) -> float:
        return z_m * (width_m + side * z_m) / (width_m + 2 * side * z_m)

    level_m = depth_for_discharge(
        lambda z_m: at_one_m_s * mean_m(z_m) ** (2 / 3) * z_m * (width_m + side * z_m),
        discharge_m3_s,
    )
    return level_m, mean_m(level_m)


def design_debris(dam: Dam) -> Debris:
    """The design debris flow: given values are kept, and the rest are calculated."""
    values, steps = Values(dam), list[Step]()
    depth_m, speed_m_s = values.given("debris_depth_m"), values.given("debris_speed_m_s")
    weight = values.given("debris_unit_weight_kn_m3")
    missing = values.lacking("bed_slope") if None in (depth_m, speed_m_s, weight) else ()
    if depth_m is None:
        missing += values.lacking("stream_width_m") + _lacking_peak(values)
    if missing:
        return Debris(values, (), missing)

    formulas = {"h": "h", "U": "U", "γd": "γd"}
    if weight is None:
        share = concentration(values)
        formula = "Cd = ρ·tanθ0 / ((σ − ρ)(tanφ − tanθ0)), 0.3 ≤ Cd ≤ 0.9·C*"  # no-tr
        steps.append(Step(mark("Debris flow's concentration"), formula, share))
        density = values("grain_density_kg_m3") * share + values("mud_density_kg_m3") * (1 - share)
        weight, formulas["γd"] = density * GRAVITY / 1000, "γd = (σ·Cd + ρ·(1 − Cd))·g"
    if depth_m is None:
        peak_m3_s = peak_discharge(values, steps) or 0.0
        width_m, side = values("stream_width_m"), values("stream_side_slope")
        if speed_m_s is None:
            depth_m = uniform_flow(values, peak_m3_s, width_m, side, values("bed_slope"))[1]
        else:  # the area over the width of the surface
            area_m2 = peak_m3_s / speed_m_s
            depth_m = area_m2 / math.sqrt(width_m**2 + 4 * side * area_m2)
        formulas["h"] = "h: Qsp = U·Ad"
    if speed_m_s is None:
        values.notes.append(tr(_USUAL))
        speed_m_s = manning_speed_m_s(values, depth_m, values("bed_slope"))
        formulas["U"] = "U = h^(2/3)·(sinθ0)^(1/2) / Kn"
    force_kn_m = values("force_coefficient") * weight / GRAVITY * depth_m * speed_m_s**2  # 2-1-21
    steps += [
        Step(mark("Debris flow's unit weight"), formulas["γd"], weight, "kN/m³"),
        Step(mark("Debris flow's depth"), formulas["h"], depth_m, "m"),
        Step(mark("Debris flow's speed"), formulas["U"], speed_m_s, "m/s"),
        Step(mark("Debris flow's force"), "F = α·(γd/g)·h·U²", force_kn_m, "kN/m"),
    ]
    return Debris(values, tuple(steps), (), depth_m, speed_m_s, weight, force_kn_m)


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
        missing += values.lacking("boulder_size_m") + _lacking_peak(values)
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
