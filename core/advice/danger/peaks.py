"""A section's flood with another peak."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...section.model import Section

LEAST_FLOOD_M = 0.01


def base_z_m(section: Section) -> float:
    """The level from which the flood rises. A river that starts at its peak is scaled whole."""
    levels_m, high_m = section.river_t_h_z_m[:, 1], section.high_water_z_m
    lower_m = (levels_m[0], min(levels_m.min(), section.initial_water_table_z_m))
    return next((float(z_m) for z_m in lower_m if z_m < high_m - LEAST_FLOOD_M), high_m - 1)


def with_peak(section: Section, peak_z_m: float) -> Section:
    """The section with another flood peak. Rise and peak hours, fall rate and rain are kept.

    A wave that was only squashed would fall more slowly, and flatter the riverside slope.
    """
    base_m, high_m = base_z_m(section), section.high_water_z_m
    if peak_z_m == high_m:
        return section
    if peak_z_m < base_m:  # the river starts at a high water table, and ends lower
        river = _cut_at(with_peak(section, base_m).river_t_h_z_m, peak_z_m)
        return replace(section, river_t_h_z_m=np.minimum(river, [np.inf, peak_z_m]))
    t_h, z_m = _cut_at(section.river_t_h_z_m, base_m).T
    new_m = np.where(z_m > base_m, np.interp(z_m, (base_m, high_m), (base_m, peak_z_m)), z_m)
    falling = (t_h[:-1] >= t_h[z_m == high_m][-1]) & (np.diff(z_m) < 0) & (z_m[:-1] > base_m)
    scale = np.where(falling, (peak_z_m - base_m) / (high_m - base_m), 1)
    river = np.column_stack([t_h[0] + np.r_[0, np.cumsum(np.diff(t_h) * scale)], new_m])
    rain_ends_h = min(section.rain_until_h_mm_h[:, 0].max(initial=0), t_h[-1])
    if river[-1, 0] < rain_ends_h:
        river = np.vstack([river, [rain_ends_h, new_m[-1]]])
    return replace(section, river_t_h_z_m=river[np.diff(river[:, 0], prepend=-np.inf) > 1e-9])


def _cut_at(river: Floats, level_m: float) -> Floats:
    """The hydrograph with a point added wherever it passes this level."""
    above_m = river[:, 1] - level_m
    passes = np.flatnonzero(above_m[:-1] * above_m[1:] < 0)
    share = above_m[passes] / (above_m[passes] - above_m[passes + 1])
    t_h = river[passes, 0] + share * np.diff(river[:, 0])[passes]
    return np.insert(river, passes + 1, np.column_stack([t_h, np.full(len(t_h), level_m)]), axis=0)
