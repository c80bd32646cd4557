"""FL down a soil column, and PL."""

from __future__ import annotations

import math
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from ...base.language import listed, mark, tr
from ...section.column import SoilColumn, SptTest, Stratum
from ...section.soil import WATER_KN_M3
from .motions import MOTIONS, Ground, ground_of, seismic_coefficient
from .resistance import Resistance, Strength, resistance, strength
from .susceptibility import DEEP, DRY, NO_N, PLASTIC, Grading, grading_of

DEEPEST_M, DEEPEST_WATER_M = 20.0, 10.0
SLICE_M = 1.0  # in a layer that has one N throughout
FAR_TEST_M = 3.0
_LEAST_KPA = 0.1  # peat under water weighs next to nothing
_DEFAULTS = {
    "soil": mark("soil class"),
    "fines_percent": mark("fines content"),
    "d50_mm": mark("grain size D50"),
    "plasticity_index": mark("plasticity index"),
    "unit_weight_kn_m3": mark("unit weight"),
    "n_value": mark("N at this depth"),
}


@dataclass(frozen=True)
class Slice:
    """The depth of soil that one test represents, with its values at `z_m`."""

    top_z_m: float
    bottom_z_m: float
    z_m: float
    depth_m: float  # x, under the ground surface; 0 above it
    stratum: Stratum
    n_value: float | None
    tested: bool  # whether an SPT lies at `z_m`
    grading: Grading
    total_kpa: float
    effective_kpa: float
    left_out: str  # of susceptibility.REASONS; blank where it is judged
    strength: Strength | None
    resistance: Mapping[str, Resistance]  # by motion; empty where it is left out
    defaults: tuple[str, ...]

    @property
    def thickness_m(self) -> float:
        return self.top_z_m - self.bottom_z_m

    def liquefies(self, motion: str) -> bool:
        return motion in self.resistance and self.resistance[motion].liquefies

    @property
    def as_plastic(self) -> Slice:
        grading = self.grading.as_plastic
        if self.left_out in (DRY, DEEP):
            return replace(self, grading=grading)
        defaults = (*grading.defaults, *({"soil"} & {*self.defaults}))
        return replace(
            self, grading=grading, left_out=PLASTIC, strength=None, resistance={}, defaults=defaults
        )


@dataclass(frozen=True)
class Profile:
    """A soil column cut into slices, with FL under each ground motion."""

    column: SoilColumn
    zone: str
    ground_z_m: float  # 耐震性能照査上の地盤面
    water_z_m: float
    ground: Ground
    coefficients: Mapping[str, float]  # khgL by motion
    slices: tuple[Slice, ...]
    table_z_m: float = -math.inf  # the water table, which may stand over the column's top

    @cached_property
    def unknown_m(self) -> float:
        """The thickness that should be judged, but has no N."""
        return thickness_m(each for each in self.slices if each.left_out == NO_N)

    @cached_property
    def plasticity_unknown(self) -> list[Stratum]:
        """The strata that are judged only if they are not plastic."""
        found = [each.stratum for each in self.slices if each.grading.plasticity_unknown]
        return [stratum for stratum in self.column.strata if stratum in found]

    def with_plastic(self, strata: Container[Stratum]) -> Profile:
        """The profile with these untested strata taken as plastic, and so not judged."""
        slices = (
            x.as_plastic if x.grading.plasticity_unknown and x.stratum in strata else x
            for x in self.slices
        )
        return replace(self, slices=tuple(slices))

    def pl(self, motion: str) -> float | None:
        """PL = Σ (1 − FL)·(10 − 0.5x)·Δx, at depths x in m. None if 0 but some soil lacks N."""
        index = sum(
            (1 - each.resistance[motion].fl)
            * (10 - 0.5 * (self.ground_z_m - (each.top_z_m + each.bottom_z_m) / 2))
            * each.thickness_m
            for each in self.slices
            if each.liquefies(motion) and each.z_m < self.ground_z_m
        )
        return None if self.unknown_m and not index else float(index)

    def assumed(self, slices: Iterable[Slice] | None = None) -> list[str]:
        """Notes on the unmeasured values behind these slices, or behind all of them."""
        notes = list(self.column.assumed)
        if not self.ground.sure:
            notes.append(tr("ground type {type}, as far as the soils show", type=self.ground.type))
        names: dict[str, dict[str, None]] = {key: {} for key in _DEFAULTS}
        for each in self.slices if slices is None else slices:
            for key in names.keys() & each.defaults:
                names[key][each.stratum.soil.name] = None
        notes += [
            tr("{what} of {soils}", what=tr(_DEFAULTS[key]), soils=listed(soils))
            for key, soils in names.items()
            if soils
        ]
        return [self.column.name + ": " + note for note in notes]


def thickness_m(slices: Iterable[Slice]) -> float:
    """The slices' total thickness, rounded so that ten of 0.1 m make 1 m."""
    return round(float(sum(each.thickness_m for each in slices)), 6)


def liquefaction_profile(
    column: SoilColumn,
    zone: str,
    water_z_m: float,
    ground_z_m: float | None = None,
    ground: Ground | None = None,
    every_silt: bool = False,
) -> Profile:
    """FL down a column. Depths count from `ground_z_m`, by default the column's top."""
    ground_z_m = column.top_z_m if ground_z_m is None else ground_z_m
    table_z_m, water_z_m = water_z_m, min(water_z_m, column.top_z_m)
    ground = ground or ground_of(column, ground_z_m)
    khgl = {motion: seismic_coefficient(motion, zone, ground.type) for motion in MOTIONS}
    floor_m = ground_z_m - DEEPEST_M if ground_z_m - water_z_m <= DEEPEST_WATER_M else water_z_m
    levels_m = [
        z for z in (water_z_m, ground_z_m, floor_m, column.body_bottom_z_m) if z is not None
    ]
    slices = []
    for index, top_m, bottom_m, test in _spans(column, levels_m, water_z_m, floor_m):
        stratum, middle_m = column.strata[index], (top_m + bottom_m) / 2
        tested = test is not None and bottom_m < test.z_m <= top_m
        z_m = test.z_m if test and tested else middle_m
        n_value = test.n_value if test else column.n_value(index)
        grading = grading_of(stratum.soil, test.grading if test else {}, every_silt)
        depth_m, total_kpa = max(ground_z_m - z_m, 0.0), column.total_kpa(z_m)
        effective_kpa = max(total_kpa - WATER_KN_M3 * max(water_z_m - z_m, 0), _LEAST_KPA)
        left_out = DRY if middle_m > water_z_m else DEEP if middle_m < floor_m else ""
        defaults = (
            [] if left_out else [*grading.defaults, *({"soil"} & {*stratum.soil.assumed_keys})]
        )
        left_out = left_out or grading.left_out or (NO_N if n_value is None else "")
        found, by_motion = None, {}
        if n_value is not None and not left_out:
            found = strength(n_value, effective_kpa, grading.fines_percent, grading.d50_mm)
            stresses_kpa = max(total_kpa, _LEAST_KPA), effective_kpa
            by_motion = {m: resistance(m, found.rl, khgl[m], depth_m, *stresses_kpa) for m in khgl}
            far_m = max(top_m - test.z_m, test.z_m - bottom_m) if test else math.inf
            defaults += stratum.soil.assumed_keys
            defaults += ["n_value"] * (far_m > FAR_TEST_M and stratum.soil.n_value is None)
        slices.append(
            Slice(
                *(top_m, bottom_m, z_m, depth_m, stratum, n_value, tested, grading),
                *(total_kpa, effective_kpa, left_out, found, by_motion, tuple(defaults)),
            )
        )
    return Profile(column, zone, ground_z_m, water_z_m, ground, khgl, tuple(slices), table_z_m)


def _spans(
    column: SoilColumn, levels_m: list[float], water_z_m: float, floor_z_m: float
) -> Iterator[tuple[int, float, float, SptTest | None]]:
    """Each slice's stratum, top, bottom and test. A test applies halfway to the next."""
    for index, (stratum, tests) in enumerate(zip(column.strata, column.spt_by_stratum)):
        top_m, bottom_m = column.tops_z_m[index], stratum.bottom_z_m
        halfway_m = [(above.z_m + below.z_m) / 2 for above, below in zip(tests, tests[1:])]
        inner_m = [z_m for z_m in (*levels_m, *halfway_m) if bottom_m < z_m < top_m]
        ends_m = sorted({round(z_m, 6) for z_m in (top_m, bottom_m, *inner_m)}, reverse=True)
        for upper_m, lower_m in zip(ends_m, ends_m[1:]):
            middle_m = (upper_m + lower_m) / 2
            if tests:
                nearest = min(tests, key=lambda test: (abs(test.z_m - middle_m), test.n_value))
                yield index, upper_m, lower_m, nearest
                continue
            wet = floor_z_m < middle_m < water_z_m
            count = max(math.ceil((upper_m - lower_m) / SLICE_M - 1e-6), 1) if wet else 1
            step_m = (upper_m - lower_m) / count
            for number in range(count):
                yield index, upper_m - number * step_m, upper_m - (number + 1) * step_m, None
