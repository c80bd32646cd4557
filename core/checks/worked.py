"""A finding with its working, and how two of them make one where an input is only bounded."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..base.language import listed, tr
from ..base.verdicts import ASSUMED, FAIL, NO_DATA, NOT_REQUIRED, PASS, STATUSES
from .findings import Criterion, Finding


class Step(NamedTuple):
    label: str  # marked; pass it to `tr`
    formula: str
    value: float
    unit: str = ""


@dataclass(frozen=True)
class Worked:
    finding: Finding
    steps: tuple[Step, ...] = ()
    assumed: tuple[str, ...] = ()

    @property
    def status(self) -> str:
        return self.finding.status

    def stated(self) -> Finding:
        """The finding, saying what it has assumed."""
        if not self.assumed:
            return self.finding
        reason = tr(
            "{reason}. Assumed: {assumed}",
            reason=self.finding.reason,
            assumed=tr("; ").join(dict.fromkeys(self.assumed)),
        )
        return replace(self.finding, reason=reason, basis=ASSUMED)


def lacking(criterion: Criterion, *keys: str) -> Worked:
    return undecided(criterion, tr("it needs {inputs}", inputs=listed(keys)))


def undecided(criterion: Criterion, reason: str, steps: tuple[Step, ...] = ()) -> Worked:
    return Worked(criterion.without_verdict(NO_DATA, reason), steps)


def exempt(criterion: Criterion, reason: str, *assumed: str) -> Worked:
    return Worked(criterion.without_verdict(NOT_REQUIRED, reason), assumed=assumed)


def between(criterion: Criterion, best: Worked, worst: Worked, unknown: Iterable[str]) -> Worked:
    """It fails if the best case does, and passes if the worst does. Else the unknown decides."""
    if best.status in (FAIL, NO_DATA):
        return best
    if worst.status in (PASS, NOT_REQUIRED):
        return worst
    causes = tr("; ").join(unknown)
    return undecided(criterion, causes) if causes else worst


def worst_of(criterion: Criterion, several: Iterable[Worked]) -> Worked:
    def rank(each: Worked) -> tuple[int, float]:
        value, limit = each.finding.value, each.finding.limit
        margin = criterion.margin(value, limit) if value is not None and limit else 0
        return STATUSES.index(each.status), margin

    return min(several, key=rank)
