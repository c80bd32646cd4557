"""A revetment's facing (のり覆工), foundation (基礎工) and foot protection (根固工), against the
flow and the scour (護岸の力学設計法)."""

from __future__ import annotations

from collections.abc import Mapping

from ...base.language import mark, tr
from ...base.verdicts import PASS
from ...section.revetment import Revetment
from ..calculation import Calculation, Step, missing_inputs, undecided
from ..open_questions import Question
from . import formulas
from .criteria import FACING, FOOT_WEIGHT, FOOT_WIDTH, FOUNDATION
from .flow import flow_at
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
_SCOURED = mark("Deepest bed expected")
_LEAST_LIMIT = 0.001  # a limit above zero keeps a margin to be ranked by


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
    slope_n = sizes["slope_n"]
    slides = kind == "block" and slope_n * settings.block_friction <= 1
    if slides or (kind != "riprap" and slope_n < STEEPEST_N):
        reason = tr(
            "at 1:{n:g} friction alone does not hold the facing; check it as a wall", n=slope_n
        )
        return undecided(FACING, reason)
    flow = flow_at(site, revetment)
    if isinstance(flow, str):
        return undecided(FACING, flow)
    if kind == "block":
        limit, assumed = _block_limit(sizes, flow.depth_m, lifts, settings)
        reason = tr("blocks of {mass:g} kg at 1:{n:g}", mass=sizes["block_mass_kg"], n=slope_n)
    else:
        limit, assumed = _stone_limit(kind, sizes, flow.depth_m, settings)
        reason = tr("stones of {size:g} m at 1:{n:g}", size=sizes["stone_size_m"], n=slope_n)
    finding = FACING.judge(flow.velocity_m_s, max(limit[-1].value, LEAST_LIMIT_M_S), reason)
    if kind == "block" and finding.status == PASS and not (lifts or revetment.end_protected):
        question = Question(
            "revetment_end",
            tr("Is the upstream end protected?"),
            tr("Give end_protected, or block_length_m, lift_arm_m and drag_arm_m"),
        )
        known = tr("If it is, the blocks hold. If not, they may lift")
        finding = question.leaves_open(finding, known)
    steps = *flow.steps, Step(mark("Slope of the facing"), "1:n", slope_n), *limit
    return Calculation(finding, steps, (*flow.assumed, *assumed))


def _stone_limit(
    kind: str, sizes: Mapping[str, float], depth_m: float, settings: ErosionSettings
) -> tuple[list[Step], list[str]]:
    """The steps to the velocity that riprap or gabions stand, and what they assume."""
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
    return steps, [tr("the unconfirmed {constants}", constants=constants)]


def _block_limit(
    sizes: Mapping[str, float], depth_m: float, lifts: bool, settings: ErosionSettings
) -> tuple[list[Step], list[str]]:
    """The steps to the velocity that laid blocks stand, and what they assume."""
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
    return steps, assumed


def check_foundation(revetment: Revetment, site: Site, settings: ErosionSettings) -> Calculation:
    """Check that the foundation's top lies under the deepest bed, or the foot protection."""
    sizes = revetment.dimensions
    if "foundation_z_m" not in sizes:
        return missing_inputs(FOUNDATION, "foundation_z_m")
    top_z_m = sizes["foundation_z_m"]

    def against(step: Step, reason: str, assumed: tuple[str, ...]) -> Calculation:
        # Depths under the high water, since elevations may be zero or negative.
        depths_m = site.hwl_m - top_z_m, max(site.hwl_m - step.value, _LEAST_LIMIT)
        steps = Step(mark("Top of the foundation"), "", top_z_m, "m"), step
        return Calculation(FOUNDATION.judge(*depths_m, reason), steps, assumed)

    found = missing_inputs(FOUNDATION, "deepest_bed_z_m")
    if site.scoured_z_m is not None:
        reason = tr(
            "depths under the high water of the foundation (level {top:.2f} m) and of the deepest"
            " bed ({bed:.2f} m)",
            top=top_z_m,
            bed=site.scoured_z_m,
        )
        found = against(Step(_SCOURED, "", site.scoured_z_m, "m"), reason, _scour_notes(site))
    if found.status == PASS or not revetment.has_foot:
        return found
    if "foot_z_m" not in sizes:
        return missing_inputs(FOUNDATION, "foot_z_m")
    reason = tr(
        "depths under the high water of the foundation (level {top:.2f} m) and of the foot"
        " protection ({foot:.2f} m)",
        top=top_z_m,
        foot=sizes["foot_z_m"],
    )
    return against(
        Step(mark("Level of the foot protection"), "", sizes["foot_z_m"], "m"), reason, ()
    )


def check_foot_weight(revetment: Revetment, site: Site, settings: ErosionSettings) -> Calculation:
    """Compare a foot-protection block's weight with what the flow requires."""
    sizes, usual = revetment.dimensions, formulas.FOOT_BLOCKS.get(revetment.foot)
    own = ("foot_density_kg_m3", "foot_a", "foot_beta")
    missing = [key for key in ("foot_mass_kg", *(() if usual else own)) if key not in sizes]
    if missing:
        return missing_inputs(FOOT_WEIGHT, *missing)
    flow = flow_at(site, revetment)
    if isinstance(flow, str):
        return undecided(FOOT_WEIGHT, flow)
    defaults = dict(zip(own, (usual[0] * formulas.WATER_KG_M3, *usual[1:]))) if usual else {}
    density_kg_m3, a, beta = ({**defaults, **sizes}[key] for key in own)
    assumed = flow.assumed
    if "foot_beta" not in sizes:
        assumed += (tr("the blocks are laid in layers (β = {beta:g})", beta=beta),)
    relative = density_kg_m3 / formulas.WATER_KG_M3
    needed_kn = formulas.foot_weight_kn(flow.velocity_m_s, relative, a, beta)
    weight_kn = sizes["foot_mass_kg"] * formulas.G_M_S2 / 1000
    steps = (
        *flow.steps,
        Step(mark("Relative density of the block"), "ρb/ρw", relative),
        Step(mark("Shape coefficient"), "a", a),
        Step(mark("Coefficient for the laying"), "β", beta),
        Step(mark("Weight needed"), "a·(ρw/(ρb − ρw))³·(ρb/g²)·(V0/β)⁶", needed_kn, "kN"),
    )
    reason = tr("V0 is {velocity:.2f} m/s", velocity=flow.velocity_m_s)
    return Calculation(
        FOOT_WEIGHT.judge(weight_kn, max(needed_kn, _LEAST_LIMIT), reason), steps, assumed
    )


def check_foot_width(revetment: Revetment, site: Site, settings: ErosionSettings) -> Calculation:
    """Compare the foot protection's width with what the expected scour requires."""
    sizes = revetment.dimensions
    missing = [key for key in ("foot_width_m", "foot_z_m") if key not in sizes]
    if missing or site.scoured_z_m is None:
        return missing_inputs(FOOT_WIDTH, *(missing or ["deepest_bed_z_m"]))
    scour_m = max(sizes["foot_z_m"] - site.scoured_z_m, 0)
    flat_m, slope_deg = settings.foot_flat_m, settings.foot_slope_deg
    needed_m = round(formulas.foot_width_m(flat_m, scour_m, slope_deg), 9)
    steps = (
        Step(_SCOURED, "", site.scoured_z_m, "m"),
        Step(mark("Scour below the foot protection"), "ΔZ", scour_m, "m"),
        Step(mark("Width needed"), "Ln + ΔZ/sinθ", needed_m, "m"),
    )
    reason = tr("the bed may fall {scour_m:.2f} m below the foot protection", scour_m=scour_m)
    note = tr("the unconfirmed {constants}", constants=f"Ln = {flat_m:g} m, θ = {slope_deg:g}°")
    finding = FOOT_WIDTH.judge(sizes["foot_width_m"], max(needed_m, _LEAST_LIMIT), reason)
    return Calculation(finding, steps, (*_scour_notes(site), note))


def _scour_notes(site: Site) -> tuple[str, ...]:
    given = site.scoured_z_m == site.inputs.numbers.get("deepest_bed_z_m")
    return () if given else (*site.bed_notes, *site.scour_notes)
