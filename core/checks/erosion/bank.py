"""Measuring the berm (高水敷), the low bank (低水河岸) and the bed in a ground profile."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ...base.arrays import Bools, Floats, first_true
from ...section import ground

STEP_M = 0.25
WIDEST_M = 5000.0
POST_M, DITCH_M = 1.25, 6.25  # narrower things are neither a bank nor a channel
LEAST_BANK_M = 1.0
LEAST_DRY_M = 0.5  # ground lower than this over the normal level is a bar, and no berm
LEAST_DRY_BANK_M = 0.3  # or than this, where it stands at the toe and has a bank
CHANNEL_SHARE = 0.4  # the channel is this lowest share of the fall from the toe
BERM_SLOPE = 0.1  # ground that falls faster is the bank
FLAT_M, FLAT_FALL_M = 5.0, 0.3
WALL_M = 1.5  # a rise of this much at 1:1 or steeper is no grass slope


@dataclass(frozen=True)
class Bank:
    """What the ground data shows between the levee's toe and the far side."""

    toe_xz_m: tuple[float, float]
    edge_xz_m: tuple[float, float]  # the top of the low bank; the toe, if there is no berm
    bed_xz_m: tuple[float, float]  # the lowest ground in the near half of the channel
    berm_z_m: float
    mean_bed_z_m: float
    reaches_channel: bool  # if not, the berm is at least as wide as it shows
    shows_bed: bool  # if not, the bed is at least as deep as it shows
    width_m: float | None  # of the flood, where the far side shows
    walled: bool

    @property
    def berm_width_m(self) -> float:
        return round(self.toe_xz_m[0] - self.edge_xz_m[0], 2)

    @property
    def top_z_m(self) -> float:
        return max(self.edge_xz_m[1], self.berm_z_m)


def measure_bank(
    xz_m: Floats, toe_x_m: float, hwl_m: float, normal_level_m: float | None, no_levee: bool
) -> Bank | None:
    """Find the berm, low bank and bed in a profile. None if it does not go past the toe."""
    if not xz_m[0, 0] + 1 < toe_x_m <= xz_m[-1, 0]:
        return None
    out_m = np.arange(0, min(toe_x_m - xz_m[0, 0], WIDEST_M), STEP_M)
    x = toe_x_m - out_m
    post = _steps(POST_M)
    z = np.pad(ground.level(xz_m, x - 1e-6), post, "edge")
    z = ndimage.grey_opening(z, post)[post:-post]
    if no_levee and z[0] >= hwl_m > z.min():  # the bank itself is the slope
        wet = first_true(z < hwl_m)
        toe = wet + min(first_true(_levels_off(z[wet:])), len(z) - wet - 1)
        x, z = x[toe:], z[toe:]
    water_z_m = -np.inf if normal_level_m is None else normal_level_m + LEAST_DRY_M
    far = _far_side(z, hwl_m, water_z_m)
    whole, z = far < len(z), z[:far]
    bank_shows = z[0] - z.min() >= LEAST_BANK_M
    reaches = whole or (bank_shows if normal_level_m is None else z.min() <= water_z_m + 0.5)
    dry_z_m = np.inf if normal_level_m is None else normal_level_m + LEAST_DRY_BANK_M
    if bank_shows and z[0] >= dry_z_m:
        water_z_m = min(water_z_m, z[0] - LEAST_DRY_BANK_M)
    if reaches and not (whole or bank_shows) and z.min() >= dry_z_m:
        edge, reaches = 0, False  # level ground this low may be a berm, or a DEM's water
    elif bank_shows or z.min() <= water_z_m:
        edge = _berm_edge(z, water_z_m)
    else:
        edge = 0 if reaches else len(z) - 1
    # The bed is the channel's lowest part, without its banks or the berm across it.
    top_m = min((z[edge] - z.min()) / 2 if edge else np.inf, max(hwl_m - z.min(), 0) / 3)
    bed = np.flatnonzero(z <= z.min() + top_m)
    wet_foot = edge + first_true(z[edge:] <= water_z_m)  # a side channel may come first
    near = (min(bed[0], wet_foot) + bed[-1]) // 2 if whole else len(z)
    lowest = edge + int(z[edge : max(near, edge) + 1].argmin())
    flat_end = len(z) - edge > _steps(FLAT_M) and z[-1] > z[-_steps(FLAT_M)] - FLAT_FALL_M
    slope = _wetted_slope(xz_m, x[0], hwl_m)
    rise = _steps(WALL_M)
    return Bank(
        toe_xz_m=(float(x[0]), float(z[0])),
        edge_xz_m=(float(x[edge]), float(z[edge])),
        bed_xz_m=(float(x[lowest]), float(z[lowest])),
        berm_z_m=float(np.median(z[: edge + 1])),
        mean_bed_z_m=float(z[bed].mean()),
        reaches_channel=bool(reaches),
        shows_bed=bool(whole or (reaches and flat_end and z[-1] < max(water_z_m, z.min() + 1))),
        width_m=(far + len(slope)) * STEP_M if whole else None,
        walled=bool((slope[rise:] - slope[:-rise] >= WALL_M).any()),
    )


def _steps(length_m: float) -> int:
    return round(length_m / STEP_M)


def _levels_off(z: Floats) -> Bools:
    return z[: -_steps(FLAT_M)] - z[_steps(FLAT_M) :] < FLAT_FALL_M


def _far_side(z: Floats, hwl_m: float, water_z_m: float) -> int:
    """The index at which the ground rises to the flood level again, beyond the channel."""
    lowest_m = np.minimum.accumulate(z)
    risen = z > lowest_m + LEAST_BANK_M
    holds = risen & (z >= hwl_m) & (lowest_m <= (water_z_m if z.min() <= water_z_m else np.inf))
    # The data may end just short of the top, or the far levee be too low.
    return first_true(holds if holds.any() else risen & (z >= hwl_m - 0.5) & (lowest_m == z.min()))


def _berm_edge(z: Floats, water_z_m: float) -> int:
    """The index at which a line of BERM_SLOPE, lowered from above, touches the berm."""
    low_z_m = max(water_z_m, z.min() + CHANNEL_SHARE * (z[0] - z.min()))
    bridged = ndimage.grey_closing(z, _steps(DITCH_M), mode="nearest")
    ditch = (bridged > low_z_m) & (z > max(water_z_m - 1, z.min() + 0.2))
    berm = z[: first_true((z <= low_z_m) & ~ditch) + 1]
    return int(np.argmax(berm + BERM_SLOPE * STEP_M * np.arange(len(berm))))


def _wetted_slope(xz_m: Floats, toe_x_m: float, hwl_m: float) -> Floats:
    """The slope's elevations from the toe up to the flood level, or to the top."""
    z = ground.level(xz_m, toe_x_m + np.arange(0, 60, STEP_M))
    return z[: min(first_true(z >= hwl_m), int(z.argmax())) + 1]
