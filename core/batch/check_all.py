"""Step 4: every section solved."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from ..base.feedback import Feedback
from ..base.language import mark
from ..base.verdicts import ERROR
from ..checks.run import SectionResult
from ..checks.settings import CheckSettings
from ..section.model import Section
from .cache import Cache
from .jobs import Runner, job_for, result_from, run_here

STAGE = mark("Checking sections")


@dataclass(frozen=True)
class Batch:
    """The results in the sections' order, and how many were found in the cache."""

    results: list[SectionResult]
    reused: int


def check_all(
    sections: Sequence[Section],
    settings: CheckSettings,
    groups: Sequence[str],
    feedback: Feedback,
    runner: Runner = run_here,
    cache_path: Path | None = None,
) -> Batch:
    """Check every section for these groups, reusing the results that the cache holds."""
    jobs = [job_for(section, settings, groups) for section in sections]

    def sound(answer: str) -> bool:
        return all(finding.status != ERROR for finding in result_from(answer, "").findings)

    answers, reused = run_cached(jobs, STAGE, sound, feedback, runner, cache_path)
    return Batch([result_from(text, each.name) for text, each in zip(answers, sections)], reused)


def run_cached(
    jobs: Sequence[str],
    stage: str,
    sound: Callable[[str], bool],
    feedback: Feedback,
    runner: Runner,
    cache_path: Path | None,
) -> tuple[list[str], int]:
    """Run jobs, and return their answers and how many came from the cache.

    Only answers that `sound` accepts are cached, since an error may be the machine's.
    """
    with closing(Cache(cache_path, feedback)) as cache:
        answers = {job: answer for job in dict.fromkeys(jobs) if (answer := cache.get(job))}
        reused = sum(job in answers for job in jobs)
        wanted = [job for job in dict.fromkeys(jobs) if job not in answers]
        total = len(answers) + len(wanted)
        feedback.progress(stage, len(answers), total)
        stream = runner(wanted)
        try:
            for item in stream:
                if item:
                    job, answer = wanted[item[0]], item[1]
                    answers[job] = answer
                    if sound(answer):
                        cache.put(job, answer)
                feedback.progress(stage, len(answers), total)
        finally:
            getattr(stream, "close", lambda: None)()  # stops the workers on a cancel
    return [answers[job] for job in jobs], reused
