"""A soil column in the section file: its own keys, or the section's layers under the crest."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import numpy as np

from ...base.language import tr
from ...section import ground
from ...section.boring_keys import MOST_ROWS
from ...section.column import SoilColumn, SptTest, Stratum
from ...section.keys import Keys
from ...section.model import Section
from ...section.soil import GRADING, Soil
from ...section.soil_keys import (
    PROPERTY_RANGES,
    RANGES,
    SOIL_KINDS,
    read_tests,
    without_none,
    write_properties,
)
from ...section.strata import build_strata
from .treatment import is_sheet, is_treated

_SILT = re.compile(r"シルト(?!質|混|まじ)|silt(?!y)", re.IGNORECASE)  # no-tr
_CLAY = re.compile(r"粘土(?!質|混|まじ)|粘性土|clay(?!ey)", re.IGNORECASE)  # no-tr
_SILT_K_CM_S = 1e-5  # 河川堤防の構造検討の手引き gives silt this, and clay a tenth of it
_MEASURED_KEYS = ("unit_weight_kn_m3", "k_cm_s", "soil")  # a layer's `defaults` are of these


def read_column(keys: Keys) -> SoilColumn:
    """One of the `columns` of the section file's `seismic` object."""
    top_z_m = above_m = keys.number("top_z_m")
    strata = []
    for layer in _entries(keys, "layers"):
        hint = tr(" (layers are listed top down)")
        above_m = layer.number("bottom_z_m", above_m - 10_000, above_m, hint)
        kind = layer.choice("soil", SOIL_KINDS)
        soil = Soil(
            name=str(layer.get("name", kind)),
            kind=kind,
            unit_weight_kn_m3=layer.number("unit_weight_kn_m3", 9, 30),
            k_cm_s=layer.optional("k_cm_s", *RANGES["k_cm_s"]) or 0.0,
            sources={str(key): "default" for key in layer.items("defaults", 10, [])},
            described=layer.flag("described", True),
            **_liquefaction_keys(layer),
        )
        strata.append(Stratum(soil, above_m))
    if not strata:
        raise keys.error("layers", "is missing")
    tests = []
    for test in _entries(keys, "spt"):
        z_m, n_value = test.number("z_m"), test.number("n_value", *PROPERTY_RANGES["n_value"])
        tests.append(SptTest(z_m, n_value, read_tests(test, GRADING)))
        test.unread()
    column = SoilColumn(
        name=str(keys.get("name", "")),
        top_z_m=top_z_m,
        strata=tuple(strata),
        spt=tuple(sorted(tests, key=lambda test: -test.z_m)),
        water_z_m=keys.optional("water_z_m"),
        body_bottom_z_m=keys.optional("body_bottom_z_m"),
        sunk_m=keys.optional("sunk_m", 0, 100) or 0.0,
        sunk_guessed=keys.flag("sunk_guessed"),
        body_only=keys.flag("body_only"),
        assumed=tuple(map(str, keys.items("assumed", 100, []))),
    )
    keys.unread()
    return column


def write_column(column: SoilColumn) -> dict[str, Any]:
    return without_none(
        {
            "name": column.name,
            "top_z_m": column.top_z_m,
            "water_z_m": column.water_z_m,
            "body_bottom_z_m": column.body_bottom_z_m,
            "sunk_m": column.sunk_m or None,
            "sunk_guessed": column.sunk_guessed or None,
            "body_only": column.body_only or None,
            "assumed": list(column.assumed) or None,
            "layers": [_write_layer(each.soil, each.bottom_z_m) for each in column.strata],
            "spt": [{"z_m": t.z_m, "n_value": t.n_value, **t.grading} for t in column.spt],
        }
    )


def _write_layer(soil: Soil, bottom_z_m: float) -> dict[str, Any]:
    return without_none(
        {
            "name": soil.name,
            "soil": soil.kind,
            "bottom_z_m": bottom_z_m,
            "unit_weight_kn_m3": soil.unit_weight_kn_m3,
            "k_cm_s": soil.kv_cm_s or None,
            "n_value": soil.n_value,
            **soil.grading,
            "alluvial": False if soil.older else None,
            "described": None if soil.described else False,
            "defaults": [key for key in _MEASURED_KEYS if key in soil.assumed_keys] or None,
        }
    )


def crest_column(section: Section) -> SoilColumn:
    """The section's layers under the middle of the crest."""
    riverside_m, landside_m = section.shoulders_x_m
    x_m = (riverside_m + landside_m) / 2
    # A cutoff or a thin core on this vertical does not stand for the ground beside it.
    wide = tuple(
        zone
        for zone in section.zones
        if np.ptp(zone.polygon_xz_m[:, 0]) >= 2 * (landside_m - x_m)
        and not (is_sheet(zone) or is_treated(zone.soil))
    )
    strata = build_strata(replace(section, zones=wide))
    strip = strata.strip(np.array([x_m]))
    levels_m = strata.boundaries(np.array([x_m]), strip)[0].round(6).tolist()
    beds = tuple(
        Stratum(classified(strata.soils[index]), bottom_m)
        for index, top_m, bottom_m in zip(strata.soil[strip[0]], levels_m, levels_m[1:])
        if bottom_m < top_m
    )
    toes_x_m = section.riverside_toe_x_m, section.landside_toe_x_m
    toes_m = float(np.interp(x_m, toes_x_m, (section.riverside_toe_z_m, section.landside_toe_z_m)))
    body = (layer.bottom_xz_m for layer in section.layers if layer.part == "body")
    bottom_m = min((float(ground.level(line, x_m)) for line in body), default=toes_m)
    return SoilColumn(
        tr("Under the crest"),
        levels_m[0],
        beds,
        body_bottom_z_m=bottom_m,
        sunk_m=round(max(toes_m - bottom_m, 0.0), 6),
        logged=False,
    )


def validate_soil(soil: Soil) -> None:
    """Raises InputError for a bad or misspelt key among those that liquefaction reads."""
    _liquefaction_keys(Keys(write_properties(soil), soil.name))


def classified(soil: Soil) -> Soil:
    """A section's soil, validated, and with a class if it had none."""
    validate_soil(soil)
    return replace(soil, kind=soil.kind or _class(soil))


def _liquefaction_keys(keys: Keys) -> dict[str, Any]:
    """A layer's N, grading and age. They must be the last of its keys to be read."""
    found = {**read_tests(keys, ("n_value", *GRADING)), "alluvial": keys.flag("alluvial", True)}
    keys.unread()
    return found


def _entries(keys: Keys, key: str) -> list[Keys]:
    items = enumerate(keys.items(key, MOST_ROWS * 3, []), 1)
    return [Keys(item, f"{keys.where}, {key} {number}") for number, item in items]


def _class(soil: Soil) -> str:
    """By its fines where those are given, as soils are classed; else by how it holds water."""
    clay = _CLAY.search(soil.name) or soil.k_cm_s < _SILT_K_CM_S
    fine = "clay" if soil.fine and clay and not _SILT.search(soil.name) else "silt"
    if soil.fines_percent is None:
        return fine if soil.fine else "sand"
    if soil.fines_percent >= 50:
        return fine
    return "silty_sand" if soil.fines_percent >= 15 else "sand"
