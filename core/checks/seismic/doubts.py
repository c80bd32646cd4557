"""The sieve under each answer to what the data leave open: whether a fine soil is plastic, and
whether land above the check water level goes on."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from ...base.language import listed, tr
from ...base.verdicts import FAIL, NO_DATA, NOT_REQUIRED, PASS, overall
from ...section.column import Stratum
from ..findings import Finding, Outcome
from ..open_questions import Question, either_way, high_ground_question
from .criteria import STAGE3
from .deformation.verdict import with_third_stage
from .inputs import Inputs, Levels
from .judged import NO_N
from .motions import MOTIONS
from .profile import Profile
from .settings import SeismicSettings
from .sieve import SeismicDetail, sieve
from .stages import STAGES, deciding, is_indicative, stage
from .treated import Treated


def plasticity_question(profiles: Iterable[Profile]) -> Question:
    """Of profiles in which the soils in doubt are judged. It names those that may liquefy."""
    doubted = [each for profile in profiles for each in profile.slices if each.grading.in_doubt]
    weak = [x for x in doubted if x.left_out == NO_N or any(map(x.liquefies, MOTIONS))]
    soils = listed(dict.fromkeys(each.stratum.soil.name for each in weak or doubted))
    return Question(
        "plasticity",
        tr("Is {soils} plastic, with an IP over 15?", soils=soils),
        tr("Test its liquid and plastic limits, and give plasticity_index (0 for NP)"),
    )


def every_stage(
    inputs: Inputs, levels: Levels, settings: SeismicSettings, treated: Treated | None = None
) -> Outcome:
    """The third stage needs the section, which `treated` holds."""

    def finished(sieved: Outcome, wanted: bool = True) -> Outcome:
        chosen = settings if wanted else replace(settings, seismic_stage3="never")
        return with_third_stage(sieved, treated, chosen) if treated else sieved

    def sieved(plastic: Sequence[Stratum]) -> Outcome:
        return sieve(inputs, levels, settings, treated, plastic)

    lean = sieved(())
    profiles = lean.detail.profiles if lean.detail else ()
    doubted = [stratum for each in profiles for stratum in each.in_doubt]
    reached = lean.detail and (lean.detail.settlements or settings.seismic_stage3 == "always")
    if settings.seismic_judge_silt or not doubted or not reached:
        return finished(lean)
    answers = {tr("If it is not"): lean, tr("If it is plastic"): sieved(doubted)}
    # The formula takes a mean RL, which a stronger soil raises by liquefying too.
    strongest = _liquefying(profiles, doubted)
    mixed = min(
        (sieved(strongest[:count]) for count in range(1, len(strongest))),
        key=_adversity,
        default=lean,
    )
    if _adversity(mixed) < min(map(_adversity, answers.values())):
        soils = listed(dict.fromkeys(each.soil.name for each in mixed.detail.plastic))
        answers[tr("If only {soils} is", soils=soils)] = mixed
    worst = min(answers.values(), key=_adversity)
    # Without a chart the third stage decides nothing, so one run of it is enough.
    charted = inputs.stiffness_chart is not None
    answers = {text: finished(each, charted or each is worst) for text, each in answers.items()}
    return _combined(plasticity_question(profiles), answers)


def on_short_land(
    exempt: Outcome, inputs: Inputs, levels: Levels, settings: SeismicSettings, treated: Treated
) -> Outcome:
    """For a section that is exempt by land of which it shows too little."""
    low = every_stage(inputs, replace(levels, land_z_m=-math.inf), settings, treated)
    if _verdict(low) == PASS:
        return exempt
    question = high_ground_question(treated.section.land_width_m)
    known = tr(
        "If it does, the levee is exempt. If not: {stage}",
        stage=tr(STAGES[stage(low.findings) or "needs_stage2"]).lower(),
    )
    return replace(exempt, findings=tuple(question.leaves_open(f, known) for f in exempt.findings))


def _liquefying(profiles: Sequence[Profile], doubted: Sequence[Stratum]) -> list[Stratum]:
    """Those that liquefy, the strongest first."""
    slices = [x for each in profiles for x in each.slices if any(map(x.liquefies, MOTIONS))]
    ratios = [
        (fmean(own), stratum)
        for stratum in doubted
        if (own := [x.strength.rl for x in slices if x.stratum == stratum and x.strength])
    ]
    return [stratum for _, stratum in sorted(ratios, key=lambda pair: -pair[0])]


def _verdict(outcome: Outcome) -> str:
    status = overall(each.status for each in deciding(outcome.findings))
    return PASS if status == NOT_REQUIRED else status


def _adversity(outcome: Outcome) -> tuple[int, float]:
    """Sorts the worst first."""
    detail: SeismicDetail = outcome.detail
    settlement_m = detail.settlements[0].uncapped_m if detail.settlements else 0.0
    return [*STAGES].index(stage(outcome.findings) or "needs_stage2"), -settlement_m


def _combined(question: Question, answers: Mapping[str, Outcome]) -> Outcome:
    """With the working of the most adverse answer."""
    ranked = sorted(answers.values(), key=_adversity)
    rows = zip(*(each.findings for each in answers.values()))
    findings = tuple(_finding(question, dict(zip(answers, row))) for row in rows)
    combined = replace(ranked[0], findings=findings)
    verdicts = set(map(_verdict, ranked))
    if len(verdicts) > 1 or _verdict(combined) in verdicts:
        return combined
    # The answers come to one verdict by different ways, so the question decides nothing.
    return next((each for each in ranked if stage(each.findings) == "needs_stage2"), ranked[0])


def _finding(question: Question, answers: Mapping[str, Finding]) -> Finding:
    found, statuses = either_way(question, answers), {each.status for each in answers.values()}
    if found.status != NO_DATA or FAIL in statuses or is_indicative(found):
        return found
    cleared = {PASS} if found.check == STAGE3.check else {PASS, NOT_REQUIRED}
    if not statuses & cleared:
        return found
    # More data are lacking, but only under one answer.
    answer = next(text for text, each in answers.items() if each is found)
    known = tr("{answer}: {outcome}", answer=answer, outcome=found.reason)
    return question.leaves_open(found, known)
