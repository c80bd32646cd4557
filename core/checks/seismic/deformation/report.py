"""The third stage's part of the calculation sheet: the model, settlements and the crest left."""

from __future__ import annotations

from collections.abc import Iterator

from ....base.language import tr
from ....drawing.markup import WIDTH_PX, Html, figure, fixed, grid, note, pairs
from ...markup import equation
from ..first_stages import SeismicDetail
from ..motions import MOTIONS
from ..settings import SeismicSettings
from .analysis import Deformation
from .chart import DEFAULT_CURVE, Chart
from .figure import deformation_scene


def deformation_working(detail: SeismicDetail, settings: SeismicSettings) -> Iterator[Html]:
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
    yield grid((*head, tr("By reconsolidation (m)"), tr("Sum (m)")), map(_row, detail.deformations))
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


def _row(each: Deformation) -> list[str]:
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
