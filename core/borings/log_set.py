"""The result of reading logs: those read, those refused, and the warnings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from ..base.feedback import Feedback
from ..io.crs import in_japan
from .log import Boring
from .soil_names import BLANK_NAME


@dataclass(frozen=True)
class Refused:
    file: str
    error: str  # the whole message, which names the file too


@dataclass
class BoringSet:
    logs: list[Boring] = field(default_factory=list)
    refused: list[Refused] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # about no one log

    def add(self, more: BoringSet) -> None:
        self.logs += more.logs
        self.refused += more.refused
        self.warnings += more.warnings

    @property
    def unknown_names(self) -> dict[str, int]:
        """The names that gave no class, and in how many layers; commonest first."""
        layers = (layer for log in self.logs for layer in log.layers if layer.soil == "unknown")
        return dict(Counter(layer.name or BLANK_NAME for layer in layers).most_common())


def with_warnings(logs: Iterable[Boring]) -> list[Boring]:
    """The logs, each with warnings of a doubtful collar, angle or position, or of being a copy."""
    first_at: dict[tuple[float, float], Boring] = {}
    first_like: dict[tuple[object, ...], Boring] = {}
    checked = []
    for log in logs:
        feedback = Feedback(log.warnings)
        if log.ground_z_m == 0:
            feedback.warn("the collar is at exactly 0 m; it may not have been levelled")
        if log.angle_deg in (90, 180):
            feedback.warn(
                "the hole's angle is {angle:g}°, where vertical is 0°", angle=log.angle_deg
            )
        elif log.angle_deg:
            feedback.warn(
                "the hole is inclined by {angle:g}°; depths are along it", angle=log.angle_deg
            )
        if not in_japan(log.lon, log.lat):
            feedback.warn("the position is outside Japan")
        place = (round(log.lon, 6), round(log.lat, 6))
        depths = tuple(layer.bottom_depth_m for layer in log.layers)
        # Copies in two databases can differ in position, by their datum or their rounding.
        signature = (round(log.lon, 2), round(log.lat, 2), log.ground_z_m, depths, log.spt)
        twin = first_like.setdefault(signature if log.spt else (place, signature), log)
        neighbour = first_at.setdefault(place, log)
        if twin is not log:
            feedback.warn(
                "delivered twice: the same log as {name} in {file}", name=twin.name, file=twin.file
            )
        elif neighbour is not log:
            feedback.warn(
                "at the same position as {name} in {file}", name=neighbour.name, file=neighbour.file
            )
        checked.append(replace(log, warnings=tuple(feedback.warnings)))
    return checked
