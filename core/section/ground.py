"""Lines in the plane of a section: [[x, z], ...] with x never falling. Walls repeat an x."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats

CREST_DROP_M = 0.3  # the crest takes in camber and kerbs down to this far under its top
CREST_SLOPE = 0.12  # and ends where the ground falls faster than this


def level(line: Floats, x_m: Floats | float) -> Floats:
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


def crest_edges(line: Floats, from_x_m: float, to_x_m: float) -> tuple[float, float]:
    """The two shoulders of the highest ground between two verticals."""
    part = between(line, from_x_m, to_x_m)
    x, z = part.T
    low = np.flatnonzero(z < z.max() - CREST_DROP_M)
    top = int(z.argmax())
    first = int(low[low < top].max(initial=-1)) + 1
    last = int(low[low > top].min(initial=len(z))) - 1
    x, z = x[first : last + 1], z[first : last + 1]
    # A shoulder is where a line of the limiting slope, lowered from above, touches.
    return float(x[np.argmax(z - CREST_SLOPE * x)]), float(x[np.argmax(z + CREST_SLOPE * x)])
