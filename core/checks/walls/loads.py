"""The loads on a concrete wall, with the soil and water over its base (4.2, 4.3)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...base.language import mark
from ...section.soil import WATER_KN_M3
from .creep import LANE, creep_path
from .model import Wall
from .pressures import Diagram, cells, net_water, riverside_active, surface_z_m


class Weight(NamedTuple):
    """A downward pressure that is linear between two x."""

    label: str  # marked
    from_x_m: float
    to_x_m: float
    from_kpa: float
    to_kpa: float

    def between(self, from_x_m: float, to_x_m: float) -> tuple[float, float]:
        """The force on a part of the base, and its moment about x = 0."""
        a, b = max(from_x_m, self.from_x_m), min(to_x_m, self.to_x_m)
        if b <= a:
            return 0.0, 0.0
        rise = (self.to_kpa - self.from_kpa) / (self.to_x_m - self.from_x_m)
        p, q = (self.from_kpa + rise * (x - self.from_x_m) for x in (a, b))
        return (b - a) * (p + q) / 2, (b - a) * (p * (2 * a + b) + q * (a + 2 * b)) / 6


@dataclass(frozen=True, eq=False)
class Loads:
    """The loads on a metre of wall, in one case of uplift."""

    title: str  # marked
    width_m: float
    weights: tuple[Weight, ...]
    water: Diagram
    earth: Diagram
    heads_z_m: tuple[float, float]  # under the two ends of the base

    def between(self, from_x_m: float, to_x_m: float) -> tuple[float, float]:
        parts = [weight.between(from_x_m, to_x_m) for weight in self.weights]
        return sum(force for force, _ in parts), sum(moment for _, moment in parts)

    @cached_property
    def _whole(self) -> tuple[float, float]:
        return self.between(0, self.width_m)

    @property
    def vertical_kn(self) -> float:
        return self._whole[0]

    @property
    def horizontal_kn(self) -> float:
        return self.water.force_kn + self.earth.force_kn

    @property
    def moment_knm(self) -> float:
        """The landward moment about the middle of the base's underside."""
        thrust_knm = self.water.moment_knm + self.earth.moment_knm
        return thrust_knm + self._whole[1] - self.vertical_kn * self.width_m / 2

    @property
    def eccentricity_m(self) -> float:
        """The resultant's landward eccentricity; half the width if the wall floats."""
        return self.moment_knm / self.vertical_kn if self.vertical_kn > 0 else self.width_m / 2


def load_cases(wall: Wall) -> list[Loads]:
    """The cases of most and of least uplift. The creep path may run under the apron or leave beside
    it (4.1), and the base may count in full or by a third."""
    z_m = cells(wall, wall.bottom_z_m)
    thrust = net_water(wall, z_m), riverside_active(wall, z_m, wall.heel_m, wall.riverside_z_m)
    paths = creep_path(wall, under_apron=True), creep_path(wall)
    heads = sorted((path.heads_z_m(wall, w)[:2] for path in paths for w in (1, LANE)), key=sum)
    cases, own = [], _weights(wall)
    for title, (a, b) in ((mark("Most uplift"), heads[-1]), (mark("Least uplift"), heads[0])):
        lifts_kpa = (-WATER_KN_M3 * max(z - wall.bottom_z_m, 0) for z in (a, b))
        uplift = Weight(mark("Uplift on the base"), 0, wall.width_m, *lifts_kpa)
        cases.append(Loads(title, wall.width_m, (*own, uplift), *thrust, (a, b)))
    return cases


def _weights(wall: Wall) -> list[Weight]:
    heel_m, top_m, width_m = wall.heel_m, wall.base_top_z_m, wall.width_m
    brink_m, foot_m = heel_m + wall.stem_top_m, heel_m + wall["stem_thickness_m"]
    base_kpa = wall["concrete_kn_m3"] * wall["base_thickness_m"]
    stem_kpa = wall["concrete_kn_m3"] * (wall["crest_z_m"] - top_m)
    river_kpa, tail_kpa = (WATER_KN_M3 * max(z - top_m, 0) for z in (wall.river_z_m, wall.tail_z_m))
    weights = [
        Weight(mark("Base slab"), 0, width_m, base_kpa, base_kpa),
        Weight(mark("Stem"), heel_m, brink_m, stem_kpa, stem_kpa),
        Weight(mark("Stem"), brink_m, foot_m, stem_kpa, 0),
        Weight(mark("Water over the heel"), 0, heel_m, river_kpa, river_kpa),
        Weight(mark("Water over the toe"), foot_m, width_m, tail_kpa, tail_kpa),
    ]
    out_m = [each for each, _ in wall.fill_line]
    if wall.riverside_z_m < top_m < wall.fill_z_m:  # the slope may end on the heel
        out_m.append(out_m[1] + wall["riverside_fill_slope"] * (wall.fill_z_m - top_m))
    out_m = np.unique(np.minimum([*out_m, heel_m], heel_m)).tolist()[::-1]
    fill_kn_m3 = wall.fill(top_m).soil.submerged_kn_m3
    soil = [(heel_m - s, fill_kn_m3 * max(surface_z_m(wall, s) - top_m, 0)) for s in out_m]
    label = mark("Submerged soil over the heel")
    weights += [Weight(label, a, b, p, q) for (a, p), (b, q) in zip(soil, soil[1:])]
    return [each for each in weights if each.between(0, width_m)[0] > 1e-9]
