"""The advice worked out for sub-reaches, and its rows in a result. An answer is valid only until
its sections change."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ..base.feedback import Feedback
from ..base.language import LANGUAGES, language
from ..base.message_ids import MESSAGE_IDS, ids_text, in_language, restored
from ..base.verdicts import FAIL
from ..checks.findings import Finding
from ..checks.run import findings_of
from ..io.layers import Layer
from ..section.file import section_to_dict
from ..section.model import Section
from ..steps.painting import CheckedSubReach, ScreenedRiver
from .danger.level import urgency
from .drilling.sites import BoringSite, boring_sites
from .kinds import DANGER, DRILL

ANSWERS, ANSWERS_FORMAT = "answers", "teibo-answers/1"


@dataclass(frozen=True)
class Answer:
    """The result of one kind of advice (repair, dangerous level, drilling) for a sub-reach."""

    question: str
    fingerprint: str
    asked: Mapping[str, Any]  # the settings, and any prices
    found: Mapping[str, Any]  # what the question's function returned


class Advice:
    """A screened river with those of its stored answers that are still valid."""

    def __init__(
        self, screened: ScreenedRiver, answers: Sequence[Answer], boring_reach_m: float
    ) -> None:
        self.screened, self._boring_reach_m = screened, boring_reach_m
        self.questions = {answer.question for answer in answers}
        self._answers = answers
        self._places = {(each.question, each.fingerprint): n for n, each in enumerate(answers)}
        # Sections hold text, and a question may have been asked in either language.
        self._fingerprints = {
            each: [fingerprint(each, code) for code in LANGUAGES]
            for each in (screened.subreaches if answers else ())
        }

    def of(self, question: str, each: CheckedSubReach) -> Answer | None:
        """The sub-reach's newest valid answer of this kind, if any."""
        keys = [(question, digest) for digest in self._fingerprints.get(each, ())]
        places = [self._places[key] for key in keys if key in self._places]
        return self._answers[max(places)] if places else None

    def found(self, question: str, each: CheckedSubReach) -> Mapping[str, Any]:
        """The sub-reach's answer; empty if none was worked out, or it is out of date."""
        answer = self.of(question, each)
        return answer.found if answer else {}

    def current(self, question: str) -> Iterator[Answer]:
        """All the valid answers of one kind."""
        return filter(None, (self.of(question, each) for each in self.screened.subreaches))

    def by_subreach(self, question: str) -> dict[CheckedSubReach, Mapping[str, Any]]:
        """What `found` gives for every sub-reach."""
        return {each: self.found(question, each) for each in self.screened.subreaches}

    @cached_property
    def patrol_ranks(self) -> dict[CheckedSubReach, int]:
        """The sub-reaches that have a dangerous level, in order from 1, the soonest to fail."""
        answers = self.by_subreach(DANGER)
        ranked = [each for each, found in answers.items() if found.get("margin_m") is not None]
        ranked.sort(key=lambda each: urgency(answers[each]))
        return {each: rank for rank, each in enumerate(ranked, 1)}

    @cached_property
    def boring_sites(self) -> list[BoringSite]:
        return boring_sites(self.by_subreach(DRILL), self._boring_reach_m)


def fingerprint(each: CheckedSubReach, code: str = "") -> str:
    """A hash of a sub-reach's sections and findings, so another setting or solver changes it.
    `code` is the language of their text, by default the current one."""
    content = [
        (
            checked.cut.section
            and in_language(section_to_dict(checked.cut.section), code or language()),
            sorted(
                (f.check, f.status, "" if f.value is None else f"{f.value:.5g}")
                for f in checked.findings
            ),
        )
        for checked in sorted(each.sections, key=lambda checked: checked.cut.section_id)
    ]
    # Read back with every number a float, since 2 and 2.0 are the same section.
    plain = json.loads(json.dumps(content), parse_int=float)
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()


def sections_of(each: CheckedSubReach) -> list[Section]:
    """A sub-reach's sections, the worst for seepage first, with the sub-reach's required Fs."""
    ranked = sorted(each.sections, key=lambda checked: checked.rank("seepage"))
    fs = each.subreach.fs_required
    return [
        replace(section, fs_required=max(fs, section.fs_required or 0))
        for checked in ranked
        if (section := checked.cut.section)
    ]


def has_gaps(each: CheckedSubReach) -> bool:
    """Whether part of a sub-reach has no section, so that no answer covers all of it."""
    return bool(each.sectioned.soil_gaps) or any(s.cut.section is None for s in each.sections)


def other_failures(findings: Sequence[Finding]) -> list[str]:
    """The ids of the checks that fail outside the seepage group."""
    seepage = findings_of("seepage", findings)
    return sorted({f.check for f in findings if f.status == FAIL and f not in seepage})


def answer_row(answer: Answer) -> dict[str, Any]:
    data = {"asked": answer.asked, "found": answer.found}
    text = json.dumps(data, ensure_ascii=False)
    row = {"fingerprint": answer.fingerprint, "question": answer.question, "answer": text}
    return {
        **row,
        "checksum": _checksum(row),
        "format": ANSWERS_FORMAT,
        MESSAGE_IDS: ids_text(data),
    }


def read_answers(layer: Layer | None, feedback: Feedback) -> list[Answer]:
    """The stored answers. A damaged one is only left out, since it can be worked out again."""
    answers = []
    for row in (feature.values for feature in (layer.features if layer else ())):
        if row.get("format") == ANSWERS_FORMAT and row.get("checksum") == _checksum(row):
            data = restored({**json.loads(row["answer"]), MESSAGE_IDS: row.get(MESSAGE_IDS)})
            answers.append(Answer(row["question"], row["fingerprint"], **data))
        else:
            feedback.warn(
                "Stored answers that were edited, or come from a later version, are left out"
            )
    return answers


def _checksum(row: Mapping[str, object]) -> str:
    text = "\n".join(str(row.get(key)) for key in ("fingerprint", "question", "answer"))
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()
