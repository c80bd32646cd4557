"""The pore pressure on slip circles, instant by instant."""

from __future__ import annotations

from dataclasses import replace
from typing import Protocol

import numpy as np

from ....base.arrays import Floats, Ints
from ....section.model import Section
from ..flow.flood import Seepage


class Water(Protocol):
    """A source of pore pressure. Points are [circle, slice]; instants [circle or 1, instant]."""

    def pressure_m(self, x_m: Floats, z_m: Floats, ground_z_m: Floats, instants: Ints) -> Floats:
        """Pore pressure head, less the depth of any water standing on the ground:
        [circle, instant, slice]. That water's weight adds to W and to u·b alike."""

    def levels_m(self, from_x_m: float, to_x_m: float) -> Floats:
        """Water levels as [instant, place], to skip instants that are nowhere the wettest."""


class PhreaticWater:
    """Hydrostatic pressure under a line."""

    def __init__(self, x_m: Floats, z_m: Floats) -> None:
        self._x_m, self._z_m = x_m, z_m
        self._flat_z_m = z_m.ravel()
        self._rise_m = np.diff(z_m, axis=1, append=z_m[:, -1:]).ravel()
        self._numbers = np.arange(len(x_m), dtype=float)

    def pressure_m(self, x_m: Floats, z_m: Floats, ground_z_m: Floats, instants: Ints) -> Floats:
        place = np.interp(x_m, self._x_m, self._numbers)
        left = place.astype(np.intp)
        index = left[:, None] + (instants * len(self._x_m))[:, :, None]
        level = self._rise_m.take(index)
        level *= (place - left)[:, None]
        level += self._flat_z_m.take(index)
        np.minimum(level, ground_z_m[:, None], out=level)
        level -= z_m[:, None]
        return np.maximum(level, 0, out=level)

    def levels_m(self, from_x_m: float, to_x_m: float) -> Floats:
        return self._z_m[:, _covering(self._x_m, from_x_m, to_x_m)]


class CappedWater(PhreaticWater):
    """The ground's own water under a seal or a drain's top, with other water perched above.

    It may press on a seal by more than the ground's height, as after the river has fallen.
    """

    def __init__(self, seepage: Seepage, ceilings: Ints, crest_x_m: float, above: Water) -> None:
        mesh = seepage.mesh
        x_m, top_z_m = mesh.column_x_m, mesh.z_m[mesh.tops]
        self._ceiling_z_m, under_m = mesh.z_m[ceilings], seepage.psi_m[:, ceilings]
        standing_m = np.maximum(seepage.river_z_m[:, None] - top_z_m, 0) * (x_m <= crest_x_m)
        pressed_z_m = self._ceiling_z_m + np.maximum(under_m - standing_m, 0)
        pressed = (under_m > 0) & ~seepage.soaked[:, ceilings]
        super().__init__(x_m, np.where(pressed, pressed_z_m, seepage.water_z_m(ceilings)))
        self._above, self._capped = above, (ceilings < mesh.tops).astype(float)

    def pressure_m(self, x_m: Floats, z_m: Floats, ground_z_m: Floats, instants: Ints) -> Floats:
        other_m = self._above.pressure_m(x_m, z_m, ground_z_m, instants)
        under = np.interp(x_m, self._x_m, self._capped) > 1 - 1e-9
        under &= z_m < np.interp(x_m, self._x_m, self._ceiling_z_m)
        if not under.any():
            return other_m
        own_m = super().pressure_m(x_m, z_m, np.full(z_m.shape, np.inf), instants)
        return np.where(under[:, None], own_m, other_m)

    def levels_m(self, from_x_m: float, to_x_m: float) -> Floats:
        span = from_x_m, to_x_m
        return np.hstack([super().levels_m(*span), self._above.levels_m(*span)])


class FemWater:
    """The seepage calculation's own pressures, with suction taken as 0."""

    def __init__(self, seepage: Seepage) -> None:
        self._mesh, self._psi_m = seepage.mesh, seepage.psi_m

    def pressure_m(self, x_m: Floats, z_m: Floats, ground_z_m: Floats, instants: Ints) -> Floats:
        standing_m = self._sample(x_m, ground_z_m, instants)
        return self._sample(x_m, z_m, instants) - standing_m

    def _sample(self, x_m: Floats, z_m: Floats, instants: Ints) -> Floats:
        nodes, weights = self._mesh.stencil(x_m, z_m)
        psi_m = self._psi_m[instants[:, :, None, None], nodes[:, None]]
        return np.maximum((psi_m * weights[:, None]).sum(axis=-1), 0)

    def levels_m(self, from_x_m: float, to_x_m: float) -> Floats:
        mesh = self._mesh
        columns = _covering(mesh.column_x_m, from_x_m, to_x_m)
        wet_m = np.maximum(self._psi_m, 0)
        excess_m = wet_m - wet_m[:, mesh.tops[mesh.column]]
        return excess_m[:, (mesh.column >= columns.start) & (mesh.column < columns.stop)]


class SoakedWater:
    """The water below, plus the pressure of rain above a drained slope's phreatic line."""

    def __init__(self, seepage: Seepage, below: Water) -> None:
        self._rain = FemWater(replace(seepage, psi_m=seepage.psi_m * seepage.soaked))
        self._below = below

    def pressure_m(self, x_m: Floats, z_m: Floats, ground_z_m: Floats, instants: Ints) -> Floats:
        where = x_m, z_m, ground_z_m, instants
        return np.maximum(self._below.pressure_m(*where), self._rain.pressure_m(*where))

    def levels_m(self, from_x_m: float, to_x_m: float) -> Floats:
        span = from_x_m, to_x_m
        return np.hstack([self._below.levels_m(*span), self._rain.levels_m(*span)])


def water_of(section: Section, seepage: Seepage, pore_pressure: str) -> Water:
    """The pore pressure that the setting `pore_pressure` chooses."""
    if pore_pressure == "fem":
        return FemWater(seepage)
    water: Water = PhreaticWater(seepage.mesh.column_x_m, seepage.water_z_m(seepage.mesh.tops))
    for ceilings in seepage.ceilings:
        water = CappedWater(seepage, ceilings, section.crest_top[0], water)
    return SoakedWater(seepage, water) if (seepage.psi_m[seepage.soaked] > 1e-3).any() else water


def _covering(x_m: Floats, from_x_m: float, to_x_m: float) -> slice:
    first, last = np.searchsorted(x_m, sorted((from_x_m, to_x_m)))
    return slice(max(first - 1, 0), last + 1)
