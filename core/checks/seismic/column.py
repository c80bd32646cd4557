"""The soils on one vertical, from a log or from a section's layers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from ...base.language import tr

GRADING = ("fines_percent", "d50_mm", "d10_mm", "plasticity_index")
COHESIVE = ("silt", "clay", "peat")
THIN_M = 2.0  # a layer this thin may lie between two tests
NEXT_TEST_M = 1.5


class Blow(NamedTuple):
    """A standard penetration test, at the middle of its 30 cm."""

    z_m: float
    n_value: float
    grading: Mapping[str, float]  # of a sample from that depth; of GRADING


@dataclass(frozen=True)
class Stratum:
    name: str
    soil: str  # its class
    bottom_z_m: float
    unit_weight_kn_m3: float
    n_value: float | None = None
    grading: Mapping[str, float] = field(default_factory=dict)  # as tested or given
    k_cm_s: float | None = None
    alluvial: bool = True  # older soils are not judged
    defaults: tuple[str, ...] = ()  # of soil, unit_weight_kn_m3 and k_cm_s, those not measured
    described: bool = True  # False where the log says nothing of what it is


@dataclass(frozen=True)
class Column:
    """Stresses are counted from its top: the crest, or the collar where N was measured."""

    name: str
    top_z_m: float
    strata: tuple[Stratum, ...]
    blows: tuple[Blow, ...] = ()  # top down
    water_z_m: float | None = None
    body_bottom_z_m: float | None = None  # None beside the levee
    sunk_m: float = 0.0  # how far the body reaches under the line between the toes (めり込み量)
    sunk_guessed: bool = False  # the log does not call that soil fill, so it may be foundation
    body_only: bool = False  # it is lent for the body, and others show the foundation
    logged: bool = True  # False for a section's own layers, which are taken to be all there is
    assumed: tuple[str, ...] = ()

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
    def blows_by_stratum(self) -> list[list[Blow]]:
        return [
            [blow for blow in self.blows if stratum.bottom_z_m < blow.z_m <= top_z_m]
            for top_z_m, stratum in zip(self.tops_z_m, self.strata)
        ]

    def n_value(self, index: int) -> float | None:
        """A stratum's mean N. A thin one without a test takes the lower of the tests beside it."""
        stratum, top_z_m = self.strata[index], self.tops_z_m[index]
        if own := self.blows_by_stratum[index]:
            return fmean(min(blow.n_value, 50.0) for blow in own)
        if stratum.n_value is not None or top_z_m - stratum.bottom_z_m > THIN_M:
            return stratum.n_value
        above = [b.n_value for b in self.blows if 0 <= b.z_m - top_z_m <= NEXT_TEST_M]
        below = [b.n_value for b in self.blows if 0 <= stratum.bottom_z_m - b.z_m <= NEXT_TEST_M]
        return min(above[-1:] + below[:1], default=None)

    def total_kpa(self, z_m: float) -> float:
        """σv."""
        return sum(
            stratum.unit_weight_kn_m3 * (top_z_m - max(stratum.bottom_z_m, z_m))
            for top_z_m, stratum in zip(self.tops_z_m, self.strata)
            if top_z_m > z_m
        )

    def carried_down(self, to_z_m: float) -> Column:
        """With its last soil going on to a level."""
        last = self.strata[-1]
        more = replace(
            last,
            name=tr("{soil} ({note})", soil=last.name, note=tr("carried down")),
            bottom_z_m=to_z_m,
            n_value=self.n_value(len(self.strata) - 1),
        )
        note = tr("its last layer is carried down {down_m:.1f} m", down_m=last.bottom_z_m - to_z_m)
        blows = tuple(blow for blow in self.blows if blow.z_m > last.bottom_z_m)
        return replace(
            self, strata=(*self.strata, more), blows=blows, assumed=(*self.assumed, note)
        )
