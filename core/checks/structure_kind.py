"""What a kind of structure has to provide."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..section.keys import Keys
from .findings import Criterion, Outcome

MOST_SIZED_WALLS = 20  # in one run, unless the user asks for more


class Dimension(NamedTuple):
    """A key of the structure file that a layer can hold in one field."""

    key: str
    title: str  # marked, with its unit
    required: bool = False
    words: Mapping[str, str] = {}  # where it is no number: each code, and its marked title
    headers: tuple[str, ...] = ()  # the usual Japanese names of its field


@dataclass(frozen=True)
class Sizing:
    """The least dimensions that pass every check, by key; or none, and the reason."""

    dimensions: dict[str, float] = field(default_factory=dict)
    reason: str = ""


@dataclass(frozen=True)
class Kind:
    """`read` refuses by name what is missing or impossible; `check` and `size` take its answer."""

    name: str  # the file's `kind`
    title: str  # marked
    dimensions: tuple[Dimension, ...]
    criteria: tuple[Criterion, ...]
    read: Callable[[Keys], Any]
    check: Callable[[Any], Outcome]  # one finding for every criterion
    size: Callable[[Any], Sizing]
    # Checks of a standard dimension. Most are met exactly, so they govern only if they do not pass.
    rules: tuple[Criterion, ...] = ()
