"""Four-node plane-strain elements with one volume strain each (B-bar), so that they do not lock.

A strain is (εx + εz, εx − εz, γxz) and a stress ((σx + σz)/2, (σx − σz)/2, τxz), tension positive.
Both are arrays of [3, element, Gauss point].
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import lapack

from ....base.arrays import Bools, Floats, Ints, sum_by_index
from ....base.language import tr
from ....errors import SolverError

_CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
_SIDES = 1 + _CORNERS[:, None] * _CORNERS / np.sqrt(3)  # [point, node, ξ or η]
_SHAPES = _SIDES.prod(axis=2) / 4
_SLOPES = (_CORNERS * _SIDES[..., ::-1] / 4).transpose(0, 2, 1)  # [point, ξ or η, node]
_ROWS, _COLUMNS = np.indices((8, 8)).reshape(2, -1)


class Elements:
    """A mesh's elements. Displacements and forces are vectors over the free degrees of freedom."""

    def __init__(self, nodes_xz_m: Floats, elements: Ints, held: Bools) -> None:
        self._free, self.count = ~held, int((~held).sum())
        # Every held one is sent to a last, spare place.
        numbers = np.where(held, self.count, np.cumsum(self._free).reshape(-1, 2) - 1)
        self._dofs = numbers[elements].reshape(-1, 8)

        x_m, z_m = (nodes_xz_m[elements] - nodes_xz_m[elements[:, :1]]).transpose(2, 0, 1)
        d_xi, d_eta = _SLOPES[:, 0], _SLOPES[:, 1]
        x_xi, x_eta, z_xi, z_eta = ((v @ d.T)[..., None] for v in (x_m, z_m) for d in (d_xi, d_eta))
        area_m2 = x_xi * z_eta - x_eta * z_xi
        d_x, d_z = (z_eta * d_xi - z_xi * d_eta) / area_m2, (x_xi * d_eta - x_eta * d_xi) / area_m2
        b = np.stack([np.stack(pair, -1) for pair in ((d_x, d_z), (d_x, -d_z), (d_z, d_x))], axis=2)
        b = b.reshape(-1, 4, 3, 8)
        b[:, :, 0] = ((b[:, :, 0] * area_m2).sum(axis=1) / area_m2.sum(axis=1))[:, None]
        self.areas_m2, self._b = area_m2[..., 0], b
        self._weighted = (b * area_m2[..., None]).reshape(-1, 12, 8).transpose(0, 2, 1).copy()

        rows, columns = self._dofs[:, _ROWS], self._dofs[:, _COLUMNS]
        lower = (rows >= columns) & (rows < self.count)
        self._band = int((rows - columns)[lower].max()) + 1
        self._entries = np.flatnonzero(lower)
        self._places = (columns * self._band + rows - columns)[lower]

    def strains(self, displacements_m: Floats) -> Floats:
        own_m = np.append(displacements_m, 0.0)[self._dofs]
        strains = np.einsum("epsd,ed->sep", self._b, own_m)
        return np.ascontiguousarray(strains)

    def forces(self, stresses_kpa: Floats) -> Floats:
        """The internal nodal forces ∫ Bᵀσ dA."""
        own = stresses_kpa.transpose(1, 2, 0).reshape(-1, 12)
        return self._summed(np.einsum("eds,es->ed", self._weighted, own))

    def loads(self, body_kn_m3: Floats) -> Floats:
        """The nodal loads of a body force, which is given as [element, x or z]."""
        return self._summed((self.areas_m2 @ _SHAPES)[..., None] * body_kn_m3[:, None])

    def solve(self, tangents_kpa: Floats, forces_kn_m: Floats) -> Floats:
        """The displacements under these forces; tangents are [element, Gauss point, 3, 3]."""
        own = self._weighted @ (tangents_kpa @ self._b).reshape(-1, 12, 8)
        band = np.bincount(self._places, own.ravel()[self._entries], self.count * self._band)
        _, found_m, failed = lapack.dpbsv(
            band.reshape(self.count, -1).T, forces_kn_m, lower=1, overwrite_ab=1
        )
        if failed or not np.isfinite(found_m).all():
            raise SolverError(tr("the deformation analysis met a singular stiffness matrix"))
        return found_m

    def by_node(self, displacements_m: Floats) -> Floats:
        """The displacements as [node, x or z]."""
        found_m = np.zeros(self._free.shape)
        found_m[self._free] = displacements_m
        return found_m

    def _summed(self, own: Floats) -> Floats:
        return sum_by_index(self._dofs.ravel(), own.ravel(), self.count + 1)[:-1]
