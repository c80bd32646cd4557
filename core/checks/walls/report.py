"""A self-standing levee's calculation sheet: what is given, the loads, then each check's steps."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...base.language import listed, tr
from ...base.terms import term
from ...base.verdicts import NOT_REQUIRED
from ...drawing.markup import WIDTH_PX, Html, figure, fixed, grid, joined, note, pairs, part
from ..findings import Outcome
from ..markup import calculation_part, equation
from ..seepage.report import slice_grid, slice_sums
from ..seepage.slip.table import slice_table
from .check import WallDetail
from .concrete import Loads
from .criteria import SLIP
from .double import Pressures
from .figure import pile_scene
from .keys import KEYS
from .model import Wall
from .pressures import break_levels
from .slip import Slip


def wall_working(wall: Wall, outcome: Outcome) -> Html:
    detail: WallDetail = outcome.detail
    loads = _double_loads(detail, detail.pressures) if detail.pressures else _concrete_loads(detail)
    slices = {SLIP.check: _slices(detail.slip)} if detail.slip else {}
    checks = (
        calculation_part(result, _number, slices.get(check))
        for check, result in detail.calculations.items()
        if result.status != NOT_REQUIRED
    )
    return joined(_given(wall), _ground(wall), loads, checks)


def _given(wall: Wall) -> Html:
    rows = [
        (spec.title, tr(spec.codes[value]) if spec.codes else f"{value:g}")
        for key, spec in KEYS[wall.kind].items()
        if (value := wall.given.get(key)) is not None
    ]
    levels = pairs(
        (tr("Overflow level"), f"{wall.river_z_m:.2f} m"),
        (tr("Landside water level"), f"{wall.tail_z_m:.2f} m"),
        (tr("Scoured level"), f"{wall.scoured_z_m:.2f} m"),
        (tr("Bottom of the wall"), f"{wall.bottom_z_m:.2f} m"),
        across=2,
    )
    state = tr(
        "The overflow is steady, the landside fill is washed away, and all soil is saturated."
        " Forces are per metre of wall; x runs landward from the riverside end of its base."
        " Earthquakes and waves are not checked."
    )
    return joined(
        part(tr("Dimensions of the wall"), pairs(*rows, across=2), whole=True),
        part(tr("State under overflow"), levels, note(state), whole=True),
    )


def _ground(wall: Wall) -> Html:
    filled = wall.double or wall.heel_m or len(wall.fill_line) > 1
    rows = []
    for bed in (*[wall.fill(-math.inf)] * bool(filled), *wall.ground.strata):
        soil = bed.soil
        kind = term(soil.kind) if bed in wall.ground.strata else ""
        bottom = fixed(bed.bottom_z_m, 2) if math.isfinite(bed.bottom_z_m) else ""
        numbers = soil.unit_weight_kn_m3, soil.submerged_kn_m3, soil.c_kpa, soil.phi_deg
        constants = [fixed(each, 2) for each in numbers]
        n_value = "" if soil.n_value is None else f"{soil.n_value:g}"
        kp = math.tan(math.radians(45 + soil.phi_deg / 2)) ** 2
        rows.append((soil.name, kind, bottom, *constants, n_value, fixed(1 / kp, 3), fixed(kp, 3)))
    head = tr("Name of the layer"), tr("Soil of the ground"), tr("Its bottom (m)")
    symbols = "γ (kN/m³)", "γ' (kN/m³)", "c (kPa)", "φ (°)", "N", "Ka", "Kp"
    formula = f"pa = Ka·σ' − 2c·√Ka ≥ min(Ka, {wall['least_active']:g})·σ',  pp = Kp·σ' + 2c·√Kp"
    table = grid((*head, *symbols), rows)
    return part(tr("Soils at the wall"), table, equation(formula), whole=True)


def _double_loads(detail: WallDetail, on: Pressures) -> Html:
    diagrams = on.water, on.riverside, on.inner, on.passive
    values = np.column_stack(
        [on.core.stress_kpa.ravel(), *(diagram.kpa.ravel() for diagram in diagrams)]
    )
    z_m = np.repeat(on.core.z_m, 2)[1:-1]
    shown = np.isin(z_m.round(5), np.round(break_levels(detail.wall, z_m[-1]), 5))
    rows = dict.fromkeys(
        (fixed(z, 2), *(fixed(each, 2) for each in row))
        for z, row in zip(z_m[shown], values[shown])
    )
    sums = [
        (tr("Force (kN/m)"), "", *(fixed(each.force_kn, 2) for each in diagrams)),
        (tr("Moment about the tips (kN·m/m)"), "", *(fixed(d.moment_knm, 2) for d in diagrams)),
    ]
    head = (
        tr("Level on the wall (m)"),
        tr("σ' between the piles"),
        tr("Net water"),
        tr("Active, riverside"),
        tr("Active, between the piles"),
        tr("Passive, landside"),
    )
    title, scene = tr("Pressures on the wall (kPa)"), pile_scene(detail, WIDTH_PX)
    linear = tr(
        "Pressures are linear between these levels, except where a clay's least pressure ends or"
        " the riverside fill slopes. The figure is of the landside pile."
    )
    drawn = figure(scene, title) if scene else None
    return part(title, grid(head, [*rows, *sums]), note(linear), drawn, whole=True)


def _concrete_loads(detail: WallDetail) -> Iterator[Html]:
    head = tr("Load on the wall"), "V (kN/m)", "x − B/2 (m)", "H (kN/m)", "y (m)", "M (kN·m/m)"
    for loads in detail.cases:
        totals = loads.vertical_kn, loads.horizontal_kn, loads.moment_knm
        vertical, horizontal, moment = (fixed(each, 2) for each in totals)
        heads = tr(
            "The head under the base falls from level {first_m:.3f} to {last_m:.3f} m along the"
            " creep path. y is the height over the base's underside; M turns landward about its"
            " middle.",
            first_m=loads.heads_z_m[0],
            last_m=loads.heads_z_m[1],
        )
        table = grid(head, _load_rows(loads), sums=("Σ", vertical, "", horizontal, "", moment))
        yield part(
            tr("Loads: {case}", case=tr(loads.title).lower()), table, note(heads), whole=True
        )


def _load_rows(loads: Loads) -> Iterator[tuple[str, ...]]:
    for weight in loads.weights:
        force_kn, moment_knm = weight.between(0, loads.width_m)
        if force_kn:
            arm_m = moment_knm / force_kn - loads.width_m / 2
            numbers = fixed(force_kn, 2), fixed(arm_m, 3), "", "", fixed(force_kn * arm_m, 2)
            yield tr(weight.label), *numbers
    for label, each in (tr("Net water"), loads.water), (tr("Active, riverside"), loads.earth):
        if each.force_kn:
            arm_m = each.moment_knm / each.force_kn
            yield label, "", "", fixed(each.force_kn, 2), fixed(arm_m, 3), fixed(each.moment_knm, 2)


def _number(value: float) -> str:
    return fixed(value, 1) if abs(value) >= 1000 else f"{value + 0.0:.4g}"


def _slices(slip: Slip) -> Iterator[Html]:
    table = slice_table(slip.strata, slip.circle, 1, slip.water)
    used = np.flatnonzero(table.thickness_m.any(axis=0))
    soils = listed(f"h{index + 1}: {slip.strata.soils[index].name}" for index in used)
    formula = "Fs = Σ{c·l + (W − u·b)·cos α·tan φ} / Σ W·sin α,  W − u·b ≥ 0"  # no-tr
    yield equation(formula)
    yield note(
        tr(
            "W = b·Σγ·h, over the middle of each slice ({soils}). Open water counts as a soil"
            " without strength, and u is hydrostatic under the water level on each side.",
            soils=soils,
        )
    )
    yield slice_grid(table, "W")
    yield from slice_sums(table, slip.circle.fs)
