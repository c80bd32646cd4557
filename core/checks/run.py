"""Checking a section: the groups there are, and the result they add up to."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from ..base.language import listed, tr
from ..base.terms import term
from ..errors import InputError, SolverError
from ..section.model import Section
from .erosion.check import GROUP as EROSION
from .findings import ASSUMED, ERROR, MEASURED, Criterion, Finding, Outcome, overall
from .group import Group
from .seepage import criteria
from .seepage.check import check_seepage
from .seismic.check import GROUP as SEISMIC
from .settings import CheckSettings
from .shape.check import GROUP as SHAPE
from .walls import section as walls

GROUPS = {
    "seepage": Group(criteria.SEEPAGE, check_seepage, asked=lambda section: True),
    "shape": SHAPE,
    "erosion": EROSION,
    "seismic": SEISMIC,
    walls.KEY: walls.GROUP,
}
_OF_SOME = {"seepage": criteria.OF_WORKS, walls.KEY: walls.OF_WALLS}


def criteria_of(group: str) -> tuple[Criterion, ...]:
    """Those that a group always reports, and those that only some sections have."""
    return GROUPS[group].criteria + _OF_SOME.get(group, ())


CRITERIA = {
    criterion.check: criterion
    for own in (*map(criteria_of, GROUPS), (criteria.OVERTOPPING,), criteria.OF_STRETCHES)
    for criterion in own
}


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

    def to_dict(self) -> dict[str, Any]:
        """The object that `teibo section --json` prints."""
        values = {finding.check: finding.value for finding in self.findings}
        return {
            "name": self.name,
            "status": self.status,
            **{c.column: values.get(c.check) for c in CRITERIA.values() if c.column},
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
    return {c.advisory_column: values.get(c.check) for c in CRITERIA.values() if c.advisory_column}


def chosen_groups(names: Sequence[str] | None) -> tuple[str, ...]:
    """Validate the names of groups. None leaves the choice to the inputs."""
    for name in names or ():
        if name not in GROUPS:
            raise InputError(
                tr(
                    "there is no check '{name}' in this version; use {known}",
                    name=name,
                    known=listed(GROUPS),
                )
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
    walled = walls.is_wall(section)
    assumed = [] if walled else section.assumed()
    names = chosen_groups(groups) or [n for n, group in GROUPS.items() if group.asked(section)]
    # A wall's checks stand in for the others, so they run whichever are named.
    for name in dict.fromkeys([*[walls.KEY] * walled, *names]):
        if walled and name != walls.KEY:
            findings += unchecked([name], *walls.instead(name))
            details[name] = None
            continue
        try:
            outcome = GROUPS[name].run(section, settings)
        except Exception as error:  # one bad section never stops a river
            reason = (
                str(error)
                if isinstance(error, SolverError)
                else tr("{group} stopped: {error}", group=term(name).lower(), error=repr(error))
            )
            outcome = Outcome(tuple(unchecked([name], ERROR, reason)))
        # The seepage group rests on every input; the others say what they have assumed.
        guessed = name == "seepage" and assumed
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


def unchecked(groups: Sequence[str], status: str, reason: str) -> list[Finding]:
    """A finding without a verdict for every check of these groups."""
    chosen = (GROUPS[name] for name in groups or ("seepage",))
    return [each.without_verdict(status, reason) for group in chosen for each in group.criteria]


def findings_of(group: str, findings: Iterable[Finding]) -> list[Finding]:
    checks = {criterion.check for criterion in criteria_of(group)}
    return [finding for finding in findings if finding.check in checks]


def of_stretch(finding: Finding) -> bool:
    """Whether it is of the levee around a section, so that solving the section does not give it."""
    return any(finding.check == criterion.check for criterion in criteria.OF_STRETCHES)


def deciding(findings: Sequence[Finding]) -> list[Finding]:
    """One section's findings, less those that a later stage of a sieve has overruled."""
    overruled: list[Finding] = []
    for name, group in GROUPS.items():
        own = findings_of(name, findings)
        kept = group.deciding(own) if own else ()
        overruled += [finding for finding in own if finding not in kept]
    return [finding for finding in findings if finding not in overruled]
