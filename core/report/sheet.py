"""What a calculation sheet is about: a section, its stored findings, and its new solution."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..base.verdicts import ASSUMED, FAIL, MEASURED, PASS, overall
from ..checks.findings import Finding
from ..checks.groups import GROUPS
from ..checks.run import SectionResult, check_section, deciding, findings_of, of_stretch
from ..checks.settings import CheckSettings
from ..results.decisions.decision import DecisionStatus
from ..results.result import Result
from ..river.stretches import SectionCut
from ..section.model import Section
from ..steps.painting import CheckedSubReach

SAME_VALUE = 2e-3  # libraries differ by less than this share


@dataclass(frozen=True, eq=False)
class Sheet:
    """The subject of one calculation sheet: a section, or a sub-reach that has none."""

    name: str
    section: Section | None
    findings: Sequence[Finding]  # as stored; they give the verdict
    settings: CheckSettings
    subreach: CheckedSubReach | None = None  # a section file has none, and no cut
    cut: SectionCut | None = None
    decision_statuses: Sequence[DecisionStatus] = ()
    inputs: Sequence[tuple[str, str]] = ()  # the run's record, as keys and values
    file: str = ""
    solution: SectionResult | None = None  # circles and time series are not stored

    @property
    def status(self) -> str:
        return overall(finding.status for finding in deciding(self.findings))

    @property
    def judged(self) -> bool:
        """Whether any check came to a verdict, and so has working to show."""
        return any(finding.status in (PASS, FAIL) for finding in self.findings)

    @property
    def basis(self) -> str | None:
        assumed = any(finding.basis == ASSUMED for finding in deciding(self.findings))
        return (ASSUMED if assumed else MEASURED) if self.judged else None

    def solved(self, groups: Sequence[str]) -> Sheet:
        """The sheet with its section solved again; on a river, for groups where it is worst."""
        if not (self.section and self.judged):
            return self
        if (checked := self.subreach) and not (checked.pinned and checked.pinned.cut is self.cut):
            groups = [
                g for g in groups if (s := checked.worst_in(g)) and s.cut is self.cut
            ] or groups
        return replace(self, solution=check_section(self.section, self.settings, groups))

    def differences(self) -> list[tuple[Finding | None, Finding | None]]:
        """The stored and the new finding of each check in which they disagree."""
        if self.solution is None:
            return []
        others = (findings_of(g, self.findings) for g in GROUPS if g not in self.solution.details)
        unsolved = [finding for of_group in others for finding in of_group]
        return differences([f for f in self.findings if f not in unsolved], self.solution.findings)


def river_sheets(result: Result) -> Iterator[Sheet]:
    """The calculation sheets of a river: at least one for each sub-reach."""
    inputs = [(row["key"] or "", row["value"]) for row in result.record.rows if row["value"]]
    for each in result.screened.subreaches:
        statuses = [status for status in result.decision_statuses if _bears_on(status, each)]
        name = each.subreach.subreach_id
        blank = Sheet(name, None, (), result.settings, each, None, statuses, inputs)
        for checked in each.key_sections:
            cut, findings = checked.cut, checked.findings
            yield replace(
                blank, name=cut.section_id, section=cut.section, findings=findings, cut=cut
            )
        if not each.key_sections:
            yield blank


def _bears_on(status: DecisionStatus, each: CheckedSubReach) -> bool:
    """Whether a decision's range overlaps the sub-reach. A point may lie on its end."""
    decision, subreach = status.decision, each.subreach
    overlap_km = min(decision.end_km, subreach.end_km) - max(decision.start_km, subreach.start_km)
    least_km = 5e-4 if decision.end_km > decision.start_km else -5e-4
    return each.sectioned.is_on(decision.river, decision.bank) and overlap_km > least_km


def differences(
    stored: Sequence[Finding], solved: Sequence[Finding]
) -> list[tuple[Finding | None, Finding | None]]:
    """Both findings of each check in which a section, solved again, disagrees with its record."""

    def close(x: float | None, y: float | None) -> bool:
        if x is None or y is None:
            return x is y
        return math.isclose(x, y, rel_tol=SAME_VALUE, abs_tol=1e-4)

    def agree(a: Finding, b: Finding) -> bool:
        return a.status == b.status and close(a.value, b.value) and close(a.limit, b.limit)

    old, new = ({f.check: f for f in side if not of_stretch(f)} for side in (stored, solved))
    pairs = [(old.get(check), new.get(check)) for check in {**old, **new}]
    return [(a, b) for a, b in pairs if not (a and b and agree(a, b))]
