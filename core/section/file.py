"""The section file, format teibo-section/1, to and from plain JSON data."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.language import tr
from ..base.message_ids import restored
from ..errors import InputError
from . import ground
from .boring_keys import read_boring_columns, write_boring_column
from .keys import MOST_POINTS, Json, Keys, is_number
from .linings import SLACK_M, Lining, listed_revetments, read_linings, revetted
from .model import ALPHA1, LANDSIDE_EDGES, OPEN, AlphaOverride, Section, SoilLayer, Zone
from .soil_keys import read_soil, write_soil
from .works.fills import filled_side
from .works.section_keys import read_works, with_works, write_works

FORMAT = "teibo-section/1"
DISCHARGE, IMPROVED_GROUND = "discharge_m3_s", "improved_ground"
MOST_LAYERS = 100
MOST_ZONE_POINTS = 100
LONGEST_FLOOD_H = 10_000
WIDEST_M = 5_000
TALLEST_M = 500


def section_from_dict(data: object, where: str = "section", name: str = "section") -> Section:
    """Read and validate a section. `where` is what a refusal calls it."""
    keys = Keys(restored(data) if isinstance(data, dict) else data, where)
    if keys.get("format") != FORMAT:
        raise keys.error(
            "format",
            "is {value:.60}; this version reads {format}",
            value=repr(keys.get("format")),
            format=FORMAT,
        )
    surface = _read_surface(keys)
    left_m, right_m = surface[[0, -1], 0]
    on_line = tr(" (a toe lies on the ground line, the riverside one first)")
    riverside_m = keys.number("riverside_toe_x_m", left_m, right_m, on_line)
    landside_m = keys.number("landside_toe_x_m", riverside_m + 0.1, right_m, on_line)
    no_data = str(keys.get("no_data", ""))
    no_levee = keys.flag("no_levee")
    layers = _read_layers(keys, surface, may_be_empty=bool(no_data) or no_levee)
    levels = (surface[:, 1].min() - 100, surface[:, 1].max() + 100, tr(" (near the ground line)"))
    assumptions = [str(text) for text in keys.items("assumptions", 1000, [])]
    if not keys.has("history"):
        assumptions.append(tr("history: not given, so taken as complex"))
    section = Section(
        name=str(keys.get("name", name)),
        surface_xz_m=surface,
        riverside_toe_x_m=riverside_m,
        landside_toe_x_m=landside_m,
        layers=layers,
        zones=_read_zones(keys),
        initial_water_table_z_m=keys.number("initial_water_table_z_m", *levels),
        river_t_h_z_m=_read_river(keys, levels[0], levels[1]),
        rain_until_h_mm_h=_read_rain(keys),
        history=keys.choice("history", tuple(ALPHA1), "complex"),
        caution_landform=keys.flag("caution_landform"),
        past_damage=keys.flag("past_damage"),
        crest_x_m=_read_crest(keys, riverside_m, landside_m),
        fs_required=keys.optional("fs_required", 1, 10),
        no_levee=no_levee,
        no_data=no_data,
        assumptions=tuple(assumptions),
        warnings=tuple(str(text) for text in keys.items("warnings", 1000, [])),
        alpha_override=_read_override(keys),
        borings=read_boring_columns(keys),
        landside_edge=keys.choice("landside_edge", LANDSIDE_EDGES, OPEN),
        linings=read_linings(keys, surface),
    )
    section, to_build = read_works(keys, section)
    section = replace(section, linings=(*_revetments(section, keys), *section.linings))
    return with_works(_with_further_keys(section, keys.unread()), to_build, where)


def section_to_dict(section: Section) -> dict[str, Any]:
    """The section as JSON data; reading it back gives the same section."""
    optional = {
        "crest_x_m": list(section.crest_x_m or ()),
        "zones": [
            {"polygon_xz_m": zone.polygon_xz_m.tolist(), **write_soil(zone.soil)}
            for zone in section.zones
        ],
        "fs_required": section.fs_required,
        "no_levee": section.no_levee,
        "no_data": section.no_data,
        "assumptions": list(section.assumptions),
        "warnings": list(section.warnings),
        "alpha_override": section.alpha_override and section.alpha_override._asdict(),
        "borings": [write_boring_column(boring) for boring in section.borings],
        "landside_edge": section.landside_edge != OPEN and section.landside_edge,
        "linings": [lining._asdict() for lining in section.linings],
    }
    return {
        "format": FORMAT,
        "name": section.name,
        "surface_xz_m": section.surface_xz_m.tolist(),
        "riverside_toe_x_m": section.riverside_toe_x_m,
        "landside_toe_x_m": section.landside_toe_x_m,
        "layers": [
            {"part": layer.part, "bottom_z_m": _level_or_line(layer), **write_soil(layer.soil)}
            for layer in section.layers
        ],
        "initial_water_table_z_m": section.initial_water_table_z_m,
        "river_t_h_z_m": section.river_t_h_z_m.tolist(),
        "rain_until_h_mm_h": section.rain_until_h_mm_h.tolist(),
        "history": section.history,
        "caution_landform": section.caution_landform,
        "past_damage": section.past_damage,
        **{key: value for key, value in optional.items() if value},
        **write_works(section),
        **further_keys(section),
    }


def further_keys(section: Section) -> dict[str, Json]:
    """The keys that only some groups read. Each group validates those that it uses."""
    keys = dict(section.group_inputs)
    if section.discharge_m3_s is not None:
        keys[DISCHARGE] = section.discharge_m3_s
    if section.improved_ground:
        keys[IMPROVED_GROUND] = list(section.improved_ground)
    return keys


def read_improved_ground(keys: Keys, most_points: int = MOST_POINTS) -> list[Floats]:
    return [
        Keys({IMPROVED_GROUND: item}, keys.where).points(IMPROVED_GROUND, 3, most=most_points)
        for item in keys.items(IMPROVED_GROUND, MOST_LAYERS, [])
    ]


def _with_further_keys(section: Section, keys: dict[str, Any]) -> Section:
    """Nothing is refused here: a file stays good for the groups that do not read a bad key."""
    if is_number(keys.get(DISCHARGE)):
        section = replace(section, discharge_m3_s=keys.pop(DISCHARGE))
    with suppress(InputError):
        if read_improved_ground(Keys(keys, section.name)):
            section = replace(section, improved_ground=tuple(keys.pop(IMPROVED_GROUND)))
    return replace(section, group_inputs=keys)


def _revetments(section: Section, keys: Keys) -> list[Lining]:
    """Linings for the revetments that the shape and erosion groups list, unless `linings` has them
    already, or fill has been built on them."""
    filled = {filled_side(work) for work in section.works}
    found = (
        lining
        for slope, top_z_m, condition in listed_revetments(keys.data)
        if slope not in filled
        for lining in revetted(section.surface_xz_m, *section.slope_x_m(slope), top_z_m, condition)
    )
    return [
        each
        for each in dict.fromkeys(found)
        if not any(
            own.from_x_m <= each.from_x_m + SLACK_M and own.to_x_m >= each.to_x_m - SLACK_M
            for own in section.linings
        )
    ]


def _level_or_line(layer: SoilLayer) -> Json:
    line = layer.bottom_xz_m
    return float(line[0, 1]) if np.ptp(line[:, 1]) == 0 else line.tolist()


def _read_surface(keys: Keys) -> Floats:
    surface = keys.points("surface_xz_m", 2, "x")
    width_m, height_m = np.ptp(surface, axis=0)
    if not 1 <= width_m <= WIDEST_M or height_m > TALLEST_M:
        raise keys.error(
            "surface_xz_m",
            "is {width_m:g} wide and {height_m:g} high; a section is from 1 to {widest_m} m "
            "wide and at most {tallest_m} m high (is it in mm or cm?)",
            width_m=width_m,
            height_m=height_m,
            widest_m=WIDEST_M,
            tallest_m=TALLEST_M,
        )
    return surface


def _read_layers(keys: Keys, surface: Floats, may_be_empty: bool) -> tuple[SoilLayer, ...]:
    layers: list[SoilLayer] = []
    for number, item in enumerate(keys.items("layers", MOST_LAYERS), 1):
        layer = Keys(item, tr("{where}, layer {number}", where=keys.where, number=number))
        if isinstance(layer.get("bottom_z_m"), (list, tuple)):
            bottom = layer.points("bottom_z_m", 1, "x")
        else:
            bottom = np.array([[surface[0, 0], layer.number("bottom_z_m")]])
        if bottom[:, 1].min() < surface[:, 1].min() - TALLEST_M:
            raise layer.error(
                "bottom_z_m", "is more than {tallest_m} m under the ground", tallest_m=TALLEST_M
            )
        if layers and (_gap_m(layers[-1].bottom_xz_m, bottom) < -1e-6).all():
            raise layer.error(
                "bottom_z_m", "lies above the layer before it; give elevations, top down"
            )
        part = layer.choice("part", ("body", "foundation"))
        if part == "body" and layers and layers[-1].part == "foundation":
            raise layer.error("part", "is body, but a foundation layer lies above it")
        layers.append(
            SoilLayer(part, bottom, read_soil(layer, tr("layer {number}", number=number)))
        )
    if not layers and not may_be_empty:
        raise keys.error("layers", "is empty")
    if layers:
        x_m = np.concatenate([surface[:, 0], *(layer.bottom_xz_m[:, 0] for layer in layers)])
        points = np.vstack([surface, np.column_stack([x_m, ground.level(surface, x_m)])])
        base_m = np.min([ground.level(each.bottom_xz_m, points[:, 0]) for each in layers], axis=0)
        bare = points[points[:, 1] < base_m + 0.01]
        if len(bare):
            raise keys.error(
                "layers",
                "leave no soil at x = {x:g}: the last bottom_z_m is too high",
                x=bare[0, 0],
            )
    return tuple(layers)


def _gap_m(upper: Floats, lower: Floats) -> Floats:
    x_m = np.concatenate([upper[:, 0], lower[:, 0]])
    return ground.level(upper, x_m) - ground.level(lower, x_m)


def _read_zones(keys: Keys) -> tuple[Zone, ...]:
    zones = []
    for number, item in enumerate(keys.items("zones", MOST_LAYERS, []), 1):
        zone = Keys(item, tr("{where}, zone {number}", where=keys.where, number=number))
        polygon = zone.points("polygon_xz_m", 3, most=MOST_ZONE_POINTS)
        x, z = (polygon - polygon[0]).T
        area_m2 = abs(x @ np.roll(z, -1) - z @ np.roll(x, -1)) / 2
        if area_m2 <= 0.002 * np.hypot(np.ptp(x), np.ptp(z)):
            raise zone.error(
                "polygon_xz_m",
                "is thinner than 2 mm; draw a sheet thicker, with an equivalent permeability",
            )
        zones.append(Zone(polygon, read_soil(zone, tr("zone {number}", number=number))))
    return tuple(zones)


def _read_crest(keys: Keys, riverside_m: float, landside_m: float) -> tuple[float, float] | None:
    if not keys.has("crest_x_m"):
        return None
    edges = keys.numbers("crest_x_m")
    if len(edges) != 2 or not riverside_m <= edges[0] <= edges[1] <= landside_m:
        raise keys.error("crest_x_m", "must be the two shoulders' x, in order, between the toes")
    return float(edges[0]), float(edges[1])


def _read_override(section: Keys) -> AlphaOverride | None:
    if not section.has("alpha_override"):
        return None
    keys = Keys(section.get("alpha_override"), f"{section.where}, alpha_override")
    reason = str(keys.get("reason")).strip()
    if not reason:
        raise keys.error("reason", "is missing")
    return AlphaOverride(keys.number("alpha1", 1, 3), keys.number("alpha2", 1, 3), reason)


def _read_river(keys: Keys, low_m: float, high_m: float) -> Floats:
    key = "river_t_h_z_m"
    river = keys.points(key, 2, tr("time"))
    if river[0, 0] < 0 or not 0 < river[-1, 0] <= LONGEST_FLOOD_H:
        raise keys.error(
            key,
            "runs from {first:g} to {last:g}; times are hours, from 0 to at most {longest}",
            first=river[0, 0],
            last=river[-1, 0],
            longest=LONGEST_FLOOD_H,
        )
    if river[:, 1].min() < low_m or river[:, 1].max() > high_m:
        raise keys.error(key, "has a level more than 100 m from the ground; give elevations in m")
    return river


def _read_rain(keys: Keys) -> Floats:
    key = "rain_until_h_mm_h"
    rain = keys.points(key, 0, tr("time"))
    if (rain < 0).any() or (rain[:, 1] > 500).any():
        raise keys.error(key, "must hold hours from 0 and intensities from 0 to 500 mm/h")
    return rain
