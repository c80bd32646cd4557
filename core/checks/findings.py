"""What a check compares (Criterion), and what it returns (Finding, Outcome)."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from ..base.language import tr
from ..base.verdicts import ERROR, FAIL, MEASURED, PASS, STATUSES
from ..io.field import Field

_SENSES = {">=": operator.ge, ">": operator.gt, "<": operator.lt, "<=": operator.le}
_DECLARED: dict[str, Criterion] = {}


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

    def with_warnings(self, *warnings: str) -> Finding:
        return replace(self, warnings=(*self.warnings, *warnings))


@dataclass(frozen=True)
class Criterion:
    """What a check compares, which way, and on whose authority."""

    check: str
    title: str  # marked; pass it to `tr`
    sense: str  # how the value must stand to the limit: ">=", ">", "<" or "<="
    clause: str
    unit: str = ""
    column: Field | None = None  # carries its value in the results; `title` is its default label
    advisory_column: Field | None = None  # and its advisory value

    def __post_init__(self) -> None:
        """Findings store only the check's id, so no id may mean two things."""
        first = _DECLARED.setdefault(self.check, self)
        if (first.title, first.sense) != (self.title, self.sense):
            raise ValueError(f"the check id {self.check} is declared twice")  # no-tr

    def judge(
        self, value: float, limit: float, reason: str, warnings: Iterable[str] = ()
    ) -> Finding:
        """Compare unrounded. A value that is not a number is an error, never a verdict."""
        if not (math.isfinite(value) and math.isfinite(limit)):
            return self.without_verdict(ERROR, tr("the calculation gave no finite value"))
        status = PASS if _SENSES[self.sense](value, limit) else FAIL
        finding = self.without_verdict(status, reason, warnings)
        return replace(finding, value=float(value), limit=float(limit))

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


def criterion_of(check: str) -> Criterion | None:
    """None for an id that this version does not know."""
    return _DECLARED.get(check)


def worst_first(finding: Finding) -> tuple[int, float]:
    """Sorts the worst first: by status, then by margin."""
    criterion, order = criterion_of(finding.check), STATUSES.index(finding.status)
    if criterion is None or finding.value is None or not finding.limit:
        return order, math.inf
    return order, criterion.margin(finding.value, finding.limit)


@dataclass(frozen=True)
class Outcome:
    """One group's findings, with figures about the calculation and what a drawing needs."""

    findings: tuple[Finding, ...]
    facts: dict[str, Any] = field(default_factory=dict)  # plain JSON values
    detail: Any = None
    assumed: tuple[str, ...] = ()  # inputs and formulas that the group itself has assumed
