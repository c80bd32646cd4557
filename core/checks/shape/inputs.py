"""The shape group's keys in a section file."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from ...io.field import Field
from ...river.design.fields import DISCHARGE
from ...section.fields import REVETMENT_TOP
from ...section.file import further_keys
from ...section.keys import Keys
from ...section.model import Section
from ...section.revetment import SLOPES
from ...section.soil import Soil
from ...section.soil_keys import read_tests, write_properties
from .criteria import required_m
from .fields import DESIGN_COLUMNS, NEEDS

_OF_GROUND = (
    Field("cell_m", limits=(0.001, 10_000)),
    Field("wall_height_m", limits=(0, 500)),
    Field("wall_width_m", limits=(0, 3)),
)
_FILL_KEYS = ("fines_percent", "max_grain_mm", "compaction_percent")


@dataclass(frozen=True)
class ShapeInputs:
    """A section's design values for the shape checks, and the source of its ground line."""

    discharge_m3_s: float | None
    revetted_z_m: Mapping[str, float]  # by slope; infinite where all of it is revetted
    surveyed: bool
    borrowed: bool
    required_freeboard_m: float | None = None
    required_crest_width_m: float | None = None
    parapet_height_m: float | None = None  # 0 says that there is none
    parapet_width_m: float | None = None
    runup_z_m: float | None = None
    surge_freeboard_m: float | None = None
    cell_m: float | None = None  # of the DEM that the ground line comes from
    wall_height_m: float | None = None  # of a thin wall that the survey shows on the crest
    wall_width_m: float | None = None
    pavement_thickness_m: float | None = None  # with its base; the ground line runs over it
    assumed: tuple[str, ...] = ()  # of the ground line

    @property
    def required_m(self) -> tuple[float | None, float | None]:
        """The required freeboard and crest width."""
        return required_m(
            self.discharge_m3_s, self.required_freeboard_m, self.required_crest_width_m
        )


def read_inputs(section: Section) -> ShapeInputs:
    """Read a section's `shape` keys. Raises InputError."""
    top = Keys(further_keys(section), section.name)
    discharge = top.given([DISCHARGE])
    keys = Keys(top.get("shape", {}), f"{section.name}, shape")
    top.unread()
    # A section that describes its revetments for the erosion group need not do so again.
    erosion = Keys(section.inputs_of("erosion") or {}, f"{section.name}, erosion")
    inputs = ShapeInputs(
        discharge.get(DISCHARGE.key),
        revetted_z_m(_revetments(keys if keys.has("revetments") else erosion)),
        keys.flag("surveyed"),
        keys.flag("borrowed"),
        **keys.given((*DESIGN_COLUMNS, *_OF_GROUND)),
        assumed=tuple(map(str, keys.items("assumed", 100, []))),
    )
    for key in keys.unread():
        raise keys.error(str(key)[:60], "is not one of the shape group's keys")
    for field, needed in NEEDS.items():
        if keys.has(field.key) and not keys.has(needed.key):
            raise keys.error(needed.key, "is missing")
    return inputs


def read_fill(section: Section, soil: Soil) -> dict[str, float]:
    """What is known of a body soil's grading and compaction."""
    return read_tests(Keys(write_properties(soil), f"{section.name}, {soil.name}"), _FILL_KEYS)


def revetted_z_m(revetments: Iterable[tuple[str, float | None]]) -> dict[str, float]:
    """How high each slope is covered, from each revetment's slope and top.

    A low-water revetment counts only up to a given top: a levee may stand right on it.
    """
    tops_m: dict[str, float] = {}
    for slope, top_m in revetments:
        if slope != "low_bank" or top_m is not None:
            side = "landside" if slope == "landside" else "riverside"
            tops_m[side] = max(tops_m.get(side, -math.inf), math.inf if top_m is None else top_m)
    return tops_m


def _revetments(keys: Keys) -> Iterator[tuple[str, float | None]]:
    for index, item in enumerate(keys.items("revetments", 100, [])):
        each = Keys(item, f"{keys.where}, revetments[{index}]")
        yield each.choice("slope", SLOPES), each.given([REVETMENT_TOP]).get(REVETMENT_TOP.key)
        each.unread()
