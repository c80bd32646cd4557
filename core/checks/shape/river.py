"""The shape group along one levee."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, reduce
from typing import Any

import numpy as np

from ...base.arrays import runs
from ...base.language import listed, tr
from ...base.verdicts import FAIL
from ...io.field import Field
from ...io.layers import Layer
from ...io.records import Record
from ...river.design.fields import DISCHARGE, NORMAL_LEVEL
from ...river.design.table import DesignColumns, Row, read_profile
from ...river.levee import LeveeInputs, RiverContext
from ...river.revetments import Revetments, read_revetments
from ...river.settings import RiverSettings
from ...river.terrain.crest_scan import deepest
from ...river.terrain.shape import LeveeShape
from ...river.terrain.terrain import AT_SURVEY_M, LocalGround, Terrain
from ...section.model import Section
from ...section.works.fills import with_shape_inputs_after_fill
from .check import check_shape
from .criteria import FREEBOARD, SURGE_CREST, required_m
from .fields import DESIGN_COLUMNS, NEEDS, RUNUP
from .inputs import revetted_z_m
from .outline import without_walls
from .settings import ShapeSettings

DIP_M = 15.0  # a dip's own sub-reach reaches at least this far each way
_BESIDE_M = 0.05


class ShapeOnLevee(LeveeInputs):
    """Ends sub-reaches where the required section changes, or the levee starts to fall short."""

    at_walls = True  # they have to have the same freeboard and width

    def __init__(
        self,
        terrain: Terrain,
        profile: DesignColumns,
        revetments: Revetments,
        river: RiverSettings,
        check: ShapeSettings,
    ) -> None:
        self._terrain, self._profile, self._revetments = terrain, profile, revetments
        self._check = check
        self._stations_m: list[float] = terrain.stations_m(river.spacing).tolist()
        self._surveys_m = np.array([crossing.s_m for crossing in terrain.surveys])

    @cached_property
    def boundaries_m(self) -> list[float]:
        return sorted({*self._rule_changes_m, *self._dips_m()})

    @cached_property
    def _rule_changes_m(self) -> list[float]:
        held = [field.key for field in (DISCHARGE, *DESIGN_COLUMNS) if field is not RUNUP]
        places_m = [*self._profile.changes_m(held, ["runup_z_m"]), *self._revetments.ends_m]
        return [s for s in places_m if self._rules(s - _BESIDE_M) != self._rules(s + _BESIDE_M)]

    @cached_property
    def loose_boundaries_m(self) -> list[float]:
        """Places halfway between sections that fall short in different ways."""
        places_m, shortfalls = list(self._shortfalls), list(self._shortfalls.values())
        # One good section among bad ones is as likely noise as not.
        for at in range(1, len(shortfalls) - 1):
            if shortfalls[at - 1] == shortfalls[at + 1] > shortfalls[at]:
                shortfalls[at] = shortfalls[at - 1]
        # Where the rules change there is a boundary already.
        sides = np.searchsorted(self.boundaries_m, places_m, "right")
        return [
            (places_m[at] + places_m[at + 1]) / 2
            for at in range(len(shortfalls) - 1)
            if shortfalls[at] != shortfalls[at + 1] and sides[at] == sides[at + 1]
        ]

    def describe(self, s_m: float) -> str:
        (freeboard_m, width_m), row = self._required_m(s_m), self._profile.held(s_m)
        words = []
        if freeboard_m:
            words.append(tr("freeboard {freeboard_m:g} m", freeboard_m=freeboard_m))
        if width_m:
            words.append(tr("crest {width_m:g} m", width_m=width_m))
        if row.get("parapet_height_m"):
            words.append(tr("with parapet"))
        if "runup_z_m" in row:
            words.append(tr("storm surge"))
        if self._revetted(s_m):
            words.append(tr("with revetment"))
        return listed(words) or tr("no design discharge")

    def applied_to(self, section: Section, place: LocalGround, s_m: float) -> Section:
        row = self._profile.held(s_m)
        keys = {field.key: row[field.key] for field in DESIGN_COLUMNS if field.key in row}
        runup_m = self._profile.level("runup_z_m", s_m)
        if runup_m is not None:
            keys["runup_z_m"] = round(runup_m, 3)
        here = self._revetments.at(s_m)
        for side, top_m in self._revetted(s_m).items():
            top = {"top_z_m": top_m} if np.isfinite(top_m) else {}
            own = (each for each in here if (each.slope == "landside") == (side == "landside"))
            loose = {"facing": "riprap"} if all(each.facing == "riprap" for each in own) else {}
            keys.setdefault("revetments", []).append({"slope": side, **top, **loose})
        keys.update(self._ground(place))
        if place.assumed:
            keys["assumed"] = list(place.assumed)
        # On a boundary, the discharge is that of the section's own sub-reach.
        section = replace(section, discharge_m3_s=row.get("discharge_m3_s"))
        return reduce(
            with_shape_inputs_after_fill, section.works, section.with_inputs("shape", keys)
        )

    def _required_m(self, s_m: float) -> tuple[float | None, float | None]:
        row = self._profile.held(s_m)
        keys = "discharge_m3_s", "required_freeboard_m", "required_crest_width_m"
        return required_m(*map(row.get, keys))

    def _rules(self, s_m: float) -> tuple[object, ...]:
        row = self._profile.held(s_m)
        keys = "parapet_height_m", "parapet_width_m", "pavement_thickness_m", "surge_freeboard_m"
        return self._required_m(s_m), [*map(row.get, keys)], "runup_z_m" in row, self._revetted(s_m)

    def _revetted(self, s_m: float) -> dict[str, float]:
        here = self._revetments.at(s_m)
        return revetted_z_m((each.slope, each.dimensions.get("top_z_m")) for each in here)

    def _ground(self, place: LocalGround) -> dict[str, Any]:
        """Where the ground line comes from, and any wall that was cleaned off it."""
        terrain, apart_m = self._terrain, np.abs(self._surveys_m - place.s_m)
        at_survey = bool((apart_m <= AT_SURVEY_M).any())
        cell_m = terrain.dem.cell_m(place.origin) if terrain.dem and not at_survey else None
        nearest = int(apart_m.argmin()) if len(apart_m) else None
        own = None if nearest is None else terrain.surveyed(nearest).shape
        if nearest is None or own is None or (cell_m and not _is_borrowed(place.shape, own)):
            return {"cell_m": round(cell_m, 3)} if cell_m else {}
        keys: dict[str, Any] = {"surveyed": True}
        if not at_survey:
            keys["borrowed"] = True
        xz_m = terrain.surveys[nearest].xz_m
        line = np.column_stack([np.maximum.accumulate(xz_m[:, 0]), xz_m[:, 1]])
        wall = without_walls(line, own.crest_x_m[0] - 0.5, own.crest_x_m[1] + 0.5)[1]
        if wall and wall.top_z_m > own.crest_z_m + 0.1:
            keys["wall_height_m"] = round(wall.top_z_m - own.crest_z_m, 3)
            keys["wall_width_m"] = round(wall.width_m, 3)
        return keys

    @cached_property
    def _shortfalls(self) -> dict[float, set[str]]:
        """At each station that has a levee: whether it is too "low", and whether too "thin"."""
        found = {}
        for s_m in self._stations_m:
            place = self._terrain.at(s_m)
            if place.shape and not place.shape.no_levee:
                hwl_m = float(self._terrain.design.hwl_m(self._terrain.line.km(s_m)))
                section = self.applied_to(
                    _shape_only_section(place.shape, hwl_m), place, s_m + _BESIDE_M
                )
                found[s_m] = {
                    "low" if finding.check in (FREEBOARD.check, SURGE_CREST.check) else "thin"
                    for finding in check_shape(section, self._check).findings
                    if finding.status == FAIL
                }
        return found

    def _dips_m(self) -> list[float]:
        """The ends of each dip of a DEM's crest between two sections that miss it."""
        scan, stations_m = self._terrain.scan, np.array(self._stations_m)
        if scan is None:
            return []
        along_m = scan.along_m
        steps_m = np.unique([0.0, *self._rule_changes_m, self._terrain.line.length_m])
        earth_m = np.array(
            [self._required_earth_m(s_m) for s_m in (steps_m[1:] + steps_m[:-1]) / 2]
        )
        earth_m = earth_m[np.searchsorted(steps_m, along_m) - 1]
        short_m = scan.short_m(self._terrain.design.hwl_m(scan.km) + earth_m)
        short_m[np.isnan(scan.z_m)] = 0
        gaps = np.searchsorted(stations_m, along_m)
        for gap in np.unique(gaps[short_m > 0]):
            beside = [self._shortfalls.get(s_m) for s_m in stations_m[max(gap - 1, 0) : gap + 1]]
            if all(each is None for each in beside) or any("low" in (x or ()) for x in beside):
                short_m[gaps == gap] = 0
        dips = [deepest(short_m, run) for run in runs(short_m > self._check.dem_tolerance_m)]
        taken_m: list[float] = []
        ends_m: list[float] = []
        for s_m in along_m[sorted(dips, key=lambda at: -short_m[at])].tolist():
            # No wider than leaves out the stations, so that it gets a section of its own.
            half_m = min(DIP_M, np.abs(stations_m - s_m).min() - 1)
            if half_m > 1 and all(abs(s_m - other_m) > 2 * DIP_M for other_m in taken_m):
                taken_m.append(s_m)
                ends_m += [s_m - half_m, s_m + half_m]
        return ends_m

    def _required_earth_m(self, s_m: float) -> float:
        """How far above the high water the earth has to reach."""
        row = self._profile.held(s_m)
        added_m = row.get("parapet_height_m") or -row.get("pavement_thickness_m", 0)
        return float((self._required_m(s_m)[0] or np.nan) - added_m)


def _is_borrowed(shape: LeveeShape | None, surveyed: LeveeShape) -> bool:
    """Whether a place has borrowed a survey's shape, as it does where a DEM shows no levee."""
    return shape is not None and np.array_equal(
        shape.surface_xz_m[:, 0], surveyed.surface_xz_m[:, 0]
    )


def _shape_only_section(shape: LeveeShape, hwl_m: float) -> Section:
    """A section with no more than the shape group needs."""
    return Section(
        name="",
        surface_xz_m=shape.surface_xz_m,
        riverside_toe_x_m=shape.riverside_toe_x_m,
        landside_toe_x_m=shape.landside_toe_x_m,
        crest_x_m=shape.crest_x_m,
        layers=(),
        initial_water_table_z_m=shape.land_z_m,
        river_t_h_z_m=np.array([[0, round(hwl_m, 4)]]),
        rain_until_h_mm_h=np.empty((0, 2)),
    )


def asked(layers: Mapping[str, Layer]) -> bool:
    """Whether the design table fills any column of the shape group."""
    return "design" in layers and any(row.values for row in _rows(layers["design"]))


def read(context: RiverContext, settings: ShapeSettings) -> list[LeveeInputs]:
    """Read the design table's shape columns and the revetments, for each levee."""
    rows = _rows(context.layers["design"])
    return [
        ShapeOnLevee(
            levee.terrain, DesignColumns(rows, levee.line), revetments, context.river, settings
        )
        for levee, revetments in zip(context.levees, read_revetments(context))
    ]


def _rows(layer: Layer) -> list[Row]:
    return read_profile(layer, (DISCHARGE, *DESIGN_COLUMNS), _cell)


def _cell(row: Record, field: Field) -> float:
    value = row.number(field)
    if field in NEEDS and not row.has(NEEDS[field]):
        raise row.error(
            "{column} is given, but not {needed}", column=field.key, needed=NEEDS[field].key
        )
    if field is RUNUP and row.has(NORMAL_LEVEL) and value < row.number(NORMAL_LEVEL):
        raise row.error(
            "runup_z_m ({value:g}) lies below the normal level; give an elevation", value=value
        )
    return value
