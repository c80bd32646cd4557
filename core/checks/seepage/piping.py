"""Local gradients at the landside toe and the hollows near it (河川堤防の構造検討の手引き 4.3).

The gradient at a toe is singular, so it is read over a fixed gauge and not from node to node.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.language import tr
from ...base.verdicts import NOT_REQUIRED
from ...section import ground
from ...section.model import Section
from ...section.strata import Strata
from ..findings import Finding
from .criteria import GRADIENT_LIMIT, PIPING_HORIZONTAL, PIPING_VERTICAL
from .flow.flood import Seepage
from .settings import SeepageSettings

THINNEST_M = 0.05  # less than this is no layer, for either piping check


class Peak(NamedTuple):
    """The worst gradient or G/W, with its place and time."""

    value: float
    x_m: float
    z_m: float
    time_h: float

    def where(self) -> str:
        return tr(
            "at x = {x_m:.2f}, z = {z_m:.2f}, at {time_h:.1f} h",
            x_m=self.x_m,
            z_m=self.z_m,
            time_h=self.time_h,
        )


def _exits_x_m(section: Section, strata: Strata, settings: SeepageSettings) -> list[float]:
    """Where water can leave pervious soil: at the toe if that is bare, and wherever a cover or a
    lined ditch ends."""
    toe_m = section.landside_toe_x_m
    x_m = np.minimum(toe_m + np.linspace(0.01, settings.toe_window_m, 50), strata.x_m[-1])
    bare = pervious_depth_m(strata, x_m, _exit_level_m(section, x_m)) > THINNEST_M
    lined = section.structures.in_ditch(x_m)
    at_toe = bool((bare if lined.all() else bare & ~lined).any())
    x_m = np.maximum(strata.x_m[:-1], toe_m)[strata.x_m[1:] > toe_m] + 1e-4
    holes = ~strata.flags("fine")[strata.strip(x_m), 0] & ~section.structures.in_ditch(x_m)
    holes &= pervious_depth_m(strata, x_m, _exit_level_m(section, x_m)) > THINNEST_M
    starts_m = x_m[holes & ~np.r_[False, holes[:-1]]]
    if at_toe:
        return [toe_m, *starts_m[starts_m > toe_m + settings.toe_window_m].tolist()]
    return starts_m.tolist()


def gradient_findings(
    section: Section, strata: Strata, seepage: Seepage, settings: SeepageSettings
) -> tuple[list[Finding], dict[str, Peak]]:
    """Check iv = Δh/dv (upward) and ih = Δh/dh (landward) against 0.5 at every instant.

    Returns the findings and each one's peak by check id; both empty if water has no exit.
    """
    vertical, horizontal = _at_works(section, strata, seepage, settings)
    exits_m = _exits_x_m(section, strata, settings)
    if not (exits_m or vertical or horizontal):
        return [], {}
    solved, gauge_m, reach_m = (section, strata, seepage), settings.gauge_m, settings.toe_window_m
    walls = section.structures.touch(np.array(exits_m) - 0.1, np.array(exits_m) + 0.1)
    # 堤防浸透チェックポイント: grains cannot move through a toe wall, only up in front of it.
    stretches = [
        (x_m if wall else x_m - reach_m, x_m + reach_m, wall) for x_m, wall in zip(exits_m, walls)
    ]
    toe_m = section.landside_toe_x_m
    stretches += [(max(a_m - 2 * gauge_m, toe_m), b_m, False) for a_m, b_m in section.hollows_x_m]
    for from_m, to_m, wall in stretches:
        x_m = _gauges_x_m(section, seepage, from_m, to_m, gauge_m)
        vertical = _worst(_vertical_peak(*solved, x_m, gauge_m), vertical)
        if not wall and len(x_m):
            along = _horizontal_peak(*solved, x_m[x_m <= x_m[-1] - gauge_m + 1e-9], gauge_m)
            horizontal = _worst(along, horizontal)

    columns_m = seepage.mesh.column_x_m[:-2]
    beyond = _vertical_peak(*solved, columns_m[columns_m > toe_m + reach_m], gauge_m)
    if section.wells:  # they may relieve the toe alone, while the flow passes under them
        vertical = _worst(vertical, beyond)
    walled, warnings = walls.any(), _beyond_warnings(section, beyond, vertical)
    findings = []
    for criterion, peak in ((PIPING_VERTICAL, vertical), (PIPING_HORIZONTAL, horizontal)):
        if peak is None:
            reason = tr("a wall or a lined ditch holds the soil at the landside toe")
            if not walled:
                reason = tr("too little pervious soil lies bare to hold the gauge")
            findings.append(criterion.without_verdict(NOT_REQUIRED, reason, warnings))
        else:
            reason = tr(
                "head difference over {gauge_m:g} m, {where}",
                gauge_m=settings.gauge_m,
                where=peak.where(),
            )
            findings.append(criterion.judge(peak.value, GRADIENT_LIMIT, reason, warnings))
        warnings = []
    peaks = {PIPING_VERTICAL.check: vertical, PIPING_HORIZONTAL.check: horizontal}
    return findings, {check: peak for check, peak in peaks.items() if peak}


def _gauges_x_m(
    section: Section, seepage: Seepage, from_m: float, to_m: float, gauge_m: float
) -> Floats:
    """Places in a stretch at which either end of a gauge lies on a column of the mesh."""
    columns_m = seepage.mesh.column_x_m
    ends_m = np.clip([from_m, to_m], section.crest_top[0], columns_m[-1])
    x_m = np.r_[columns_m, columns_m - gauge_m, ends_m, ends_m[1] - gauge_m]
    return np.unique(x_m[(x_m >= ends_m[0]) & (x_m <= ends_m[1])])


def _beyond_warnings(section: Section, beyond: Peak | None, judged: Peak | None) -> list[str]:
    """A warning if the gradient exceeds its limit beyond the stretch that is checked."""
    if not beyond or beyond.value < GRADIENT_LIMIT or (judged and beyond.value <= judged.value):
        return []
    return [
        tr(
            "{title}: it reaches {value:.2f} at {apart_m:.1f} m from the toe, outside the "
            "stretch that is judged",
            title=tr(PIPING_VERTICAL.title),
            value=beyond.value,
            apart_m=beyond.x_m - section.landside_toe_x_m,
        )
    ]


def _at_works(
    section: Section, strata: Strata, seepage: Seepage, settings: SeepageSettings
) -> tuple[Peak | None, Peak | None]:
    """Both gradients along a drain's base, and the vertical one on top of landside fill."""
    columns_m, gauge_m = seepage.mesh.column_x_m, settings.gauge_m
    x_m = np.r_[columns_m[1:] - 1e-6, columns_m[:-1] + 1e-6]
    x_m, solved = x_m[x_m > section.crest_top[0]], (section, strata, seepage)
    vertical = horizontal = None
    if section.former_toe_x_m is not None:
        # Thin fill on sand is the new ground, and water may boil up through it.
        placed = np.array([soil.work.endswith("_landside") for soil in strata.soils])
        under_m = np.minimum(_bottom_m(strata, x_m, placed[strata.soil]), section.landside_toe_z_m)
        top_m = strata.boundaries(x_m)[:, 0]
        fed = top_m - pervious_depth_m(strata, x_m, top_m) < under_m - THINNEST_M
        vertical = _vertical_peak(*solved, x_m[fed], gauge_m, top_m[fed])
    if section.drains:
        base_m = _bottom_m(strata, x_m, strata.flags("drain"))
        base = np.column_stack([x_m, base_m])[np.isfinite(base_m)]
        base = base[np.argsort(base[:, 0])]
        if under := _vertical_peak(*solved, base[:, 0], gauge_m, base[:, 1]):  # none on clay
            vertical = _worst(vertical, under)
            x_m = np.unique(np.r_[columns_m, columns_m - gauge_m])
            x_m = x_m[(x_m >= base[0, 0] - settings.toe_window_m) & (x_m <= base[-1, 0] - gauge_m)]
            along = _horizontal_peak(*solved, x_m, gauge_m, ground.level(base, x_m + gauge_m))
            horizontal = _worst(along, _horizontal_peak(*solved, x_m, gauge_m))
    return vertical, horizontal


def _bottom_m(strata: Strata, x_m: Floats, chosen: Bools) -> Floats:
    """The lowest point of the chosen trapezoids on each vertical; NaN where there are none."""
    levels_m = strata.boundaries(x_m)
    here = chosen[strata.strip(x_m)] & (-np.diff(levels_m) > 1e-9)
    return np.where(here.any(axis=1), np.where(here, levels_m[:, 1:], np.inf).min(axis=1), np.nan)


def _worst(first: Peak | None, second: Peak | None) -> Peak | None:
    if first is None or second is None:
        return first or second
    return second if second.value > first.value or np.isnan(second.value) else first


def _vertical_peak(
    section: Section,
    strata: Strata,
    seepage: Seepage,
    x_m: Floats,
    gauge_m: float,
    top_m: Floats | None = None,
) -> Peak | None:
    if top_m is None:
        top_m = _exit_level_m(section, x_m)
    # Sand thinner than the gauge is read over its own depth: the clay below belongs to G/W.
    length_m = np.minimum(pervious_depth_m(strata, x_m, top_m), gauge_m)
    read = (length_m > THINNEST_M) & ~section.structures.in_ditch(x_m)
    x_m, top_m, length_m = x_m[read], top_m[read], length_m[read]
    return _peak(seepage, (x_m, top_m - length_m), (x_m, top_m), length_m)


def _horizontal_peak(
    section: Section,
    strata: Strata,
    seepage: Seepage,
    x_m: Floats,
    gauge_m: float,
    top_m: Floats | None = None,
) -> Peak | None:
    if top_m is None:
        top_m = np.minimum(_exit_level_m(section, x_m), _exit_level_m(section, x_m + gauge_m))
    clear = ~section.structures.touch(x_m, x_m + gauge_m)
    x_m, top_m = x_m[clear], top_m[clear]
    z_m = (top_m[:, None] - gauge_m * np.linspace(0, 1, 5)).ravel()
    x_m = np.repeat(x_m, 5)
    read = _pervious(strata, x_m + 1e-6, z_m) & _pervious(strata, x_m + gauge_m - 1e-6, z_m)
    x_m, z_m = x_m[read], z_m[read]
    # Head lost across a thin barrier between the gauge's ends moves no sand.
    middles_m = (strata.x_m[:-1] + strata.x_m[1:]) / 2
    gauge, strip = np.nonzero((middles_m > x_m[:, None]) & (middles_m < x_m[:, None] + gauge_m))
    barred = gauge[~_pervious(strata, middles_m[strip], z_m[gauge])]
    x_m, z_m = np.delete(x_m, barred), np.delete(z_m, barred)
    return _peak(seepage, (x_m, z_m), (x_m + gauge_m, z_m), np.full(len(x_m), gauge_m))


def _peak(
    seepage: Seepage, start: tuple[Floats, Floats], end: tuple[Floats, Floats], length_m: Floats
) -> Peak | None:
    if not len(length_m):
        return None
    # A ditch below the initial water table first drains that guess, which is no part of the flood.
    flood = slice(seepage.flood_start, None)
    mesh, head_m, time_h = seepage.mesh, seepage.head_m[flood], seepage.time_h[flood]
    gradient = (mesh.sample(head_m, *start) - mesh.sample(head_m, *end)) / length_m
    instant, gauge = np.unravel_index(np.argmax(gradient), gradient.shape)
    value = float(np.maximum(gradient[instant, gauge], 0))
    return Peak(value, float(end[0][gauge]), float(end[1][gauge]), float(time_h[instant]))


def _exit_level_m(section: Section, x_m: Floats) -> Floats:
    """The ground beyond the toe, continued under the levee along the bottom of its body."""
    toe_m, line = section.landside_toe_x_m, section.surface_xz_m
    surface_m = np.minimum(ground.level(line, x_m - 1e-7), ground.level(line, x_m + 1e-7))
    bodies = [layer.bottom_xz_m for layer in section.layers if layer.part == "body"]
    under_m = np.full(len(x_m), section.landside_toe_z_m)
    if bodies:
        under_m += ground.level(bodies[-1], x_m) - ground.foot(bodies[-1], toe_m)
    return np.where(x_m < toe_m, np.minimum(under_m, surface_m), surface_m)


def pervious_depth_m(strata: Strata, x_m: Floats, z_m: Floats) -> Floats:
    """How far pervious soil reaches down from these points."""
    strip = strata.strip(x_m)
    levels_m = np.minimum(strata.boundaries(x_m, strip), z_m[:, None])
    fine = strata.flags("fine")[strip] & (levels_m[:, :-1] - levels_m[:, 1:] > THINNEST_M)
    return z_m - np.where(fine, levels_m[:, :-1], levels_m[:, -1:]).max(axis=1)


def _pervious(strata: Strata, x_m: Floats, z_m: Floats) -> Bools:
    return pervious_depth_m(strata, x_m, z_m) > 1e-3
