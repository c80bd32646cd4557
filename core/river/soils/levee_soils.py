"""The soils along one levee: the borings that represent each place, and their soil columns."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...base.arrays import Floats
from ...base.language import mark, tr
from ...borings.column import SNAP_M, body_bottom_z_m, boring_column, log_strata
from ...borings.constants import SoilTable
from ...borings.log import DefaultSoils, LogLayer
from ...section.column import SoilColumn, Stratum
from ..settings import RiverSettings
from ..terrain.shape import LeveeShape
from .correlation import correlated
from .levee_borings import SAME_SECTION_M, LeveeBoring, nearest

TOP_M = 3.0  # the part of the foundation by which it is classed
LEAST_SPACING_M = 2.0  # nearer borings cannot give a slope
USUAL_HEIGHT_M = 5.0  # over which a default body of several layers is classed
FILL_WORDS = ("盛土", "堤体", "築堤", "fill")
CLASS_LETTERS = {"gravel": "G", "sand": "S", "silty_sand": "S"}  # the rest is C


@dataclass(frozen=True)
class NearestBorings:
    """The borings that represent a place. None stands for the default soils."""

    foundation: LeveeBoring | None
    body: LeveeBoring | None


class LeveeSoils:
    """One levee's borings and default soils, from which each place takes its soil columns."""

    def __init__(
        self,
        sites: Sequence[LeveeBoring],
        defaults: DefaultSoils | None,
        table: SoilTable,
        settings: RiverSettings,
    ) -> None:
        self.foundation_borings = [site for site in sites if site.in_foundation]
        self.body_borings = [site for site in sites if site.in_body]
        self.defaults, self.table, self._settings = defaults, table, settings

    @cached_property
    def changes_m(self) -> Floats:
        """Every distance along the levee at which the nearest borings may change."""
        reach_m = self._settings.boring_reach_m
        places = []
        for sites in (self.foundation_borings, self.body_borings):
            s_m = np.array([site.s_m for site in sites])
            places += [*(s_m - reach_m), *(s_m + reach_m), *((s_m[1:] + s_m[:-1]) / 2)]
        return np.unique(places)

    def borings_at(self, s_m: float, own: LeveeBoring | None = None) -> NearestBorings | None:
        """The borings for a place, or None where there is neither a boring nor a default soil.

        A section that is cut at a boring passes it as `own`.
        """
        reach_m = self._settings.boring_reach_m
        foundation = (
            own if own and own.in_foundation else nearest(self.foundation_borings, s_m, reach_m)
        )
        if foundation is None and self.defaults is None:
            return None
        if own and own.in_body:
            return NearestBorings(foundation, own)
        body = nearest(self.body_borings, s_m, reach_m if self.defaults else math.inf)
        return NearestBorings(foundation, body)

    def column(
        self, part: str, borings: NearestBorings, shape: LeveeShape, s_m: float
    ) -> SoilColumn:
        """The "body" or the "foundation" at a place, with what it assumes. Its last stratum goes
        on as far as it is needed."""
        site = borings.body if part == "body" else borings.foundation
        label = tr("body") if part == "body" else tr("foundation")
        toe_z_m = shape.toes_xz_m[1, 1]
        top_z_m = shape.crest_z_m if part == "body" else toe_z_m
        if site is None:
            note = tr("{part}: no boring shows it, so defaults are used", part=label)
            return SoilColumn("", top_z_m, self._default(part, toe_z_m), assumed=(note,))
        name, notes = site.boring.name, []
        if not site.at_levee:
            text = mark("{part}: from boring {boring}, {apart_m:.0f} m to the side")
            notes.append(tr(text, part=label, boring=name, apart_m=abs(site.x_m)))
        apart_m = abs(site.s_m - s_m)
        borrowed = part == "body" and borings.foundation not in (None, site)
        if apart_m > (SAME_SECTION_M if borrowed else self._settings.boring_measured_m + 1):
            text = mark("{part}: from boring {boring}, {apart_m:.0f} m away")
            notes.append(tr(text, part=label, boring=name, apart_m=apart_m))
        strata_at = self._body_at if part == "body" else self._foundation_at
        strata = strata_at(self._group(part, site), shape)
        return SoilColumn(name, top_z_m, tuple(strata), assumed=tuple(notes))

    def classes(self, borings: NearestBorings) -> tuple[str, str]:
        """C, S or G: the class that fills most of the body, and most of the top 3 m under it.

        Each is judged where its boring stands, so that one boring gives one class.
        """
        body, foundation = borings.body, borings.foundation
        if body:
            beds = self._body(body)
            body_class = _main_class(beds, body.shape.crest_z_m, body.base_z_m)
        else:
            body_class = _main_class(self._default("body", 0.0), USUAL_HEIGHT_M, 0.0)
        top_m = foundation.shape.toes_xz_m[1, 1] if foundation else 0.0
        beds = self._foundation(foundation) if foundation else self._default("foundation", 0.0)
        return body_class, _main_class(beds, top_m, top_m - TOP_M)

    def _default(self, part: str, toe_z_m: float) -> tuple[Stratum, ...]:
        layers = getattr(self.defaults, part, None) or (LogLayer(0.0, tr("fill"), "sand"),)
        return log_strata(layers, toe_z_m, part, self.table, "default")

    def _group(self, part: str, site: LeveeBoring) -> list[LeveeBoring]:
        """A boring, and any others at the levee that stand across the same section."""
        group = [site]
        others = self.body_borings if part == "body" else self.foundation_borings
        for other in others if site.at_levee else ():
            beside = all(abs(other.x_m - each.x_m) >= LEAST_SPACING_M for each in group)
            if beside and other.at_levee and abs(other.s_m - site.s_m) <= SAME_SECTION_M:
                group.append(other)
        return group

    def _body_at(self, group: Sequence[LeveeBoring], shape: LeveeShape) -> list[Stratum]:
        """The body's strata from a group of borings, moved to this levee's level and joined."""
        lift_m = bed_lift_m(group[0].shape, shape)
        columns = [
            _column(each, each.boring.ground_z_m + lift_m, _lifted(self._body(each), lift_m))
            for each in group
        ]
        beds = correlated(columns, shape.landside_toe_x_m)
        top_m = max(column.top_z_m for column in columns)
        if shape.crest_z_m > top_m + 1:
            beds.insert(0, Stratum(beds[0].soil.inferred(tr("carried up")), top_m))
        if beds[-1].bottom_z_m > max(each.base_z_m for each in group) + lift_m + SNAP_M:
            beds.append(Stratum(beds[-1].soil.inferred(tr("carried down")), -math.inf))
        return beds

    def _foundation_at(self, group: Sequence[LeveeBoring], shape: LeveeShape) -> list[Stratum]:
        """The foundation's strata from a group of borings, moved to this level and joined."""
        lift_m = bed_lift_m(group[0].shape, shape)
        columns = []
        for each in group:
            beds, top_m = _lifted(self._foundation(each), lift_m), each.foundation_top_z_m + lift_m
            # The landmost boring represents the land, right up to its surface.
            if each.x_m == max(other.x_m for other in group):
                if shape.toes_xz_m[1, 1] > top_m + SNAP_M:
                    beds.insert(0, Stratum(beds[0].soil.inferred(tr("carried up")), top_m))
                x_m, z_m = shape.surface_xz_m.T
                top_m = max(top_m, z_m[x_m >= shape.landside_toe_x_m].max())
            columns.append(_column(each, top_m, beds))
        return correlated(columns, shape.landside_toe_x_m)

    def _body(self, site: LeveeBoring) -> Sequence[Stratum]:
        """The strata of one log that lie in the body."""
        column = boring_column(site.boring, "body", self.table)
        beds, bottom_m = column.strata, body_bottom_z_m(column, site.base_z_m)
        # Beds that lie at the land's level and above the toe line are a natural bank, which
        # runs on to the river; fill in their place would seal them off from it.
        if any(bottom_m < bed.bottom_z_m <= site.foundation_top_z_m + SNAP_M for bed in beds):
            bottom_m = min(bottom_m, site.shape.toes_xz_m[0, 1] + SNAP_M)
        return beds[: 1 + sum(bed.bottom_z_m > bottom_m for bed in beds)]

    def _foundation(self, site: LeveeBoring) -> Sequence[Stratum]:
        """The strata of one log that lie under the body."""
        column = boring_column(site.boring, "foundation", self.table)
        beds, top_m = list(column.strata), site.foundation_top_z_m
        if site.in_body:
            top_m = body_bottom_z_m(column, top_m)
            # Fill that has sunk under the levee says nothing of the land beside it.
            beds = [
                Stratum(bed.soil.inferred(tr("below the toes")), bed.bottom_z_m)
                if any(word in bed.soil.name.lower() for word in FILL_WORDS)
                else bed
                for bed in beds
            ]
        return [bed for bed in beds[:-1] if bed.bottom_z_m < top_m] + beds[-1:]


def _column(site: LeveeBoring, top_z_m: float, beds: Sequence[Stratum]) -> SoilColumn:
    return SoilColumn(site.boring.name, top_z_m, tuple(beds), x_m=site.x_m)


def _lifted(beds: Sequence[Stratum], lift_m: float) -> list[Stratum]:
    return [Stratum(bed.soil, bed.bottom_z_m + lift_m) for bed in beds]


def bed_lift_m(bored: LeveeShape, here: LeveeShape) -> float:
    """How far the strata rise from the levee at a boring to the levee here.

    They follow the flood plain, as far as crest and toe have both moved. So a hollow at the toe
    alone cuts into a cover, and does not push it down.
    """
    moves_m = here.crest_z_m - bored.crest_z_m, here.toes_xz_m[1, 1] - bored.toes_xz_m[1, 1]
    return round(float(np.median([0, *moves_m])), 3)


def _main_class(beds: Sequence[Stratum], top_m: float, bottom_m: float) -> str:
    """G, S or C: whichever is thickest between two levels."""
    levels_m = np.clip([top_m, *(bed.bottom_z_m for bed in beds[:-1]), bottom_m], bottom_m, top_m)
    thickness_m = dict.fromkeys("GSC", 0.0)
    for bed, each_m in zip(beds, -np.diff(levels_m)):
        thickness_m[CLASS_LETTERS.get(bed.soil.kind, "C")] += round(each_m, 3)
    return max(thickness_m, key=thickness_m.__getitem__)
