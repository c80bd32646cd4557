"""The layers of a section, from the soil columns of its body and its foundation."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...base.language import tr
from ...borings.column import SNAP_M
from ...section import ground
from ...section.column import SoilColumn, Stratum
from ...section.model import SoilLayer
from ...section.soil import Soil
from ..design.conditions import DesignConditions
from ..terrain.shape import LeveeShape

# 河川堤防の構造検討の手引き 4.3: how deep the model goes.
USUAL_DEPTH_M = 10.0
MOST_DEPTH_M = 20.0
CLAY_DEPTH_M = 3.0


def section_layers(
    body: SoilColumn, foundation: SoilColumn, shape: LeveeShape, design: DesignConditions
) -> tuple[SoilLayer, ...]:
    """A section's layers, top down. The body is what lies above the line between the toes."""
    surface, toes = shape.surface_xz_m, shape.toes_xz_m
    floor = body_floor(surface, toes)
    layers, low_m = [], toes[:, 1].min() + 0.05
    for bed in body.strata:
        line = _bottom(bed, surface)
        if bed is body.strata[-1] or line[:, 1].max() <= low_m:
            layers.append(section_layer("body", floor, bed.soil))
            break
        if line[:, 1].min() < shape.crest_z_m - 0.05:
            layers.append(section_layer("body", not_below(floor, line), bed.soil))

    beds = list(foundation.strata)
    last = beds[-1]
    if last.soil.kind == "rock":
        beds[-1] = Stratum(last.soil, -math.inf)
    else:
        beds.append(Stratum(last.soil.inferred(tr("carried down")), -math.inf))
    base_m = _base_z_m(beds, shape, design)
    base = np.array([[surface[0, 0], round(base_m, 4)]])
    for bed in beds:
        line = _bottom(bed, surface)
        if line[:, 1].max() < base_m + 0.05:
            layers.append(section_layer("foundation", base, bed.soil))
            break
        if line[:, 1].min() < floor[:, 1].max():
            layers.append(section_layer("foundation", not_below(base, line), bed.soil))
    return tuple(layers)


def section_layer(part: str, bottom_xz_m: Floats, soil: Soil) -> SoilLayer:
    """A logged soil as a layer. What only liquefaction reads stays with the log's own column."""
    n_value = None if soil.n_value is None else round(soil.n_value, 1)
    soil = replace(soil, d10_mm=None, plasticity_index=None, alluvial=None, described=True)
    return SoilLayer(part, bottom_xz_m, replace(soil, n_value=n_value))


def _bottom(bed: Stratum, surface: Floats) -> Floats:
    line = bed.bottom_xz_m
    return np.array([[surface[0, 0], bed.bottom_z_m]]) if line is None else line


def body_floor(surface: Floats, toes: Floats) -> Floats:
    """The line between the toes, carried up any wall at a toe so that no fill lies beyond it."""
    floor = np.vstack(
        [surface[surface[:, 0] < toes[0, 0]], toes, surface[surface[:, 0] > toes[1, 0]]]
    )
    before, after = (surface[np.abs(surface[:, 0] - x_m) < 1e-9] for x_m in toes[:, 0])
    inner = int(np.searchsorted(floor[:, 0], toes[0, 0]))
    line = np.vstack([floor[:inner], before[:1], toes, after[-1:], floor[inner + 2 :]])
    return line[np.r_[True, np.abs(np.diff(line, axis=0)).max(axis=1) > 0]]


def not_below(floor: Floats, line: Floats) -> Floats:
    """A line, rising onto the floor wherever that is higher."""
    added_m = np.setdiff1d(line[:, 0], floor[:, 0])
    floor = np.vstack([floor, np.column_stack([added_m, ground.level(floor, added_m)])])
    floor = floor[np.argsort(floor[:, 0], kind="stable")]
    above_m = floor[:, 1] - ground.level(line, floor[:, 0])
    crossed = np.flatnonzero(above_m[:-1] * above_m[1:] < 0)
    share = above_m[crossed] / (above_m[crossed] - above_m[crossed + 1])
    points = floor[crossed] + share[:, None] * np.diff(floor, axis=0)[crossed]
    x_m, z_m = np.insert(floor, crossed + 1, points, axis=0).T
    higher = np.column_stack([x_m, np.maximum(z_m, ground.level(line, x_m))])
    return ground.simplified(np.round(higher, 4), 1e-4)


def _base_z_m(beds: Sequence[Stratum], shape: LeveeShape, design: DesignConditions) -> float:
    """The level of the model's base (河川堤防の構造検討の手引き 4.3).

    It is about 10 m under the landside toe; on through a pervious layer, up to 20 m; only 3 m
    into clay alone.
    """
    toe_m = float(shape.toes_xz_m[1, 1])
    tops_m = [math.inf, *(bed.bottom_z_m for bed in beds[:-1])]
    pervious = [
        (top_m, bed.bottom_z_m)
        for top_m, bed in zip(tops_m, beds)
        if not bed.soil.fine and bed.bottom_z_m < toe_m
    ]
    high = shape.crest_z_m - toe_m > 10  # such a levee answers for any pervious layer below
    base_m = toe_m - USUAL_DEPTH_M
    if high and pervious:
        base_m = min(base_m, max(pervious[0][0] - 1, toe_m - 50))
    if not any(top_m > base_m for top_m, _ in pervious):
        base_m = max(base_m, min(toe_m, design.normal_level_m) - CLAY_DEPTH_M - SNAP_M)
    swing_m = design.hwl_m - max(design.normal_level_m, toe_m - 0.5)
    deepest_m = toe_m - min(max(4.5 * swing_m, USUAL_DEPTH_M), MOST_DEPTH_M)
    for top_m, bottom_m in pervious:
        if top_m >= base_m > bottom_m:
            base_m = min(base_m, max(bottom_m, deepest_m))
    if beds[-1].soil.kind == "rock":
        base_m = max(base_m, min(tops_m[-1], toe_m) - 0.5)
    return min(base_m, float(shape.surface_xz_m[:, 1].min()) - 0.5)
