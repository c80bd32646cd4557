"""One levee with everything that is known along it, and how a group of checks adds to that."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from shapely.geometry import Point

from ..base.arrays import Floats
from ..base.feedback import Feedback
from ..io.frame import Frame
from ..io.layers import Layer
from ..section.model import Section
from .chainage.line import LeveeLine, Span, lengths_m, nearest_line
from .levee_types import OUTSIDE, TypeStretch, type_at
from .settings import RiverSettings
from .soils.levee_borings import LeveeBoring
from .soils.levee_soils import LeveeSoils
from .stretches import SEEPAGE, WORKS, AnyReach, Reach
from .terrain.terrain import LocalGround, Terrain
from .walls import WallStretch, wall_at


@dataclass(frozen=True, eq=False)
class Levee:
    """One continuous levee: its ground, soils, walls, types and each group's inputs."""

    terrain: Terrain
    soils: LeveeSoils
    wave: Sequence[Sequence[float]] = ()  # a recorded flood, to run in place of the trapezoid
    group_inputs: Mapping[str, LeveeInputs] = field(default_factory=dict)  # by group, and WORKS
    walls: Sequence[WallStretch] = ()
    types: Sequence[TypeStretch] = ()

    @property
    def line(self) -> LeveeLine:
        return self.terrain.line

    @property
    def changes_m(self) -> Floats:
        """Where the representative borings change, or what is built on the levee."""
        built_m = (s_m for each in self._built for s_m in each.boundaries_m)
        return np.unique([*self.soils.changes_m, *built_m, *self.wall_ends_m])

    @property
    def _built(self) -> list[LeveeInputs]:
        """The inputs that hold the levee's revetments and its works."""
        return [self.group_inputs[name] for name in (SEEPAGE, WORKS) if name in self.group_inputs]

    @property
    def wall_ends_m(self) -> list[float]:
        return [s_m for wall in self.walls for s_m in (wall.start_m, wall.end_m)]

    def type_at(self, s_m: float) -> str:
        return type_at(self.types, self.line.km(s_m))

    @cached_property
    def boundaries_m(self) -> list[float]:
        """Where a sub-reach must end exactly: walls, and changes of type or of group inputs."""
        types_m = (self.line.s_at(km) for each in self.types for km in each[:2])
        groups_m = (s_m for each in self.group_inputs.values() for s_m in each.boundaries_m)
        return sorted({*self.wall_ends_m, *types_m, *filter(self.may_end_at, groups_m)})

    def may_end_at(self, s_m: float) -> bool:
        """Whether a group's boundary here ends a sub-reach. Outside the standards none does; within
        a wall, only a change in inputs that a wall needs too."""
        if self.type_at(s_m) in OUTSIDE:
            return False
        if wall_at(self.walls, s_m) is None:
            return True
        needed = (each for each in self.group_inputs.values() if each.at_walls)
        return any(each.describe(s_m - 0.1) != each.describe(s_m + 0.1) for each in needed)

    def composition(self, s_m: float, boring: LeveeBoring | None = None) -> object:
        """The soils, works and wall at a place. A section represents only equal places."""
        built = tuple(each.describe(s_m) for each in self._built)
        return self.soils.borings_at(s_m, boring), built, wall_at(self.walls, s_m)

    def span_m(self, reach: Reach) -> Span:
        return self.line.s_at(reach.start_km), self.line.s_at(reach.end_km)


def by_levee(levees: Sequence[Levee], reaches: Sequence[AnyReach]) -> dict[Levee, list[AnyReach]]:
    """The reaches that lie on each levee, going upstream."""
    found: dict[Levee, list[AnyReach]] = {levee: [] for levee in levees}
    for reach in sorted(reaches, key=lambda each: each.start_km):
        named = {lv.line: lv for lv in levees if lv.line.is_named(reach.river, [reach.bank])}
        longest = int(np.diff(lengths_m(reach.xy)).argmax())
        on_it = Point(reach.xy[longest : longest + 2].mean(axis=0))
        found[named[nearest_line(list(named), on_it)[0]]].append(reach)
    return found


class LeveeInputs(ABC):
    """A group's inputs on one levee. `s` is metres along the levee, growing upstream."""

    at_walls = False  # whether a self-standing wall needs them too

    @property
    def boundaries_m(self) -> Sequence[float]:
        """Where a sub-reach has to end exactly, as at the end of a revetment."""
        return ()

    @property
    def loose_boundaries_m(self) -> Sequence[float]:
        """Where a sub-reach has to end roughly. Any other boundary close by serves as well."""
        return ()

    @abstractmethod
    def describe(self, s_m: float) -> str:
        """In a few words, what the sub-reach at this place has in common: its class."""

    @abstractmethod
    def applied_to(self, section: Section, place: LocalGround, s_m: float) -> Section:
        """The section with the group's inputs. `s_m` lies just inside its sub-reach."""


@dataclass(frozen=True)
class RiverContext:
    """The levees with their terrain and soils, and the layers that the user has given."""

    levees: Sequence[Levee]
    layers: Mapping[str, Layer]  # by input name
    frame: Frame
    river: RiverSettings
    feedback: Feedback
