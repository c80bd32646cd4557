"""The critical circle of one slope through a flood: a coarse search, then its best refined."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ....base.arrays import Floats, Ints
from ....section import ground
from .circles import Chords, Circles, Slope
from .slices import NO_SLIP, Slices

STARTS = 8
MOST_INSTANTS = 12  # in the coarse search; refinement moves through all of them
SLICING_ERROR = 0.003
_AROUND = np.array([0.0, -1, 1])


@dataclass(frozen=True, eq=False)
class CriticalCircle:
    """The circle and instant of least Fs, in the section's own unmirrored x."""

    fs: float
    instant: int
    centre_x_m: float
    centre_z_m: float
    radius_m: float
    entry_x_m: float
    exit_x_m: float
    fs_by_instant: Floats  # the least over the refined circles

    def arc(self, count: int = 60) -> Floats:
        x_m = np.linspace(self.entry_x_m, self.exit_x_m, count)
        under_m = np.sqrt(np.maximum(self.radius_m**2 - (x_m - self.centre_x_m) ** 2, 0))
        return np.column_stack([x_m, self.centre_z_m - under_m])


def search(
    slope: Slope, slices: Slices, scale: float = 1.0, at_start: bool = False
) -> CriticalCircle | None:
    """Find the critical circle over the flood, or only `at_start`. None if no circle fits."""
    span_m = (slices.side * slope.entry_x_m[0], slices.side * slope.exit_x_m[1])
    water_m = slices.water.levels_m(*span_m)[: 1 if at_start else None]
    instants = np.array([0]) if at_start else _worst_instants(water_m, slices.river_z_m)
    starts = _coarse(slope, slices, instants, _spread(water_m, instants), scale)
    if starts is None:
        return None
    every, count = np.arange(len(water_m))[None], round(100 / scale)
    circles, ends, rough_fs = _refined(slope, slices, starts, instants, scale, round(30 / scale))
    fs = slices.safety(circles, every, count)
    # In a thin weak layer, a search on few slices settles where they happen to flatter it.
    least = fs.min(axis=1)
    if (least > (1 + SLICING_ERROR) * rough_fs)[rough_fs <= least.min()].any():
        ends = ends[np.argsort(rough_fs, kind="stable")[:2]]
        polished = _refined(slope, slices, ends, instants, scale, count, first_step=0.5)[0]
        circles = Circles(*np.hstack([circles, polished]))
        fs = np.vstack([fs, slices.safety(polished, every, count)])
    if len(slope.structures):  # a slice that straddles a wall misjudges its weight by up to 1 %
        finer = slices.safety(circles, fs.argmin(axis=1)[:, None], 4 * count)
        fs *= finer / np.maximum(fs.min(axis=1, keepdims=True), 1e-12)
    best, instant = np.unravel_index(np.argmin(fs), fs.shape)
    centre_x, centre_z, radius, entry_x, exit_x = (float(part[best]) for part in circles)
    side = slices.side
    return CriticalCircle(
        float(fs[best, instant]),
        int(instant),
        side * centre_x,
        centre_z,
        radius,
        side * entry_x,
        side * exit_x,
        fs.min(axis=0),
    )


def _worst_instants(water_m: Floats, river_z_m: Floats | None) -> Ints:
    """Drop instants with the slope nowhere wetter, and the river no lower, than at another."""
    if river_z_m is not None:
        water_m = np.column_stack([water_m, -river_z_m])
    left = np.argsort(-water_m.sum(axis=1), kind="stable")
    kept = []
    while len(left):
        kept.append(left[0])
        left = left[(water_m[left] > water_m[left[0]] + 0.003).any(axis=1)]
    return np.sort(kept)


def _spread(water_m: Floats, instants: Ints) -> Ints:
    """The places in `instants` that the coarse search tries: evenly spread, and just after the
    water's sharpest rises, since Fs may dip there only briefly."""
    even = np.linspace(0, len(instants) - 1, MOST_INSTANTS).round().astype(int)
    rise_m = np.diff(water_m.sum(axis=1), prepend=np.inf)[instants]
    return np.unique(np.r_[even, np.argsort(rise_m, kind="stable")[-2:]])


def _stations(slope: Slope, scale: float) -> tuple[Floats, Floats]:
    """Entries and exits: evenly spread, and at corners and outcrops, where small slips lie."""
    (far_m, _), (shoulder_m, end_m) = slope.entry_x_m, slope.exit_x_m
    toe_m = min(slope.toe_x_m, end_m)
    line, tolerance_m = ground.between(slope.surface_xz_m, far_m, end_m), 0.04
    while len(corners := ground.simplified(line, tolerance_m)) > 22 / scale:
        tolerance_m *= 1.5
    turn = np.diff(np.arctan2(*np.diff(corners, axis=0).T[::-1]))
    convex_m, concave_m = corners[1:-1, 0][turn < 0], corners[1:-1, 0][turn > 0]
    outcrops_m = np.array([x for x in slope.outcrops_x_m if far_m < x < end_m])
    feet_m = np.r_[outcrops_m, toe_m]
    from_x, to_x = slope.obstacles[:, 0], slope.obstacles[:, 1]
    count = round(8 / scale)
    on_slope_m = np.linspace(shoulder_m, toe_m, count + 1)
    entries = np.r_[
        np.linspace(far_m, shoulder_m, round(3 / scale)),
        on_slope_m[1:-1],
        feet_m - 1.5,
        feet_m - 3.5,
        convex_m - 0.4,
        from_x - 1.5,
    ]
    exits = np.r_[
        on_slope_m[1:],
        toe_m + (end_m - toe_m) * np.linspace(0, 1, round(7 / scale))[1:] ** 2,
        concave_m + 1e-5,
        feet_m + 0.8,
        outcrops_m,
        from_x - 0.01,
        to_x + 1.5,
    ]
    return (
        _thinned(np.clip(entries, *slope.entry_x_m), 0.4 * scale),
        _thinned(np.clip(exits, *slope.exit_x_m), 0.005),
    )


def _thinned(x_m: Floats, apart_m: float) -> Floats:
    """One place from each stretch of this length."""
    return x_m[np.unique(np.floor((x_m - x_m.min()) / apart_m + 0.317), return_index=True)[1]]


def _coarse(
    slope: Slope, slices: Slices, instants: Ints, spread: Ints, scale: float
) -> Floats | None:
    """Each local minimum of a grid search, as [entry, exit, depth share, instant, rise]."""
    entries, exits = _stations(slope, scale)
    row, column = np.nonzero(exits > entries[:, None] + 0.3)
    least, most = slope.bulge_range(Chords(slope.surface_xz_m, entries[row], exits[column]))
    allowed = (least <= most)[:, 0]
    if not allowed.any():
        return None
    row, column, least, most = row[allowed], column[allowed], least[allowed], most[allowed]
    chords = Chords(slope.surface_xz_m, entries[row], exits[column])
    even = least + (most - least) * np.linspace(0, 1, round(4 / scale))
    grazed = [chords.bulge_grazing(line) for line in slope.boundaries]
    grazing = np.column_stack([least[:, :0], *(each for each, _ in grazed)])
    rise = np.column_stack([0 * even, *(each for _, each in grazed)])
    bulge = np.column_stack([even, np.clip(grazing, least, most)])
    tried = np.column_stack([even > 0, (grazing > least) & (grazing < most)])

    circles = Circles(*(part[tried.ravel()] for part in chords.circles(bulge)))
    through_time = slices.safety(circles, instants[spread][None], 14)
    fs, when = np.full(bulge.shape, NO_SLIP), np.zeros(bulge.shape, int)
    fs[tried], when[tried] = through_time.min(axis=1), spread[through_time.argmin(axis=1)]

    grid = np.full((len(entries), len(exits), bulge.shape[1]), NO_SLIP)
    grid[row, column] = fs
    # Each grazed level is a valley of its own; the even depths are neighbours of one another.
    floor = ndimage.minimum_filter(grid, (3, 3, 1), mode="nearest")
    plain = slice(even.shape[1])
    floor[:, :, plain] = ndimage.minimum_filter1d(floor[:, :, plain], 3, axis=2, mode="nearest")
    chord, depth = np.nonzero(
        (fs <= floor[row, column]) & (fs < min(1.5 * fs.min() + 0.1, NO_SLIP))
    )
    if not len(chord):
        return None
    best = np.argsort(fs[chord, depth], kind="stable")[: round(STARTS / scale)]
    chord, depth = chord[best], depth[best]
    share = (bulge - least) / np.maximum(most - least, 1e-9)
    return np.column_stack(
        [
            entries[row[chord]],
            exits[column[chord]],
            share[chord, depth],
            when[chord, depth],
            rise[chord, depth],
        ]
    )


def _moves(turn: int) -> Floats:
    """Nine moves of entry and exit. The slanting ones change with each turn, because valleys
    beside a wall run at any angle."""
    angle = np.pi / 2 * (0.1 + 0.8 * ((0.5 + 0.382 * turn) % 1))
    a, b = 1.3 * np.cos(angle), 1.3 * np.sin(angle)
    return np.array([[0, 1, -1, 0, 0, a, a, -a, -a], [0, 0, 0, 1, -1, b, -b, b, -b]])


def _refined(
    slope: Slope,
    slices: Slices,
    starts: Floats,
    instants: Ints,
    scale: float,
    slice_count: int,
    first_step: float = 1.0,
) -> tuple[Circles, Floats, Floats]:
    """Refine all starts at once by pattern search in entry, exit, depth and time. Returns the
    circles, their rows in the form of `starts`, and their Fs."""
    entry, exit_, share, when, rise = starts.T.copy()
    when = when.astype(int)
    step = np.full(len(entry), first_step)
    best = np.zeros((5, len(entry)))
    best_fs = np.full(len(entry), NO_SLIP)
    live = np.arange(len(entry))
    stride = max(len(instants) // MOST_INSTANTS, 1)
    for turn in range(40):
        count, size = len(live), step[live, None]
        moves = _moves(turn)
        reach_m = 0.12 * size * (exit_ - entry)[live, None]
        entries = np.clip(entry[live, None] + reach_m * moves[0], *slope.entry_x_m).ravel()
        exits = np.clip(exit_[live, None] + reach_m * moves[1], *slope.exit_x_m).ravel()
        chords = Chords(slope.surface_xz_m, entries, exits)
        least, most = slope.bulge_range(chords)
        room = np.maximum(most - least, 1e-9)
        shares = np.repeat(share[live, None] + 0.17 * size * _AROUND, 9, axis=0)
        if turn:
            # Keeping the line that the arc touches lets a circle slide along a weak layer.
            x_m, z_m, radius_m, tilt = np.repeat([*best[:3, live], rise[live]], 9, 1)[:, :, None]
            line_m = z_m - radius_m * np.sqrt(1 + tilt**2) + tilt * (chords.x_m - x_m)
            shares = np.column_stack([shares, (chords.bulge_touching(line_m, tilt) - least) / room])
        shares = np.clip(shares, 0, 1)
        circles = chords.circles(np.minimum(least + room * shares, 1))

        offsets = _AROUND[: 1 if len(instants) == 1 else 3].astype(int)
        times = np.clip(when[live, None] + offsets * max(stride >> turn, 1), 0, len(instants) - 1)
        per_start = 9 * shares.shape[1]
        fs = slices.safety(circles, np.repeat(instants[times], per_start, 0), slice_count)
        fs[np.repeat(least > most, shares.shape[1])] = 2 * NO_SLIP
        fs = fs.reshape(count, -1)
        pick = fs.argmin(axis=1)
        lowest = fs[np.arange(count), pick]
        circle = np.arange(count) * per_start + pick // times.shape[1]
        chord = circle // shares.shape[1]

        step[live] *= np.where(lowest < best_fs[live] * (1 - 1e-3 * scale), 0.9, 0.5)
        entry[live], exit_[live], share[live] = entries[chord], exits[chord], shares.ravel()[circle]
        when[live] = times[np.arange(count), pick % times.shape[1]]
        best[:, live], best_fs[live] = np.array(circles)[:, circle], lowest
        hopeful = best_fs[live] < best_fs.min() * (1.01 + 0.6 * step[live])
        live = live[hopeful & (step[live] > 0.03 * scale)]
        if not len(live):
            break
    found = best_fs < 1.5 * NO_SLIP
    ends = np.column_stack([entry, exit_, share, when, rise])
    return Circles(*best[:, found]), ends[found], best_fs[found]
