"""Relief wells in three dimensions against their slot: `python -m teibo.benchmarks.wells_3d`.

Steady flow by finite differences, under a base 30 m wide with wells 1 m past its toe. Both are
solved on the same columns and layers, so what differs is the slot's own error.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from ..core.checks.seepage.flow.works import well_resistance_m
from ..core.section.model import Wells
from .flow_problems import block, soil

BASE_M, OFFSET_M, RADIUS_M = 30.0, 1.0, 0.15
CELL_M = 5 * RADIUS_M  # such a cell has the head of the well in it (Peaceman 1978)
# Thickness and relative permeability, from the top.
GROUNDS: dict[str, Sequence[tuple[float, float]]] = {
    "tight cover": [(1, 1e-4), (9, 1)],
    "leaky cover": [(1, 1e-2), (9, 1)],
    "sand on gravel": [(3, 0.03), (7, 1)],
    "bare sand": [(9, 1)],
    "thin bare sand": [(3, 1)],
}


def land_head(
    layers: Sequence[tuple[float, float]], spacing_m: float, depth_m: float, slot: bool
) -> float:
    """The highest head just under the land, as a share of the river's."""
    out_m = np.cumsum(0.5 * 1.35 ** np.arange(15))
    near_m, far_m = OFFSET_M - CELL_M / 2, OFFSET_M + CELL_M / 2
    under_m = np.r_[out_m[out_m < 10][::2] - BASE_M, -out_m[out_m < 18]]
    x_m = np.unique(np.r_[-BASE_M - out_m[::2], -BASE_M, under_m, 0, near_m, far_m, far_m + out_m])
    y_m = CELL_M / 2 + np.r_[0, np.cumsum(CELL_M * 1.25 ** np.arange(20))]
    y_m = np.r_[0, [] if slot else y_m[y_m < spacing_m / 2 - 0.3], spacing_m / 2]
    counts = [max(2, math.ceil(thickness_m / CELL_M)) for thickness_m, _ in layers]
    dz_m = np.repeat([each[0] / n for each, n in zip(layers, counts)], counts)
    k = np.repeat([each[1] for each in layers], counts)

    sizes = np.meshgrid(np.diff(x_m), np.diff(y_m), dz_m, indexing="ij")
    halves = [2 * k * np.prod(sizes, axis=0) / size**2 for size in sizes]  # centre to face
    cells = np.arange(sizes[0].size).reshape(sizes[0].shape)
    matrix = sparse.csr_matrix((cells.size, cells.size))
    for axis, half in enumerate(halves):
        half, index = np.moveaxis(half, axis, 0), np.moveaxis(cells, axis, 0)
        c, i, j = (
            (1 / (1 / half[1:] + 1 / half[:-1])).ravel(),
            index[1:].ravel(),
            index[:-1].ravel(),
        )
        places = np.r_[i, j, i, j], np.r_[i, j, j, i]
        matrix += sparse.csr_matrix((np.r_[c, c, -c, -c], places), matrix.shape)

    middle_m, (river, land) = (x_m[1:] + x_m[:-1]) / 2, np.zeros((2, *cells.shape))
    river[middle_m < -BASE_M, :, 0] = halves[2][middle_m < -BASE_M, :, 0]
    river[0] += halves[0][0]
    land[middle_m > 0, :, 0] = halves[2][middle_m > 0, :, 0]
    section = block([[-60, 0], [60, 0]], -10, soil(), (-BASE_M, 0))
    extra_m = well_resistance_m(section, Wells(OFFSET_M, -depth_m, spacing_m, 2 * RADIUS_M))
    screen_m = np.diff(np.minimum(np.r_[0, np.cumsum(dz_m)], depth_m))
    land[np.abs(middle_m - OFFSET_M).argmin(), 0] += (
        k * screen_m * (spacing_m / 2 / extra_m if slot else 1e4)
    )
    head = spsolve((matrix + sparse.diags((river + land).ravel())).tocsc(), river.ravel())
    return float(head.reshape(cells.shape)[middle_m > 0, :, 0].max())


def main() -> None:
    """The slot's head over the true one: under 1 is on the unsafe side."""
    for name, layers in GROUNDS.items():
        ratios = [
            land_head(layers, a_m, depth_m, True) / land_head(layers, a_m, depth_m, False)
            for a_m in (3, 10, 30)
            for depth_m in (2, 4, 10)
        ]
        print(f"| {name} | {min(ratios):.2f} to {max(ratios):.2f} |")


if __name__ == "__main__":
    main()
