"""Piping and uplift together: which applies, and how open questions change the findings."""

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
from .countermeasure_checks import well_notes
from .criteria import PIPING_HORIZONTAL, PIPING_VERTICAL, UPLIFT
from .face_questions import UncertainFace, as_earth, uncertain_faces
from .flow.flood import Seepage
from .piping import THINNEST_M, Peak, gradient_findings
from .settings import SeepageSettings
from .uplift import UpliftCheck, how_to_find_cover

SAND_K_CM_S = 1e-2  # of clay that no log shows, were it sand
MOST_SINGLE_DITCHES = 3
Solve = Callable[[Section, Strata], Seepage]


class PipingResult(NamedTuple):
    """The two gradients and G/W of one version of a section, each with its worst place."""

    section: Section
    seepage: Seepage
    findings: list[Finding]
    peaks: dict[str, Peak]  # by check id


def check_version(
    section: Section, strata: Strata, seepage: Seepage, settings: SeepageSettings
) -> PipingResult:
    """Check both gradients and G/W on one version of a section."""
    uplift, uplift_peak = UpliftCheck(section, strata, seepage, settings).finding()
    findings, peaks = gradient_findings(section, strata, seepage, settings)
    if not findings:
        covered = NOT_REQUIRED, tr("clay or silt covers the ground at the landside toe")
        findings = [each.without_verdict(*covered) for each in (PIPING_VERTICAL, PIPING_HORIZONTAL)]
        if uplift.status == NO_DATA:
            why, topic = uplift.reason, uplift.question
            findings = [replace(f, status=NO_DATA, reason=why, question=topic) for f in findings]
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
    return PipingResult(section, seepage, findings, peaks)


def results_by_answer(
    section: Section, strata: Strata, seepage: Seepage, settings: SeepageSettings, solve: Solve
) -> dict[str, PipingResult]:
    """Check each version: first with all uncertain faces as built, last with all as earth."""
    found = {tr("If it is built"): check_version(section, strata, seepage, settings)}
    for answer, uncertain in _answers(_landward(section)):
        version = as_earth(section, uncertain)
        # Only a ditch changes the flow: a lined one is tight, and an earth one drains.
        same_flow = version.structures.ditches == section.structures.ditches
        flow = seepage if same_flow else solve(version, strata)
        found[answer] = check_version(version, strata, flow, settings)
    return found


def _landward(section: Section) -> list[UncertainFace]:
    return [each for each in uncertain_faces(section) if each.from_x_m > section.crest_top[0]]


def _answers(uncertain: list[UncertainFace]) -> Iterator[tuple[str, list[UncertainFace]]]:
    """Each answer and the faces that it makes earth. One earth ditch alone is its worst case."""
    ditches = [each for each in uncertain if each.ditch]
    faces = [each for each in uncertain if not each.ditch]
    if ditches and faces:
        yield tr("If only the ditches are lined"), faces
    for ditch in ditches[:MOST_SINGLE_DITCHES] if len(ditches) > 1 else ():
        answer = tr("If only the ditch at x = {x_m:.1f} is earth", x_m=ditch.from_x_m)
        yield answer, [*faces, ditch]
    if uncertain:
        yield tr("If it is earth"), uncertain


def combine_answers(answers: dict[str, PipingResult]) -> list[tuple[Finding, PipingResult]]:
    """Each check's finding over all the answers, and the result that its value comes from."""
    built = next(iter(answers.values()))
    uncertain = _landward(built.section)
    if not uncertain:
        return [(finding, built) for finding in built.findings]
    found = []
    for number in range(len(built.findings)):
        own = {answer: each.findings[number] for answer, each in answers.items()}
        value = either_way(uncertain[0].question(), own).value
        source = next(each for each in answers.values() if each.findings[number].value == value)
        peak = source.peaks.get(source.findings[number].check)
        x_m = peak.x_m if peak else built.section.landside_toe_x_m
        # Where it is worst as built, it is a ditch's drainage that makes the difference.
        suspects = [each for each in uncertain if each.ditch] if source is built else []
        nearest = min(suspects or uncertain, key=lambda each: each.apart_m(x_m))
        found.append((either_way(nearest.question(), own), source))
    return found


def recheck_unlogged_cover(
    found: list[tuple[Finding, PipingResult]],
    strata: Strata,
    settings: SeepageSettings,
    solve: Solve,
) -> list[tuple[Finding, PipingResult]]:
    """Leave the gradients open if clay at the toe that no log shows would fail them as sand."""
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
    other = check_version(version, sandy, solve(version, sandy), settings)
    question = Question(
        "cover",
        tr("Is the top of the ground at the landside toe clay? No log shows it."),
        how_to_find_cover(),
    )
    merged = []
    for (finding, source), as_sand in zip(found[:2], other.findings):
        both = either_way(question, {tr("If it is clay"): finding, tr("If it is sand"): as_sand})
        asked = finding.status in (PASS, NOT_REQUIRED) and both.status == NO_DATA
        # The sheets show the section as it is, so they cannot work out a value of the other.
        merged.append((both if asked else finding, source))
    return [*merged, *found[2:]]
