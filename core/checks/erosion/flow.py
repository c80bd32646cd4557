"""The representative velocity (代表流速) along the levee's slope, and along the low bank."""

from __future__ import annotations

from dataclasses import dataclass

from ...base.language import mark, tr
from ...section.revetment import Revetment
from ..calculation import Step
from . import formulas
from .site import Site

GRASS_N, CHANNEL_N = 0.032, 0.03
SHELTER_M, SHELTER_DEPTHS = 10.0, 3.0  # a narrower berm lets the channel's flow reach the slope
SHALLOWEST_M = 0.1
_DEPTH, _VELOCITY = mark("Design depth"), mark("Representative velocity")


@dataclass(frozen=True)
class Flow:
    """The representative velocity V0 and design depth Hd, with their calculation."""

    velocity_m_s: float
    depth_m: float
    steps: tuple[Step, ...]
    assumed: tuple[str, ...]


def slope_depth_m(site: Site) -> float:
    """The flood's depth at the toe, or over the berm where that is deeper."""
    return site.hwl_m - min(site.toe_z_m, site.bank.berm_z_m if site.bank else site.toe_z_m)


def flow_at(site: Site, revetment: Revetment | None = None) -> Flow | str:
    """The flow at a revetment, or else on the grass slope; or the reason why it is unknown."""
    given = site.inputs.numbers
    low = revetment is not None and revetment.slope == "low_bank"
    depth_m, notes = max(slope_depth_m(site), SHALLOWEST_M), site.ground_notes
    width_m, shelter_m = site.berm_width_m, max(SHELTER_M, SHELTER_DEPTHS * depth_m)
    sheltered = not site.worst if width_m is None else width_m >= shelter_m
    in_channel = low or not sheltered
    channel_m = None if site.mean_bed_z_m is None else site.hwl_m - site.mean_bed_z_m
    if "depth_m" in given and not (low and sheltered and channel_m):
        depth_m, notes = given["depth_m"], ()
    elif "velocity_m_s" in given:
        pass  # at a given velocity, the shallower water shears harder
    elif in_channel and channel_m is None:
        return _no_velocity("depth_m")
    elif in_channel and channel_m is not None:
        depth_m, notes = max(channel_m, depth_m), site.bed_notes
    if "velocity_m_s" not in given:
        return _manning_flow(site, depth_m, in_channel, revetment, notes)
    steps = Step(_DEPTH, "Hd", depth_m, "m"), Step(_VELOCITY, "V0", given["velocity_m_s"], "m/s")
    return Flow(given["velocity_m_s"], depth_m, steps, notes)


def _manning_flow(
    site: Site,
    depth_m: float,
    in_channel: bool,
    revetment: Revetment | None,
    notes: tuple[str, ...],
) -> Flow | str:
    given, assumed = site.inputs.numbers, list(notes)
    slope = given.get("energy_slope")
    if slope is None:
        slope = max(given.get("bed_slope", 0), given.get("water_slope", 0))
        if not slope:
            return _no_velocity("energy_slope")
        assumed.append(tr("energy slope 1/{n:.0f}, from the bed or the high water", n=1 / slope))
    n = given.get("channel_n") if in_channel else given.get("manning_n")
    if n is None:
        n = given.get("manning_n", CHANNEL_N) if in_channel else GRASS_N
        assumed.append(tr("Manning's n of {n:g}", n=n))
    mean_m_s = formulas.manning_m_s(depth_m, slope, n)
    steps = [
        Step(_DEPTH, "Hd", depth_m, "m"),
        Step(mark("Energy slope"), "1/Ie", 1 / slope),
        Step(mark("Manning's n for the flow"), "n", n),
        Step(mark("Mean velocity"), "Vm = Hd^(2/3)·√Ie/n", mean_m_s, "m/s"),
    ]
    factor = given.get("velocity_factor")
    if factor is None:
        corrections = _corrections(site, depth_m, in_channel, revetment)
        factor = corrections[-2].value * corrections[-1].value
        steps += corrections
        assumed.append(tr("the unconfirmed corrections for bends and scour"))
        if not site.inputs.bend:
            assumed.append(tr("a straight channel"))
    steps.append(Step(mark("Velocity correction"), "α", factor))
    steps.append(Step(_VELOCITY, "V0 = α·Vm", factor * mean_m_s, "m/s"))
    return Flow(factor * mean_m_s, depth_m, tuple(steps), tuple(assumed))


def _corrections(
    site: Site, depth_m: float, in_channel: bool, revetment: Revetment | None
) -> list[Step]:
    """The steps that give the velocity corrections. The last two are α1 and α2."""
    given, bend, steps = site.inputs.numbers, site.inputs.bend, []
    tightness, scour_m = 0.0, 0.0
    if bend in ("inner", "outer"):
        tightness = given["channel_width_m"] / given["bend_radius_m"]
        steps.append(Step(mark("Channel width"), "B", given["channel_width_m"], "m"))
        steps.append(Step(mark("Radius of the bend"), "r", given["bend_radius_m"], "m"))
    elif bend == "unknown" and site.worst:
        bend, tightness = "outer", 1.0
        steps.append(Step(mark("The tightest bend, since the width is unknown"), "B/r", tightness))
    if in_channel:  # a berm is a fixed bed
        if site.mean_bed_z_m is not None and site.bed_z_m is not None:
            deepest_z_m = min(site.bed_z_m, given.get("deepest_bed_z_m", site.bed_z_m))
            scour_m = max(site.mean_bed_z_m - deepest_z_m, 0)
        scour_m = given.get("scour_depth_m", scour_m)
        steps.append(Step(mark("Scour below the mean bed"), "ΔZ", scour_m, "m"))
    foot = revetment.dimensions if revetment else {}
    alpha2 = 1.0
    if "foot_width_m" in foot and "foot_z_m" in foot:
        alpha2 = formulas.alpha2(foot["foot_width_m"], site.hwl_m - foot["foot_z_m"])
    alpha1 = formulas.alpha1(bend, tightness, scour_m, depth_m)
    return [
        *steps,
        Step(mark("Correction for bend and scour"), "α1", alpha1),
        Step(mark("Correction for foot protection"), "α2", alpha2),
    ]


def _no_velocity(key: str) -> str:
    return tr("there is no velocity; give {first} or {second}", first="velocity_m_s", second=key)
