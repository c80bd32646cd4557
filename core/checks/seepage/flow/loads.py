"""River, rain and groundwater as conditions on a mesh's edges."""

from __future__ import annotations

from typing import overload

import numpy as np

from ....base.arrays import Bools, Floats
from ....section import ground
from ....section.linings import DAMAGED, PAVING, lining_index
from ....section.model import CLOSED, Section
from .mesh import Mesh
from .newton import Boundary
from .stepping import Stage

# Steps in which the river rises or falls through the whole flood. Falling needs more, because
# long steps drain the slope too soon and so overstate the riverside safety factor.
RISE_STEPS = 9
FALL_STEPS = 18
FIRST_RAIN_M = 0.015


class Loads:
    """A section's boundary conditions through time. The base is closed. The river fixes the head on
    its edge and on what it submerges; the landside edge keeps the initial water table unless it is
    closed. Other ground lets water out, and takes rain unless it is paved."""

    def __init__(
        self, section: Section, mesh: Mesh, wells: tuple[Floats, Floats] | None = None
    ) -> None:
        self._section, self._z_m, self._wells = section, mesh.z_m, wells
        river = section.river_t_h_z_m
        self._river = np.column_stack([river[:, 0], np.minimum(river[:, 1], section.crest_z_m)])

        on_surface = np.zeros(len(mesh.z_m), bool)
        on_surface[mesh.surface] = True
        riverward = mesh.x_m <= section.crest_top[0] + 1e-9
        lined = _lined(section, mesh) & ~riverward
        self._open = on_surface & ~lined
        self._wettable = (on_surface & riverward) | (mesh.column == 0)

        table_z_m = min(section.initial_water_table_z_m, mesh.z_m[-1])
        self._edge = (mesh.column == mesh.column[-1]) & (mesh.z_m <= table_z_m + 1e-9)
        self._edge[mesh.bottoms[-1]] |= table_z_m >= mesh.z_m[mesh.bottoms[-1]]
        self._edge &= section.landside_edge != CLOSED
        self._edge_psi_m = np.where(self._edge, table_z_m - mesh.z_m, 0.0)

        half_m = np.diff(mesh.column_x_m) / 2  # rain falls on plan area
        half_m *= ~_paved(section, mesh.column_x_m[:-1] + half_m)
        catchment = np.bincount(mesh.surface_edges.ravel(), np.repeat(half_m, 2), len(mesh.z_m))
        self._catchment_m = catchment * self._open
        self.rained_on = self._catchment_m > 0

    @overload
    def river_z_m(self, time_h: float) -> float: ...
    @overload
    def river_z_m(self, time_h: Floats) -> Floats: ...
    def river_z_m(self, time_h: Floats | float) -> Floats | float:
        """The river's level, never above the crest."""
        return ground.level(self._river, time_h)

    def rain_m_h(self, time_h: float) -> float:
        """The rain's intensity just before this time."""
        rain = self._section.rain_until_h_mm_h
        spell = int(np.searchsorted(rain[:, 0], time_h - 1e-9))
        return float(rain[spell, 1]) / 1000 if spell < len(rain) else 0.0

    def steady_until_h(self) -> float:
        """The time at which the river or the rain first changes."""
        river, rain = self._river, self._section.rain_until_h_mm_h
        moves_h = river[:-1, 0][np.diff(river[:, 1]) != 0]
        changes_h = rain[np.diff(rain[:, 1], append=0) != 0, 0]
        return float(np.r_[moves_h, changes_h, river[-1, 0]].min())

    def boundary(self, time_h: float, raining: bool = True) -> Boundary:
        depth_m = self.river_z_m(time_h) - self._z_m
        submerged = self._wettable & (depth_m >= -1e-9)
        fixed = submerged | self._edge
        return Boundary(
            fixed,
            np.where(submerged, depth_m, self._edge_psi_m),
            self._open & ~fixed,
            self._catchment_m * (self.rain_m_h(time_h) if raining else 0.0),
            self._wells,
        )

    def stages(self, scale: float) -> list[Stage]:
        """Spans of steady rain and evenly moving river, with the longest step for each."""
        end_h = self._river[-1, 0]
        # Stretching time makes the simplification's tolerance a matter of level alone.
        bends = ground.simplified(self._river * [1e4, 1], 0.01 * scale) / [1e4, 1]
        rain = self._section.rain_until_h_mm_h
        changes_h = rain[np.diff(rain[:, 1], append=0) != 0, 0]
        # A slope is often at its weakest just as the river leaves its toe.
        above_m = bends[:, 1] - self._section.riverside_toe_z_m
        leaves = np.flatnonzero((above_m[:-1] > 0.05) & (above_m[1:] < -0.05))
        share = above_m[leaves] / (above_m[leaves] - above_m[leaves + 1])
        leaves_h = bends[leaves, 0] + share * np.diff(bends[:, 0])[leaves]
        jumps_h = bends[1:, 0][np.diff(bends[:, 0]) < 1e-3]  # a sudden change takes a short stage

        peak_h = self._river[np.argmax(self._river[:, 1]), 0]
        marks = np.r_[0, bends[:, 0], changes_h, leaves_h, jumps_h - 2e-3, jumps_h + 2e-3, peak_h]
        marks = np.unique(np.clip(marks, 0, end_h))
        marks = marks[np.diff(marks, append=np.inf) > 1e-4]
        level_m = self.river_z_m(marks)
        range_m = max(float(np.ptp(self._river[:, 1])), 0.5)
        stages = []
        for index, (span_h, rise_m) in enumerate(zip(np.diff(marks), np.diff(level_m))):
            on_slope = level_m[index] > self._section.riverside_toe_z_m + 0.05
            steps = abs(rise_m) / range_m * (FALL_STEPS if rise_m < 0 and on_slope else RISE_STEPS)
            # The loads have just changed; a downpour can wet a slope through within minutes.
            more_rain_m_h = self.rain_m_h(marks[index + 1]) - self.rain_m_h(marks[index])
            first_h = min(max(span_h / 8, 1.0), FIRST_RAIN_M / max(more_rain_m_h, 1e-9))
            stages.append(Stage(marks[index + 1], span_h / max(steps / scale, 1), scale * first_h))
        return stages


def _paved(section: Section, x_m: Floats) -> Bools:
    """Where paving sheds the rain. It is not trusted to hold water in, or the river out."""
    paved = [each.kind == PAVING and each.condition != DAMAGED for each in section.linings]
    return np.array([*paved, False])[lining_index(section.linings, x_m)]


def _lined(section: Section, mesh: Mesh) -> Bools:
    """The nodes inside a lined ditch. It is taken as tight, since no relief can be counted on."""
    lined = np.zeros(len(mesh.z_m), bool)
    for near, far in section.structures.ditches:
        lined |= (
            (mesh.x_m >= near.from_x_m - 2e-3)
            & (mesh.x_m <= far.to_x_m + 2e-3)
            & (mesh.z_m < min(near.from_z_m, far.to_z_m) - 2e-3)
        )
    return lined
