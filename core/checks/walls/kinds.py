"""The four kinds of self-standing levee."""

from __future__ import annotations

from functools import partial

from ..structure_kind import Kind
from .check import check_wall, criteria_of
from .criteria import RULES
from .keys import KEYS, TITLES
from .reading import read_wall
from .sizing import size_wall

KINDS: tuple[Kind, ...] = tuple(
    Kind(
        name,
        title,
        tuple(KEYS[name].values()),
        criteria_of(name),
        partial(read_wall, name),
        check_wall,
        size_wall,
        rules=RULES,
    )
    for name, title in TITLES.items()
)
