"""Equilibrium by Newton's method, with a search along each step for the least energy."""

from __future__ import annotations

import numpy as np

from ....base.arrays import Floats
from ....base.language import tr
from ....errors import SolverError
from .elements import Elements
from .materials import Materials, elastic_moduli_kpa

MOST_STEPS = 300
TOLERANCE = 1e-7  # the energy left to gain, as a share of the work that the loads have done
_LEAST_WORK_KN = 0.01


def elastic_stress_kpa(elements: Elements, shear_kpa: Floats, loads_kn_m: Floats) -> Floats:
    moduli_kpa = elastic_moduli_kpa(shear_kpa)
    moved_m = elements.solve(moduli_kpa.T[:, None, :, None] * np.eye(3), loads_kn_m)
    return moduli_kpa[..., None] * elements.strains(moved_m)


def equilibrium(
    elements: Elements, materials: Materials, loads_kn_m: Floats, start_m: Floats | None = None
) -> tuple[Floats, int]:
    """Solve for the displacements; returns them and the number of Newton steps."""
    moved_m = np.zeros(elements.count) if start_m is None else start_m
    strain = elements.strains(moved_m)
    stress_kpa, damping = materials.stress_kpa(strain), 1.0 if start_m is None else 0.1
    for steps in range(1, MOST_STEPS + 1):
        unbalanced = loads_kn_m - elements.forces(stress_kpa)
        step_m = elements.solve(materials.tangents_kpa(strain, damping), unbalanced)
        gain, change = float(step_m @ unbalanced), elements.strains(step_m)
        if gain < TOLERANCE * max(abs(float(moved_m @ loads_kn_m)), _LEAST_WORK_KN):
            return moved_m, steps
        share, stress_kpa = _line_search(elements, materials, strain, change, stress_kpa, gain)
        moved_m, strain = moved_m + share * step_m, strain + share * change
        damping = 0.3 * damping if share == 1 else min(damping / np.sqrt(share), 1.0)
    raise SolverError(
        tr(
            "the deformation analysis did not converge in {steps} steps, by which the soil had"
            " moved up to {moved_m:.1f} m",
            steps=MOST_STEPS,
            moved_m=np.abs(moved_m).max(),
        )
    )


def _line_search(
    elements: Elements,
    materials: Materials,
    strain: Floats,
    change: Floats,
    before_kpa: Floats,
    gain: float,
) -> tuple[float, Floats]:
    """The share of a step at which the energy has about ceased to fall, and the stress there."""
    weighted, share = change * elements.areas_m2, 1.0
    short, long = (0.0, gain), (1.0, 0.0)  # shares, with the rate at which the energy falls
    for tries in range(30, 0, -1):
        stress_kpa = materials.stress_kpa(strain + share * change)
        fall = gain - np.vdot(stress_kpa - before_kpa, weighted)
        if abs(fall) < 0.3 * gain or (fall > 0 and share == 1) or tries == 1:
            break
        short, long = ((share, fall), long) if fall > 0 else (short, (share, fall))
        between = min(max(short[1] / (short[1] - long[1]), 0.25), 0.75)
        share = short[0] + between * (long[0] - short[0])
    return share, stress_kpa
