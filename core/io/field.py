"""A column of a table, or a key of a file, declared once for all that reads, writes or shows it."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping

from ..base.language import mark, tr
from .units import Quantity

Limits = tuple[float, float]  # the least and the most, inclusive
UNLIMITED = (-math.inf, math.inf)
YES_NO = {"true": mark("Yes"), "false": mark("No")}


@dataclasses.dataclass(frozen=True, eq=False)
class Field:
    """What users type needs `headers`, and what results show needs a `label`."""

    key: str  # as it is stored, ending in its unit; a header may always be the key itself
    # Its other headers, without units and with spaces between, the usual Japanese one first.
    # Those after "|" are vague: they count only where no other header fits.
    headers: str = ""
    quantity: Quantity | None = None  # its unit, and those that are converted to it
    limits: Limits = UNLIMITED
    label: str = ""  # marked, with its unit
    stored: type | None = None  # without it, float if it has a quantity and else str
    codes: Mapping[str, str] = dataclasses.field(default_factory=dict)  # their titles are marked
    unlike: tuple[Field, ...] = ()  # fields whose headers could be mistaken for its own

    @property
    def value_type(self) -> type:
        return self.stored or (float if self.quantity else str)

    @property
    def title(self) -> str:
        """Its label in the current language, or else its key."""
        return tr(self.label) if self.label else self.key

    @property
    def japanese(self) -> str:
        """Its usual header, or else its key."""
        return (self.headers or self.key).split()[0]

    @property
    def template_header(self) -> str:
        """In both languages."""
        return f"{self.key} ({self.japanese})" if self.headers else self.key


def number_field(key: str, label: str, limits: Limits = UNLIMITED) -> Field:
    """A number that Teibo itself writes, and so in one unit only."""
    return Field(key, limits=limits, label=label, stored=float)
