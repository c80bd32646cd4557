"""Working stresses in a concrete wall's stem and base, as cantilevers (4.5.1)."""

from __future__ import annotations

import math

import numpy as np

from ...base.language import mark, tr
from ..calculation import Calculation, Step, missing_inputs, undecided, worst_of
from ..findings import Criterion
from .concrete import PILE_LAYOUT, Loads, Weight, pile_reactions_kn, pile_rows_x_m, worse_case
from .criteria import BASE, STEM
from .model import Wall
from .pressures import cells, net_water, riverside_active

_CONSTANTS = (
    "steel_cover_m",
    "modular_ratio",
    "concrete_allowable_n_mm2",
    "steel_allowable_n_mm2",
    "shear_allowable_n_mm2",
)
# The customary corrections of τa: by effective depth in m, and by the share of tension steel.
_BY_DEPTH = ((0.3, 1.0, 3.0, 5.0), (1.4, 1.0, 0.7, 0.6))
_BY_STEEL = ((0.001, 0.002, 0.003, 0.005, 0.01), (0.7, 0.9, 1.0, 1.2, 1.5))


def check_stem(wall: Wall) -> Calculation:
    if wall.lacks("stem_steel_mm2_m"):
        return missing_inputs(STEM, "stem_steel_mm2_m")
    z_m = cells(wall, wall.base_top_z_m)
    fill_bottom_z_m = wall.base_top_z_m if wall.heel_m else wall.riverside_z_m
    load = net_water(wall, z_m) + riverside_active(wall, z_m, 0.0, fill_bottom_z_m)
    return _check_stresses(
        wall, STEM, "stem", tr("at the stem's foot"), load.moment_knm, load.force_kn
    )


def check_base(wall: Wall, cases: list[Loads]) -> Calculation:
    if missing := wall.lacks("base_steel_mm2_m", *(PILE_LAYOUT if wall.piled else ())):
        return missing_inputs(BASE, *missing)
    return worse_case(BASE, _base, wall, cases)


def ground_reaction(loads: Loads) -> Weight:
    """The ground's upward pressure: a trapezoid, or a triangle outside the middle third."""
    width_m, e_m, label = loads.width_m, loads.eccentricity_m, mark("Ground reaction")
    if abs(e_m) <= width_m / 6:
        mean_kpa, tilt = -loads.vertical_kn / width_m, 6 * e_m / width_m
        return Weight(label, 0, width_m, mean_kpa * (1 - tilt), mean_kpa * (1 + tilt))
    pressed_m = 3 * (width_m / 2 - abs(e_m))
    peak_kpa = -2 * loads.vertical_kn / pressed_m
    if e_m > 0:
        return Weight(label, width_m - pressed_m, width_m, 0, peak_kpa)
    return Weight(label, 0, pressed_m, peak_kpa, 0)


def _base(wall: Wall, loads: Loads) -> Calculation:
    if wall.piled:
        rows = zip(pile_rows_x_m(wall), pile_reactions_kn(wall, loads) / -0.002)
        held = [Weight("", x_m - 0.001, x_m + 0.001, kpa, kpa) for x_m, kpa in rows]
    elif abs(loads.eccentricity_m) < wall.width_m / 2:
        held = [ground_reaction(loads)]
    else:
        return undecided(BASE, tr("the wall overturns, so its base has no stresses to check"))
    weights, found = (*loads.weights, *held), []
    for root_m, end_m, place in (
        (wall.heel_m, 0.0, tr("in the heel")),
        (wall.width_m - wall.toe_m, wall.width_m, tr("in the toe")),
    ):
        if abs(root_m - end_m) < 1e-6:
            continue
        # Beside a pile, or where the loads change sign, the forces may exceed the root's.
        beside_m = (x for each in held for x in (each.from_x_m, each.to_x_m))
        inner_m = [x for x in beside_m if (x - root_m) * (x - end_m) < 0]
        moment_knm = shear_kn = 0.0
        for x_m in (*np.linspace(root_m, end_m, 4, endpoint=False).tolist(), *inner_m):
            span = min(x_m, end_m), max(x_m, end_m)
            force, moment = map(sum, zip(*(each.between(*span) for each in weights)))
            moment_knm = max(moment_knm, abs(moment - force * x_m))
            shear_kn = max(shear_kn, abs(force))
        found.append(_check_stresses(wall, BASE, "base", place, moment_knm, shear_kn))
    return worst_of(BASE, found)


def _check_stresses(
    wall: Wall, criterion: Criterion, member: str, place: str, moment_knm: float, shear_kn: float
) -> Calculation:
    """Check the stresses in a cracked rectangle one metre wide, with tension steel alone."""
    depth_m = wall[f"{member}_thickness_m"] - wall["steel_cover_m"]
    share = wall[f"{member}_steel_mm2_m"] * 1e-6 / depth_m
    n_p = wall["modular_ratio"] * share
    k = math.sqrt(2 * n_p + n_p**2) - n_p
    j = 1 - k / 3
    concrete = 2 * moment_knm / (k * j * depth_m**2) / 1000
    steel = moment_knm / (share * j * depth_m**2) / 1000
    shear = shear_kn / depth_m / 1000
    correction = float(np.interp(depth_m, *_BY_DEPTH) * np.interp(share, *_BY_STEEL))
    ratios = {
        "σc/σca": concrete / wall["concrete_allowable_n_mm2"],
        "σs/σsa": steel / wall["steel_allowable_n_mm2"],
        "τ/(ce·cpt·τa)": shear / (correction * wall["shear_allowable_n_mm2"]),
    }
    steps = (
        Step(mark("Greatest bending moment"), "M", moment_knm, "kN·m/m"),
        Step(mark("Greatest shear force"), "S", shear_kn, "kN/m"),
        Step(mark("Effective depth"), "d", depth_m, "m"),
        Step(mark("Share of tension steel"), "p = As/d", share),
        Step(mark("Depth of the neutral axis, over d"), "k = √(2np + (np)²) − np", k),
        Step(mark("Lever arm, over d"), "j = 1 − k/3", j),
        Step(mark("Stress in the concrete"), "σc = 2M/(k·j·d²)", concrete, "N/mm²"),
        Step(mark("Stress in the steel"), "σs = M/(As·j·d)", steel, "N/mm²"),
        Step(mark("Mean shear stress"), "τ = S/d", shear, "N/mm²"),
        Step(mark("Correction of τa for depth and steel"), "ce·cpt", correction),
        *(Step(mark("Stress over allowable"), name, ratio) for name, ratio in ratios.items()),
    )
    name = max(ratios, key=ratios.__getitem__)
    finding = criterion.judge(ratios[name], 1.0, tr("{ratio} {place}", ratio=name, place=place))
    return Calculation(finding, steps, (*wall.notes(wall.bottom_z_m), *wall.defaults(*_CONSTANTS)))
