"""The base class of a group's inputs along one levee."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from ..section.model import Section
from .terrain.terrain import LocalGround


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
