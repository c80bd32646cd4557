"""How sections are checked."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.settings import validate
from .groups import GROUPS

# A dataclass lists the fields of its last base first.
_OWN = [group.settings for group in reversed(GROUPS.values()) if group.settings]


@dataclass(frozen=True)
class CheckSettings(*_OWN):  # type: ignore[misc]
    """The settings of all groups, by keyword. Each group's page under docs/ explains its own."""

    def __post_init__(self) -> None:
        validate(self)
