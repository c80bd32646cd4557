"""Lines in the plane of a section: [[x, z], ...] with x never falling. Walls repeat an x."""

from __future__ import annotations

from typing import overload

import numpy as np

from ..base.arrays import Floats, runs

CREST_SLOPE = 0.12
SHOULDER_FALL_M, SHOULDER_RUN_M = 0.35, 2.0  # ground that falls this fast has left the crest


@overload
def level(line: Floats, x_m: float) -> float: ...
@overload
def level(line: Floats, x_m: Floats) -> Floats: ...
def level(line: Floats, x_m: Floats | float) -> Floats | float:
    """The line's elevation, held level past its ends."""
    return np.interp(x_m, line[:, 0], line[:, 1])


def foot(line: Floats, x_m: float) -> float:
    """The elevation at x; at a vertical wall, that of its foot."""
    here = line[np.abs(line[:, 0] - x_m) < 1e-6, 1]
    return float(here.min() if here.size else level(line, x_m))


def between(line: Floats, from_x_m: float, to_x_m: float) -> Floats:
    """The part of a line between two verticals, with any wall that stands on them."""
    part = line[(line[:, 0] >= from_x_m) & (line[:, 0] <= to_x_m)]
    if not len(part) or part[0, 0] > from_x_m:
        part = np.vstack([[from_x_m, level(line, from_x_m)], part])
    if part[-1, 0] < to_x_m:
        part = np.vstack([part, [to_x_m, level(line, to_x_m)]])
    return part


def with_crossings(line: Floats, z_m: float) -> Floats:
    """The same line, with a vertex wherever it passes a level."""
    above_m = line[:, 1] - z_m
    at = np.flatnonzero(above_m[:-1] * above_m[1:] < 0)
    share = above_m[at] / (above_m[at] - above_m[at + 1])
    x_m = line[at, 0] + share * (line[at + 1, 0] - line[at, 0])
    return np.insert(line, at + 1, np.column_stack([x_m, np.full(len(at), z_m)]), axis=0)


def down_to(line: Floats, z_m: float) -> Floats:
    """The part of a line from its start to where it first falls below a level."""
    line = with_crossings(line, z_m)
    return line[: max(int(np.argmax(np.r_[line[:, 1] < z_m - 1e-9, True])), 1)]


def span_m(line: Floats, z_m: float) -> tuple[float, float]:
    """The x at both ends of the stretch around a line's top that is at or above a level."""
    top = int(line[:, 1].argmax())
    return float(down_to(line[top::-1], z_m)[-1, 0]), float(down_to(line[top:], z_m)[-1, 0])


def outward(line: Floats, side: str) -> Floats:
    """The line mirrored, if need be, so that x grows down this slope. It is its own inverse."""
    return line[::-1] * [-1, 1] if side == "riverside" else line


def simplified(line: Floats, tolerance: float) -> Floats:
    """Douglas-Peucker, keeping the line's own vertices."""
    keep = np.zeros(len(line), bool)
    keep[[0, -1]] = True
    spans = [(0, len(line) - 1)]
    while spans:
        first, last = spans.pop()
        if last - first < 2:
            continue
        chord, inner = line[last] - line[first], line[first + 1 : last] - line[first]
        along = np.clip(inner @ chord / max(chord @ chord, 1e-18), 0, 1)
        off = np.hypot(*(inner - along[:, None] * chord).T)
        if off.max() > tolerance:
            worst = first + 1 + int(off.argmax())
            keep[worst] = True
            spans += [(first, worst), (worst, last)]
    return line[keep]


def hollows(
    line: Floats, from_x_m: float, from_z_m: float, to_x_m: float, depth_m: float
) -> Floats:
    """[from x, to x] of each stretch that lies at least this far under the highest ground that is
    passed on the way to it."""
    x_m = np.arange(from_x_m, min(to_x_m, line[-1, 0]), 0.05) + 1e-4
    z_m = level(line, x_m)
    deep = z_m <= np.maximum.accumulate(np.maximum(z_m, from_z_m)) - depth_m + 1e-6
    return np.array([x_m[run][[0, -1]] for run in runs(deep)]).reshape(-1, 2)


def crest_edges(line: Floats, from_x_m: float, to_x_m: float) -> tuple[float, float]:
    """The two shoulders of the highest ground between two verticals."""
    part = between(line, from_x_m, to_x_m)
    top = int(part[:, 1].argmax())
    return -_shoulder_x_m(part[top::-1] * [-1, 1]), _shoulder_x_m(part[top:])


def _shoulder_x_m(outward: Floats) -> float:
    """The shoulder on a line that runs outward from the crest's top. Kerbs and camber belong to the
    crest, and a berm does not."""
    x, z = outward.T
    ahead_m = level(outward, x + SHOULDER_RUN_M)
    ended = (z - ahead_m > SHOULDER_FALL_M) | (z < z[0] - 1)
    reach_m = x[np.argmax(np.r_[ended[:-1], True])] + SHOULDER_RUN_M
    # The shoulder is where a line of the crest's steepest slope, lowered from above, touches.
    return float(x[np.argmax(np.where(x <= reach_m, z + CREST_SLOPE * x, -np.inf))])
