"""Working out advice for a screened river, or for section files."""

from __future__ import annotations

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from ..advice.answers import Answer, fingerprint, other_failures, sections_of
from ..advice.kinds import ADVICE_KINDS, STRENGTHEN, advice_job, ended_in_error
from ..base.feedback import Feedback
from ..base.language import input_error
from ..base.message_ids import restored
from ..base.settings import Settings
from ..base.verdicts import FAIL
from ..batch.check_all import run_cached
from ..batch.jobs import Runner, run_here
from ..checks.findings import Finding
from ..checks.settings import CheckSettings
from ..section.model import Section
from .result import Result


@dataclass(frozen=True)
class AdviceRequest:
    """A kind of advice to work out, with its settings and prices."""

    question: str
    settings: Settings
    prices: Mapping[str, float] = field(default_factory=dict)
    runner: Runner = run_here
    cache_path: Path | None = None

    @property
    def record(self) -> dict[str, Any]:
        return {**asdict(self.settings), **({"prices": dict(self.prices)} if self.prices else {})}


def advise_sections(
    request: AdviceRequest,
    groups: Sequence[tuple[Sequence[Section], Sequence[Finding]]],
    check: CheckSettings,
    feedback: Feedback,
) -> list[dict[str, Any]]:
    """One answer for each group of sections, which comes with the findings that decide it."""

    def more(findings: Sequence[Finding]) -> dict[str, Any]:
        arguments = {"prices": dict(request.prices) or None, "failed": other_failures(findings)}
        return arguments if request.question == STRENGTHEN else {}

    jobs = [
        advice_job(request.question, sections, check, request.settings, more(findings))
        for sections, findings in groups
    ]
    texts, _ = run_cached(
        jobs,
        ADVICE_KINDS[request.question].stage,
        lambda text: not ended_in_error(json.loads(text)),
        feedback,
        request.runner,
        request.cache_path,
    )
    return [restored(json.loads(text)) for text in texts]


def advise_river(
    request: AdviceRequest, result: Result, only: Collection[str], feedback: Feedback
) -> list[Answer]:
    """Answers for the sub-reaches in `only`, or all. Repairs are sized only where one fails."""
    subreaches = {each.subreach.subreach_id: each for each in result.screened.subreaches}
    for name in only:
        if name not in subreaches:
            raise input_error("The result has no sub-reach {name}", name=name)
    if request.question != STRENGTHEN and "seepage" not in result.screened.groups:
        raise input_error("This needs a result in which seepage was checked")
    if not any(map(sections_of, subreaches.values())):
        raise input_error("The result holds no sections; screen the river again")
    chosen = [
        each
        for name, each in subreaches.items()
        if (name in only or not only)
        and sections_of(each)
        and (request.question != STRENGTHEN or each.status == FAIL)
    ]
    chosen.sort(key=lambda each: -len(each.sections))  # so that no worker is left with a long one
    groups = [(sections_of(each), each.findings) for each in chosen]
    found = advise_sections(request, groups, result.settings, feedback)
    for each, data in zip(chosen, found):
        if ended_in_error(data):
            name = each.subreach.subreach_id
            feedback.warn("Sub-reach {name}: {warning}", name=name, warning=data["reason"])
    return [
        Answer(request.question, fingerprint(each), request.record, data)
        for each, data in zip(chosen, found)
    ]


def with_answers(result: Result, answers: Sequence[Answer]) -> Result:
    """The result with new answers last. Earlier ones of that kind stay only if still valid."""
    asked = {answer.question for answer in answers}
    holding = [answer for question in asked for answer in result.advice.current(question)]
    kept = [each for each in result.answers if each.question not in asked or each in holding]
    new = {(answer.question, answer.fingerprint) for answer in answers}
    kept = [answer for answer in kept if (answer.question, answer.fingerprint) not in new]
    return replace(result, answers=(*kept, *answers))
