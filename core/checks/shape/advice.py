"""Advice that changes no verdict: extra fill for settlement (余盛), and the quality of the fill."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...base.language import tr
from ...base.terms import term
from ...section import ground
from ...section.model import Section
from ...section.soil import ASSUMED_SOURCES, Soil
from .criteria import extra_fill_m
from .inputs import read_fill

# 建設発生土利用技術マニュアル, after 河川土工マニュアル
FINES_PERCENT = (15, 50)
LARGEST_GRAIN_MM = 150
LEAST_COMPACTION_PERCENT = 90
FOUNDATION_M = 3.0  # the depth whose soil names the foundation, as in a sub-reach


class ExtraFill(NamedTuple):
    """The extra fill for settlement (余盛), and the levee's height above the lower toe."""

    thickness_m: float
    height_m: float


def extra_fill(section: Section, crest_z_m: float) -> ExtraFill:
    """The extra fill, by the main soil of the body and of the foundation's top under the crest."""
    x_m, top_m = sum(section.shoulders_x_m) / 2, crest_z_m
    coarse_m = {"body": 0.0, "foundation": 0.0}  # less the thickness of the other soils
    room_m = {"body": float("inf"), "foundation": FOUNDATION_M}
    for layer in section.layers:
        bottom_m = min(float(ground.level(layer.bottom_xz_m, x_m)), top_m)
        thickness_m = min(top_m - bottom_m, room_m[layer.part])
        # A soil that is not known counts as ordinary.
        coarse = (layer.soil.kind or layer.soil.retention.spec) in ("sand", "gravel")
        coarse_m[layer.part] += thickness_m if coarse else -thickness_m
        room_m[layer.part] -= thickness_m
        top_m = bottom_m
    height_m = crest_z_m - min(section.riverside_toe_z_m, section.landside_toe_z_m)
    thickness_m = extra_fill_m(height_m, coarse_m["body"] > 0, coarse_m["foundation"] > 0)
    return ExtraFill(thickness_m, height_m)


def body_soils(section: Section) -> list[Soil]:
    return [layer.soil for layer in section.layers if layer.part == "body"]


def fill_advice(section: Section) -> list[str]:
    """Warnings on the grading and compaction of the body's soils."""
    warnings = (text for soil in body_soils(section) for text in _fill_warnings(section, soil))
    return list(dict.fromkeys(warnings))


def _fill_warnings(section: Section, soil: Soil) -> Iterator[str]:
    known = {
        key: value
        for key, value in read_fill(section, soil).items()
        if soil.sources.get(key) not in ASSUMED_SOURCES
    }
    fines = known.get("fines_percent")
    if soil.kind == "peat":
        yield tr("Fill '{name}' is highly organic, and unfit for a levee", name=soil.name)
    elif fines is not None and not FINES_PERCENT[0] <= fines <= FINES_PERCENT[1]:
        yield tr(
            "Fill '{name}' has {fines:.3g} % of fines; 15 to 50 % is desirable",
            name=soil.name,
            fines=fines,
        )
    elif fines is None and soil.logged and soil.kind in ("gravel", "sand", "silt", "clay"):
        yield tr(
            "Fill '{name}' is classed as {soil}, so its fines may lie outside the desirable 15 to "
            "50 %",
            name=soil.name,
            soil=term(soil.kind).lower(),
        )
    if known.get("max_grain_mm", 0) > LARGEST_GRAIN_MM:
        yield tr(
            "Fill '{name}' has stones of {size_mm:g} mm; at most 150 mm is desirable",
            name=soil.name,
            size_mm=known["max_grain_mm"],
        )
    if known.get("compaction_percent", 100) < LEAST_COMPACTION_PERCENT:
        yield tr(
            "Fill '{name}' is compacted to {percent:.3g} %; the mean should be at least 90 %",
            name=soil.name,
            percent=known["compaction_percent"],
        )
