"""Marching in time, with steps chosen by their error, and the water balance."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Callable, NamedTuple

import numpy as np

from ....base.arrays import Bools, Floats
from ....base.language import tr
from ....errors import SolverError
from .newton import Boundary, Newton, Step

STEP_ERROR = 1.2e-3  # root mean square of the error in water content that one step may add
SHORTEST_STEP_H = 1e-7
SPARE_ITERATIONS = 4000  # beyond those that the planned steps may take


class Stage(NamedTuple):
    """A span over which the loads change smoothly."""

    until_h: float
    longest_step_h: float
    first_step_h: float = math.inf


class TimeStepper:
    """Steps a field of pressure head through time, and keeps every instant."""

    def __init__(self, newton: Newton, psi_m: Floats, watched: Bools | None = None) -> None:
        self._newton = newton
        self._state = newton.equations.state(psi_m)
        self._seeping = np.zeros(len(psi_m), bool)
        volume_m2 = newton.equations.volume_m2
        counts = np.ones(len(psi_m)) if watched is None or not watched.any() else watched
        self._error_weight = counts / volume_m2 / (counts @ volume_m2)
        self._start_m2 = self._stored_m2()
        self._net_m2 = self._gross_m2 = 0.0
        self.time_h = [0.0]
        self.psi_m = [psi_m]
        self.inflow_m2_h: Floats = np.zeros(len(psi_m))  # across the boundary, in the last step

    def settle(self, boundary: Boundary) -> None:
        """Start from the steady state, reached by ever longer steps where not at once."""
        dt_h, reached_h = math.inf, 1e-2
        for _ in range(200):
            state = self._state
            step = self._newton.solve(state.water_m2, state.psi_m, self._seeping, boundary, dt_h)
            if step is None:
                reached_h = dt_h = reached_h if dt_h == math.inf else dt_h / 5
                continue
            self._take(step)
            if dt_h > 1e10:
                self.psi_m[0], self._start_m2 = step.state.psi_m, self._stored_m2()
                return
            dt_h *= 10 if step.iterations < 10 else 2
        raise SolverError(tr("the steady state at the river's starting level did not converge"))

    def run(
        self, boundary: Callable[[float], Boundary], stages: Sequence[Stage], scale: float = 1.0
    ) -> None:
        """Step through the stages; `scale` multiplies the steps that the error allows."""
        spans_h = np.diff([0, *(stage.until_h for stage in stages)])
        planned = sum(span / stage.longest_step_h for span, stage in zip(spans_h, stages))
        budget = self._newton.iterations + 10 * planned + SPARE_ITERATIONS / scale
        now_h, dt_h, last_h = 0.0, scale * min(8.0, spans_h[0] / 8), 0.0
        psi_rate = water_rate = np.zeros(len(self._seeping))
        for stage in stages:
            dt_h = min(dt_h, stage.first_step_h)
            while now_h < stage.until_h:
                left_h = stage.until_h - now_h
                dt_h = left_h / max(math.ceil(left_h / min(dt_h, stage.longest_step_h) - 0.1), 1)
                then_h = stage.until_h if dt_h == left_h else now_h + dt_h
                old = self._state
                guess = old.psi_m + psi_rate * min(dt_h, last_h)
                step = self._newton.solve(
                    old.water_m2, guess, self._seeping, boundary(then_h), dt_h
                )
                if self._newton.iterations > budget or (step is None and dt_h < SHORTEST_STEP_H):
                    raise SolverError(
                        tr("the seepage calculation did not converge at {now_h:.2f} h", now_h=now_h)
                    )
                if step is None:
                    dt_h, last_h = dt_h / 4, 0.0
                    continue
                self._take(step)
                own = self._newton.own
                crossing_m2_h = np.r_[step.inflow_m2_h[own], -step.state.outflow_m2_h[own].sum()]
                self._net_m2 += dt_h * crossing_m2_h.sum()
                self._gross_m2 += dt_h * np.abs(crossing_m2_h).sum()
                self.time_h.append(then_h)
                self.psi_m.append(step.state.psi_m)

                # Backward Euler's local error is dt/2 times the change in the rate of wetting.
                rate = (step.state.water_m2 - old.water_m2) / dt_h
                error = dt_h / 2 * math.sqrt((rate - water_rate) ** 2 @ self._error_weight)
                growth = scale * math.sqrt(STEP_ERROR / max(error, 1e-12))
                psi_rate, water_rate = (step.state.psi_m - old.psi_m) / dt_h, rate
                now_h, last_h = then_h, dt_h
                dt_h *= min(max(growth, 0.6), 2.5 if step.iterations < 12 else 1.2)

    def balance_error(self) -> float:
        """Water unaccounted for, as a share of what entered or left, whichever is more."""
        stored_m2 = self._stored_m2() - self._start_m2
        moved_m2 = (self._gross_m2 + abs(self._net_m2)) / 2
        return float(abs(stored_m2 - self._net_m2) / max(moved_m2, 1e-6))

    def _stored_m2(self) -> float:
        return float(self._state.water_m2[self._newton.own].sum())

    def _take(self, step: Step) -> None:
        self._state, self._seeping, self.inflow_m2_h = step.state, step.seeping, step.inflow_m2_h
