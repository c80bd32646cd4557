"""A sheet pile as a beam on its ties and on elastic-plastic ground (3.5.3)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, solveh_banded

from ...base.arrays import Floats, Ints

MOST_TURNS = 200


class PileBending(NamedTuple):
    """A pile's deflection and forces at its nodes, top down. Landward is positive."""

    z_m: Floats
    deflection_m: Floats
    moment_knm: Floats  # positive with the landside face in tension
    ties_kn: Floats
    ground_kn: Floats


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
    for _ in range(MOST_TURNS):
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
            ground_kn = np.minimum(spring_kn_m * moved_m, most_kn)
            net_kn, ties_kn = ground_kn - load_kn, tie_kn_m * np.maximum(moved_m[ties], 0)
            net_kn[ties] += ties_kn
            moment_knm = np.r_[0, np.cumsum(np.cumsum(net_kn)[:-1] * -np.diff(z_m))]
            return PileBending(z_m, moved_m, moment_knm, ties_kn, ground_kn)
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
