"""Works that let water out: a toe drain and relief wells."""

from __future__ import annotations

from dataclasses import replace

from ...base.language import tr
from .. import ground
from ..model import Section, Wells, Zone
from . import materials, outlines
from .built import Built
from .catalog import Work, no_room

CHANNEL_M = 1.0  # land for the toe channel (堤脚水路) that carries the water off


def drain(section: Section, work: Work) -> Built:
    """Crushed stone in place of the toe of the body, on a level base."""
    toe_m, width_m = section.landside_toe_x_m, work.size("width_m")
    room_m = toe_m - sum(section.shoulders_x_m) / 2
    if width_m >= room_m:
        cause = tr("the middle of the crest is only {room_m:.1f} m from the toe", room_m=room_m)
        raise no_room(work, cause)
    toe_z_m, thickness_m = section.landside_toe_z_m, work.size("thickness_m")
    base_z_m = toe_z_m - work.size("depth_m")
    if base_z_m + thickness_m < toe_z_m + 0.1:
        raise no_room(work, tr("its top must stand above the toe, or it has no outlet"))
    polygon = outlines.rectangle(toe_m - width_m, toe_m, base_z_m, base_z_m + thickness_m)
    highest_m = ground.between(section.surface_xz_m, toe_m - width_m, toe_m)[:, 1].max()
    if highest_m - base_z_m < thickness_m - 1e-6:
        cause = tr(
            "over its width the slope rises only {rise_m:.2f} m above its base, less than its "
            "thickness",
            rise_m=highest_m - base_z_m,
        )
        raise no_room(work, cause)
    above = outlines.rectangle(toe_m - width_m, toe_m, base_z_m, highest_m)
    drain_m3, dug_m3 = (outlines.buried_m2(section, each) for each in (polygon, above))
    section = replace(section, zones=(*section.zones, Zone(polygon, materials.crushed_stone(work))))
    quantities = {
        "drain_m3": drain_m3,
        "excavation_m3": dug_m3,
        "fill_m3": max(dug_m3 - drain_m3, 0.0),
        "channel_m": 1.0,
    }
    return Built(section, quantities, CHANNEL_M)


def relief_wells(section: Section, work: Work) -> Built:
    offset_m, depth_m = work.size("offset_m"), work.size("depth_m")
    x_m = section.landside_toe_x_m + offset_m
    if offset_m > section.land_width_m - 1:
        cause = tr("the section ends {width_m:.1f} m past the toe", width_m=section.land_width_m)
        raise no_room(work, cause)
    top_z_m = section.structures.ground_z_m(section.surface_xz_m, x_m)
    wells = Wells(x_m, top_z_m - depth_m, work.size("spacing_m"), work.size("diameter_m"))
    quantities = {"well_m": depth_m / wells.spacing_m, "channel_m": 1.0}
    return Built(replace(section, wells=(*section.wells, wells)), quantities, offset_m + CHANNEL_M)
