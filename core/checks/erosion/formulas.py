"""The formulas of flow, grass and revetments. docs/erosion.md says which are unconfirmed."""

from __future__ import annotations

import math

G_M_S2 = 9.8
WATER_KG_M3 = 1000.0
STONE_S = 1.65  # ρs/ρw − 1
# ρb/ρw, a, and β when laid in layers (護岸の力学設計法)
FOOT_BLOCKS = {
    "symmetric": (2.22, 1.2, 1.5),
    "flat": (2.03, 0.54, 2.0),
    "tetrahedral": (2.35, 0.83, 1.4),
    "three_point": (2.25, 0.45, 2.3),
    "rectangular": (2.09, 0.79, 2.8),
}


def manning_m_s(depth_m: float, energy_slope: float, n: float) -> float:
    """Manning's mean velocity Vm = Hd^(2/3)·√Ie/n, for depth Hd and energy slope Ie."""
    return math.pow(depth_m, 2 / 3) * math.sqrt(energy_slope) / n


def alpha1(bend: str, width_over_radius: float, scour_m: float, depth_m: float) -> float:
    """The velocity correction α1 for bends and scour (護岸の力学設計法)."""
    if bend not in ("inner", "outer"):
        return min(1 + scour_m / (2 * depth_m), 2)
    return 1 + width_over_radius / 2 + (scour_m / (2 * depth_m) if bend == "outer" else 0)


def alpha2(foot_width_m: float, depth_over_foot_m: float) -> float:
    """The velocity correction α2 for wide foot protection (護岸の力学設計法)."""
    return 0.9 if foot_width_m >= depth_over_foot_m else 1.0


def velocity_coefficient(depth_m: float, n: float) -> float:
    """φ = V/u* = Hd^(1/6)/(n·√g), for depth Hd and Manning's n."""
    return math.pow(depth_m, 1 / 6) / (n * math.sqrt(G_M_S2))


def erodibility(root_density_gf_cm3: float) -> float:
    """The grass's α = 9 − 50·σ0, for mean root density σ0 (河川堤防の構造検討の手引き 5.3)."""
    return 9 - 50 * root_density_gf_cm3


def grass_resistance_m_s(erosion_cm: float, root_density_gf_cm3: float, minutes: float) -> float:
    """u*c = Zbrk/(α·log t), for erosion Zbrk in time t (河川堤防の構造検討の手引き 5.3)."""
    return erosion_cm / erodibility(root_density_gf_cm3) / math.log10(minutes)


def slope_factor(slope_n: float, friction_deg: float) -> float:
    """Ks = cos θ·√(1 − tan²θ/tan²φ), for slope angle θ and angle of repose φ; 0 if θ ≥ φ."""
    theta, phi = math.atan2(1, slope_n), math.radians(friction_deg)
    return math.cos(theta) * math.sqrt(max(1 - (math.tan(theta) / math.tan(phi)) ** 2, 0))


def riprap_limit_m_s(size_m: float, ks: float, turbulence: float) -> float:
    """Isbash's D = V0²/(E²·2g·s·Ks) solved for V0, for stone size D and turbulence E."""
    return turbulence * math.sqrt(2 * G_M_S2 * STONE_S * ks * size_m)


def log_law(depth_m: float, roughness_m: float) -> float:
    """V/u* = 6 + 5.75·log(Hd/ks) over a bed of roughness ks, with Hd/ks at least 1."""
    return 6.0 + 5.75 * math.log10(max(depth_m / roughness_m, 1))


def gabion_limit_m_s(size_m: float, ks: float, shields: float, depth_m: float) -> float:
    """D = u*²/(τ*·Ks·s·g) solved for V0, for Shields number τ* and a roughness of 2.5·D."""
    return math.sqrt(shields * ks * STONE_S * G_M_S2 * size_m) * log_law(depth_m, 2.5 * size_m)


def near_bed_ratio(height_m: float, roughness_m: float, depth_m: float) -> float:
    """Vd/V0: the velocity at a block's height over the representative one, by the log law."""
    return (8.5 + 5.75 * math.log10(max(height_m / roughness_m, 1))) / log_law(depth_m, roughness_m)


def submerged_weight_n(mass_kg: float, density_kg_m3: float) -> float:
    return mass_kg * G_M_S2 * (1 - WATER_KG_M3 / density_kg_m3)


def sliding_limit_m_s(
    weight_n: float, slope_n: float, lift_m2: float, drag_m2: float, mu: float
) -> float:
    """The velocity Vd at which a block slides: μ(Ww·cos θ − L) = √((Ww·sin θ)² + D²). Ww is its
    submerged weight; lift L and drag D act on `lift_m2` = CL·Ab and `drag_m2` = CD·Ad."""
    theta = math.atan2(1, slope_n)
    grip_n, down_n = mu * weight_n * math.cos(theta), weight_n * math.sin(theta)
    # A quadratic in the dynamic pressure; this form of its root also holds where a is 0.
    a, b, c = (mu * lift_m2) ** 2 - drag_m2**2, grip_n * mu * lift_m2, grip_n**2 - down_n**2
    pressure_pa = c / (b + math.sqrt(b**2 - a * c)) if c > 0 else 0
    return math.sqrt(2 * pressure_pa / WATER_KG_M3)


def lifting_limit_m_s(weight_n: float, slope_n: float, length_m: float, moment_m3: float) -> float:
    """The velocity Vd at which a block of length lb lifts: Ww·cos θ·lb/2 = L·lL + D·lD. `moment_m3`
    is CL·Ab·lL + CD·Ad·lD, for the arms lL of lift and lD of drag."""
    holding_n_m = weight_n * math.cos(math.atan2(1, slope_n)) * length_m / 2
    return math.sqrt(2 * holding_n_m / moment_m3 / WATER_KG_M3)


def foot_weight_kn(velocity_m_s: float, relative_density: float, a: float, beta: float) -> float:
    """The weight in air that a foot-protection block needs (護岸の力学設計法): W = a·(ρw/(ρb −
    ρw))³·(ρb/g²)·(V0/β)⁶, where a and β go by the block's shape and laying."""
    density_kg_m3 = relative_density * WATER_KG_M3
    newtons = a / (relative_density - 1) ** 3 * density_kg_m3 / G_M_S2**2
    return newtons * (velocity_m_s / beta) ** 6 / 1000


def foot_width_m(flat_m: float, scour_m: float, slope_deg: float) -> float:
    """The width that foot protection needs (建設省河川砂防技術基準(案) 設計編): B = Ln + ΔZ/sin θ,
    for a level part Ln, scour depth ΔZ and scoured slope θ."""
    return flat_m + scour_m / math.sin(math.radians(slope_deg))
