"""All the checks of one dam."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ...base.language import tr
from ...base.verdicts import FAIL, PASS
from ..calculation import Calculation, exempt
from ..findings import Outcome
from .criteria import OVERFLOW, SPILLWAY_HEIGHT, WING
from .flows import Debris, Depth, design_debris, design_depth
from .keys import NUMBERS
from .loads import loading_of
from .model import Dam, Values
from .outline import check_outline
from .piping import check_piping
from .stability import Stability, check_stability

USUAL_DEPTH_M, DEEPEST_ON_ROCK_M = 2.0, 3.0
USUAL_SURGE_M3 = 1000.0


@dataclass(frozen=True)
class DamDetail:
    """What the figure and the calculation sheet show of a dam."""

    depth: Depth
    debris: Debris
    sections: tuple[Stability, ...]  # the overflow one first
    others: tuple[Calculation, ...]
    defaults: dict[str, float]  # those on which a verdict rests


def check_dam(dam: Dam) -> Outcome:
    """Check both sections' stability, piping, and the spillway's and crest's dimensions."""
    depth, debris = design_depth(dam), design_debris(dam)
    loadings = (loading_of(dam, wing, depth, debris) for wing in (False, True))
    sections = tuple(check_stability(each) for each in loadings if each)
    results = [each for section in sections for each in section.worst]
    if len(sections) == 1:
        reason = tr("it has the overflow section's shape and ground")
        results += [exempt(criterion, reason) for criterion in WING]
    others = [*check_piping(dam, depth), *check_outline(dam, depth, debris)]
    results += [each for each, _ in others]
    used = Values(
        dam,
        # Where the two sections' defaults differ, the overflow one's are listed.
        *(section.values for section in reversed(sections) if section.balances),
        *(values for each, values in others if each.status in (PASS, FAIL)),
    )
    cautions = {SPILLWAY_HEIGHT.check: list(_flow_cautions(dam, depth))}
    for wing in (False, True) if dam.own_wing else (False,):
        cautions.update(_section_cautions(dam, wing))
    findings = [each.full_finding() for each in results]
    findings = [each.with_warnings(*cautions.get(each.check, ())) for each in findings]
    facts = {
        "base_width_m": dam.body().base_m,
        "design_discharge_m3_s": depth.discharge_m3_s,
        "design_depth_m": None if depth.missing else depth.depth_m,
        "debris_depth_m": debris.depth_m or None,
        "debris_speed_m_s": debris.speed_m_s or None,
        "debris_force_kn_m": debris.force_kn_m or None,
    }
    defaults = {key: used.defaults[key] for key in NUMBERS if key in used.defaults}
    assumed = [f"{NUMBERS[key].title} = {value:.4g}" for key, value in defaults.items()]
    assumed += used.notes
    detail = DamDetail(depth, debris, sections, tuple(each for each, _ in others), defaults)
    return Outcome(tuple(findings), facts, detail, tuple(dict.fromkeys(assumed)))


def _section_cautions(dam: Dam, wing: bool) -> dict[str, list[str]]:
    """By check, the warnings on a section's ground and on constants below the guideline's."""
    body, ground = dam.body(), dam.foundation(wing)
    keys = ["earth_pressure_coefficient", "force_coefficient", *["seismic_coefficient"] * body.high]
    usual = {"water_unit_weight_kn_m3": body.water_kn_m3}
    usual.update({key: NUMBERS[key].default or 0.0 for key in keys})
    factor, loose = [], []
    if ground and not dam.other_ground(wing):
        factor = list(_below_guideline(dam, {"sliding_factor": ground.sliding_factor(body.high)}))
        if body.high:
            usual["uplift_coefficient"] = round(ground.uplift_coefficient, 2)
    if ground and not ground.rock and body.high:
        loose = [tr("As a rule, a dam on loose ground is lower than 15 m.")]
    loads = list(_below_guideline(dam, usual))
    third, sliding, bearing, *_ = WING if wing else OVERFLOW
    return {third.check: loads, sliding.check: loads + factor, bearing.check: loads + loose}


def _below_guideline(dam: Dam, usual: dict[str, float]) -> Iterator[str]:
    for key, least in usual.items():
        if dam.numbers.get(key, least) < least:
            yield tr(
                "{key} is used as given, though the guideline has {usual:g}.", key=key, usual=least
            )


def _flow_cautions(dam: Dam, depth: Depth) -> Iterator[str]:
    ground = dam.foundation()
    usual_m = DEEPEST_ON_ROCK_M if ground and ground.rock else USUAL_DEPTH_M
    if depth.depth_m > usual_m:
        yield tr(
            "The design depth is over {usual:g} m; study the protection below the dam.",
            usual=usual_m,
        )
    if dam.numbers.get("debris_volume_m3", USUAL_SURGE_M3) < USUAL_SURGE_M3:
        yield tr("debris_volume_m3 is used as given, though 1,000 m³ is the usual least.")
