"""The middle third, sliding, bearing and the concrete's stress, at a section's base (3.5.3)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...base.language import tr
from ...base.verdicts import FAIL
from ..calculation import Calculation, missing_inputs, worst_of
from ..findings import Criterion
from .criteria import OVERFLOW, WING
from .loads import UPLIFT, Case, Load, Loading, loads_of
from .model import Body, Values


class Resultant(NamedTuple):
    """The sum of the forces on a metre of dam, and the stresses that it puts on the base."""

    vertical_kn: float
    horizontal_kn: float
    moment_knm: float  # about the heel
    base_m: float

    @classmethod
    def of(cls, loads: Sequence[Load], base_m: float) -> Resultant:
        vertical_kn = sum(each.vertical_kn for each in loads)
        horizontal_kn = sum(each.horizontal_kn for each in loads)
        return cls(vertical_kn, horizontal_kn, sum(each.moment_knm for each in loads), base_m)

    @property
    def x_m(self) -> float:
        """The resultant's distance from the heel, x = M/V (2-1-26); infinite if the dam floats."""
        return self.moment_knm / self.vertical_kn if self.vertical_kn > 0 else math.inf

    @property
    def eccentricity_m(self) -> float:
        return self.x_m - self.base_m / 2

    @property
    def edge_stresses_kpa(self) -> tuple[float, float]:
        """σ = V/b2·(1 ± 6e/b2) at the heel and at the toe (2-1-27)."""
        mean_kpa, bending = self.vertical_kn / self.base_m, 6 * self.eccentricity_m / self.base_m
        return mean_kpa * (1 - bending), mean_kpa * (1 + bending)

    @property
    def contact_m(self) -> float:
        """The length of base that is in compression, since the ground takes no tension."""
        return min(self.base_m, max(3 * (self.base_m / 2 - abs(self.eccentricity_m)), 0.0))

    @property
    def peak_kpa(self) -> float:
        if self.contact_m == self.base_m:
            return max(self.edge_stresses_kpa)
        return 2 * self.vertical_kn / self.contact_m if self.contact_m else math.inf


class Balance(NamedTuple):
    """The forces on one section in one load case, and their resultants."""

    body: Body
    case: Case
    loads: Sequence[Load]
    whole: Resultant
    without_uplift: Resultant

    @classmethod
    def of(cls, body: Body, case: Case, values: Values) -> Balance:
        loads = loads_of(body, case, values)
        whole = dry = Resultant.of(loads, body.base_m)
        if body.high:
            dry = Resultant.of([each for each in loads if each.group != UPLIFT], body.base_m)
        return cls(body, case, loads, whole, dry)

    @property
    def peak_kpa(self) -> float:
        """The greater peak stress, with and without uplift (3.5.3 (3))."""
        return max(self.whole.peak_kpa, self.without_uplift.peak_kpa)


class UnknownGroundError(Exception):
    """The foundation's class is needed, and is not given."""


def ground_value(values: Values, wing: bool, key: str, field: str) -> float:
    """A constant of the foundation, as given or from 表2-1-8. A wing's other ground has its own."""
    if wing and (values.dam.other_ground(wing) or f"wing_{key}" in values.dam.numbers):
        key = f"wing_{key}"
    ground = values.dam.foundation(wing)
    if ground is None and values.lacking(key):
        raise UnknownGroundError
    return values(key, getattr(ground, field, None))


def _middle_third(balance: Balance, values: Values) -> tuple[float, float]:
    whole = balance.whole
    limit_m = whole.base_m / 6
    if balance.body.wing and whole.vertical_kn > 0:
        limit_m *= 1 + (values.given("wing_tension_kpa") or 0.0) * whole.base_m / whole.vertical_kn
    return abs(whole.eccentricity_m), min(limit_m, whole.base_m / 2)


def sliding_constants(body: Body, values: Values) -> tuple[float, float, float]:
    """The friction coefficient f, the shear strength τ0 in kPa, and the required factor."""
    ground = values.dam.foundation(body.wing)
    if ground is None:
        raise UnknownGroundError
    friction = ground_value(values, body.wing, "friction_coefficient", "friction")
    shear_kpa = ground_value(values, body.wing, "shear_strength_kpa", "shear_kpa")
    shear_kpa = shear_kpa and min(shear_kpa, values("concrete_shear_kpa"))
    usual = ground.sliding_factor(body.high)
    return friction, shear_kpa, values.by_ground("sliding_factor", body.wing, usual)


def _sliding(balance: Balance, values: Values) -> tuple[float, float]:
    """The safety factor (f·V + τ0·l) / H over the contact length l (2-1-29), and its limit."""
    whole, (friction, shear_kpa, required) = balance.whole, sliding_constants(balance.body, values)
    resisting_kn = friction * max(whole.vertical_kn, 0.0) + shear_kpa * whole.contact_m
    return resisting_kn / abs(whole.horizontal_kn), required


def _bearing(balance: Balance, values: Values) -> tuple[float, float]:
    wing = balance.body.wing
    return balance.peak_kpa, ground_value(values, wing, "allowable_bearing_kpa", "bearing_kpa")


def _compression(balance: Balance, values: Values) -> tuple[float, float]:
    return balance.peak_kpa, values("concrete_compression_kpa")


def _shear(balance: Balance, values: Values) -> tuple[float, float]:
    return abs(balance.whole.horizontal_kn) / balance.whole.base_m, values("concrete_shear_kpa")


Measure = Callable[[Balance, Values], tuple[float, float]]  # gives the value and its limit
MEASURES: tuple[Measure, ...] = (_middle_third, _sliding, _bearing, _compression, _shear)


def is_stable(body: Body, cases: list[Case], values: Values) -> bool:
    """Whether every case passes. A case that fails moves to the front of `cases`, since it is the
    likeliest to fail the next shape too."""
    for index, case in enumerate(cases):
        balance = Balance.of(body, case, values)
        for criterion, measure in zip(OVERFLOW, MEASURES):
            value, limit = measure(balance, values)
            if not (value <= limit if criterion.upper else value >= limit):
                cases.insert(0, cases.pop(index))
                return False
    return True


@dataclass(frozen=True)
class Stability:
    """The results of one section in all its load cases."""

    balances: tuple[Balance, ...]
    by_case: tuple[tuple[Calculation, ...], ...]  # for each balance, in the order of the criteria
    worst: tuple[Calculation, ...]
    values: Values


def check_stability(loading: Loading) -> Stability:
    """Check one section in each load case. A failure stands even if other cases lack inputs."""
    body, dam = loading.body, loading.values.dam
    values = Values(dam, loading.values)
    balances = tuple(Balance.of(body, case, values) for case in loading.cases)
    columns, worst, used = [], [], []
    for criterion, measure in zip(WING if body.wing else OVERFLOW, MEASURES):
        own, missing = Values(dam, values), loading.missing
        try:
            column = list(_judge_cases(criterion, measure, balances, own))
        except UnknownGroundError:
            column = [missing_inputs(criterion, "foundation")] * len(balances)
            missing = tuple(dict.fromkeys(("foundation", *missing)))
        if missing and not any(each.status == FAIL for each in column):
            worst.append(missing_inputs(criterion, *missing))
        else:
            worst.append(replace(worst_of(criterion, column), assumed=own.assumed()))
        columns.append(column)
        used.append(own)
    return Stability(balances, tuple(zip(*columns)), tuple(worst), Values(dam, *used))


def _judge_cases(
    criterion: Criterion, measure: Measure, balances: Sequence[Balance], values: Values
) -> Iterator[Calculation]:
    for balance in balances:
        value, limit = measure(balance, values)
        if value == math.inf:
            reason = tr("{case}: the dam overturns or floats", case=balance.case.title)
            yield Calculation(criterion.without_verdict(FAIL, reason))
        else:
            yield Calculation(criterion.judge(value, limit, balance.case.title))
