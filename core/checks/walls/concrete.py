"""A concrete wall: its loads (4.2), and its stability on its base (4.3) or on piles (4.5.2)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.language import mark, tr
from ...section.soil import WATER_KN_M3
from ..calculation import Calculation, Step, exempt, missing_inputs, worst_of
from ..findings import Criterion
from .bearing import check_bearing
from .creep import LANE, creep_path, cutoffs_m
from .criteria import BASE_BEARING, BASE_SLIDING, OVERTURNING, PILE_LATERAL, PILE_PULL, PILE_PUSH
from .model import Wall
from .pressures import Diagram, cells, net_water, riverside_active, surface_z_m

MOST_FRICTION = 0.6
PILE_LAYOUT = ("pile_rows", "pile_spacing_m", "pile_edge_m")
_CAPACITIES = {
    PILE_PUSH: "pile_push_kn",
    PILE_PULL: "pile_pull_kn",
    PILE_LATERAL: "pile_lateral_kn",
}


class Weight(NamedTuple):
    """A downward pressure that is linear between two x."""

    label: str  # marked
    from_x_m: float
    to_x_m: float
    from_kpa: float
    to_kpa: float

    def between(self, from_x_m: float, to_x_m: float) -> tuple[float, float]:
        """The force on a part of the base, and its moment about x = 0."""
        a, b = max(from_x_m, self.from_x_m), min(to_x_m, self.to_x_m)
        if b <= a:
            return 0.0, 0.0
        rise = (self.to_kpa - self.from_kpa) / (self.to_x_m - self.from_x_m)
        p, q = (self.from_kpa + rise * (x - self.from_x_m) for x in (a, b))
        return (b - a) * (p + q) / 2, (b - a) * (p * (2 * a + b) + q * (a + 2 * b)) / 6


@dataclass(frozen=True, eq=False)
class Loads:
    """The loads on a metre of wall, in one case of uplift."""

    title: str  # marked
    width_m: float
    weights: tuple[Weight, ...]
    water: Diagram
    earth: Diagram
    heads_z_m: tuple[float, float]  # under the two ends of the base

    @cached_property
    def _whole(self) -> tuple[float, float]:
        """The vertical force, and its moment about x = 0."""
        parts = [weight.between(0, self.width_m) for weight in self.weights]
        return sum(force for force, _ in parts), sum(moment for _, moment in parts)

    @property
    def vertical_kn(self) -> float:
        return self._whole[0]

    @property
    def horizontal_kn(self) -> float:
        return self.water.force_kn + self.earth.force_kn

    @property
    def moment_knm(self) -> float:
        """The landward moment about the middle of the base's underside."""
        thrust_knm = self.water.moment_knm + self.earth.moment_knm
        return thrust_knm + self._whole[1] - self.vertical_kn * self.width_m / 2

    @property
    def eccentricity_m(self) -> float:
        """The resultant's landward eccentricity; half the width if the wall floats."""
        return self.moment_knm / self.vertical_kn if self.vertical_kn > 0 else self.width_m / 2


_Check = Callable[[Wall, Loads], Calculation]


def load_cases(wall: Wall) -> list[Loads]:
    """The cases of most and of least uplift. The creep path may run under the apron or leave beside
    it (4.1), and the base may count in full or by a third."""
    z_m = cells(wall, wall.bottom_z_m)
    thrust = net_water(wall, z_m), riverside_active(wall, z_m, wall.heel_m, wall.riverside_z_m)
    paths = creep_path(wall, under_apron=True), creep_path(wall)
    heads = sorted((path.heads_z_m(wall, w)[:2] for path in paths for w in (1, LANE)), key=sum)
    cases, own = [], _weights(wall)
    for title, (a, b) in ((mark("Most uplift"), heads[-1]), (mark("Least uplift"), heads[0])):
        lifts_kpa = (-WATER_KN_M3 * max(z - wall.bottom_z_m, 0) for z in (a, b))
        uplift = Weight(mark("Uplift on the base"), 0, wall.width_m, *lifts_kpa)
        cases.append(Loads(title, wall.width_m, (*own, uplift), *thrust, (a, b)))
    return cases


def _weights(wall: Wall) -> list[Weight]:
    heel_m, top_m, width_m = wall.heel_m, wall.base_top_z_m, wall.width_m
    brink_m, foot_m = wall.brink_m, heel_m + wall["stem_thickness_m"]
    base_kpa = wall["concrete_kn_m3"] * wall["base_thickness_m"]
    stem_kpa = wall["concrete_kn_m3"] * (wall["crest_z_m"] - top_m)
    river_kpa, tail_kpa = (WATER_KN_M3 * max(z - top_m, 0) for z in (wall.river_z_m, wall.tail_z_m))
    weights = [
        Weight(mark("Base slab"), 0, width_m, base_kpa, base_kpa),
        Weight(mark("Stem"), heel_m, brink_m, stem_kpa, stem_kpa),
        Weight(mark("Stem"), brink_m, foot_m, stem_kpa, 0),
        Weight(mark("Water over the heel"), 0, heel_m, river_kpa, river_kpa),
        Weight(mark("Water over the toe"), foot_m, width_m, tail_kpa, tail_kpa),
    ]
    out_m = [each for each, _ in wall.fill_line]
    if wall.riverside_z_m < top_m < wall.fill_z_m:  # the slope may end on the heel
        out_m.append(out_m[1] + wall["riverside_fill_slope"] * (wall.fill_z_m - top_m))
    out_m = np.unique(np.minimum([*out_m, heel_m], heel_m)).tolist()[::-1]
    fill_kn_m3 = wall.fill(top_m).soil.submerged_kn_m3
    soil = [(heel_m - s, fill_kn_m3 * max(surface_z_m(wall, s) - top_m, 0)) for s in out_m]
    label = mark("Submerged soil over the heel")
    weights += [Weight(label, a, b, p, q) for (a, p), (b, q) in zip(soil, soil[1:])]
    return [each for each in weights if each.between(0, width_m)[0] > 1e-9]


def check_foundation(wall: Wall, cases: list[Loads]) -> list[Calculation]:
    """Check sliding, overturning and bearing, or else the piles; each in its worse load case."""
    spread = {BASE_SLIDING: _sliding, OVERTURNING: _overturning, BASE_BEARING: _bearing}
    if wall.piled:
        found = [exempt(each, tr("the wall stands on piles")) for each in spread]
        return found + [worse_case(each, partial(_pile, each), wall, cases) for each in _CAPACITIES]
    found = [worse_case(each, check, wall, cases) for each, check in spread.items()]
    return found + [exempt(each, tr("the wall has no bearing piles")) for each in _CAPACITIES]


def worse_case(criterion: Criterion, check: _Check, wall: Wall, cases: list[Loads]) -> Calculation:
    """The worst of a check's results in the load cases, with that case named in its reason."""
    each = [check(wall, loads) for loads in cases]
    worst = worst_of(criterion, each)
    if worst.finding.value is None:
        return worst
    case = cases[[one is worst for one in each].index(True)]
    reason = tr("{reason}; {case}", reason=worst.finding.reason, case=tr(case.title).lower())
    return replace(worst, finding=replace(worst.finding, reason=reason))


def _resultants(loads: Loads) -> tuple[Step, ...]:
    return (
        Step(mark("Vertical load"), "V", loads.vertical_kn, "kN/m"),
        Step(mark("Horizontal load"), "H", loads.horizontal_kn, "kN/m"),
        Step(mark("Moment about the base's middle"), "M", loads.moment_knm, "kN·m/m"),
    )


def _sliding(wall: Wall, loads: Loads) -> Calculation:
    """Fs = (V·μ + cB·B') / H. The scoured land gives no passive pressure."""
    soil = wall.ground.under(wall.bottom_z_m).soil
    usual = {"base_friction": min(soil.tan_phi, MOST_FRICTION), "base_adhesion_kpa": soil.c_kpa}
    if soil.kind == "rock":  # its cohesion is no bond with the concrete
        usual["base_friction"] = MOST_FRICTION
    if soil.kind == "rock" or not wall.lacks("base_friction"):
        usual["base_adhesion_kpa"] = 0.0  # a tabled μ stands for the whole strength
    friction, adhesion_kpa = (wall.given.get(key, value) for key, value in usual.items())
    width_m = max(wall.width_m - 2 * abs(loads.eccentricity_m), 0)
    resisting_kn = max(loads.vertical_kn, 0) * friction + adhesion_kpa * width_m
    steps = (
        *_resultants(loads)[:2],
        Step(mark("Friction under the base"), "μ", friction),
        Step(mark("Adhesion under the base"), "cB", adhesion_kpa, "kPa"),
        Step(mark("Effective width"), "B' = B − 2e", width_m, "m"),
    )
    assumed = (
        *wall.notes(wall.bottom_z_m - 0.01),
        *(wall.note(key, usual[key]) for key in wall.lacks(*usual)),
        *wall.defaults("sliding_fs"),
    )
    reason = tr("{formula}, in {layer}", formula="(V·μ + cB·B')/H", layer=soil.name)
    finding = BASE_SLIDING.judge(resisting_kn / loads.horizontal_kn, wall["sliding_fs"], reason)
    return Calculation(finding, steps, assumed)


def _overturning(wall: Wall, loads: Loads) -> Calculation:
    reason = "e = |M|/V" if loads.vertical_kn > 0 else tr("the uplift lifts the wall")
    limit_m = wall["eccentricity_share"] * wall.width_m
    finding = OVERTURNING.judge(abs(loads.eccentricity_m), limit_m, reason)
    assumed = (*wall.notes(wall.bottom_z_m), *wall.defaults("eccentricity_share"))
    return Calculation(finding, _resultants(loads), assumed)


def _bearing(wall: Wall, loads: Loads) -> Calculation:
    limit = wall["bearing_fs"]
    if wall.bottom_z_m - cutoffs_m(wall)[1] > wall.scoured_z_m + 1e-6:
        reason = tr("the scour reaches under the base, and no landside cutoff stops it")
        return Calculation(BASE_BEARING.judge(0.0, limit, reason))
    result = check_bearing(
        wall, BASE_BEARING, limit, loads.vertical_kn, loads.horizontal_kn, abs(loads.eccentricity_m)
    )
    return replace(result, assumed=(*result.assumed, *wall.defaults("bearing_fs")))


def pile_rows_x_m(wall: Wall) -> Floats:
    edge_m = wall["pile_edge_m"]
    return np.linspace(edge_m, wall.width_m - edge_m, round(wall["pile_rows"]))


def pile_reactions_kn(wall: Wall, loads: Loads) -> Floats:
    """Each row's reaction V/n + M·x/Σx², for a metre of wall with a rigid base on n rows."""
    x_m = pile_rows_x_m(wall) - wall.width_m / 2
    return loads.vertical_kn / len(x_m) + loads.moment_knm * x_m / (x_m @ x_m)


def _pile(criterion: Criterion, wall: Wall, loads: Loads) -> Calculation:
    key = _CAPACITIES[criterion]
    if wall.lacks(*PILE_LAYOUT):
        return missing_inputs(criterion, *wall.lacks(*PILE_LAYOUT, key))
    spacing_m, assumed = wall["pile_spacing_m"], wall.notes(wall.bottom_z_m)
    each_kn = spacing_m * pile_reactions_kn(wall, loads)
    if criterion is PILE_PULL and each_kn.min() >= 0:
        return exempt(criterion, tr("no pile is pulled"), *assumed)
    if wall.lacks(key):
        return missing_inputs(criterion, key)
    steps = _resultants(loads)
    if criterion is PILE_LATERAL:
        load_kn, formula = spacing_m * loads.horizontal_kn / len(each_kn), "s·H/n"
    else:
        load_kn = max(each_kn.max(), 0) if criterion is PILE_PUSH else -each_kn.min()
        formula = "s·(V/n + M·x/Σx²)"
        rows = zip(pile_rows_x_m(wall) - wall.width_m / 2, each_kn)
        steps += tuple(Step(mark("Load on one pile"), f"x = {x:.2f} m", kn, "kN") for x, kn in rows)
    return Calculation(criterion.judge(load_kn, wall[key], formula), steps, assumed)
