"""Improved ground and drains, and how far the second stage may count on them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Floats
from ...section import ground
from ...section.file import MOST_ZONE_POINTS, further_keys, read_improved_ground
from ...section.keys import Keys
from ...section.model import Section, Zone
from ...section.soil import Soil
from ...section.soil_keys import write_properties
from .profile import Slice, thickness_m

THIN_M = 0.3  # a thinner zone is a sheet, a pile or a paving, and not ground
LEAST_BLOCK_M, LEAST_BLOCK_SHARE = 3.0, 0.5  # its width; the share is of the liquefied thickness
_STEP_M = 0.1


def inside(polygons: Sequence[Floats], x_m: Floats, z_m: Floats) -> Bools:
    """Whether points lie in any of the polygons, by the even-odd rule."""
    found = np.zeros(np.broadcast(x_m, z_m).shape, bool)
    for polygon in polygons:
        odd = np.zeros(found.shape, bool)
        for (x1, z1), (x2, z2) in zip(polygon, np.roll(polygon, 1, axis=0)):
            if x1 != x2:
                odd ^= ((x_m < x1) != (x_m < x2)) & (z_m < z1 + (x_m - x1) * (z2 - z1) / (x2 - x1))
        found |= odd
    return found


def is_improved(soil: Soil) -> bool:
    """Whether a soil is improved ground. Raises InputError if its key is not true or false."""
    return soil.improved or Keys(soil.other_keys, soil.name).flag("improved")


def is_treated(soil: Soil) -> bool:
    """Whether a soil is improved ground or a drain, and so cannot liquefy."""
    return is_improved(soil) or soil.drain


def is_sheet(zone: Zone) -> bool:
    """Whether a zone has no N and is thin, taking twice its area over its perimeter."""
    if "n_value" in write_properties(zone.soil):
        return False
    x_m, z_m = (zone.polygon_xz_m - zone.polygon_xz_m[0]).T
    next_x_m, next_z_m = np.roll(x_m, -1), np.roll(z_m, -1)
    perimeter_m = np.hypot(next_x_m - x_m, next_z_m - z_m).sum()
    return bool(abs(x_m @ next_z_m - z_m @ next_x_m) < THIN_M * perimeter_m)


@dataclass(frozen=True, eq=False)
class Treatment:
    """A section's improved ground and drains."""

    section: Section
    built: Sequence[Floats]
    drawn: Sequence[Floats]  # zones, which may be only a proposal

    @classmethod
    def of(cls, section: Section) -> Treatment:
        drawn = [zone.polygon_xz_m for zone in section.zones if is_improved(zone.soil)]
        built = read_improved_ground(Keys(further_keys(section), section.name), MOST_ZONE_POINTS)
        return cls(section, built, drawn)

    @property
    def improved(self) -> list[Floats]:
        return [*self.built, *self.drawn]

    def covers(self, liquefied: Sequence[Slice], in_body: bool = False) -> bool:
        """Whether this soil counts as treated (河川堤防の耐震点検マニュアル 4.1): improved through
        all its depth from toe to toe, or in a built block at each toe."""
        if not liquefied or not self.improved:
            return False
        section = self.section
        toes_m = section.riverside_toe_x_m, section.landside_toe_x_m
        improved, present = self._through(self.improved, liquefied, *toes_m)
        if improved.any() and (improved == present).all():
            return True
        least_m = max(LEAST_BLOCK_M, LEAST_BLOCK_SHARE * thickness_m(liquefied))
        # A block begins under the slope, or close outside the toe.
        outside_m = 0.0 if in_body else least_m + 2.0
        reaches_m = zip((toes_m[0] - outside_m, toes_m[1] + outside_m), section.shoulders_x_m)
        return all(
            _longest_run(self._through(self.built, liquefied, *sorted(ends_m))[0]) * _STEP_M
            > least_m - _STEP_M / 2
            for ends_m in reaches_m
        )

    def drained_z_m(self, water_z_m: float, table_z_m: float) -> float:
        """The body's water level with a drain at the landside toe. The height of Dupuit's mound is
        in proportion to its base, from which the drain takes its own width."""
        section, lowest_z_m = self.section, water_z_m
        toe_x_m, toe_z_m = section.landside_toe_x_m, section.landside_toe_z_m
        for zone in section.zones:
            inner_m, floor_m = zone.polygon_xz_m.min(axis=0)
            outer_m = zone.polygon_xz_m[:, 0].max()
            if zone.soil.drain and outer_m >= toe_x_m - 1.0:
                width_m = toe_x_m - max(inner_m, section.shoulders_x_m[1])
                share = max(width_m, 0.0) / (toe_x_m - section.riverside_toe_x_m)
                mound_m = water_z_m - max(floor_m, toe_z_m, table_z_m)
                lowest_z_m = min(lowest_z_m, water_z_m - share * mound_m)
        return float(lowest_z_m)

    def _through(
        self, polygons: Sequence[Floats], liquefied: Sequence[Slice], from_m: float, to_m: float
    ) -> tuple[Bools, Bools]:
        """On each vertical, whether all that soil is improved, and whether there is any."""
        x_m = np.arange(from_m + _STEP_M / 2, to_m, _STEP_M)[:, None]
        z_m = np.concatenate(
            [np.linspace(each.top_z_m, each.bottom_z_m, 21)[1::2] for each in liquefied]
        )
        soil = z_m < ground.level(self.section.surface_xz_m, x_m)
        present = np.asarray(soil.any(axis=1))
        return present & (inside(polygons, x_m, z_m) | ~soil).all(axis=1), present


def _longest_run(flags: Bools) -> int:
    return int(np.diff(np.flatnonzero(np.r_[True, ~flags, True])).max()) - 1
