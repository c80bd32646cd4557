"""Richards' equation in its mass-conserving mixed form, on linear triangles with lumped mass.

    ∂/∂t [θ(ψ) + Ss·max(ψ, 0)] = ∇·(kr(ψ)·K·∇h),   h = ψ + z

(河川堤防の構造検討の手引き 4.3). Units are metres and hours.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ....base.arrays import Floats, Ints, sum_by_index
from ....section.soil import Soil
from .mesh import Mesh

M_H_PER_CM_S = 36.0
_CURVE_SPAN_M = 1e5  # curves lie end to end on one axis, so that one search serves all soils
_LEAST_KR = 1e-9


class State(NamedTuple):
    """The water content and the flows that follow from one field of pressure head."""

    psi_m: Floats
    water_m2: Floats  # held at each node
    outflow_m2_h: Floats  # from each node into the soil around it
    segment: Ints  # of the soil curve, for each pair of node and curve
    kr: Floats  # of each element
    saturated_flow_m2_h: Floats  # [3, element]: the corners' outflow if kr were 1


class Equations:
    """The residual's terms and their derivatives, for one mesh."""

    def __init__(self, mesh: Mesh, soils: Sequence[Soil]) -> None:
        self.size = len(mesh.z_m)
        self.z_m = mesh.z_m - mesh.z_m.mean()  # a local origin keeps small head differences
        corners = self._corners = np.ascontiguousarray(mesh.triangles.T)
        x, z = mesh.x_m[corners], self.z_m[corners]
        b = np.roll(z, -1, axis=0) - np.roll(z, 1, axis=0)
        c = np.roll(x, 1, axis=0) - np.roll(x, -1, axis=0)
        self.area_m2 = (b[0] * c[1] - b[1] * c[0]) / 2
        kx, kz, storage = np.array([(s.k_cm_s, s.kv_cm_s, s.specific_storage_1_m) for s in soils])[
            mesh.soil
        ].T
        self._stiffness = (kx * b[:, None] * b + kz * c[:, None] * c) * (
            M_H_PER_CM_S / (4 * self.area_m2)
        )
        self.volume_m2 = self._at_nodes(np.tile(self.area_m2 / 3, 3))
        self._elastic_m = self._at_nodes(np.tile(storage * self.area_m2 / 3, 3))
        self.conductance_m_h = self._at_nodes(np.einsum("iie->ie", self._stiffness).ravel())
        self._lay_out_curves(mesh, soils)

        rows, columns = np.broadcast_arrays(corners[:, None], corners[None])
        self.band = int(np.abs(rows - columns).max())
        self._height = 3 * self.band + 1  # LAPACK keeps a further band for pivoting
        places = (columns * self._height + 2 * self.band + rows - columns).ravel()
        self._places, self._place_of_entry = np.unique(places, return_inverse=True)
        self._matrix = np.empty(self.size * self._height)  # a new one each time costs page faults
        self._flow = sparse.csr_matrix(
            (
                self._stiffness.transpose(0, 2, 1).ravel(),
                np.tile(mesh.triangles.ravel(), 3),
                np.arange(0, 3 * corners.size + 1, 3),
            ),
            shape=(corners.size, self.size),
        )

    def _at_nodes(self, at_corners: Floats) -> Floats:
        return sum_by_index(self._corners.ravel(), at_corners, self.size)

    def _lay_out_curves(self, mesh: Mesh, soils: Sequence[Soil]) -> None:
        """Tabulate the retention curves once for each pair of a node and a soil that meets it."""
        curves = list(dict.fromkeys(soil.retention for soil in soils))
        curve = np.array([curves.index(soil.retention) for soil in soils])[mesh.soil]
        pairs, inverse = np.unique((self._corners * len(curves) + curve).ravel(), False, True)
        self._pair_of_corner = inverse.reshape(3, -1)
        self._pair_node = pairs // len(curves)
        self._pair_shift_m = pairs % len(curves) * _CURVE_SPAN_M
        self._pair_volume_m2 = np.bincount(inverse, np.tile(self.area_m2 / 3, 3))

        starts, thetas, krs = [], [], []
        for index, each in enumerate(curves):
            inside = each.suction_m < _CURVE_SPAN_M / 4
            psi = -each.suction_m[inside][::-1]
            starts.append(index * _CURVE_SPAN_M + np.r_[-_CURVE_SPAN_M / 2, psi])
            thetas.append(_straight_pieces(psi, each.theta[inside][::-1]))
            krs.append(_straight_pieces(psi, np.maximum(each.kr[inside][::-1], _LEAST_KR)))
        self._starts_m = np.concatenate(starts)[1:]
        self._theta_at_0, self._theta_slope = np.concatenate(thetas, axis=1)
        self._kr_at_0, self._kr_slope = np.concatenate(krs, axis=1)
        # The suction at which each node's soil gives up water fastest.
        steepest = np.array([_steepest_psi_m(c.suction_m, c.theta) for c in curves])
        self.steepest_psi_m = np.full(self.size, -np.inf)
        np.maximum.at(self.steepest_psi_m, self._pair_node, steepest[pairs % len(curves)])

    def state(self, psi_m: Floats) -> State:
        """Evaluate the water content and the flows at these pressure heads."""
        psi = psi_m[self._pair_node]
        segment = self._starts_m.searchsorted(psi + self._pair_shift_m, side="right")
        theta = self._theta_at_0[segment] + self._theta_slope[segment] * psi
        water = sum_by_index(self._pair_node, theta * self._pair_volume_m2, self.size)
        water += self._elastic_m * np.maximum(psi_m, 0)
        at_corners = (self._kr_at_0[segment] + self._kr_slope[segment] * psi)[self._pair_of_corner]
        kr = (at_corners[0] + at_corners[1] + at_corners[2]) / 3
        flow = (self._flow @ (psi_m + self.z_m)).reshape(3, -1)
        return State(psi_m, water, self._at_nodes((flow * kr).ravel()), segment, kr, flow)

    def capacity_m(self, state: State) -> Floats:
        """d(water)/dψ at each node."""
        held = self._theta_slope[state.segment] * self._pair_volume_m2
        return np.bincount(self._pair_node, held, self.size) + self._elastic_m * (state.psi_m >= 0)

    def jacobian(self, state: State, diagonal: Floats) -> Floats:
        """d(outflow)/dψ plus a diagonal, in LAPACK's band storage. The next call reuses it."""
        entries = self._stiffness * state.kr
        slope = (self._kr_slope[state.segment] / 3)[self._pair_of_corner]
        entries += state.saturated_flow_m2_h[:, None] * slope
        band = self._matrix
        band.fill(0)
        band[self._places] = np.bincount(self._place_of_entry, entries.ravel())
        band[2 * self.band :: self._height] += diagonal
        return band.reshape(self.size, self._height).T


def _straight_pieces(psi_m: Floats, values: Floats) -> Floats:
    """Intercept and slope of each piece, with a level piece beyond both ends."""
    slope = np.r_[0, np.diff(values) / np.diff(psi_m), 0]
    return np.array([np.r_[values[0], values] - slope * np.r_[psi_m[0], psi_m], slope])


def _steepest_psi_m(suction_m: Floats, theta: Floats) -> float:
    piece = int(np.argmax(-np.diff(theta) / np.diff(suction_m)))
    return -float(suction_m[piece] + suction_m[piece + 1]) / 2
