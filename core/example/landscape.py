"""The example river's plan and ground."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats

CRS = "EPSG:6677"
ORIGIN = np.array([130_000.0, -20_000.0])
LENGTH_KM = 3.0
LEVEE_M = 70.0  # from the river's axis to each centerline
HEIGHT_M = 4.5
SIDES = {"left": -1, "right": 1}  # the river flows west, so its left bank is the south one
TRIBUTARY_KM = (1.47, 1.53)  # the gap in the left levee
HILL_KM = 2.65  # upstream of it, the right bank is high ground
STEEP_KM = (1.75, 2.15)  # an old stretch of the right bank with slopes of 1:2
SCOUR_PIT_KM = 2.3  # behind the left levee

_AMPLITUDE_M, _WAVE_M = 150.0, 300.0
_EAST_M = np.linspace(-400, 3400, 3801)
_ALONG_M = np.cumsum(np.hypot(1, _AMPLITUDE_M / _WAVE_M * np.cos(_EAST_M / _WAVE_M)))
_KM = (_ALONG_M - _ALONG_M[400]) / 1000


def plain_z_m(km: Floats | float) -> Floats:
    """The flood plain, falling 1 in 1,000."""
    return 10.0 + np.asarray(km)


def _axis(east_m: Floats | float) -> tuple[Floats, Floats]:
    """The northing of the river's axis, and its slope, at these eastings."""
    phase = np.asarray(east_m) / _WAVE_M
    return _AMPLITUDE_M * np.sin(phase), _AMPLITUDE_M / _WAVE_M * np.cos(phase)


def on_map(km: Floats | float, offset_m: Floats | float) -> Floats:
    """Points by km and by distance north of the river's axis."""
    east_m = np.interp(km, _KM, _EAST_M)
    north_m, slope = _axis(east_m)
    across_m = offset_m / np.hypot(1, slope)
    return np.stack([east_m - slope * across_m, north_m + across_m], axis=-1) + ORIGIN


def ground_z_m(km: Floats, offset_m: Floats) -> Floats:
    away_m, right = np.abs(offset_m), offset_m > 0
    channel_m = np.interp(away_m, [14, 22], [-3.0, 0])
    steep = right * np.interp(km, np.add(np.repeat(STEEP_KM, 2), [-0.02, 0, 0, 0.02]), [0, 1, 1, 0])
    levee_m = HEIGHT_M - np.maximum(np.abs(away_m - LEVEE_M) - 3, 0) / (3.5 - 1.5 * steep)
    hill_m = (
        np.interp(km, [HILL_KM - 0.02, HILL_KM], [0, HEIGHT_M + 0.3]) * right * (away_m > LEVEE_M)
    )
    z_m = np.maximum(np.maximum(levee_m, hill_m), 0) + channel_m
    pit_m = np.hypot(1000 * (km - SCOUR_PIT_KM) / 2.5, offset_m + LEVEE_M + 36)
    z_m = z_m - np.interp(pit_m, [6, 14], [1.0, 0])
    from_tributary_m = 1000 * np.abs(km - np.mean(TRIBUTARY_KM))
    tributary_m = np.interp(from_tributary_m, [6, 28], [-2.8, HEIGHT_M + 1])
    return plain_z_m(km) + np.where(right, z_m, np.minimum(z_m, tributary_m))


def dem(cell_m: float = 1.0) -> tuple[Floats, tuple[float, ...]]:
    """Elevations, north row first, and their GDAL transform."""
    west_m, north_m = -120.0, 330.0
    east, north = np.meshgrid(
        np.arange(west_m + cell_m / 2, 2950, cell_m), np.arange(north_m - cell_m / 2, -330, -cell_m)
    )
    foot_m = east.copy()
    for _ in range(12):  # slide along the axis to the foot of the perpendicular
        axis_m, slope = _axis(foot_m)
        foot_m += 0.8 * (east - foot_m + slope * (north - axis_m)) / (1 + slope**2)
    axis_m, slope = _axis(foot_m)
    offset_m = (north - axis_m - slope * (east - foot_m)) / np.hypot(1, slope)
    z_m = np.round(ground_z_m(np.interp(foot_m, _EAST_M, _KM), offset_m), 2)
    corner = ORIGIN + np.array([west_m, north_m])
    return z_m.astype(np.float32), (corner[0], cell_m, 0.0, corner[1], 0.0, -cell_m)
