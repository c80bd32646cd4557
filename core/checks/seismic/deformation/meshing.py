"""A site's mesh: fine where soil liquefies, and ever coarser beside the levee and below."""

from __future__ import annotations

from itertools import groupby

import numpy as np

from ....base.arrays import Floats, Ints
from ....section import ground
from .mesh import NARROWEST_M, Mesh, stacked, verticals
from .site import Site
from .state import state_of

# A crust slides on liquefied soil for hundreds of metres, and a nearer end would prop it.
REACH_M = 1000.0  # beyond each toe
DETAIL_M = 100.0  # beyond each toe; farther bends get no vertical
UNDER_M = 20.0  # under the deepest soil that may be judged, since soft clay there yields too
_ROW_UNDER_M = 2.0  # and a tenth of the depth more, under the deepest soil that liquefies
STRIPS = 24  # between the toes
BODY_ROWS = 9
SOFT_ROWS, SOFT_ROW_M = 6, 1.2
_SURFACE_M = 0.15  # smaller bumps get no vertical
_BANK_M = 0.4  # the most that ground beside the levee falls in one strip
_NEARLY_FL = 1.1  # a finer element of it may liquefy


def mesh_of(site: Site, wet_band_m: float, fineness: int = 1) -> Mesh:
    """Mesh a site. `fineness` cuts every element into so many, each way."""
    x_m = _verticals(site)
    x_m = np.interp(np.arange((len(x_m) - 1) * fineness + 1) / fineness, np.arange(len(x_m)), x_m)
    top_m, water_m = ground.level(_surface(site), x_m), site.water_z_m(x_m)
    beds_m = site.boundaries_z_m(x_m)
    base_m = np.minimum(np.maximum(beds_m[:, -1], site.floor_z_m - UNDER_M), top_m - 0.5)
    damp_m = water_m + wet_band_m * (site.body_bottom_z_m(x_m) < water_m).any()
    levels_m = {site.floor_z_m, *(z_m for each in _polygons(site) for z_m in each[:, 1])}
    lines_m = np.column_stack([beds_m, water_m, damp_m, np.tile([*levels_m], (len(x_m), 1))])
    rough = stacked(x_m, top_m, base_m, lines_m)
    rough = rough.divided(_counts(rough.thickness_m.max(axis=0) / (3 * SOFT_ROW_M)))

    state = state_of(site, rough, wet_band_m)
    weak = np.any([fl < _NEARLY_FL for fl in state.fl.values()], axis=0) | state.unknown
    soft = rough.by_cell(weak) > 0
    last = np.flatnonzero(np.r_[True, soft.any(axis=0)])[-1]
    counts = np.maximum(_soft_rows(rough.thickness_m * soft), _intact_rows(site, rough, last))
    return rough.divided(counts * fineness)


def _soft_rows(soft_m: Floats) -> Ints:
    """How many rows each liquefying row is cut into: several, unless it is a mere seam."""
    most_m, counts = soft_m.max(axis=0), np.ones(soft_m.shape[1], int)
    for flows, rows in groupby(range(len(counts)), lambda row: most_m[row] > 0):
        if flows:
            own = list(rows)
            run_m = max(soft_m[:, own].sum(axis=1).max(), soft_m.sum(axis=1).max() / 3)
            counts[own] = _counts(most_m[own] / min(run_m / SOFT_ROWS, SOFT_ROW_M))
    return counts


def _intact_rows(site: Site, rough: Mesh, last: int) -> Ints:
    """How many rows each intact row is cut into: more in the levee and crust, which bend."""
    levels = site.levels
    bent_m = max((levels.crest_z_m - levels.lower_toe_z_m) / BODY_ROWS, 0.3)
    depth_m = np.maximum(levels.lower_toe_z_m - rough.z_m[:, :-1].max(axis=0), 0)
    above = np.arange(len(depth_m)) < last
    row_m = np.where(above, bent_m + 0.15 * depth_m, _ROW_UNDER_M + 0.1 * depth_m)
    return _counts(rough.thickness_m.max(axis=0) / row_m)


def _counts(wanted: Floats) -> Ints:
    return np.maximum(np.ceil(wanted - 0.2), 1).astype(int)


def _verticals(site: Site) -> Floats:
    left_m, right_m = site.toes_x_m
    ends_m = left_m - REACH_M, right_m + REACH_M
    surface = ground.simplified(_surface(site), _SURFACE_M)
    bends_m = surface[1:-1, 0].tolist()
    for (from_m, from_z_m), (to_m, to_z_m) in zip(surface, surface[1:]):
        if to_m <= left_m or from_m >= right_m:  # a seam may come out in a bank, and flow there
            count = round(min(abs(to_z_m - from_z_m), to_m - from_m) / _BANK_M)
            bends_m += np.linspace(from_m, to_m, count + 1)[1:-1].tolist()
    bends_m += [x_m for each in _polygons(site) for x_m in each[:, 0]]
    if not site.foundation.column.logged:
        lines = (layer.bottom_xz_m for layer in site.section.layers if len(layer.bottom_xz_m) > 1)
        bends_m += [x_m for each in lines for x_m in ground.simplified(each, _SURFACE_M)[:, 0]]
    within_m = [x_m for x_m in bends_m if left_m - DETAIL_M < x_m < right_m + DETAIL_M]
    wanted_m = [*ends_m, *site.section.shoulders_x_m, left_m, right_m, *within_m]
    return verticals(wanted_m, site.toes_x_m, max((right_m - left_m) / STRIPS, 0.4))


def _polygons(site: Site) -> list[Floats]:
    return [*(zone.polygon_xz_m for zone in site.zones), *site.treatment.improved]


def _surface(site: Site) -> Floats:
    """The ground line with its vertical walls leaning a little, their tops unmoved."""
    surface = site.section.surface_xz_m.copy()
    for index in np.flatnonzero(np.diff(surface[:, 0]) < NARROWEST_M):
        if surface[index + 1, 1] > surface[index, 1]:
            surface[: index + 1, 0] = np.minimum(
                surface[: index + 1, 0], surface[index + 1, 0] - NARROWEST_M
            )
        else:
            surface[index + 1 :, 0] = np.maximum(
                surface[index + 1 :, 0], surface[index, 0] + NARROWEST_M
            )
    return surface
