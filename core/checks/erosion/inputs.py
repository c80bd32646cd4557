"""The `erosion` object of a section file, and the channel's segment class that it gives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...base.arrays import Floats
from ...base.language import tr
from ...io.field import Field
from ...section.fields import LEVELS_M, REVETMENT_DIMENSIONS
from ...section.keys import Keys
from ...section.model import Section
from ...section.revetment import FACINGS, FOOTS, SLOPES, Revetment
from .fields import NUMBERS

BENDS = ("straight", "inner", "outer", "unknown")
# These come from the river's plan, ground and design levels.
_FOUND = (
    Field("bend_radius_m", limits=(1, 1e7)),
    Field("water_slope", limits=(0, 1)),
    Field("normal_level_m", limits=LEVELS_M),
    Field("nearby_bed_z_m", limits=(-500, 9000)),
    Field("borrowed_from_km", limits=(-7000, 7000)),
)
SEGMENTS = ("M", "1", "2-1", "2-2", "3")  # going downstream, and eroding less
_SLOPES = ((1 / 60, 1), (1 / 400, 1 / 60), *[(1 / 5000, 1 / 400)] * 2, (0, 1 / 5000))
_GRAINS_MM = ((0, 1e9), (20, 1e9), (10, 30), (0.3, 10), (0, 0.3))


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


def read_inputs(section: Section) -> ErosionInputs:
    """Read a section's `erosion` keys. Raises InputError."""
    data = section.inputs_of("erosion")
    keys = Keys({} if data is None else data, f"{section.name}, erosion")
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


def segment_of(given: str, numbers: Mapping[str, float]) -> tuple[str, tuple[str, ...]]:
    """The segment class (河川堤防の構造検討の手引き 3.3), blank if no input tells it, and what was
    assumed in choosing it."""
    slope, grain_mm = numbers.get("bed_slope"), numbers.get("grain_size_mm")
    if given or (slope is None and grain_mm is None):
        return given, ()
    by_slope, by_grain = _fitting(slope, _SLOPES), _fitting(grain_mm, _GRAINS_MM)
    if slope is not None and slope > 1 / 60:
        return "M", ()
    by_slope, by_grain = ([each for each in own if each != "M"] for own in (by_slope, by_grain))
    both = [each for each in by_slope if each in by_grain]
    if len(both) == 1:
        return both[0], ()
    if both:
        note = tr("segment {segment}, the more erosive of those that the bed fits", segment=both[0])
        return both[0], (note,)
    segment = min(by_slope[-1], by_grain[-1], key=SEGMENTS.index)
    note = tr(
        "segment {segment}, though the bed slope and the grain size disagree", segment=segment
    )
    return segment, (note,)


def _fitting(value: float | None, ranges: tuple[tuple[float, float], ...]) -> list[str]:
    pairs = zip(SEGMENTS, ranges)
    return [name for name, (low, high) in pairs if value is None or low <= value <= high]
