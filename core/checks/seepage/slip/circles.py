"""Circles through two points of the ground, and how deep they may bulge.

Everything here slides toward +x: the riverside slope is mirrored first. Circles through the same
two points are nested, so each rule is a bound on one number, the bulge (sagitta over half chord).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....base.arrays import Floats
from ....section import ground

_FLATTEST = 0.02
_ALONG = np.linspace(0, 1, 14)[1:-1]


class Circles(NamedTuple):
    """Arcs from an entry on the high side to an exit on the low side."""

    centre_x_m: Floats
    centre_z_m: Floats
    radius_m: Floats
    entry_x_m: Floats
    exit_x_m: Floats


class Chords:
    """Straight lines from entries to exits; arrays are [chord, 1], to broadcast over bulges."""

    def __init__(self, surface_xz_m: Floats, entry_x_m: Floats, exit_x_m: Floats) -> None:
        self.entry_x_m, self.exit_x_m = entry_x_m[:, None], exit_x_m[:, None]
        entry_z = ground.level(surface_xz_m, self.entry_x_m)
        exit_z = ground.level(surface_xz_m, self.exit_x_m)
        self.run_m, self.fall_m = np.maximum(self.exit_x_m - self.entry_x_m, 1e-3), entry_z - exit_z
        self.half_m = np.hypot(self.run_m, self.fall_m) / 2
        self.cos, self.sin = self.run_m / (2 * self.half_m), self.fall_m / (2 * self.half_m)
        self.x_m, self.z_m = self.entry_x_m + self.run_m / 2, (entry_z + exit_z) / 2

    def bulge_through(self, x_m: Floats, z_m: Floats) -> Floats:
        """The bulge of the circle through each point; 0 for a point above the chord."""
        dx, dz = x_m - self.x_m, z_m - self.z_m
        under_m = np.maximum(-(dx * self.sin + dz * self.cos), 1e-6)
        offset = (self.half_m**2 - dx * dx - dz * dz) / (2 * under_m * self.half_m)
        return np.where(under_m > 1e-6, np.sqrt(offset * offset + 1) - offset, 0.0)

    def bulge_touching(self, z_m: Floats, rise: Floats | float = 0.0) -> Floats:
        """The bulge of the circle whose arc touches a line, given by its level under the chord's
        middle and its rise per metre."""
        tilt = 1 / np.sqrt(1 + rise * rise)
        sin, cos = (self.sin + self.cos * rise) * tilt, (self.cos - self.sin * rise) * tilt
        depth = np.maximum((self.z_m - z_m) * tilt / self.half_m, np.abs(sin))
        return (depth + np.sqrt(depth**2 - sin**2)) / np.maximum(1 + cos, 1e-6)

    def bulge_grazing(self, line: Floats) -> tuple[Floats, Floats]:
        """`bulge_touching` and the rise, for a bent line taken as straight under the lower half."""
        x_m = self.x_m + self.run_m * np.array([0.1, 0.3])
        z_m = ground.level(line, x_m)
        rise = np.diff(z_m) / np.diff(x_m)
        return self.bulge_touching(z_m[:, :1] + 0.003 - 0.1 * self.run_m * rise, rise), rise

    def circles(self, bulge: Floats) -> Circles:
        """The circles of these bulges, flattened from [chord, bulge]."""
        offset_m = self.half_m * (1 - bulge**2) / (2 * bulge)
        parts = np.broadcast_arrays(
            self.x_m + offset_m * self.sin,
            self.z_m + offset_m * self.cos,
            offset_m + self.half_m * bulge,
            self.entry_x_m,
            self.exit_x_m,
        )
        return Circles(*(part.ravel() for part in parts))


@dataclass(frozen=True, eq=False)
class Slope:
    """One slope's ground, and the bounds within which circles may go."""

    surface_xz_m: Floats
    base_xz_m: Floats
    entry_x_m: tuple[float, float]
    exit_x_m: tuple[float, float]
    toe_x_m: float
    structures: Floats  # [from x, to x, z under which a circle must pass]
    least_depth_m: float
    boundaries: Sequence[Floats] = ()  # of layers: a circle in weak soil runs along its bottom
    outcrops_x_m: Sequence[float] = ()  # where the soil at the surface changes
    # [from x, to x, and the z at each under which a circle must pass]
    facings: Floats = field(default_factory=lambda: np.empty((0, 4)))

    @cached_property
    def obstacles(self) -> Floats:
        """Structures and facings alike, in the form of the facings."""
        return np.vstack([self.structures[:, [0, 1, 2, 2]], self.facings])

    def bulge_range(self, chords: Chords) -> tuple[Floats, Floats]:
        """The least and greatest bulge on each chord; crossed where no circle is allowed."""
        entry, exit_ = chords.entry_x_m, chords.exit_x_m
        x = entry + chords.run_m * _ALONG
        corner_x, corner_z = self.surface_xz_m.T
        spanned = (corner_x > entry + 1e-6) & (corner_x < exit_ - 1e-6)

        deep = np.minimum(
            chords.bulge_through(x, ground.level(self.surface_xz_m, x) - self.least_depth_m).min(1),
            np.where(spanned, chords.bulge_through(corner_x, corner_z - self.least_depth_m), 9).min(
                1
            ),
        )
        buried = (chords.bulge_through(corner_x, corner_z) * spanned).max(1)
        least = np.maximum(np.maximum(deep, buried), _FLATTEST)

        upright = (chords.cos / (1 + np.abs(chords.sin)))[:, 0]  # any more would overhang
        if np.ptp(self.base_xz_m[:, 1]) < 1e-6:
            on_base = chords.bulge_touching(self.base_xz_m[0, 1])[:, 0]
        else:
            on_base = chords.bulge_through(x, ground.level(self.base_xz_m, x)).min(1)
        most = np.where(chords.fall_m[:, 0] > 0.05, np.minimum(upright, on_base), 0.0)

        if len(self.obstacles):
            from_x, to_x, from_z, to_z = self.obstacles.T
            met = (from_x <= exit_) & (to_x >= entry)
            cut = met & ((from_x <= entry) | (to_x >= exit_))
            clear = np.maximum(
                chords.bulge_through(from_x, from_z), chords.bulge_through(to_x, to_z)
            )
            least = np.maximum(least, (clear * met).max(1))
            most = np.where(cut.any(1), 0.0, most)
        return least[:, None], most[:, None]
