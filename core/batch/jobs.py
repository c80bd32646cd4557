"""A section's check as plain JSON in and out, so that it can run anywhere and be stored."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from typing import Callable, Optional

from ..advice.questions import answer_question, no_answer
from ..base.language import language, speaking, tr
from ..checks.findings import ERROR, Finding
from ..checks.run import SectionResult, check_section, unchecked
from ..checks.settings import CheckSettings
from ..errors import InputError
from ..section.file import section_from_dict, section_to_dict
from ..section.model import Section

# Takes jobs, and yields (index, answer) in any order; None now and then while it waits.
Runner = Callable[[Sequence[str]], Iterator[Optional[tuple[int, str]]]]


def job_for(section: Section, settings: CheckSettings, groups: Sequence[str]) -> str:
    """The name is left out, so that sections which are alike share an answer."""
    data = section_to_dict(replace(section, name=""))
    job = {"section": data, "settings": asdict(settings), "groups": list(groups)}
    return json.dumps({**job, "language": language()})


def run_job(job: str) -> str:
    data = json.loads(job)
    with speaking(data["language"]):
        if "question" in data:
            return answer_question(data)
        try:
            section = section_from_dict(data["section"], tr("the section is not valid"))
        except InputError as error:
            return failed(job, str(error))
        return _answer(check_section(section, CheckSettings(**data["settings"]), data["groups"]))


def failed(job: str, reason: str, **values: object) -> str:
    """The answer to a job that could not be run. A marked reason is put in the job's language,
    which the calling thread or process may not know."""
    data = json.loads(job)
    with speaking(data["language"]):
        if "question" in data:
            return no_answer(tr(reason, **values))
        findings = unchecked(data["groups"], ERROR, tr(reason, **values))
    return _answer(SectionResult("", tuple(findings)))


def result_from(answer: str, name: str) -> SectionResult:
    data = json.loads(answer)
    findings = (
        Finding(**{**each, "warnings": tuple(each["warnings"])}) for each in data["findings"]
    )
    return SectionResult(
        name,
        tuple(findings),
        data["fs_required"],
        tuple(data["assumed"]),
        tuple(data["section_warnings"]),
        data["facts"],
    )


def run_here(jobs: Sequence[str]) -> Iterator[tuple[int, str]]:
    """The runner that needs nothing but this process."""
    for index, job in enumerate(jobs):
        yield index, run_job(job)


def _answer(result: SectionResult) -> str:
    return json.dumps(asdict(replace(result, details={})))
