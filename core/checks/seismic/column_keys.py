"""A soil column in the section file: its own keys, or the section's layers under the crest."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import numpy as np

from ...base.language import tr
from ...section import ground
from ...section.bores import MOST_ROWS
from ...section.keys import Keys
from ...section.model import ASSUMED_SOURCES, FINE_SOILS, Section, Soil
from ...section.soil_keys import RANGES
from ...section.strata import build_strata
from .column import GRADING, Blow, Column, Stratum
from .treated import is_sheet, is_treated

CLASSES = ("gravel", "sand", "silty_sand", *FINE_SOILS)
_SILT = re.compile(r"シルト(?!質|混|まじ)|silt(?!y)", re.IGNORECASE)  # no-tr
_CLAY = re.compile(r"粘土(?!質|混|まじ)|粘性土|clay(?!ey)", re.IGNORECASE)  # no-tr
_SILT_K_CM_S = 1e-5  # 河川堤防の構造検討の手引き gives silt this, and clay a tenth of it
_MOST_N = 1500
_GRADING_RANGES = dict(zip(GRADING, ((0, 100), (1e-4, 1000), (1e-5, 1000), (0, 1000))))


def read_column(keys: Keys) -> Column:
    top_z_m = above_m = keys.number("top_z_m")
    strata = []
    for layer in _entries(keys, "layers"):
        hint = tr(" (layers are listed top down)")
        above_m = layer.number("bottom_z_m", above_m - 10_000, above_m, hint)
        soil = layer.choice("soil", CLASSES)
        strata.append(
            Stratum(
                name=str(layer.get("name", soil)),
                soil=soil,
                bottom_z_m=above_m,
                unit_weight_kn_m3=layer.number("unit_weight_kn_m3", 9, 30),
                k_cm_s=optional(layer, "k_cm_s", *RANGES["k_cm_s"][:2]),
                defaults=tuple(map(str, layer.items("defaults", 10, []))),
                described=layer.flag("described", True),
                **soil_keys(layer),
            )
        )
    if not strata:
        raise keys.error("layers", tr("is missing"))
    blows = []
    for test in _entries(keys, "spt"):
        blows.append(Blow(test.number("z_m"), test.number("n_value", 0, _MOST_N), _grading(test)))
        test.unread()
    column = Column(
        name=str(keys.get("name", "")),
        top_z_m=top_z_m,
        strata=tuple(strata),
        blows=tuple(sorted(blows, key=lambda blow: -blow.z_m)),
        water_z_m=optional(keys, "water_z_m"),
        body_bottom_z_m=optional(keys, "body_bottom_z_m"),
        sunk_m=optional(keys, "sunk_m", 0, 100) or 0.0,
        sunk_guessed=keys.flag("sunk_guessed"),
        body_only=keys.flag("body_only"),
        assumed=tuple(map(str, keys.items("assumed", 100, []))),
    )
    keys.unread()
    return column


def write_column(column: Column) -> dict[str, Any]:
    def stated(values: dict[str, Any]) -> dict[str, Any]:
        return {key: value for key, value in values.items() if value is not None}

    layers = [
        {
            "name": each.name,
            "soil": each.soil,
            "bottom_z_m": each.bottom_z_m,
            "unit_weight_kn_m3": each.unit_weight_kn_m3,
            "k_cm_s": each.k_cm_s,
            "n_value": each.n_value,
            **each.grading,
            "alluvial": None if each.alluvial else False,
            "described": None if each.described else False,
            "defaults": list(each.defaults) or None,
        }
        for each in column.strata
    ]
    return stated(
        {
            "name": column.name,
            "top_z_m": column.top_z_m,
            "water_z_m": column.water_z_m,
            "body_bottom_z_m": column.body_bottom_z_m,
            "sunk_m": column.sunk_m or None,
            "sunk_guessed": column.sunk_guessed or None,
            "body_only": column.body_only or None,
            "assumed": list(column.assumed) or None,
            "layers": list(map(stated, layers)),
            "spt": [{"z_m": b.z_m, "n_value": b.n_value, **b.grading} for b in column.blows],
        }
    )


def crest_column(section: Section) -> Column:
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
        stratum_of(strata.soils[index], bottom_m)
        for index, top_m, bottom_m in zip(strata.soil[strip[0]], levels_m, levels_m[1:])
        if bottom_m < top_m
    )
    toes_x_m = section.riverside_toe_x_m, section.landside_toe_x_m
    toes_m = float(np.interp(x_m, toes_x_m, (section.riverside_toe_z_m, section.landside_toe_z_m)))
    body = (layer.bottom_xz_m for layer in section.layers if layer.part == "body")
    bottom_m = min((float(ground.level(line, x_m)) for line in body), default=toes_m)
    return Column(
        tr("Under the crest"),
        levels_m[0],
        beds,
        body_bottom_z_m=bottom_m,
        sunk_m=round(max(toes_m - bottom_m, 0.0), 6),
        logged=False,
    )


def soil_keys(keys: Keys) -> dict[str, Any]:
    """What liquefaction needs of a layer. They are the last of its keys to be read."""
    found = {
        "n_value": optional(keys, "n_value", 0, _MOST_N),
        "grading": _grading(keys),
        "alluvial": keys.flag("alluvial", True),
    }
    keys.unread()
    return found


def optional(keys: Keys, key: str, *limits: Any) -> float | None:
    return keys.number(key, *limits) if keys.has(key) else None


def _entries(keys: Keys, key: str) -> list[Keys]:
    items = enumerate(keys.items(key, MOST_ROWS * 3, []), 1)
    return [Keys(item, f"{keys.where}, {key} {number}") for number, item in items]


def _grading(keys: Keys) -> dict[str, float]:
    return {key: keys.number(key, *_GRADING_RANGES[key]) for key in GRADING if keys.has(key)}


def stratum_of(soil: Soil, bottom_z_m: float) -> Stratum:
    given = soil_keys(Keys(soil.extra, soil.name))
    defaults = [key for key, source in soil.sources.items() if source in ASSUMED_SOURCES]
    return Stratum(
        name=soil.name,
        soil=soil.soil or _class(soil, given["grading"].get("fines_percent")),
        bottom_z_m=bottom_z_m,
        unit_weight_kn_m3=soil.unit_weight_kn_m3,
        k_cm_s=soil.kv_cm_s,
        defaults=(*defaults, *([] if soil.logged else ["soil"])),
        **given,
    )


def _class(soil: Soil, fines_percent: float | None) -> str:
    """By its fines where those are given, as soils are classed; else by how it holds water."""
    clay = _CLAY.search(soil.name) or soil.k_cm_s < _SILT_K_CM_S
    fine = "clay" if soil.fine and clay and not _SILT.search(soil.name) else "silt"
    if fines_percent is None:
        return fine if soil.fine else "sand"
    if fines_percent >= 50:
        return fine
    return "silty_sand" if fines_percent >= 15 else "sand"
