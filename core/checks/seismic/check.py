"""The earthquake check of a section: the three stages of 河川堤防の耐震点検マニュアル.

They are run under each answer to two open questions: whether an untested fine soil is plastic, and
whether land above the check water level goes on.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from ...base.language import listed, tr
from ...base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS, overall
from ...errors import InputError
from ...section.column import Stratum
from ...section.keys import Keys
from ...section.model import Section
from ..findings import Finding, Outcome
from ..open_questions import Question, either_way, high_ground_question, shows_little_land
from .column_keys import crest_column, validate_soil
from .criteria import SEISMIC, STAGE3
from .deformation.verdict import with_third_stage
from .edits import with_edits
from .first_stages import SeismicDetail, first_two_stages
from .inputs import Inputs, Levels, land_level_z_m, read_inputs
from .motions import MOTIONS
from .profile import Profile
from .settings import SeismicSettings
from .stages import STAGES, deciding, is_indicative, stage
from .susceptibility import NO_N
from .treatment import Treatment

KEY = "seismic"


def validate(section: Section) -> None:
    """Raise InputError if the section's seismic keys are invalid."""
    if asked(section):
        _inputs(section)
        Treatment.of(section)
        for soil in section.soils:
            validate_soil(soil)


def check_seismic(section: Section, settings: SeismicSettings) -> Outcome:
    """Take a section through as many of the three stages as it needs."""
    try:
        inputs = _inputs(section)
        cut = inputs.columns is not None
        if not cut and section.layers:
            inputs = replace(inputs, columns=(crest_column(section),))
        elif inputs.columns:
            columns, edits = with_edits(inputs.columns, section)
            inputs = replace(inputs, columns=tuple(columns), edits=tuple(edits))
        treatment = Treatment.of(section)
        levels = _levels(section)
        outcome = run_stages(inputs, levels, settings, treatment)
        # Along a river, the toe was found in more ground than the section holds.
        if not cut and stage(outcome.findings) == "exempt" and shows_little_land(section):
            return _on_short_land(outcome, inputs, levels, settings, treatment)
        return outcome
    except InputError as error:
        return Outcome(tuple(each.without_verdict(ERROR, str(error)) for each in SEISMIC))


def asked(section: Section) -> bool:
    """Whether the section has a `seismic` object."""
    return section.inputs_of(KEY) is not None


def _inputs(section: Section) -> Inputs:
    given = section.inputs_of(KEY) if asked(section) else {}
    inputs = read_inputs(Keys(given, KEY), section.crest_z_m)
    return replace(
        inputs,
        # An old channel or a scour pit beside the levee is no place for an exemption.
        landform="" if section.caution_landform else inputs.landform,
        no_soils=inputs.no_soils or section.no_data,
    )


def _levels(section: Section) -> Levels:
    toe_z_m = section.landside_toe_z_m
    return Levels(
        section.crest_z_m,
        section.riverside_toe_z_m,
        toe_z_m,
        land_level_z_m(section.surface_xz_m, section.landside_toe_x_m, toe_z_m),
        section.initial_water_table_z_m,
        float(section.river_t_h_z_m[0, 1]),
    )


def plasticity_question(profiles: Iterable[Profile]) -> Question:
    """The question whether untested fine soils are plastic, naming those that may liquefy."""
    untested = [
        each for profile in profiles for each in profile.slices if each.grading.plasticity_unknown
    ]
    weak = [x for x in untested if x.left_out == NO_N or any(map(x.liquefies, MOTIONS))]
    soils = listed(dict.fromkeys(each.stratum.soil.name for each in weak or untested))
    return Question(
        "plasticity",
        tr("Is {soils} plastic, with an IP over 15?", soils=soils),
        tr("Test its liquid and plastic limits, and give plasticity_index (0 for NP)"),
    )


def run_stages(
    inputs: Inputs, levels: Levels, settings: SeismicSettings, treatment: Treatment | None = None
) -> Outcome:
    """Run the stages under each answer on plasticity. Without `treatment`, only the first two."""

    def finished(first_two: Outcome, wanted: bool = True) -> Outcome:
        chosen = settings if wanted else replace(settings, seismic_stage3="never")
        return with_third_stage(first_two, treatment, chosen) if treatment else first_two

    def first_two(plastic: Sequence[Stratum]) -> Outcome:
        return first_two_stages(inputs, levels, settings, treatment, plastic)

    not_plastic = first_two(())
    detail = not_plastic.detail
    profiles = detail.profiles if detail else ()
    untested = [stratum for each in profiles for stratum in each.plasticity_unknown]
    reached = detail and (detail.settlements or settings.seismic_stage3 == "always")
    if settings.seismic_judge_silt or not untested or not reached:
        return finished(not_plastic)
    answers = {tr("If it is not"): not_plastic, tr("If it is plastic"): first_two(untested)}
    # The formula takes a mean RL, which a stronger soil raises by liquefying too.
    strongest = _liquefying(profiles, untested)
    mixed = min(
        (first_two(strongest[:count]) for count in range(1, len(strongest))),
        key=_worst_first,
        default=not_plastic,
    )
    if _worst_first(mixed) < min(map(_worst_first, answers.values())):
        soils = listed(dict.fromkeys(each.soil.name for each in mixed.detail.plastic))
        answers[tr("If only {soils} is", soils=soils)] = mixed
    worst = min(answers.values(), key=_worst_first)
    # Without a chart the third stage decides nothing, so one run of it is enough.
    charted = inputs.stiffness_chart is not None
    answers = {text: finished(each, charted or each is worst) for text, each in answers.items()}
    return _combined(plasticity_question(profiles), answers)


def _on_short_land(
    exempt: Outcome, inputs: Inputs, levels: Levels, settings: SeismicSettings, treatment: Treatment
) -> Outcome:
    """Leave an exemption open if too little high land is shown, and low land would not pass."""
    low = run_stages(inputs, replace(levels, land_z_m=-math.inf), settings, treatment)
    if _verdict(low) == PASS:
        return exempt
    question = high_ground_question(treatment.section.land_width_m)
    known = tr(
        "If it does, the levee is exempt. If not: {stage}",
        stage=tr(STAGES[stage(low.findings) or "needs_stage2"]).lower(),
    )
    return replace(exempt, findings=tuple(question.leaves_open(f, known) for f in exempt.findings))


def _liquefying(profiles: Sequence[Profile], untested: Sequence[Stratum]) -> list[Stratum]:
    """The untested strata that liquefy, the strongest first."""
    slices = [x for each in profiles for x in each.slices if any(map(x.liquefies, MOTIONS))]
    ratios = [
        (fmean(own), stratum)
        for stratum in untested
        if (own := [x.strength.rl for x in slices if x.stratum == stratum and x.strength])
    ]
    return [stratum for _, stratum in sorted(ratios, key=lambda pair: -pair[0])]


def _verdict(outcome: Outcome) -> str:
    status = overall(each.status for each in deciding(outcome.findings))
    return PASS if status == NOT_REQUIRED else status


def _worst_first(outcome: Outcome) -> tuple[int, float]:
    detail: SeismicDetail = outcome.detail
    settlement_m = detail.settlements[0].uncapped_m if detail.settlements else 0.0
    return [*STAGES].index(stage(outcome.findings) or "needs_stage2"), -settlement_m


def _combined(question: Question, answers: Mapping[str, Outcome]) -> Outcome:
    """One outcome for all the answers, with the calculation of the most adverse."""
    ranked = sorted(answers.values(), key=_worst_first)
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
