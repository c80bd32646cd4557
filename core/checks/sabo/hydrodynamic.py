"""Zangar's coefficients for the pressure of water in an earthquake (3.1, 6)."""

from __future__ import annotations

import math

_WHOLE = 2 / 3 + math.pi / 4  # η at the bottom


def zangar_cm(upstream_slope: float) -> float:
    """Zangar's greatest pressure coefficient Cm, for an upstream face of 1:`upstream_slope`."""
    theta_deg = math.degrees(math.atan(upstream_slope))
    return 0.733 - 0.005752 * theta_deg - 0.000026 * theta_deg**2


def zangar_eta_lambda(share: float = 1.0) -> tuple[float, float]:
    """η of the force above this share of the depth, and λ of its arm (2-1-19 and 2-1-20).

    The whole bracket of λ is divided by η·share, which gives 表2-1-5; the print divides one term.
    """
    rest, root = 1 - share, math.sqrt(share * (2 - share))
    eta = _WHOLE - rest + rest**3 / 3 - (rest * root + math.asin(rest)) / 2
    moment = 0.25 - _WHOLE * rest + rest**2 / 2 - rest**4 / 12 - root**3 / 6
    moment += (rest * math.asin(rest) + root) / 2
    return eta, moment / (eta * share)
