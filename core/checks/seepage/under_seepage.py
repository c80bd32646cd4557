"""Piping and uplift on the land side: which check applies, under each answer to what is open."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...base.language import tr
from ...base.verdicts import NO_DATA, NOT_REQUIRED, PASS
from ...section.model import Section
from ...section.retention import STANDARD
from ...section.strata import Strata, build_strata
from ..findings import Finding
from ..open_questions import Question, either_way
from .criteria import PIPING_HORIZONTAL, PIPING_VERTICAL, UPLIFT
from .face_questions import Doubt, as_earth, doubts_of
from .flow.flood import Seepage
from .piping import THINNEST_M, Peak, gradient_findings
from .settings import SeepageSettings
from .uplift import Covers, how_to_bore
from .work_checks import well_notes

SAND_K_CM_S = 1e-2  # of clay that no log shows, were it sand
MOST_SINGLE_DITCHES = 3
Solve = Callable[[Section, Strata], Seepage]


class Reading(NamedTuple):
    """The two gradients and G/W of one version of a section, each with its worst place."""

    section: Section
    seepage: Seepage
    findings: list[Finding]
    peaks: dict[str, Peak]  # by check id


def read(section: Section, strata: Strata, seepage: Seepage, settings: SeepageSettings) -> Reading:
    uplift, uplift_peak = Covers(section, strata, seepage, settings).finding()
    findings, peaks = gradient_findings(section, strata, seepage, settings)
    if not findings:
        covered = NOT_REQUIRED, tr("clay or silt covers the ground at the landside toe")
        findings = [each.without_verdict(*covered) for each in (PIPING_VERTICAL, PIPING_HORIZONTAL)]
        if uplift.status == NO_DATA:
            unknown = {"status": NO_DATA, "reason": uplift.reason, "question": uplift.question}
            findings = [replace(each, **unknown) for each in findings]  # type: ignore[arg-type]
    findings.append(uplift)
    if section.land_width_m <= settings.toe_window_m:
        reason = tr("the section ends at the landside toe, and shows nothing of the land")
        findings = [
            replace(f, status=NO_DATA, value=None, reason=reason) if f.status == PASS else f
            for f in findings
        ]
    for note in well_notes(section):
        findings = [
            f
            if f.value is None
            else replace(f, reason=tr("{reason}; {note}", reason=f.reason, note=note))
            for f in findings
        ]
    if uplift_peak:
        peaks[UPLIFT.check] = uplift_peak
    return Reading(section, seepage, findings, peaks)


def readings(
    section: Section, strata: Strata, seepage: Seepage, settings: SeepageSettings, solve: Solve
) -> dict[str, Reading]:
    """By answer: first with every doubtful face and ditch as built, last with all as earth."""
    found = {tr("If it is built"): read(section, strata, seepage, settings)}
    for answer, doubts in _answers(_landward(section)):
        version = as_earth(section, doubts)
        # Only a ditch changes the flow: a lined one is tight, and an earth one drains.
        same_flow = version.structures.ditches == section.structures.ditches
        flow = seepage if same_flow else solve(version, strata)
        found[answer] = read(version, strata, flow, settings)
    return found


def _landward(section: Section) -> list[Doubt]:
    return [each for each in doubts_of(section) if each.from_x_m > section.crest_top[0]]


def _answers(doubts: list[Doubt]) -> Iterator[tuple[str, list[Doubt]]]:
    """A place is at its worst when it is earth and no other ditch relieves it."""
    ditches = [each for each in doubts if each.ditch]
    faces = [each for each in doubts if not each.ditch]
    if ditches and faces:
        yield tr("If only the ditches are lined"), faces
    for ditch in ditches[:MOST_SINGLE_DITCHES] if len(ditches) > 1 else ():
        answer = tr("If only the ditch at x = {x_m:.1f} is earth", x_m=ditch.from_x_m)
        yield answer, [*faces, ditch]
    if doubts:
        yield tr("If it is earth"), doubts


def agreed(answers: dict[str, Reading]) -> list[tuple[Finding, Reading]]:
    """Each check's finding over all the answers, and the reading that its value comes from."""
    built = next(iter(answers.values()))
    doubts = _landward(built.section)
    if not doubts:
        return [(finding, built) for finding in built.findings]
    found = []
    for number in range(len(built.findings)):
        own = {answer: each.findings[number] for answer, each in answers.items()}
        value = either_way(doubts[0].question(), own).value
        source = next(each for each in answers.values() if each.findings[number].value == value)
        peak = source.peaks.get(source.findings[number].check)
        x_m = peak.x_m if peak else built.section.landside_toe_x_m
        # Where it is worst as built, it is a ditch's drainage that makes the difference.
        suspects = [each for each in doubts if each.ditch] if source is built else []
        nearest = min(suspects or doubts, key=lambda each: each.apart_m(x_m))
        found.append((either_way(nearest.question(), own), source))
    return found


def with_guessed_cover(
    found: list[tuple[Finding, Reading]], strata: Strata, settings: SeepageSettings, solve: Solve
) -> list[tuple[Finding, Reading]]:
    """Clay at the toe that no log shows, as when a log is carried up to the ground, exempts from
    the gradients only if they would also pass were it sand."""
    section = found[0][1].section
    x_m = np.array([min(section.landside_toe_x_m + 0.01, strata.x_m[-1])])
    slots = strata.soil[strata.strip(x_m)[0]][-np.diff(strata.boundaries(x_m)[0]) > THINNEST_M]
    guessed = set()
    for soil in (strata.soils[index] for index in slots):
        if soil.logged or not soil.fine:
            break
        guessed.add(soil)
    if not guessed or all(finding.status not in (PASS, NOT_REQUIRED) for finding, _ in found[:2]):
        return found
    sand = {"kind": "sand", "retention": STANDARD["sand"], "k_vertical_cm_s": None}
    layers = [
        replace(each, soil=replace(each.soil, k_cm_s=SAND_K_CM_S, **sand))  # type: ignore[arg-type]
        if each.soil in guessed
        else each
        for each in section.layers
    ]
    version = replace(section, layers=tuple(layers))
    sandy = build_strata(version)
    other = read(version, sandy, solve(version, sandy), settings)
    question = Question(
        "cover",
        tr("Is the top of the ground at the landside toe clay? No log shows it."),
        how_to_bore(),
    )
    merged = []
    for (finding, source), as_sand in zip(found[:2], other.findings):
        both = either_way(question, {tr("If it is clay"): finding, tr("If it is sand"): as_sand})
        asked = finding.status in (PASS, NOT_REQUIRED) and both.status == NO_DATA
        # The sheets show the section as it is, so they cannot work out a value of the other.
        merged.append((both if asked else finding, source))
    return [*merged, *found[2:]]
