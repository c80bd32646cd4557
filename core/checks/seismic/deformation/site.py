"""The soils and the water across a section, from its logs or from its own layers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....base.arrays import Floats, Ints
from ....base.language import listed, tr
from ....section import ground
from ....section.model import Section, Zone
from ....section.soil import COHESIVE_SOILS, WATER_KN_M3, Soil
from ..body import body_slices
from ..column_keys import classified
from ..foundation import foundation_slices
from ..inputs import Levels
from ..profile import DEEPEST_M, DEEPEST_WATER_M, Profile, Slice
from ..susceptibility import DRY, OLD, Grading, grading_of
from ..treatment import Treatment, inside, is_sheet, is_treated

SAND_PHI_DEG = 30.0
CLAY_KPA_PER_N, CLAY_SHARE = 6.25, 0.3  # c is the larger of 6.25·N and 0.3·σ'v
_FILL_KN_M3 = 19.0


class ElementSoil(NamedTuple):
    """A soil with one N, as the finite elements take it."""

    soil: Soil
    n_value: float | None
    grading: Grading  # whose `left_out` says that it cannot liquefy
    c_kpa: float
    phi_deg: float
    tested_kpa: float | None = None  # σ'v where N was measured; else that under the crest counts


@dataclass(frozen=True, eq=False)
class Site:
    """The ground to be analysed. A log's layers lie level; its body is a bowl between the toes."""

    treatment: Treatment
    levels: Levels
    foundation: Profile
    body: Profile | None
    plastic: bool = False  # whether the section's own soils of unknown plasticity are taken to be

    @property
    def section(self) -> Section:
        return self.treatment.section

    @property
    def profiles(self) -> list[Profile]:
        borrowed = self.body and self.body is not self.foundation
        return [self.foundation, self.body] if self.body and borrowed else [self.foundation]

    @property
    def name(self) -> str:
        if not self.foundation.column.logged:
            return tr("The section's layers")
        return listed(each.column.name or "?" for each in self.profiles)

    @cached_property
    def zones(self) -> list[Zone]:
        return [zone for zone in self.section.zones if not is_sheet(zone)]

    @cached_property
    def beds(self) -> list[ElementSoil]:
        """The soils of the body and the foundation, top down, and then those of the zones."""
        if not self.foundation.column.logged:
            own = [self._drawn(layer.soil) for layer in self.section.layers]
        else:
            within = [_logged(each, self.body) for each in self._body] if self.body else []
            below = [_logged(each, self.foundation) for each in self._foundation]
            own = [*(within or [_unknown_fill()]), *below]
        return own + [self._drawn(zone.soil) for zone in self.zones]

    def bed_at(self, x_m: Floats, z_m: Floats) -> Ints:
        if self.foundation.column.logged:
            below = max(len(self._body), 1) + _slice_index(self._foundation, z_m)
            index = np.where(z_m > self.body_bottom_z_m(x_m), _slice_index(self._body, z_m), below)
        else:
            index = (z_m[:, None] < self.boundaries_z_m(x_m)[:, :-1]).sum(axis=1)
        for number, zone in enumerate(self.zones, len(self.beds) - len(self.zones)):
            index[inside([zone.polygon_xz_m], x_m, z_m)] = number
        return index

    def boundaries_z_m(self, x_m: Floats) -> Floats:
        """The beds' bottoms, as [vertical, boundary]. The last is the lowest that is known."""
        if not self.foundation.column.logged:
            lines = [ground.level(layer.bottom_xz_m, x_m) for layer in self.section.layers]
            return np.minimum.accumulate(np.column_stack(lines), axis=1)
        bowl_m = self.body_bottom_z_m(x_m)
        within = [np.maximum(each.bottom_z_m, bowl_m) for each in self._body[:-1]]
        below = [np.minimum(each.bottom_z_m, bowl_m) for each in self._foundation]
        return np.column_stack([*within, bowl_m, *below])

    def body_bottom_z_m(self, x_m: Floats) -> Floats:
        section = self.section
        if not self.foundation.column.logged:
            lines = [x.bottom_xz_m for x in section.layers if x.part == "body"]
            return np.min([ground.level(x, x_m) for x in (section.surface_xz_m, *lines)], axis=0)
        (left_m, right_m), toes_m = self.toes_x_m, self.levels.toes_z_m
        bottom_m = np.interp(x_m, self.toes_x_m, toes_m)
        if self._body:
            slopes_m = np.mean([self.toes_x_m, section.shoulders_x_m], axis=0)
            levels_m = toes_m[0], *[self._bowl_z_m] * 2, toes_m[1]
            bottom_m = np.interp(x_m, (left_m, *slopes_m, right_m), levels_m)
        return np.where((left_m <= x_m) & (x_m <= right_m), bottom_m, np.inf)

    def water_z_m(self, x_m: Floats) -> Floats:
        """The water table: as logged under the crest, and falling from there to the toes."""
        levels, (left_m, right_m) = self.levels, self.toes_x_m
        # The ground over a low collar is as wet as the rest.
        table_m = min(self.foundation.table_z_m, max(levels.toes_z_m))
        outside_m = max(self.foundation.water_z_m, table_m)
        within_m = max(outside_m, *(x.water_z_m for x in self.profiles))
        river_m = max(min(outside_m, levels.riverside_toe_z_m), levels.river_z_m)
        land_m = min(outside_m, levels.landside_toe_z_m)
        places_m = left_m - 0.1, *self.section.shoulders_x_m, right_m + 0.1
        return np.interp(x_m, places_m, (river_m, within_m, within_m, land_m))

    @property
    def floor_z_m(self) -> float:
        """The level under which no soil is judged for liquefaction."""
        ground_m, water_m = self.foundation.ground_z_m, max(x.water_z_m for x in self.profiles)
        return ground_m - (DEEPEST_M if ground_m - water_m <= DEEPEST_WATER_M else 0.0)

    @property
    def toes_x_m(self) -> tuple[float, float]:
        return self.section.riverside_toe_x_m, self.section.landside_toe_x_m

    def crest_kpa(self, z_m: Floats) -> Floats:
        """σ'v in the foundation's column."""
        column, water_m = self.foundation.column, self.foundation.water_z_m
        levels_m = [column.bottom_z_m, *column.tops_z_m[::-1]]
        total_kpa = np.interp(z_m, levels_m, [column.total_kpa(each) for each in levels_m])
        total_kpa += column.strata[-1].soil.unit_weight_kn_m3 * np.maximum(
            column.bottom_z_m - z_m, 0
        )
        return np.maximum(total_kpa - WATER_KN_M3 * np.maximum(water_m - z_m, 0), 0)

    @cached_property
    def _body(self) -> list[Slice]:
        return body_slices(self.body) if self.body else []

    @cached_property
    def _foundation(self) -> list[Slice]:
        return foundation_slices(self.foundation) or list(self.foundation.slices[-1:])

    @property
    def _bowl_z_m(self) -> float:
        """The body's bottom. Another log's sunken body counts only if it can liquefy."""
        column = (self.body or self.foundation).column
        harmless = self.body is not self.foundation and self._body[-1].grading.left_out
        return (column.body_bottom_z_m or 0.0) + (column.sunk_m if harmless else 0.0)

    def _drawn(self, soil: Soil) -> ElementSoil:
        soil = classified(soil)
        grading = grading_of(soil, {}, every_silt=True)
        grading = grading.as_plastic if self.plastic else grading
        if is_treated(soil):
            grading = grading._replace(left_out=OLD, defaults=())
        return ElementSoil(soil, soil.n_value, grading, soil.c_kpa, soil.phi_deg)


def _slice_index(slices: Sequence[Slice], z_m: Floats) -> Ints:
    """The index of the slice at each level; the first and the last extend without end."""
    return np.searchsorted([-each.bottom_z_m for each in slices[:-1]], -z_m)


def _logged(each: Slice, profile: Profile) -> ElementSoil:
    tested_kpa = each.effective_kpa
    if each.left_out == DRY and not each.tested:  # only its foot can get wet
        tested_kpa = profile.column.total_kpa(each.bottom_z_m)
    strength = 0.0, SAND_PHI_DEG
    if each.stratum.soil.kind in COHESIVE_SOILS:
        strength = max(CLAY_KPA_PER_N * (each.n_value or 0), CLAY_SHARE * each.effective_kpa), 0.0
    return ElementSoil(each.stratum.soil, each.n_value, each.grading, *strength, tested_kpa)


def _unknown_fill() -> ElementSoil:
    soil = Soil("", "sand", _FILL_KN_M3)
    return ElementSoil(soil, None, Grading(0.0, 0.0, OLD, ()), 0.0, SAND_PHI_DEG)
