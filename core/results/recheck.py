"""From the automatic sub-reaches and the engineer's decisions to a painted river."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..base.feedback import Feedback
from ..base.verdicts import ERROR
from ..batch.check_all import Batch, check_all
from ..checks.findings import Finding
from ..io.crs import Reproject
from ..section.file import section_to_dict
from ..section.model import Section
from ..steps.painting import ScreenedRiver, paint
from ..steps.river import Options
from ..steps.sectioned import SectionedSubReach
from .decisions.apply import DecidedRiver
from .decisions.decision import Decision
from .result import Result

Solved = Mapping[str, tuple["Section | None", Sequence[Finding]]]  # by section id


def check_sections(sections: Sequence[Section], options: Options, feedback: Feedback) -> Batch:
    batch = check_all(
        sections, options.check, options.groups, feedback, options.runner, options.cache_path
    )
    for result in batch.results:
        for reason in dict.fromkeys(f.reason for f in result.findings if f.status == ERROR):
            feedback.warn(
                "Section {name} ended in error: {reason}", name=result.name, reason=reason
            )
    return batch


def solve_and_paint(
    parts: Sequence[SectionedSubReach], solved: Solved, options: Options, feedback: Feedback
) -> tuple[ScreenedRiver, Batch]:
    """Solve the sections that differ from those in `solved`, and judge each sub-reach."""
    findings = {name: known for name, (_, known) in solved.items()}
    changed = [
        cut.section
        for part in parts
        for cut in part.cuts
        if cut.section and not _same(cut.section, solved.get(cut.section_id, (None, ()))[0])
    ]
    batch = check_sections(changed, options, feedback) if changed else Batch([], 0)
    findings.update({result.name: result.findings for result in batch.results})
    return paint(parts, findings, options.groups), batch


def with_decisions(
    result: Result, decisions: Sequence[Decision], reproject: Reproject, feedback: Feedback
) -> Result:
    """The result under other decisions. It needs none of the run's inputs."""
    options = Options(check=result.settings, groups=result.screened.groups)
    decided = DecidedRiver(
        result.automatic, decisions, result.settings.fs_decimals, result.crs, reproject
    )
    solved = {
        name: (checked.cut.section, checked.findings)
        for name, (_, checked) in result.sections.items()
    }
    screened, _ = solve_and_paint(decided.parts, solved, options, feedback)
    return replace(
        result, screened=screened, decision_statuses=decided.decision_statuses, stale=False
    )


def _same(section: Section, other: Section | None) -> bool:
    return section is other or bool(other and section_to_dict(section) == section_to_dict(other))
