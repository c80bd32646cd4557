"""What each further group of checks knows along a levee."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from ..section.model import Section
from .terrain.terrain import Place


class Along(Protocol):
    """One group on one levee. `s` is metres along the levee, growing upstream."""

    @property
    def boundaries_m(self) -> Sequence[float]:
        """Where its sub-reaches end exactly, as at the end of a revetment."""

    @property
    def loose_boundaries_m(self) -> Sequence[float]:
        """Where they end roughly. Any other boundary close by serves as well."""

    def describe(self, s_m: float) -> str:
        """In a few words, what its sub-reach at this place has in common."""

    def furnished(self, section: Section, place: Place, s_m: float) -> Section:
        """The section with the group's inputs. `s_m` lies just inside its sub-reach."""
