"""Published slip problems, solved with the product's own slices and search."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..core.base.arrays import Floats, Ints
from ..core.checks.seepage.slip.circles import Circles, Slope
from ..core.checks.seepage.slip.search import CriticalCircle, search
from ..core.checks.seepage.slip.slices import Slices
from ..core.checks.seepage.slip.water import PhreaticWater, Water
from ..core.section.model import Section, SoilLayer, Zone
from ..core.section.retention import STANDARD
from ..core.section.soil import Soil
from ..core.section.strata import build_strata


def soil(**values: Any) -> Soil:
    plain = {"k_cm_s": 1 / 36, "specific_storage_1_m": 0, "unit_weight_kn_m3": 20, "c_kpa": 0}
    return Soil(**{"name": "", "retention": STANDARD["sand"], "phi_deg": 0, **plain, **values})


def block(
    surface: Any, base_z: float, material: Soil, toes: Any = None, zones: tuple[Zone, ...] = ()
) -> Section:
    """One soil under a ground line, with no loads."""
    line = np.array(surface, float)
    layer = SoilLayer("foundation", np.array([[0, base_z]]), material)
    none = np.empty((0, 2))
    riverside, landside = toes or line[[0, -1], 0]
    return Section("", line, riverside, landside, (layer,), base_z, none, none, zones)


class RatioWater(PhreaticWater):
    """u = ru·γ·depth."""

    def __init__(self, head_per_depth: float) -> None:
        self._ratio = head_per_depth

    def pressure_m(self, x_m: Floats, z_m: Floats, ground_z_m: Floats, instants: Ints) -> Floats:
        return self._ratio * (ground_z_m - z_m)[:, None]


def _line(points: Any) -> Water:
    x, z = np.array(points, float).T
    return PhreaticWater(x, z[None])


def fredlund_krahn(water: str, bishop: bool) -> float:
    """Fredlund and Krahn (1977), one circle, in feet and pounds. `water`: dry, ru or line."""
    material = soil(unit_weight_kn_m3=120, c_kpa=600, phi_deg=20)
    strata = build_strata(block([[0, 60], [60, 60], [140, 20], [180, 20]], 0, material))
    waters = {
        "dry": _line([[0, 0], [180, 0]]),
        "ru": RatioWater(0.25 * 120 / 62.4),
        "line": _line([[0, 40], [140, 20], [180, 20]]),
    }
    ends = 120 - np.sqrt(80**2 - 30**2), 120 + np.sqrt(80**2 - 70**2)
    circle = Circles(*(np.array([value], float) for value in (120, 90, 80, *ends)))
    slices = Slices(strata, 1, waters[water], bishop=bishop, water_kn_m3=62.4)
    return float(slices.safety(circle, np.zeros((1, 1), int), 100)[0, 0])


def acads_1a(bishop: bool) -> CriticalCircle | None:
    """ACADS problem 1(a): a search on a dry slope, which slides toward −x."""
    surface = np.array([[20, 25], [30, 25], [50, 35], [70, 35]], float)
    strata = build_strata(block(surface, 20, soil(c_kpa=3, phi_deg=19.6)))
    mirrored = (surface * [-1, 1])[::-1]
    slope = Slope(
        mirrored, np.array([[0, 20.0]]), (-70, -30), (-50, -20), -30, np.empty((0, 3)), 0.5
    )
    return search(slope, Slices(strata, -1, _line([[20, 0], [70, 0]]), bishop=bishop))
