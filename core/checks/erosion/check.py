"""The erosion group: the grass and the berm, or the revetment where there is one."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from ...base.language import join_text, mark, tr
from ...base.verdicts import FAIL, NO_DATA, PASS
from ...section.model import Section
from ...section.revetment import Revetment
from ..calculation import Calculation, between_bounds, exempt, undecided, worst_of
from ..findings import Criterion, Outcome
from ..open_questions import Question, either_way
from . import criteria as c
from .bank import Bank, measure_bank
from .grass import check_grass
from .inputs import ErosionInputs, read_inputs, segment_of
from .lateral import check_berm
from .revetments import check_facing, check_foot_weight, check_foot_width, check_foundation
from .settings import ErosionSettings
from .site import Site, site_of

ASKING = ("segment", "velocity_m_s", "bed_slope")
BARE_BANK_M = 1.0  # a rounded shoulder may rise this much above a low-water revetment
_PLACES = {"riverside": mark("High-water revetment"), "low_bank": mark("Low-water revetment")}
_Check = Callable[[Revetment, Site, ErosionSettings], Calculation]


@dataclass(frozen=True)
class ErosionDetail:
    """What the figure and the calculation sheet show of the erosion checks."""

    segment: str
    site: Site  # as the data shows it
    calculations: Mapping[str, Calculation]  # by check id


def asked(section: Section) -> bool:
    """Whether the section gives any input that turns the erosion group on."""
    data = section.inputs_of("erosion")
    return isinstance(data, Mapping) and any(data.get(key) is not None for key in ASKING)


def check_erosion(section: Section, settings: ErosionSettings) -> Outcome:
    """Check a section's grass, berm and revetments against the design flow."""
    inputs = read_inputs(section)
    best, results = _run_checks(section, inputs, settings)
    if not inputs.bend:
        width_m = inputs.numbers.get("channel_width_m", 1.0)
        tightest = {**inputs.numbers, "channel_width_m": width_m, "bend_radius_m": width_m}
        in_bend = _run_checks(section, replace(inputs, bend="outer", numbers=tightest), settings)[1]
        results = list(map(_straight_or_bent, results, in_bend))
    segment = segment_of(inputs.segment, inputs.numbers)[0]
    return Outcome(
        tuple(each.full_finding() for each in results),
        {"segment": segment or None},
        ErosionDetail(segment, best, {each.finding.check: each for each in results}),
        tuple(dict.fromkeys(note for each in results for note in each.assumed)),
    )


def _run_checks(
    section: Section, inputs: ErosionInputs, settings: ErosionSettings
) -> tuple[Site, list[Calculation]]:
    ground = _bank(section, inputs), section.high_water_z_m, section.riverside_toe_z_m
    best, worst = (site_of(inputs, *ground, settings, case) for case in (False, True))
    grass = check_grass(section, best, settings), check_grass(section, worst, settings)
    return best, [
        between_bounds(c.VEGETATION, *grass, _unknown_flow(worst)),
        *_with_revetments(check_berm(best, worst, settings), best, worst, settings),
    ]


def _straight_or_bent(straight: Calculation, in_bend: Calculation) -> Calculation:
    """Where the plan shape is unknown, keep a pass only if the tightest bend passes too."""
    if straight.status != PASS or in_bend.status == PASS:
        return straight
    question = Question(
        "bend",
        tr("Is this the outside of a bend?"),
        tr("Give bend, with bend_radius_m and channel_width_m unless it is straight"),
    )
    answers = {
        tr("If it is straight"): straight.finding,
        tr("In the tightest bend"): in_bend.finding,
    }
    finding = either_way(question, answers)
    if not finding.question:  # the bend's own case lacks an input
        known = tr("{answer}: {outcome}", answer=tr("In the tightest bend"), outcome=finding.reason)
        finding = question.leaves_open(finding, known)
    return replace(in_bend, finding=finding)


def _bank(section: Section, inputs: ErosionInputs) -> Bank | None:
    levels_m = section.high_water_z_m, inputs.numbers.get("normal_level_m")
    line = section.surface_xz_m if inputs.profile_xz_m is None else inputs.profile_xz_m
    bank = measure_bank(line, section.riverside_toe_x_m, *levels_m, section.no_levee)
    # Level ground at a model's end is drawn to any length, and says nothing of the berm.
    return bank if bank and (bank.reaches_channel or inputs.profile_xz_m is not None) else None


def _unknown_flow(worst: Site) -> list[str]:
    inputs = worst.inputs
    if "velocity_m_s" in inputs.numbers:
        return []
    bend = tr("the channel bends, and its width is unknown; give channel_width_m")
    return [*worst.unknown, *[bend] * (inputs.bend == "unknown")]


def _with_revetments(
    berm: Calculation, best: Site, worst: Site, settings: ErosionSettings
) -> list[Calculation]:
    """The result for lateral erosion, followed by the four checks of the revetments."""
    every, unlisted = best.inputs.revetments, tr("no revetment is listed here")
    if not every:
        return [berm, *(exempt(each, unlisted) for each in c.EROSION[2:])]

    def run(
        criterion: Criterion, check: _Check, own: Sequence[Revetment], unknown: list[str], none: str
    ) -> Calculation:
        """The worst result of these revetments. If there are `none`, that is the reason."""
        found = []
        for each in own:
            cases = check(each, best, settings), check(each, worst, settings)
            found.append(_with_revetment_name(between_bounds(criterion, *cases, unknown), each))
        return worst_of(criterion, found) if found else exempt(criterion, none)

    # The channel scours the low bank's revetment, or else the slope's once the berm is gone.
    low = [each for each in every if each.slope == "low_bank"]
    exposed = low or (() if berm.status == PASS else every)
    footed = [each for each in every if each.has_foot]
    flow, scour = _unknown_flow(worst), list(worst.unknown)
    if worst.scour_notes:
        scour = [tr("the depth of scour is unknown; give deepest_bed_z_m")]
    sheltered = tr("the berm keeps the channel from the revetment's foot")
    bare = tr("no foot protection is listed")
    foundation = run(c.FOUNDATION, check_foundation, exposed, scour, sheltered)
    exposed_feet = [each for each in exposed if each.has_foot]
    width = run(c.FOOT_WIDTH, check_foot_width, exposed_feet, scour, bare if exposed else sheltered)
    if not low and berm.status == NO_DATA:  # then nobody knows whether the foot is ever reached
        foundation, width = (
            undecided(criterion, berm.finding.reason) if each.status == FAIL else each
            for criterion, each in ((c.FOUNDATION, foundation), (c.FOOT_WIDTH, width))
        )
    if low and not any(_covers_bank(each, best) for each in low):
        bare_top = tr("The low-water revetment ends below the top of the bank, which is left bare")
        berm = replace(berm, finding=berm.finding.with_warnings(bare_top))
    elif berm.status != PASS and (low or (foundation.status == PASS and width.status != FAIL)):
        berm = exempt(c.LATERAL_EROSION, tr("a revetment holds the bank, and is checked instead"))
    weight = run(c.FOOT_WEIGHT, check_foot_weight, footed, flow, bare)
    return [berm, run(c.FACING, check_facing, every, flow, unlisted), foundation, weight, width]


def _covers_bank(revetment: Revetment, site: Site) -> bool:
    """Whether a revetment reaches the berm's edge, or the toe where there is no berm."""
    edge_z_m = min(site.bank.edge_xz_m[1], site.toe_z_m) if site.bank else site.toe_z_m
    return revetment.dimensions.get("top_z_m", edge_z_m) >= edge_z_m - BARE_BANK_M


def _with_revetment_name(result: Calculation, revetment: Revetment) -> Calculation:
    name = join_text(" ", filter(None, (tr(_PLACES[revetment.slope]), revetment.name.rstrip())))
    reason = name + ": " + result.finding.reason
    return replace(result, finding=replace(result.finding, reason=reason))
