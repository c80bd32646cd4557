"""Walking an evenly sampled profile: to the crest, down to each toe, and out to the river."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ...base.arrays import Bools, Floats, first_true
from ...base.language import tr
from ...base.verdicts import LEAST_HIGH_GROUND_M, question_reason

CREST_SEARCH_M = 30.0
TOE_SLOPE = 0.08  # ground counts as the levee's while it falls this fast on average, berms and all
WALL_SLOPE = 1.5
KERB_M = 0.7  # a lower step beyond the slope's foot is not the levee's
WIDEST_BERM_M = 20.0
WIDEST_PIT_M = 40.0
DITCH_WIDTH_M = 6.0  # narrower hollows are bridged while looking for the toes
WIDEST_TOE_DITCH_M = 15.0  # a wider channel is the land, as far as the levee is concerned
SHALLOWEST_DITCH_M = 0.35
CANAL_M = 0.8  # a wide hollow that is shallower may be a road or a yard
LEAST_SLOPE_M = 0.3
HILLSIDE_M = 5.0  # ground this far above the high water is higher than any freeboard
LEVEL_M = 0.2  # ground within this is at one level
HOLLOW_M = 0.5  # anything deeper at the toe is a ditch
FORELAND_M = 10.0  # a flooded bench this wide is the high-water bed, not a berm
ADJACENT_LAND_M = 50.0  # there is no levee only if this much land stays above the high water
LOW_FORELAND_M = 5.0  # and so is a narrower one, down at the level of the land
RIVERSIDE_EXTENT_M = 100.0  # 河川堤防の構造検討の手引き 4.3
STEP_M = 0.1


class NoGroundError(Exception):
    """The ground data does not show the levee here. The message says why."""

    question = ""  # its topic, if the message is an open question


class ShortHighGroundError(NoGroundError):
    """The ground data ends too soon to show that the land stays above the high water."""

    question = "high_ground"

    def __init__(self, seen_m: float) -> None:
        asks = tr("Does the ground stay above the design high water past the end of the data?")
        known = tr(
            "The data ends before it shows that, after only {seen_m:.0f} m. If so, there is no "
            "levee to check (掘込); if not, this is a crest or a berm, and the toe is not shown",
            seen_m=np.floor(seen_m + 1e-6),
        )
        how = tr("Give a survey or a DEM that goes on for 20 m past the last slope")
        super().__init__(question_reason(asks, known, how))


class EndsOnBermError(NoGroundError):
    """The ground data ends on a flat that may be a berm, and not the land."""

    question = "high_ground"

    def __init__(self, seen_m: float, above_m: float) -> None:
        asks = tr("Is the flat ground behind the levee the land, or only a berm?")
        known = tr(
            "The data ends after {seen_m:.0f} m of it, {above_m:.1f} m above the high-water bed",
            seen_m=seen_m,
            above_m=above_m,
        )
        how = tr("Give a survey or a DEM that goes on for 20 m past the last slope")
        super().__init__(question_reason(asks, known, how))


def hollows_filled(z: Floats, width_m: float) -> Floats:
    """The ground with every hollow narrower than `width_m` filled."""
    width = round(width_m / STEP_M)
    return ndimage.grey_closing(np.pad(z, width, "edge"), width + 1)[width:-width]


def crest_top(x: Floats, z: Floats, hwl_m: float) -> int:
    """The top of the nearest ground that holds the flood, or failing that comes closest to it."""
    near = np.abs(x) <= CREST_SEARCH_M
    if not near.any():
        raise NoGroundError(tr("the ground data does not reach the centerline"))
    start = int(np.argmax(np.where(near, np.minimum(z, hwl_m + 0.3) - 0.05 * np.abs(x), -np.inf)))
    reach = round(15 / STEP_M)
    first = start - _until_dip(z[start::-1][:reach]) + 1
    last = start + _until_dip(z[start:][:reach])
    return first + int(np.argmax(z[first:last] - 0.02 * np.abs(x[first:last] - x[start])))


def _until_dip(z: Floats) -> int:
    return first_true(z < np.maximum.accumulate(z) - 0.3)


def _slope_foot(outward_z: Floats) -> int:
    """The index of the toe: where the ground has fallen farthest below a line of TOE_SLOPE.

    A later step takes it from an earlier one only by a clear drop, so that it stays at the
    slope's foot and does not jump to a kerb beyond the road there.
    """
    z = outward_z[: first_true(outward_z > np.minimum.accumulate(outward_z) + 1.0)]  # next bank
    gain_m = -z - TOE_SLOPE * STEP_M * np.arange(len(z))
    ahead_m = ndimage.maximum_filter1d(gain_m, 31, mode="nearest", origin=-15)
    low_m = z[gain_m.argmax()]
    return first_true((gain_m >= ahead_m) & (z <= low_m + min(KERB_M, (z[0] - low_m) / 4)))


def _short_of_pits(land_z: Floats) -> int:
    """The toe, moved back if it lies in a pit or canal beyond a strip of level land."""
    toe, level_toe = _slope_foot(land_z), _slope_foot(hollows_filled(land_z, WIDEST_PIT_M))
    strip_z = land_z[level_toe:][: round(3 / STEP_M)]
    in_pit = land_z[toe] <= strip_z[0] - 1.0 and level_toe < toe
    return level_toe if in_pit and np.ptp(strip_z) < 0.2 else toe


def _past_wide_berms(land_z: Floats, ditch: Bools, toe: int) -> int:
    """Move the toe down any further slope of a metre or more, unless that is a pit's or canal's."""
    run, berm = round(5 / STEP_M), round(WIDEST_BERM_M / STEP_M)
    while True:
        z = land_z[toe:]
        steep = np.flatnonzero((z[:-run] - z[run:] >= 1.0)[:berm])
        if not len(steep) or z[: steep[0] + 1].max() > z[0] + 0.3:
            return toe
        lower = steep[0] + _slope_foot(z[steep[0] :])
        if (
            not lower
            or ditch[toe : toe + steep[0]].any()
            or z[lower : lower + 3 * berm].max() > z[0] - 0.5
        ):
            return toe
        toe += lower


def toe_at_foot(outward_z: Floats, toe: int, cell_m: float) -> int:
    """Put a toe at the very foot of its slope, where the gradient peaks.

    It may have slid out over gently falling land, or been lifted by the bridging of a hollow.
    """
    first = max(toe - round(4 / STEP_M), 0)
    z = outward_z[first : toe + 1]
    sharp = int(np.argmax(-z - 2.5 * TOE_SLOPE * STEP_M * np.arange(len(z))))
    if 0 < sharp < len(z) - 3 - 1.5 * cell_m / STEP_M and z[sharp] - z[-1] < 0.4:
        return first + sharp
    z = outward_z[toe:][: round(4 / STEP_M)]
    fall = -np.diff(z) / STEP_M
    end = first_true((fall < 1.5 * TOE_SLOPE) | (fall > WALL_SLOPE))
    return toe + end if z[0] - z[end] <= HOLLOW_M else toe


def landside_toe(outward_z: Floats, riverward_z: Floats, hwl_m: float) -> tuple[int, bool]:
    """The toe, in steps from the crest, and whether the land stays above the high water."""
    land_z = hollows_filled(outward_z, DITCH_WIDTH_M)
    toe, ditch = _short_of_pits(land_z), land_z - outward_z > HOLLOW_M
    if land_z[toe] < hwl_m:
        return _past_wide_berms(land_z, ditch, toe), False
    low = first_true(land_z < hwl_m)
    if low < min(len(land_z), toe + ADJACENT_LAND_M / STEP_M):
        return _past_wide_berms(land_z, ditch, low + _slope_foot(land_z[low:])), False
    seen_m = _high_ground_m(land_z[:low], riverward_z, toe, hwl_m)
    if seen_m < LEAST_HIGH_GROUND_M - STEP_M:
        raise ShortHighGroundError(seen_m)
    return toe, True


def _high_ground_m(land_z: Floats, riverward_z: Floats, toe: int, hwl_m: float) -> float:
    """How much is seen of the ground above the high water: past the foot of its last slope, or
    without one, all of it but the river's bank."""
    if len(land_z) - toe >= ADJACENT_LAND_M / STEP_M:
        return (len(land_z) - toe) * STEP_M
    run = round(2 / STEP_M)
    fall_m = land_z[:-run] - land_z[run:]
    if len(fall_m) and fall_m[-1] > LEAST_SLOPE_M:
        return 0.0
    feet = np.flatnonzero(fall_m > HOLLOW_M) + run // 2
    if len(feet) or land_z[0] - land_z[toe] > LEAST_SLOPE_M:
        return (len(land_z) - max([toe, *feet[feet > toe + run]])) * STEP_M
    bank_z = riverward_z[: first_true(riverward_z < hwl_m)]
    level = (np.abs(np.diff(bank_z)) < 1.5 * TOE_SLOPE * STEP_M) | (land_z[0] >= hwl_m + HILLSIDE_M)
    return (len(land_z) + np.count_nonzero(level)) * STEP_M


def out_of_ditch(outward_z: Floats, toe: int, hwl_m: float) -> int:
    """The toe, moved up out of a ditch.

    Where a slope runs on down into a ditch, the toe is where it passes the ditch's far rim, or a
    ledge at the level of the land. A road or a yard at the toe is the land, though the lots beyond
    it be higher.
    """
    z = outward_z[toe:]
    floor_m = first_true(np.abs(z - z[0]) > LEVEL_M) * STEP_M
    rim_z_m = hollows_filled(outward_z, DITCH_WIDTH_M)[toe] if floor_m < DITCH_WIDTH_M / 2 else z[0]
    in_ditch = rim_z_m >= z[:4].min() + SHALLOWEST_DITCH_M  # a toe at a wall ends up at its foot
    if land := _land_beyond(outward_z, toe):
        rim, land_z_m = land
        first = max(toe - round(DITCH_WIDTH_M / STEP_M), 0)
        run = round(1 / STEP_M)
        near_z = outward_z[first:toe]
        ledge = (np.abs(near_z[run:] - near_z[:-run]) < TOE_SLOPE) & (
            np.abs(near_z[:-run] - land_z_m) < LEVEL_M
        )
        if in_ditch and ledge.any():
            return first + first_true(ledge)
        # A ditch too wide to be bridged whole leaves the toe part of the way down its side.
        # A wall there is a gutter's, whose floor says nothing of the road beside it.
        fall = -np.diff(z) / STEP_M
        bed_z = z[first_true((fall < TOE_SLOPE) | (fall > WALL_SLOPE)) :]
        bed_m = first_true(np.abs(bed_z - bed_z[0]) > LEVEL_M) * STEP_M
        canal = land_z_m - bed_z[0] >= CANAL_M - 1e-6 and z[:rim].min() > bed_z[0] - LEVEL_M
        if canal and bed_m < DITCH_WIDTH_M:
            rim_z_m, in_ditch = land_z_m, True
    if not in_ditch or rim_z_m > min(hwl_m, outward_z[0] - KERB_M):
        return toe
    return toe - first_true(outward_z[toe::-1] >= rim_z_m - 0.02)


def _land_beyond(outward_z: Floats, toe: int) -> tuple[int, float] | None:
    """The steps across a hollow at the toe, and the level of the land past it. None if the hollow
    is wide, or that ground is not level."""
    steps = round(10 / STEP_M)
    land_z_m = float(
        np.median(hollows_filled(outward_z, WIDEST_TOE_DITCH_M)[toe : toe + 3 * steps])
    )
    rim = first_true(outward_z[toe:] >= land_z_m - LEVEL_M / 2)
    width_m = (first_true(outward_z[toe::-1] >= land_z_m) + rim) * STEP_M
    land_z = hollows_filled(outward_z, DITCH_WIDTH_M)[toe + rim :][steps // 5 : steps]
    level = len(land_z) > steps // 5 and np.ptp(np.percentile(land_z, [20, 80])) < LEVEL_M
    return (rim, land_z_m) if rim and level and width_m <= WIDEST_TOE_DITCH_M else None


def riverside_toe(river_z: Floats, hwl_m: float, land_z_m: float) -> int:
    """The toe, in steps from the crest: at the high-water bed, or else at the river's own."""
    end = len(river_z)
    benches = {WIDEST_BERM_M: np.inf, FORELAND_M: hwl_m, LOW_FORELAND_M: min(land_z_m + 0.7, hwl_m)}
    for width_m, highest_m in benches.items():
        width = round(width_m / STEP_M)
        inner, outer = river_z[:-width], river_z[width:]
        bench = (inner - outer < 0.6 * TOE_SLOPE * width_m) & (
            inner < min(highest_m, river_z[0] - 1)
        )
        if bench.any():
            end = min(end, first_true(bench) + width)
    return _slope_foot(river_z[:end])


def river_end(
    z: Floats, top: int, toe: int, hwl_m: float, normal_level_m: float, ends_at_far_bank: bool
) -> int:
    """The model's riverside end: just into the water, at most 100 m out, before the far bank."""
    outward = z[toe::-1][: round(RIVERSIDE_EXTENT_M / STEP_M) + 1]
    water = first_true(outward <= normal_level_m)
    lowest = np.minimum.accumulate(outward)
    far_bank = first_true((outward >= min(hwl_m, z[top]) - 0.5) & (outward > lowest + 1.0))
    if ends_at_far_bank and water < len(outward):
        far_bank = len(outward)  # anything high on the way is only an old levee in the foreland
    room = round(max(10, 2 * (z[top] - z[toe])) / STEP_M)  # for the slip circles
    end = min(max(water + 30, room), far_bank, len(outward)) - 1
    if outward[end] > lowest[end] + 0.5:  # not up the other side of the channel
        end = int(np.flatnonzero(outward[: end + 1] <= lowest[end] + 0.1)[-1])
    return toe - end
