"""Changing a section that has been built: a soil constant, a toe, or its α."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.language import input_error, join_text
from ..river.soils.layering import body_floor, not_below
from ..river.stretches import SectionCut, SubReach
from ..section import ground
from ..section.file import section_from_dict, section_to_dict
from ..section.model import AlphaOverride, Section


def value_of(section: Section, key: str, layer: int | None) -> float:
    """A soil constant, or a toe if `layer` is None. Layers and then zones count from 1."""
    return float(getattr(section.soils[layer - 1] if layer else section, key))


def edited(section: Section, key: str, layer: int | None, value: float) -> Section:
    """The section with one value changed. Raises InputError if a section file would refuse it."""
    data = section_to_dict(section)
    if layer:
        soil = [*data["layers"], *data.get("zones", ())][layer - 1]
        soil.update({key: value, "sources": {**soil.get("sources", {}), key: "user"}})
        return section_from_dict(data, section.name)
    toes_m = {"riverside_toe_x_m": -np.inf, "landside_toe_x_m": np.inf, key: value}.values()
    riverside_m, landside_m = toes_m
    if not riverside_m <= section.shoulders_x_m[0] <= section.shoulders_x_m[1] <= landside_m:
        raise input_error("A toe cannot lie on the crest, or beyond it")
    return _with_body_floor(section_from_dict({**data, key: value}, section.name), section)


def _with_body_floor(moved: Section, before: Section) -> Section:
    """The section after a toe has moved. A body that lay on the toes' line still does."""

    def toes(section: Section) -> np.ndarray:
        x_m = section.riverside_toe_x_m, section.landside_toe_x_m
        return np.array([(x, ground.foot(section.surface_xz_m, x)) for x in x_m])

    body = [layer for layer in moved.layers if layer.part == "body"]
    if not body or any(
        abs(ground.foot(body[-1].bottom_xz_m, x) - z) > 0.05 for x, z in toes(before)
    ):
        return moved
    floor = body_floor(moved.surface_xz_m, toes(moved))
    layers = [replace(each, bottom_xz_m=not_below(floor, each.bottom_xz_m)) for each in body[:-1]]
    layers.append(replace(body[-1], bottom_xz_m=floor))
    return replace(moved, layers=(*layers, *moved.layers[len(body) :]))


def with_alphas_of(section: Section, subreach: SubReach) -> Section:
    """The section under the α of a sub-reach that was merged or overridden."""
    override = AlphaOverride(subreach.alpha1, subreach.alpha2, subreach.alpha_reason)
    section = replace(
        section,
        history=subreach.history,
        caution_landform=subreach.caution_landform,
        past_damage=subreach.past_damage,
        alpha_override=override if override.reason else None,
        fs_required=None if override.reason else section.fs_required,
    )
    if subreach.fs_required > min(section.landside_fs_limit(1), section.landside_fs_limit(2)):
        return replace(section, fs_required=subreach.fs_required)
    return section


def with_section(cut: SectionCut, section: Section) -> SectionCut:
    """A cut with this section, and with the fields that follow from it."""
    return replace(
        cut,
        height_m=round(section.height_m, 3),
        crest_z_m=round(section.crest_z_m, 3),
        crest_width_m=round(section.shoulders_x_m[1] - section.shoulders_x_m[0], 3),
        assumed=join_text("\n", section.assumed()),
        warnings=join_text("\n", section.warnings),
        section=section,
    )
