"""The shape group: a levee's height, width and slopes against the standard section."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...base.language import tr
from ...base.verdicts import ASSUMED, NO_DATA, NOT_REQUIRED, PASS
from ...section.file import further_keys
from ...section.model import Section
from ..findings import Finding, Outcome
from ..open_questions import either_way, high_ground_question, shows_little_land
from . import criteria
from .advice import body_soils, extra_fill, fill_advice
from .detail import Assumption, ShapeDetail, with_assumptions
from .findings import crest_width, freeboard, parapet, slope_finding, surge_crest
from .inputs import read_fill, read_inputs
from .outline import measure_outline
from .settings import ShapeSettings


def validate(section: Section) -> None:
    """Raise InputError if the section's shape keys are invalid."""
    read_inputs(section)
    for soil in body_soils(section):
        read_fill(section, soil)


def check_shape(section: Section, settings: ShapeSettings) -> Outcome:
    """Check a section's freeboard, crest width, slopes, parapet and height against surges."""
    inputs = read_inputs(section)
    outline = measure_outline(section, inputs, settings)
    detail = ShapeDetail(
        inputs,
        outline,
        section.high_water_z_m,
        section.landside_toe_z_m,
        _is_high_land(section),
        extra_fill(section, outline.crest_z_m),
    )
    if detail.high_land:
        findings = _high_land_findings(detail)
    else:
        findings = _levee_findings(section, detail, settings)
    if detail.high_land and shows_little_land(section):
        question = high_ground_question(section.land_width_m)
        findings = [
            either_way(question, {tr("If it does"): exempt, tr("If not"): own})
            if own.status not in (PASS, NOT_REQUIRED)
            else exempt
            for exempt, own in zip(findings, _levee_findings(section, detail, settings))
        ]
    findings.append(surge_crest(detail))
    findings = [f if f.value is None else with_assumptions(f, *inputs.assumed) for f in findings]

    notes = [str(text) for f in findings for text in f.warnings if isinstance(text, Assumption)]
    findings = [replace(f, warnings=tuple(map(str, f.warnings))) for f in findings]
    if inputs.borrowed:
        findings = [_on_borrowed_shape(finding) for finding in findings]
    facts = {} if detail.high_land else {"extra_fill_m": detail.extra_fill.thickness_m}
    return Outcome(tuple(findings), facts, detail, tuple(dict.fromkeys(notes)))


def _levee_findings(
    section: Section, detail: ShapeDetail, settings: ShapeSettings
) -> list[Finding]:
    return [
        freeboard(detail),
        crest_width(detail, settings),
        slope_finding(detail, "riverside", settings),
        slope_finding(detail, "landside", settings).with_warnings(*fill_advice(section)),
        parapet(detail),
    ]


def _is_high_land(section: Section) -> bool:
    x_m, z_m = section.surface_xz_m.T
    land_z_m = z_m[x_m >= section.landside_toe_x_m].min(initial=section.landside_toe_z_m)
    return section.no_levee or bool(section.high_water_z_m < land_z_m)


def _high_land_findings(detail: ShapeDetail) -> list[Finding]:
    reason = tr("the landside ground is at or above the design high water (掘込)")
    findings = [each.without_verdict(NOT_REQUIRED, reason) for each in criteria.SHAPE[:-1]]
    width_m, chord = np.ptp(detail.outline.crest_x_m), detail.outline.slopes["landside"].steepest
    steep = chord and chord.gentlest_n < criteria.STEEPEST_N
    if detail.height_m >= criteria.LOW_LEVEE_M and (steep or width_m < criteria.HIGH_LAND_CREST_M):
        advice = tr(
            "A bank {height_m:.1f} m high stands on the high land; if it is kept as a levee, it "
            "needs a crest of 3 m and slopes of 1:2",
            height_m=detail.height_m,
        )
        findings[1] = findings[1].with_warnings(advice)
    return findings


def _on_borrowed_shape(finding: Finding) -> Finding:
    if finding.status == NO_DATA:
        return finding
    reason = tr("{reason} (on the shape of the nearest survey)", reason=finding.reason)
    return replace(finding, basis=ASSUMED, reason=reason)


def asked(section: Section) -> bool:
    """Whether the section gives any input for the shape group."""
    return any(further_keys(section).get(key) is not None for key in ("discharge_m3_s", "shape"))
