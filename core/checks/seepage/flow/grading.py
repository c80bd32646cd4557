"""Where a levee's mesh must be fine: at the landside toe above all, then in the body."""

from __future__ import annotations

import numpy as np

from ....base.arrays import Floats
from ....base.language import tr
from ....errors import SolverError
from ....section import ground
from ....section.model import Section
from ....section.strata import Strata
from .mesh import Mesh, build_mesh

TOE_CELL_M = 0.03  # the gradient is singular at the toe
GROWTH = 0.55  # cell size gained per metre of distance from a fine spot
COARSEST_AT_M = 40.0  # from the toes; beyond it cells widen, but rain still needs them thin
MOST_HOLLOWS = 5
MOST_COLUMNS = 25_000


def levee_mesh(section: Section, strata: Strata, scale: float, gauge_m: float = 0.5) -> Mesh:
    """The section's mesh; `scale` multiplies every cell size."""
    spots = _fine_spots(section, strata)
    toes = (section.riverside_toe_x_m, section.landside_toe_x_m)
    lower_toe_z_m = min(section.riverside_toe_z_m, section.landside_toe_z_m)
    height_m = max(section.crest_z_m - lower_toe_z_m, 1.0)
    # 河川堤防の構造検討の手引き 4.3: cells of at most a tenth of the height in the body.
    body_cell_m = min(max(height_m / 10, 0.25), 1.0)

    def outside_m(x_m: Floats) -> Floats:
        return np.maximum(np.maximum(toes[0] - x_m, x_m - toes[1]), 0)

    def cell_height_m(x_m: Floats, z_m: Floats) -> Floats:
        surface_z_m = ground.level(section.surface_xz_m, x_m)
        under_body_m = np.maximum(np.minimum(surface_z_m, lower_toe_z_m) - z_m - 0.5, 0)
        away_m = np.minimum(outside_m(x_m), COARSEST_AT_M)
        size = np.minimum(
            body_cell_m + GROWTH * under_body_m + 0.3 * away_m,
            0.25 + 1.2 * np.abs(surface_z_m - z_m) + 0.02 * away_m,
        )
        reach = np.hypot(x_m[:, None] - spots[:, 0], z_m[:, None] - spots[:, 1])
        return scale * np.minimum(size, (1.3 * (spots[:, 2] + GROWTH * reach)).min(axis=1))

    def cell_width_m(x_m: Floats) -> Floats:
        size = 2 * body_cell_m + 0.4 * outside_m(x_m)
        near = (spots[:, 2] + GROWTH * np.abs(x_m[:, None] - spots[:, 0])).min(axis=1)
        return scale * np.minimum(size, near)

    sides = strata.x_m
    works_m = [zone.polygon_xz_m[:, 0].min() - gauge_m for zone in section.drains]
    works_m += [wells.x_m for wells in section.wells]
    for x_m in (*toes, toes[1] - gauge_m, toes[1] + gauge_m, *works_m):
        if sides[0] < x_m < sides[-1] and np.abs(sides - x_m).min() > 0.01:
            sides = np.sort(np.r_[sides, x_m])
    # Crowded toward both sides of a strip, which is where the fine spots lie.
    share = (1 - np.cos(np.linspace(0, np.pi, 41))) / 2
    x_m = sides[:-1, None] + np.diff(sides)[:, None] * share
    middle_m = (x_m[:, 1:] + x_m[:, :-1]) / 2
    # A steep slope gets more columns, or its triangles would be slivers.
    slope = np.abs(strata.right_z_m - strata.left_z_m)[:, 0] / np.diff(strata.x_m)
    per_m = np.maximum(
        1 / cell_width_m(middle_m.ravel()).reshape(middle_m.shape),
        slope[strata.strip(middle_m)] / (scale * (1.2 * body_cell_m + 0.1 * outside_m(middle_m))),
    )
    cells = per_m * np.diff(x_m)
    count = np.maximum(np.ceil(cells.sum(axis=1) - 0.213), 1)
    if count.sum() > MOST_COLUMNS:
        raise SolverError(
            tr("the mesh would need {count:.0f} columns; simplify the section", count=count.sum())
        )
    place = np.r_[0, np.cumsum(cells * (count / cells.sum(axis=1))[:, None])]
    column_x_m = np.interp(np.arange(count.sum() + 1), place, np.r_[sides[0], x_m[:, 1:].ravel()])
    column_x_m[np.r_[0, np.cumsum(count)].astype(int)] = sides
    return build_mesh(strata, column_x_m, cell_height_m, section.landside_toe_z_m)


def _fine_spots(section: Section, strata: Strata) -> Floats:
    """[x, z, cell size] of the places where flow bends sharply."""
    spots = [
        (section.landside_toe_x_m, section.landside_toe_z_m, TOE_CELL_M),
        (section.riverside_toe_x_m, section.riverside_toe_z_m, 0.3),
    ]
    toe_m, surface = section.landside_toe_x_m, section.surface_xz_m
    # Water leaves by the foot of the slope, and by any corner of the ground near the toe.
    spots += [(x, float(ground.level(surface, x)), 0.22) for x in (toe_m - 1.2, toe_m - 2.2)]
    near = ground.simplified(ground.between(surface, toe_m, toe_m + 3.5), 0.1)[1:-1]
    spots += [(x, z, 0.08) for x, z in near]
    spots += [(x, z, 2 * TOE_CELL_M) for x, z in _hollow_corners(section, strata)]
    bared = np.flatnonzero(np.diff(strata.flags("fine")[:, 0]) & (strata.x_m[1:-1] > toe_m + 0.1))
    spots += [(strata.x_m[i + 1], strata.right_z_m[i, 0], 0.1) for i in bared[:4]]  # a cover's edge
    # Pressure creeps into a cover from its base, where G/W is read.
    beside_m = np.array([toe_m + 0.01])
    fine = strata.flags("fine")[strata.strip(beside_m)[0]]
    bases_m = strata.boundaries(beside_m)[0, 1:-1][fine[:-1] & ~fine[1:]]
    spots += [(toe_m, z, 0.2) for z in bases_m[bases_m > section.landside_toe_z_m - 3.5]]
    for zone in section.zones:
        # Flow crowds round the tip of a thin barrier.
        size_m = float(np.clip(np.ptp(zone.polygon_xz_m, axis=0).min() / 2, 0.08, 0.3))
        spots += [(x, z, size_m) for x, z in ground.simplified(zone.polygon_xz_m, 0.3)]
    # A drain's inner corner is a toe of its own.
    corners = (zone.polygon_xz_m.min(axis=0) for zone in section.drains)
    spots += [(x, z, 2 * TOE_CELL_M) for x, z in corners]
    spots += [(wells.x_m, wells.bottom_z_m, 0.3) for wells in section.wells]
    for from_x_m, to_x_m, foot_z_m in section.structures.spans():
        if abs((from_x_m + to_x_m) / 2 - section.landside_toe_x_m) < 5:
            spots += [(from_x_m, foot_z_m, 0.2), (to_x_m, foot_z_m, 0.2)]
    return np.array(spots)


def _hollow_corners(section: Section, strata: Strata) -> Floats:
    """The foot of each unlined hollow's near bank in pervious soil, which acts as a toe."""
    line = ground.simplified(section.surface_xz_m, 0.05)
    run, rise = np.diff(line, axis=0).T
    angle = np.arctan2(rise, run)
    corners = line[1:-1][(np.diff(angle) > 0.15) & (angle[:-1] < -0.15)]
    x_m, spans_m = corners[:, 0], section.hollows_x_m
    inside = ((x_m[:, None] > spans_m[:, 0] - 0.1) & (x_m[:, None] < spans_m[:, 1] + 0.1)).any(1)
    bare = ~strata.flags("fine")[strata.strip(x_m + 0.01), 0]
    return corners[inside & bare & ~section.structures.in_ditch(x_m)][:MOST_HOLLOWS]
