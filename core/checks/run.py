"""Checking a section with its groups, and the result that they add up to."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from ..base.language import input_error, listed, tr
from ..base.verdicts import ASSUMED, ERROR, MEASURED, NO_DATA, overall
from ..errors import SolverError
from ..river.stretches import WALL
from ..section.model import Section
from . import criteria
from .findings import Finding, Outcome
from .group import Group
from .groups import CRITERIA, GROUPS, STAGED, group_title
from .settings import CheckSettings
from .walls.section import is_wall


@dataclass(frozen=True)
class SectionResult:
    """All that checking one section found."""

    name: str
    findings: tuple[Finding, ...]
    fs_required: float | None = None
    assumed: tuple[str, ...] = ()
    section_warnings: tuple[str, ...] = ()
    facts: dict[str, Any] = field(default_factory=dict)
    details: dict[str, Any] = field(default_factory=dict, compare=False)  # by group, for drawing

    @property
    def status(self) -> str:
        return overall(finding.status for finding in deciding(self.findings))

    @property
    def warnings(self) -> list[str]:
        return [*self.section_warnings, *(text for f in self.findings for text in f.warnings)]

    def outcome(self, group: str) -> Outcome:
        """One group's share. It has no detail if the group was not solved."""
        return Outcome(
            tuple(findings_of(group, self.findings)), self.facts, self.details.get(group)
        )

    def to_dict(self) -> dict[str, Any]:
        """The object that `teibo section --json` prints."""
        values = {finding.check: finding.value for finding in self.findings}
        return {
            "name": self.name,
            "status": self.status,
            **{c.column.key: values.get(c.check) for c in CRITERIA.values() if c.column},
            **advisory_values(self.findings),
            "fs_required": self.fs_required,
            "basis": ASSUMED if self.assumed else MEASURED,
            **self.facts,
            "findings": [asdict(finding) for finding in self.findings],
            "assumed": list(self.assumed),
            "warnings": self.warnings,
        }


def advisory_values(findings: Iterable[Finding]) -> dict[str, float | None]:
    """By field; None where a figure does not apply."""
    values = {finding.check: finding.advisory_value for finding in findings}
    return {
        field.key: values.get(c.check) for c in CRITERIA.values() if (field := c.advisory_column)
    }


def chosen_groups(names: Sequence[str] | None) -> tuple[str, ...]:
    """Validate the names of groups. None leaves the choice to the inputs."""
    for name in names or ():
        if name not in GROUPS:
            raise input_error(
                "there is no check '{name}' in this version; use {known}",
                name=name,
                known=listed(GROUPS),
            )
    return tuple(dict.fromkeys(names or ()))


def check_section(
    section: Section, settings: CheckSettings | None = None, groups: Sequence[str] | None = None
) -> SectionResult:
    """Run the checks. What does not finish gives `error` findings, and no exception."""
    settings = settings or CheckSettings()
    findings: list[Finding] = []
    notes: list[str] = []
    facts = {}
    details: dict[str, Any] = {}
    walled = is_wall(section)
    assumed = [] if walled else section.assumed()
    names = chosen_groups(groups) or [n for n, group in GROUPS.items() if group.asked(section)]
    # A wall's checks stand in for the others, so they run whichever are named.
    for name in dict.fromkeys([*[WALL] * walled, *names]):
        group = GROUPS[name]
        if walled and name != WALL:
            outcome = Outcome(tuple(at_wall(name)))
        else:
            outcome = _outcome(group, section, settings)
        guessed = assumed and not group.sets_basis
        findings += [replace(f, basis=ASSUMED) if guessed else f for f in outcome.findings]
        notes += outcome.assumed
        facts.update(outcome.facts)
        details[name] = outcome.detail
    if section.high_water_z_m > section.crest_z_m and not walled:
        short_m = section.high_water_z_m - section.crest_z_m
        reason = tr("the crest is {short_m:.2f} m below the design high water", short_m=short_m)
        finding = criteria.OVERTOPPING.judge(section.crest_z_m, section.high_water_z_m, reason)
        findings.append(replace(finding, basis=ASSUMED) if assumed else finding)
    return SectionResult(
        section.name,
        tuple(findings),
        section.landside_fs_limit(settings.fs_decimals),
        tuple(dict.fromkeys((*assumed, *notes))),
        section.warnings,
        facts,
        details,
    )


def _outcome(group: Group, section: Section, settings: CheckSettings) -> Outcome:
    """With a finding for every criterion, whatever the group's check does."""
    try:
        outcome = group.check(section, settings)
    except SolverError as error:
        return Outcome(tuple(group.unchecked(ERROR, str(error))))
    except Exception as error:  # one bad section never stops a river
        title = group_title(group.name).lower()
        reason = tr("{group} stopped: {error}", group=title, error=repr(error))
        return Outcome(tuple(group.unchecked(ERROR, reason)))
    done = {finding.check for finding in outcome.findings}
    blank = group.unchecked(NO_DATA, tr("the section has not been checked"))
    return replace(
        outcome, findings=(*outcome.findings, *(f for f in blank if f.check not in done))
    )


def unchecked(groups: Sequence[str], status: str, reason: str) -> list[Finding]:
    """A finding without a verdict for every check of these groups, or else of seepage."""
    return [f for name in groups or ("seepage",) for f in GROUPS[name].unchecked(status, reason)]


def at_wall(group: str) -> list[Finding]:
    """The findings of an earth levee's group at a self-standing wall."""
    status, reason = GROUPS[group].at_wall
    return GROUPS[group].unchecked(status, tr(reason))


def findings_of(group: str, findings: Iterable[Finding]) -> list[Finding]:
    return GROUPS[group].own(findings)


def of_stretch(finding: Finding) -> bool:
    """Whether it is of the levee around a section, so that solving the section does not give it."""
    return any(finding.check == criterion.check for criterion in criteria.OF_STRETCHES)


def deciding(findings: Sequence[Finding]) -> list[Finding]:
    """One section's findings, less those that a later stage has overruled."""
    overruled: list[Finding] = []
    for name, stages in STAGED.items():
        own = findings_of(name, findings)
        kept = stages.deciding(own) if own else ()
        overruled += [finding for finding in own if finding not in kept]
    return [finding for finding in findings if finding not in overruled]
