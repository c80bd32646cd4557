"""The erosion group's part of the calculation sheet: the channel, then each check's steps."""

from __future__ import annotations

from ...base.language import tr
from ...base.verdicts import NOT_REQUIRED
from ...drawing.markup import WIDTH_PX, Html, figure, joined, note, pairs, part
from ...section.model import Section
from ..findings import Outcome
from ..markup import calculation_part
from .bends import BEND_TITLES
from .check import ErosionDetail
from .figure import bank_scene
from .settings import ErosionSettings


def erosion_working(section: Section, outcome: Outcome, settings: ErosionSettings) -> Html:
    detail: ErosionDetail = outcome.detail
    inputs, title = detail.site.inputs, tr("Channel and berm")
    slope, grain_mm = inputs.numbers.get("bed_slope"), inputs.numbers.get("grain_size_mm")
    facts = pairs(
        (tr("Segment"), detail.segment),
        (tr("Plan shape"), tr(BEND_TITLES[inputs.bend]) if inputs.bend else ""),
        (tr("Bed slope"), slope and f"1/{1 / slope:.0f}"),
        (tr("Grain size of the bed"), grain_mm and f"{grain_mm:g} mm"),
        across=2,
    )
    scene = bank_scene(section, detail.site, WIDTH_PX)
    drawn = [figure(scene, title), note(tr("Heights are stretched."))] if scene else None
    checked = (each for each in detail.calculations.values() if each.status != NOT_REQUIRED)
    checks = (calculation_part(each, "{:.4g}".format) for each in checked)
    return joined(part(title, facts, drawn, whole=True), checks)
