"""A soil's keys in the section file."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..base.language import mark, tr
from .fields import COHESION, FRICTION, PERMEABILITY, SOIL_CONSTANTS, SOIL_TESTS, UNIT_WEIGHT
from .keys import Keys, is_number
from .retention import STANDARD, Retention, tabulated, van_genuchten
from .soil import FINE_SOILS, SANDY_SOILS, SOURCES, Soil

# key: lowest, highest, and the slip that usually lies behind a value outside them
RANGES = {
    "k_cm_s": (*PERMEABILITY.limits, ""),
    "specific_storage_1_m": (0, 0.1, ""),
    "unit_weight_kn_m3": (*UNIT_WEIGHT.limits, mark(" (for a density in t/m³, multiply by 9.8)")),
    "c_kpa": (*COHESION.limits, mark(" (the unit is kN/m², not N/m²)")),
    "phi_deg": (*FRICTION.limits, ""),
}
# Optional tests. A bad one is refused only by a check that reads it.
PROPERTY_RANGES = {field.key: field.limits for field in SOIL_TESTS}
SOIL_KINDS = (*SANDY_SOILS, *FINE_SOILS)
SOIL_KEYS = {field.key: field.label for field in SOIL_CONSTANTS}


def read_soil(keys: Keys, fallback_name: str) -> Soil:
    """The soil of one layer or zone."""
    retention = _read_retention(keys)
    origin = Keys(keys.get("sources", {}), f"{keys.where}, sources")
    sources = {key: origin.choice(key, SOURCES) for key in origin.data}
    values: dict[str, Any] = {}
    for key, (low, high, hint) in RANGES.items():
        if key == "specific_storage_1_m" and not keys.has(key):
            values[key] = standard_storage_1_m(retention)
        else:
            values[key] = keys.number(key, low, high, tr(hint))
    refuse_radians(keys, values["phi_deg"])
    return Soil(
        name=str(keys.get("name", fallback_name)),
        retention=retention,
        k_vertical_cm_s=keys.optional("k_vertical_cm_s", *RANGES["k_cm_s"]),
        kind=keys.choice("soil", SOIL_KINDS) if keys.has("soil") else "",
        logged=keys.flag("logged", True),
        sources=sources,
        **values,
        **_read_properties(keys.unread()),
    )


def refuse_radians(keys: Keys, phi_deg: float) -> None:
    if 0 < phi_deg < 1:
        raise keys.error(
            "phi_deg", "is {value:g}; give degrees, not radians or tan φ", value=phi_deg
        )


def _read_properties(keys: dict[str, Any]) -> dict[str, Any]:
    """Soil's optional fields, from the keys whose values have the right type."""
    found = {key: keys.pop(key) for key in PROPERTY_RANGES if is_number(keys.get(key))}
    if keys.get("alluvial") in (True, False):
        found["alluvial"] = keys.pop("alluvial")
    if keys.get("improved") in (True,):  # 1 too, as for any flag
        found["improved"] = keys.pop("improved")
    if keys.get("drain") is True:
        found["drain"] = keys.pop("drain")
    if keys.get("work"):
        found["work"] = str(keys.pop("work"))
    if isinstance(keys.get("as_cut"), Mapping):
        found["as_cut"] = keys.pop("as_cut")
    return {**found, "other_keys": keys}


def write_properties(soil: Soil) -> dict[str, Any]:
    """The keys of a soil's optional fields, and those that nobody reads."""
    marks = {key: getattr(soil, key) or None for key in ("work", "drain", "improved")}
    tests = {key: getattr(soil, key) for key in (*PROPERTY_RANGES, "alluvial", "as_cut")}
    return {**soil.other_keys, **without_none({**marks, **tests})}


def validate_properties(soil: Soil, names: Iterable[str], where: str) -> None:
    """Raises InputError if one of these tests is no number, or is out of its range."""
    read_tests(Keys(write_properties(soil), where), names)


def read_tests(keys: Keys, names: Iterable[str]) -> dict[str, Any]:
    """Those of the named tests that are given. Raises InputError."""
    return without_none({name: keys.optional(name, *PROPERTY_RANGES[name]) for name in names})


def without_none(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def standard_storage_1_m(retention: Retention) -> float:
    """The specific storage that 河川堤防の構造検討の手引き 4.3 sets."""
    return 1e-3 if retention.spec == "clay" else 1e-4


def write_soil(soil: Soil) -> dict[str, Any]:
    data = {"name": soil.name, "retention": soil.retention.spec}
    data.update({key: getattr(soil, key) for key in RANGES})
    optional = {
        "k_vertical_cm_s": soil.k_vertical_cm_s,
        "soil": soil.kind or None,
        "logged": None if soil.logged else False,
        "sources": dict(soil.sources) or None,
    }
    return {**data, **without_none(optional), **write_properties(soil)}


def _read_retention(soil: Keys) -> Retention:
    if isinstance(soil.get("retention"), str):
        return STANDARD[soil.choice("retention", tuple(STANDARD))]
    keys = Keys(soil.get("retention"), f"{soil.where}, retention")
    if keys.choice("model", ("van_genuchten", "table")) == "van_genuchten":
        theta_r = keys.number("theta_r", 0, 0.9)
        return van_genuchten(
            keys.number("alpha_1_m", 0.01, 100),
            keys.number("n", 1.05, 10),
            theta_r,
            keys.number("theta_s", theta_r + 0.01, 1),
            keys.number("l", -10, 10) if keys.has("l") else 0.5,
        )
    suction_m, theta, kr = (keys.numbers(key) for key in ("suction_m", "theta", "kr"))
    if len(suction_m) < 2 or suction_m[0] != 0 or (np.diff(suction_m) <= 0).any():
        raise keys.error("suction_m", "must start at 0 and rise")
    for key, values in (("theta", theta), ("kr", kr)):
        if len(values) != len(suction_m):
            raise keys.error(key, "must have one value for each suction")
        if min(values) < 0 or max(values) > 1 or (np.diff(values) > 0).any():
            raise keys.error(key, "must lie from 0 to 1, and may not rise with suction")
    if kr[0] != 1:
        raise keys.error("kr", "must start at 1: it is relative to the saturated permeability")
    return tabulated(suction_m, theta, kr)
