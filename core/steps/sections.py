"""Step 3: a section built at each station."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, count

import numpy as np

from ..base.arrays import Floats
from ..base.feedback import Feedback
from ..base.language import mark, tr
from ..checks.walls.river import WalledTerrain, WallGround, wall_keys, wall_layers, with_high_waters
from ..river.chainage.line import Span, merged_spans, within
from ..river.design.conditions import DesignConditions, flood
from ..river.design.recorded import recorded_flood
from ..river.levee import Levee, by_levee
from ..river.levee_types import outside_reason
from ..river.settings import RiverSettings
from ..river.soils.layering import section_layers
from ..river.soils.levee_borings import LeveeBoring
from ..river.soils.levee_soils import NearestBorings
from ..river.stations import Station, just_inside, stations_of
from ..river.stretches import LEVEE, NO_GROUND, NO_LEVEE, WALL, SectionCut, SubReach
from ..river.terrain.shape import LeveeShape
from ..river.terrain.terrain import LocalGround
from ..river.walls import wall_at
from ..section.column import SoilColumn, SptTest, Stratum
from ..section.model import Section, SoilLayer
from ..section.soil import Soil
from .editing import with_section


def cut_sections(
    levees: Sequence[Levee],
    subreaches: Sequence[SubReach],
    settings: RiverSettings,
    feedback: Feedback,
) -> list[SectionCut]:
    """Every section of the river, going upstream on each levee."""
    work = []
    for levee, on_levee in by_levee(levees, subreaches).items():
        caution = _caution(levee, on_levee)
        stations = with_high_waters(levee, stations_of(levee, on_levee, settings))
        work += [(levee, *each, caution) for each in stations]
    return _cut_all(work, (), settings, feedback)


def cut_more(
    levees: Sequence[Levee],
    subreaches: Sequence[SubReach],
    places: Sequence[tuple[SubReach, float]],
    taken: Iterable[str],
    settings: RiverSettings,
    feedback: Feedback,
) -> list[SectionCut]:
    """Further sections, each at a km of one of the sub-reaches, under names not yet `taken`."""
    work = [
        (levee, subreach, Station(levee.line.s_at(km)), _caution(levee, on_levee))
        for levee, on_levee in by_levee(levees, subreaches).items()
        for subreach, km in places
        if subreach in on_levee
    ]
    return _cut_all(work, taken, settings, feedback)


def _caution(levee: Levee, subreaches: Sequence[SubReach]) -> list[Span]:
    return merged_spans(levee.span_m(each) for each in subreaches if each.caution_landform)


def _cut_all(
    work: Sequence[tuple[Levee, SubReach, Station, list[Span]]],
    taken: Iterable[str],
    settings: RiverSettings,
    feedback: Feedback,
) -> list[SectionCut]:
    cuts, names = [], set(taken)
    for number, (levee, subreach, station, caution) in enumerate(work):
        feedback.progress(mark("Cutting sections"), number, len(work))
        # The id also names the section's file.
        stem = re.sub(r"[^\w.-]", "_", f"{subreach.reach_id}_{levee.line.km(station.s_m):.3f}")
        tries = chain([stem], (f"{stem}_{n}" for n in count(2)))
        name = next(each for each in tries if each not in names)
        names.add(name)
        cuts.append(_cut(name, levee, subreach, station, caution, settings))
    return cuts


def _cut(
    name: str,
    levee: Levee,
    subreach: SubReach,
    station: Station,
    caution: Sequence[Span],
    settings: RiverSettings,
) -> SectionCut:
    terrain, km = levee.terrain, levee.line.km(station.s_m)
    s_m = just_inside(station.s_m, *levee.span_m(subreach))
    place = _place(levee, station, s_m)
    wall = place.wall if isinstance(place, WallGround) else None
    cut = SectionCut(
        name,
        subreach.subreach_id,
        subreach.river,
        subreach.bank,
        km,
        _cut_line(place),
        NO_GROUND,
        place.missing,
        question=place.question,
    )
    shape, outside = place.shape, outside_reason(levee.type_at(s_m))
    if outside:
        return replace(cut, missing=outside, question="")
    if shape is None:
        return cut
    borings = None if shape.no_levee else levee.soils.borings_at(s_m, station.boring)
    design = terrain.design.at(km)
    layers: tuple[SoilLayer, ...] = ()
    assumptions, too_shallow = list(shape.assumptions), ""
    if borings:
        if wall:
            borings = replace(borings, body=None)
            layers, notes, too_shallow = wall_layers(wall, levee.soils, borings, shape, s_m)
        else:
            body = levee.soils.column("body", borings, shape, s_m)
            foundation = levee.soils.column("foundation", borings, shape, s_m)
            layers = section_layers(body, foundation, shape, design)
            notes = (*foundation.assumed, *body.assumed)
        assumptions += notes
        if borings.foundation and _across_edge(caution, s_m, borings.foundation.s_m):
            assumptions.append(
                tr("foundation: the boring lies across the edge of a caution landform")
            )
    water_table_z_m = _water_table_z_m(shape, design, borings, settings)
    loads = design, water_table_z_m, shape.toes_xz_m[0, 1], settings
    if levee.wave and not wall:
        river, rain = recorded_flood(levee.wave, *loads, to_hwl=settings.flood_to_hwl)
        assumptions.append(tr("flood: a recorded one, and not the design flood"))
    else:
        river, rain = flood(*loads)
    no_boring = tr(
        "no boring lies within {reach_m:g} m, and no default soils are given",
        reach_m=settings.boring_reach_m,
    )
    sites = dict.fromkeys((borings.body, borings.foundation) if borings else ())
    section = Section(
        name=name,
        surface_xz_m=shape.surface_xz_m,
        riverside_toe_x_m=shape.riverside_toe_x_m,
        landside_toe_x_m=shape.landside_toe_x_m,
        crest_x_m=shape.crest_x_m,
        layers=layers,
        initial_water_table_z_m=water_table_z_m,
        river_t_h_z_m=river,
        rain_until_h_mm_h=rain,
        history=subreach.history,
        caution_landform=subreach.caution_landform,
        past_damage=subreach.past_damage,
        no_levee=shape.no_levee,
        no_data=too_shallow if borings or shape.no_levee else no_boring,
        assumptions=tuple(assumptions),
        warnings=shape.warnings,
        linings=shape.linings,
        borings=tuple(_drawn_log(site, s_m) for site in sites if site),
        discharge_m3_s=design.discharge_m3_s,
    )
    if subreach.fs_required > min(section.landside_fs_limit(1), section.landside_fs_limit(2)):
        section = replace(section, fs_required=subreach.fs_required)
    for inputs in levee.group_inputs.values():
        if not wall or inputs.at_walls:
            section = inputs.applied_to(section, place, s_m)
    if wall:
        section = section.with_inputs(WALL, wall_keys(wall))
    cut = with_section(cut, section)
    if shape.no_levee:
        return replace(cut, ground=NO_LEVEE)
    start_km, end_km = map(levee.line.km, _same_soils_m(levee, s_m))
    names = ", ".join(dict.fromkeys(boring.name for boring in section.borings))
    return replace(cut, ground=LEVEE, borings=names, soils_start_km=start_km, soils_end_km=end_km)


def _place(levee: Levee, station: Station, inside_m: float) -> LocalGround:
    """The ground at a station. At a wall's end, `inside_m` says which side of it is meant."""
    terrain, wall = levee.terrain, wall_at(levee.walls, inside_m)
    if wall and isinstance(terrain, WalledTerrain):
        return terrain.at_wall(wall, station.s_m)
    return terrain.at(station.s_m) if station.survey is None else terrain.surveyed(station.survey)


def _same_soils_m(levee: Levee, s_m: float) -> Span:
    """The stretch around a place that has the same borings and the same works."""
    here = levee.composition(s_m)
    ends_m = np.unique(np.clip([0, *levee.changes_m, np.inf], 0, levee.line.length_m))
    first = last = int(np.clip(np.searchsorted(ends_m, s_m) - 1, 0, len(ends_m) - 2))
    while first > 0 and levee.composition(ends_m[first - 1 : first + 1].mean()) == here:
        first -= 1
    while last < len(ends_m) - 2 and levee.composition(ends_m[last + 1 : last + 3].mean()) == here:
        last += 1
    return float(ends_m[first]), float(ends_m[last + 1])


def _drawn_log(site: LeveeBoring, s_m: float) -> SoilColumn:
    """A boring as it was logged, with its unknown layers and its bedrock, for the figures."""
    log = site.boring

    def z_m(depth_m: float) -> float:
        return round(log.ground_z_m - depth_m, 3)

    return SoilColumn(
        log.name,
        log.ground_z_m,
        tuple(Stratum(Soil(each.name, each.soil), z_m(each.bottom_depth_m)) for each in log.layers),
        tuple(SptTest(z_m(test.depth_m), round(test.n, 1)) for test in log.spt),
        None if log.water_depth_m is None else z_m(log.water_depth_m),
        x_m=round(site.x_m, 2),
        apart_m=round(abs(site.s_m - s_m), 0),
    )


def _cut_line(place: LocalGround) -> Floats:
    """A section's line: toe to toe and a little more, with a vertex on the centerline."""
    shape = place.shape
    toes_m = (shape.riverside_toe_x_m, shape.landside_toe_x_m) if shape else (-10, 10)
    return place.on_map(np.array([min(toes_m[0], 0) - 10, 0, max(toes_m[1], 0) + 10]))


def _across_edge(spans: Sequence[Span], a_m: float, b_m: float) -> bool:
    low_m, high_m = sorted((a_m, b_m))
    return within(spans, a_m) != within(spans, b_m) or any(
        low_m < start and end < high_m for start, end in spans
    )


def _water_table_z_m(
    shape: LeveeShape,
    design: DesignConditions,
    borings: NearestBorings | None,
    settings: RiverSettings,
) -> float:
    """The highest of what is given and the land less 0.5 m, but not above the land."""
    land_z_m = shape.land_z_m
    levels_m = [land_z_m - settings.water_table_depth_m]
    if design.groundwater_z_m is not None:
        levels_m.append(design.groundwater_z_m)
    boring = borings.foundation.boring if borings and borings.foundation else None
    if boring and boring.water_depth_m is not None:
        levels_m.append(boring.ground_z_m - boring.water_depth_m)
    return round(min(max(levels_m), land_z_m), 4)
