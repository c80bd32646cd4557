"""Walls, facings and ditches: steep faces of the ground line, and slopes declared to be hard.

A face may be steep without being built. One without a declared lining is listed here as a wall,
and the seepage check also solves the section with that face as earth.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, runs
from . import ground
from .linings import (
    DAMAGED,
    EARTH,
    SLACK_M,
    UNKNOWN,
    Lining,
    effective_linings,
    lining_index,
    lining_of_face,
    worst_condition,
)

FACE_RUN_PER_RISE = 0.55  # 1:0.5, and a tenth more because walls built to it survey a little flat
FLATTEST_FACING = 5.0  # run over rise; flatter concrete is a floor, and holds no slope
STEEP_FACING = 1.5  # run over rise; a steeper facing retains its slope, and does not just cover it
LEAST_FACE_M = 0.3  # lower steps are kerbs and stairs, which hold nothing up
LEDGE_M = 0.3  # faces this close together are one wall
WIDEST_DITCH_M = 6.0
STEP_M = 1.0  # the widest step in a ditch's side
FLATTEST_DITCH = 5.0  # width over depth; between lower steps lies bare ground, not a floor
SHALLOWEST_LINED_M = 0.15


@dataclass(frozen=True)
class Face:
    """A wall of 1:0.5 or steeper, or a flatter facing."""

    from_x_m: float
    to_x_m: float
    from_z_m: float
    to_z_m: float
    kind: str = ""  # as it is declared; blank if it is not
    condition: str = UNKNOWN
    wall: bool = True
    steep_m: float = 0.0  # of its height, what is steeper than 1:1.5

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

    @property
    def doubtful(self) -> bool:
        """Whether it may be, or may act as, bare earth."""
        return not self.kind or self.condition == DAMAGED


class Ditch(NamedTuple):
    """Two faces that look at each other, and what the floor between them is declared to be."""

    near: Face
    far: Face
    floor: Lining | None

    def holds(self, face: Face) -> bool:
        """Whether the foot of a face lies in this ditch."""
        x_m = face.to_x_m if face.falls else face.from_x_m
        return self.near.from_x_m - 1e-6 <= x_m <= self.far.to_x_m + 1e-6

    @property
    def lined(self) -> bool:
        """True unless some part of it is declared to be earth."""
        return EARTH not in (self.near.kind, self.far.kind, self.floor and self.floor.kind)

    @property
    def doubtful(self) -> bool:
        sound_floor = self.floor is not None and self.floor.condition != DAMAGED
        return self.near.doubtful or self.far.doubtful or not sound_floor


@dataclass(frozen=True)
class Structures:
    """The walls, facings and ditches of a ground line."""

    faces: tuple[Face, ...]
    hollows: tuple[Ditch, ...]  # lined or not

    @property
    def ditches(self) -> tuple[tuple[Face, Face], ...]:
        """The sides of each lined ditch."""
        return tuple((each.near, each.far) for each in self.hollows if each.lined)

    def spans(self) -> Floats:
        """[from x, to x, foot z] of every wall and lined ditch."""
        rows = [(f.from_x_m, f.to_x_m, f.foot_z_m) for f in self.faces if f.wall]
        rows += [(a.from_x_m, b.to_x_m, min(a.foot_z_m, b.foot_z_m)) for a, b in self.ditches]
        return np.array(rows, float).reshape(-1, 3)

    def touch(self, from_x_m: Floats, to_x_m: Floats) -> Bools:
        """Which of these stretches meet a wall or a lined ditch."""
        spans = self.spans()
        meets = (from_x_m[:, None] <= spans[:, 1] + 1e-6) & (to_x_m[:, None] >= spans[:, 0] - 1e-6)
        return np.asarray(meets.any(axis=1))

    def ground_z_m(self, surface_xz_m: Floats, x_m: float) -> float:
        """The level of a toe: at a wall its foot, but at a ditch the lower rim."""
        for near, far, _ in self.hollows:
            if near.from_x_m - 1e-6 <= x_m <= far.to_x_m + 1e-6:
                return min(near.from_z_m, far.to_z_m)
            if near.from_x_m - STEP_M <= x_m < near.from_x_m:  # a ditch with stepped sides
                ends_m = np.array([x_m - 1e-6, far.to_x_m + STEP_M])
                rims_z_m = ground.level(surface_xz_m, ends_m)
                return max(float(rims_z_m.min()), ground.foot(surface_xz_m, x_m))
        return ground.foot(surface_xz_m, x_m)

    def in_ditch(self, x_m: Floats) -> Bools:
        inside = np.zeros(len(x_m), bool)
        for near, far in self.ditches:
            inside |= (x_m >= near.from_x_m - 1e-6) & (x_m <= far.to_x_m + 1e-6)
        return inside


def find_structures(surface_xz_m: Floats, linings: Sequence[Lining] = ()) -> Structures:
    """Faces of 1:0.5 or steeper, declared facings, and ditches: those that pairs of faces form,
    and hollows of any shape that are lined from rim to rim."""
    walls = []
    for face in _steep_faces(surface_xz_m):
        kind, condition = lining_of_face(
            linings, surface_xz_m, face.from_x_m, face.to_x_m, face.falls
        )
        walls.append(replace(face, kind=kind, condition=condition))
    faces = sorted([*walls, *_facings(surface_xz_m, linings)], key=lambda face: face.from_x_m)
    lined = [
        each
        for each in _lined_hollows(surface_xz_m, linings)
        if not any(face.kind == EARTH and each.holds(face) for face in walls)
    ]
    paired = [
        Ditch(near, far, _floor(near, far, linings))
        for near, far in zip(faces, faces[1:])
        if near.falls
        and not far.falls
        and far.from_x_m - near.to_x_m
        <= min(WIDEST_DITCH_M, FLATTEST_DITCH * min(near.height_m, far.height_m))
        and abs(far.from_z_m - near.to_z_m) < LEAST_FACE_M  # one floor, not a slope between walls
    ]
    paired = [
        each
        for each in paired
        if not any(one.holds(each.near) and one.holds(each.far) for one in lined)
    ]
    hollows = sorted([*lined, *paired], key=lambda each: each.near.from_x_m)
    return Structures(tuple(face for face in faces if face.kind != EARTH), tuple(hollows))


def terraced_walls(faces: Sequence[Face]) -> list[Face]:
    """Steep faces, joined where one stands above another on a ledge narrower than its height."""
    return joined([face for face in faces if face.steep_m], LEDGE_M, ledges=True)


def _pieces(line: Floats, chosen: Bools) -> list[Face]:
    at = np.flatnonzero(chosen)
    ends = np.hstack([line[at], line[at + 1]])
    faces = [Face(x0, x1, z0, z1) for x0, z0, x1, z1 in ends.tolist()]
    return [
        replace(face, steep_m=face.height_m)
        if face.to_x_m - face.from_x_m < STEEP_FACING * face.height_m - 1e-6
        else face
        for face in faces
    ]


def _steep_faces(surface_xz_m: Floats) -> list[Face]:
    run, rise = np.diff(surface_xz_m, axis=0).T
    pieces = _pieces(surface_xz_m, (rise != 0) & (run <= FACE_RUN_PER_RISE * np.abs(rise)))
    tall = [f for f in joined(pieces, 0.02) if f.height_m >= LEAST_FACE_M - 1e-9]
    return joined(tall, LEDGE_M)


def _facings(surface_xz_m: Floats, linings: Sequence[Lining]) -> list[Face]:
    """The sloping parts of hard linings, other than walls."""
    if not any(each.hard for each in linings):
        return []
    ends_m = np.setdiff1d([each[:2] for each in linings], surface_xz_m[:, 0])
    ends_m = ends_m[(ends_m > surface_xz_m[0, 0]) & (ends_m < surface_xz_m[-1, 0])]
    line = np.vstack([surface_xz_m, np.column_stack([ends_m, ground.level(surface_xz_m, ends_m)])])
    line = line[np.argsort(line[:, 0], kind="stable")]
    run, rise = np.diff(line, axis=0).T
    middle_m = line[:-1, 0] + run / 2
    sloping = (rise != 0) & (run <= FLATTEST_FACING * np.abs(rise))
    for wall in _steep_faces(surface_xz_m):
        sloping &= (middle_m < wall.from_x_m) | (middle_m > wall.to_x_m)
    index = lining_index(linings, middle_m)
    pieces = [
        replace(piece, kind=each.kind, condition=each.condition, wall=False)
        for number, each in enumerate(linings)
        if each.hard
        for piece in _pieces(line, sloping & (index == number))
    ]
    faces = joined(sorted(pieces, key=lambda face: face.from_x_m), LEDGE_M)
    return [face for face in faces if face.height_m >= LEAST_FACE_M - 1e-9]


def _floor(near: Face, far: Face, linings: Sequence[Lining]) -> Lining | None:
    """The lining of a ditch's floor: earth if any of it is; None unless all of it has one."""
    inset_m = min(SLACK_M, (far.from_x_m - near.to_x_m) / 2)
    x_m = np.linspace(near.to_x_m + inset_m, far.from_x_m - inset_m, 21)
    own = [linings[each] if each >= 0 else None for each in lining_index(linings, x_m)]
    found = [each for each in own if each]
    if earth := [each for each in found if each.kind == EARTH]:
        return earth[0]
    if len(found) < len(own):
        return None
    return found[0]._replace(condition=worst_condition(each.condition for each in found))


def _lined_hollows(surface_xz_m: Floats, linings: Sequence[Lining]) -> Iterator[Ditch]:
    """The hollows in which water would stand on unbroken concrete or masonry."""
    stretches: list[list[Lining]] = []
    for each in (each for each in effective_linings(linings) if each.hard):
        if stretches and each.from_x_m - stretches[-1][-1].to_x_m < SLACK_M / 2:
            stretches[-1].append(each)
        else:
            stretches.append([each])
    for hard in stretches:
        line = ground.between(surface_xz_m, hard[0].from_x_m - 1e-3, hard[-1].to_x_m + 1e-3)
        x_m, z_m = line.T
        water_m = np.minimum(np.maximum.accumulate(z_m), np.maximum.accumulate(z_m[::-1])[::-1])
        for wet in runs(z_m < water_m - 1e-6):
            rim_m, low = float(water_m[wet.start]), wet.start + int(z_m[wet].argmin())
            if rim_m - z_m[low] >= SHALLOWEST_LINED_M:
                sides = [wet.start, wet.start - 1], [wet.stop - 1, wet.stop]  # each going up
                from_m, to_m = (float(np.interp(rim_m, z_m[side], x_m[side])) for side in sides)
                own = [one for one in hard if one.to_x_m > from_m and one.from_x_m < to_m] or hard
                made = own[0].kind, worst_condition(each.condition for each in own)
                x, z = line[low].tolist()
                near, far = Face(from_m, x, rim_m, z, *made), Face(x, to_m, z, rim_m, *made)
                yield Ditch(near, far, Lining(from_m, to_m, *made))


def joined(faces: list[Face], gap_m: float, ledges: bool = False) -> list[Face]:
    """Joins neighbouring faces that fall the same way. Each takes the worse condition."""
    found: list[Face] = []
    for last, face in zip([*faces[:1], *faces], faces):
        reach_m = max(gap_m, min(last.steep_m, face.steep_m) * ledges) + 1e-6
        if found and last.falls == face.falls and face.from_x_m - last.to_x_m <= reach_m:
            first = found.pop()
            face = replace(
                first,
                to_x_m=face.to_x_m,
                to_z_m=face.to_z_m,
                condition=worst_condition((first.condition, face.condition)),
                steep_m=first.steep_m + face.steep_m,
            )
        found.append(face)
    return found
