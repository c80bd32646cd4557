"""The `erosion` object of a section file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...base.arrays import Floats
from ...io.field import Field
from ...section.fields import LEVELS_M, REVETMENT_DIMENSIONS
from ...section.keys import Keys
from ...section.revetment import FACINGS, FOOTS, SLOPES, Revetment
from .fields import NUMBERS
from .segments import SEGMENTS

BENDS = ("straight", "inner", "outer", "unknown")
# These come from the river's plan, ground and design levels.
_FOUND = (
    Field("bend_radius_m", limits=(1, 1e7)),
    Field("water_slope", limits=(0, 1)),
    Field("normal_level_m", limits=LEVELS_M),
    Field("nearby_bed_z_m", limits=(-500, 9000)),
    Field("borrowed_from_km", limits=(-7000, 7000)),
)


@dataclass(frozen=True, eq=False)
class ErosionInputs:
    """A section's channel, flow and revetments, as given."""

    numbers: Mapping[str, float]  # those that are given
    segment: str
    bend: str = ""  # one of BENDS, or blank
    profile_xz_m: Floats | None = None  # the ground across the whole river
    from_dem: bool = False
    revetments: tuple[Revetment, ...] = ()  # those that the river wets
    assumed: tuple[str, ...] = ()  # of the ground


def read_inputs(data: object, where: str) -> ErosionInputs:
    """Read a section's `erosion` keys. Raises InputError."""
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
        keys.given((*NUMBERS, *_FOUND)),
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
        keys.given(REVETMENT_DIMENSIONS),
        end_protected=keys.flag("end_protected") if keys.has("end_protected") else None,
    )
    keys.unread()
    return revetment


def _choice(keys: Keys, key: str, choices: tuple[str, ...]) -> str:
    return keys.choice(key, choices) if keys.has(key) else ""
