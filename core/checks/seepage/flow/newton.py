"""One backward-Euler step: Newton's method, with the seepage face found along the way."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from ....base.arrays import Bools, Floats
from .equations import Equations, State

TOLERANCE_M = 1e-3
BALANCE = 1e-3
_PIN = 1e12  # times a node's own conductance: holds its head without changing the band's shape


class Boundary(NamedTuple):
    """What acts on each node during a step."""

    fixed: Bools  # the head is given
    psi_m: Floats  # that pressure head, and 0 elsewhere
    open: Bools  # water may leave: ψ ≤ 0, and no more than the rain enters
    inflow_m2_h: Floats  # rain
    # Relief wells: the outflow per metre of pressure head above that at which they overflow.
    wells: tuple[Floats, Floats] | None = None


class Step(NamedTuple):
    """The solution of one time step."""

    state: State
    seeping: Bools  # open nodes that are held at ψ = 0
    inflow_m2_h: Floats  # what really crossed the boundary at each node
    iterations: int


def _inflow(boundary: Boundary, psi_m: Floats) -> tuple[Floats, Floats | float]:
    """Rain less what wells take, and how fast the wells' take grows with ψ."""
    if boundary.wells is None:
        return boundary.inflow_m2_h, 0.0
    conductance_m_h, outlet_psi_m = boundary.wells
    flowing_m_h = conductance_m_h * (psi_m > outlet_psi_m)
    return boundary.inflow_m2_h - flowing_m_h * (psi_m - outlet_psi_m), flowing_m_h


class Newton:
    """Solves time steps on one mesh, and counts the iterations spent."""

    def __init__(
        self, equations: Equations, tolerance_m: float = TOLERANCE_M, own_nodes: int | None = None
    ) -> None:
        self.equations = equations
        # The water balance is the section's own: the rain on endless land would hide any loss.
        self.own = slice(own_nodes)
        self.tolerance_m = tolerance_m
        self.iterations = 0

    def solve(
        self,
        water_before_m2: Floats,
        guess_m: Floats,
        seeping: Bools,
        boundary: Boundary,
        dt_h: float,
        most_iterations: int = 30,
    ) -> Step | None:
        """The state after dt (infinite for the steady state), or None if it was not found."""
        eq = self.equations
        seeping = boundary.open & (seeping | (guess_m > 0))
        held = boundary.fixed | seeping
        psi: Floats = np.where(held, boundary.psi_m, guess_m)
        factors, last_m, damping = None, np.inf, 1.0
        last_change = np.zeros(eq.size)
        for iteration in range(most_iterations):
            self.iterations += 1
            state = eq.state(psi)
            taken = (state.water_m2 - water_before_m2) / dt_h + state.outflow_m2_h
            given, flowing_m_h = _inflow(boundary, psi)
            excess = taken - given

            # A face node lets go when it would have to draw in more than the rain.
            now = np.where(seeping, excess <= 1e-6 * eq.conductance_m_h, psi > 1e-5) & boundary.open
            if iteration == 0:
                now |= seeping  # the guess is too rough to judge fluxes by
            moved = bool((now != seeping).any())
            if moved:
                seeping, held, factors = now, boundary.fixed | now, None
            residual = np.where(held, _PIN * eq.conductance_m_h * (psi - boundary.psi_m), excess)

            change = None
            if factors is not None:
                change = lapack.dgbtrs(factors[0], eq.band, eq.band, residual, factors[1])[0]
                size_m = np.abs(change).max()
                if size_m < self.tolerance_m:
                    inflow = np.where(held, taken, given)
                    # In tight soil a millimetre of head can be much of the water that moves.
                    lost = abs((taken - inflow)[self.own].sum())
                    moving = np.abs(inflow[self.own]).sum()
                    if lost <= BALANCE * moving or size_m < 1e-3 * self.tolerance_m:
                        return Step(state, seeping, inflow, iteration)
                if not size_m < min(0.25 * last_m, 0.05):  # the old factors no longer serve
                    change = None
            if change is None:
                diagonal = eq.capacity_m(state) / dt_h + held * (_PIN * eq.conductance_m_h)
                matrix = eq.jacobian(state, diagonal + flowing_m_h + 1e-12 * eq.conductance_m_h)
                lu, pivots, change, info = lapack.dgbsv(eq.band, eq.band, matrix, residual, 1, 1)
                factors, size_m = (lu, pivots), np.abs(change).max()
                if info or not size_m < 1e4:
                    return None
            # Kinks in the soil curves can throw the iterate back and forth: halve the step then.
            swinging = iteration > 3 and size_m > 0.7 * last_m and change @ last_change < 0
            damping = max(damping / 2, 0.1) if swinging else min(2 * damping, 1.0)
            last_m, last_change = size_m, change
            psi = np.where(held, boundary.psi_m, self._limited(psi, psi - damping * change))
        return None

    def _limited(self, old_m: Floats, new_m: Floats) -> Floats:
        """Stop a draining node where its soil starts to give water.

        Saturated soil stores next to nothing, so the tangent there overshoots far into the dry.
        """
        stop_m = self.equations.steepest_psi_m
        return np.where((old_m >= 0) & (new_m < stop_m), stop_m, new_m)
