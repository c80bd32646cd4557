"""The three kinds of advice on a checked sub-reach, and how each is run as a job."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

from ..base.language import mark, tr
from ..base.message_ids import with_ids
from ..base.settings import Settings
from ..base.verdicts import ERROR, NOT_REQUIRED
from ..batch.jobs import new_job
from ..checks.settings import CheckSettings
from ..checks.walls.section import is_wall
from ..section.file import section_from_dict, section_to_dict
from ..section.model import Section
from .danger.level import dangerous_level
from .drilling.sensitivity import sensitivity
from .settings import DangerSettings, SensitivitySettings, StrengthenSettings
from .strengthen.strengthen import strengthen

STRENGTHEN, DANGER, DRILL = "strengthen", "danger", "drill"


class AdviceKind(NamedTuple):
    """A kind of advice: its wording, its settings and the function that works it out."""

    title: str  # marked, like the next two
    text: str
    stage: str
    settings: type[Settings]
    answer: Callable[..., dict[str, Any]]


ADVICE_KINDS = {
    STRENGTHEN: AdviceKind(
        mark("Countermeasures"),
        mark("Find the smallest countermeasures that pass every seepage check."),
        mark("Sizing countermeasures"),
        StrengthenSettings,
        strengthen,
    ),
    DANGER: AdviceKind(
        mark("Dangerous water level"),
        mark("Find the lowest flood peak at which a check fails, and which check that is."),
        mark("Finding dangerous water levels"),
        DangerSettings,
        dangerous_level,
    ),
    DRILL: AdviceKind(
        mark("Where to drill"),
        mark(
            "Vary the assumed soil constants, mark the verdicts that hang on one, and rank places"
            " for the next borings."
        ),
        mark("Varying assumed constants"),
        SensitivitySettings,
        sensitivity,
    ),
}


def advice_job(
    question: str,
    sections: Sequence[Section],
    check: CheckSettings,
    settings: Settings,
    more: Mapping[str, Any],
) -> str:
    """The job for one sub-reach. `more` are further arguments of the advice's function."""
    return new_job(
        __name__,
        question=question,
        sections=[section_to_dict(section) for section in sections],
        check=asdict(check),
        settings=asdict(settings),
        more=more,
    )


def answer_job(job: Mapping[str, Any]) -> str:
    """Run a job of `advice_job`, and return its answer as JSON."""
    question = ADVICE_KINDS[job["question"]]
    try:
        sections = [section_from_dict(each, each["name"]) for each in job["sections"]]
        sections = [section for section in sections if not is_wall(section)]
        if not sections:
            reason = tr("This is a wall, and the question is one for earth levees.")
            return _bare(NOT_REQUIRED, reason)
        settings = CheckSettings(**job["check"]), question.settings(**job["settings"])
        found = question.answer(sections, *settings, **job["more"])
        return json.dumps(with_ids(found), allow_nan=False)
    except Exception as error:  # one bad sub-reach never stops a river
        return no_answer(job, tr("Something went wrong: {error}", error=repr(error)))


def no_answer(job: Mapping[str, Any], reason: str) -> str:
    return _bare(ERROR, reason)


def _bare(status: str, reason: str) -> str:
    """An answer with nothing but a status and a reason, which every reader has to accept."""
    return json.dumps(with_ids({"status": status, "outcome": status, "reason": reason}))


def ended_in_error(answer: Mapping[str, Any]) -> bool:
    return ERROR in (answer.get("status"), answer.get("outcome"))
