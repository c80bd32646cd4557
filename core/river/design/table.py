"""The design table."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ...base.language import tr
from ...errors import InputError
from ...io.field import Field
from ...io.layers import Layer
from ...io.records import Record, records
from ..chainage.fields import KM, RIVER, banks_of, river_of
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
from .profile import Row


def read_design(layer: Layer, trapezoid: bool = True) -> list[DesignConditions]:
    """The design table's rows. `trapezoid` is False where a recorded flood replaces its columns."""
    rows = records(layer, REQUIRED if trapezoid else (KM, *LEVELS_AND_RAIN), (RIVER, *OPTIONAL))
    if not rows:
        raise InputError(tr("{file}: the design table has no rows", file=layer.name))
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
            tr(
                "hwl_m ({hwl:g}) must be above normal_level_m ({normal:g}), by less than 50 m",
                hwl=design.hwl_m,
                normal=design.normal_level_m,
            )
        )
    return design
