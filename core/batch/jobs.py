"""Work as plain JSON in and out, so that it can run anywhere and be stored."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from importlib import import_module
from typing import Any, Callable, Optional

from ..base.language import language, speaking, tr
from ..base.message_ids import restored, with_ids
from ..base.verdicts import ERROR
from ..checks.findings import Finding
from ..checks.run import SectionResult, check_section, unchecked
from ..checks.settings import CheckSettings
from ..errors import InputError
from ..section.file import section_from_dict, section_to_dict
from ..section.model import Section

_CORE = __name__.rsplit(".", 2)[0]  # QGIS may install the package under any name
# Takes jobs, and yields (index, answer) in any order; None now and then while it waits.
Runner = Callable[[Sequence[str]], Iterator[Optional[tuple[int, str]]]]


def new_job(task: str, **data: object) -> str:
    """A job as JSON text.

    `task` is the `__name__` of a module of the core that has `answer_job(data)`, and
    `no_answer(data, reason)` for a job that could not be run. Both return JSON text.
    """
    return json.dumps({"task": task.removeprefix(_CORE), **with_ids(data), "language": language()})


def run_job(job: str) -> str:
    """Run a job in its own language, and return the answer as JSON text."""
    data = json.loads(job)
    with speaking(data["language"]):
        return str(import_module(_CORE + data["task"]).answer_job(restored(data)))


def failed(job: str, reason: str, **values: object) -> str:
    """The answer to a job that could not be run. `reason` is marked."""
    data = json.loads(job)
    return str(import_module(_CORE + data["task"]).no_answer(data, tr(reason, **values)))


def job_for(section: Section, settings: CheckSettings, groups: Sequence[str]) -> str:
    """The job of checking a section. It has no name, so identical sections share an answer."""
    data = section_to_dict(replace(section, name=""))
    return new_job(__name__, section=data, settings=asdict(settings), groups=list(groups))


def answer_job(job: Mapping[str, Any]) -> str:
    try:
        section = section_from_dict(job["section"], tr("the section is not valid"))
    except InputError as error:
        return no_answer(job, str(error))
    return _answer(check_section(section, CheckSettings(**job["settings"]), job["groups"]))


def no_answer(job: Mapping[str, Any], reason: str) -> str:
    return _answer(SectionResult("", tuple(unchecked(job["groups"], ERROR, reason))))


def result_from(answer: str, name: str) -> SectionResult:
    """The result that a check job's answer holds, under this section name."""
    data = restored(json.loads(answer))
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
    """A `Runner` that runs the jobs in this process."""
    for index, job in enumerate(jobs):
        yield index, run_job(job)


def _answer(result: SectionResult) -> str:
    return json.dumps(with_ids(asdict(replace(result, details={}))))
