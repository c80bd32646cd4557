"""How much water an unsaturated soil holds, and how well it then conducts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.arrays import Floats

AIR_ENTRY_M, AIR_ENTRY_N = 0.02, 1.3


@dataclass(frozen=True, eq=False)
class Retention:
    """A piecewise-linear curve from saturation (suction 0) to dry."""

    spec: str | Mapping[str, Any]  # as the section file writes it
    suction_m: Floats
    theta: Floats
    kr: Floats


def tabulated(suction_m: Sequence[float], theta: Sequence[float], kr: Sequence[float]) -> Retention:
    """A laboratory curve: water content and relative permeability at rising suctions."""
    spec = {
        "model": "table",
        "suction_m": [float(v) for v in suction_m],
        "theta": [float(v) for v in theta],
        "kr": [float(v) for v in kr],
    }
    return Retention(spec, np.array(suction_m, float), np.array(theta, float), np.array(kr, float))


def van_genuchten(
    alpha_1_m: float, n: float, theta_r: float, theta_s: float, pore_connectivity: float = 0.5
) -> Retention:
    """Van Genuchten's (1980) curve with Mualem's permeability, sampled 40 times a decade.

    Se = [1 + (α·s)^n]^−m, m = 1 − 1/n;  kr = Se^l · [1 − (1 − Se^(1/m))^m]²
    θ = θr + (θs − θr)·Se
    s is suction (m), α is in 1/m, Se is the effective saturation, θ the water content, kr the
    relative permeability, and l the pore connectivity.

    The curve is straight below α·s = 0.01, where for n < 2 its slope has no bound. Clays get
    the air entry of Vogel, van Genuchten and Císlerová (2001): without it they lose most of
    their permeability within a millimetre of suction.
    """
    entry = alpha_1_m * AIR_ENTRY_M if n < AIR_ENTRY_N else 0.0
    alpha_s = entry + np.r_[0.0, np.logspace(-2, 4, 241)]
    m = 1 - 1 / n
    se = (1 + alpha_s**n) ** -m
    kr = se**pore_connectivity * (1 - (1 - se ** (1 / m)) ** m) ** 2
    se, kr = se / se[0], kr / kr[0]
    if entry:
        alpha_s, se, kr = np.r_[0, alpha_s], np.r_[1, se], np.r_[1, kr]
    spec = {
        "model": "van_genuchten",
        "alpha_1_m": alpha_1_m,
        "n": n,
        "theta_r": theta_r,
        "theta_s": theta_s,
        "l": pore_connectivity,
    }
    theta = theta_r + (theta_s - theta_r) * se
    return Retention(spec, alpha_s / alpha_1_m, theta, np.clip(kr, 1e-9, 1))


# 河川堤防の構造検討の手引き 4.3: apparent water content against suction, in thousandths,
# and relative permeability at 21 even steps of water content from 0 to saturation.
# fmt: off
_SUCTION_M = (0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1.0, 1.5, 1.9, 12.0)
_THETA = {
    "sand": (200, 190, 178, 164, 150, 136, 126, 112, 100, 90, 84, 78, 68, 56, 50, 49),
    "silty_sand": (200, 195, 188, 181, 173, 166, 160, 153, 146, 141, 138, 135, 129, 123, 120, 119),
    "clay": (100, 98, 95, 92, 88, 84, 81, 76, 74, 72, 70, 68, 66, 62, 60, 59),
}
_KR_COARSE = (0, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.08, 0.09, 0.11, 0.13,
              0.16, 0.19, 0.23, 0.29, 0.36, 0.45, 0.55, 0.65, 0.8, 1.0)
_KR_FINE = (0, 0.003, 0.006, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05, 0.07, 0.09,
            0.1, 0.14, 0.18, 0.23, 0.29, 0.36, 0.46, 0.59, 0.75, 1.0)
# fmt: on


def _standard(name: str, kr: Sequence[float]) -> Retention:
    theta = np.array(_THETA[name], float)[::-1]
    steps = np.linspace(0, theta[-1], len(kr))
    # Both tables are straight between their points, so their chain bends at the points of either.
    bends = np.union1d(theta, steps[steps > theta[0]])[::-1]
    suction_m = np.interp(bends, theta, _SUCTION_M[::-1])
    return Retention(name, suction_m, bends / 1000, np.interp(bends, steps, kr))


STANDARD = {
    "sand": _standard("sand", _KR_COARSE),
    "silty_sand": _standard("silty_sand", _KR_COARSE),
    "clay": _standard("clay", _KR_FINE),
}
