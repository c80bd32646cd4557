"""A soil's keys in the section file."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..base.language import mark, tr
from .keys import Keys
from .model import FINE_SOILS, SANDY_SOILS, SOURCES, Soil
from .retention import STANDARD, Retention, tabulated, van_genuchten

# key: lowest, highest, and the slip that usually lies behind a value outside them
RANGES = {
    "k_cm_s": (1e-12, 100, ""),
    "specific_storage_1_m": (0, 0.1, ""),
    "unit_weight_kn_m3": (9, 30, mark(" (for a density in t/m³, multiply by 9.8)")),
    "c_kpa": (0, 5000, mark(" (the unit is kN/m², not N/m²)")),
    "phi_deg": (0, 60, ""),
}


def read_soil(keys: Keys, fallback_name: str) -> Soil:
    """The soil of one layer or zone."""
    retention = _read_retention(keys)
    origin = Keys(keys.get("sources", {}), f"{keys.where}, sources")
    sources = {key: origin.choice(key, SOURCES) for key in origin.data}
    values = {}
    for key, (low, high, hint) in RANGES.items():
        if key == "specific_storage_1_m" and not keys.has(key):
            values[key] = standard_storage_1_m(retention)
        else:
            values[key] = keys.number(key, low, high, tr(hint))
    if 0 < values["phi_deg"] < 1:
        raise keys.error(
            "phi_deg",
            tr("is {value:g}; give degrees, not radians or tan φ", value=values["phi_deg"]),
        )
    vertical = "k_vertical_cm_s"
    classes = (*SANDY_SOILS, *FINE_SOILS)
    return Soil(
        name=str(keys.get("name", fallback_name)),
        retention=retention,
        k_vertical_cm_s=keys.number(vertical, *RANGES["k_cm_s"]) if keys.has(vertical) else None,
        soil=keys.choice("soil", classes) if keys.has("soil") else None,
        logged=keys.flag("logged", True),
        sources=sources,
        extra=keys.unread(),
        **values,
    )


def standard_storage_1_m(retention: Retention) -> float:
    """The specific storage that 河川堤防の構造検討の手引き 4.3 sets."""
    return 1e-3 if retention.spec == "clay" else 1e-4


def write_soil(soil: Soil) -> dict[str, Any]:
    data = {"name": soil.name, "retention": soil.retention.spec}
    data.update({key: getattr(soil, key) for key in RANGES})
    optional = {
        "k_vertical_cm_s": soil.k_vertical_cm_s,
        "soil": soil.soil,
        "logged": None if soil.logged else False,
        "sources": dict(soil.sources) or None,
    }
    return {**data, **{k: v for k, v in optional.items() if v is not None}, **soil.extra}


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
        raise keys.error("suction_m", tr("must start at 0 and rise"))
    for key, values in (("theta", theta), ("kr", kr)):
        if len(values) != len(suction_m):
            raise keys.error(key, tr("must have one value for each suction"))
        if min(values) < 0 or max(values) > 1 or (np.diff(values) > 0).any():
            raise keys.error(key, tr("must lie from 0 to 1, and may not rise with suction"))
    if kr[0] != 1:
        raise keys.error("kr", tr("must start at 1: it is relative to the saturated permeability"))
    return tabulated(suction_m, theta, kr)


SOIL_KEYS = {
    "k_cm_s": mark("Permeability k (cm/s)"),
    "unit_weight_kn_m3": mark("Unit weight γ (kN/m³)"),
    "c_kpa": mark("Cohesion c (kPa)"),
    "phi_deg": mark("Friction angle φ (°)"),
}
