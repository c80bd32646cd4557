"""Piping under a dam on loose ground: Bligh's and Lane's creep ratios, and Justin's speed."""

from __future__ import annotations

from ...base.language import mark, tr
from ...base.verdicts import FAIL
from ..calculation import Calculation, Step, exempt, missing_inputs, worst_of
from ..findings import Criterion
from .criteria import JUSTIN, LANE, PIPING
from .flows import Depth
from .model import Body, Dam, Values
from .tables import CREEP_SOILS, critical_speed_cm_s, permeability_cm_s

COARSEST_TABLED_MM = 5.0  # 表2-1-9


def check_piping(dam: Dam, depth: Depth) -> list[tuple[Calculation, Values]]:
    """Check piping by Bligh, Lane and Justin, each under the worse of the two sections."""
    bodies = [dam.body(), dam.body(wing=True)] if dam.own_wing else [dam.body()]
    found = []
    for criterion in PIPING:
        values = Values(dam, depth.values)
        each = [_check_under(criterion, body, depth, values) for body in bodies]
        found.append((worst_of(criterion, each), values))
    return found


def _check_under(criterion: Criterion, body: Body, depth: Depth, values: Values) -> Calculation:
    ground = values.dam.foundation(body.wing)
    if ground is None:
        return missing_inputs(criterion, "foundation")
    if ground.rock:
        return exempt(criterion, tr("the dam stands on rock"))
    if values.dam.words.get("piping_method") == ("creep" if criterion is JUSTIN else "justin"):
        return exempt(criterion, tr("piping_method chooses the other method"))
    head_m = body.height_m + depth.depth_m - values("tailwater_depth_m")
    if head_m <= 0:
        return missing_inputs(criterion, *depth.missing)
    level_m, around_m = body.base_m + values("apron_length_m"), 2 * values("cutoff_depth_m")
    path = f"l = {level_m:.2f} m, 2d = {around_m:.2f} m, Δh = {head_m:.2f} m"  # no-tr
    if criterion is JUSTIN:
        result = _justin(values, head_m / (level_m + around_m), path)
    else:
        result = _creep(criterion, values, level_m, around_m, head_m, path)
    if result.finding.value is None:
        return result
    if depth.missing and result.status != FAIL:
        return missing_inputs(criterion, *depth.missing)
    steps = (
        Step(mark("Difference of head"), "Δh = H + h3 − h2", head_m, "m"),
        Step(mark("Level length of creep"), "l = b2 + La", level_m, "m"),
        Step(mark("Creep around the cutoff"), "2d", around_m, "m"),
    )
    return Calculation(result.finding, steps + result.steps, values.assumed())


def _creep(
    criterion: Criterion, values: Values, level_m: float, around_m: float, head_m: float, path: str
) -> Calculation:
    """Cc ≤ (l + 2d)/Δh and Cw ≤ (l/3 + 2d)/Δh (2-1-33 and 2-1-35, whose l is printed as 1)."""
    name, share, formula = ("bligh", 1.0, "(l + 2d) / Δh")
    if criterion is LANE:
        name, share, formula = ("lane", 1 / 3, "(l/3 + 2d) / Δh")
    key, soil = f"{name}_ratio", CREEP_SOILS.get(values.dam.words.get("creep_soil", ""))
    tabled = getattr(soil, name, None)
    if values.lacking(key) and tabled is None:
        if soil is None:
            return missing_inputs(criterion, f"creep_soil / {key}")
        return exempt(criterion, tr("the table gives only the other ratio for this soil"))
    ratio = round((share * level_m + around_m) / head_m, 9)  # it may be exactly the limit
    finding = criterion.judge(ratio, values(key, tabled), path)
    return Calculation(finding, (Step(mark("Ratio of creep to head"), formula, ratio),))


def _justin(values: Values, gradient: float, path: str) -> Calculation:
    """Compare the pore velocity vs = k·i/n (2-1-32) with Justin's critical one."""
    grain_mm = values.given("grain_size_mm")
    tabled = permeability_cm_s(grain_mm) if grain_mm else None
    if grain_mm is None or (tabled is None and values.lacking("k_cm_s")):
        return missing_inputs(JUSTIN, *values.lacking("grain_size_mm", "k_cm_s"))
    speed_cm_s = values("k_cm_s", tabled) * gradient / values("porosity")
    critical_cm_s = critical_speed_cm_s(grain_mm)
    steps = (
        Step(mark("Mean hydraulic gradient"), "i = Δh / (l + 2d)", gradient),
        Step(mark("Speed in the pores"), "vs = k·i / ne", speed_cm_s, "cm/s"),
        Step(mark("Critical speed"), "10.22·√dg", critical_cm_s, "cm/s"),
    )
    beyond = tr("The table of critical speeds ends at 5 mm; its curve is extended to this grain.")
    cautions = [beyond] * (grain_mm > COARSEST_TABLED_MM)
    return Calculation(JUSTIN.judge(speed_cm_s, critical_cm_s, path, cautions), steps)
