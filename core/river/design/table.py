"""The design table: its usual columns, and a group's further ones along a levee."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...base.language import input_error
from ...io.field import Field
from ...io.layers import Layer
from ...io.records import Record, records
from ..chainage.fields import KM, RIVER, banks_of, river_of
from ..chainage.line import LeveeLine
from .conditions import DesignConditions
from .fields import (
    DESIGN_FIELDS,
    DISCHARGE,
    GROUNDWATER,
    LEVELS_AND_RAIN,
    OPTIONAL,
    REQUIRED,
    TRAPEZOID,
)


def read_design(layer: Layer, trapezoid: bool = True) -> list[DesignConditions]:
    """The design table's rows. `trapezoid` is False where a recorded flood replaces its columns."""
    rows = records(layer, REQUIRED if trapezoid else (KM, *LEVELS_AND_RAIN), (RIVER, *OPTIONAL))
    if not rows:
        raise input_error("{file}: the design table has no rows", file=layer.name)
    return [_design(row, trapezoid) for row in rows]


def read_profile(
    layer: Layer, fields: Sequence[Field], read: Callable[[Record, Field], object] = Record.value
) -> list[Row]:
    """A group's own fields of the design table. `read` reads a cell that is not blank."""
    # The usual fields take their own headers first, so that none is mistaken for another.
    return [
        Row(
            river_of(row),
            banks_of(row),
            row.km(KM),
            {field.key: read(row, field) for field in fields if row.has(field)},
        )
        for row in records(layer, (KM,), (*DESIGN_FIELDS, *fields))
    ]


def _design(row: Record, trapezoid: bool) -> DesignConditions:
    place = river_of(row), banks_of(row), row.km(KM)
    values: dict[str, Any] = {"rise_h": 0, "peak_h": 0, "fall_m_h": 1}
    values.update({f.key: row.number(f) for f in LEVELS_AND_RAIN + TRAPEZOID * trapezoid})
    values.update({f.key: row.number_or_none(f) for f in (DISCHARGE, GROUNDWATER)})
    design = DesignConditions(*place, **values)
    if not 0 < design.hwl_m - design.normal_level_m < 50:
        raise row.error(
            "hwl_m ({hwl:g}) must be above normal_level_m ({normal:g}), by less than 50 m",
            hwl=design.hwl_m,
            normal=design.normal_level_m,
        )
    return design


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
