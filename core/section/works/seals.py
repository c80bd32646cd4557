"""Works that keep water out: covers, paving, a blanket and a cutoff. The ground line stays."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from shapely.geometry import LineString, box
from shapely.geometry.base import BaseGeometry

from ...base.arrays import Floats
from ...base.language import tr
from .. import ground
from ..model import Barrier, Section, Zone
from ..strata import build_strata
from . import materials, outlines
from .built import Built
from .catalog import SOIL_KEYS, Work, no_room

SHEET_MODEL_M, PILE_MODEL_M = 0.1, 0.2
OPEN_TOE_M = 0.5  # a full cover's underside ends this far above the landside toe or its drain
ROUGHNESS_M = 0.05  # that a cover does not follow
UNSEALED_SHARE = 0.8  # of an aquifer whose bottom no log shows, a cutoff closes at most this
LEAST_SEAL_M = 1.0  # of logged clay, to show that an aquifer ends
_FLAT, _MITRE = 2, 2  # shapely's styles of cap and join


def cover(section: Section, work: Work, full: bool) -> Built:
    """A sheet under the slope's own soil; or, if soil constants are given, that soil in its
    place. The thickness is square to the slope."""
    line, depth_m = section.surface_xz_m, work.size("thickness_m")
    from_m = section.riverside_toe_x_m
    to_m = _open_toe_x_m(section, depth_m) if full else section.shoulders_x_m[0]
    if to_m - from_m < 0.5:
        raise no_room(work, tr("there is no slope to cover"))
    # The trench runs on past a lower end, where it is cut off open; at the crest it is closed.
    past_m = depth_m + 1
    ends_m = max(from_m - past_m, line[0, 0]), min(to_m + (past_m if full else 0.01), line[-1, 0])
    path = outlines.thinned(ground.between(line, *ends_m), 0, ROUGHNESS_M)
    if not full:
        path = np.vstack([path, path[-1] + [depth_m, 0]])
    trench = _along(path, depth_m)
    low_m, high_m = line[:, 1].min() - 10, line[:, 1].max() + 10
    span = box(from_m, low_m, to_m if full else line[-1, 0], high_m)
    dug_m2 = trench.intersection(span).intersection(outlines.earth(line)).area
    warning = tr(
        "{measure}: sliding of the cover along its own base is not checked", measure=work.title
    )
    section = replace(section, warnings=(*section.warnings, warning))
    if any(key in work.dimensions for key in SOIL_KEYS):
        zone = Zone(_ring(trench.intersection(span)), materials.clay(work))
        section = replace(section, zones=(*section.zones, zone))
        return Built(section, {"excavation_m3": dug_m2, "fill_m3": dug_m2})
    # The model of the sheet has its underside where the sheet is.
    topsoil = _along(path, depth_m - SHEET_MODEL_M)
    lining = topsoil.buffer(SHEET_MODEL_M, join_style=_MITRE, mitre_limit=2).difference(topsoil)
    under = outlines.earth(np.vstack([path, path[-1] + [5, 0]]))
    under = under.buffer(1.5 * ROUGHNESS_M, join_style=_MITRE, mitre_limit=2)
    k_cm_s = materials.equivalent_k_cm_s(materials.SHEET, SHEET_MODEL_M)
    sheet = Barrier("sheet", _ring(lining.intersection(span).intersection(under)), k_cm_s)
    note = tr("{measure}: a sheet, since no soil constants are given", measure=work.title)
    section = replace(
        section, barriers=(*section.barriers, sheet), assumptions=(*section.assumptions, note)
    )
    sheet_m2 = outlines.length_m(ground.between(line, from_m, to_m))
    return Built(section, {"excavation_m3": dug_m2, "fill_m3": dug_m2, "sheet_m2": sheet_m2})


def paving(section: Section, work: Work) -> Built:
    from_m, to_m = section.shoulders_x_m
    if to_m - from_m < 0.5:
        raise no_room(work, tr("the crest is under 0.5 m wide"))
    top = ground.between(section.surface_xz_m, from_m + 1e-6, to_m - 1e-6)
    polygon = outlines.between(top, top - [0, work.size("thickness_m")])
    barrier = Barrier("paving", polygon, work.size("k_cm_s"))
    section = replace(section, barriers=(*section.barriers, barrier))
    return Built(section, {"paving_m2": to_m - from_m})


def blanket(section: Section, work: Work) -> Built:
    """Clay in place of the foreland's top soil, so that the river loses no flow area."""
    length_m, thickness_m = work.size("length_m"), work.size("thickness_m")
    outlines.need_foreland(section, work, length_m)
    toe_m, line = section.riverside_toe_x_m, section.surface_xz_m
    joint_m = toe_m + thickness_m  # it is keyed into the slope
    top = ground.between(line, toe_m - length_m, joint_m)
    bottom = outlines.with_verticals(top, np.array([toe_m]))
    bottom[bottom[:, 0] >= toe_m - 1e-9, 1] = section.riverside_toe_z_m
    polygon = outlines.between(top, bottom - [0, thickness_m])
    volume_m3 = outlines.buried_m2(section, polygon)
    section = replace(section, zones=(*section.zones, Zone(polygon, materials.clay(work))))
    return Built(section, {"excavation_m3": volume_m3, "fill_m3": volume_m3})


def cutoff(section: Section, work: Work) -> Built:
    """Steel sheet piles just inside the riverside toe. Their head is keyed into the body, or
    the river would reach the foundation at the very toe."""
    toe_m, depth_m = section.riverside_toe_x_m, work.size("depth_m")
    if toe_m - section.surface_xz_m[0, 0] < outlines.EDGE_M:
        raise no_room(work, tr("the section ends at the riverside toe"))
    to_m, head_z_m = toe_m + PILE_MODEL_M, section.riverside_toe_z_m
    counted_m = min(depth_m, _deepest_cutoff_m(section, toe_m + PILE_MODEL_M / 2))
    if counted_m < depth_m:
        warning = tr(
            "{measure}: no log shows the bottom of the pervious soil, so only {counted_m:.1f} m "
            "of its {depth_m:g} m is counted",
            measure=work.title,
            counted_m=counted_m,
            depth_m=depth_m,
        )
        section = replace(section, warnings=(*section.warnings, warning))
    polygon = outlines.rectangle(toe_m, to_m, head_z_m - counted_m, head_z_m + PILE_MODEL_M)
    pile = Barrier("pile", polygon, materials.equivalent_k_cm_s(materials.PILE, PILE_MODEL_M))
    return Built(replace(section, barriers=(*section.barriers, pile)), {"pile_m2": depth_m})


def _deepest_cutoff_m(section: Section, x_m: float) -> float:
    """The longest pile allowed. One that reached the model's closed base would seal an aquifer
    which may go on below."""
    if not section.layers:
        return np.inf
    strata, at_m = build_strata(section), np.array([x_m])
    levels_m = strata.boundaries(at_m)[0]
    soils = [strata.soils[index] for index in strata.soil[strata.strip(at_m)[0]]]
    open_m, seal_m = np.inf, 0.0
    for soil, top_m, bottom_m in zip(soils, levels_m, levels_m[1:]):
        if top_m - bottom_m > 1e-3 and not soil.fine:
            open_m, seal_m = section.riverside_toe_z_m - bottom_m, 0.0
        elif top_m - bottom_m > 1e-3 and soil.logged:
            seal_m += top_m - bottom_m
    if seal_m > LEAST_SEAL_M - 1e-3:
        return np.inf
    return max(float(UNSEALED_SHARE * open_m), 0.1)


def _open_toe_x_m(section: Section, thickness_m: float) -> float:
    """Where a full cover ends, so that the body can still drain."""
    shoulder_m, toe_m = section.shoulders_x_m[1], section.landside_toe_x_m
    tops_m = [zone.polygon_xz_m[:, 1].max() for zone in section.drains]
    z_m = max([section.landside_toe_z_m, *tops_m]) + OPEN_TOE_M + thickness_m
    return outlines.outermost_x_m(section.surface_xz_m, shoulder_m, toe_m, z_m)


def _along(path: Floats, reach_m: float) -> BaseGeometry:
    return LineString(path).buffer(reach_m, cap_style=_FLAT, join_style=_MITRE, mitre_limit=2)


def _ring(shape: BaseGeometry) -> Floats:
    """The outline of a shape's largest part."""
    largest = max(getattr(shape, "geoms", [shape]), key=lambda part: part.area)
    tolerance_m = 1e-4
    while len(ring := np.array(largest.simplify(tolerance_m).exterior.coords)[:-1]) > 100:
        tolerance_m *= 2
    return ring
