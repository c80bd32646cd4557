"""Steep faces and ditches whose material is not declared, and the questions that they raise."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from ...base.language import tr
from ...section.faces import Face, terraced_walls
from ...section.linings import EARTH, Lining
from ...section.model import Section
from ..open_questions import Question


class UncertainFace(NamedTuple):
    """A steep face or a ditch that may be concrete or masonry, or may be bare earth."""

    from_x_m: float
    to_x_m: float
    height_m: float
    ditch: bool
    declared: bool  # and so uncertain only because it is damaged

    def apart_m(self, x_m: float) -> float:
        return max(self.from_x_m - x_m, x_m - self.to_x_m, 0.0)

    def question(self) -> Question:
        if self.declared:
            asks = tr("Does the damaged lining at x = {x_m:.1f} still hold?", x_m=self.from_x_m)
            how = tr("Declare it sound once it is mended, or else earth")
            return Question("facing", asks, how)
        if self.ditch:
            asks = tr("Is the ditch at x = {x_m:.1f} lined, floor and all?", x_m=self.from_x_m)
        else:
            asks = tr(
                "Is the {height_m:.1f} m face at x = {x_m:.1f} concrete or masonry?",
                height_m=self.height_m,
                x_m=self.from_x_m,
            )
        return Question("face", asks, how_to_declare())


def how_to_declare() -> str:
    return tr("Declare it in the dock, in the revetment layer, or in the section file's linings")


def uncertain_faces(section: Section) -> list[UncertainFace]:
    """A section's uncertain faces and ditches, from the river toward the land."""
    structures = section.structures
    ditches = [each for each in structures.hollows if each.lined and each.doubtful]
    found = [
        UncertainFace(
            near.from_x_m,
            far.to_x_m,
            max(near.height_m, far.height_m),
            ditch=True,
            declared=bool(near.kind and far.kind and floor),
        )
        for near, far, floor in ditches
    ]
    faces = [f for f in structures.faces if f.doubtful and not any(d.holds(f) for d in ditches)]
    found += [
        _uncertain_face(face)
        for face in (*terraced_walls(faces), *(f for f in faces if not f.steep_m))
    ]
    return sorted(found)


def _uncertain_face(face: Face) -> UncertainFace:
    return UncertainFace(
        face.from_x_m, face.to_x_m, face.height_m, ditch=False, declared=bool(face.kind)
    )


def as_earth(section: Section, faces: Iterable[UncertainFace]) -> Section:
    """The section with these faces and ditches declared bare earth."""
    bare = (Lining(each.from_x_m, each.to_x_m, EARTH) for each in faces)
    return replace(section, linings=(*section.linings, *bare))
