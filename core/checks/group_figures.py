"""The figure that each further group has for a section."""

from __future__ import annotations

from collections.abc import Callable

from ..drawing.scene import Scene
from ..section.model import Section
from .erosion.figure import bank_scene
from .findings import Outcome
from .run import SectionResult
from .seismic.figure import seismic_scene
from .shape.figure import shape_scene
from .walls.figure import wall_scene


def _shape(section: Section, result: SectionResult, width: float, height: float) -> Scene:
    """It takes the height that its scale needs, so it is narrowed until that fits."""
    scene = shape_scene(section, result.details["shape"], result.findings, width)
    while scene.height > height and scene.width > width / 2:
        scene = shape_scene(section, result.details["shape"], result.findings, 0.9 * scene.width)
    return scene


def _erosion(section: Section, result: SectionResult, width: float, height: float) -> Scene | None:
    return bank_scene(section, result.details["erosion"].site, width, height)


def _wall(section: Section, result: SectionResult, width: float, height: float) -> Scene:
    detail = result.details["wall"]
    return wall_scene(detail.wall, Outcome((), detail=detail), width, height)


# Each is called only where the result has the group's detail.
GROUP_FIGURES: dict[str, Callable[[Section, SectionResult, float, float], Scene | None]] = {
    "shape": _shape,
    "erosion": _erosion,
    "seismic": seismic_scene,
    "wall": _wall,
}
