"""The first two stages. The second looks only at what the first could not clear."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...base.language import mark, tr
from ...base.verdicts import FAIL, NO_DATA, NOT_REQUIRED, PASS, STATUSES
from ...section.column import SoilColumn, Stratum
from ..findings import Finding, Outcome
from .body import Body, body_of, body_slices, judge_body, on_clay
from .criteria import BODY, STAGE1, STAGE2, with_assumptions
from .deformation.analysis import Deformation
from .exemptions import is_exempt_landform
from .foundation import (
    MOST_SETTLEMENT,
    Settlement,
    foundation_slices,
    is_deep,
    is_improved_foundation,
    judge_foundation,
    settlements,
    why_too_short,
)
from .inputs import Inputs, Levels
from .motions import Ground, base_z_m, ground_of
from .profile import DEEPEST_M, Profile, liquefaction_profile
from .settings import SeismicSettings
from .treatment import Treatment

_SOUND = mark("the improved ground was designed against liquefaction")


@dataclass(frozen=True)
class SeismicDetail:
    """What the figures and the calculation sheet show; empty for a stage not reached."""

    inputs: Inputs
    levels: Levels
    check_level_z_m: float
    allowed_m: float
    most_settlement_m: float
    profiles: tuple[Profile, ...] = ()
    settlements: tuple[Settlement, ...] = ()  # the worst first
    body: Body | None = None
    improved: bool = False  # whether improved ground has exempted it from a check that it fails
    deformations: tuple[Deformation, ...] = ()  # the worst first
    plastic: tuple[Stratum, ...] = ()  # of the untested strata, those taken to be plastic

    @property
    def leading(self) -> Profile | None:
        """The profile in which most liquefies."""
        if not self.settlements:
            return next(iter(self.profiles), None)
        return max(self.settlements[0].layers, key=lambda layer: layer.thickness_m).profile


def first_stage(inputs: Inputs, levels: Levels) -> Finding:
    """Compare a settlement of 75 % of the height with the crest's height over the water (3.1)."""
    level_m = inputs.check_level_z_m
    if level_m is None:
        return STAGE1.without_verdict(NO_DATA, tr("no check water level (照査外水位) is given"))
    if levels.land_z_m >= level_m:
        reason = tr(
            "the land, at {land_m:.2f} m, is not below the check water level of {level_m:.2f} m",
            land_m=levels.land_z_m,
            level_m=level_m,
        )
        return with_assumptions(STAGE1.without_verdict(NOT_REQUIRED, reason), inputs.assumed)
    reason = tr(
        "75 % of the height of {height_m:.2f} m, against the crest's height over the check water"
        " level of {level_m:.2f} m",
        height_m=levels.height_m,
        level_m=level_m,
    )
    # Rounded, so that a levee exactly at the limit is not failed by the arithmetic.
    allowed_m = round(levels.crest_z_m - level_m, 9)
    finding = STAGE1.judge(round(MOST_SETTLEMENT * levels.height_m, 9), allowed_m, reason)
    return with_assumptions(finding, inputs.assumed)


def first_two_stages(
    inputs: Inputs,
    levels: Levels,
    settings: SeismicSettings,
    treatment: Treatment | None = None,
    plastic: Sequence[Stratum] = (),
) -> Outcome:
    """Run stages 1 and 2. A soil of unknown plasticity is judged unless it is among `plastic`."""
    first, level_m = first_stage(inputs, levels), inputs.check_level_z_m
    if level_m is None:
        criteria = STAGE1, STAGE2, BODY
        return Outcome(tuple(each.without_verdict(NO_DATA, first.reason) for each in criteria))
    columns = (inputs.columns or ()) if inputs.zone else ()
    detail = SeismicDetail(
        inputs,
        levels,
        level_m,
        round(levels.crest_z_m - level_m, 9),
        MOST_SETTLEMENT * levels.height_m,
        tuple(
            _profile(x, inputs, levels, settings, treatment).with_plastic(plastic) for x in columns
        ),
        plastic=tuple(plastic),
    )
    status, reason, notes = _verdict_without_fl(first, detail, settings)
    if reason:
        second = [
            with_assumptions(c.without_verdict(status, reason), notes) for c in (STAGE2, BODY)
        ]
    else:
        shown = [each for each in detail.profiles if not each.column.body_only]
        found = settlements(shown, levels, settings)
        below = [note for each in shown for note in each.assumed(foundation_slices(each))]
        foundation = judge_foundation(found, levels, detail.allowed_m, settings)
        foundation = replace(foundation, warnings=(*inputs.edits, *foundation.warnings))
        finding, body = _body(detail.profiles, levels)
        within = _body_notes(body) if body else []
        second = [
            with_assumptions(foundation, [*inputs.assumed, *below]),
            with_assumptions(finding, [*inputs.assumed, *within]),
        ]
        notes = [*below, *within]
        detail = replace(detail, settlements=tuple(found), body=body)
        if treatment and treatment.improved:
            exempted = _exempted(second, detail, treatment, settings)
            if exempted != second:
                second, detail = exempted, replace(detail, improved=True)
                notes.append(tr(_SOUND))
    assumed = tuple(dict.fromkeys((*inputs.assumed, *notes)))
    return Outcome((first, *second), detail=detail, assumed=assumed)


def _exempted(
    second: Sequence[Finding],
    detail: SeismicDetail,
    treatment: Treatment,
    settings: SeismicSettings,
) -> list[Finding]:
    """Exempt the foundation and the body, each only if it has itself been improved (4.1)."""
    (foundation, finding), body = second, detail.body
    if foundation.status == FAIL and is_improved_foundation(
        detail.settlements, treatment, detail.levels, settings
    ):
        reason = tr("the foundation has been improved through the soil that liquefies")
        foundation = with_assumptions(STAGE2.without_verdict(NOT_REQUIRED, reason), [tr(_SOUND)])
    if body and finding.status == FAIL and body.profile.column.through_body:
        wet = (body_of(x).slices for x in detail.profiles if x.column.body_bottom_z_m is not None)
        if all(treatment.covers(slices, in_body=True) for slices in wet if slices):
            reason = tr("the body has been improved through its saturated sandy soil")
            finding = with_assumptions(BODY.without_verdict(NOT_REQUIRED, reason), [tr(_SOUND)])
    return [foundation, finding]


def _verdict_without_fl(
    first: Finding, detail: SeismicDetail, settings: SeismicSettings
) -> tuple[str, str, list[str]]:
    """The second stage's status, reason and assumptions; a blank reason if FL has to decide."""
    inputs = detail.inputs
    if first.status == PASS:
        return NOT_REQUIRED, tr("the first stage has cleared it"), []
    if first.status != FAIL:
        return first.status, first.reason, []
    if detail.allowed_m < 0:
        return NOT_REQUIRED, tr("the crest is below the check water level as it stands"), []
    if is_exempt_landform(inputs.landform, settings):
        reason = tr("the landform, {landform}, is listed as exempt", landform=inputs.landform)
        own_list = settings.seismic_exempt_landforms != SeismicSettings.seismic_exempt_landforms
        unconfirmed = tr("the default list of exempt landforms is unconfirmed")
        return NOT_REQUIRED, reason, [] if own_list else [unconfirmed]
    if not inputs.zone:
        return NO_DATA, tr("no seismic zone (地域区分) is given"), []
    if all(each.column.body_only for each in detail.profiles):
        return NO_DATA, inputs.no_soils or tr("the foundation's soils are not given"), []
    return "", "", []


def _profile(
    column: SoilColumn,
    inputs: Inputs,
    levels: Levels,
    settings: SeismicSettings,
    treatment: Treatment | None,
) -> Profile:
    water_z_m = drained_z_m = _water_z_m(column, inputs, levels)
    if treatment and column.body_bottom_z_m is not None and inputs.groundwater_z_m is None:
        drained_z_m = treatment.drained_z_m(water_z_m, levels.water_table_z_m)
    if drained_z_m < water_z_m:
        note = tr(
            "the drain lowers the water in the body from {from_m:.2f} m to {to_m:.2f} m",
            from_m=water_z_m,
            to_m=drained_z_m,
        )
        column, water_z_m = replace(column, assumed=(*column.assumed, note)), drained_z_m
    elif column.logged and water_z_m not in (column.water_z_m, inputs.groundwater_z_m):
        note = tr("the water table is put at {z_m:.2f} m", z_m=water_z_m)
        column = replace(column, assumed=(*column.assumed, note))
    if not column.logged and (note := why_too_short(column, levels.toes_z_m, settings)):
        column = replace(column, assumed=(*column.assumed, note))
    floor_z_m = levels.lower_toe_z_m - DEEPEST_M
    ground = Ground(inputs.ground_type, None, True) if inputs.ground_type else None
    # The type comes from the soils that were logged, and not from those carried down.
    ground = ground or ground_of(column, levels.lower_toe_z_m)
    open_ended = column.logged and column.bottom_z_m > floor_z_m + 0.05 and base_z_m(column) is None
    if open_ended and is_deep(column, levels.toes_z_m, settings):
        column = column.carried_down(floor_z_m)
    return liquefaction_profile(
        column, inputs.zone, water_z_m, levels.lower_toe_z_m, ground, every_silt=True
    )


def _water_z_m(column: SoilColumn, inputs: Inputs, levels: Levels) -> float:
    """The water table: as given, else the highest that the land, river and boring suggest."""
    if inputs.groundwater_z_m is not None:
        return inputs.groundwater_z_m
    levels_m = [levels.water_table_z_m]
    if column.body_bottom_z_m is not None:  # under the crest it lies between river and land
        levels_m.append((levels.water_table_z_m + levels.river_z_m) / 2)
    if column.water_z_m is not None:
        levels_m.append(column.water_z_m)
    return max(levels_m)


def _body(profiles: Sequence[Profile], levels: Levels) -> tuple[Finding, Body | None]:
    """The finding on the worst body. A log that ends in the body can fail it, but not clear it."""
    bodies = [body_of(each) for each in profiles if each.column.body_bottom_z_m is not None]
    judged = [(judge_body(body, levels.landside_height_m), body) for body in bodies]
    judged = [
        (f, body) for f, body in judged if f.status == FAIL or body.profile.column.through_body
    ]
    if judged:
        return min(judged, key=lambda pair: (STATUSES.index(pair[0].status), -(pair[0].value or 0)))
    wet = max(levels.water_table_z_m, levels.river_z_m) > levels.lower_toe_z_m
    wet = wet or any(body.high_water for body in bodies)
    if wet or any(on_clay(each.column) for each in profiles):
        reason = tr("no boring passes through the body, which may be saturated")
        return BODY.without_verdict(NO_DATA, reason), None
    reason = tr("the body stands on pervious ground, above the water table")
    return BODY.without_verdict(NOT_REQUIRED, reason), None


def _body_notes(body: Body) -> list[str]:
    profile = body.profile
    if not body.at_risk:  # the ground type plays no part
        profile = replace(profile, ground=profile.ground._replace(sure=True))
    notes = profile.assumed(body_slices(profile))
    if profile.column.sunk_guessed:
        name = profile.column.name
        notes.append(tr("{name}: the body's soil runs on under the toes, as sunk fill", name=name))
    if body.at_risk and any("k_cm_s" in each.stratum.soil.assumed_keys for each in body.slices):
        notes.append(tr("{name}: the permeability of the body", name=profile.column.name))
    return notes
