"""A checked cross-section, with what its seepage check found."""

from __future__ import annotations

from ..base.arrays import Floats
from ..base.language import listed, tr
from ..base.terms import term
from ..checks.run import SectionResult
from ..checks.seepage.figure import seepage_overlay
from ..checks.wording import check_title, value_text
from ..drawing.scene import Scene, fitted
from ..drawing.section_figure import Overlay, ground_scene
from ..section.model import Section


def section_scene(
    section: Section,
    result: SectionResult | None,
    width: float,
    height: float | None = None,
    instant: int | None = None,
    whole: bool = False,
    before: Section | None = None,
    also: Floats | None = None,
) -> Scene:
    """`ground_scene`, with the circles and the water at an instant if seepage was solved."""
    detail = result.details.get("seepage") if result else None
    overlay = seepage_overlay(section, detail, instant) if detail else Overlay()
    return ground_scene(section, overlay, width, height, whole, before, also)


def titled_section(section: Section, result: SectionResult, width: float = 1100) -> Scene:
    """The figure for a file of its own, with the verdict and the soils' constants."""
    figure = section_scene(section, result, width)
    values = [
        f"{check_title(f.check)} {value_text(f)} ({term(f.status).lower()})"
        for f in result.findings
        if f.value is not None
    ]
    basis = tr(", on assumed inputs") if result.assumed else ""
    lines = [listed(values[at : at + 5]) for at in range(0, len(values), 5)]
    lines = lines or [result.findings[0].reason]
    lines += [work.describe() for work in section.works]
    lines += [
        f"{number}  {soil.name}: k {soil.k_cm_s:.1e} cm/s,"  # no-tr
        f" γ {soil.unit_weight_kn_m3:g} kN/m³, c {soil.c_kpa:.3g} kPa, φ {soil.phi_deg:.3g}°"
        for number, soil in enumerate(section.soils, 1)
    ]
    top = figure.height + 16
    figure.text(6, top, f"{section.name}: {term(result.status)}{basis}", size=15, bold=True)
    for number, line in enumerate(lines, 1):
        figure.text(6, top + 6 + 17 * number, fitted(line, width - 10))
    figure.height = top + 20 + 17 * len(lines)
    return figure
