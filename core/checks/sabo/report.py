"""A sabo dam's calculation sheet: its flows, each case's table of forces, and the other checks."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ...base.language import listed, tr
from ...base.terms import term
from ...drawing.markup import Html, fixed, grid, joined, note, part, tag
from ..calculation import Calculation, Step
from ..findings import Outcome
from ..markup import result_line, step_table, verdict
from ..wording import check_title, value_or_reason
from . import loads
from .check import DamDetail
from .figure import section_title
from .keys import NUMBERS, WORDS
from .model import Dam, Values
from .stability import Balance, sliding_constants


def dam_working(dam: Dam, outcome: Outcome) -> Html:
    detail: DamDetail = outcome.detail
    parts = [
        part(tr("Values used"), _inputs(dam, detail)),
        part(tr("Design discharge and depth"), _steps(detail.depth.steps), whole=True),
    ]
    if dam.debris_flow:
        parts.append(part(tr("Debris flow"), _steps(detail.debris.steps), whole=True))
    for section in detail.sections:
        parts += (_case_part(dam, *each) for each in zip(section.balances, section.by_case))
    for each in detail.others:
        if each.steps:
            working = _steps(each.steps), result_line(value_or_reason(each.finding), each.status)
            parts.append(part(check_title(each.finding.check), working, whole=True))
    return joined(parts)


def _inputs(dam: Dam, detail: DamDetail) -> Html:
    numbers = {**dam.numbers, **detail.defaults}
    rows = [
        (spec.title, spec.symbol, tag("code", key), f"{numbers[key]:.6g}", term(source))
        for key, spec in NUMBERS.items()
        if key in numbers and (source := "user" if key in dam.numbers else "default")
    ]
    rows += [
        (WORDS[key].title, "", tag("code", key), tr(WORDS[key].codes[code]), term("user"))
        for key, code in dam.words.items()
    ]
    rows.sort(key=lambda row: row[-1] != term("user"))
    return grid((tr("Quantity"), tr("Symbol"), tr("Key"), tr("Value"), tr("Taken from")), rows)


def _steps(steps: Sequence[Step]) -> Html:
    return step_table(steps, lambda value: fixed(value, 3))


def _case_part(dam: Dam, balance: Balance, results: Sequence[Calculation]) -> Html:
    body, whole, before = balance.body, balance.whole, ""
    rows = []
    for load in balance.loads:
        forces = [fixed(kn, 2) if kn else "" for kn in (load.vertical_kn, load.horizontal_kn)]
        if any(forces):
            group, before = "" if load.group == before else tr(load.group), load.group
            length = " = ".join(filter(None, (load.arm, fixed(load.arm_m, 3))))
            arm = tag("div", length, class_="n"), fixed(load.moment_knm, 2)
            rows.append((group, load.symbol, load.formula, *forces, *arm))
    head = (
        *(tr("Design load"), tr("Symbol"), tr("Expression")),
        *(tr("Vertical force V (kN/m)"), tr("Horizontal force H (kN/m)")),
        *(tr("Arm from the heel l (m)"), tr("Moment M (kN·m/m)")),
    )
    totals = whole.vertical_kn, whole.horizontal_kn, whole.moment_knm
    vertical, horizontal, moment = (fixed(each, 2) for each in totals)
    checks = [
        (check_title(finding.check), formula, value_or_reason(finding), verdict(finding.status))
        for finding, formula in zip((each.finding for each in results), _formulas(dam, balance))
    ]
    return part(
        f"{section_title(body)}: {balance.case.title}",
        note(listed(_given(dam, balance))),
        grid(head, rows, "slices", (tr("Sum of all"), "", "", vertical, horizontal, "", moment)),
        grid((tr("Check"), tr("Expression"), tr("Value"), tr("Verdict")), checks),
        whole=True,
    )


def _given(dam: Dam, balance: Balance) -> Iterator[str]:  # no-tr
    body, case, values = balance.body, balance.case, Values(dam)
    yield f"m = {body.upstream:g}, n = {body.downstream:g}"
    yield f"b2 = b1 + (m + n)·H = {body.base_m:.3f} m"
    if case.level_m:
        yield f"h1 = {case.level_m:.3f} m"
    if case.name == loads.FLOOD:
        yield f"h3 = {case.level_m - body.height_m:.3f} m"
    if any(load.group == loads.SILT for load in balance.loads):
        water = values("water_unit_weight_kn_m3", body.water_kn_m3)
        yield f"he = {case.silt_m:.3f} m"
        yield f"Ws1 = {loads.submerged_silt_kn_m3(water, values):.2f} kN/m³"
        yield f"Ce = {loads.earth_pressure_coefficient(values):.3f}"
    if any(load.group == loads.UPLIFT for load in balance.loads):
        yield f"μ = {loads.uplift_coefficient(body, values):.3f}"


def _formulas(dam: Dam, balance: Balance) -> list[str]:
    """Each criterion's formula with its numbers, in the order of the criteria."""
    whole, dry = balance.whole, balance.without_uplift
    third = stress = ""
    if math.isfinite(whole.x_m):
        third = f"x = M/V = {whole.x_m:.3f} m, |e| = |x − b2/2| ≤ b2/6"  # no-tr
        if balance.body.wing and dam.numbers.get("wing_tension_kpa"):
            third += "·(1 + σta·b2/V)"
        stress = "σ = V/b2·(1 ∓ 6e/b2) = {:.1f}, {:.1f} kPa".format(*whole.edge_stresses_kpa)
    if 0 < whole.contact_m < whole.base_m:
        peak = f"2V/l = {whole.peak_kpa:.1f} kPa, l = {whole.contact_m:.3f} m"
        stress += "\n" + tr("without tension: {stress}", stress=peak)
    if dry != whole and dry.contact_m:
        stress += "\n" + tr("without uplift: {stress}", stress=f"{dry.peak_kpa:.1f} kPa")
    sliding = "(f·V + τ0·l) / H"
    if dam.foundation(balance.body.wing):
        friction, shear_kpa, _ = sliding_constants(balance.body, Values(dam))
        sliding += f" = ({friction:g} × {whole.vertical_kn:.2f} + {shear_kpa:g} ×"
        sliding += f" {whole.contact_m:.3f}) / {abs(whole.horizontal_kn):.2f}"
    return [third, sliding, stress, "σmax", "H / b2"]
