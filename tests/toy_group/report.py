"""The group's part of the calculation sheet, and its figure in the dock."""

from __future__ import annotations

from ...base.language import tr
from ...drawing.markup import Html, note, part
from ...drawing.scene import Scene
from ...drawing.section_figure import Overlay, ground_scene
from ...section.model import Section
from ..findings import Outcome


def patrol_working(section: Section, outcome: Outcome, settings: object) -> Html:
    text = tr("The road has {room_m:.2f} m between the verges.", room_m=outcome.detail)
    return part(tr("Patrol road"), note(text))


def patrol_figure(section: Section, outcome: Outcome, width: float, height: float) -> Scene:
    return ground_scene(section, Overlay(), width, height)
