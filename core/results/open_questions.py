"""The open questions of a result: the engineer's plan for a day in the field."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from ..base.language import listed
from ..base.verdicts import FAIL, NO_DATA
from ..checks.findings import Finding
from ..checks.wording import check_title
from ..io.tables import Table, table
from ..steps.painting import CheckedSection, CheckedSubReach, ScreenedRiver
from .fields import OPEN_QUESTION_FIELDS


class OpenQuestion(NamedTuple):
    """One question at one place, with the findings that wait for its answer."""

    subreach: CheckedSubReach
    section: CheckedSection | None  # None for a sluice
    findings: list[Finding]

    @property
    def topic(self) -> str:
        return self.findings[0].question

    @property
    def reason(self) -> str:
        return self.findings[0].reason

    @property
    def km(self) -> float:
        sub = self.subreach.subreach
        return self.section.cut.km if self.section else (sub.start_km + sub.end_km) / 2

    @property
    def checks(self) -> str:
        titles = [check_title(finding.check) for finding in self.findings]
        return listed(titles if len(titles) <= 3 else [*titles[:2], "…"])

    def row(self) -> dict[str, Any]:
        return {
            **vars(self.subreach.subreach),
            "section_id": self.section and self.section.cut.section_id,
            "km": round(self.km, 3),
            "status": self.subreach.status,
            "question": self.topic,
            "checks": self.checks,
            "reason": self.reason,
        }


def by_question(findings: Iterable[Finding]) -> list[list[Finding]]:
    """The findings that are open questions; those that read alike, together."""
    found: dict[str, list[Finding]] = {}
    for finding in findings:
        if finding.question and finding.status == NO_DATA:
            found.setdefault(finding.reason, []).append(finding)
    return list(found.values())


def open_questions(screened: ScreenedRiver) -> list[OpenQuestion]:
    """The open questions along each bank. Those in sub-reaches that fail anyway come last."""
    found = []
    for each in screened.subreaches:
        in_sections = [finding for section in each.sections for finding in section.deciding]
        others = (finding for finding in each.findings if finding not in in_sections)
        found += [OpenQuestion(each, None, waiting) for waiting in by_question(others)]
        found += [
            OpenQuestion(each, s, waiting)
            for s in each.sections
            for waiting in by_question(s.deciding)
        ]
    return sorted(found, key=lambda asked: asked.subreach.status == FAIL)


def questions_table(screened: ScreenedRiver) -> Table:
    return table(
        "open_questions", OPEN_QUESTION_FIELDS, [each.row() for each in open_questions(screened)]
    )
