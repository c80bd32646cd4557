"""The assumed soil constants of some sections, and the range that each may plausibly take."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from ...base.language import mark
from ...section.model import Section
from ...section.soil import ASSUMED_SOURCES, Soil
from ...section.soil_keys import RANGES
from ..settings import SensitivitySettings

K, KV, STORAGE = "k_cm_s", "k_vertical_cm_s", "specific_storage_1_m"
WEIGHT, COHESION, FRICTION = "unit_weight_kn_m3", "c_kpa", "phi_deg"
NAMES = {
    K: mark("permeability"),
    KV: mark("vertical permeability"),
    STORAGE: mark("specific storage"),
    WEIGHT: mark("unit weight"),
    COHESION: mark("cohesion"),
    FRICTION: mark("friction angle"),
}
STRENGTHS = (COHESION, FRICTION)  # more of these is never worse
STORAGE_FACTOR = 10.0
LEAST_WEIGHT_KN_M3 = 10.0  # no saturated soil floats


class Constant(NamedTuple):
    """An assumed soil constant and its range. All layers that share it are varied together."""

    soil: str
    part: str
    key: str
    source: str
    value: float
    low: float
    high: float

    def at(self, share: float) -> float:
        """The value at a share of the range, 0 to 1: linear for γ and φ, else logarithmic."""
        if share in (0, 1):
            return self.high if share else self.low
        if self.key in (WEIGHT, FRICTION):
            return self.low + share * (self.high - self.low)
        return float(self.low * (self.high / self.low) ** share)


Values = Mapping[Constant, float]


def constants_of(section: Section, settings: SensitivitySettings) -> list[Constant]:
    """The section's assumed constants, each once."""
    return list(
        dict.fromkeys(each for constants in _by_soil(section, settings) for each in constants)
    )


def with_values(section: Section, values: Values, settings: SensitivitySettings) -> Section:
    """The section with these values in place of its assumed constants."""
    soils = []
    for soil, constants in zip(section.soils, _by_soil(section, settings)):
        changes = {each.key: values[each] for each in constants if each in values}
        if K in changes and _kv_follows(soil):
            changes[KV] = soil.kv_cm_s * changes[K] / soil.k_cm_s
        soils.append(replace(soil, **changes))  # type: ignore[arg-type]
    layers = tuple(replace(old, soil=soil) for old, soil in zip(section.layers, soils))
    zones = tuple(replace(old, soil=soil) for old, soil in zip(section.zones, soils[len(layers) :]))
    return replace(section, layers=layers, zones=zones)


def _by_soil(section: Section, settings: SensitivitySettings) -> Iterator[list[Constant]]:
    parts = [layer.part for layer in section.layers] + ["zone"] * len(section.zones)
    above: list[Constant] = []
    for soil, part in zip(section.soils, parts):
        constants = [
            Constant(soil.name, part, key, soil.sources[key], value, low, high)
            for key in NAMES
            if soil.sources.get(key) in ASSUMED_SOURCES and soil.kind != "rock"
            for value in [getattr(soil, key)]
            if value and not (key == KV and _kv_follows(soil))
            for low, high in [_range(key, value, settings)]
            if low < high
        ]
        # Soil that is carried down past the end of a log is the soil above it.
        carried = not soil.logged and above and soil.name.startswith(above[0].soil)
        if not (carried and [each[1:] for each in constants] == [each[1:] for each in above]):
            above = constants
        yield above


def _kv_follows(soil: Soil) -> bool:
    """Whether kv is varied with k: where neither is known, their ratio is kept."""
    unknown = soil.sources.get(KV, soil.sources.get(K)) in ASSUMED_SOURCES
    return soil.k_vertical_cm_s is not None and unknown and soil.sources.get(K) in ASSUMED_SOURCES


def _range(key: str, value: float, settings: SensitivitySettings) -> tuple[float, float]:
    least, most, _ = RANGES[K if key == KV else key]
    if key == WEIGHT:
        least = min(value, LEAST_WEIGHT_KN_M3)
    spreads = {WEIGHT: settings.unit_weight_range_kn_m3, FRICTION: settings.phi_range_deg}
    if key in spreads:
        low, high = value - spreads[key], value + spreads[key]
    else:
        factor = {COHESION: settings.c_factor, STORAGE: STORAGE_FACTOR}.get(key, settings.k_factor)
        low, high = value / factor, value * factor
    return float(f"{max(low, least):.12g}"), float(f"{min(high, most):.12g}")
