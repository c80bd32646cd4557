"""The stability of a concrete wall on its base (4.3), or on bearing piles (4.5.2)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...base.language import mark, tr
from ..calculation import Calculation, Step, exempt, missing_inputs, worst_of
from ..findings import Criterion
from .bearing import check_bearing
from .creep import cutoffs_m
from .criteria import BASE_BEARING, BASE_SLIDING, OVERTURNING, PILE_LATERAL, PILE_PULL, PILE_PUSH
from .loads import Loads
from .model import Wall

MOST_FRICTION = 0.6
PILE_LAYOUT = ("pile_rows", "pile_spacing_m", "pile_edge_m")
_SPREAD = (BASE_SLIDING, OVERTURNING, BASE_BEARING)
_CAPACITIES = {
    PILE_PUSH: "pile_push_kn",
    PILE_PULL: "pile_pull_kn",
    PILE_LATERAL: "pile_lateral_kn",
}


def check_foundation(wall: Wall, cases: Sequence[Loads]) -> list[Calculation]:
    """Check sliding, overturning and bearing, or else the piles; each in its worse load case."""
    if wall.piled:
        found = [exempt(each, tr("the wall stands on piles")) for each in _SPREAD]
        return found + [
            worse_case(each, cases, [_pile(wall, loads, each) for loads in cases])
            for each in _CAPACITIES
        ]
    found = [
        worse_case(criterion, cases, [check(wall, loads) for loads in cases])
        for criterion, check in zip(_SPREAD, (_sliding, _overturning, _bearing))
    ]
    return found + [exempt(each, tr("the wall has no bearing piles")) for each in _CAPACITIES]


def worse_case(
    criterion: Criterion, cases: Sequence[Loads], each: Sequence[Calculation]
) -> Calculation:
    """The worst of the load cases' results, with that case named in its reason."""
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
    bed = wall.ground.under(wall.bottom_z_m)
    usual = {
        "base_friction": min(bed.soil.tan_phi, MOST_FRICTION),
        "base_adhesion_kpa": bed.soil.c_kpa,
    }
    if bed.soil.kind == "rock":  # its cohesion is no bond with the concrete
        usual["base_friction"] = MOST_FRICTION
    if bed.soil.kind == "rock" or not wall.lacks("base_friction"):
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
    reason = tr("{formula}, in {layer}", formula="(V·μ + cB·B')/H", layer=bed.soil.name)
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


def _pile(wall: Wall, loads: Loads, criterion: Criterion) -> Calculation:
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
