"""The erosion group along one levee (河川堤防の構造検討の手引き 5.2)."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...base.language import listed, mark, tr
from ...base.verdicts import FAIL, PASS
from ...io.field import Field
from ...io.layers import Layer
from ...io.records import Record
from ...io.words import one_in, refusal
from ...river.chainage.line import LeveeLine
from ...river.design.fields import NORMAL_LEVEL
from ...river.design.table import DesignColumns, Row, read_profile
from ...river.levee import LeveeInputs, RiverContext
from ...river.revetments import Revetments, read_revetments
from ...river.settings import RiverSettings
from ...river.terrain.terrain import LocalGround, Terrain
from ...section import ground
from ...section.model import Section
from ...section.works.fills import filled_side, with_erosion_inputs_after_fill
from .bank import Bank, measure_bank
from .bends import BEND_TITLES, Bend, channel_plan, plan_steps_m
from .check import ASKING
from .fields import BED_SLOPE, DEEPEST_BED, DESIGN_COLUMNS, ENERGY_SLOPE, NUMBERS, SEGMENT
from .inputs import ErosionInputs, segment_of
from .lateral import check_berm
from .settings import ErosionSettings
from .site import site_of

LEVEL = DEEPEST_BED.key
HELD = [field.key for field in DESIGN_COLUMNS if field is not DEEPEST_BED]
NOISE_M = 150.0  # a shorter stretch is not set apart unless it may be worse than its neighbours
WATER_SLOPE_KM = 0.5  # the high water's slope is taken this far each way
_WORDS = {
    **BEND_TITLES,
    FAIL: mark("narrow berm"),
    "riverside": mark("high-water revetment"),
    "low_bank": mark("low-water revetment"),
}
# Spreadsheets turn 2-1 and 2-2 into days of February.
_SEGMENT = re.compile(
    r"(?:セグメント|segment|seg\.?)?(m|1|3)(?:\.0)?|"
    r"(?:セグメント|segment|seg\.?|\d{4}[-/年]0?|0)?2(?:[-−‐ー―_./月]0?)([12])日?(?:t?00:00:00)?|"
    r"0?([12])-feb"
)


class ErosionOnLevee(LeveeInputs):
    """Ends sub-reaches where the segment, the plan shape, the berm or the revetments change."""

    def __init__(
        self,
        terrain: Terrain,
        opposite: Sequence[LeveeLine],
        profile: DesignColumns,
        revetments: Revetments,
        river: RiverSettings,
        check: ErosionSettings,
    ) -> None:
        self._terrain, self._opposite, self._profile = terrain, opposite, profile
        wetted = [(span, each) for span, each in revetments.placed if each.slope != "landside"]
        self._revetments, self._river, self._check = Revetments(wetted), river, check
        self._stations_m = terrain.stations_m(river.spacing)
        self._surveys_m = np.array([crossing.s_m for crossing in terrain.surveys])
        self._banks: dict[float, Bank | None] = {}

    @cached_property
    def boundaries_m(self) -> list[float]:
        """Where a revetment ends, or a value of the design table changes."""
        return sorted({*self._profile.changes_m(HELD, [LEVEL]), *self._revetments.ends_m})

    @cached_property
    def loose_boundaries_m(self) -> list[float]:
        """The ends of bends, and halfway between a narrow berm and a wide one."""
        stations_m, berms = self._stations_m, self._berm_statuses

        def gap(s_m: float) -> int:
            return int(np.searchsorted(stations_m, s_m - 0.01))

        # A bend that no section meets needs both its ends, to get one.
        missed = [bend for bend in self.bends if gap(bend.start_m) == gap(bend.end_m)]
        found_m = [end_m for bend in missed for end_m in (bend.start_m, bend.end_m)]
        bends_m = [end_m for bend in self.bends for end_m in (bend.start_m, bend.end_m)]
        halfway_m = [
            float(stations_m[at : at + 2].mean())
            for at in range(len(berms) - 1)
            if berms[at] != berms[at + 1]
        ]
        # Between two sections one boundary serves for all, where they are close.
        for s_m in (*bends_m, *halfway_m):
            near_m = (each for each in (*self.boundaries_m, *found_m) if abs(each - s_m) < NOISE_M)
            if not any(gap(each) == gap(s_m) for each in near_m):
                found_m.append(s_m)
        return found_m

    def describe(self, s_m: float) -> str:
        row, bend = self._profile.held(s_m), self._bend(s_m)
        segment = segment_of(row.get("segment", ""), row)[0]
        codes = [bend.side if bend else "straight"]
        berms = self._berm_statuses
        if berms and berms[np.abs(self._stations_m - s_m).argmin()] == FAIL:
            codes.append(FAIL)
        codes += sorted({each.slope for each in self._revetments.at(s_m)}, reverse=True)
        words = [tr("segment {segment}", segment=segment)] if segment else []
        return listed([*words, *(tr(_WORDS[code]) for code in codes)])

    def applied_to(self, section: Section, place: LocalGround, s_m: float) -> Section:
        keys: dict[str, Any] = self._numbers(place, s_m)
        bend, segment = self._bend(s_m), self._profile.held(s_m).get("segment")
        keys.update({"segment": segment} if segment else {}, bend=bend.side if bend else "straight")
        if bend and bend.side != "unknown":
            keys["bend_radius_m"] = max(round(bend.radius_m, 1), 1)
            keys["channel_width_m"] = max(round(bend.width_m, 1), 1)
        if self._revetments.at(s_m):
            keys["revetments"] = [each.to_dict() for each in self._revetments.at(s_m)]
        if place.assumed:
            keys["assumed"] = list(place.assumed)
        if place.profile_xz_m is not None:
            keys["from_dem"] = place.cell_m is not None
            line = _riverside_profile(place.profile_xz_m, section.shoulders_x_m[1])
            keys["profile_xz_m"] = np.round(ground.simplified(line, 0.05), 2).tolist()
        section = section.with_inputs("erosion", keys)
        if place.shape and "riverside" in map(filled_side, section.works):
            return with_erosion_inputs_after_fill(
                section, place.shape.riverside_toe_x_m - section.riverside_toe_x_m
            )
        return section

    @cached_property
    def bends(self) -> list[Bend]:
        line = self._terrain.line
        s_m = plan_steps_m(line)
        measured_m = np.full(len(s_m), np.nan)
        for station_m in self._stations_m:
            bank = self._bank(station_m)
            if bank and bank.width_m:
                measured_m[np.abs(s_m - station_m).argmin()] = bank.width_m
        given_m = np.array([self._profile.held(s).get("channel_width_m", np.nan) for s in s_m])
        return channel_plan(line, self._opposite, measured_m, given_m).bends()

    def _bend(self, s_m: float) -> Bend | None:
        return next((bend for bend in self.bends if bend.start_m <= s_m <= bend.end_m), None)

    def _hwl_m(self, s_m: float) -> float:
        return float(self._terrain.design.hwl_m(self._terrain.line.km(s_m)))

    def _numbers(self, place: LocalGround, s_m: float) -> dict[str, float]:
        terrain, row = self._terrain, self._profile.held(s_m)
        numbers = {field.key: row[field.key] for field in NUMBERS if field.key in row}
        deepest_z_m = self._profile.level(LEVEL, s_m)
        if deepest_z_m is not None:
            numbers[LEVEL] = round(deepest_z_m, 3)
        km = terrain.line.km(place.s_m)
        numbers["normal_level_m"] = round(terrain.design.at(km).normal_level_m, 3)
        # The steeper side counts, since the level is held past the table's ends.
        rises_m = np.diff(terrain.design.hwl_m(km + WATER_SLOPE_KM * np.array([-1, 0, 1])))
        numbers["water_slope"] = round(float(rises_m.max(initial=0)) / 1000 / WATER_SLOPE_KM, 8)
        if place.lender_km is not None:
            numbers["borrowed_from_km"] = place.lender_km
        depths_m = self._surveyed_depths_m(place.s_m) if place.cell_m else []
        if depths_m:
            numbers["nearby_bed_z_m"] = round(self._hwl_m(place.s_m) - max(depths_m), 3)
        return numbers

    def _surveyed_depths_m(self, s_m: float) -> list[float]:
        """The bed's depth under the high water, at the next surveys down- and upstream."""
        after = int(np.searchsorted(self._surveys_m, s_m))
        beside_m = self._surveys_m[max(after - 1, 0) : after + 1]
        near_m = beside_m[np.abs(beside_m - s_m) <= self._river.survey_reach_m]
        banks = ((self._hwl_m(each), self._bank(each)) for each in near_m)
        return [hwl_m - bank.bed_xz_m[1] for hwl_m, bank in banks if bank and bank.shows_bed]

    def _bank(self, s_m: float) -> Bank | None:
        if s_m not in self._banks:
            place, design = self._terrain.at(s_m), self._terrain.design
            shape, self._banks[s_m] = place.shape, None
            if shape and place.profile_xz_m is not None:
                levels = design.at(self._terrain.line.km(s_m))
                self._banks[s_m] = measure_bank(
                    _riverside_profile(place.profile_xz_m, shape.crest_x_m[1]),
                    shape.riverside_toe_x_m,
                    levels.hwl_m,
                    levels.normal_level_m,
                    shape.no_levee,
                )
        return self._banks[s_m]

    @cached_property
    def _berm_statuses(self) -> list[str]:
        """At each station, the verdict on lateral erosion as if there were no revetment."""
        found = [self._berm_status(s_m) for s_m in self._stations_m]
        short = [at for at, status in enumerate(found) if status != PASS]
        for before, after in zip(short, short[1:]):
            wide_m = np.ptp(self._stations_m[[before, after]]) * (1 - 1 / (after - before))
            if found[before] == found[after] and wide_m < NOISE_M:
                found[before:after] = [found[before]] * (after - before)
        return found

    def _berm_status(self, s_m: float) -> str:
        place, bank = self._terrain.at(s_m), self._bank(s_m)
        if bank is None:
            return ""
        segment = self._profile.held(s_m).get("segment", "")
        inputs = ErosionInputs(self._numbers(place, s_m), segment, from_dem=bool(place.cell_m))
        given = inputs, bank, self._hwl_m(s_m), bank.toe_xz_m[1], self._check
        best, worst = site_of(*given, worst=False), site_of(*given, worst=True)
        return check_berm(best, worst, self._check).status


def _riverside_profile(xz_m: Floats, shoulder_x_m: float) -> Floats:
    """The profile as far as the crest. Points that step back are a wall's overhangs."""
    line = np.column_stack([np.maximum.accumulate(xz_m[:, 0]), xz_m[:, 1]])
    return ground.between(line, line[0, 0], max(shoulder_x_m, line[0, 0]) + 1)


def asked(layers: Mapping[str, Layer]) -> bool:
    rows = _rows(layers["design"]) if "design" in layers else []
    return any(key in row.values for row in rows for key in ASKING)


def read(context: RiverContext, settings: ErosionSettings) -> list[LeveeInputs]:
    rows, lines = _rows(context.layers["design"]), [levee.line for levee in context.levees]
    if "revetments" not in context.layers:
        context.feedback.warn(
            "No revetments are given, so erosion is checked as if all banks were bare or grass"
        )
    return [
        ErosionOnLevee(
            levee.terrain,
            [other for other in lines if _faces(levee.line, other)],
            DesignColumns(rows, levee.line),
            revetments,
            context.river,
            settings,
        )
        for levee, revetments in zip(context.levees, read_revetments(context))
    ]


def _faces(line: LeveeLine, other: LeveeLine) -> bool:
    return other.bank != line.bank and other.is_named(line.river, [other.bank])


def _rows(layer: Layer) -> list[Row]:
    return read_profile(layer, DESIGN_COLUMNS, _cell)


def _cell(row: Record, field: Field) -> str | float:
    if field is SEGMENT:
        return _segment(row, field)
    if field in (BED_SLOPE, ENERGY_SLOPE):
        return _slope(row, field)
    value = row.number(field)
    bed = field is DEEPEST_BED and row.has(NORMAL_LEVEL)
    if bed and value > row.number(NORMAL_LEVEL):
        raise refusal(row, field, tr("an elevation below the normal level"))
    return value


def _segment(row: Record, field: Field) -> str:
    text = "".join(unicodedata.normalize("NFKC", row.text(field)[:80]).lower().split())
    match = _SEGMENT.fullmatch(text.lstrip("'"))
    if not match:
        raise refusal(row, field, "M, 1, 2-1, 2-2, 3")
    return match[1].upper() if match[1] else f"2-{match[2] or match[3]}"


def _slope(row: Record, field: Field) -> float:
    """1/1000, 0.001 or 1000."""
    number, inverse = one_in(row, field)
    if unicodedata.normalize("NFKC", row.text(field)).lower() in ("level", "水平"):
        number = 0
    slope = 1 / number if number > 0 and (inverse or number > 1) else number
    if not field.limits[0] <= slope <= field.limits[1] or (inverse and not number):
        raise refusal(row, field, tr("a slope such as 1/1000 or 0.001"))
    return slope
