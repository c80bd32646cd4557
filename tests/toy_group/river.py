"""The group along a river: each section gets the road's width from the design table."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...base.language import tr
from ...io.layers import Layer
from ...river.along import LeveeInputs
from ...river.context import RiverContext
from ...river.design.profile import Profile
from ...river.design.table import read_profile
from ...river.terrain.terrain import Place
from ...section.model import Section
from .fields import NAME, ROAD_WIDTH


@dataclass(frozen=True)
class PatrolOnLevee(LeveeInputs):
    profile: Profile

    @property
    def boundaries_m(self) -> list[float]:
        return self.profile.changes_m([ROAD_WIDTH.key])

    def describe(self, s_m: float) -> str:
        road_m = self.profile.held(s_m).get(ROAD_WIDTH.key)
        return tr("road {road_m:g} m", road_m=road_m) if road_m else ""

    def applied_to(self, section: Section, place: Place, s_m: float) -> Section:
        return section.with_inputs(NAME, self.profile.held(s_m))


def asked(layers: Mapping[str, Layer]) -> bool:
    return any(row.values for row in read_profile(layers["design"], [ROAD_WIDTH]))


def read(context: RiverContext, settings: object) -> list[PatrolOnLevee]:
    rows = read_profile(context.layers["design"], [ROAD_WIDTH])
    return [PatrolOnLevee(Profile(rows, levee.line)) for levee in context.levees]
