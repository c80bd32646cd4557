"""Further columns of the design table, along one levee."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..chainage.line import LeveeLine


class Row(NamedTuple):
    river: str
    banks: tuple[str, ...]
    km: float
    values: Mapping[str, Any]  # without its blank cells


class DesignColumns:
    """Optional design columns on a levee. A row holds to the next upstream; a blank is none."""

    def __init__(self, rows: Sequence[Row], line: LeveeLine) -> None:
        matching = [row for row in rows if line.is_named(row.river, row.banks)]
        by_km: dict[float, dict[str, Any]] = {}
        # A row that names this river or bank alone overrides a general one.
        for row in sorted(matching, key=lambda row: (bool(row.river), -len(row.banks))):
            by_km.setdefault(row.km, {}).update(row.values)
        self._line, self._km = line, sorted(by_km)
        self._rows = [by_km[km] for km in self._km]

    def held(self, s_m: float) -> Mapping[str, Any]:
        """The values of the row that applies at a place."""
        return self._rows[self._index(s_m)] if self._rows else {}

    def level(self, column: str, s_m: float) -> float | None:
        """A level at a place, interpolated toward the next row upstream if that has one too."""
        index = self._index(s_m)
        if column not in self.held(s_m):
            return None
        pair = zip(self._km[index : index + 2], self._rows[index : index + 2])
        known = np.array([(km, row[column]) for km, row in pair if column in row])
        return float(np.interp(self._line.km(s_m), *known.T))

    def changes_m(self, held: Sequence[str], levels: Sequence[str] = ()) -> list[float]:
        """Where a held column changes, or a level begins or ceases to be given."""

        def state(row: Mapping[str, Any]) -> list[Any]:
            return [*(row.get(column) for column in held), *(column in row for column in levels)]

        steps = zip(self._km[1:], self._rows, self._rows[1:])
        return [self._line.s_at(km) for km, before, row in steps if state(before) != state(row)]

    def _index(self, s_m: float) -> int:
        return max(int(np.searchsorted(self._km, self._line.km(s_m) + 1e-6)) - 1, 0)
