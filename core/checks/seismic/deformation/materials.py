"""The stress that a strain leaves in soil, starting from its initial stress.

Each law is the slope of a convex energy, so that there is one solution, whatever the path. p is the
mean compression in the plane, q the radius of Mohr's circle, and γ the largest shear strain.
Constants are arrays of [element, 1] or [element, Gauss point].
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....base.arrays import Bools, Floats, Ints

POISSON = 1 / 3
UNDRAINED_KPA = 1e6  # the bulk modulus of soil whose water cannot leave
RESIDUAL_KPA = 0.3  # the shear modulus of cracked or yielded soil, which keeps it in one piece


class Recovery(NamedTuple):
    """Where liquefied soil stiffens again, and by how much."""

    strain: float  # γL
    factor: float  # G2 / G1


def elastic_moduli_kpa(shear_kpa: Floats) -> Floats:
    """The drained elastic moduli, one for each component of the strain."""
    return np.stack([shear_kpa / (1 - 2 * POISSON), shear_kpa, shear_kpa])


def shear_of(tensor: Floats) -> Floats:
    """γ of a strain, or q of a stress. Never quite 0, so that it can divide."""
    return np.sqrt(tensor[1] ** 2 + tensor[2] ** 2 + 1e-24)


class Liquefied(NamedTuple):
    """Liquefied soil: undrained, its initial shear released, τ = G1·γ up to γL and G2 beyond."""

    initial_kpa: Floats
    g1_kpa: Floats
    recovery: Recovery

    def stress_kpa(self, strain: Floats) -> Floats:
        stress = strain * self._secant_kpa(shear_of(strain))
        stress[0] = self.initial_kpa[0] + UNDRAINED_KPA * strain[0]
        return stress

    def tangents_kpa(self, strain: Floats, damping: float) -> Floats:
        gamma = shear_of(strain)
        along = self.g1_kpa * np.where(gamma > self.recovery.strain, self.recovery.factor, 1.0)
        return _tangents(strain[1:] / gamma, UNDRAINED_KPA, along, self._secant_kpa(gamma), 0.0)

    def _secant_kpa(self, gamma: Floats) -> Floats:
        limit, factor = self.recovery
        return self.g1_kpa * (1 + (factor - 1) * np.maximum(1 - limit / gamma, 0))


class Intact(NamedTuple):
    """Soil that does not liquefy: elastic while q ≤ p (no tension) and q ≤ its strength."""

    initial_kpa: Floats
    moduli_kpa: Floats
    strength_kpa: Floats

    def stress_kpa(self, strain: Floats) -> Floats:
        trial, p, q, crack = self._trial(strain)
        edge = np.clip(crack, 0, self.strength_kpa)
        stress = trial * np.minimum(edge / q, 1)
        stress[0] = -np.maximum(p, edge)
        return stress + RESIDUAL_KPA / self.moduli_kpa[1] * (trial - stress)

    def tangents_kpa(self, strain: Floats, damping: float) -> Floats:
        """The tangent moduli. `damping` adds some of the secant at yield, against overshoot."""
        (k, g, _), (trial, p, q, crack) = self.moduli_kpa, self._trial(strain)
        edge = np.clip(crack, 0, self.strength_kpa)
        series = ((q > p) & (crack == edge)) * (k * g / (k + g))
        scale = self.strength_kpa + 1.0
        secant = scale / (np.sqrt((strain**2).sum(axis=0)) + scale / g)
        added = RESIDUAL_KPA + damping * secant * (q > edge)
        bulk, along = series + k * (p >= edge) + added * k / g, series + g * (q <= edge) + added
        return _tangents(trial[1:] / q, bulk, along, g * np.minimum(edge / q, 1) + added, -series)

    def _trial(self, strain: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The elastic stress, its p and q, and the point of q = p that is nearest in energy."""
        (k, g, _), trial = self.moduli_kpa, self.initial_kpa + self.moduli_kpa * strain
        p, q = -trial[0], shear_of(trial)
        return trial, p, q, (g * p + k * q) / (g + k)


class Materials:
    """The material laws of all elements. `shear_kpa` is G1 where they have liquefied."""

    def __init__(
        self,
        initial_kpa: Floats,
        shear_kpa: Floats,
        strength_kpa: Floats,
        liquefied: Bools,
        recovery: Recovery,
    ) -> None:
        soft, rest = np.flatnonzero(liquefied), np.flatnonzero(~liquefied)
        # Spread to the Gauss points, since numpy is slow along a short last axis.
        shear_kpa = np.repeat(shear_kpa[:, None], 4, axis=1)
        moduli_kpa = elastic_moduli_kpa(shear_kpa[rest])
        self._laws: tuple[tuple[Ints, Liquefied | Intact], ...] = (
            (soft, Liquefied(initial_kpa.take(soft, 1), shear_kpa[soft], recovery)),
            (rest, Intact(initial_kpa.take(rest, 1), moduli_kpa, strength_kpa[rest])),
        )
        self._order = np.argsort(np.r_[soft, rest])

    def stress_kpa(self, strain: Floats) -> Floats:
        parts = [law.stress_kpa(strain.take(own, 1)) for own, law in self._laws]
        return np.concatenate(parts, axis=1).take(self._order, 1)

    def tangents_kpa(self, strain: Floats, damping: float = 0.0) -> Floats:
        parts = [law.tangents_kpa(strain.take(own, 1), damping) for own, law in self._laws]
        return np.concatenate(parts).take(self._order, 0)


def _tangents(
    unit: Floats, bulk: Floats | float, along: Floats, across: Floats, mixed: Floats | float
) -> Floats:
    """The 3 × 3 tangents, from the moduli in volume, along and across the shear, and mixed."""
    (a, b), more = unit, along - across
    tangents = np.empty((*a.shape, 3, 3))
    tangents[..., 0, 0] = bulk
    tangents[..., 0, 1] = tangents[..., 1, 0] = mixed * a
    tangents[..., 0, 2] = tangents[..., 2, 0] = mixed * b
    tangents[..., 1, 1] = across + more * a * a
    tangents[..., 2, 2] = across + more * b * b
    tangents[..., 1, 2] = tangents[..., 2, 1] = more * a * b
    return tangents
