"""The seepage group: solve one flood, then check slip, piping and uplift in it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ...base.language import listed, tr
from ...base.verdicts import FAIL, NO_DATA, NOT_REQUIRED, PASS
from ...errors import SolverError
from ...section.model import Section
from ...section.strata import Strata, build_strata
from ..findings import Finding, Outcome
from ..open_questions import high_ground_question, shows_little_land
from . import criteria, piping_and_uplift
from .backward_erosion import check_backward_erosion
from .countermeasure_checks import (
    CoverUplift,
    cover_finding,
    cover_uplift,
    drain_finding,
    drain_path,
)
from .face_questions import uncertain_faces
from .flow.flood import Seepage, solve_seepage
from .piping import Peak
from .settings import DEFAULT, FINE, Accuracy, SeepageSettings
from .slip.check import LANDSIDE, RIVERSIDE
from .slip.search import CriticalCircle
from .slip.verdict import SlopeCheck

BALANCE_LIMIT = 0.01
# How near its limit a value may lie before the default accuracy cannot be trusted with it.
# A pass gets more room than the largest error that docs/verification.md records.
CLOSE_FAILURE = {">=": 0.04, ">": 0.04, "<": 0.08}
CLOSE_PASS = {">=": 0.08, ">": 0.08, "<": 0.25}
_SENSE = {criterion.check: criterion.sense for criterion in criteria.SEEPAGE + criteria.OF_WORKS}


@dataclass(frozen=True, eq=False)
class SeepageDetail:
    """What the figures and the calculation sheet show of the seepage checks."""

    strata: Strata
    seepage: Seepage
    circles: dict[str, CriticalCircle]  # by check id
    peaks: list[Peak]
    cover_uplift: CoverUplift | None = None
    # By check id, the flow that a peak was read in. It is not `seepage` if a ditch was earth.
    flows: dict[str, Seepage] = field(default_factory=dict)


def check_seepage(section: Section, settings: SeepageSettings) -> Outcome:
    """Check a section, and again at fine accuracy if a value close to its limit decides."""
    if on_high_land(section):
        reason = tr("the landside ground is at or above the design high water (掘込)")
        exempt = [c.without_verdict(NOT_REQUIRED, reason) for c in criteria.SEEPAGE]
        if shows_little_land(section):
            question = high_ground_question(section.land_width_m)
            known = tr("If so, there is no levee to check (掘込); if not, its toe is not shown")
            exempt = [question.leaves_open(each, known) for each in exempt]
        return Outcome(tuple(exempt))
    if section.no_data:
        return Outcome(tuple(c.without_verdict(NO_DATA, section.no_data) for c in criteria.SEEPAGE))
    if settings.accuracy == FINE.name:
        return solve(section, settings, FINE, advise=True)
    outcome = solve(section, settings, DEFAULT, advise=True)
    if section.high_water_z_m > section.crest_z_m or not needs_fine_accuracy(outcome.findings):
        return outcome
    try:
        return solve(section, settings, FINE, advise=True)
    except SolverError as error:
        raise SolverError(
            tr("a value is close to its limit, and at fine accuracy {error}", error=error)
        ) from error


def solve(
    section: Section, settings: SeepageSettings, accuracy: Accuracy, advise: bool = False
) -> Outcome:
    """Solve the flood and make every finding, at one accuracy. `advise` adds the values and
    warnings that change no verdict."""
    strata = build_strata(section)
    flow_of = partial(solve_seepage, accuracy=accuracy, gauge_m=settings.gauge_m)
    seepage = flow_of(section, strata)
    facts: dict[str, Any] = {
        "accuracy": accuracy.name,
        "water_balance_error": seepage.water_balance_error,
        "pore_pressure": settings.pore_pressure,
        "nodes": len(seepage.mesh.z_m),
        "steps": len(seepage.time_h) - 1,
    }
    answers = piping_and_uplift.results_by_answer(section, strata, seepage, settings, flow_of)
    versions = list(answers.values())
    findings, circles, slips_as_built = [], {}, []
    for side, name in ((LANDSIDE, "landside"), (RIVERSIDE, "riverside")):
        slope = SlopeCheck(section, strata, seepage, side, settings, accuracy.search)
        circle, crest = slope.circle(), None
        if circle and advise and side == LANDSIDE:
            on_crest = circle.entry_x_m <= section.shoulders_x_m[1]
            crest = circle if on_crest else slope.circle(from_crest=True)
            circle = crest if crest and crest.fs < circle.fs else circle
        slips_as_built.append(slope.finding(circle))
        finding, circle = slope.verdict(circle, versions[-1].seepage)
        if circle:
            circles[finding.check] = circle
        if circle and settings.bishop:
            other = slope.circle(bishop=True)
            facts[f"fs_{name}_bishop"] = other and other.fs
            if other:
                reason = tr("{reason}; Bishop gives {fs:.3f}", reason=finding.reason, fs=other.fs)
                finding = replace(finding, reason=reason)
        if advise:
            warnings = (*finding.warnings, *slope.cohesion_warnings(finding))
            finding = replace(
                finding, warnings=warnings, advisory_value=crest.fs if crest else None
            )
        findings.append(finding)

    piping_results = piping_and_uplift.combine_answers(answers)
    piping_results = piping_and_uplift.recheck_unlogged_cover(
        piping_results, strata, settings, flow_of
    )
    findings += [finding for finding, _ in piping_results]
    findings = _failing_either_way(findings, slips_as_built, versions)
    if advise and (piping := check_backward_erosion(section, strata)):
        warnings = (*findings[3].warnings, *[piping.warning()] * (piping.ratio < 1))
        findings[3] = replace(findings[3], warnings=warnings, advisory_value=piping.ratio)
    path, lift = drain_path(section), cover_uplift(section, strata, seepage)
    findings += [drain_finding(path)] if path else []
    findings += [cover_finding(lift)] if lift else []
    balance = max(each.seepage.water_balance_error for each in versions)
    findings[0] = replace(
        findings[0], warnings=(*_model_warnings(section, balance), *findings[0].warnings)
    )
    peaks = [source.peaks[f.check] for f, source in piping_results if f.check in source.peaks]
    peaks += [lift.peak] if lift else []
    flows = {finding.check: source.seepage for finding, source in piping_results}
    detail = SeepageDetail(strata, seepage, circles, peaks, lift, flows)
    return Outcome(tuple(findings), facts, detail)


def _failing_either_way(
    findings: list[Finding], slips: list[Finding], versions: list[piping_and_uplift.PipingResult]
) -> list[Finding]:
    """Turn open questions into failures if some check fails under every answer. `slips` are the
    slip findings with every ditch lined."""
    slipping = [s.status == FAIL and f.question != "standing" for s, f in zip(slips, findings)]
    failing = [
        [fails and each.seepage is versions[0].seepage for fails in slipping]
        + [finding.status == FAIL for finding in each.findings]
        for each in versions
    ]
    if any(f.status == FAIL for f in findings) or not all(map(any, failing)):
        return findings
    note = tr("The section fails either way, by one check or another")
    return [
        replace(
            f, status=FAIL, question="", reason=tr("{note}. {reason}", note=note, reason=f.reason)
        )
        if any(fails) and f.question
        else f
        for f, fails in zip(findings, zip(*failing))
    ]


def on_high_land(section: Section) -> bool:
    """Whether all of the section's land lies at or above the design high water (掘込)."""
    x_m, z_m = section.surface_xz_m.T
    land_z_m = float(z_m[x_m >= section.landside_toe_x_m].min(initial=section.landside_toe_z_m))
    return section.no_levee or section.riverside_toe_z_m < section.high_water_z_m <= land_z_m


def needs_fine_accuracy(findings: tuple[Finding, ...]) -> bool:
    """Whether some value is close to its limit while no other fails clearly."""
    close = clear_failure = False
    for finding in findings:
        if finding.value is not None and finding.limit and finding.question != "standing":
            cleared = finding.status in (PASS, NOT_REQUIRED)
            room = (CLOSE_PASS if cleared else CLOSE_FAILURE)[_SENSE[finding.check]]
            near = abs(finding.value / finding.limit - 1) <= room
            near &= finding.check != criteria.DRAIN_GRADIENT.check  # no mesh changes it
            close |= near
            clear_failure |= finding.status == FAIL and not near
    return close and not clear_failure


def _model_warnings(section: Section, balance_error: float) -> list[str]:
    warnings = []
    if not balance_error <= BALANCE_LIMIT:
        warnings.append(tr("The water balance is out by {error:.1%}", error=balance_error))
    if section.high_water_z_m > section.crest_z_m:
        warnings.append(
            tr("The river overtops the crest; seepage is checked with its peak at the crest")
        )
    if section.short_of_land:
        warnings.append(
            tr(
                "The model ends {width_m:.0f} m past the landside toe, where the water table is "
                "held. Unless a ditch or river holds it there, extend the ground to ten heights: "
                "a short model understates the pressures",
                width_m=section.land_width_m,
            )
        )
    if undeclared := [each for each in uncertain_faces(section) if not each.declared]:
        warnings.append(
            tr(
                "Nothing says whether the steep faces or ditches at x = {places} are lined; the "
                "section is checked both ways",
                places=listed(f"{each.from_x_m:.1f}" for each in undeclared),
            )
        )
    return warnings
