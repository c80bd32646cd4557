"""The seepage group's part of the calculation sheet: flood, slices, gradients and G/W."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...base.language import mark, tr
from ...drawing.markup import WIDTH_PX, Html, figure, fixed, grid, joined, note, part, tag
from ...section.model import Section
from ...section.soil import WATER_KN_M3
from ..findings import Finding, Outcome
from ..markup import equation, no_wrap, result_line, value_and_limit
from ..wording import check_title
from . import criteria
from .check import SeepageDetail
from .countermeasure_checks import CoverUplift, drain_path, well_notes
from .figure import slice_scene, time_scene
from .piping import Peak, pervious_depth_m
from .settings import SeepageSettings
from .slip.check import LANDSIDE, RIVERSIDE
from .slip.table import SliceTable, slice_table
from .slip.water import water_of
from .uplift import NO_UPLIFT

MOST_SOIL_COLUMNS = 4
_NO_PRESSURE = mark("There is next to no pressure, so G/W is stated as {value:g}.")


def seepage_working(section: Section, outcome: Outcome, settings: SeepageSettings) -> Html:
    detail: SeepageDetail = outcome.detail
    findings = {finding.check: finding for finding in outcome.findings}
    content = [_flood(section, outcome)]
    content += [_slip(section, detail, findings[check], settings) for check in detail.circles]
    peaks = list(detail.peaks)
    for criterion in (
        criteria.PIPING_VERTICAL,
        criteria.PIPING_HORIZONTAL,
        criteria.UPLIFT,
    ):  # in the peaks' order
        finding = findings[criterion.check]
        if peak := next((each for each in peaks if each.value == finding.value), None):
            peaks.remove(peak)
            own = replace(detail, seepage=detail.flows.get(finding.check, detail.seepage))
            working = (
                _uplift(own, peak)
                if criterion is criteria.UPLIFT
                else _gradient(own, peak, criterion is criteria.PIPING_VERTICAL, settings.gauge_m)
            )
            content.append(part(check_title(finding.check), working, _result(finding), whole=True))
    workings = {
        criteria.DRAIN_GRADIENT.check: _drain(section),
        criteria.COVER_UPLIFT.check: _cover(detail.cover_uplift),
    }
    content += [
        part(check_title(check), working, _result(findings[check]), whole=True)
        for check, working in workings.items()
        if check in findings
    ]
    return joined(content)


def _flood(section: Section, outcome: Outcome) -> Html:
    title = tr("Through the flood")
    facts = tr(
        "Transient saturated and unsaturated seepage by finite elements: {nodes} nodes, {steps}"
        " time steps, water balance within {error:.2%}. The heads and pressures below are its"
        " results.",
        nodes=outcome.facts["nodes"],
        steps=outcome.facts["steps"],
        error=outcome.facts["water_balance_error"],
    )
    scene = time_scene(section, outcome, WIDTH_PX, 200)
    if scene.axes and scene.axes.x[0] > 0:
        facts += " " + tr("The chart leaves out the first {hours:.0f} h.", hours=scene.axes.x[0])
    wells = [note(tr("Relief wells: {note}.", note=text)) for text in well_notes(section)]
    return part(title, figure(scene, title), note(facts), wells, whole=True)


def _result(finding: Finding) -> Html:
    return result_line(value_and_limit(finding) or finding.reason, finding.status)


def _slip(
    section: Section, detail: SeepageDetail, finding: Finding, settings: SeepageSettings
) -> Html:
    circle, seepage = detail.circles[finding.check], detail.seepage
    side = LANDSIDE if finding.check == criteria.SLIP_LANDSIDE.check else RIVERSIDE
    river_z_m = float(seepage.river_z_m[circle.instant]) if side == RIVERSIDE else None
    water = water_of(section, seepage, settings.pore_pressure)
    pressure = tr("u is hydrostatic under the phreatic line.")
    if settings.pore_pressure == "fem":
        pressure = tr("u is the seepage calculation's own pressure.")
    elif seepage.ceilings:
        pressure = tr(
            "u is hydrostatic under the phreatic line. Water perched on a seal or above a drain"
            " acts only there, and pressure that is trapped under a seal acts in full."
        )
    table = slice_table(detail.strata, circle, side, water, river_z_m)
    place = tr(
        "Critical circle at {time_h:.1f} h: centre ({x_m:.3f}, {z_m:.3f}), radius {radius_m:.3f} m,"
        " from x = {entry_m:.3f} to {exit_m:.3f}.",
        time_h=seepage.time_h[circle.instant],
        x_m=circle.centre_x_m,
        z_m=circle.centre_z_m,
        radius_m=circle.radius_m,
        entry_m=circle.entry_x_m,
        exit_m=circle.exit_x_m,
    )
    notes = [
        tr(
            "Modified Fellenius, per metre of levee. h is each soil's thickness over the middle of"
            " the base, and W = b·Σγ·h. Water standing on the ground is left out of both W and u."
        ),
        pressure,
        tr("The solid blue line is the phreatic line."),
    ]
    if river_z_m is not None:
        notes.append(
            tr(
                "B = {water:g}·b·(height of the slice under the river's level, {level_m:.3f} m) is"
                " its buoyancy.",
                water=WATER_KN_M3,
                level_m=river_z_m,
            )
        )
    weight = "W" if river_z_m is None else "(W − B)"
    formula = f"Fs = Σ{{c·l + (W − u·b)·cos α·tan φ}} / Σ {weight}·sin α,  W − u·b ≥ 0"  # no-tr
    title = check_title(finding.check)
    return part(
        title,
        tag("p", place),
        figure(slice_scene(section, detail, finding.check, table, river_z_m, WIDTH_PX), title),
        equation(formula),
        note(" ".join(notes)),
        slice_grid(table, weight),
        slice_sums(table, circle.fs),
        _result(finding),
        whole=True,
    )


def _instant(detail: SeepageDetail, peak: Peak) -> int:
    return int(np.argmin(np.abs(detail.seepage.time_h - peak.time_h)))


def _gradient(detail: SeepageDetail, peak: Peak, vertical: bool, gauge_m: float) -> Iterator[Html]:
    """The calculation of one gradient, whose peak lies at the gauge's downstream end."""
    x_m, z_m = np.full(2, peak.x_m), np.full(2, peak.z_m)
    if vertical:
        gauge_m = min(float(pervious_depth_m(detail.strata, x_m, z_m)[0]), gauge_m)
    (z_m if vertical else x_m)[0] -= gauge_m
    seepage = detail.seepage
    head_m = seepage.mesh.sample(seepage.head_m[_instant(detail, peak)], x_m, z_m).round(4)
    names = tr("Where the flow enters"), tr("Where the flow leaves")
    rows = [
        (name, fixed(x, 3), fixed(z, 3), fixed(h, 4))
        for name, x, z, h in zip(names, x_m, z_m, head_m)
    ]
    yield tag(
        "p", tr("The gauge with the steepest gradient, at {time_h:.1f} h.", time_h=peak.time_h)
    )
    yield grid(("", "x (m)", "z (m)", tr("Total head h (m)")), rows, "heads")
    value = (head_m[0] - head_m[1]) / round(gauge_m, 3)
    name = "iv" if vertical else "ih"
    start, end = (f"({row[3]})" if row[3].startswith("-") else row[3] for row in rows)
    formula = f"{name} = Δh / d = ({start} − {end}) / {gauge_m:.3f} = {fixed(value, 3)}"
    yield equation(formula)
    if value < 0:
        yield note(tr("Flow in the opposite direction counts as no gradient."))


def _uplift(detail: SeepageDetail, peak: Peak) -> Iterator[Html]:
    strata, seepage = detail.strata, detail.seepage
    x_m, z_m = np.array([peak.x_m]), np.array([peak.z_m])
    thickness_m = -np.diff(np.maximum(strata.boundaries(x_m)[0], peak.z_m)).round(3)
    rows, weight_kpa = [], 0.0
    for index, h_m in zip(strata.soil[strata.strip(x_m)[0]], thickness_m):
        if h_m > 0:
            soil = strata.soils[index]
            own_kpa = round(soil.unit_weight_kn_m3 * h_m, 3)
            weight_kpa += own_kpa
            name = no_wrap(f"{index + 1} {soil.name}")
            rows.append((name, f"{soil.unit_weight_kn_m3:g}", fixed(h_m, 3), fixed(own_kpa, 3)))
    psi_m = seepage.psi_m[_instant(detail, peak)]
    head_m = round(float(seepage.mesh.sample(psi_m, x_m, z_m)[0]), 4)
    yield tag(
        "p",
        tr(
            "The least G/W is at x = {x_m:.2f}, at {time_h:.1f} h. At the cover's base, z ="
            " {z_m:.3f}, the pressure head P is {head_m:.4f} m.",
            x_m=peak.x_m,
            time_h=peak.time_h,
            z_m=peak.z_m,
            head_m=head_m,
        ),
    )
    head = tr("Soil"), "γt (kN/m³)", "H (m)", "γt·H (kPa)"
    yield grid(head, rows, "cover", ("Σ", "", "", fixed(weight_kpa, 3)))
    if peak.value >= NO_UPLIFT or head_m <= 0:
        yield note(tr(_NO_PRESSURE, value=NO_UPLIFT))
    else:
        ratio = weight_kpa / (WATER_KN_M3 * head_m)
        numbers = f"{weight_kpa:.3f} / ({WATER_KN_M3:g} × {head_m:.4f}) = {ratio:.3f}"
        yield equation(f"G/W = Σ(γt·H) / (γw·P) = {numbers}")


def _drain(section: Section) -> Iterator[Html]:
    if path := drain_path(section):
        yield note(
            tr(
                "H is the design high water above the drain's base. D runs level from where that"
                " water meets the riverside slope to the drain's inner end."
            )
        )
        numbers = f"{path.head_m:.3f} / {path.length_m:.3f} = {path.head_m / path.length_m:.3f}"
        yield equation(f"H / D = {numbers}")


def _cover(lift: CoverUplift | None) -> Iterator[Html]:
    if lift is None:
        return
    yield tag(
        "p",
        tr(
            "The least G/W is {where}. P is the pressure head under the cover, Pr the river's on"
            " top of it, and β its slope.",
            where=lift.peak.where(),
        ),
    )
    if lift.peak.value >= NO_UPLIFT:
        yield note(tr(_NO_PRESSURE, value=NO_UPLIFT))
        return
    formula = "G/W = Σ(γt·H)·cos²β / (γw·(P − Pr))"  # no-tr
    weight = f"{lift.overburden_kpa:.3f} × cos²{lift.slope_deg:.2f}°"  # no-tr
    water = f"({WATER_KN_M3:g} × ({lift.under_m:.4f} − {lift.over_m:.4f}))"
    yield equation(f"{formula} = {weight} / {water} = {lift.peak.value:.3f}")


def slice_grid(table: SliceTable, weight: str) -> Html:  # no-tr
    """The table of slices. `weight` is the symbol of the driving weight, such as W."""
    soils, places = np.flatnonzero(table.thickness_m.any(axis=0)), table.decimals
    heights = [(f"h{soil + 1}", "m", table.thickness_m[:, soil], 3) for soil in soils]
    if len(soils) > MOST_SOIL_COLUMNS:
        heights = [("Σh", "m", table.thickness_m.sum(axis=1), 3)]
    buoyancy = [] if table.buoyancy_kn is None else [("B", "kN", table.buoyancy_kn, places)]
    columns = [
        ("#", "", np.arange(len(table.x_m)) + 1.0, 0),
        ("x", "m", table.x_m, 2),
        ("b", "m", table.width_m, 3),
        ("l", "m", table.length_m, 3),
        ("α", "°", table.alpha_deg, 2),
        *heights,
        ("W", "kN", table.weight_kn, places),
        ("u", "kPa", table.u_kpa, 2),
        ("u·b", "kN", table.water_kn, places),
        *buoyancy,
        ("c", "kPa", table.c_kpa, 2),
        ("φ", "°", table.phi_deg, 2),
        ("c·l", "kN", table.cohesion_kn, places),
        ("(W − u·b)·cos α·tan φ", "kN", table.friction_kn, places),
        (f"{weight}·sin α", "kN", table.driving_kn, places),
    ]
    head = [joined(name, tag("small", "\n", unit)) for name, unit, _, _ in columns]
    rows = zip(*([fixed(value, digits) for value in values] for *_, values, digits in columns))
    sums = [fixed(values.sum(), places) for *_, values, _ in columns[-3:]]
    return grid(head, rows, "slices", ["Σ", *[""] * (len(columns) - 4), *sums])


def slice_sums(table: SliceTable, searched_fs: float) -> Iterator[Html]:
    terms = table.cohesion_kn, table.friction_kn, table.driving_kn
    cohesion, friction, driving = (fixed(each.sum(), table.decimals) for each in terms)
    if np.isfinite(table.fs):
        sums = f"Fs = ({cohesion} + {friction}) / {driving} = {table.fs:.3f}"
        yield equation(sums)
    yield note(
        tr(
            "The table has {count} slices, so that it can be followed by hand. The search uses 100"
            " or more, and its Fs of {fs:.3f} is the one that is judged.",
            count=len(table.x_m),
            fs=searched_fs,
        )
    )
    if not abs(table.fs - searched_fs) <= 0.01 * searched_fs:
        yield note(
            tr(
                "They are over 1 % apart, so this Fs depends on how the circle is sliced."
                " Look for thin layers."
            )
        )
