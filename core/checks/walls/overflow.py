"""What the overflow strikes and lifts: the apron (5.1, 5.2) and the crest slab (3.5.6, 4.5.3)."""

from __future__ import annotations

import math

from ...base.language import mark, tr
from ...base.verdicts import FAIL
from ...section.soil import WATER_KN_M3
from ..calculation import Calculation, Step, exempt, missing_inputs, worst_of
from ..findings import Criterion
from . import criteria
from .creep import LANE, creep_path
from .criteria import APRON_LENGTH, APRON_THICKNESS, LEAST_APRON_M, LEAST_FS
from .model import Wall


def rand_length_m(critical_m: float, drop_m: float) -> float:
    """The reach W of water falling D, for critical depth hc: W/D = 4.3·(hc/D)^0.81 (Rand 1955)."""
    return 4.3 * drop_m * (critical_m / drop_m) ** 0.81


def check_apron_length(wall: Wall) -> Calculation:
    """Check that the apron, with any base landward of the stem, catches the falling water."""
    critical_m, drop_m = 2 / 3 * wall["overflow_depth_m"], wall["crest_z_m"] - wall.apron_z_m
    needed_m = rand_length_m(critical_m, drop_m)
    steps: tuple[Step, ...] = (
        Step(mark("Critical depth on the crest"), "hc = ⅔·h0", critical_m, "m"),
        Step(mark("Height of the drop"), "D", drop_m, "m"),
        Step(mark("Reach of the falling water"), "W = 4.3·D·(hc/D)^0.81", needed_m, "m"),
    )
    reason = tr("the water falls {drop_m:.2f} m", drop_m=drop_m)
    if wall.toe_m:
        steps += (Step(mark("Base that serves as apron"), "", wall.toe_m, "m"),)
    length_m = wall.toe_m + wall.given.get("apron_length_m", 0.0)
    finding = APRON_LENGTH.judge(length_m, needed_m, reason)
    if finding.status == FAIL and wall.lacks("apron_length_m"):
        return Calculation(missing_inputs(APRON_LENGTH, "apron_length_m").finding, steps)
    return Calculation(finding, steps, wall.defaults("overflow_depth_m"))


def check_apron_thickness(wall: Wall) -> Calculation:
    found = []
    if wall.toe_m:
        reason = tr("the base serves as apron; its uplift is among the wall's loads")
        finding = APRON_THICKNESS.judge(wall["base_thickness_m"], LEAST_APRON_M, reason)
        found.append(Calculation(finding))
    if wall.given.get("apron_length_m") == 0:
        found.append(exempt(APRON_THICKNESS, tr("there is no apron")))
    elif not wall.toe_m or len(wall.lacks("apron_length_m", "apron_thickness_m")) < 2:
        found.append(_separate_apron(wall))
    return worst_of(APRON_THICKNESS, found)


def _separate_apron(wall: Wall) -> Calculation:
    """Check an apron's thickness against uplift, counting its underside's creep in full."""
    if missing := wall.lacks("apron_length_m", "apron_thickness_m"):
        return missing_inputs(APRON_THICKNESS, *missing)
    path = creep_path(wall, under_apron=True)
    uplift_kpa = WATER_KN_M3 * (path.heads_z_m(wall, LANE)[2] - wall.tail_z_m)
    needed_m = wall["apron_fs"] * uplift_kpa / (wall["apron_kn_m3"] - WATER_KN_M3)
    before_m = path.down + LANE * path.under + path.up
    steps = (
        Step(mark("Weighted path up to the apron"), "L1", before_m, "m"),
        Step(mark("Path under the apron"), "La", path.apron, "m"),
        Step(mark("Difference in water level"), "h", wall.head_m, "m"),
        Step(mark("Uplift at the apron's near end"), "u = γw·h·La/(L1 + La)", uplift_kpa, "kPa"),
        Step(mark("Thickness that holds it down"), "Fs·u/(γc − γw)", needed_m, "m"),
        Step(mark("Least thickness"), "", LEAST_APRON_M, "m"),
    )
    reason = tr("the uplift is {uplift_kpa:.1f} kPa", uplift_kpa=uplift_kpa)
    finding = APRON_THICKNESS.judge(wall["apron_thickness_m"], max(needed_m, LEAST_APRON_M), reason)
    return Calculation(finding, steps, wall.water_notes + wall.defaults("apron_fs", "apron_kn_m3"))


def _slab_uplift(wall: Wall) -> tuple[Step, tuple[str, ...]]:
    """The peak uplift on the crest slab: the full head, where the water over it thins out."""
    head_m = wall.given.get("slab_uplift_m", wall["overflow_depth_m"])
    assumed = tuple(wall.note(key, head_m) for key in wall.lacks("slab_uplift_m"))
    return Step(mark("Peak of the triangular uplift"), "p", WATER_KN_M3 * head_m, "kPa"), assumed


def check_loose_slab(wall: Wall, criterion: Criterion) -> Calculation:
    if wall.lacks("slab_thickness_m"):
        return missing_inputs(criterion, "slab_thickness_m")
    peak, assumed = _slab_uplift(wall)
    weight_kpa = (wall["apron_kn_m3"] - WATER_KN_M3) * wall["slab_thickness_m"]
    steps = (
        peak,
        Step(mark("Mean uplift"), "Fu/B = p/2", peak.value / 2, "kPa"),
        Step(mark("Submerged weight of the slab"), "W'/B = (γc − γw)·t", weight_kpa, "kPa"),
    )
    finding = criterion.judge(round(2 * weight_kpa / peak.value, 9), LEAST_FS, "W'/Fu")
    return Calculation(finding, steps, (*assumed, *wall.defaults("apron_kn_m3")))


def check_slab(wall: Wall) -> list[Calculation]:
    """Check a double wall's crest slab. A fixed one is a weightless simple beam."""
    if wall["slab"] == "loose":
        reason = tr("the slab is held by its weight")
        others = (exempt(each, reason) for each in (criteria.SLAB_STRESS, criteria.SLAB_FIXING))
        return [check_loose_slab(wall, criteria.SLAB_UPLIFT), *others]
    (peak, assumed), span_m = _slab_uplift(wall), wall.width_m
    found = [exempt(criteria.SLAB_UPLIFT, tr("the slab is fixed to the piles"))]
    if missing := wall.lacks("slab_thickness_m", "slab_allowable_n_mm2"):
        found.append(missing_inputs(criteria.SLAB_STRESS, *missing))
    else:
        moment_knm = peak.value * span_m**2 / (9 * math.sqrt(3))
        step = Step(mark("Greatest bending moment"), "M = p·B²/(9√3)", moment_knm, "kN·m/m")
        stress = 6 * moment_knm / wall["slab_thickness_m"] ** 2 / 1000
        finding = criteria.SLAB_STRESS.judge(stress, wall["slab_allowable_n_mm2"], "σ = 6M/t²")
        found.append(Calculation(finding, (peak, step), assumed))
    if wall.lacks("slab_fixing_kn_m"):
        return [*found, missing_inputs(criteria.SLAB_FIXING, "slab_fixing_kn_m")]
    reaction_kn = peak.value * span_m / 3
    finding = criteria.SLAB_FIXING.judge(reaction_kn, wall["slab_fixing_kn_m"], "R = p·B/3")
    return [*found, Calculation(finding, (peak,), assumed)]
