"""The third stage's finding (河川堤防の耐震点検マニュアル 5)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ....base.language import listed, tr
from ....base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS
from ....errors import SolverError
from ...findings import Finding, Outcome
from ..criteria import STAGE3, with_assumptions
from ..first_stages import SeismicDetail
from ..foundation import advice_on_open_end, is_deep, why_too_short
from ..motions import MOTIONS
from ..profile import Profile
from ..settings import SeismicSettings
from ..stages import stage
from ..treatment import Treatment
from .analysis import Deformation, Model
from .chart import DEFAULT_CURVE
from .site import Site

SUSPECT_STIFFNESS_RATIO = 10.0  # as stiff as the default curve


def with_third_stage(earlier: Outcome, treatment: Treatment, settings: SeismicSettings) -> Outcome:
    """Add the third stage's finding to the outcome of the first two."""
    detail: SeismicDetail = earlier.detail
    finding = _not_run(earlier, settings)
    if finding:
        return replace(earlier, findings=(*earlier.findings, finding))
    chart = detail.inputs.stiffness_chart
    try:
        models = [Model(site, settings) for site in _sites(detail, treatment)]
        found = [each for model in models for each in model.deformations(chart or DEFAULT_CURVE)]
    except SolverError as error:
        finding = STAGE3.without_verdict(ERROR, str(error))
        return replace(earlier, findings=(*earlier.findings, finding))
    found.sort(key=lambda each: -each.settlement_m)
    detail = replace(detail, deformations=tuple(found))
    finding, notes = _settlement_finding(detail), list(_assumed(detail, settings))
    lacking = _why_no_pass(earlier.findings, detail, settings) if finding.status == PASS else ""
    if chart is None and finding.status != ERROR:
        finding = _warned(_indicative(finding), lacking)
    elif lacking:
        finding = STAGE3.without_verdict(NO_DATA, lacking)
    elif finding.status == PASS:
        finding = _warned(finding, _advice_on_units(detail))
    facts = {
        "indicative": chart is None,
        "motion": found[0].motion,
        "flow_m": found[0].flow_m,
        "reconsolidation_m": found[0].reconsolidation_m,
        "capped": found[0].settlement_m > detail.most_settlement_m,
    }
    return Outcome(
        (*earlier.findings, with_assumptions(finding, notes)),
        {**earlier.facts, STAGE3.check: facts} if finding.value is not None else earlier.facts,
        detail,
        # What does not decide does not make the section's verdict an assumed one.
        tuple(dict.fromkeys((*earlier.assumed, *(notes if chart else ())))),
    )


def _not_run(earlier: Outcome, settings: SeismicSettings) -> Finding | None:
    """The third stage's finding if it need not or cannot be run; else None."""
    first, *second = earlier.findings
    reached, detail = stage(earlier.findings), earlier.detail
    if reached in (None, "exempt", "too_low"):
        return STAGE3.without_verdict(second[0].status, second[0].reason)
    forced = settings.seismic_stage3 == "always" and _foundations(detail)
    if reached == "needs_stage2" and not forced:
        reason = next(each.reason for each in second if each.status not in (PASS, NOT_REQUIRED))
        return STAGE3.without_verdict(NO_DATA, reason)
    # The exemption of treated ground rests on no calculation, so this one is still made.
    if reached == "needs_stage3" or detail.improved or forced:
        off = STAGE3.without_verdict(NO_DATA, tr("the third stage is turned off"))
        return off if settings.seismic_stage3 == "never" else None
    if first.status == PASS:
        return STAGE3.without_verdict(NOT_REQUIRED, tr("the first stage has cleared it"))
    return STAGE3.without_verdict(NOT_REQUIRED, tr("the second stage has cleared it"))


def _foundations(detail: SeismicDetail) -> list[Profile]:
    return [each for each in detail.profiles if not each.column.body_only]


def _sites(detail: SeismicDetail, treatment: Treatment) -> Iterator[Site]:
    """Each column's foundation under its own body, and under the worst body if that is wet."""
    bodies = [each for each in detail.profiles if each.column.body_bottom_z_m is not None]
    worst = detail.body.profile if detail.body else next(iter(bodies), None)
    untested = [stratum for each in detail.profiles for stratum in each.plasticity_unknown]
    plastic = bool(untested) and all(stratum in detail.plastic for stratum in untested)
    for foundation in _foundations(detail):
        own = [each for each in bodies if each is foundation]
        borrowed = not own or (detail.body and detail.body.slices and worst is not foundation)
        for body in (*own, worst) if borrowed else own:
            yield Site(treatment, detail.levels, foundation, body, plastic)


def _settlement_finding(detail: SeismicDetail) -> Finding:
    worst = detail.deformations[0]
    working = tr("no soil liquefies")
    if worst.liquefied.any():
        working = tr(
            "{motion}: the crest sinks {flow_m:.2f} m as the soil flows, and {drained_m:.2f} m as"
            " it reconsolidates",
            motion=tr(MOTIONS[worst.motion]),
            flow_m=worst.flow_m,
            drained_m=worst.reconsolidation_m,
        )
    if worst.settlement_m > detail.most_settlement_m:
        working = tr("{working}; the sum is capped at 75 % of the height", working=working)
    reason = tr("{working} (soils: {names})", working=working, names=worst.model.site.name)
    allowed_m = round(worst.model.crest_z_m - detail.check_level_z_m, 9)
    value_m = float(np.minimum(worst.settlement_m, detail.most_settlement_m))
    advice = (text for each in _open_ended(detail) for text in advice_on_open_end(each))
    return STAGE3.judge(value_m, allowed_m, reason, dict.fromkeys(advice))


def _indicative(finding: Finding) -> Finding:
    """The finding with its values but no verdict, for lack of the stiffness chart."""
    values = {"working": finding.reason, "allowed_m": finding.limit}
    if finding.status == FAIL:
        reason = tr(
            "indicative only, without the guideline's stiffness chart: over the {allowed_m:.2f} m"
            " allowed. {working}",
            **values,
        )
    else:
        reason = tr(
            "indicative only, without the guideline's stiffness chart: within the {allowed_m:.2f} m"
            " allowed, which clears nothing. {working}",
            **values,
        )
    return replace(finding, status=NO_DATA, reason=reason)


def _warned(finding: Finding, text: str) -> Finding:
    return replace(finding, warnings=(*finding.warnings, text)) if text else finding


def _advice_on_units(detail: SeismicDetail) -> str:
    """A warning if the chart seems to be in kN/m² or per cent, which would clear any levee."""
    chart, worst = detail.inputs.stiffness_chart, detail.deformations[0]
    fl, rl = worst.fl[worst.liquefied], worst.model.state.rl[worst.liquefied]
    if chart is None or not fl.size:
        return ""
    times = float(np.median(chart.ratio(fl, rl) / DEFAULT_CURVE.ratio(fl, rl)))
    if times < SUSPECT_STIFFNESS_RATIO:
        return ""
    return tr(
        "The stiffness chart makes this soil {times:.0f} times as stiff as the default curve does."
        " Check that g1_ratio is the plain ratio G1/σ'c, and not kN/m² or per cent",
        times=times,
    )


def _why_no_pass(
    earlier: Sequence[Finding], detail: SeismicDetail, settings: SeismicSettings
) -> str:
    """Why these soils can fail the section but not clear it; blank if they can."""
    toes_m, columns = detail.levels.toes_z_m, [each.column for each in _foundations(detail)]
    reasons = [each.reason for each in earlier if each.status in (NO_DATA, ERROR)]
    unknown = dict.fromkeys(
        each.model.site.beds[bed].soil.name
        for each in detail.deformations
        for bed in np.unique(each.model.state.bed[each.model.state.unknown])
    )
    if unknown:
        reasons.append(tr("{soils}: n_value is missing, so FL is not known", soils=listed(unknown)))
    if any(is_deep(column, toes_m, settings) for column in columns):
        columns = [each.column for each in _open_ended(detail)]
    reasons += [why_too_short(column, toes_m, settings) for column in columns if column.logged]
    if detail.body and not detail.body.profile.column.through_body:
        reasons.append(tr("no boring passes through the body, which may be saturated"))
    return next(filter(None, reasons), "")


def _open_ended(detail: SeismicDetail) -> list[Profile]:
    """The columns that end in soil that liquefies."""
    return [x for x in _foundations(detail) if any(map(x.slices[-1].liquefies, MOTIONS))]


def _assumed(detail: SeismicDetail, settings: SeismicSettings) -> Iterator[str]:
    chart, found = detail.inputs.stiffness_chart, detail.deformations
    if chart is None:
        yield tr("the stiffness of liquefied soil, from a curve fitted to the second stage")
    elif any(_off_chart(each, detail) for each in found):
        yield tr("the stiffness chart is extrapolated below its lowest FL or RL")
    default = SeismicSettings()
    own = settings.seismic_recovery_strain != default.seismic_recovery_strain
    if found[0].recovered and not own:
        yield tr("the strain at which liquefied soil stiffens again is unconfirmed")
    yield from detail.inputs.assumed
    for site in dict.fromkeys(each.model.site for each in found):
        yield from (note for profile in site.profiles for note in profile.assumed())
        if site.body is None:
            yield tr("the body is taken as fill that does not liquefy")


def _off_chart(each: Deformation, detail: SeismicDetail) -> bool:
    chart, soft = detail.inputs.stiffness_chart, each.liquefied
    return bool(chart and chart.below(each.fl[soft], each.model.state.rl[soft]).any())
