"""Step 5: the worst section represents its sub-reach, and verdicts go back onto the line."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..base.language import tr
from ..base.terms import term
from ..base.verdicts import (
    ASSUMED,
    ERROR,
    FAIL,
    MEASURED,
    NO_DATA,
    NOT_REQUIRED,
    PASS,
    STATUSES,
    overall,
)
from ..checks.criteria import CROSSING, LEVEE_TYPE, OVERTOPPING
from ..checks.crossings.check import check_sluice
from ..checks.crossings.river import sluices_of
from ..checks.findings import Finding, worst_first
from ..checks.groups import CRITERIA, GROUPS, STAGED
from ..checks.run import advisory_values, at_wall, deciding, findings_of, of_stretch, unchecked
from ..checks.seepage.criteria import SLIP_LANDSIDE
from ..checks.walls.criteria import COMMON, CREST, RULES
from ..checks.walls.section import earth_finding, is_wall
from ..river.levee_types import outside_reason, types_of, with_types
from ..river.stretches import NO_GROUND, SEEPAGE, WALL, Reach, SectionCut, SubReach
from ..river.walls import united_text
from .sectioned import SectionedSubReach

_WALL_RULES = {each.check for each in RULES}


@dataclass(frozen=True, eq=False)
class CheckedSection:
    """A section with its findings."""

    cut: SectionCut
    findings: tuple[Finding, ...]

    @cached_property
    def deciding(self) -> list[Finding]:
        return deciding(self.findings)

    @cached_property
    def status(self) -> str:
        return overall(finding.status for finding in self.deciding)

    def rank(self, group: str) -> tuple[int, float]:
        """A sort key by one group's findings, worst first. Overtopping counts with seepage."""
        of_group = findings_of(group, self.deciding)
        of_group += [f for f in self.deciding if f.check == OVERTOPPING.check and group == SEEPAGE]
        return min(map(severity, of_group), default=(len(STATUSES), math.inf))

    @cached_property
    def governing(self) -> Finding:
        return min(self.deciding, key=severity)

    @property
    def margin(self) -> float | None:
        """The governing margin, if judged: 1 at the limit, less when worse, 0 if overtopped."""
        rank, margin = severity(self.governing)
        # A wall that bears nothing at all is still not overtopped.
        least = 0.001 if rank >= 0 and findings_of(WALL, [self.governing]) else 0.0
        return max(margin, least) if self.status in (PASS, FAIL) and math.isfinite(margin) else None

    @property
    def basis(self) -> str:
        return ASSUMED if any(f.basis == ASSUMED for f in self.deciding) else MEASURED


@dataclass(frozen=True, eq=False)
class CheckedSubReach:
    """A sub-reach with its checked sections. All of them give its verdict, whichever is pinned."""

    sectioned: SectionedSubReach
    sections: tuple[CheckedSection, ...]
    groups: Sequence[str]

    @property
    def subreach(self) -> SubReach:
        return self.sectioned.subreach

    @cached_property
    def findings(self) -> list[Finding]:
        """The findings that decide the verdict, over all its sections."""
        if not self.sections:
            return [finding for _, finding in _of_stretch(self.subreach)]
        return [finding for section in self.sections for finding in section.deciding]

    @cached_property
    def worst(self) -> CheckedSection | None:
        """The worst section. A tie goes to the least assumed: a survey before its copies."""

        def rank(each: CheckedSection) -> tuple[tuple[int, float], bool, int]:
            assumed = each.cut.assumed.splitlines()
            return severity(each.governing), not of_stretch(each.governing), len(assumed)

        return min(self.sections, key=rank, default=None)

    def worst_in(self, group: str) -> CheckedSection | None:
        """One group's worst section. A tie goes to the worst overall, which saves a sheet."""
        return min(self.sections, key=lambda s: (s.rank(group), s is not self.worst), default=None)

    @property
    def _main_worst(self) -> CheckedSection | None:
        return self.worst_in(SEEPAGE) if SEEPAGE in self.groups else self.worst

    @property
    def pinned(self) -> CheckedSection | None:
        return next((s for s in self.sections if s.cut.section_id == self.sectioned.pinned), None)

    @property
    def representative(self) -> CheckedSection | None:
        """The representative (代表断面): the pinned section, or else seepage's worst."""
        return self.pinned or self._main_worst

    @property
    def key_sections(self) -> list[CheckedSection]:
        """The sections that a checker has to see: each group's worst, and a pinned one."""
        asked = (group for group in self.groups if self.group_status(group) != NOT_REQUIRED)
        found = self.representative, self.worst, *map(self.worst_in, asked)
        return list(dict.fromkeys(filter(None, found)))

    @cached_property
    def status(self) -> str:
        return self._overall(self.findings)

    def group_status(self, group: str) -> str:
        """A group's verdict. An uncovered levee type counts with all, a sluice with seepage."""
        beside = (LEVEE_TYPE.check, *[CROSSING.check] * (group == SEEPAGE))
        of_group = findings_of(group, self.findings)
        return self._overall([*of_group, *(f for f in self.findings if f.check in beside)])

    def group_basis(self, group: str) -> str | None:
        return self._basis(findings_of(group, self.findings))

    def _overall(self, findings: Sequence[Finding]) -> str:
        gaps = bool(self.sectioned.soil_gaps) or not self.sections
        return overall([*(f.status for f in findings), *[NO_DATA] * gaps])

    def stage(self, group: str) -> str | None:
        """The stage that a group's worst section reached; None if neither cleared nor failed."""
        if group not in self.groups or self.group_status(group) in (NO_DATA, ERROR):
            return None
        reached = {STAGED[group].reached(section.findings) for section in self.sections}
        return next((each for each in STAGED[group].titles if each in reached), None)

    @property
    def governing(self) -> Finding | None:
        """The finding that gives the verdict, where one does."""
        worst = self.worst
        return worst.governing if worst and worst.status == self.status != NOT_REQUIRED else None

    @property
    def margin(self) -> float | None:
        return self.worst.margin if self.worst and self.governing else None

    @property
    def warnings(self) -> list[str]:
        found = [
            tr(
                "No section has the soils of km {start:.3f} to {end:.3f}; run the screening again"
                " to cut one there",
                start=start_km,
                end=end_km,
            )
            for start_km, end_km, _ in self.sectioned.soil_gaps
        ]
        found += [
            tr("Section {name} has been edited by hand", name=name)
            for name in sorted(self.sectioned.edited)
        ]
        pinned, worst = self.pinned, self._main_worst
        if pinned and worst and worst is not pinned and not self._as_bad(pinned, worst):
            found.append(
                tr(
                    "The pinned section {pinned} hides a worse one, {worst} ({status}), which"
                    " still gives the verdict",
                    pinned=pinned.cut.section_id,
                    worst=worst.cut.section_id,
                    status=term(worst.status).lower(),
                )
            )
        return found

    def _as_bad(self, section: CheckedSection, worst: CheckedSection) -> bool:
        if SEEPAGE in self.groups:
            return section.rank(SEEPAGE) <= worst.rank(SEEPAGE)
        return severity(section.governing) <= severity(worst.governing)

    def worst_value(self, check: str) -> float | None:
        found = (f for section in self.sections for f in section.findings)
        values = [f.value for f in found if f.check == check and f.value is not None]
        return (max if CRITERIA[check].upper else min)(values, default=None)

    @property
    def advisory_values(self) -> dict[str, float | None]:
        """The least of each advisory value over the sections, by field."""
        by_section = [advisory_values(section.findings) for section in self.sections]
        return {
            field: min(
                (value for each in by_section if (value := each[field]) is not None), default=None
            )
            for field in advisory_values(())
        }

    @property
    def basis(self) -> str | None:
        return self._basis(self.findings)

    def _basis(self, findings: Sequence[Finding]) -> str | None:
        """Whether these findings rest on measured or assumed inputs; None if none has a result."""
        decided = [f for f in findings if f.status in (PASS, FAIL, NOT_REQUIRED)]
        if not decided:
            return None
        on_soils = (
            f for group in GROUPS.values() if group.uses_borings for f in group.own(findings)
        )
        soiled = any(f.status != NOT_REQUIRED for f in on_soils)
        far = self.subreach.basis == ASSUMED and soiled
        return ASSUMED if far or any(f.basis == ASSUMED for f in decided) else MEASURED


@dataclass(frozen=True, eq=False)
class ScreenedRiver:
    """A river's reaches and sub-reaches with their verdicts, and the groups that were checked."""

    reaches: list[tuple[Reach, str]]
    subreaches: list[CheckedSubReach]
    groups: Sequence[str]

    def km_by_status(self) -> dict[str, float]:
        """The official km of each verdict, both banks added."""
        lengths = dict.fromkeys(STATUSES, 0.0)
        for each in self.subreaches:
            lengths[each.status] += each.subreach.end_km - each.subreach.start_km
        return lengths


def severity(finding: Finding) -> tuple[int, float]:
    """A sort key that puts the worst finding first: overtopping, then by status, then by margin."""
    value, limit = finding.value, finding.limit
    if finding.check == OVERTOPPING.check and value is not None and limit is not None:
        return -1, value - limit  # an earth levee that overflows is lost
    if finding.check == CREST.check and value is not None and value < 0:
        return -1, value
    if finding.status == PASS and finding.check in _WALL_RULES:
        return STATUSES.index(PASS), math.inf
    return worst_first(finding)


def paint(
    parts: Sequence[SectionedSubReach],
    findings: Mapping[str, Sequence[Finding]],
    groups: Sequence[str],
) -> ScreenedRiver:
    """Judge each sub-reach from `findings`, by section id. What lacks them is `no_data`."""
    screened = [
        CheckedSubReach(
            part,
            tuple(
                _checked(part.subreach, cut, findings.get(cut.section_id, ()), groups)
                for cut in part.cuts
            ),
            groups,
        )
        for part in parts
    ]
    checked = {section.cut.section_id: section for each in screened for section in each.sections}
    screened = [
        _without_safe_gaps(each, checked) if each.sectioned.soil_gaps else each for each in screened
    ]
    screened = list(map(_with_stretch_findings, screened))
    return ScreenedRiver(_reaches(screened), screened, groups)


def _of_stretch(subreach: SubReach) -> list[tuple[float, Finding]]:
    """The findings that no section can show (levee type, sluices), each with its km."""
    middle_km = (subreach.start_km + subreach.end_km) / 2
    reason = outside_reason(subreach.levee_type)
    found = [(middle_km, LEVEE_TYPE.without_verdict(NO_DATA, reason))] if reason else []
    return found + [(sluice.km, check_sluice(sluice)) for sluice in sluices_of(subreach)]


def _with_stretch_findings(each: CheckedSubReach) -> CheckedSubReach:
    """The sub-reach with each such finding in its nearest section; first, so it wins a tie."""
    sections = list(each.sections)
    for km, finding in reversed(_of_stretch(each.subreach) if sections else ()):
        at = int(np.argmin([abs(section.cut.km - km) for section in sections]))
        sections[at] = replace(sections[at], findings=(finding, *sections[at].findings))
    return replace(each, sections=tuple(sections))


def _without_safe_gaps(
    each: CheckedSubReach, checked: Mapping[str, CheckedSection]
) -> CheckedSubReach:
    """The sub-reach less each soil gap whose sections, outside it, would all pass in it too."""

    def sound(name: str) -> bool:
        other = checked[name]
        return _checked(each.subreach, other.cut, other.findings, each.groups).status == PASS

    gaps = (
        gap
        for gap in each.sectioned.soil_gaps
        if not (each.sections and gap.outside and all(map(sound, gap.outside)))
    )
    return replace(each, sectioned=replace(each.sectioned, soil_gaps=tuple(gaps)))


def _checked(
    subreach: SubReach, cut: SectionCut, findings: Sequence[Finding], groups: Sequence[str]
) -> CheckedSection:
    if cut.ground == NO_GROUND:
        findings = ()  # any there are come from a file that an earlier run left
    findings = [each for each in findings if not of_stretch(each)]  # they are found anew
    done = {finding.check for finding in findings}
    walled = bool(subreach.class_in(WALL) or subreach.walls)
    if walled:  # of equal findings, the first is said to govern
        groups = sorted(groups, key=lambda group: group != WALL)
    lacking = _stand_ins(cut, findings, groups, walled)
    complete = []
    for finding in (*findings, *(each for each in lacking if each.check not in done)):
        stale = finding.check == SLIP_LANDSIDE.check and (finding.limit or 0) < subreach.fs_required
        if stale and finding.value is not None:  # the sub-reach was made stricter since
            judged = SLIP_LANDSIDE.judge(finding.value, subreach.fs_required, finding.reason)
            finding = replace(finding, status=judged.status, limit=judged.limit)
        complete.append(finding)
    return CheckedSection(replace(cut, subreach_id=subreach.subreach_id), tuple(complete))


def _stand_ins(
    cut: SectionCut, findings: Sequence[Finding], groups: Sequence[str], walled: bool
) -> list[Finding]:
    """A stand-in finding for each check that the section ought to have."""
    why = NO_DATA, cut.missing or tr("the section has not been checked")
    if any(each.status != NOT_REQUIRED for each in findings_of(WALL, findings)):
        others = (at_wall(g) for g in groups if g != WALL)
        of_wall = (each.without_verdict(*why) for each in (CREST, *COMMON))
        return [*of_wall, *(finding for each in others for finding in each)]
    earth = (findings or not walled) and not (cut.section and is_wall(cut.section))
    lacking = [replace(each, question=cut.question) for each in unchecked(groups, *why)]
    return [earth_finding() if earth and f.check == CREST.check else f for f in lacking]


def _reaches(screened: Sequence[CheckedSubReach]) -> list[tuple[Reach, str]]:
    members: dict[str, list[CheckedSubReach]] = defaultdict(list)
    for each in screened:
        members[each.subreach.reach_id].append(each)
    reaches: list[tuple[Reach, str]] = []
    for reach_id, in_reach in members.items():
        parts = sorted((each.subreach for each in in_reach), key=lambda part: part.start_km)
        xy = np.vstack([parts[0].xy, *(part.xy[1:] for part in parts[1:])])
        first = parts[0]
        place = reach_id, first.river, first.bank, first.start_km, parts[-1].end_km, xy
        reach = Reach(*place, united_text([part.walls for part in parts]))
        reach = with_types(reach, (typed for part in parts for typed in types_of(part)))
        reaches.append((reach, overall(each.status for each in in_reach)))
    return reaches


def bank_title(each: CheckedSubReach) -> str:
    return f"{each.subreach.river} {term(each.subreach.bank)}".strip()
