"""An open landside edge: the land goes on, level and with the same soils, far past the section.

A head held at the section's end would drain a confined aquifer, whose leakage length √(k·D·d/k')
is often longer than the section.
"""

from __future__ import annotations

import numpy as np

from ....section.strata import Strata
from .mesh import Mesh

# The ends of the added strips, past the section's. No flood is felt as far as the last.
BEYOND_M = np.array([100.0, 1000.0, 10_000.0])
USUAL_OVER_M, USUAL_WITHIN_M = 30.0, 0.1


def with_open_land(strata: Strata, toe_x_m: float) -> Strata:
    """The strata extended far inland, with the soils of the section's end; or, if that is in a
    ditch or on a bank, with those of the outermost vertical of usual height."""
    x_m = np.linspace(strata.x_m[-1], max(strata.x_m[-1] - USUAL_OVER_M, toe_x_m + 1e-3), 101)
    verticals_m = strata.boundaries(x_m)
    usual = np.argmax(np.abs(verticals_m[:, 0] - np.median(verticals_m[:, 0])) < USUAL_WITHIN_M)
    levels_m = np.tile(verticals_m[usual], (len(BEYOND_M), 1))
    soil = strata.soil[strata.strip(x_m)[usual]]
    return Strata(
        np.r_[strata.x_m, strata.x_m[-1] + BEYOND_M],
        np.vstack([strata.left_z_m, levels_m]),
        np.vstack([strata.right_z_m, levels_m]),
        np.vstack([strata.soil, np.tile(soil, (len(BEYOND_M), 1))]),
        strata.soils,
    )


def within(mesh: Mesh, end_x_m: float) -> Mesh:
    """The part of a mesh up to one of its columns. Its nodes keep their numbers."""
    columns = int(np.searchsorted(mesh.column_x_m, end_x_m + 1e-6))
    nodes = int(np.searchsorted(mesh.column, columns))
    kept = (mesh.triangles < nodes).all(axis=1)
    return Mesh(
        mesh.column_x_m[:columns],
        mesh.column[:nodes],
        mesh.z_m[:nodes],
        mesh.triangles[kept],
        mesh.soil[kept],
        mesh.surface_edges[: columns - 1],
    )
