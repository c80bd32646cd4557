"""Design conditions along the river, and the flood that a section is given."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import overload

import numpy as np

from ...base.arrays import Floats
from ...base.language import input_error, tr
from ...base.terms import term
from ..chainage.line import LeveeLine
from ..settings import RiverSettings

AFTER_FLOOD_H = 6.0
PAST_TABLE_KM = 0.2  # an end row's levels are held this far


@dataclass(frozen=True)
class DesignConditions:
    """One row of the design table, or the conditions at one km."""

    river: str
    banks: tuple[str, ...]
    km: float
    hwl_m: float
    normal_level_m: float
    antecedent_rain_mm: float
    design_rain_mm: float
    rise_h: float
    peak_h: float
    fall_m_h: float
    discharge_m3_s: float | None = None
    groundwater_z_m: float | None = None


class DesignProfile:
    """The design table's rows for one levee."""

    def __init__(self, name: str, rows: Sequence[DesignConditions], line: LeveeLine) -> None:
        matching = [row for row in rows if line.is_named(row.river, row.banks)]
        if not matching:
            bank = term(line.bank).lower()
            if line.river:
                bank = tr("{bank} of {river}", bank=bank, river=line.river)
            raise input_error(
                "{name}: no row is for the {bank} ({where})", name=name, bank=bank, where=line.where
            )
        by_km: dict[float, DesignConditions] = {}
        # A row that names this river or bank alone overrides a general one.
        for row in sorted(matching, key=lambda row: (bool(row.river), -len(row.banks))):
            other = by_km.get(row.km)
            if other and other != row and other.banks == row.banks and other.river == row.river:
                raise input_error("{name}: two rows for km {km:g} differ", name=name, km=row.km)
            by_km[row.km] = row
        if len({row.river for row in matching if row.river}) > 1:
            raise input_error(
                "{where}: river is blank, but {name} has rows for several",
                where=line.where,
                name=name,
            )
        self.name = name
        self._rows = [by_km[km] for km in sorted(by_km)]
        self._km = np.array([row.km for row in self._rows])

    def covers(self, km: float) -> bool:
        """Whether the table applies at a km. One row serves all the river; several, their range."""
        return len(self._km) == 1 or bool(
            self._km[0] - PAST_TABLE_KM <= km <= self._km[-1] + PAST_TABLE_KM
        )

    @overload
    def hwl_m(self, km: float) -> float: ...
    @overload
    def hwl_m(self, km: Floats) -> Floats: ...
    def hwl_m(self, km: Floats | float) -> Floats | float:
        return np.interp(km, self._km, [each.hwl_m for each in self._rows])

    def at(self, km: float) -> DesignConditions:
        """The conditions at a km. Levels are interpolated; the rest holds to the next row."""
        row = self._rows[max(int(np.searchsorted(self._km, km + 1e-6)) - 1, 0)]
        wet = [each for each in self._rows if each.groundwater_z_m is not None]
        groundwater_z_m = row.groundwater_z_m
        if wet and wet[0].km <= km <= wet[-1].km:
            levels = [(each.km, each.groundwater_z_m) for each in wet]
            groundwater_z_m = float(np.interp(km, *np.array(levels).T))
        return replace(
            row,
            km=km,
            hwl_m=float(self.hwl_m(km)),
            normal_level_m=float(np.interp(km, self._km, [r.normal_level_m for r in self._rows])),
            groundwater_z_m=groundwater_z_m,
        )


def flood(
    design: DesignConditions,
    water_table_z_m: float,
    riverside_toe_z_m: float,
    settings: RiverSettings,
) -> tuple[Floats, Floats]:
    """River level [h, m] and rain [until h, mm/h] (河川堤防の構造検討の手引き 4.3).

    The design rain follows the antecedent rain and ends with the peak. The trapezoid rises from
    the normal level; the part of it under the water table is left off. It falls far enough to
    bare the riverside slope, even where the land's water table stands higher than that.
    """
    peak_m, normal_m = design.hwl_m, design.normal_level_m
    start_m, end_m = flood_ends_m(normal_m, peak_m, water_table_z_m, riverside_toe_z_m, settings)
    rise_h = max(design.rise_h * (peak_m - start_m) / (peak_m - normal_m), 0.01)
    peak_end_h, rain = rain_to_peak(design, rise_h + design.peak_h, settings)
    fall_end_h = peak_end_h + (peak_m - end_m) / design.fall_m_h
    river = [
        (0.0, start_m),
        (peak_end_h - design.peak_h - rise_h, start_m),
        (peak_end_h - design.peak_h, peak_m),
        (peak_end_h, peak_m),
        (fall_end_h, end_m),
        (fall_end_h + AFTER_FLOOD_H, end_m),
    ]
    return rising_times(np.array(river)), rain


def flood_ends_m(
    normal_m: float, peak_m: float, table_z_m: float, toe_z_m: float, settings: RiverSettings
) -> tuple[float, float]:
    """The levels from which a flood rises, and to which it falls at the riverside toe."""
    start_m = min(max(normal_m, table_z_m), peak_m)
    return start_m, min(start_m, max(normal_m, toe_z_m - settings.water_table_depth_m))


def rain_to_peak(
    design: DesignConditions, flood_h: float, settings: RiverSettings
) -> tuple[float, Floats]:
    """The hour at which the peak ends, `flood_h` after the rise begins, and the rain up to it."""
    antecedent_h = design.antecedent_rain_mm / settings.antecedent_mm_h
    rain_h = design.design_rain_mm / settings.design_mm_h
    peak_end_h = max(antecedent_h + rain_h, flood_h)
    rain = [
        (peak_end_h - rain_h - antecedent_h, 0.0),
        (peak_end_h - rain_h, settings.antecedent_mm_h),
        (peak_end_h, settings.design_mm_h),
    ]
    spells = np.round(rain, 4)
    return peak_end_h, spells[np.diff(spells[:, 0], prepend=0) > 0]


def rising_times(t_z: Floats) -> Floats:
    """The hydrograph rounded, without the points at which time does not advance."""
    t_z = np.round(t_z, 4) + 0.0
    return t_z[np.diff(t_z[:, 0], prepend=-1) > 0]
