"""The seepage through a section over the whole of its rain and flood."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....base.arrays import Bools, Floats, Ints
from ....base.language import tr
from ....errors import SolverError
from ....section.model import OPEN, Section
from ....section.strata import Strata, build_strata
from ..settings import Accuracy
from . import open_land, ponding, works
from .equations import Equations
from .grading import levee_mesh
from .loads import Loads
from .mesh import Mesh
from .newton import TOLERANCE_M, Newton
from .stepping import TimeStepper

MOST_NODES = 60_000


@dataclass(frozen=True, eq=False)
class Seepage:
    """Pressure head at every node and instant."""

    mesh: Mesh
    time_h: Floats
    river_z_m: Floats
    psi_m: Floats  # [instant, node]
    water_balance_error: float  # of the water that entered or left, whichever is more
    ceilings: tuple[Ints, ...] = ()  # see works.ceilings
    under_covers: Ints | None = None  # the nodes along the underside of a slope's cover
    drained: Bools | None = None  # see works.drained_slope
    ponded: Bools | None = None  # see ponding.ponded
    flood_start: int = 0  # the last instant before the river or the rain first changes

    @cached_property
    def soaked(self) -> Bools:
        """[instant, node]: rain-soaked soil on a drained slope, with unsaturated soil between it
        and the water table. It is no part of the phreatic line (ドレーン工設計マニュアル 2.3)."""
        if self.drained is None:
            return np.zeros(self.psi_m.shape, bool)
        mesh, nodes, wet = self.mesh, np.arange(len(self.mesh.z_m)), self.psi_m >= -1e-9
        dry = np.where(self.drained & ~wet, nodes, len(nodes))
        return wet & (nodes > np.minimum.reduceat(dry, mesh.bottoms, axis=1)[:, mesh.column])

    @cached_property
    def head_m(self) -> Floats:
        return self.psi_m + self.mesh.z_m

    @cached_property
    def phreatic_z_m(self) -> Floats:
        """The highest point of zero pressure in each column: [instant, column].

        Water that is perched on a seal or above a drain does not count.
        """
        tops = self.mesh.tops
        return self.water_z_m(np.minimum.reduce([tops, *self.ceilings]))

    def water_z_m(self, tops: Ints) -> Floats:
        """The phreatic line among the nodes up to `tops`. Water that presses on a top node stands
        as it would in a pipe, but no higher than the ground."""
        mesh, nodes = self.mesh, np.arange(len(self.mesh.z_m))
        counted = (self.psi_m >= -1e-9) & ~self.soaked
        wet = np.where(counted & (nodes <= tops[mesh.column]), nodes, -1)
        below = np.maximum(np.maximum.reduceat(wet, mesh.bottoms, axis=1), mesh.bottoms)
        above = np.minimum(below + 1, tops)
        low, high = (np.take_along_axis(self.psi_m, node, 1) for node in (below, above))
        share = np.clip(low / np.maximum(low - high, 1e-12), 0, 1)
        z_m = mesh.z_m[below] + share * (mesh.z_m[above] - mesh.z_m[below])
        pressed_m = np.maximum(self.psi_m[:, tops], 0) * counted[:, tops]
        if self.ponded is not None:
            served = np.zeros(len(tops), bool) if self.drained is None else self.drained[tops]
            z_m[self.ponded & (tops == mesh.tops) & ~served] = np.inf
        return np.minimum(z_m + pressed_m, mesh.z_m[mesh.tops])


def solve_seepage(
    section: Section, strata: Strata, accuracy: Accuracy, gauge_m: float = 0.5
) -> Seepage:
    """Solve the whole flood. Raises SolverError if that takes more than a bounded effort."""
    if section.barriers:
        section = works.with_barriers(section)
        strata = build_strata(section)
    end_x_m = strata.x_m[-1]
    if section.landside_edge == OPEN:
        strata = open_land.with_open_land(strata, section.landside_toe_x_m)
    mesh = levee_mesh(section, strata, accuracy.mesh, gauge_m)
    if len(mesh.z_m) > MOST_NODES:
        raise SolverError(
            tr("the mesh has {count} nodes; simplify the section", count=len(mesh.z_m))
        )
    equations = Equations(mesh, strata.soils)
    own = open_land.within(mesh, end_x_m)
    newton = Newton(equations, TOLERANCE_M * accuracy.mesh, len(own.z_m))
    loads = Loads(section, mesh, works.well_nodes(section, strata, mesh) if section.wells else None)
    # Steps are chosen for the levee and the ground just under it, where the checks read.
    near = (
        (mesh.x_m > section.riverside_toe_x_m - 3)
        & (mesh.x_m < section.landside_toe_x_m + 3)
        & (mesh.z_m > min(section.riverside_toe_z_m, section.landside_toe_z_m) - 1.5)
    )
    stepper = TimeStepper(newton, section.initial_water_table_z_m - mesh.z_m, near)
    if loads.river_z_m(0.0) > section.initial_water_table_z_m + 1e-3:
        stepper.settle(loads.boundary(0.0, raining=False))
    stepper.run(loads.boundary, loads.stages(accuracy.step), accuracy.step)
    time_h = np.array(stepper.time_h)
    psi_m = np.array([each[: len(own.z_m)] for each in stepper.psi_m])
    rain = loads.rained_on[own.tops], section.rain_until_h_mm_h
    return Seepage(
        own,
        time_h,
        loads.river_z_m(time_h),
        psi_m,
        stepper.balance_error(),
        works.ceilings(own, strata.soils),
        works.under_covers(own, strata.soils),
        works.drained_slope(section, own, strata.soils),
        ponding.ponded(own, strata, *rain, time_h, psi_m),
        int(np.searchsorted(time_h, loads.steady_until_h() + 1e-6)) - 1,
    )
