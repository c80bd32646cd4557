"""Reading the keys of a JSON object, refusing by name what makes no sense."""

from __future__ import annotations

import difflib
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Union

import numpy as np

from ..base.arrays import Floats
from ..base.language import input_error, listed, tr
from ..errors import InputError
from ..io.field import Field

MOST_POINTS = 20_000
FARTHEST_M = 1e7

Json = Union[None, bool, float, str, Sequence["Json"], Mapping[str, "Json"]]  # no-tr


class Keys:
    """One JSON object, and where it stands in its file."""

    def __init__(self, data: object, where: str) -> None:
        if not isinstance(data, Mapping):
            raise input_error("{where}: expected an object with keys, {{...}}", where=where)
        self.data, self.where = data, where
        self._read: set[str] = set()

    def error(self, key: str, cause: str, /, **values: object) -> InputError:
        """The error that refuses a key, worded as by `tr`."""
        cause = tr(cause, **values)
        return input_error("{where}: {key} {cause}", where=self.where, key=key, cause=cause)

    def has(self, key: str) -> bool:
        self._read.add(key)
        return self.data.get(key) is not None

    def get(self, key: str, default: Any = None) -> Any:
        """The value; without a default, the key is required."""
        if self.has(key):
            return self.data[key]
        if default is None:
            raise self.error(key, "is missing")
        return default

    def unread(self) -> dict[str, Any]:
        """The keys that were not asked for. One that looks like a misspelling is refused."""
        others = {key: value for key, value in self.data.items() if key not in self._read}
        absent = sorted(self._read - set(self.data))
        for key in list(others)[:1000]:
            for meant in difflib.get_close_matches(str(key)[:60].lower(), absent, 1, 0.88):
                raise self.error(key, "is not a key of this format; is {meant} meant?", meant=meant)
        return others

    def number(
        self, key: str, low: float = -FARTHEST_M, high: float = FARTHEST_M, hint: str = ""
    ) -> float:
        value = self.get(key)
        if not is_number(value):
            raise self.error(key, "is {value:.60}, which is not a number", value=repr(value))
        if not low <= value <= high:
            raise self.error(
                key,
                "is {value:g}; it must be from {low:g} to {high:g}{hint}",
                value=value,
                low=low,
                high=high,
                hint=hint,
            )
        return float(value)

    def optional(
        self, key: str, low: float = -FARTHEST_M, high: float = FARTHEST_M, hint: str = ""
    ) -> float | None:
        """A number that may be left out."""
        return self.number(key, low, high, hint) if self.has(key) else None

    def within(self, field: Field) -> float:
        """A number within the limits of its field."""
        return self.number(field.key, *field.limits)

    def given(self, fields: Iterable[Field]) -> dict[str, float]:
        """By key, those of these numbers that are there."""
        return {field.key: self.within(field) for field in fields if self.has(field.key)}

    def choice(self, key: str, choices: Sequence[str], default: str | None = None) -> str:
        value = self.get(key, default)
        if not isinstance(value, str) or value not in choices:
            raise self.error(
                key,
                "is {value:.60}; use one of {choices}",
                value=repr(value),
                choices=listed(choices),
            )
        return value

    def flag(self, key: str, default: bool = False) -> bool:
        value = self.get(key, default)
        if value not in (True, False):
            raise self.error(key, "is {value:.60}; use true or false", value=repr(value))
        return bool(value)

    def items(self, key: str, most: int, default: list[Any] | None = None) -> list[Any]:
        value = self.get(key, default)
        if not isinstance(value, (list, tuple)):
            raise self.error(key, "must be a list, [...]")
        if len(value) > most:
            raise self.error(
                key, "has {count} entries; the limit is {most}", count=len(value), most=most
            )
        return list(value)

    def numbers(self, key: str) -> list[float]:
        values = self.items(key, MOST_POINTS)
        if not all(is_number(value) for value in values):
            raise self.error(key, "must be a list of numbers")
        return values

    def points(self, key: str, least: int, ordered: str = "", most: int = MOST_POINTS) -> Floats:
        """A list of pairs. `ordered` names their first member, if it may never fall."""
        rows = self.items(key, most)
        for index, row in enumerate(rows, 1):
            pair = isinstance(row, (list, tuple)) and len(row) == 2
            if not pair or not all(is_number(v) and abs(v) <= FARTHEST_M for v in row):
                raise self.error(
                    key,
                    "has {row:.60} as point {index}; give two numbers",
                    row=repr(row),
                    index=index,
                )
        if len(rows) < least:
            raise self.error(key, "needs at least {least} points", least=least)
        points = np.array(rows, float).reshape(-1, 2)
        back = np.flatnonzero(np.diff(points[:, 0]) < 0)
        if ordered and back.size:
            raise self.error(
                key,
                "goes backward at point {index}; {ordered} may not fall",
                index=back[0] + 2,
                ordered=ordered,
            )
        return points


def is_number(value: object) -> bool:
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        return False
    return abs(value) < 1e300 and math.isfinite(value)
