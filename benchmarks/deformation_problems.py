"""Problems with closed forms, for the elements of the earthquake check's third stage."""

from __future__ import annotations

import numpy as np

from ..core.base.arrays import Floats
from ..core.checks.seismic.deformation.elements import Elements
from ..core.checks.seismic.deformation.materials import Materials, Recovery
from ..core.checks.seismic.deformation.mesh import Mesh
from ..core.checks.seismic.deformation.solver import equilibrium

LAYER_M, HALF_STRIP_M, HALF_WIDTH_M, LOAD_KPA, SHEAR_KPA = 5.0, 10.0, 40.0, 10.0, 100.0


def block(width_m: float, depth_m: float, strips: int, rows: int) -> Mesh:
    levels_m = np.tile(np.linspace(0, -depth_m, rows + 1), (strips + 1, 1))
    return Mesh(np.linspace(0, width_m, strips + 1), levels_m)


def liquefied_m(mesh: Mesh, forces_kn_m: Floats, recovery: Recovery) -> Floats:
    """Displacements of unstressed, liquefied soil under forces; both are [node, x or z]."""
    elements, count = Elements(mesh.nodes_xz_m, mesh.elements, mesh.held), len(mesh.elements)
    none = np.zeros((3, count, 4))
    soil = Materials(none, np.full(count, SHEAR_KPA), none[0], np.ones(count, bool), recovery)
    return elements.by_node(equilibrium(elements, soil, forces_kn_m[~mesh.held])[0])


def strip_load_m(strips: int, rows: int) -> float:
    """Settlement in the middle of a strip load on a liquefied layer. One half is meshed."""
    mesh = block(HALF_WIDTH_M, LAYER_M, strips, rows)
    edges_m = np.r_[0, (mesh.x_m[1:] + mesh.x_m[:-1]) / 2, HALF_WIDTH_M]
    forces_kn_m = np.zeros(mesh.nodes_xz_m.shape)
    forces_kn_m[mesh.numbers[:, 0], 1] = -LOAD_KPA * np.diff(np.minimum(edges_m, HALF_STRIP_M))
    return float(-liquefied_m(mesh, forces_kn_m, Recovery(10, 1))[0, 1])


def strip_load_exact_m() -> float:
    """By Fourier series. On an incompressible layer bonded to its base, a pressure p·cos kx sinks
    the surface by p/(2Gk)·(sinh kh·cosh kh − kh)/(cosh² kh + k²h²)."""
    k = np.pi * np.arange(1, 4001) / HALF_WIDTH_M
    pressure_kpa = 2 * LOAD_KPA * np.sin(k * HALF_STRIP_M) / (k * HALF_WIDTH_M)
    kh = np.minimum(k * LAYER_M, 50)
    share = (np.sinh(kh) * np.cosh(kh) - kh) / (np.cosh(kh) ** 2 + kh**2)
    return float(np.sum(pressure_kpa / (2 * SHEAR_KPA * k) * share))
