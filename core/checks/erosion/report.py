"""The erosion group's part of the calculation sheet: the channel, then each check's steps."""

from __future__ import annotations

from ...base.language import mark, tr
from ...base.verdicts import NOT_REQUIRED
from ...drawing.markup import WIDTH_PX, Html, figure, grid, joined, note, pairs, part, tag
from ...section.model import Section
from ..findings import Outcome
from ..markup import compared, verdict
from ..wording import check_title
from ..worked import Worked
from .check import ErosionDetail
from .figure import bank_scene
from .settings import ErosionSettings

_BENDS = {
    "straight": mark("straight"),
    "inner": mark("inside of a bend"),
    "outer": mark("outside of a bend"),
    "unknown": mark("curved"),
}


def erosion_working(section: Section, outcome: Outcome, settings: ErosionSettings) -> Html:
    detail: ErosionDetail = outcome.detail
    inputs, title = detail.site.inputs, tr("Channel and berm")
    slope, grain_mm = inputs.numbers.get("bed_slope"), inputs.numbers.get("grain_size_mm")
    facts = pairs(
        (tr("Segment"), detail.segment),
        (tr("Plan shape"), tr(_BENDS[inputs.bend]) if inputs.bend else ""),
        (tr("Bed slope"), slope and f"1/{1 / slope:.0f}"),
        (tr("Grain size of the bed"), grain_mm and f"{grain_mm:g} mm"),
        across=2,
    )
    scene = bank_scene(section, detail.site, WIDTH_PX)
    drawn = [figure(scene, title), note(tr("Heights are stretched."))] if scene else None
    checks = (_check_part(each) for each in detail.worked.values() if each.status != NOT_REQUIRED)
    return joined(part(title, facts, drawn, whole=True), checks)


def _check_part(worked: Worked) -> Html:
    finding = worked.finding
    rows = [(tr(s.label), s.formula, f"{s.value:.4g}", s.unit) for s in worked.steps]
    head = tr("Quantity"), tr("Symbol or formula"), tr("Value"), tr("Unit")
    said = finding.reason if finding.value is None else f"{compared(finding)} ({finding.reason})"
    return part(
        check_title(finding.check),
        grid(head, rows) if rows else None,
        tag("p", tr("Result: {value}", value=said), " ", verdict(finding.status)),
        whole=True,
    )
