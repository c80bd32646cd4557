"""The group along a river: each section gets the road's width from the design table."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...base.language import tr
from ...io.layers import Layer
from ...river.design.table import DesignColumns, read_profile
from ...river.levee import LeveeInputs, RiverContext
from ...river.terrain.terrain import LocalGround
from ...section.model import Section
from .fields import NAME, ROAD_WIDTH


@dataclass(frozen=True)
class PatrolOnLevee(LeveeInputs):
    columns: DesignColumns

    @property
    def boundaries_m(self) -> list[float]:
        return self.columns.changes_m([ROAD_WIDTH.key])

    def describe(self, s_m: float) -> str:
        road_m = self.columns.held(s_m).get(ROAD_WIDTH.key)
        return "" if road_m is None else tr("road {road_m:g} m", road_m=road_m)

    def applied_to(self, section: Section, place: LocalGround, s_m: float) -> Section:
        return section.with_inputs(NAME, self.columns.held(s_m))


def asked(layers: Mapping[str, Layer]) -> bool:
    return any(row.values for row in read_profile(layers["design"], [ROAD_WIDTH]))


def read(context: RiverContext, settings: object) -> list[PatrolOnLevee]:
    rows = read_profile(context.layers["design"], [ROAD_WIDTH])
    return [PatrolOnLevee(DesignColumns(rows, levee.line)) for levee in context.levees]
