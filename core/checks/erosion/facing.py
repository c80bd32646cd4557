"""The stability of a revetment's facing (のり覆工) in the flow (護岸の力学設計法)."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ...base.language import mark, tr
from ...base.verdicts import PASS
from ...section.revetment import Revetment
from ..calculation import Calculation, Step, missing_inputs, undecided
from ..open_questions import Question
from . import formulas
from .criteria import FACING
from .flow import Flow, flow_at, missing_flow_reason
from .settings import ErosionSettings
from .site import Site

CONCRETE_KG_M3 = 2300.0
STEEPEST_N = 1.5  # steeper gabions and blocks are a wall, which earth pressure governs
LEAST_LIMIT_M_S = 0.01  # stones that roll in still water keep a margin to be ranked by
_FORCES = ("lift_area_m2", "drag_area_m2", "lift_coefficient", "drag_coefficient")
_LIFTING = ("block_length_m", "lift_arm_m", "drag_arm_m")
_NEEDED = {
    "riprap": ("slope_n", "stone_size_m"),
    "gabion": ("slope_n", "stone_size_m"),
    "block": ("slope_n", "block_mass_kg", *_FORCES),
}
_LIMIT = mark("Velocity that the facing stands")


class _Limit(NamedTuple):
    steps: list[Step]  # the last is the velocity
    assumed: list[str]


def check_facing(revetment: Revetment, site: Site, settings: ErosionSettings) -> Calculation:
    """Compare the velocity V0 with the most that riprap, gabions or laid blocks can stand."""
    kind, sizes = revetment.facing, revetment.dimensions
    if not kind:
        return missing_inputs(FACING, "facing")
    if kind not in _NEEDED:
        return undecided(FACING, tr("only facings of riprap, gabions and laid blocks are checked"))
    armed = any(key in sizes for key in _LIFTING[1:])
    lifts = kind == "block" and (armed or revetment.end_protected is False)
    missing = [key for key in (*_NEEDED[kind], *_LIFTING * lifts) if key not in sizes]
    if missing:
        return missing_inputs(FACING, *missing)
    slides = kind == "block" and sizes["slope_n"] * settings.block_friction <= 1
    if slides or (kind != "riprap" and sizes["slope_n"] < STEEPEST_N):
        reason = tr(
            "at 1:{n:g} friction alone does not hold the facing; check it as a wall",
            n=sizes["slope_n"],
        )
        return undecided(FACING, reason)
    flow = flow_at(site, revetment)
    if not isinstance(flow, Flow):
        return undecided(FACING, missing_flow_reason(flow))
    if kind == "block":
        limit = _block_limit(sizes, flow.depth_m, lifts, settings)
        reason = tr(
            "blocks of {mass:g} kg at 1:{n:g}", mass=sizes["block_mass_kg"], n=sizes["slope_n"]
        )
    else:
        limit = _stone_limit(kind, sizes, flow.depth_m, settings)
        reason = tr(
            "stones of {size:g} m at 1:{n:g}", size=sizes["stone_size_m"], n=sizes["slope_n"]
        )
    finding = FACING.judge(flow.velocity_m_s, max(limit.steps[-1].value, LEAST_LIMIT_M_S), reason)
    if kind == "block" and finding.status == PASS and not (lifts or revetment.end_protected):
        question = Question(
            "revetment_end",
            tr("Is the upstream end protected?"),
            tr("Give end_protected, or block_length_m, lift_arm_m and drag_arm_m"),
        )
        known = tr("If it is, the blocks hold. If not, they may lift")
        finding = question.leaves_open(finding, known)
    steps = *flow.steps, Step(mark("Slope of the facing"), "1:n", sizes["slope_n"]), *limit.steps
    return Calculation(finding, steps, (*flow.assumed, *limit.assumed))


def _stone_limit(
    kind: str, sizes: Mapping[str, float], depth_m: float, settings: ErosionSettings
) -> _Limit:
    size_m, friction_deg = sizes["stone_size_m"], settings.stone_friction_deg
    ks = formulas.slope_factor(sizes["slope_n"], friction_deg)
    if kind == "riprap":
        constant = Step(mark("Turbulence coefficient"), "E", settings.riprap_turbulence)
        formula = "E·√(2g·s·Ks·D)"
        limit_m_s = formulas.riprap_limit_m_s(size_m, ks, constant.value)
    else:
        constant = Step(mark("Critical Shields number"), "τ*", settings.gabion_shields)
        formula = "√(τ*·Ks·s·g·D)·(6 + 5.75·log(Hd/2.5D))"
        limit_m_s = formulas.gabion_limit_m_s(size_m, ks, constant.value, depth_m)
    steps = [
        Step(mark("Stone size"), "D", size_m, "m"),
        Step(mark("Angle of repose"), "φ", friction_deg, "°"),
        Step(mark("Slope factor"), "Ks = cosθ·√(1 − tan²θ/tan²φ)", ks),
        constant,
        Step(_LIMIT, formula, limit_m_s, "m/s"),
    ]
    constants = f"{constant.formula} = {constant.value:g}, φ = {friction_deg:g}°"
    return _Limit(steps, [tr("the unconfirmed {constants}", constants=constants)])


def _block_limit(
    sizes: Mapping[str, float], depth_m: float, lifts: bool, settings: ErosionSettings
) -> _Limit:
    mu, slope_n = settings.block_friction, sizes["slope_n"]
    assumed = [tr("the unconfirmed {constants}", constants=f"μ = {mu:g}")]
    if "block_density_kg_m3" not in sizes:
        assumed.append(tr("blocks of {density:g} kg/m³", density=CONCRETE_KG_M3))
    density_kg_m3 = sizes.get("block_density_kg_m3", CONCRETE_KG_M3)
    weight_n = formulas.submerged_weight_n(sizes["block_mass_kg"], density_kg_m3)
    lift_m2 = sizes["lift_coefficient"] * sizes["lift_area_m2"]
    drag_m2 = sizes["drag_coefficient"] * sizes["drag_area_m2"]
    near_m_s = formulas.sliding_limit_m_s(weight_n, slope_n, lift_m2, drag_m2, mu)
    steps = [
        Step(mark("Submerged weight"), "Ww", weight_n / 1000, "kN"),
        Step(mark("Lift coefficient times area"), "CL·Ab", lift_m2, "m²"),
        Step(mark("Drag coefficient times area"), "CD·Ad", drag_m2, "m²"),
        Step(mark("Vd at which it slides"), "μ(Ww·cosθ − L) = √((Ww·sinθ)² + D²)", near_m_s, "m/s"),
    ]
    if lifts:
        moment_m3 = lift_m2 * sizes["lift_arm_m"] + drag_m2 * sizes["drag_arm_m"]
        up_m_s = formulas.lifting_limit_m_s(weight_n, slope_n, sizes["block_length_m"], moment_m3)
        steps.append(
            Step(mark("Vd at which it lifts"), "Ww·cosθ·lb/2 = L·lL + D·lD", up_m_s, "m/s")
        )
        near_m_s = min(near_m_s, up_m_s)
    ratio = 1.0
    if "block_height_m" in sizes and "roughness_m" in sizes:
        ratio = formulas.near_bed_ratio(sizes["block_height_m"], sizes["roughness_m"], depth_m)
        assumed.append(tr("the velocity at the block follows the log law"))
    else:
        assumed.append(tr("the whole of V0 acts on the block"))
    steps.append(Step(mark("Share of the velocity at the block"), "Vd/V0", ratio))
    steps.append(Step(_LIMIT, "Vd/(Vd/V0)", near_m_s / ratio, "m/s"))
    return _Limit(steps, assumed)
