"""The design table."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ...base.language import tr
from ...errors import InputError
from ...io.layers import Layer
from ...io.records import Record, records
from ..chainage.centerlines import river_of
from .conditions import Design
from .profile import Row

_LEVEL_M = (-100, 4000)


def read_design(layer: Layer, trapezoid: bool = True) -> list[Design]:
    """The trapezoid's columns are not read where a recorded flood takes its place."""
    rows = records(
        layer,
        DESIGN_COLUMNS if trapezoid else DESIGN_COLUMNS[:-3],
        ("river", *OPTIONAL_DESIGN_COLUMNS),
    )
    if not rows:
        raise InputError(tr("{file}: the design table has no rows", file=layer.name))
    return [_design(row, trapezoid) for row in rows]


def read_profile(layer: Layer, readers: Mapping[str, Callable[[Record, str], object]]) -> list[Row]:
    """Further columns, each with the function that reads its cell."""
    # The usual columns take their own headers first, so that none is mistaken for another.
    usual = ("river", *DESIGN_COLUMNS[1:], *OPTIONAL_DESIGN_COLUMNS)
    return [
        Row(
            river_of(row),
            row.banks(),
            row.km(),
            {column: read(row, column) for column, read in readers.items() if row.has(column)},
        )
        for row in records(layer, ("km",), tuple(dict.fromkeys((*usual, *readers))))
    ]


def _design(row: Record, trapezoid: bool) -> Design:
    def optional(column: str, low: float, high: float) -> float | None:
        return row.number(column, low, high) if row.has(column) else None

    design = Design(
        river=river_of(row),
        banks=row.banks(),
        km=row.km(),
        hwl_m=row.number("hwl_m", *_LEVEL_M),
        normal_level_m=row.number("normal_level_m", *_LEVEL_M),
        antecedent_rain_mm=row.number("antecedent_rain_mm", 0, 2000),
        design_rain_mm=row.number("design_rain_mm", 0, 3000),
        rise_h=row.number("rise_h", 0, 2000) if trapezoid else 0,
        peak_h=row.number("peak_h", 0, 2000) if trapezoid else 0,
        fall_m_h=row.number("fall_m_h", 0.01, 20) if trapezoid else 1,
        discharge_m3_s=optional("discharge_m3_s", 0, 300_000),
        groundwater_z_m=optional("groundwater_z_m", *_LEVEL_M),
    )
    if not 0 < design.hwl_m - design.normal_level_m < 50:
        raise row.error(
            tr(
                "hwl_m ({hwl:g}) must be above normal_level_m ({normal:g}), by less than 50 m",
                hwl=design.hwl_m,
                normal=design.normal_level_m,
            )
        )
    return design


DESIGN_COLUMNS = (
    "km",
    "hwl_m",
    "normal_level_m",
    "antecedent_rain_mm",
    "design_rain_mm",
    "rise_h",
    "peak_h",
    "fall_m_h",
)
OPTIONAL_DESIGN_COLUMNS = ("bank", "discharge_m3_s", "groundwater_z_m")
