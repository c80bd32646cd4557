"""The landside pile, the ties and the wales of a double wall (3.5.3 to 3.5.5).

The pile is a beam on its ties and on elastic-plastic ground.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, solveh_banded

from ...base.arrays import Floats, Ints
from ...base.language import mark, tr
from ...section.column import Stratum
from ..calculation import Calculation, Step, missing_inputs, undecided
from .criteria import BENDING, TIE, WALE
from .double import Pressures, tie_levels_m
from .model import Wall
from .pressures import Diagram

STEEL_KPA = 2.0e8
ELEMENT_M = 0.1
_RIGID_KN_M = 1e9
_PLATE_M = 0.3
_NEEDS = {
    BENDING: ("sheet_modulus_cm3_m",),
    TIE: ("tie_spacing_m", "tie_area_mm2"),
    WALE: ("tie_spacing_m", "wale_modulus_cm3"),
}
MOST_ITERATIONS = 200


def subgrade_kn_m3(wall: Wall, bed: Stratum) -> float:
    """The subgrade reaction kH = (αE0/0.3)·(BH/0.3)^(−3/4), with αE0 in proportion to N ≥ 1."""
    if not wall.lacks("subgrade_kn_m3"):
        return wall["subgrade_kn_m3"]
    modulus_kpa = wall["modulus_per_n_kpa"] * max(bed.soil.n_value or 0, 1)
    return modulus_kpa / _PLATE_M * (wall["loaded_width_m"] / _PLATE_M) ** -0.75


def bend_pile(wall: Wall, on: Pressures) -> PileBending | None:
    """Solve the landside pile, with at-rest pressure plus springs that stop at passive."""
    ties_m = tie_levels_m(wall)
    # A tie just under the crest is put on it: so short an element would spoil the equations.
    crest_m = [wall["crest_z_m"]] * (wall["tie_depth_m"] > 0.02)
    levels = [*crest_m, *ties_m, wall.bottom_z_m]
    counts = np.ceil(-np.diff(levels) / ELEMENT_M)
    places = np.r_[0, counts.cumsum()]
    z_m = np.interp(np.arange(places[-1] + 1), places, levels)
    bounds_m = np.r_[wall["crest_z_m"], (z_m[:-1] + z_m[1:]) / 2, z_m[-1]]

    def lumped(diagram: Diagram) -> Floats:
        return np.diff(diagram.above(bounds_m)[0])

    land = on.land
    rest = Diagram(land.z_m, np.minimum(wall["at_rest"] * land.stress_kpa, on.passive.kpa))
    springs = np.array([subgrade_kn_m3(wall, bed) for bed in wall.ground.strata])[land.bed]
    tie_kn_m = _RIGID_KN_M
    if not wall.lacks("tie_area_mm2", "tie_spacing_m"):
        area_m2_m = wall["tie_area_mm2"] * 1e-6 / wall["tie_spacing_m"]
        tie_kn_m = STEEL_KPA * area_m2_m / (wall.width_m / 2)  # each pile stretches half of it
    return bend(
        z_m,
        STEEL_KPA * wall["sheet_inertia_cm4_m"] * 1e-8 * wall["inertia_efficiency"],
        lumped(on.inner + on.water - rest),
        lumped(Diagram(land.z_m, springs[:, None] * land.buried * np.ones(2))),
        np.maximum(lumped(on.passive - rest), 0),
        places[len(crest_m) : -1].astype(int),
        tie_kn_m,
    )


def check_steel(wall: Wall, on: Pressures) -> tuple[list[Calculation], PileBending | None]:
    """Check the stresses in the landside pile, the ties and the wales."""
    beds = [bed for bed, _, _ in wall.ground.between(wall.scoured_z_m, wall.bottom_z_m)]
    missing, constants = wall.lacks("sheet_inertia_cm4_m"), ["at_rest", "inertia_efficiency"]
    if wall.lacks("subgrade_kn_m3"):
        missing += ["n_value"] * any(bed.soil.n_value is None for bed in beds)
        constants += ["modulus_per_n_kpa", "loaded_width_m"]
    bending = None if missing else bend_pile(wall, on)
    assumed = (*on.assumed, *wall.defaults(*constants))
    if wall.lacks("tie_area_mm2", "tie_spacing_m"):
        assumed += (tr("the ties do not stretch"),)
    found = []
    for (criterion, keys), check in zip(_NEEDS.items(), (_bending, _tie, _wale)):
        if absent := [*missing, *wall.lacks(*keys)]:
            found.append(missing_inputs(criterion, *absent))
        elif bending is None:
            reason = tr("the ground cannot hold the pile, so it has no stresses to check")
            found.append(undecided(criterion, reason))
        else:
            result = check(wall, bending)
            found.append(Calculation(result.finding, result.steps, (*assumed, *result.assumed)))
    return found, bending


def _bending(wall: Wall, bending: PileBending) -> Calculation:
    at = int(np.abs(bending.moment_knm).argmax())
    moment_knm = abs(float(bending.moment_knm[at]))
    modulus_cm3 = wall["modulus_efficiency"] * wall["sheet_modulus_cm3_m"]
    reactions = (
        Step(mark("Subgrade reaction"), f"kH ({bed.soil.name})", subgrade_kn_m3(wall, bed), "kN/m³")
        for bed, _, _ in wall.ground.between(wall.scoured_z_m, wall.bottom_z_m)
    )
    steps = (
        *reactions,
        Step(mark("Greatest deflection"), "δ", 1000 * np.abs(bending.deflection_m).max(), "mm"),
        Step(mark("Greatest bending moment"), "M", moment_knm, "kN·m/m"),
        Step(mark("Effective section modulus"), "ηz·Z", modulus_cm3, "cm³/m"),
    )
    reason = tr("M/(ηz·Z) at level {z_m:.2f} m", z_m=bending.z_m[at])
    finding = BENDING.judge(1000 * moment_knm / modulus_cm3, wall["sheet_allowable_n_mm2"], reason)
    return Calculation(finding, steps, wall.defaults("sheet_allowable_n_mm2", "modulus_efficiency"))


def _tension(wall: Wall, bending: PileBending) -> tuple[Step, Step]:
    reaction_kn = float(bending.ties_kn.max())
    return (
        Step(mark("Greatest reaction at a tie"), "R", reaction_kn, "kN/m"),
        Step(mark("Tension in one tie"), "T = R·L", reaction_kn * wall["tie_spacing_m"], "kN"),
    )


def _tie(wall: Wall, bending: PileBending) -> Calculation:
    steps = _tension(wall, bending)
    stress = 1000 * steps[1].value / wall["tie_area_mm2"]
    finding = TIE.judge(stress, wall["tie_allowable_n_mm2"], "σ = T/A")
    return Calculation(finding, steps, wall.defaults("tie_allowable_n_mm2"))


def _wale(wall: Wall, bending: PileBending) -> Calculation:
    tension, divisor = _tension(wall, bending)[1], 10 if wall["wale"] == "continuous" else 4
    moment_knm = tension.value * wall["tie_spacing_m"] / divisor
    moment = Step(mark("Greatest bending moment"), f"M = T·L/{divisor}", moment_knm, "kN·m")
    stress = 1000 * moment_knm / wall["wale_modulus_cm3"]
    finding = WALE.judge(stress, wall["wale_allowable_n_mm2"], "σ = M/Z")
    return Calculation(finding, (tension, moment), wall.defaults("wale_allowable_n_mm2", "wale"))


class PileBending(NamedTuple):
    """A pile's deflection and forces at its nodes, top down. Landward is positive."""

    z_m: Floats
    deflection_m: Floats
    moment_knm: Floats  # positive with the landside face in tension
    ties_kn: Floats


def bend(
    z_m: Floats,
    stiffness_knm2: float,
    load_kn: Floats,
    spring_kn_m: Floats,
    most_kn: Floats,
    ties: Ints,
    tie_kn_m: float,
) -> PileBending | None:
    """Solve the pile, with ties in tension only. None if the ground cannot hold it."""
    band = _stiffness_band(-np.diff(z_m), stiffness_knm2)
    yielded, slack = np.zeros(len(z_m), bool), np.zeros(len(ties), bool)
    forces = np.zeros(2 * len(z_m))
    for _ in range(MOST_ITERATIONS):
        springs = np.where(yielded, 0, spring_kn_m)
        springs[ties] += tie_kn_m * ~slack
        if np.count_nonzero(springs) < 2:
            return None
        system = band.copy()
        system[0, ::2] += springs
        forces[::2] = load_kn - most_kn * yielded
        try:
            moved_m = solveh_banded(system, forces, lower=True, check_finite=False)[::2]
        except LinAlgError:
            return None
        now, loose = spring_kn_m * moved_m > most_kn, moved_m[ties] < 0
        if (now == yielded).all() and (loose == slack).all():
            net_kn = np.minimum(spring_kn_m * moved_m, most_kn) - load_kn
            ties_kn = tie_kn_m * np.maximum(moved_m[ties], 0)
            net_kn[ties] += ties_kn
            moment_knm = np.r_[0, np.cumsum(np.cumsum(net_kn)[:-1] * -np.diff(z_m))]
            return PileBending(z_m, moved_m, moment_knm, ties_kn)
        yielded, slack = now, loose
    return None


def _stiffness_band(length_m: Floats, stiffness_knm2: float) -> Floats:
    """The lower band of Euler-Bernoulli elements, with a deflection and a turn at each node."""
    k, band = stiffness_knm2 / length_m**3, np.zeros((4, 2 * len(length_m) + 2))
    for row, column, entry in (
        *((0, 0, 12), (1, 0, 6 * length_m), (2, 0, -12), (3, 0, 6 * length_m)),
        *((1, 1, 4 * length_m**2), (2, 1, -6 * length_m), (3, 1, 2 * length_m**2)),
        *((2, 2, 12), (3, 2, -6 * length_m), (3, 3, 4 * length_m**2)),
    ):
        band[row - column, column::2][: len(k)] += k * entry
    return band
