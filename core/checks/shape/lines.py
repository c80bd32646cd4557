"""Cutting a ground line at a level."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats


def with_crossings(line: Floats, z_m: float) -> Floats:
    """The same line, with a vertex wherever it passes a level."""
    above_m = line[:, 1] - z_m
    at = np.flatnonzero(above_m[:-1] * above_m[1:] < 0)
    share = above_m[at] / (above_m[at] - above_m[at + 1])
    x_m = line[at, 0] + share * (line[at + 1, 0] - line[at, 0])
    return np.insert(line, at + 1, np.column_stack([x_m, np.full(len(at), z_m)]), axis=0)


def down_to(outward: Floats, z_m: float) -> Floats:
    """The part of a line from its start to where it first falls below a level."""
    line = with_crossings(outward, z_m)
    return line[: max(int(np.argmax(np.r_[line[:, 1] < z_m - 1e-9, True])), 1)]


def span_m(line: Floats, z_m: float) -> tuple[float, float]:
    """The x at both ends of the stretch around a line's top that is at or above a level."""
    top = int(line[:, 1].argmax())
    return float(down_to(line[top::-1], z_m)[-1, 0]), float(down_to(line[top:], z_m)[-1, 0])


def outward(line: Floats, side: str) -> Floats:
    """The line mirrored, if need be, so that x grows down this slope. It is its own inverse."""
    return line[::-1] * [-1, 1] if side == "riverside" else line
