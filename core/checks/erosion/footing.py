"""A revetment's foundation (基礎工) and foot protection (根固工) against scour and flow."""

from __future__ import annotations

from ...base.language import mark, tr
from ...base.verdicts import PASS
from ...section.revetment import Revetment
from ..calculation import Calculation, Step, missing_inputs, undecided
from . import formulas
from .criteria import FOOT_WEIGHT, FOOT_WIDTH, FOUNDATION
from .flow import Flow, flow_at, missing_flow_reason
from .settings import ErosionSettings
from .site import Site

_SCOURED = mark("Deepest bed expected")
_LEAST = 0.001  # a limit above zero keeps a margin to be ranked by


def check_foundation(revetment: Revetment, site: Site, settings: ErosionSettings) -> Calculation:
    """Check that the foundation's top lies under the deepest bed, or the foot protection."""
    sizes = revetment.dimensions
    if "foundation_z_m" not in sizes:
        return missing_inputs(FOUNDATION, "foundation_z_m")
    top_z_m = sizes["foundation_z_m"]

    def against(step: Step, reason: str, assumed: tuple[str, ...]) -> Calculation:
        # Depths under the high water, since elevations may be zero or negative.
        depths_m = site.hwl_m - top_z_m, max(site.hwl_m - step.value, _LEAST)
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
    if not isinstance(flow, Flow):
        return undecided(FOOT_WEIGHT, missing_flow_reason(flow))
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
    return Calculation(FOOT_WEIGHT.judge(weight_kn, max(needed_kn, _LEAST), reason), steps, assumed)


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
    finding = FOOT_WIDTH.judge(sizes["foot_width_m"], max(needed_m, _LEAST), reason)
    return Calculation(finding, steps, (*_scour_notes(site), note))


def _scour_notes(site: Site) -> tuple[str, ...]:
    given = site.scoured_z_m == site.inputs.numbers.get("deepest_bed_z_m")
    return () if given else (*site.bed_notes, *site.scour_notes)
