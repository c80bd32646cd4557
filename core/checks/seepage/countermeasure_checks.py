"""The extra checks of a toe drain (H/D) and of a slope's cover (G/W)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.language import tr
from ...section import ground
from ...section.faces import FACE_RUN_PER_RISE
from ...section.model import Section
from ...section.soil import WATER_KN_M3
from ...section.strata import Strata
from ..findings import Finding
from .criteria import COVER_UPLIFT, DRAIN_GRADIENT, DRAIN_GRADIENT_LIMIT, UPLIFT_LIMIT
from .flow.flood import Seepage
from .flow.works import well_resistance_m
from .piping import Peak
from .uplift import NO_UPLIFT


class DrainPath(NamedTuple):
    """The head and the length that give the mean gradient to a drain."""

    head_m: float  # H: the design high water above the drain's base
    length_m: float  # D: from where that water meets the slope to the drain's inner end


class CoverUplift(NamedTuple):
    """The worst uplift under a slope's cover. Both pressures act square to the cover."""

    peak: Peak
    overburden_kpa: float
    slope_deg: float
    under_m: float  # pressure head on its underside
    over_m: float  # and the river's on its top


def drain_path(section: Section) -> DrainPath | None:
    """The path to the drain with the steepest mean gradient; None without a drain."""
    level_m = min(section.high_water_z_m, section.crest_z_m)
    bank = ground.between(section.surface_xz_m, section.surface_xz_m[0, 0], section.crest_top[0])
    wet = np.flatnonzero(bank[:, 1] < level_m)
    edge = bank[wet[-1] : wet[-1] + 2] if wet.size else bank[:1]
    shore_m = float(np.interp(level_m, edge[:, 1], edge[:, 0]))
    corners = (zone.polygon_xz_m.min(axis=0).tolist() for zone in section.drains)
    paths = (DrainPath(max(level_m - z, 0.0), max(x - shore_m, 0.01)) for x, z in corners)
    return max(paths, key=lambda path: path.head_m / path.length_m, default=None)


def drain_finding(path: DrainPath) -> Finding:
    """Check H/D < 0.3 (ドレーン工設計マニュアル 2.4)."""
    reason = tr(
        "H/D, with the design high water {head_m:.2f} m above the drain's base and "
        "{length_m:.2f} m from its inner end",
        head_m=path.head_m,
        length_m=path.length_m,
    )
    # Rounded, so that a drain exactly at the limit is not passed by the arithmetic.
    return DRAIN_GRADIENT.judge(round(path.head_m / path.length_m, 9), DRAIN_GRADIENT_LIMIT, reason)


def cover_uplift(section: Section, strata: Strata, seepage: Seepage) -> CoverUplift | None:
    """The least G/W = Σ(γt·H)·cos²β / (γw·(P − Pr)) of a cover sloping at β, with pressure heads P
    under it and Pr on it (河川堤防の構造検討の手引き 4.4)."""
    mesh, nodes = seepage.mesh, seepage.under_covers
    if nodes is None or len(nodes) < 2:
        return None
    x_m, z_m = mesh.x_m[nodes], mesh.z_m[nodes]
    steepness = np.abs(np.diff(z_m) / np.diff(x_m))
    steepness = np.minimum(np.r_[steepness, np.inf], np.r_[np.inf, steepness])
    # Behind a wall, the wall holds the cover.
    read = steepness < 1 / FACE_RUN_PER_RISE
    if not read.any():
        return None
    nodes, x_m, z_m, steepness = nodes[read], x_m[read], z_m[read], steepness[read]
    cos2 = 1 / (1 + steepness**2)
    levels_m = np.maximum(strata.boundaries(x_m), z_m[:, None])
    unit_weight = strata.values("unit_weight_kn_m3")[strata.strip(x_m)]
    overburden_kpa = (-np.diff(levels_m) * unit_weight).sum(axis=1)
    top_z_m = z_m + (levels_m[:, 0] - z_m) * cos2
    over_m = np.maximum(seepage.river_z_m[1:, None] - top_z_m, 0) * (x_m <= section.crest_top[0])
    under_m = seepage.psi_m[1:, nodes]
    lift_kpa = WATER_KN_M3 * (under_m - over_m)
    ratio = np.where(lift_kpa > 1e-3, overburden_kpa * cos2 / np.maximum(lift_kpa, 1e-3), np.inf)
    when, at = np.unravel_index(np.argmin(ratio), ratio.shape)
    value = min(float(ratio[when, at]), NO_UPLIFT)
    return CoverUplift(
        Peak(value, float(x_m[at]), float(z_m[at]), float(seepage.time_h[when + 1])),
        float(overburden_kpa[at]),
        float(np.degrees(np.arctan(steepness[at]))),
        float(under_m[when, at]),
        float(over_m[when, at]),
    )


def cover_finding(lift: CoverUplift) -> Finding:
    reason = tr("residual pressure under the cover, {where}", where=lift.peak.where())
    return COVER_UPLIFT.judge(lift.peak.value, UPLIFT_LIMIT, reason)


def well_notes(section: Section) -> list[str]:
    return [
        tr(
            "wells at {spacing_m:g} m are taken as a slot behind {extra_m:.2f} m more of soil, "
            "which gives the head midway between them",
            spacing_m=wells.spacing_m,
            extra_m=well_resistance_m(section, wells),
        )
        for wells in section.wells
    ]
