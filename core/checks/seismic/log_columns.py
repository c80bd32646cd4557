"""Logs and default soils as the soil columns on which liquefaction is judged."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import takewhile

from ...base.language import tr
from ...borings.column import SNAP_M, body_bottom_z_m, boring_column, log_strata
from ...borings.constants import SoilTable
from ...borings.log import Boring, DefaultSoils
from ...river.soils.levee_borings import LeveeBoring
from ...river.soils.levee_soils import FILL_WORDS
from ...section.column import SoilColumn, Stratum
from ...section.soil import COHESIVE_SOILS
from .profile import Profile, liquefaction_profile

UNREAD_WATER_M = 0.5  # under the collar, where a log has no reading
MOST_SUNK_M = 3.0  # for soil that the log does not call fill; thicker, it is a natural bed


def log_column(boring: Boring, table: SoilTable) -> SoilColumn:
    """A log by itself. Each test is judged with its own N, so the layers take no mean."""
    column = boring_column(boring, "foundation", table, mean_n=False)
    return replace(column, strata=_rounded(column.strata))


def log_profile(boring: Boring, table: SoilTable, zone: str, every_silt: bool = False) -> Profile:
    """FL of a log by itself: its collar is the ground surface, and its reading the water table."""
    column = log_column(boring, table)
    water_z_m = column.water_z_m
    if water_z_m is None:
        note = tr(
            "no water level was read, so it is put {depth_m:g} m down", depth_m=UNREAD_WATER_M
        )
        column, water_z_m = replace(column, assumed=(note,)), column.top_z_m - UNREAD_WATER_M
    return liquefaction_profile(column, zone, water_z_m, every_silt=every_silt)


def levee_column(site: LeveeBoring, table: SoilTable) -> SoilColumn:
    """Through the levee, the body goes on down for as long as the log calls its soil fill."""
    column = log_column(site.boring, table)
    if not site.in_body:
        return column
    unrounded = boring_column(site.boring, "foundation", table)
    bottom_m = body_bottom_z_m(unrounded, site.foundation_top_z_m)
    lower = (each for each in column.strata if each.bottom_z_m < bottom_m - 1e-3)
    fill = takewhile(lambda each: any(word in each.soil.name.lower() for word in FILL_WORDS), lower)
    bottom_m = round(min((each.bottom_z_m for each in fill), default=bottom_m), 3)
    clay_m = _sunk_to_z_m(column, bottom_m) if bottom_m >= site.base_z_m - SNAP_M else None
    bottom_m = bottom_m if clay_m is None else clay_m
    sunk_m = round(max(site.base_z_m - bottom_m, 0.0), 3)
    return replace(column, body_bottom_z_m=bottom_m, sunk_m=sunk_m, sunk_guessed=clay_m is not None)


def _sunk_to_z_m(column: SoilColumn, toes_z_m: float) -> float | None:
    """Where one pervious layer that runs from well within the body meets clay under the toes."""
    for top_z_m, stratum, under in zip(column.tops_z_m, column.strata, column.strata[1:]):
        across = top_z_m >= toes_z_m + 1 and SNAP_M < toes_z_m - stratum.bottom_z_m <= MOST_SUNK_M
        if across and stratum.soil.kind not in COHESIVE_SOILS and under.soil.kind in COHESIVE_SOILS:
            return stratum.bottom_z_m
    return None


def default_column(
    defaults: DefaultSoils, table: SoilTable, crest_z_m: float, toe_z_m: float
) -> SoilColumn:
    """The whole column is noted as assumed, so the values that it gives count as the user's."""
    layers = (*defaults.body, *defaults.foundation)
    strata = _rounded(log_strata(layers, toe_z_m, "foundation", table, "user"))
    top_z_m = max(crest_z_m, toe_z_m)
    return SoilColumn(
        tr("Default soils"),
        top_z_m,
        tuple(stratum for stratum in strata if stratum.bottom_z_m < top_z_m),
        body_bottom_z_m=toe_z_m,
        assumed=(tr("no boring is near enough"),),
    )


def _rounded(strata: Iterable[Stratum]) -> tuple[Stratum, ...]:
    return tuple(Stratum(each.soil, round(each.bottom_z_m, 3)) for each in strata)
