"""Countermeasures as the flow sees them: thin barriers, sealed ground and relief wells."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ....base.arrays import Bools, Floats, Ints
from ....section.model import Barrier, Section, Wells, Zone
from ....section.retention import STANDARD
from ....section.soil import Soil
from ....section.soil_keys import standard_storage_1_m
from ....section.strata import Strata
from ....section.works.materials import CLAYEY_K_CM_S
from .equations import M_H_PER_CM_S
from .mesh import Mesh

_COVERS = ("sheet", "cover_riverside", "cover_full")


def with_barriers(section: Section) -> Section:
    """The section with its barriers as zones, for meshing only: they are not soil."""
    zones = (Zone(each.polygon_xz_m, _as_soil(each)) for each in section.barriers)
    return replace(section, zones=(*section.zones, *zones), barriers=())


def _as_soil(barrier: Barrier) -> Soil:
    clay = STANDARD["clay"]
    return Soil(
        barrier.kind,
        k_cm_s=barrier.k_cm_s,
        specific_storage_1_m=standard_storage_1_m(clay),
        retention=clay,
        work=barrier.kind,
    )


def ceilings(mesh: Mesh, soils: list[Soil]) -> tuple[Ints, ...]:
    """In each column, the node that parts perched water from the ground's own: first under
    sealing works, then on top of drains. It is the top node where there is no such work."""
    sealed = _undersides(mesh, soils, [s.work not in ("", "pile") and s.fine for s in soils])
    nodes, drained = _nodes(mesh, [soil.drain for soil in soils]), np.full(len(sealed), -1)
    np.maximum.at(drained, mesh.column[nodes], nodes)
    drained = np.where((drained >= 0) & (drained < sealed), drained, mesh.tops)
    return tuple(each for each in (sealed, drained) if (each < mesh.tops).any())


def drained_slope(section: Section, mesh: Mesh, soils: list[Soil]) -> Bools | None:
    """The nodes of the crest and the landside slope that a drain serves: from the ground down
    to the first clay or seal. None where there is no drain."""
    if not section.drains:
        return None
    tight = _nodes(mesh, [soil.kv_cm_s <= CLAYEY_K_CM_S or soil.fine for soil in soils])
    floors = mesh.bottoms - 1
    np.maximum.at(floors, mesh.column[tight], tight)
    served = (mesh.x_m >= section.shoulders_x_m[0]) & (mesh.x_m <= section.landside_toe_x_m)
    return served & (np.arange(len(mesh.z_m)) > floors[mesh.column])


def under_covers(mesh: Mesh, soils: list[Soil]) -> Ints:
    """The nodes along the underside of a slope's cover."""
    nodes = _undersides(mesh, soils, [soil.work in _COVERS for soil in soils])
    return nodes[nodes < mesh.tops]


def _nodes(mesh: Mesh, chosen: list[bool]) -> Ints:
    return mesh.triangles[np.array(chosen)[mesh.soil]].ravel()


def _undersides(mesh: Mesh, soils: list[Soil], chosen: list[bool]) -> Ints:
    """In each column the lowest node of the chosen soils, or else the top one.

    Where they lie on clay they do not count: rain would pond on that too, and it holds no free
    water that could lift them.
    """
    nodes, lowest = _nodes(mesh, chosen), mesh.tops.copy()
    np.minimum.at(lowest, mesh.column[nodes], nodes)
    free = [not own and soil.kv_cm_s > CLAYEY_K_CM_S for own, soil in zip(chosen, soils)]
    return np.where(np.isin(lowest, _nodes(mesh, free)), lowest, mesh.tops)


def well_resistance_m(section: Section, wells: Wells) -> float:
    """The length of soil R in front of an open slot that gives the head midway between wells.

    With spacing a and radius r, the flow meets a·ln(a / 2πr) / 2π more soil than it would at a
    slot, and the head midway is that of a·ln(a / πr) / 2π (Muskat 1937). One R stands for both,
    for a river L away:  R / (L + R) = midway / (L + flow).
    """
    a_m, r_m = wells.spacing_m, wells.diameter_m / 2
    midway_m = a_m * math.log(a_m / (math.pi * r_m)) / (2 * math.pi)
    flow_m = a_m * math.log(a_m / (2 * math.pi * r_m)) / (2 * math.pi)
    river_m = max(wells.x_m - section.riverside_toe_x_m, 2 * (midway_m - flow_m))
    return midway_m * river_m / (river_m + flow_m - midway_m)


def well_nodes(section: Section, strata: Strata, mesh: Mesh) -> tuple[Floats, Floats]:
    """Each node's outflow per metre of head, and the pressure head at which it starts."""
    conductance_m_h, outlet_psi_m = np.zeros((2, len(mesh.z_m)))
    k_m_h = strata.values("k_cm_s") * M_H_PER_CM_S
    for wells in section.wells:
        nodes = np.flatnonzero(mesh.column == np.abs(mesh.column_x_m - wells.x_m).argmin())
        z_m, x_m = mesh.z_m[nodes], np.array([wells.x_m])
        middle_m = (z_m[:-1] + z_m[1:]) / 2
        slot = (strata.boundaries(x_m)[0, 1:-1] > middle_m[:, None]).sum(axis=1)
        screen_m = np.diff(np.maximum(z_m, wells.bottom_z_m))
        half = k_m_h[strata.strip(x_m)[0], slot] * screen_m / well_resistance_m(section, wells) / 2
        conductance_m_h[nodes] += np.r_[half, 0] + np.r_[0, half]
        outlet_psi_m[nodes] = section.structures.ground_z_m(section.surface_xz_m, wells.x_m) - z_m
    return conductance_m_h, outlet_psi_m
