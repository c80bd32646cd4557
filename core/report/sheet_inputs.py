"""A sheet's inputs, each with its origin."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from ..base.language import listed, mark, tr
from ..base.terms import term
from ..checks.markup import no_wrap
from ..drawing.markup import Html, bullets, fixed, grid, joined, note, pairs, part, series, tag
from ..drawing.section_figure import BARRIER_TITLES
from ..results.aliases import alias
from ..river.stretches import SubReach
from ..section.column import SoilColumn
from ..section.model import Section
from ..section.soil import ASSUMED_SOURCES, Soil
from ..section.soil_keys import SOIL_KEYS
from ..section.works.catalog import MEASURES
from .sheet import Sheet

_CONSTANTS = {
    **SOIL_KEYS,
    "specific_storage_1_m": mark("Specific storage Ss (1/m)"),
    "retention": mark("Retention curve"),
}
_EDGES = {
    "open": mark("Open: the land goes on"),
    "held": mark("Held at the initial water table"),
    "closed": mark("Closed: no flow"),
}
_AXES = ("x (m)", "z (m)")


def alpha_part(sheet: Sheet) -> Html:
    """The part on α and the required Fs; empty without a landside slip, which alone uses them."""
    if not any(finding.check == "slip_landside" for finding in sheet.findings):
        return Html()
    if sheet.subreach:
        subreach = sheet.subreach.subreach
    elif section := sheet.section:
        alpha1, alpha2 = section.alphas
        subreach = SubReach(
            *("", "", "", 0.0, 0.0, np.empty((0, 2))),
            caution_landform=section.caution_landform,
            history=section.history,
            past_damage=section.past_damage,
            alpha1=alpha1,
            alpha2=alpha2,
            fs_required=section.landside_fs_limit(sheet.settings.fs_decimals),
            history_note=sheet.file,
            alpha_reason=section.alpha_override.reason if section.alpha_override else "",
        )
    else:
        return Html()
    return part(tr("Factors α and the required Fs"), bullets(alpha_lines(subreach)), whole=True)


def inputs_parts(sheet: Sheet, section: Section) -> list[Html]:
    def origin(*inputs: str) -> Html | None:
        files = [file for key, file in sheet.inputs if key.removesuffix("_files") in inputs]
        files = [sheet.file] if sheet.file else files
        files[3:] = ["…"] * (len(files) > 3)
        return note(tr("Built from: {files}", files=listed(files))) if files else None

    return [
        part(tr("Countermeasures"), _works(section), whole=True),
        part(tr("Soil constants"), _soils(section), whole=len(section.soils) < 15),
        part(tr("Geometry"), origin("survey", "dem"), _geometry(section)),
        part(tr("Water and rain"), origin("design", "flood"), _water(section)),
        part(tr("Boring logs"), map(_boring, section.borings)),
    ]


def _works(section: Section) -> Html:
    if not section.works:
        return Html()
    rows = [
        (
            work.title,
            work.sizes(work.dimensions),
            work.sizes(work.defaults),
            MEASURES[work.measure].clause,
        )
        for work in section.works
    ]
    head = tr("Countermeasure"), tr("Dimensions as given"), tr("Taken by default"), alias("clause")
    return joined(grid(head, rows), note(tr("The soils and the geometry below include them.")))


def _soils(section: Section) -> Html:
    if not section.layers:
        return Html()
    parts = [term(layer.part) for layer in section.layers] + [tr("Zone")] * len(section.zones)
    rows = [
        (
            str(number),
            joined(soil.name, tag("small", "\n", listed(filter(None, _kind(soil, where))))),
            "" if soil.n_value is None else f"{soil.n_value}",
            *(_constant(soil, key) for key in _CONSTANTS),
        )
        for number, (soil, where) in enumerate(zip(section.soils, parts), 1)
    ]
    head = ["#", tr("Soil"), alias("n_value"), *map(tr, _CONSTANTS.values())]
    origins = tr(
        "Under each constant is its origin; those in bold are assumed. A constant without one is"
        " as the section file gives it, or is the standard value for the soil."
    )
    curves = [
        f"{number}: {listed(f'{key} = {value}' for key, value in soil.retention.spec.items())}"
        for number, soil in enumerate(section.soils, 1)
        if isinstance(soil.retention.spec, Mapping)
    ]
    return joined(grid(head, rows, "soils"), note(origins), map(note, curves))


def _kind(soil: Soil, where: str) -> tuple[str, str, str]:
    return where, term(soil.kind), "" if soil.logged else tr("inferred, not logged")


def _constant(soil: Soil, key: str) -> Html:
    if key == "retention":
        spec = soil.retention.spec
        text = term(spec) if isinstance(spec, str) else tr("Given below")
    else:
        value = getattr(soil, key)
        text = f"{value:.2e}" if key in ("k_cm_s", "specific_storage_1_m") else f"{value:g}"
    stated = [(text, soil.sources.get(key))]
    if key == "k_cm_s" and soil.k_vertical_cm_s is not None:
        stated.append((f"\nkv {soil.kv_cm_s:.2e}", soil.sources.get("k_vertical_cm_s")))  # no-tr
    return no_wrap((text, _origin(source) if source else None) for text, source in stated)


def _origin(source: str) -> Html:
    return tag("small", "\n", tag("b", term(source)) if source in ASSUMED_SOURCES else term(source))


def _geometry(section: Section) -> Iterator[Html]:
    def point(x_m: float, z_m: float) -> str:
        return f"x = {fixed(x_m, 3)}, z = {fixed(z_m, 3)}"

    yield note(tr("x runs from the river toward the land, and z is the elevation, in metres."))
    yield pairs(
        (tr("Riverside toe"), point(section.riverside_toe_x_m, section.riverside_toe_z_m)),
        (tr("Landside toe"), point(section.landside_toe_x_m, section.landside_toe_z_m)),
        (tr("Top of the crest"), point(*section.crest_top)),
        (tr("Shoulders"), listed(f"x = {fixed(x_m, 3)}" for x_m in section.shoulders_x_m)),
        across=2,
    )
    yield part(tr("Ground line"), series(_AXES, section.surface_xz_m.tolist()), level=4)
    if section.linings:
        yield part(tr("Declared surfaces"), bullets(e.describe() for e in section.linings), level=4)
    levels = []
    for number, layer in enumerate(section.layers, 1):
        title, line = tr("Bottom of soil {number}", number=number), layer.bottom_xz_m
        if np.ptp(line[:, 1]):
            yield part(title, series(_AXES, line.tolist()), level=4)
        else:
            levels.append((title, f"z = {fixed(line[0, 1], 3)}"))
    if levels:
        yield pairs(*levels, across=min(len(levels), 3))
    for number, zone in enumerate(section.zones, len(section.layers) + 1):
        title = tr("Outline of soil {number}", number=number)
        yield part(title, series(_AXES, zone.polygon_xz_m.tolist()), level=4)
    for barrier in section.barriers:
        title = tr(
            "{barrier}, for the flow alone, with an equivalent k of {k_cm_s:.1e} cm/s",
            barrier=tr(BARRIER_TITLES[barrier.kind]),
            k_cm_s=barrier.k_cm_s,
        )
        yield part(title, series(_AXES, barrier.polygon_xz_m.tolist()), level=4)
    for wells in section.wells:
        yield pairs((tr("Foot of the relief wells"), point(wells.x_m, wells.bottom_z_m)))


def _water(section: Section) -> Iterator[Html]:
    rain = section.rain_until_h_mm_h
    total_mm = float(np.diff(rain[:, 0], prepend=0) @ rain[:, 1]) if len(rain) else 0.0
    yield pairs(
        (tr("Design high water"), f"{section.high_water_z_m:.3f} m"),
        (tr("Initial water table"), f"{section.initial_water_table_z_m:.3f} m"),
        (tr("Total rain"), f"{total_mm:.0f} mm"),
        (tr("Landside edge"), tr(_EDGES[section.landside_edge])),
        across=2,
    )
    flood = series((tr("Time (h)"), tr("Level (m)")), section.river_t_h_z_m.tolist(), 2)
    yield part(tr("River level"), flood, level=4)
    yield part(tr("Rain"), series((tr("Until (h)"), "mm/h"), rain.tolist(), 2), level=4)


def _boring(boring: SoilColumn) -> Html:
    text = tr(
        "{name}: collar {ground_z_m:.2f} m, at x = {x_m:.1f} m, {apart_m:.0f} m along the levee",
        name=boring.name,
        ground_z_m=boring.top_z_m,
        x_m=boring.x_m,
        apart_m=boring.apart_m,
    )
    if boring.water_z_m is not None:
        text = listed([text, tr("water at {z_m:.2f} m", z_m=boring.water_z_m)])
    rows = [
        (
            fixed(layer.bottom_z_m, 2),
            layer.soil.name,
            no_wrap(term(layer.soil.kind)),
            [", ".join(f"{test.n_value:.3g}" for test in tests)],
        )
        for layer, tests in zip(boring.strata, boring.spt_by_stratum)
    ]
    head = tr("Bottom level (m)"), alias("name"), alias("soil"), tr("N values, top down")
    return part(text, grid(head, rows), level=4, whole=len(rows) < 15)


def alpha_lines(sub: SubReach) -> list[str]:
    """Why α1, α2 and the required Fs are what they are."""
    history = tr("the construction history is {history}", history=term(sub.history).lower())
    if sub.history_note:
        history += f" [{listed(sub.history_note.splitlines())}]"
    elif sub.history == "complex":
        history = tr("the construction history is taken as complex, as no input gives it")
    cautions = [
        f"{title} [{listed(note.splitlines())}]" if note else title
        for raised, title, note in (
            (sub.caution_landform, tr("a caution landform meets the levee"), sub.landform_note),
            (sub.past_damage, tr("there is past damage"), sub.damage_note),
        )
        if raised
    ]
    site = "; ".join(cautions) or tr("no input shows a caution landform or past damage")
    lines = [
        _alpha_line("α1", sub.alpha1, sub.standard_alphas[0], history),
        _alpha_line("α2", sub.alpha2, sub.standard_alphas[1], site),
    ]
    if sub.alpha_reason:
        reason = "; ".join(sub.alpha_reason.splitlines())
        lines.append(tr("Reason for the override: {reason}", reason=reason))
    product = f"1.2 × {sub.alpha1} × {sub.alpha2} = {1.2 * sub.alpha1 * sub.alpha2:.3f}"
    return [*lines, tr("Required Fs {fs:g}, from {product}", fs=sub.fs_required, product=product)]


def _alpha_line(name: str, value: float, standard: float, cause: str) -> str:
    if abs(value - standard) < 1e-9:
        return tr("{name} = {value:.1f}, since {cause}", name=name, value=value, cause=cause)
    return tr(
        "{name} = {value}, set by hand; it would be {standard:.1f}, since {cause}",
        name=name,
        value=value,
        standard=standard,
        cause=cause,
    )
