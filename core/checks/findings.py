"""What every check returns, and how findings add up to a verdict."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ..base.language import tr

PASS, FAIL, NOT_REQUIRED, NO_DATA, ERROR = "pass", "fail", "not_required", "no_data", "error"
STATUSES = (FAIL, ERROR, NO_DATA, PASS, NOT_REQUIRED)  # the first one present prevails
MEASURED, ASSUMED = "measured", "assumed"
_SENSES = {">=": operator.ge, ">": operator.gt, "<": operator.lt, "<=": operator.le}


@dataclass(frozen=True)
class Finding:
    """The outcome of one check on one section."""

    check: str
    status: str
    value: float | None
    limit: float | None
    unit: str
    reason: str
    clause: str
    basis: str = MEASURED
    warnings: tuple[str, ...] = ()
    question: str = ""  # the topic, where the reason is an open question
    advisory_value: float | None = None  # a further figure, which decides nothing


@dataclass(frozen=True)
class Criterion:
    """What a check compares, which way, and on whose authority."""

    check: str
    title: str  # marked; pass it to `tr`
    sense: str  # how the value must stand to the limit: ">=", ">", "<" or "<="
    clause: str
    unit: str = ""
    column: str = ""  # the field that carries its value in the results
    advisory_column: str = ""  # and its advisory value

    def judge(
        self, value: float, limit: float, reason: str, warnings: Iterable[str] = ()
    ) -> Finding:
        """Compare unrounded. A value that is not a number is an error, never a verdict."""
        if not (math.isfinite(value) and math.isfinite(limit)):
            return self.without_verdict(ERROR, tr("the calculation gave no finite value"))
        met = _SENSES[self.sense](value, limit)
        return Finding(
            self.check,
            PASS if met else FAIL,
            float(value),
            float(limit),
            self.unit,
            reason,
            self.clause,
            warnings=tuple(warnings),
        )

    def without_verdict(self, status: str, reason: str, warnings: Iterable[str] = ()) -> Finding:
        return Finding(
            self.check, status, None, None, self.unit, reason, self.clause, warnings=tuple(warnings)
        )

    def margin(self, value: float, limit: float) -> float:
        """1 at the limit, and smaller when worse."""
        return limit / max(value, 1e-9) if self.upper else value / limit

    @property
    def upper(self) -> bool:
        """Whether the limit is an upper one."""
        return self.sense.startswith("<")


@dataclass(frozen=True)
class Outcome:
    """One group's findings, with figures about the calculation and what a drawing needs."""

    findings: tuple[Finding, ...]
    facts: dict[str, Any] = field(default_factory=dict)  # plain JSON values
    detail: Any = None
    assumed: tuple[str, ...] = ()  # inputs and formulas that the group itself has assumed


def overall(statuses: Iterable[str | None]) -> str:
    """Nothing unchecked is a pass: no findings at all are `no_data`."""
    present = {status if status in STATUSES else NO_DATA for status in statuses}
    return next((status for status in STATUSES if status in present), NO_DATA)
