"""Bearing capacity under an eccentric, inclined load (3.3.2)."""

from __future__ import annotations

import math

from ...base.language import mark, tr
from ...section.column import Stratum
from ..calculation import Calculation, Step, worst_of
from ..findings import Criterion
from .keys import CHART
from .model import Wall

DEPTH_WIDTHS = 2.0  # deeper layers do not feel the wall
_REFERENCE_KPA = 10.0


def nq(phi: float, delta: float) -> float:
    """The bearing factor Nq of weightless soil, under a load inclined at δ ≤ φ, in radians."""
    turn = math.asin(min(math.sin(delta) / math.sin(phi), 1.0)) + delta
    fan = math.exp((math.pi - turn) * math.tan(phi))
    return (1 + math.sin(phi) * math.cos(turn)) / (1 - math.sin(phi)) * fan


def bearing_factors(
    phi_deg: float, tan_delta: float, q_over_c: float = 0.0
) -> tuple[float, float, float]:
    """The bearing factors Nc, Nq and Meyerhof's Nγ, under a load inclined at δ.

    Where the load leans more than φ, cohesion has to carry the shear that goes with the surcharge
    too, which then counts once.
    """
    phi, delta = math.radians(phi_deg), math.atan(tan_delta)
    if delta < phi:
        n_gamma = (nq(phi, 0) - 1) * math.tan(1.4 * phi) * (1 - delta / phi) ** 2
        return _nc(phi, tan_delta, 0.0), nq(phi, delta), n_gamma
    n_c = _nc(phi, tan_delta, q_over_c)
    return n_c, float(n_c > 0), 0.0


def _nc(phi: float, tan_delta: float, q_over_c: float) -> float:
    """Nc by the theorem of corresponding states; by bisection, as the shear grows with Nc."""

    def carried(n_c: float) -> float:
        shear = (n_c + q_over_c) * tan_delta  # τ/c
        if not phi:
            return 1 + math.pi - math.asin(shear) + math.sqrt(1 - shear**2) if shear <= 1 else 0
        delta = math.atan(shear / (n_c + q_over_c + 1 / math.tan(phi)))
        return (nq(phi, delta) - 1) / math.tan(phi) if delta <= phi else 0

    low, high = 0.0, carried(0.0)
    if not tan_delta:
        return high
    while high - low > 1e-5:
        middle = (low + high) / 2
        low, high = (middle, high) if carried(middle) >= middle else (low, middle)
    return low


def capacity(
    wall: Wall,
    bed: Stratum,
    width_m: float,
    q_kpa: float,
    tan_delta: float,
    in_bed_m: float,
    under_m: float = 0.0,
) -> tuple[Step, ...]:
    """The steps to the ultimate capacity Qu (α = β = 1). A chart serves only the wall's own bed.

    A bed that lies `under_m` below the wall has the whole overburden on it. Only what it bears
    beyond that spreads over `width_m`; the surcharge beside the wall counts over the wall's own.
    """
    soil = bed.soil
    if bed is wall.ground.under(wall.bottom_z_m) and not wall.lacks(*CHART):
        n_c, n_q, n_gamma = (wall[key] for key in CHART)
    else:
        n_c, n_q, n_gamma = bearing_factors(soil.phi_deg, tan_delta, q_kpa / max(soil.c_kpa, 1e-6))
    power = wall["size_exponent"]
    over_kpa = q_kpa + wall.overburden_kpa(wall.bottom_z_m, wall.bottom_z_m - under_m)
    s_c, s_q = (min(max(kpa / _REFERENCE_KPA, 1), 10) ** power for kpa in (soil.c_kpa, over_kpa))
    s_gamma = max(width_m, 1.0) ** power
    kappa = 1 + wall["kappa_factor"] * in_bed_m / width_m
    ultimate_kn = width_m * (
        kappa * soil.c_kpa * n_c * s_c
        + kappa * over_kpa * n_q * s_q
        + soil.submerged_kn_m3 * width_m * n_gamma * s_gamma / 2
    )
    factor, size = mark("Bearing factor"), mark("Size factor")
    formula = "Be·(κ·c·Nc·Sc + κ·q·Nq·Sq + ½γ'·Be·Nγ·Sγ)"
    surcharges = [Step(mark("Effective surcharge"), "q", over_kpa, "kPa")]
    if under_m:
        ultimate_kn -= min(n_q * s_q, 1) * (over_kpa * width_m - q_kpa * (width_m - under_m))
        formula += " − min(Nq·Sq, 1)·(q·Be − q0·(Be − d))"
        surcharges.append(Step(mark("Surcharge at the wall's bottom"), "q0", q_kpa, "kPa"))
    return (
        *surcharges,
        Step(mark("Embedment in the bearing layer"), "Df'", in_bed_m, "m"),
        Step(mark("Embedment factor"), f"κ = 1 + {wall['kappa_factor']:g}·Df'/Be", kappa),
        Step(factor, f"Nc (c = {soil.c_kpa:g} kPa)", n_c),
        Step(factor, f"Nq (φ = {soil.phi_deg:g}°)", n_q),
        Step(factor, f"Nγ (γ' = {soil.submerged_kn_m3:.4g} kN/m³)", n_gamma),
        Step(size, f"Sc = (c/10)^{power:.3f}, 1 ≤ c/10 ≤ 10", s_c),
        Step(size, f"Sq = (q/10)^{power:.3f}, 1 ≤ q/10 ≤ 10", s_q),
        Step(size, f"Sγ = Be^{power:.3f} ≤ 1", s_gamma),
        Step(mark("Ultimate bearing capacity"), f"Qu = {formula}", ultimate_kn, "kN/m"),
    )


def check_bearing(
    wall: Wall,
    criterion: Criterion,
    limit: float,
    vertical_kn: float,
    horizontal_kn: float,
    eccentricity_m: float,
) -> Calculation:
    """Check bearing on the layer under the wall, and on deeper ones with the load spread 2 to 1."""
    bottom_m, floor_m = wall.bottom_z_m, wall.bottom_z_m - DEPTH_WIDTHS * wall.width_m
    width_m = wall.width_m - 2 * abs(eccentricity_m)
    loads = (
        Step(mark("Vertical load"), "V", vertical_kn, "kN/m"),
        Step(mark("Horizontal load"), "H", horizontal_kn, "kN/m"),
        Step(mark("Eccentricity"), "e", eccentricity_m, "m"),
    )
    assumed = (*wall.notes(floor_m), *wall.defaults("kappa_factor", "size_exponent"))
    if width_m <= 0 or vertical_kn <= 0:
        reason = tr("the resultant falls outside the wall")
        return Calculation(criterion.judge(0.0, limit, reason), loads, wall.notes(bottom_m))
    tan_delta = horizontal_kn / vertical_kn
    cover = wall.ground.between(min(wall.scoured_z_m, wall.riverside_z_m), bottom_m)
    q_kpa = sum(bed.soil.submerged_kn_m3 * (top_m - low_m) for bed, top_m, low_m in cover)
    found = []
    for bed, top_m, _ in wall.ground.between(bottom_m, floor_m):
        under_m = bottom_m - top_m
        in_bed_m = sum(a - b for each, a, b in cover if each is bed)
        steps = (
            *loads,
            Step(mark("Inclination of the load"), "tan δ = H/V", tan_delta),
            Step(mark("Depth of the layer under the wall"), "d", under_m, "m"),
            Step(mark("Effective width"), "Be = B − 2e + d", width_m + under_m, "m"),
            *capacity(wall, bed, width_m + under_m, q_kpa, tan_delta, in_bed_m, under_m),
        )
        charted = not under_m and not wall.lacks(*CHART)
        notes = () if charted else (tr("bearing factors by plasticity theory, not from a chart"),)
        reason = tr("Qu/V on {layer}, at level {z_m:.2f} m", layer=bed.soil.name, z_m=top_m)
        finding = criterion.judge(steps[-1].value / vertical_kn, limit, reason)
        found.append(Calculation(finding, steps, (*assumed, *notes)))
    return worst_of(criterion, found)
