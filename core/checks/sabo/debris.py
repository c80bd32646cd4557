"""The design debris flow: its discharge, depth, speed, weight and force.

The guideline takes these from its planning part, which was not at hand. The formulas are the usual
ones (Takahashi's concentration, and Manning's law), and every finding that uses them says so.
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
        missing += values.lacking("stream_width_m")
        if len(values.lacking("debris_discharge_m3_s", "debris_volume_m3")) == 2:
            missing += ("debris_discharge_m3_s / debris_volume_m3",)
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
