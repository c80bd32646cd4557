"""The crest's width against that of the road and its two verges."""

from __future__ import annotations

from dataclasses import dataclass

from ...base.language import mark, tr
from ...base.settings import setting
from ...base.verdicts import NO_DATA
from ...io.field import Field
from ...section.keys import Keys
from ...section.model import Section
from ..findings import Criterion, Outcome
from .fields import NAME, ROAD_WIDTH

ROOM = Criterion(
    check="patrol_room",
    title=mark("Room for the patrol road"),
    sense=">=",  # how the value has to stand to the limit
    clause="架空の基準 1.1",
    unit="m",
    column=Field("patrol_room_m"),  # the result's field for its value
)


@dataclass(frozen=True)
class PatrolSettings:
    verge_m: float = setting(0.5, mark("Verge on each side of the patrol road (m)"), low=0, high=2)


def road_width_m(section: Section) -> float | None:
    """None where it is not given. Raises InputError for a value that makes no sense."""
    keys = Keys(section.inputs_of(NAME) or {}, f"{section.name}, {NAME}")
    return keys.given([ROAD_WIDTH]).get(ROAD_WIDTH.key)


def check_patrol(section: Section, settings: PatrolSettings) -> Outcome:
    road_m = road_width_m(section)
    if road_m is None:
        reason = tr("it needs {inputs}", inputs=ROAD_WIDTH.key)
        return Outcome((ROOM.without_verdict(NO_DATA, reason),))
    riverside_m, landside_m = section.shoulders_x_m
    room_m = landside_m - riverside_m - 2 * settings.verge_m
    reason = tr("the crest, less two verges of {verge_m:g} m", verge_m=settings.verge_m)
    return Outcome((ROOM.judge(room_m, road_m, reason),), detail=room_m)
