"""A wall in a river's section: its layers from the borings, and its key `wall`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...base.language import tr
from ...river.levee import Levee
from ...river.soils.layering import body_floor, section_layer
from ...river.soils.levee_soils import LeveeSoils, NearestBorings
from ...river.stations import INSIDE_M, Station
from ...river.stretches import SubReach
from ...river.terrain.shape import LeveeShape
from ...section.column import Stratum
from ...section.model import SoilLayer
from ...section.retention import STANDARD
from ...section.soil import Soil
from ...section.soil_keys import standard_storage_1_m
from .keys import FILL
from .model import Wall

DEPTH_M = 150.0  # under the land: below any wall, its piles and its slip circles
_FILL_K_CM_S = 5e-3  # a section's soil has to have one; no check of a wall reads it


def with_high_waters(
    levee: Levee, stations: Iterable[tuple[SubReach, Station]]
) -> Iterator[tuple[SubReach, Station]]:
    """The stations, with one more wherever the high water is highest against a level wall."""

    def hwl_m(s_m: Floats | list[float]) -> Floats:
        return levee.terrain.design.hwl_m(np.interp(s_m, *levee.line.knots.T))

    for subreach, group in groupby(stations, key=lambda each: each[0]):
        own, (start_m, end_m) = [station for _, station in group], levee.span_m(subreach)
        for wall in levee.walls:
            low_m, high_m = max(start_m, wall.start_m), min(end_m, wall.end_m)
            if high_m - low_m > 2 * INSIDE_M:
                along_m = np.linspace(low_m + INSIDE_M, high_m - INSIDE_M, int(high_m - low_m) + 2)
                cut_m = [each.s_m for each in own if low_m <= each.s_m <= high_m]
                if hwl_m(along_m).max() > hwl_m(cut_m).max(initial=-np.inf) + 0.002:
                    own.append(Station(float(along_m[hwl_m(along_m).argmax()])))
        yield from ((subreach, each) for each in sorted(own, key=lambda each: each.s_m))


def wall_keys(wall: Wall) -> dict[str, Any]:
    """A wall's keys for a section file, without its fill: that is the section's body."""
    return {"kind": wall.kind, **{key: v for key, v in wall.given.items() if key not in FILL}}


def wall_layers(
    wall: Wall, soils: LeveeSoils, borings: NearestBorings, shape: LeveeShape, s_m: float
) -> tuple[tuple[SoilLayer, ...], tuple[str, ...], str]:
    """A wall's layers, what they assume, and the reason if the log is too short.

    The whole log counts, since a wall reaches deeper than seepage.
    """
    column = soils.column("foundation", borings, shape, s_m)
    *beds, last = column.strata
    base_m, top_m = wall["ground_z_m"] - DEPTH_M, shape.toes_xz_m[:, 1].max()
    lacking = ""
    if last.soil.kind == "rock":
        beds.append(Stratum(last.soil, base_m))
    else:
        if borings.foundation and _bottom_m(last) >= wall.lowest_z_m:
            lacking = tr(
                "boring {boring} ends at level {end_m:.2f} m, and the wall reaches {z_m:.2f} m",
                boring=borings.foundation.boring.name,
                end_m=_bottom_m(last),
                z_m=wall.lowest_z_m,
            )
        beds += [last, Stratum(last.soil.inferred(tr("carried down")), base_m)]
    layers = [SoilLayer("body", body_floor(shape.surface_xz_m, shape.toes_xz_m), _fill(wall))]
    for bed in beds:
        bottom_m = _bottom_m(bed)
        if base_m <= bottom_m < top_m:
            top_m = round(bottom_m, 4)
            layers.append(section_layer("foundation", np.array([[0, top_m]]), bed.soil))
    return tuple(layers), column.assumed, lacking


def _bottom_m(bed: Stratum) -> float:
    """A bed's bottom under the centerline."""
    line = bed.bottom_xz_m
    return bed.bottom_z_m if line is None else float(np.interp(0, *line.T))


def _fill(wall: Wall) -> Soil:
    sources = {key.removeprefix("fill_"): "default" if wall.lacks(key) else "user" for key in FILL}
    weight_kn_m3, c_kpa, phi_deg = (float(wall[key]) for key in FILL)
    return Soil(
        tr("Wall and its fill"),
        unit_weight_kn_m3=weight_kn_m3,
        c_kpa=c_kpa,
        phi_deg=phi_deg,
        k_cm_s=_FILL_K_CM_S,
        specific_storage_1_m=standard_storage_1_m(STANDARD["sand"]),
        sources=sources,
    )
