"""One site under both motions (河川構造物の耐震性能照査指針・解説 Ⅱ 堤防編 6.2 and 6.4)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....base.arrays import Bools, Floats
from ..settings import SeismicSettings
from .chart import Chart, FittedCurve
from .elements import Elements
from .materials import POISSON, Materials, Recovery, shear_of
from .mesh import Mesh
from .meshing import mesh_of
from .reconsolidation import relative_density, volumetric_strain
from .site import Site
from .solver import elastic_stress_kpa, equilibrium
from .state import state_of

LEAST_CONFINING_KPA = 2.0


@dataclass(frozen=True, eq=False)
class Deformation:
    """The deformation after one ground motion. Settlements are means over the crest."""

    model: Model
    motion: str
    moved_xz_m: Floats  # by node, as the soil flows
    sunk_m: Floats  # by node, as it reconsolidates
    g1_kpa: Floats  # of the liquefied elements
    recovered: bool  # whether any of them has stiffened again
    steps: int

    @property
    def fl(self) -> Floats:
        return self.model.state.fl[self.motion]

    @property
    def liquefied(self) -> Bools:
        return self.fl <= 1

    @cached_property
    def flow_m(self) -> float:
        """The crest's settlement as the soil flows; 0 if it is pushed up."""
        return max(-self.model.crest_mean(self.moved_xz_m[:, 1]), 0.0)

    @cached_property
    def reconsolidation_m(self) -> float:
        return self.model.crest_mean(self.sunk_m)

    @property
    def settlement_m(self) -> float:
        """The crest's whole settlement, before the cap at 75 % of the height."""
        return self.flow_m + self.reconsolidation_m


class Model:
    """A site's finite-element mesh and its state before the earthquake."""

    def __init__(self, site: Site, settings: SeismicSettings, fineness: int = 1) -> None:
        self.site = site
        self.mesh: Mesh = mesh_of(site, settings.seismic_wet_band_m, fineness)
        self.state = state_of(site, self.mesh, settings.seismic_wet_band_m)
        self.recovery = Recovery(settings.seismic_recovery_strain, settings.seismic_recovery_factor)

    def deformations(self, chart: Chart | FittedCurve) -> list[Deformation]:
        """Solve the self-weight deformation under each ground motion."""
        mesh, state = self.mesh, self.state
        if not any((fl <= 1).any() for fl in state.fl.values()):
            return [self._unmoved(motion) for motion in state.fl]
        elements = Elements(mesh.nodes_xz_m, mesh.elements, mesh.held)
        loads = elements.loads(state.force_kn_m3)
        initial_kpa = elastic_stress_kpa(elements, state.shear_kpa, loads)
        p_kpa, q_kpa = np.maximum(-initial_kpa[0], 0), shear_of(initial_kpa)
        phi = np.radians(state.phi_deg)[:, None]
        # Mohr-Coulomb at the initial stress; and what stands is as strong as it has to be.
        strength_kpa = np.maximum(state.c_kpa[:, None] * np.cos(phi) + p_kpa * np.sin(phi), q_kpa)
        confining_kpa = np.maximum(p_kpa[:, 0] * 2 * (1 + POISSON) / 3, LEAST_CONFINING_KPA)  # σ'c

        found, moved_m = [], None
        for motion, fl in state.fl.items():
            soft, shear_kpa = fl <= 1, state.shear_kpa.copy()
            if not soft.any():
                found.append(self._unmoved(motion))
                continue
            g1_kpa = chart.ratio(fl[soft], state.rl[soft]) * confining_kpa[soft]
            shear_kpa[soft] = np.minimum(g1_kpa, shear_kpa[soft])
            materials = Materials(initial_kpa, shear_kpa, strength_kpa, soft, self.recovery)
            moved_m, steps = equilibrium(elements, materials, loads, moved_m)
            strain = shear_of(elements.strains(moved_m))[soft].max()
            shapes_m = elements.by_node(moved_m), self._sunk_m(fl)
            recovered = bool(strain > self.recovery.strain)
            found.append(Deformation(self, motion, *shapes_m, shear_kpa[soft], recovered, steps))
        return found

    @property
    def crest_z_m(self) -> float:
        """The crest's mean level, from shoulder to shoulder."""
        return self.crest_mean(self.mesh.nodes_xz_m[:, 1])

    def crest_mean(self, by_node: Floats) -> float:
        x_m = np.linspace(*self.site.section.shoulders_x_m, 81)[1::2]
        return float(np.interp(x_m, self.mesh.x_m, by_node[self.mesh.numbers[:, 0]]).mean())

    def _unmoved(self, motion: str) -> Deformation:
        still_m = np.zeros(self.mesh.nodes_xz_m.shape)
        return Deformation(self, motion, still_m, still_m[:, 0], np.empty(0), False, 0)

    def _sunk_m(self, fl: Floats) -> Floats:
        """Σ εv·Δz under each node."""
        mesh, soft, strain = self.mesh, fl <= 1, np.zeros(len(fl))
        strain[soft] = volumetric_strain(fl[soft], relative_density(self.state.na[soft]))
        lost_m = np.cumsum((mesh.by_cell(strain) * mesh.thickness_m)[:, ::-1], axis=1)[:, ::-1]
        beside_m = np.vstack([lost_m[:1], lost_m, lost_m[-1:]])
        sunk_m = np.zeros(len(mesh.nodes_xz_m))
        np.maximum.at(sunk_m, mesh.numbers[:, :-1], (beside_m[:-1] + beside_m[1:]) / 2)
        return sunk_m
