"""A soil column (柱状図): the strata on one vertical, with their tests and the water level.

Boring logs fill it. The layers of a section, the figures, the earthquake check, walls and sluices
all read it.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import fmean

import numpy as np

from ..base.arrays import Floats
from ..base.language import tr
from .soil import Soil

THIN_M = 2.0  # a layer this thin may lie between two tests
NEXT_TEST_M = 1.5


@dataclass(frozen=True)
class SptTest:
    """A standard penetration test."""

    z_m: float  # the middle of its 30 cm; in `Section.borings`, where it starts, as logs draw it
    n_value: float
    grading: Mapping[str, float] = field(default_factory=dict)  # of a sample from that depth


@dataclass(frozen=True, eq=False)
class Stratum:
    """One soil, from the stratum above down to an elevation."""

    soil: Soil
    bottom_z_m: float
    bottom_xz_m: Floats | None = None  # its bottom across the section, where that slopes

    def __eq__(self, other: object) -> bool:
        """By value, though soils by themselves are compared by identity."""
        return (
            isinstance(other, Stratum)
            and self.bottom_z_m == other.bottom_z_m
            and vars(self.soil) == vars(other.soil)
            and np.array_equal(np.array(self.bottom_xz_m), np.array(other.bottom_xz_m))
        )


@dataclass(frozen=True)
class SoilColumn:
    """Strata and tests run top down, and all levels are elevations."""

    name: str
    top_z_m: float  # the collar, or the crest; stresses are counted from here
    strata: tuple[Stratum, ...]
    spt: tuple[SptTest, ...] = ()
    water_z_m: float | None = None
    logged: bool = True  # False for a section's own layers, which are taken to be all there is
    assumed: tuple[str, ...] = ()

    # Where it stands on a levee.
    x_m: float = 0.0
    apart_m: float = 0.0  # from the section, along the levee
    body_bottom_z_m: float | None = None  # None beside the levee
    sunk_m: float = 0.0  # how far the body reaches under the line between the toes (めり込み量)
    sunk_guessed: bool = False  # the log does not call that soil fill, so it may be foundation
    body_only: bool = False  # it is used for the body, and other columns show the foundation

    @property
    def bottom_z_m(self) -> float:
        return self.strata[-1].bottom_z_m

    @property
    def through_body(self) -> bool:
        """Whether it shows the body's bottom, and what that lies on."""
        return self.body_bottom_z_m is not None and self.bottom_z_m < self.body_bottom_z_m - 1e-3

    @cached_property
    def tops_z_m(self) -> list[float]:
        return [self.top_z_m, *(stratum.bottom_z_m for stratum in self.strata[:-1])]

    @cached_property
    def spt_by_stratum(self) -> list[list[SptTest]]:
        return [
            [test for test in self.spt if stratum.bottom_z_m < test.z_m <= top_z_m]
            for top_z_m, stratum in zip(self.tops_z_m, self.strata)
        ]

    def under(self, z_m: float) -> Stratum:
        """The stratum just under a level. The last goes on below its bottom."""
        return next((each for each in self.strata if each.bottom_z_m < z_m - 1e-6), self.strata[-1])

    def between(self, top_z_m: float, bottom_z_m: float) -> list[tuple[Stratum, float, float]]:
        """Each stratum between two levels, with its top and bottom there. The first goes on
        upward, and the last downward."""
        found = []
        for each in self.strata:
            floor_m = bottom_z_m if each is self.strata[-1] else max(each.bottom_z_m, bottom_z_m)
            if floor_m < top_z_m - 1e-6:
                found.append((each, top_z_m, floor_m))
                top_z_m = floor_m
        return found

    def n_value(self, index: int) -> float | None:
        """A stratum's mean N. A thin one without a test takes the lower of the tests beside it."""
        stratum, top_z_m = self.strata[index], self.tops_z_m[index]
        if own := self.spt_by_stratum[index]:
            return fmean(min(test.n_value, 50.0) for test in own)
        if stratum.soil.n_value is not None or top_z_m - stratum.bottom_z_m > THIN_M:
            return stratum.soil.n_value
        above = [t.n_value for t in self.spt if 0 <= t.z_m - top_z_m <= NEXT_TEST_M]
        below = [t.n_value for t in self.spt if 0 <= stratum.bottom_z_m - t.z_m <= NEXT_TEST_M]
        return min(above[-1:] + below[:1], default=None)

    def total_kpa(self, z_m: float) -> float:
        """The total overburden stress at a level: σv = Σ γ·h."""
        return sum(
            stratum.soil.unit_weight_kn_m3 * (top_z_m - max(stratum.bottom_z_m, z_m))
            for top_z_m, stratum in zip(self.tops_z_m, self.strata)
            if top_z_m > z_m
        )

    def lifted(self, lift_m: float) -> SoilColumn:
        """The column moved up, with its levels rounded to the millimetre."""

        def moved(z_m: float) -> float:
            return round(z_m + lift_m, 3)

        water_m, body_m = self.water_z_m, self.body_bottom_z_m
        return replace(
            self,
            top_z_m=moved(self.top_z_m),
            strata=tuple(Stratum(each.soil, moved(each.bottom_z_m)) for each in self.strata),
            spt=tuple(replace(test, z_m=moved(test.z_m)) for test in self.spt),
            water_z_m=None if water_m is None else moved(water_m),
            body_bottom_z_m=None if body_m is None else moved(body_m),
        )

    def carried_down(self, to_z_m: float) -> SoilColumn:
        """The column with its last soil going on down to a level, which is noted as assumed."""
        last = self.strata[-1]
        name = tr("{soil} ({note})", soil=last.soil.name, note=tr("carried down"))
        soil = replace(last.soil, name=name, n_value=self.n_value(len(self.strata) - 1))
        note = tr("its last layer is carried down {down_m:.1f} m", down_m=last.bottom_z_m - to_z_m)
        return replace(
            self,
            strata=(*self.strata, Stratum(soil, to_z_m)),
            spt=tuple(test for test in self.spt if test.z_m > last.bottom_z_m),
            assumed=(*self.assumed, note),
        )
