"""What a kind of structure has to provide."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..io import units as u
from ..io.field import Field
from ..io.units import Quantity
from ..section.keys import Keys
from .findings import Criterion, Outcome

MOST_SIZED_WALLS = 20  # in one run, unless the user asks for more
# By the unit in which a label ends. Spellings are squashed: N/mm2 is "nmm2".
_QUANTITIES = {
    "m": u.LENGTH,
    "mm": u.GRAIN,
    "kPa": u.STRESS,
    "kN/m3": u.UNIT_WEIGHT,
    "m3/s": u.DISCHARGE,
    "cm/s": u.PERMEABILITY,
    "°": u.ANGLE,
    "mm2": Quantity("mm²", {"mm2": 1, "cm2": 100}),
    "cm3": Quantity("cm³", {"cm3": 1, "mm3": 1e-3}),
    "N/mm2": Quantity("N/mm²", {"nmm2": 1, "mpa": 1}),
}


@dataclass(frozen=True, eq=False)
class Dimension(Field):
    """A key of the structure file that a layer can hold in one field."""

    default: Any = None  # a fixed one; others follow from the structure itself
    required: bool = False
    symbol: str = ""  # in the standard's formulas


def number(
    key: str, label: str, headers: str, low: float, high: float, default: float | None = None,
    **more: Any,
) -> Dimension:  # fmt: skip
    """A dimension in the unit in which its label ends. `more` is `required` or `symbol`."""
    stated = re.search(r"\(([^()]*)\)$", unicodedata.normalize("NFKC", label))
    unit = stated[1] if stated else ""
    quantity = _QUANTITIES.get(unit) or Quantity(unit, {u.squash(unit): 1.0} if unit else {})
    quantity = u.LEVEL if key.endswith("_z_m") else quantity
    return Dimension(key, headers, quantity, (low, high), label, default=default, **more)


def choice(
    key: str, label: str, headers: str, codes: Mapping[str, str], default: str | None = None
) -> Dimension:
    return Dimension(key, headers, label=label, codes=codes, default=default)


def by_key(*dimensions: Dimension) -> dict[str, Dimension]:
    return {each.key: each for each in dimensions}


@dataclass(frozen=True)
class Sizing:
    """The least dimensions that pass every check, by key; or none, and the reason."""

    dimensions: dict[str, float] = field(default_factory=dict)
    reason: str = ""


@dataclass(frozen=True)
class Kind:
    """A kind of structure. `read` validates its keys; `check` and `size` take what that returns."""

    name: str  # the file's `kind`
    title: str  # marked
    dimensions: tuple[Dimension, ...]
    criteria: tuple[Criterion, ...]
    read: Callable[[Keys], Any]
    check: Callable[[Any], Outcome]  # one finding for every criterion
    size: Callable[[Any], Sizing]
    # Checks of a standard dimension. Most are met exactly, so they govern only if they do not pass.
    rules: tuple[Criterion, ...] = ()
