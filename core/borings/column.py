"""A log as a column of soils at their elevations, with what it does not say filled in."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from ..base.arrays import Floats
from ..base.language import tr
from ..base.terms import term
from ..section.model import Soil
from .constants import SoilTable, soil_of
from .log import Boring, LogLayer, most_adverse

BEDROCK_M = 5.0  # thinner rock with soil beneath is a boulder, a slab or rock fill
SNAP_M = 0.3  # a logged boundary this near the toe line is the bottom of the fill


class Bed(NamedTuple):
    """Soil down to a level, from the bed before."""

    bottom_z_m: float
    soil: Soil
    line: Floats | None = None  # its bottom, where that slopes


def logged_beds(
    layers: Sequence[LogLayer],
    n_values: Sequence[float | None],
    collar_z_m: float,
    part: str,
    table: SoilTable,
    given: str,
) -> list[Bed]:
    """Every layer of some thickness, down to bedrock."""
    kept: list[tuple[LogLayer, float | None]] = []
    top_m = -math.inf if layers[0].bottom_depth_m <= 0 else 0.0
    for index, (layer, n_value) in enumerate(zip(layers, n_values)):
        if layer.bottom_depth_m <= top_m:
            continue
        rock = list(takewhile(lambda each: each.soil in ("rock", "unknown"), layers[index:]))
        soil_below = index + len(rock) < len(layers)
        # Rock fill may be as thick as a levee is high, so rock near the collar must be thicker.
        if (
            layer.soil == "rock"
            and soil_below
            and rock[-1].bottom_depth_m - max(top_m, BEDROCK_M) < BEDROCK_M
        ):
            layer = replace(layer, soil="unknown")
        kept.append((layer, n_value))
        top_m = layer.bottom_depth_m
        if layer.soil == "rock":
            break
    classes = [layer.soil for layer, _ in kept]
    beds = []
    for index, (layer, n_value) in enumerate(kept):
        known = layer.soil != "unknown"
        if not known:
            layer = replace(layer, soil=_adverse_neighbour(classes, index))
        soil = soil_of(layer, n_value, part, table, given)
        if not known:
            soil = unlogged(
                soil, tr("soil unknown, taken as {soil}", soil=term(layer.soil).lower())
            )
        if layer.inferred:
            soil = replace(soil, logged=False)
        beds.append(Bed(collar_z_m - layer.bottom_depth_m, soil))
    return beds


def boring_beds(boring: Boring, part: str, table: SoilTable) -> list[Bed]:
    n_values = [boring.n_value(index) for index in range(len(boring.layers))]
    return logged_beds(boring.layers, n_values, boring.ground_z_m, part, table, "test")


def _adverse_neighbour(classes: list[str], index: int) -> str:
    neighbours = [
        next((soil for soil in side if soil != "unknown"), "rock")
        for side in (classes[index::-1], classes[index:])
    ]
    worst = most_adverse(neighbours)
    return "sand" if worst == "rock" else worst  # no soil to go by


def body_bottom_z_m(beds: Sequence[Bed], toe_line_z_m: float) -> float:
    """Where a log through the levee leaves its body.

    Without the snap, a few centimetres of fill would pose as a cover, or as a sand seam.
    """
    nearest_m = min((bed.bottom_z_m for bed in beds), key=lambda z: abs(z - toe_line_z_m))
    return nearest_m if abs(nearest_m - toe_line_z_m) <= SNAP_M else toe_line_z_m


def unlogged(soil: Soil, note: str) -> Soil:
    return replace(soil, name=tr("{soil} ({note})", soil=soil.name, note=note), logged=False)
