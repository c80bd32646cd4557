"""Fits the third stage's default stiffness curve to the second stage's formula.

`python -m teibo.benchmarks.stiffness_fit [PICTURE.png]` prints the curve's constants.
"""

from __future__ import annotations

import sys
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator
from scipy.optimize import least_squares

from ..core.base.arrays import Floats
from ..core.checks.run import check_section
from ..core.checks.seismic.deformation.analysis import Model
from ..core.checks.seismic.deformation.chart import DEFAULT_CURVE, FittedCurve
from ..core.checks.settings import CheckSettings
from ..core.section.file import section_from_dict
from ..core.section.model import Section

HEIGHTS_M, THICKNESSES_M, N_VALUES = (3, 5, 7), (1, 2, 3, 5, 8), (2, 5, 9, 14, 19, 24)
# The formula does not know FL, so its share cannot be fitted. This is a factor of 5 from 0.3 to 1.
PER_FL = 1.0
ALWAYS = CheckSettings(seismic_stage3="always")
_SAND = {"retention": "sand", "k_cm_s": 0.01, "unit_weight_kn_m3": 18, "c_kpa": 0, "phi_deg": 30}


class Case(NamedTuple):
    height_m: float
    rl: float
    formula_m: float
    model: Model


def simple_section(height_m: float, thickness_m: float, n_value: float) -> Section:
    """A levee with a 5 m crest and slopes of 1:2.5, on clean sand with its water 1 m down."""
    slope_m, sand = 2.5 * height_m, {**_SAND, "n_value": n_value, "fines_percent": 5}
    toe_m = 2 * slope_m + 5
    crest = [[slope_m, height_m], [slope_m + 5, height_m]]
    return section_from_dict(
        {
            "format": "teibo-section/1",
            "surface_xz_m": [[-30, 0], [0, 0], *crest, [toe_m, 0], [toe_m + 70, 0]],
            "riverside_toe_x_m": 0,
            "landside_toe_x_m": toe_m,
            "layers": [
                {"part": "body", "bottom_z_m": 0, **_SAND, "n_value": 5},
                {"part": "foundation", "bottom_z_m": -1 - thickness_m, **sand},
                {
                    "part": "foundation",
                    "bottom_z_m": -20,
                    **_SAND,
                    "n_value": 50,
                    "alluvial": False,
                },
            ],
            "initial_water_table_z_m": -1,
            "river_t_h_z_m": [[0, -1], [10, height_m - 1]],
            "rain_until_h_mm_h": [],
            "seismic": {"water_level_z_m": 0.9 * height_m, "zone": "A2", "ground_type": "II"},
        }
    )


def cases() -> list[Case]:
    """Those in which the formula is under its cap."""
    found = []
    for height_m, thickness_m, n_value in product(HEIGHTS_M, THICKNESSES_M, N_VALUES):
        section = simple_section(height_m, thickness_m, n_value)
        detail = check_section(section, ALWAYS, ["seismic"]).details["seismic"]
        second = detail.settlements[0]
        if 0 < second.uncapped_m < detail.most_settlement_m:
            found.append(Case(height_m, second.rl, second.uncapped_m, detail.deformations[0].model))
    return found


def settlements_m(found: list[Case], curve: FittedCurve) -> Floats:
    return np.array([max(x.settlement_m for x in case.model.deformations(curve)) for case in found])


def fitted(found: list[Case]) -> FittedCurve:
    """Least squares on the logarithm of the settlement, in which large ones count more."""
    formula_m = np.array([case.formula_m for case in found])

    def misfit(constants: Floats) -> Floats:
        curve = FittedCurve(constants[0], constants[1], PER_FL)
        return np.sqrt(formula_m) * np.log(settlements_m(found, curve) / formula_m)

    best = least_squares(misfit, [-1.0, 3.0], diff_step=0.01, xtol=1e-3).x
    return FittedCurve(round(float(best[0]), 2), round(float(best[1]), 1), PER_FL)


def draw(found: list[Case], curve: FittedCurve, computed_m: Floats, target: Path) -> None:
    figure = Figure(figsize=(9, 4), layout="constrained")
    fit, chart = figure.subplots(1, 2)
    ends_m = np.array([0.03, 8])
    fit.fill_between(
        ends_m, ends_m / 1.5, ends_m * 1.5, color="0.92", label="within a factor of 1.5"
    )
    fit.loglog(ends_m, ends_m, color="0.4", linewidth=0.8)
    for height_m, marker in zip(HEIGHTS_M, "os^"):
        own = [(c.formula_m, s_m) for c, s_m in zip(found, computed_m) if c.height_m == height_m]
        fit.plot(*np.transpose(own), marker, markersize=4, label=f"H = {height_m} m")
    fit.set(xlabel="Second stage's formula (m)", ylabel="Third stage, before its cap (m)")
    fit.set(xlim=ends_m, ylim=ends_m, title=f"Crest settlement of {len(found)} simple sections")
    fl = np.linspace(0.2, 1, 9)
    for rl in (0.35, 0.3, 0.25, 0.2, 0.15):
        chart.semilogy(fl, curve.ratio(fl, rl), label=f"RL = {rl:.2f}")
    chart.set(xlabel="FL", ylabel="G1 / σ'c", title="The fitted curve (not the guideline's chart)")
    for axes in (fit, chart):
        axes.legend(loc="lower right", fontsize=8)
    for axis in (fit.xaxis, fit.yaxis, chart.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter("")
    figure.savefig(target, dpi=100)


def main(arguments: list[str]) -> None:
    found = cases()
    curve = fitted(found)
    computed_m = settlements_m(found, curve)
    ratios = computed_m / [case.formula_m for case in found]
    print(f"{curve}; shipped: {DEFAULT_CURVE}")
    rl = [case.rl for case in found]
    print(f"{len(found)} sections, with RL from {min(rl):.2f} to {max(rl):.2f}")
    print("third / second stage: least, median, most", np.percentile(ratios, [0, 50, 100]).round(2))
    print(f"within a factor of 1.5: {np.mean(np.abs(np.log(ratios)) < np.log(1.5)):.0%}")
    if arguments:
        draw(found, curve, computed_m, Path(arguments[0]))


if __name__ == "__main__":
    main(sys.argv[1:])
