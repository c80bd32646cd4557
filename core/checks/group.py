"""How a group of checks is declared. groups.py lists those that there are."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..base.language import mark
from ..base.verdicts import NO_DATA, NOT_REQUIRED
from ..drawing.legends import MapStyle
from ..drawing.markup import Html
from ..drawing.scene import Scene
from ..io.field import Field
from ..io.layers import Layer
from ..river.inputs import LayerInput
from ..river.levee import LeveeInputs, RiverContext
from ..section.model import Section
from .findings import Criterion, Finding, Outcome

# A status and a marked reason, for `Group.at_wall`.
UNCHECKED_AT_WALL = NO_DATA, mark("this check does not cover a self-standing wall")
REPLACED_AT_WALL = NOT_REQUIRED, mark("it is a self-standing wall, which has its own checks")


@dataclass(frozen=True)
class RiverInputs:
    """What a group reads along a river."""

    # One for each of the context's levees. The second argument is the group's settings.
    read: Callable[[RiverContext, Any], Sequence[LeveeInputs]]
    # Whether these layers, by input name, call for the group where no groups are named.
    asked: Callable[[Mapping[str, Layer]], bool]
    design_columns: tuple[Field, ...] = ()  # its own columns of the design table
    layers: tuple[LayerInput, ...] = ()  # its own layers; each becomes a flag and a parameter


@dataclass(frozen=True)
class Stages:
    """The stages of a check in which a later one may overrule an earlier one."""

    titles: Mapping[str, str]  # marked, by code; the worst first
    reached: Callable[[Sequence[Finding]], str | None]  # the code, for one section
    deciding: Callable[[Sequence[Finding]], Sequence[Finding]]  # those that are not overruled


@dataclass(frozen=True)
class Group:
    """Checks that are run together, with all that the rest of Teibo has to know of them.

    Every default is on the safe side. A criterion for which `check` gives no finding is
    `no_data`, and so are all of them at a wall.
    """

    name: str  # in `--checks`, and the stem of its result fields
    title: str  # marked
    criteria: tuple[Criterion, ...]
    check: Callable[[Section, Any], Outcome]  # the second argument is its settings
    asked: Callable[[Section], bool]  # whether a section file calls for it where none is named

    occasional: tuple[Criterion, ...] = ()  # criteria that only some sections have
    settings: type | None = None  # a frozen dataclass of `setting` fields
    validate: Callable[[Section], object] | None = None  # raises InputError for a bad key
    river: RiverInputs | None = None
    at_wall: tuple[str, str] = UNCHECKED_AT_WALL
    stages: Stages | None = None
    topics: Mapping[str, str] = field(default_factory=dict)  # of its open questions; marked

    # Unless it sets each finding's basis itself, any assumed input of a section counts against it.
    sets_basis: bool = False
    uses_borings: bool = True  # whether a distant boring makes its verdict `assumed`

    # Both are called only for an outcome that has a `detail`.
    working: Callable[[Section, Outcome, Any], Html] | None = None  # its part of the sheet
    figure: Callable[[Section, Outcome, float, float], Scene | None] | None = None  # in the dock
    styles: Mapping[str, MapStyle] = field(default_factory=dict)  # besides that of its verdict
    # Marked, for a field such as {name}_class that is not to be called after the group's title.
    labels: Mapping[str, str] = field(default_factory=dict)

    @property
    def all_criteria(self) -> tuple[Criterion, ...]:
        return self.criteria + self.occasional

    def own(self, findings: Iterable[Finding]) -> list[Finding]:
        checks = {criterion.check for criterion in self.all_criteria}
        return [finding for finding in findings if finding.check in checks]

    def unchecked(self, status: str, reason: str) -> list[Finding]:
        """A finding without a verdict for each criterion."""
        return [criterion.without_verdict(status, reason) for criterion in self.criteria]
