"""Logs and default soils as the soil columns on which liquefaction is judged."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from ...base.language import tr
from ...borings.column import SNAP_M, body_bottom_z_m, boring_beds, logged_beds
from ...borings.constants import SoilTable
from ...borings.log import Boring, DefaultSoils, LogLayer
from ...river.soils.evidence import FILL_WORDS
from ...river.soils.siting import Sited
from .column import COHESIVE, GRADING, Blow, Column, Stratum
from .profile import Profile, liquefaction_profile

UNREAD_WATER_M = 0.5  # under the collar, where a log has no reading
MOST_SUNK_M = 3.0  # for soil that the log does not call fill; thicker, it is a natural bed
_OLDER = re.compile("洪積|更新[世統]|pleistocene|diluvial", re.IGNORECASE)  # no-tr


def log_column(boring: Boring, table: SoilTable) -> Column:
    collar_m, water_m = boring.ground_z_m, boring.water_depth_m
    return Column(
        boring.name,
        collar_m,
        _strata(boring.layers, collar_m, table, "test"),
        tuple(Blow(round(collar_m - t.middle_m, 3), t.n, t.grading) for t in boring.spt),
        None if water_m is None else round(collar_m - water_m, 3),
    )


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


def sited_column(site: Sited, table: SoilTable) -> Column:
    """Through the levee, the body goes on down for as long as the log calls its soil fill."""
    column = log_column(site.boring, table)
    if not site.in_body:
        return column
    beds = boring_beds(site.boring, "foundation", table)
    bottom_m = body_bottom_z_m(beds, site.foundation_top_z_m)
    lower = (each for each in column.strata if each.bottom_z_m < bottom_m - 1e-3)
    fill = takewhile(lambda each: any(word in each.name.lower() for word in FILL_WORDS), lower)
    bottom_m = round(min((each.bottom_z_m for each in fill), default=bottom_m), 3)
    clay_m = _sunk_to_z_m(column, bottom_m) if bottom_m >= site.base_z_m - SNAP_M else None
    bottom_m = bottom_m if clay_m is None else clay_m
    sunk_m = round(max(site.base_z_m - bottom_m, 0.0), 3)
    return replace(column, body_bottom_z_m=bottom_m, sunk_m=sunk_m, sunk_guessed=clay_m is not None)


def _sunk_to_z_m(column: Column, toes_z_m: float) -> float | None:
    """Where one pervious layer that runs from well within the body meets clay under the toes."""
    for top_z_m, stratum, under in zip(column.tops_z_m, column.strata, column.strata[1:]):
        across = top_z_m >= toes_z_m + 1 and SNAP_M < toes_z_m - stratum.bottom_z_m <= MOST_SUNK_M
        if across and stratum.soil not in COHESIVE and under.soil in COHESIVE:
            return stratum.bottom_z_m
    return None


def default_column(
    defaults: DefaultSoils, table: SoilTable, crest_z_m: float, toe_z_m: float
) -> Column:
    strata = _strata((*defaults.body, *defaults.foundation), toe_z_m, table, "default")
    top_z_m = max(crest_z_m, toe_z_m)
    return Column(
        tr("Default soils"),
        top_z_m,
        tuple(stratum for stratum in strata if stratum.bottom_z_m < top_z_m),
        body_bottom_z_m=toe_z_m,
        assumed=(tr("no boring is near enough"),),
    )


def lifted(column: Column, lift_m: float) -> Column:
    def moved(z_m: float) -> float:
        return round(z_m + lift_m, 3)

    water_m, body_m = column.water_z_m, column.body_bottom_z_m
    return replace(
        column,
        top_z_m=moved(column.top_z_m),
        strata=tuple(replace(each, bottom_z_m=moved(each.bottom_z_m)) for each in column.strata),
        blows=tuple(blow._replace(z_m=moved(blow.z_m)) for blow in column.blows),
        water_z_m=None if water_m is None else moved(water_m),
        body_bottom_z_m=None if body_m is None else moved(body_m),
    )


def _strata(
    layers: Sequence[LogLayer], collar_z_m: float, table: SoilTable, given: str
) -> tuple[Stratum, ...]:
    """Classes and weights are those of the seepage check. Nothing under bedrock is kept."""
    strata = []
    for bed in logged_beds(layers, [None] * len(layers), collar_z_m, "foundation", table, given):
        soil, depth_m = bed.soil, collar_z_m - bed.bottom_z_m
        layer = next(x for x in layers if math.isclose(x.bottom_depth_m, depth_m, abs_tol=1e-9))
        keys = ("unit_weight_kn_m3", "k_cm_s")
        defaults = [key for key in keys if key not in layer.constants] + ["soil"] * (
            not soil.logged
        )
        strata.append(
            Stratum(
                name=soil.name,
                soil=soil.soil or layer.soil,
                bottom_z_m=round(bed.bottom_z_m, 3),
                unit_weight_kn_m3=soil.unit_weight_kn_m3,
                n_value=layer.constants.get("n_value"),
                grading={key: layer.constants[key] for key in GRADING if key in layer.constants},
                k_cm_s=soil.k_cm_s,
                alluvial=not _OLDER.search(layer.name),
                defaults=tuple(defaults),
                described=layer.soil != "unknown",
            )
        )
    return tuple(strata)
