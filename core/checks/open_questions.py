"""Yes-or-no questions that the data leave open. No verdict may rest on a guessed answer.

A check is worked out under each answer. Where the answers agree, that is the verdict; where they
do not, the finding is `no_data` and its reason is the question.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from ..base.language import mark, tr
from ..base.terms import term
from ..base.verdicts import (
    ERROR,
    FAIL,
    LEAST_HIGH_GROUND_M,
    NO_DATA,
    NOT_REQUIRED,
    PASS,
    STATUSES,
    question_reason,
)
from ..section.model import Section
from .findings import Finding

# The kinds of question that belong to no one group, by the code that a finding stores.
COMMON_TOPICS = {
    "high_ground": mark("Does the high ground go on?"),
    "crossing": mark("In what condition is a sluice or culvert?"),
}


@dataclass(frozen=True)
class Question:
    """What is not known, and how the engineer can settle it. Both texts are translated."""

    topic: str  # a code that its group declares, or one of COMMON_TOPICS
    asks: str  # a whole sentence, with its question mark
    how: str  # a whole sentence, without its full stop

    def leaves_open(self, finding: Finding, known: str) -> Finding:
        """The finding as `no_data`, with its value and limit. `known` is the result so far."""
        reason = question_reason(self.asks, known, self.how)
        return replace(finding, status=NO_DATA, reason=reason, question=self.topic)


def shows_little_land(section: Section) -> bool:
    """Whether the section shows so little land behind the levee that it could be a berm."""
    return not section.no_levee and section.land_width_m < LEAST_HIGH_GROUND_M - 1e-6


def high_ground_question(shown_m: float) -> Question:
    return Question(
        "high_ground",
        tr("Does the high ground go on past the {shown_m:.0f} m that is shown?", shown_m=shown_m),
        tr("Give the ground for 20 m or more past the landside toe"),
    )


def either_way(question: Question, answers: Mapping[str, Finding]) -> Finding:
    """Merge one check's findings, keyed by answers such as "If it is earth": the most adverse one
    if their verdicts agree, else the open question."""
    findings = list(answers.values())
    answer, worst = min(answers.items(), key=lambda item: _worst_first(item[1]))
    verdicts = {PASS if each.status == NOT_REQUIRED else each.status for each in findings}
    if len(verdicts) > 1 and FAIL in verdicts and ERROR not in verdicts:
        return question.leaves_open(worst, describe_answers(answers))
    if worst.question or _outcome(worst) == _outcome(findings[0]):
        return worst
    reason = tr(
        "{asks} The verdict is the same either way. {answer}: {reason}",
        asks=question.asks,
        answer=answer,
        reason=worst.reason,
    )
    return worst if worst.status in (NO_DATA, ERROR) else replace(worst, reason=reason)


def describe_answers(answers: Mapping[str, Finding]) -> str:
    """The value and verdict under the best and the worst answer, in a few words."""
    ranked = sorted(answers, key=lambda answer: _worst_first(answers[answer]))
    return tr(". ").join(
        tr("{answer}: {outcome}", answer=answer, outcome=_outcome(finding))
        for answer, finding in answers.items()
        if answer in (ranked[0], ranked[-1])
    )


def _outcome(finding: Finding) -> str:
    status = term(finding.status).lower()
    if finding.value is None:
        return status
    decimals = 3 if round(finding.value, 2) == finding.limit else 2
    value = f"{finding.value:.{decimals}f} {finding.unit}".strip()
    return tr("{value} ({status})", value=value, status=status)


def _worst_first(finding: Finding) -> tuple[int, float]:
    """A sort key: by status, then a failure farther from its limit or anything else nearer."""
    rank = -1 if finding.status == ERROR else STATUSES.index(finding.status)
    if finding.value is None or finding.limit is None:
        return rank, float("inf")
    apart = abs(finding.value - finding.limit)
    return rank, -apart if finding.status == FAIL else apart
