"""The ground along one levee: its shape at any place, from surveys or a DEM."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from shapely.geometry import LineString

from ...base.arrays import Floats, runs
from ...base.language import mark, tr
from ..chainage.line import LeveeLine, Span, merged_spans, vertices, within
from ..design.conditions import DesignProfile
from ..settings import RiverSettings
from .crest_scan import CrestScan, deepest
from .dem import Dem
from .shape import LeveeShape, find_shape
from .slopes import NoGroundError
from .surveys import SQUARE_DEG, SurveyCrossing

DEM_REACH_M = (-170.0, 220.0)
WIDEST_RIVER_M = 3000.0
LEAST_HOLE_M = 5.0  # a shorter hole matters only if no cell beside it shows the crest
MET_M = 0.1  # a section where the crest is this far under the high water speaks for that dip
AT_SURVEY_M = 5.0  # a place this near a survey is that survey
EDGE_M = 0.55  # a sub-reach may end this far from the end of its wall, or of its type
CLEAR_M = 3.0  # an ordinary levee's ground is read at least this far from either
OTHER_LEVEE_M = 25.0  # a centerline nearer than this is the same levee, at a fork or a bend


@dataclass(frozen=True, eq=False)
class LocalGround:
    """The ground at one place on a levee; `shape` is None where `missing` says why."""

    s_m: float
    origin: Floats
    landward: Floats  # metres on the map for each metre of x
    shape: LeveeShape | None
    missing: str = ""
    profile_xz_m: Floats | None = None  # all the ground data, out to the levee across the river
    cell_m: float | None = None  # where that is a DEM's
    lender_km: float | None = None  # where it is borrowed from a survey
    question: str = ""  # its topic, where `missing` is an open question
    assumed: tuple[str, ...] = ()  # of how that survey lies, which bears on every width

    def on_map(self, x_m: Floats) -> Floats:
        """The map coordinates of offsets from the centerline."""
        return self.origin + x_m[:, None] * self.landward


class Terrain:
    """A levee's ground: from a survey where there is one, else the DEM, else the nearest survey."""

    def __init__(
        self,
        line: LeveeLine,
        others: Sequence[LeveeLine],
        design: DesignProfile,
        surveys: Sequence[SurveyCrossing],
        dem: Dem | None,
        settings: RiverSettings,
        outside_m: Sequence[Span] = (),
    ) -> None:
        """No section borrows ground from `outside_m`, the spans outside the standards."""
        self.line, self.design, self.surveys, self.dem = line, design, surveys, dem
        self._others, self._settings = others, settings
        self.outside_m = merged_spans(outside_m)
        apart = [(start_m - EDGE_M, end_m + EDGE_M) for start_m, end_m in outside_m]
        self._surveys_m = np.array([np.inf if within(apart, c.s_m) else c.s_m for c in surveys])
        self._surveyed: dict[int, LocalGround] = {}
        self._cut: dict[float, LocalGround] = {}

    def grid_m(self, spacing_m: float) -> list[float]:
        """Places at whole multiples of a spacing, in official km."""
        low, high = self.line.knots[[0, -1], 1] * 1000 / spacing_m
        steps = np.arange(np.ceil(low - 1e-6), high + 1e-6)
        return [self.line.s_at(step * spacing_m / 1000) for step in steps]

    def stations_m(self, spacing_m: float) -> Floats:
        """Where sections are always cut: at every survey, and on the grid if there is a DEM."""
        return np.sort([*(each.s_m for each in self.surveys), *self.dem_stations_m(spacing_m)])

    def dem_stations_m(self, spacing_m: float) -> list[float]:
        """The places of the grid that are not at a survey; none without a DEM."""
        surveys_m = np.array([crossing.s_m for crossing in self.surveys])
        grid_m = self.grid_m(spacing_m) if self.dem else []
        return [s for s in grid_m if not (np.abs(surveys_m - s) <= AT_SURVEY_M).any()]

    def has_ground(self) -> bool:
        """Whether any survey or any cell of the DEM lies on the line."""
        dem = self.dem
        along_m = np.linspace(0, self.line.length_m, int(self.line.length_m / 50) + 3)
        cells = (dem.cell_m(xy) for xy in self.line.point(along_m)) if dem else ()
        return bool(self.surveys) or any(cells)

    @cached_property
    def scan(self) -> CrestScan | None:
        return CrestScan(self.dem, self.line) if self.dem else None

    def breaks_m(self, cut_m: Floats) -> list[float]:
        """Where the DEM needs further sections than these: at both ends of each hole in it, and
        at the bottom of each dip of the crest under the high water that none has met."""
        scan, found = self.scan, []
        if scan is None:
            return []
        along_m, short_m = scan.along_m, scan.short_m(self.design.hwl_m(scan.km))
        for hole in runs(np.isnan(scan.z_m)):
            wide = len(along_m[hole]) * scan.step_m >= LEAST_HOLE_M
            if wide or self.surveys:  # surveys stand in for what the DEM lacks
                short_m[hole] = 0
            if wide and not self.surveys:
                found += along_m[hole][[0, -1]].tolist()
        for dip in runs(short_m > 0):
            # A section on a dip's rim may yet find the crest high enough.
            met_m = np.interp(cut_m, along_m[dip], np.minimum(short_m[dip], MET_M), 0, 0)
            if met_m.max(initial=0) < min(short_m[dip].max(), MET_M):
                found.append(float(along_m[deepest(short_m, dip)]))
        return list(dict.fromkeys(found))

    def surveyed(self, index: int) -> LocalGround:
        """The ground at one of the levee's surveys."""
        if np.isinf(self._surveys_m[index]):
            return self.at(self.surveys[index].s_m)
        if index not in self._surveyed:
            crossing = self.surveys[index]
            place = self._read(crossing.s_m, crossing.landward, crossing.xz_m, None)
            if shape := place.shape:
                notes, warnings = crossing.survey.assumed, shape.warnings
                if crossing.skew_deg > SQUARE_DEG:
                    text = mark("The survey is {skew_deg:.0f}° off square, and was projected")
                    warnings += (tr(text, skew_deg=crossing.skew_deg),)
                shape = replace(shape, assumptions=(*shape.assumptions, *notes), warnings=warnings)
                place = replace(place, shape=shape.with_linings(crossing.linings), assumed=notes)
            self._surveyed[index] = place
        return self._surveyed[index]

    def at(self, s_m: float) -> LocalGround:
        """The ground at a place, read a little clear of any span outside the standards."""
        for span in self.outside_m:
            for edge_m, side in zip(span, (-1, 1)):
                if -EDGE_M < side * (s_m - edge_m) < CLEAR_M:
                    clear_m = float(np.clip(edge_m + side * CLEAR_M, 0, self.line.length_m))
                    return replace(self._at(clear_m), s_m=s_m, origin=self.line.point(s_m))
        return self._at(s_m)

    def _at(self, s_m: float) -> LocalGround:
        apart_m = np.abs(self._surveys_m - s_m)
        if len(apart_m) and apart_m.min() <= AT_SURVEY_M:
            return replace(
                self.surveyed(int(apart_m.argmin())), s_m=s_m, origin=self.line.point(s_m)
            )
        if s_m not in self._cut:
            place = self._from_dem(s_m) if self.dem else None
            if place is None or (place.shape is None and len(apart_m)):
                place = self._borrowed(s_m, apart_m)
            self._cut[s_m] = place
        return self._cut[s_m]

    def dem_profile(self, s_m: float) -> tuple[Floats, float] | None:
        """The DEM's unbroken run of ground through the centerline, and its cell size."""
        origin = self.line.point(s_m)
        cell_m = self.dem.cell_m(origin) if self.dem else None
        if self.dem is None or cell_m is None:
            return None
        step_m = max(round(cell_m / 2, 2), 0.25)
        x_m = np.arange(*np.ceil(np.array(DEM_REACH_M) / step_m)) * step_m
        z_m = self.dem.elevations_m(origin + x_m[:, None] * self.line.landward(s_m))
        holes_m = x_m[np.isnan(z_m)]
        run = (x_m > holes_m[holes_m <= 0].max(initial=-np.inf)) & (
            x_m < holes_m[holes_m >= 0].min(initial=np.inf)
        )
        return (np.column_stack([x_m, z_m])[run], cell_m) if run.any() else None

    def _from_dem(self, s_m: float) -> LocalGround:
        profile = self.dem_profile(s_m)
        if profile is None:
            return self._missing(s_m, tr("the DEM has no ground here"))
        return self._read(s_m, self.line.landward(s_m), *profile)

    def _borrowed(self, s_m: float, apart_m: Floats) -> LocalGround:
        reach_m = self._settings.survey_reach_m
        if not len(apart_m) or apart_m.min() > reach_m:
            return self._missing(s_m, tr("no survey lies within {reach_m:g} m", reach_m=reach_m))
        km = self.line.km(s_m)
        if not self.design.covers(km):
            return self._missing(s_m, tr("{name} does not reach this km", name=self.design.name))
        lender = self.surveyed(int(apart_m.argmin()))
        lender_km = self.line.km(lender.s_m)
        if lender.shape is None or lender.profile_xz_m is None:
            reason = tr(
                "at the nearest survey (km {km:.3f}) {cause}", km=lender_km, cause=lender.missing
            )
            return self._missing(s_m, reason, lender.question)
        # A levee follows the high water's slope, so the shape keeps its freeboard.
        lift_m = round(self.design.at(km).hwl_m - self.design.at(lender_km).hwl_m, 3)
        shape = replace(
            lender.shape,
            surface_xz_m=np.round(lender.shape.surface_xz_m + np.array([0, lift_m]), 4),
            assumptions=(
                tr("shape: borrowed from the survey at km {km:.3f}", km=lender_km),
                *lender.shape.assumptions,
            ),
        )
        return replace(
            self._missing(s_m, ""),
            shape=shape,
            profile_xz_m=lender.profile_xz_m + np.array([0, lift_m]),
            lender_km=lender_km,
            assumed=lender.assumed,
        )

    def _missing(self, s_m: float, reason: str, question: str = "") -> LocalGround:
        place = s_m, self.line.point(s_m), self.line.landward(s_m)
        return LocalGround(*place, None, reason, question=question)

    def _read(
        self, s_m: float, landward: Floats, xz_m: Floats, cell_m: float | None
    ) -> LocalGround:
        km = self.line.km(s_m)
        if not self.design.covers(km):
            return self._missing(s_m, tr("{name} does not reach this km", name=self.design.name))
        design, origin = self.design.at(km), self.line.point(s_m)
        # Past the levee across the river lies other people's land.
        ray = LineString([origin - OTHER_LEVEE_M * landward, origin - WIDEST_RIVER_M * landward])
        met = [vertices(ray.intersection(other.geometry)) for other in self._others]
        far_m = ((np.vstack([np.empty((0, 2)), *met]) - origin) @ landward) / (landward @ landward)
        reaches_far_bank = len(far_m) > 0
        if reaches_far_bank and far_m.max() > xz_m[0, 0]:
            xz_m = xz_m[max(int(np.argmax(xz_m[:, 0] >= far_m.max())) - 1, 0) :]
        try:
            shape = find_shape(xz_m, design.hwl_m, design.normal_level_m, cell_m, reaches_far_bank)
        except NoGroundError as error:
            return self._missing(s_m, str(error), error.question)
        return LocalGround(s_m, origin, landward, shape, profile_xz_m=xz_m, cell_m=cell_m)
