"""The `erosion` object of a section file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...base.arrays import Floats
from ...section.keys import Keys
from ...section.revetment import DIMENSIONS, FACINGS, FOOTS, SLOPES, Revetment
from .segments import SEGMENTS

BENDS = ("straight", "inner", "outer", "unknown")
# The least and the most that each may be. The design table's columns share them.
NUMBERS = {
    "bed_slope": (0.0, 0.2),
    "grain_size_mm": (0.001, 3000.0),
    "velocity_m_s": (0.0, 20.0),
    "energy_slope": (1e-6, 0.2),
    "velocity_factor": (0.5, 3.0),
    "channel_n": (0.01, 0.2),
    "manning_n": (0.01, 0.2),
    "depth_m": (0.01, 60.0),
    "duration_h": (0.1, 2000.0),
    "root_density_gf_cm3": (0.0, 1.0),
    "berm_width_m": (0.0, 5000.0),
    "low_bank_height_m": (0.0, 60.0),
    "channel_width_m": (1.0, 10_000.0),
    "scour_depth_m": (0.0, 40.0),
    "deepest_bed_z_m": (-200.0, 4000.0),
}
# Those that come from the river's plan, ground and design levels.
_FOUND = {
    "bend_radius_m": (1.0, 1e7),
    "water_slope": (0.0, 1.0),
    "normal_level_m": (-200.0, 4000.0),
    "nearby_bed_z_m": (-500.0, 9000.0),
    "borrowed_from_km": (-7000.0, 7000.0),
}


@dataclass(frozen=True, eq=False)
class ErosionInputs:
    numbers: Mapping[str, float]  # those that are given
    segment: str
    bend: str = ""  # one of BENDS, or blank
    profile_xz_m: Floats | None = None  # the ground across the whole river
    from_dem: bool = False
    revetments: tuple[Revetment, ...] = ()  # those that the river wets
    assumed: tuple[str, ...] = ()  # of the ground


def read_inputs(data: object, where: str) -> ErosionInputs:
    keys = Keys({} if data is None else data, f"{where}, erosion")
    if keys.has("segment") and type(keys.get("segment")) is int:
        keys = Keys({**keys.data, "segment": str(keys.get("segment"))}, keys.where)
    bend = _choice(keys, "bend", BENDS)
    if bend in ("inner", "outer"):
        keys.get("bend_radius_m")
        keys.get("channel_width_m")
    revetments = [
        _revetment(Keys(each, f"{keys.where}, revetments[{index}]"))
        for index, each in enumerate(keys.items("revetments", 100, []))
    ]
    inputs = ErosionInputs(
        _numbers(keys, {**NUMBERS, **_FOUND}),
        _choice(keys, "segment", SEGMENTS),
        bend,
        keys.points("profile_xz_m", 2, "x") if keys.has("profile_xz_m") else None,
        keys.flag("from_dem"),
        tuple(each for each in revetments if each.slope != "landside"),
        tuple(map(str, keys.items("assumed", 100, []))),
    )
    keys.unread()
    return inputs


def _revetment(keys: Keys) -> Revetment:
    revetment = Revetment(
        keys.choice("slope", SLOPES),
        _choice(keys, "facing", FACINGS),
        _choice(keys, "foot", FOOTS),
        str(keys.get("name", "")),
        _numbers(keys, DIMENSIONS),
        end_protected=keys.flag("end_protected") if keys.has("end_protected") else None,
    )
    keys.unread()
    return revetment


def _numbers(keys: Keys, ranges: Mapping[str, tuple[float, float]]) -> dict[str, float]:
    return {key: keys.number(key, *limits) for key, limits in ranges.items() if keys.has(key)}


def _choice(keys: Keys, key: str, choices: tuple[str, ...]) -> str:
    return keys.choice(key, choices) if keys.has(key) else ""
