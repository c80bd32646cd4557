"""The seismic group's part of the calculation sheet: each stage, and FL by depth."""

from __future__ import annotations

from collections.abc import Iterator

from ...base.language import tr
from ...base.verdicts import NO_DATA
from ...drawing.markup import WIDTH_PX, Html, figure, fixed, grid, joined, note, pairs, part, tag
from ...section.model import Section
from ...section.soil import WATER_KN_M3
from ..findings import Finding, Outcome
from ..markup import equation, no_wrap, result_line, value_and_limit
from ..wording import check_title
from .body import SHAKING_S, Body
from .criteria import BODY, STAGE1, STAGE2, STAGE3
from .deformation.analysis import Deformation
from .deformation.chart import DEFAULT_CURVE, Chart
from .deformation.figure import deformation_scene
from .figure import depth_scene
from .first_stages import SeismicDetail
from .foundation import Settlement
from .motions import MOTIONS, SHOWN_PERIODS_S, ZONE_FACTORS, spectrum_gal
from .profile import Profile, Slice
from .settings import SeismicSettings
from .stages import STAGES, stage
from .susceptibility import DEEP, DRY, REASONS


def seismic_working(section: Section, outcome: Outcome, settings: SeismicSettings) -> Html:
    detail: SeismicDetail = outcome.detail
    findings = {finding.check: finding for finding in outcome.findings}

    def checked(check: str, working: Iterator[Html]) -> Html:
        return part(check_title(check), working, _result(findings[check]), whole=True)

    content = [checked(STAGE1.check, _first_stage(detail, findings[STAGE1.check]))]
    if detail.settlements or detail.deformations:
        if any(each.plasticity_unknown for each in detail.profiles):
            content.append(note(tr("Soils without an IP are worked here on the adverse answer.")))
        content += map(_profile, detail.profiles)
    if detail.settlements:
        content.append(checked(STAGE2.check, _settlement(detail)))
    if detail.body and detail.body.at_risk:
        content.append(checked(BODY.check, _body(detail.body)))
    if detail.deformations:
        content.append(checked(STAGE3.check, _third_stage(detail, settings)))
    reached = STAGES.get(stage(outcome.findings) or "", "")
    return joined(content, pairs((tr("Earthquake"), tr(reached))))


def _result(finding: Finding) -> Html:
    undecided = finding.value is None or finding.status == NO_DATA
    return result_line(finding.reason if undecided else value_and_limit(finding), finding.status)


def _first_stage(detail: SeismicDetail, finding: Finding) -> Iterator[Html]:
    inputs, levels = detail.inputs, detail.levels
    values_m = [
        (tr("Highest ordinary level"), inputs.water_level_z_m),
        (tr("Tsunami level"), inputs.tsunami_z_m),
        (tr("Regional subsidence"), inputs.subsidence_m or None),
        (tr("Check water level"), detail.check_level_z_m),
        (tr("Level of the land"), levels.land_z_m),
        (tr("Landside toe level"), levels.landside_toe_z_m),
        (tr("Riverside toe level"), levels.riverside_toe_z_m),
    ]
    yield pairs(*((name, f"{fixed(z, 3)} m") for name, z in values_m if z is not None), across=3)
    if inputs.subsidence_m and not inputs.tidal:
        yield note(tr("The river's own flow sets the ordinary level, so no subsidence is added."))
    if finding.value is not None:
        yield equation(f"Smax = 0.75·H = 0.75 × {levels.height_m:.3f} = {finding.value:.3f} m")
        yield equation(
            tr(
                "Allowed settlement = crest − check water level = {crest_m:.3f} − {level_m:.3f} ="
                " {allowed_m:.3f} m",
                crest_m=levels.crest_z_m,
                level_m=detail.check_level_z_m,
                allowed_m=detail.allowed_m,
            )
        )


def _profile(profile: Profile) -> Html:
    title = tr("Liquefaction: {name}", name=profile.column.name)
    zone, ground = profile.zone, profile.ground
    period = "" if ground.period_s is None else f" (TG = {ground.period_s:.3f} s)"
    facts = pairs(
        (tr("Ground type"), ground.type + period),
        (tr("Ground surface"), f"{fixed(profile.ground_z_m, 2)} m"),
        (tr("Water table"), f"{fixed(profile.water_z_m, 2)} m"),
        (tr("Seismic zone"), zone),
        *(
            (tr(name), f"cz {ZONE_FACTORS[zone][m]:g}, khgL {profile.coefficients[m]:.3f}")
            for m, name in MOTIONS.items()
        ),
        across=3,
    )
    spectra = [
        [name, *(str(spectrum_gal(motion, zone, ground.type, each)) for each in SHOWN_PERIODS_S)]
        for name, motion in zip(("S1 (gal)", "S2 (gal)"), MOTIONS)  # no-tr
    ]
    head = ["z\n(m)", "Δz\n(m)", "x\n(m)", tr("Soil"), "N", "FC\n(%)", "σv\n(kPa)", "σ'v\n(kPa)"]
    head += ["N1", "Na", "RL", "L\n2-1", "FL\n2-1", "cw\n2-2", "L\n2-2", "FL\n2-2"]
    rows = [_slice_row(each) for each in profile.slices if each.left_out not in (DRY, DEEP)]
    return joined(
        part(
            title,
            facts,
            grid(["T (s)", *(f"{each:g}" for each in SHOWN_PERIODS_S)], spectra),
            figure(depth_scene(profile, WIDTH_PX, 340), title),
            whole=True,
        ),
        equation("FL = cw·RL / L,  L = (1 − 0.015·x)·khgL·σv / σ'v"),
        note(tr("Stresses count from the top of the column, and x from the ground surface.")),
        grid(head, rows, "slices") if rows else None,
    )


def _slice_row(each: Slice) -> list[str]:
    row = [fixed(value, 2) for value in (each.z_m, each.thickness_m, each.depth_m)]
    why = f": {tr(REASONS[each.left_out])}" if each.left_out else ""
    row += [
        no_wrap(each.stratum.soil.name + why),
        "" if each.n_value is None else f"{each.n_value:.0f}",
    ]
    if each.strength is None:
        return row + [""] * 11
    row += [fixed(v, 1) for v in (each.grading.fines_percent, each.total_kpa, each.effective_kpa)]
    first, second = each.resistance.values()
    ratios = each.strength.rl, first.load, first.fl, *second
    shown = [fixed(value, 3) if value < 10 else "> 10" for value in ratios]
    return [*row, fixed(each.strength.n1, 2), fixed(each.strength.na, 2), *shown]


def _settlement(detail: SeismicDetail) -> Iterator[Html]:
    def row(each: Settlement) -> list[str]:
        layers = [f"{x.profile.column.name}: {x.thickness_m:.2f}" for x in each.layers]
        return [
            *(tr(MOTIONS[each.motion]), "\n".join(layers), fixed(each.thickness_m, 3)),
            "" if each.rl is None else fixed(each.rl, 4),
            *(fixed(value_m, 3) for value_m in (each.uncapped_m, each.settlement_m)),
        ]

    yield equation(
        "S = 1.41·H·HL^1.56·10^(−7.54·RL) + 0.0655·HL^0.93 ≤ Smax,"
        f"  H = {detail.levels.height_m:.3f} m"
    )
    head = "", tr("Liquefied thickness (m)"), "HL (m)", "RL", tr("By the formula (m)"), "S (m)"
    yield grid(head, map(row, detail.settlements))
    yield note(
        tr(
            "HL is the foundation's soil with FL of 1 or less, down to the first 5 m that does not"
            " liquefy. RL is its mean, weighted by thickness."
        )
    )


def _body(body: Body) -> Iterator[Html]:
    column = body.profile.column
    yield tag(
        "p",
        tr(
            "{name}: the body reaches {sunk_m:.2f} m under its toes, and holds H = {layer_m:.3f} m"
            " of saturated sandy soil.",
            name=column.name,
            sunk_m=column.sunk_m,
            layer_m=body.thickness_m,
        ),
    )
    numbers = (
        f"{body.k_m_s:.2e} × {body.effective_kpa:.1f} × {SHAKING_S:g} /"
        f" ({WATER_KN_M3:g} × {body.thickness_m:.3f}²) = {body.strain:.3e}"
    )
    yield equation(f"εvmax = k·σ'v·td / (γw·H²) = {numbers}")  # no-tr
    yield equation(f"RL* = log10(65000·εvmax + 10)·RL = {body.factor:.3f}·RL")  # no-tr
    rows = [
        [
            *(fixed(value, 3) for value in (each.z_m, each.thickness_m, each.strength.rl)),
            fixed(body.factor * each.strength.rl, 3),
            *(fixed(own.fl, 3) for own in corrected.values()),
        ]
        for each, corrected in zip(body.slices, body.corrected)
        if each.strength
    ]
    yield grid(("z (m)", "Δz (m)", "RL", "RL*", "FL 2-1", "FL 2-2"), rows)


def _third_stage(detail: SeismicDetail, settings: SeismicSettings) -> Iterator[Html]:
    worst, chart = detail.deformations[0], detail.inputs.stiffness_chart
    yield figure(deformation_scene(detail, WIDTH_PX, 320), tr("Third stage"))
    yield note(
        tr(
            "Self-weight analysis in plane strain. Soil with FL of 1 or less is undrained, with"
            " τ = G1·γ up to γL and G2 beyond. Other soil carries no tension."
        )
    )
    yield pairs(
        (tr("Finite elements"), str(len(worst.model.mesh.elements))),
        ("γL", f"{settings.seismic_recovery_strain:g}"),
        ("G2 / G1", f"{settings.seismic_recovery_factor:g}"),
        (tr("Wet band in the body"), f"{settings.seismic_wet_band_m:g} m"),
        across=4,
    )
    yield _chart(chart) if chart else _curve()
    head = "", tr("Soils used"), tr("Least FL"), "G1 (kPa)", tr("By flow (m)")  # no-tr
    rows = map(_deformation_row, detail.deformations)
    yield grid((*head, tr("By reconsolidation (m)"), tr("Sum (m)")), rows)
    crest_m, sunk_m = worst.model.crest_z_m, min(worst.settlement_m, detail.most_settlement_m)
    capped = f"S = min({worst.settlement_m:.3f}, 0.75·H = {detail.most_settlement_m:.3f})"
    left = tr(
        "Mean crest after the earthquake = {crest_m:.3f} − {sunk_m:.3f} = {left_m:.3f} m, against"
        " the check water level of {level_m:.3f} m",
        crest_m=crest_m,
        sunk_m=sunk_m,
        left_m=crest_m - sunk_m,
        level_m=detail.check_level_z_m,
    )
    yield from map(equation, (f"{capped} = {sunk_m:.3f} m", left))


def _deformation_row(each: Deformation) -> list[str]:
    soft = ["", ""]
    if each.liquefied.any():
        moduli = f"{each.g1_kpa.min():.1f} – {each.g1_kpa.max():.1f}"
        soft = [fixed(each.fl[each.liquefied].min(), 3), moduli]
    parts_m = each.flow_m, each.reconsolidation_m, each.settlement_m
    return [tr(MOTIONS[each.motion]), each.model.site.name, *soft, *(fixed(x, 3) for x in parts_m)]


def _chart(chart: Chart) -> Html:
    rows = [
        (f"{rl:g}", ",  ".join(f"{p.fl:g}: {p.g1_ratio:g}" for p in chart.points if p.rl == rl))
        for rl in chart.curves
    ]
    return grid(("RL", tr("The stiffness chart as given (FL: G1/σ'c)")), rows)


def _curve() -> Html:
    return note(
        tr(
            "No stiffness chart is given, so log10(G1/σ'c) = {constant:g} + {per_rl:g}·RL +"
            " {per_fl:g}·FL is used. It is fitted to the second stage's formula and is not the"
            " guideline's, so the result is indicative and decides nothing.",
            **DEFAULT_CURVE._asdict(),
        )
    )
