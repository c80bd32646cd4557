"""A boring log as a soil column, with what the log does not say filled in."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from ..base.language import tr
from ..base.terms import term
from ..section.column import SoilColumn, SptTest, Stratum
from .constants import SoilTable, soil_of
from .log import Boring, LogLayer, most_adverse

BEDROCK_M = 5.0  # thinner rock with soil beneath is a boulder, a slab or rock fill
SNAP_M = 0.3  # a logged boundary this near the toe line is the bottom of the fill


def boring_column(boring: Boring, part: str, table: SoilTable, mean_n: bool = True) -> SoilColumn:
    """A log with the constants that its soils have in the "body" or in the "foundation".

    With `mean_n`, a layer that is given no N takes the mean of its tests.
    """
    collar_m, water_m = boring.ground_z_m, boring.water_depth_m
    n_values = [boring.n_value(index) for index in range(len(boring.layers))] if mean_n else ()
    return SoilColumn(
        boring.name,
        collar_m,
        log_strata(boring.layers, collar_m, part, table, "test", n_values),
        tuple(SptTest(round(collar_m - t.middle_m, 3), t.n, t.grading) for t in boring.spt),
        None if water_m is None else round(collar_m - water_m, 3),
    )


def log_strata(
    layers: Sequence[LogLayer],
    collar_z_m: float,
    part: str,
    table: SoilTable,
    given: str,
    n_values: Sequence[float | None] = (),
) -> tuple[Stratum, ...]:
    """Every layer of some thickness, down to bedrock. `given` is the source of the layers' own
    constants, and `n_values` stand in place of their own N."""
    n_values = n_values or [layer.constants.get("n_value") for layer in layers]
    kept: list[tuple[LogLayer, float | None]] = []
    top_m = -math.inf if layers[0].bottom_depth_m <= 0 else 0.0
    for index, (layer, n_value) in enumerate(zip(layers, n_values)):
        if layer.bottom_depth_m <= top_m:
            continue
        rock = list(takewhile(lambda each: each.soil in ("rock", "unknown"), layers[index:]))
        soil_below = index + len(rock) < len(layers)
        # Rock fill may be as thick as a levee is high, so rock near the collar must be thicker.
        thin = layer.soil == "rock" and rock[-1].bottom_depth_m - max(top_m, BEDROCK_M) < BEDROCK_M
        if thin and soil_below:
            layer = replace(layer, soil="unknown")
        kept.append((layer, n_value))
        top_m = layer.bottom_depth_m
        if layer.soil == "rock":
            break
    classes = [layer.soil for layer, _ in kept]
    strata = []
    for index, (layer, n_value) in enumerate(kept):
        kind = _adverse_neighbour(classes, index) if layer.soil == "unknown" else layer.soil
        soil = soil_of(replace(layer, soil=kind), n_value, part, table, given)
        if layer.soil == "unknown":
            note = tr("soil unknown, taken as {soil}", soil=term(kind).lower())
            soil = replace(soil.inferred(note), described=False)
        strata.append(Stratum(soil, collar_z_m - layer.bottom_depth_m))
    return tuple(strata)


def _adverse_neighbour(classes: list[str], index: int) -> str:
    """The more pervious of the nearest known classes above and below a layer."""
    neighbours = [
        next((soil for soil in side if soil != "unknown"), "rock")
        for side in (classes[index::-1], classes[index:])
    ]
    worst = most_adverse(neighbours)
    return "sand" if worst == "rock" else worst  # no soil to go by


def body_bottom_z_m(column: SoilColumn, toe_line_z_m: float) -> float:
    """Where a log through the levee leaves its body: the toe line, or a boundary close to it.

    Without the snap, a few centimetres of fill would pose as a cover, or as a sand seam.
    """
    nearest_m = min((x.bottom_z_m for x in column.strata), key=lambda z: abs(z - toe_line_z_m))
    return nearest_m if abs(nearest_m - toe_line_z_m) <= SNAP_M else toe_line_z_m
