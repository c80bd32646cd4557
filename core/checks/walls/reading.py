"""A wall from the keys of its file."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...base.language import listed, tr
from ...base.terms import term
from ...section.column import SoilColumn, Stratum
from ...section.keys import Keys
from ...section.soil import SOURCES, Soil
from ..structure_kind import Dimension
from .keys import ALL_KEYS, CHART, KEYS, PILES, SOIL, TITLES
from .model import STRENGTH_KEYS, Wall

MOST_LAYERS = 100
HEIGHTS_M = (0.3, 30.0)
LEAST_M = 0.1  # of a length that must not vanish


def read_wall(kind: str, keys: Keys, beds: Sequence[Stratum] = ()) -> Wall:
    """Read a wall's keys; `beds` are its ground if they give none. Raises InputError."""
    own = KEYS[kind]
    missing = [key for key, spec in own.items() if spec.required and not keys.has(key)]
    if len(missing) > 1:
        raise keys.error(listed(missing), "are missing")
    given = _values(keys, {key: spec for key, spec in own.items() if key not in SOIL})
    for key in ALL_KEYS:
        # A layer of several kinds has the others' fields too, and a GIS fills them with 0.
        if key not in own and key in keys.data and keys.data[key] not in (None, 0):
            raise keys.error(key, "does not belong to this kind ({kind})", kind=tr(TITLES[kind]))
    wall = Wall(kind, given, SoilColumn("", math.inf, _ground(keys, beds)))
    _refuse_levels(keys, wall)
    if wall.double:
        _refuse_ties(keys, wall)
    else:
        _refuse_concrete(keys, wall)
    return wall


def _values(keys: Keys, specs: Mapping[str, Dimension]) -> dict[str, Any]:
    given = {
        key: keys.choice(key, tuple(spec.codes)) if spec.codes else keys.within(spec)
        for key, spec in specs.items()
        if keys.has(key) or spec.required
    }
    for key in ("phi_deg", "fill_phi_deg"):
        if key in given and 0 < keys.number(key) < 1:
            cause = tr("is {value:g}; give degrees, not radians or tan φ", value=given[key])
            raise keys.error(key, cause)
    return given


def _ground(keys: Keys, beds: Sequence[Stratum]) -> tuple[Stratum, ...]:
    flat = [key for key in SOIL if keys.has(key)]
    if not keys.has("layers"):
        if not flat and not beds:
            needed = listed(("soil", *STRENGTH_KEYS))
            raise keys.error("layers", "is missing; or give one soil as {keys}", keys=needed)
        return (_bed(keys, "", -math.inf, {}, True),) if flat else tuple(beds)
    if flat:
        raise keys.error(flat[0], "is given beside layers; keep one of the two")
    found: list[Stratum] = []
    for number, item in enumerate(keys.items("layers", MOST_LAYERS), 1):
        layer = Keys(item, tr("{where}, layer {number}", where=keys.where, number=number))
        bottom_z_m = layer.number("bottom_z_m")
        if found and bottom_z_m >= found[-1].bottom_z_m:
            cause = tr("lies above the layer before it; give elevations, top down")
            raise layer.error("bottom_z_m", cause)
        origin = Keys(layer.get("sources", {}), f"{layer.where}, sources")
        sources = {key: origin.choice(key, SOURCES) for key in origin.data}
        name = str(layer.get("name", ""))
        found.append(_bed(layer, name, bottom_z_m, sources, layer.flag("logged", True)))
        layer.unread()
    if not found:
        raise keys.error("layers", "is empty")
    return tuple(found)


def _bed(
    keys: Keys, name: str, bottom_z_m: float, sources: Mapping[str, str], logged: bool
) -> Stratum:
    specs = {key: replace(spec, required=key != "n_value") for key, spec in SOIL.items()}
    values = _values(keys, specs)
    kind = values.pop("soil")
    soil = Soil(name or term(kind), kind, sources=sources, logged=logged, **values)
    return Stratum(soil, bottom_z_m)


def _within(keys: Keys, key: str, low: float, high: float, hint: str) -> None:
    if keys.has(key):
        keys.number(key, round(low, 6), round(high, 6), f" ({hint})")


def _together(keys: Keys, *names: str) -> None:
    if any(map(keys.has, names)):
        for name in names:
            keys.get(name)


def _refuse_levels(keys: Keys, wall: Wall) -> None:
    crest_m, land_m = wall["crest_z_m"], wall["ground_z_m"]
    low_m, high_m = (land_m + height_m for height_m in HEIGHTS_M)
    _within(keys, "crest_z_m", low_m, high_m, tr("an elevation, above ground_z_m"))
    if wall.double:
        hint = tr("the piles reach below the scour")
        _within(keys, "embedment_m", wall["scour_m"] + LEAST_M, 60, hint)
    hint = tr("an elevation, between the wall's bottom and its crest")
    _within(keys, "riverside_ground_z_m", wall.bottom_z_m + LEAST_M * wall.double, crest_m, hint)
    lowest_m = wall.bottom_z_m + LEAST_M if wall.double else land_m - 10
    _within(keys, "landside_water_z_m", lowest_m, land_m, tr("an elevation, not above the land"))
    _together(keys, "riverside_fill_z_m", "riverside_fill_width_m", "riverside_fill_slope")
    hint = tr("an elevation, between the riverside ground and the crest")
    _within(keys, "riverside_fill_z_m", wall.riverside_z_m, crest_m, hint)
    _together(keys, *CHART)
    if not wall["fill_c_kpa"] and not wall["fill_phi_deg"]:
        raise keys.error("fill_phi_deg", "is 0, and so is fill_c_kpa: the fill has no strength")
    if wall.ground.bottom_z_m >= wall.lowest_z_m:
        cause = tr("end above the wall's lowest point, {z_m:g} m", z_m=wall.lowest_z_m)
        raise keys.error("layers", cause)


def _refuse_ties(keys: Keys, wall: Wall) -> None:
    high_m, hint = wall["crest_z_m"] - wall["ground_z_m"], tr("a depth, above the land")
    _within(keys, "tie_depth_m", 0, high_m, hint)
    hint = tr("a depth, between the upper tie and the land")
    _within(keys, "lower_tie_depth_m", wall["tie_depth_m"] + 2 * LEAST_M, high_m, hint)


def _refuse_concrete(keys: Keys, wall: Wall) -> None:
    stem_m, base_m = wall["stem_thickness_m"], wall["base_thickness_m"]
    least_m = stem_m + wall.given.get("toe_length_m", 0.0) + LEAST_M
    _within(keys, "base_width_m", least_m, 60, tr("wider than the stem and any toe"))
    _within(keys, "stem_top_thickness_m", LEAST_M, stem_m, tr("no thicker than the stem's foot"))
    most_m = wall["crest_z_m"] - wall.bottom_z_m - LEAST_M
    _within(keys, "base_thickness_m", 0.15, most_m, tr("the base lies below the crest"))
    _within(keys, "steel_cover_m", 0.02, min(stem_m, base_m) - 0.03, tr("inside the concrete"))
    _within(keys, "pile_edge_m", LEAST_M, wall.width_m / 2 - LEAST_M, tr("the rows stand apart"))
    if wall.given.get("pile_rows", 0) % 1:
        raise keys.error("pile_rows", "must be a whole number")
    for key in PILES:
        if wall.given.get("foundation") == "spread" and wall.given.get(key):
            raise keys.error(key, "is given, but foundation is spread")
