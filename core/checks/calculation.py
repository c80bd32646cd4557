"""A finding with the steps that led to it, and how several of them are combined into one."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..base.language import listed, tr
from ..base.verdicts import ASSUMED, FAIL, NO_DATA, NOT_REQUIRED, PASS, STATUSES
from .findings import Criterion, Finding


class Step(NamedTuple):
    """One row of a calculation sheet."""

    label: str  # marked; pass it to `tr`
    formula: str
    value: float
    unit: str = ""


@dataclass(frozen=True)
class Calculation:
    """A finding, with its steps and its assumptions."""

    finding: Finding
    steps: tuple[Step, ...] = ()
    assumed: tuple[str, ...] = ()

    @property
    def status(self) -> str:
        return self.finding.status

    def full_finding(self) -> Finding:
        """The finding, with the assumptions added to its reason."""
        if not self.assumed:
            return self.finding
        assumed = tr("; ").join(dict.fromkeys(self.assumed))
        reason = tr("{reason}. Assumed: {assumed}", reason=self.finding.reason, assumed=assumed)
        return replace(self.finding, reason=reason, basis=ASSUMED)


def missing_inputs(criterion: Criterion, *keys: str) -> Calculation:
    return undecided(criterion, tr("it needs {inputs}", inputs=listed(keys)))


def undecided(criterion: Criterion, reason: str, steps: tuple[Step, ...] = ()) -> Calculation:
    return Calculation(criterion.without_verdict(NO_DATA, reason), steps)


def exempt(criterion: Criterion, reason: str, *assumed: str) -> Calculation:
    return Calculation(criterion.without_verdict(NOT_REQUIRED, reason), assumed=assumed)


def between_bounds(
    criterion: Criterion, best: Calculation, worst: Calculation, unknown: Iterable[str]
) -> Calculation:
    """Fail if the best case fails, and pass if the worst passes; else `no_data` for `unknown`."""
    if best.status in (FAIL, NO_DATA):
        return best
    if worst.status in (PASS, NOT_REQUIRED):
        return worst
    causes = tr("; ").join(unknown)
    return undecided(criterion, causes) if causes else worst


def worst_of(criterion: Criterion, several: Iterable[Calculation]) -> Calculation:
    """The calculation with the worst status, and among those the least margin."""

    def rank(each: Calculation) -> tuple[int, float]:
        value, limit = each.finding.value, each.finding.limit
        margin = criterion.margin(value, limit) if value is not None and limit else 0
        return STATUSES.index(each.status), margin

    return min(several, key=rank)
