"""A measured profile without what is not ground: posts, fences, parapets, gutters."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ...base.arrays import Floats
from ...section import ground

SPIKE_WIDTH_M = 1.2
SLOT_WIDTH_M = 0.45
_STEP_M = 0.05


def cleaned(xz_m: Floats, tolerance_m: float) -> tuple[Floats, Floats]:
    """The ground line, and the tops [x, z] of the thin things over 0.3 m high that were dropped."""
    # Points that step back are overhangs of a wall; millimetres keep both shells alike.
    line = np.round(np.column_stack([np.maximum.accumulate(xz_m[:, 0]), xz_m[:, 1]]), 3)
    line = _shaved(line, SPIKE_WIDTH_M)
    dropped = xz_m[xz_m[:, 1] - _upper(line, xz_m[:, 0]) > 0.3]
    line = _shaved(line * [1, -1], SLOT_WIDTH_M) * [1, -1]
    return _upright(ground.simplified(np.round(line, 3), tolerance_m)), dropped


def _upper(line: Floats, x_m: Floats) -> Floats:
    return np.maximum(ground.level(line, x_m - 0.1), ground.level(line, x_m + 0.1))


def _shaved(line: Floats, width_m: float) -> Floats:
    """The line without peaks narrower than `width_m`. All other vertices stay where they are."""
    grid_m = np.arange(np.floor(line[0, 0] / _STEP_M), line[-1, 0] / _STEP_M + 1) * _STEP_M + 1e-4
    z_m = ground.level(line, grid_m)
    opened_m = ndimage.grey_opening(z_m, 2 * round(width_m / _STEP_M / 2) + 1, mode="reflect")
    cell = np.clip(np.searchsorted(grid_m, line[:, 0]), 1, len(grid_m) - 1)
    cap_m = np.maximum(opened_m[cell - 1], opened_m[cell])
    # A corner between two samples may stand a little above both.
    kept = np.column_stack([line[:, 0], np.where(line[:, 1] > cap_m + 0.04, cap_m, line[:, 1])])
    cut = (z_m > opened_m + 0.04) & (grid_m > line[0, 0]) & (grid_m < line[-1, 0])
    both = np.vstack([kept, np.column_stack([grid_m, opened_m])[cut]])
    return both[np.argsort(both[:, 0], kind="stable")]


def _upright(line: Floats) -> Floats:
    """Stand faces that lean by a few centimetres upright, which spares the mesh its slivers."""
    line = line.copy()
    run, rise = np.diff(line, axis=0).T
    for index in np.flatnonzero((run < 0.08) & (run < 0.3 * np.abs(rise))):
        line[index + 1, 0] = line[index, 0]
    inner = np.r_[False, (np.diff(line[:-1, 0]) == 0) & (np.diff(line[1:, 0]) == 0), False]
    return line[~inner]
