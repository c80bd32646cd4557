"""Where a levee's height or its high-water bed changes markedly."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

import numpy as np
from scipy import ndimage

from ...base.arrays import Floats
from ...section import ground
from ..settings import RiverSettings
from .terrain import AT_SURVEY_M, LocalGround, Terrain

DEM_STEP_M = 100.0
WIDEST_BED_M = 100  # to the levee, a wider one is no different
DITCH_M = 6  # a narrower dip in the bed is not yet the channel
HALVINGS = 4  # of the distance between two of a DEM's profiles

# A value at a place, scaled so that 1 is a marked change. More is worse; NaN where no levee is.
Measure = Callable[[float], float]


def relief_changes_m(
    terrain: Terrain, start_m: float, end_m: float, settings: RiverSettings
) -> Iterator[float]:
    """Where between two places the levee's height changes markedly, then where its bed does."""

    def height(s_m: float) -> float:
        shape = terrain.at(s_m).shape
        if shape is None or shape.no_levee:
            return np.nan
        return (shape.crest_z_m - shape.land_z_m) / settings.height_change_m

    def low_crest(s_m: float) -> float:
        shape, hwl_m = terrain.at(s_m).shape, terrain.design.hwl_m(terrain.line.km(s_m))
        if shape is None or shape.no_levee:
            return np.nan
        return float(hwl_m - shape.crest_z_m) / settings.height_change_m

    def bed(s_m: float) -> float:
        return -np.log2(bed_width_m(terrain, terrain.at(s_m)) + settings.bed_change_m)

    places_m = terrain.grid_m(DEM_STEP_M) if terrain.dem else [c.s_m for c in terrain.surveys]
    inside_m = sorted(s for s in places_m if start_m + AT_SURVEY_M < s < end_m - AT_SURVEY_M)
    # Where it is the crest that falls, the lower levee is the harsher side.
    for measure in (low_crest, height, bed) if terrain.dem else (height, bed):
        samples = [(s_m, measure(s_m)) for s_m in inside_m]
        # Where the levee gives out, it is cut in any case.
        for lacking, run in groupby(samples, key=lambda sample: np.isnan(sample[1])):
            along_m, values = np.array(list(run)).T
            if lacking:
                continue
            if terrain.dem:
                yield from _changes_m(along_m, _smoothed(values), measure)
            else:
                yield from _changes_m(along_m, values, None)


def bed_width_m(terrain: Terrain, place: LocalGround) -> float:
    """The high-water bed's width: from the toe to where ground is halfway to the normal level."""
    if place.shape is None or place.shape.no_levee or place.profile_xz_m is None:
        return np.nan
    toe_x_m, toe_z_m = place.shape.toes_xz_m[0]
    water_z_m = terrain.design.at(terrain.line.km(place.s_m)).normal_level_m
    if toe_z_m <= water_z_m:
        return 0.0
    x_m, z_m = place.profile_xz_m.T
    out_m = toe_x_m - np.arange(WIDEST_BED_M)
    bed_z_m = ground.level(np.column_stack([np.maximum.accumulate(x_m), z_m]), out_m)
    low = ndimage.grey_closing(bed_z_m, DITCH_M + 1, mode="nearest") < (toe_z_m + water_z_m) / 2
    return float(np.argmax(np.r_[low | (out_m < x_m[0]), True]))


def _smoothed(values: Floats) -> Floats:
    """The running median of three, since one DEM profile that stands out may well be noise."""
    if len(values) < 3:
        return np.zeros(len(values))
    medians = np.median([values[:-2], values[1:-1], values[2:]], axis=0)
    return np.r_[medians[0], medians, medians[-1]]


def _changes_m(along_m: Floats, values: Floats, measure: Measure | None) -> list[float]:
    """Part the values where that leaves each side most alike, until no side spans 1.

    Without a `measure` for the ground between two profiles, the change lies halfway.
    """
    if len(values) < 2 or np.ptp(values) < 1 - 1e-6:
        return []
    count = np.arange(1, len(values))
    at = 1 + int(np.argmax(np.cumsum(values - values.mean())[:-1] ** 2 / (count * count[::-1])))
    s_m = float(along_m[at - 1 : at + 1].mean())
    if measure:
        upward = values[at:].mean() > values[:at].mean()
        mild = slice(at - 1, None, -1) if upward else slice(at, None)
        s_m = _onset_m(along_m[mild], values[mild], along_m[at if upward else at - 1], measure)
    sides = along_m < s_m - 2 * AT_SURVEY_M, along_m > s_m + 2 * AT_SURVEY_M
    return [
        s_m,
        *(each for side in sides for each in _changes_m(along_m[side], values[side], measure)),
    ]


def _onset_m(
    mild_m: Sequence[float] | Floats, values: Floats, harsh_m: float, measure: Measure
) -> float:
    """The last place that is like the milder side, whose profiles are given from the change back.

    The transition so goes with the harsher side.
    """
    limit, last_m = np.median(values[:3]) + 0.5, mild_m[0]
    if values[0] > limit:
        harsh_m, last_m = mild_m[0], mild_m[1]
    for _ in range(HALVINGS):
        s_m = float(last_m + harsh_m) / 2
        last_m, harsh_m = (s_m, harsh_m) if measure(s_m) <= limit else (last_m, s_m)
    return float(last_m)
