"""Walls and lined ditches, told from the ground line by their steepness."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats
from . import ground

FACE_RUN_PER_RISE = 0.55  # 1:0.5, and a tenth more because walls built to it survey a little flat
LEAST_FACE_M = 0.3  # lower steps are kerbs and stairs, which hold nothing up
LEDGE_M = 0.3  # faces this close together are one wall
WIDEST_DITCH_M = 6.0
FLATTEST_DITCH = 5.0  # width over depth; between lower steps lies bare ground, not a floor


@dataclass(frozen=True)
class Face:
    """A stretch of ground too steep to be soil."""

    from_x_m: float
    to_x_m: float
    from_z_m: float
    to_z_m: float

    @property
    def height_m(self) -> float:
        return abs(self.to_z_m - self.from_z_m)

    @property
    def foot_z_m(self) -> float:
        return min(self.from_z_m, self.to_z_m)

    @property
    def falls(self) -> bool:
        """Whether the ground drops here, going landward."""
        return self.to_z_m < self.from_z_m


@dataclass(frozen=True)
class Structures:
    """What a ground line holds that is not soil."""

    faces: tuple[Face, ...]
    ditches: tuple[tuple[Face, Face], ...]  # two faces that look at each other

    def spans(self) -> Floats:
        """[from x, to x, foot z] of every wall and ditch."""
        rows = [(f.from_x_m, f.to_x_m, f.foot_z_m) for f in self.faces]
        rows += [(a.from_x_m, b.to_x_m, min(a.foot_z_m, b.foot_z_m)) for a, b in self.ditches]
        return np.array(rows, float).reshape(-1, 3)

    def touch(self, from_x_m: Floats, to_x_m: Floats) -> Bools:
        """Which of these stretches meet a wall or a ditch."""
        spans = self.spans()
        meets = (from_x_m[:, None] <= spans[:, 1] + 1e-6) & (to_x_m[:, None] >= spans[:, 0] - 1e-6)
        return meets.any(axis=1)

    def ground_z_m(self, surface_xz_m: Floats, x_m: float) -> float:
        """The level of a toe: at a wall its foot, but at a lined ditch the lower rim."""
        for near, far in self.ditches:
            if near.from_x_m - 1e-6 <= x_m <= far.to_x_m + 1e-6:
                return min(near.from_z_m, far.to_z_m)
        return ground.foot(surface_xz_m, x_m)

    def in_ditch(self, x_m: Floats) -> Bools:
        inside = np.zeros(len(x_m), bool)
        for near, far in self.ditches:
            inside |= (x_m >= near.from_x_m - 1e-6) & (x_m <= far.to_x_m + 1e-6)
        return inside


def find_structures(surface_xz_m: Floats) -> Structures:
    """Faces of 1:0.5 or steeper, and the ditches that pairs of them form."""
    run, rise = np.diff(surface_xz_m, axis=0).T
    steep = np.flatnonzero((rise != 0) & (run <= FACE_RUN_PER_RISE * np.abs(rise)))
    pieces = [Face(*surface_xz_m[i : i + 2].T.ravel().tolist()) for i in steep]
    tall = [f for f in _joined(pieces, 0.02) if f.height_m >= LEAST_FACE_M - 1e-9]
    faces = _joined(tall, LEDGE_M)
    ditches = [
        (near, far)
        for near, far in zip(faces, faces[1:])
        if near.falls
        and not far.falls
        and far.from_x_m - near.to_x_m
        <= min(WIDEST_DITCH_M, FLATTEST_DITCH * min(near.height_m, far.height_m))
        and abs(far.from_z_m - near.to_z_m) < LEAST_FACE_M  # one floor, not a slope between walls
    ]
    return Structures(tuple(faces), tuple(ditches))


def _joined(faces: list[Face], gap_m: float) -> list[Face]:
    joined: list[Face] = []
    for face in faces:
        if joined and joined[-1].falls == face.falls and face.from_x_m - joined[-1].to_x_m <= gap_m:
            first = joined.pop()
            face = Face(first.from_x_m, face.to_x_m, first.from_z_m, face.to_z_m)
        joined.append(face)
    return joined
