"""Earth and water pressures down a vertical, by Rankine, with all soil submerged (3.1.1)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...base.arrays import Floats
from ...section.column import Stratum
from ...section.soil import WATER_KN_M3
from .model import Wall

CELL_M = 0.1


@dataclass(frozen=True, eq=False)
class Diagram:
    """A pressure that is linear in each cell."""

    z_m: Floats  # [cell + 1], top down
    kpa: Floats  # [cell, top and bottom]

    def __add__(self, other: Diagram) -> Diagram:
        return Diagram(self.z_m, self.kpa + other.kpa)

    def __sub__(self, other: Diagram) -> Diagram:
        return Diagram(self.z_m, self.kpa - other.kpa)

    @cached_property
    def sums(self) -> tuple[Floats, Floats]:
        """The force above each edge, and its moment about that edge."""
        high_m, (top, bottom) = self.z_m[:-1] - self.z_m[1:], self.kpa.T
        force, moment = np.zeros((2, len(self.z_m)))
        force[1:] = (high_m * (top + bottom) / 2).cumsum()
        moment[1:] = (force[:-1] * high_m + high_m**2 * (2 * top + bottom) / 6).cumsum()
        return force, moment

    @property
    def force_kn(self) -> float:
        return float(self.sums[0][-1])

    @property
    def moment_knm(self) -> float:
        """The moment about the bottom."""
        return float(self.sums[1][-1])

    def above(self, z_m: Floats) -> tuple[Floats, Floats]:
        """The force above each of these levels, and its moment about that level."""
        cell = np.searchsorted(-self.z_m[1:-1], -z_m)
        (top, bottom), (force, moment) = self.kpa[cell].T, self.sums
        down_m = self.z_m[cell] - z_m
        here = top + (bottom - top) * down_m / (self.z_m[cell] - self.z_m[cell + 1])
        return (
            force[cell] + down_m * (top + here) / 2,
            moment[cell] + force[cell] * down_m + down_m**2 * (2 * top + here) / 6,
        )

    def below(self, z_m: Floats) -> tuple[Floats, Floats]:
        """The force below each level, and its moment about that level."""
        force, moment = self.above(z_m)
        whole_knm = self.force_kn * (z_m - self.z_m[-1]) - self.moment_knm
        return self.force_kn - force, whole_knm + moment


def break_levels(wall: Wall, bottom_z_m: float) -> list[float]:
    """Where a pressure bends or steps, top down."""
    crest_m = wall["crest_z_m"]
    levels = [wall["ground_z_m"], wall.scoured_z_m, wall.tail_z_m, wall.riverside_z_m]
    levels += [wall.fill_z_m, surface_z_m(wall, wall.heel_m)]
    levels += [bed.bottom_z_m for bed in wall.ground.strata]
    inner = {round(z, 6) for z in levels if bottom_z_m + 1e-5 < z < crest_m - 1e-5}
    return [crest_m, *sorted(inner, reverse=True), bottom_z_m]


def cells(wall: Wall, bottom_z_m: float) -> Floats:
    """The levels that cut a vertical into cells, with one at every break in pressure."""
    levels = break_levels(wall, bottom_z_m)
    counts = np.ceil(-np.diff(levels) / CELL_M - 1e-9)
    return np.interp(np.arange(counts.sum() + 1), [0, *counts.cumsum()], levels)


def surface_z_m(wall: Wall, out_m: float) -> float:
    """The level of the riverside surface, this far out from the wall's face."""
    corners_m, levels_m = zip(*wall.fill_line)
    return float(np.interp(out_m, corners_m, levels_m))


class EarthPressures:
    """Active and passive pressure from a surface down, on cells that end wherever the beds do."""

    def __init__(
        self, z_m: Floats, top_z_m: float, beds: Sequence[Stratum], surcharge_kpa: float = 0.0
    ) -> None:
        self.z_m = z_m
        middle_m = (z_m[:-1] + z_m[1:]) / 2
        floors_m = np.minimum.accumulate([bed.bottom_z_m for bed in beds])[:-1]
        self.bed = np.searchsorted(-floors_m, -middle_m)
        self.buried = (middle_m < top_z_m)[:, None]
        constants = [(b.soil.submerged_kn_m3, b.soil.c_kpa, b.soil.phi_deg) for b in beds]
        table = np.array(constants)[self.bed]
        self.c_kpa, self.phi = table[:, 1:2] * self.buried, np.radians(table[:, 2:])
        self.root_kp = np.tan(np.pi / 4 + self.phi / 2)
        gain_kpa = table[:, 0] * (z_m[:-1] - z_m[1:]) * self.buried[:, 0]
        at_bottom = surcharge_kpa + gain_kpa.cumsum()
        self.stress_kpa = np.column_stack([at_bottom - gain_kpa, at_bottom])

    def active(self, least: float) -> Diagram:
        """pa = Ka·σ' − 2c·√Ka; cohesion may not take it under `least`·σ'."""
        ka = self.root_kp**-2
        kpa = ka * self.stress_kpa - 2 * self.c_kpa / self.root_kp
        return Diagram(self.z_m, np.maximum(kpa, np.minimum(ka, least) * self.stress_kpa))

    def passive(self) -> Diagram:
        """pp = Kp·σ' + 2c·√Kp."""
        return Diagram(self.z_m, self.root_kp**2 * self.stress_kpa + 2 * self.c_kpa * self.root_kp)


def riverside_active(wall: Wall, z_m: Floats, out_m: float, fill_bottom_z_m: float) -> Diagram:
    """The active pressure on a vertical this far out from the wall's riverside face.

    Sloping fill counts with its mean height over the active wedge, which gives a little more than
    the trial wedge does.
    """
    top_m, beds = surface_z_m(wall, out_m), (wall.fill(fill_bottom_z_m), *wall.ground.strata)
    column = EarthPressures(z_m, top_m, beds)
    if top_m > wall.riverside_z_m:
        depth_m = np.maximum(top_m - np.column_stack([z_m[:-1], z_m[1:]]), 1e-9)
        wedge_m = depth_m / column.root_kp[column.buried].max(initial=1.0)
        lost_m2 = _lost_m2(wall, out_m + wedge_m, top_m) - _lost_m2(wall, np.array(out_m), top_m)
        lost_kpa = beds[0].soil.submerged_kn_m3 * lost_m2 / wedge_m
        column.stress_kpa = np.maximum(column.stress_kpa - lost_kpa, 0) * column.buried
    return column.active(wall["least_active"])


def _lost_m2(wall: Wall, out_m: Floats, top_m: float) -> Floats:
    """The area between a level and the surface under it, from the wall's face out to here."""
    slope, high_m = wall["riverside_fill_slope"], top_m - wall.riverside_z_m
    foot_m = wall.fill_line[-1][0]
    on_slope_m = np.clip(out_m - foot_m + slope * high_m, 0, slope * high_m)
    return on_slope_m**2 / slope / 2 + np.maximum(out_m - foot_m, 0) * high_m


def net_water(wall: Wall, z_m: Floats, tip_share: float = 1.0) -> Diagram:
    """Riverside less landside water pressure (3.2.1), falling in the ground to `tip_share`."""
    kpa = WATER_KN_M3 * (wall.river_z_m - np.maximum(z_m, wall.tail_z_m))
    if tip_share < 1:
        start_m = min(wall.tail_z_m, wall.riverside_z_m)
        kpa *= np.interp(z_m, [z_m[-1], start_m], [tip_share, 1])
    return Diagram(z_m, np.column_stack([kpa[:-1], kpa[1:]]))
