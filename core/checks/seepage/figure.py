"""What the seepage check adds to a cross-section's figure: circles, water and worst points."""

from __future__ import annotations

import numpy as np

from ...base.language import tr
from ...drawing.scene import (
    Axes,
    Key,
    Pen,
)
from ...drawing.section_figure import Overlay
from ...drawing.soil_colours import WATER
from ...section import ground
from ...section.model import Section
from ..wording import check_title
from .check import SeepageDetail

CIRCLE_COLOURS = {"slip_landside": "#B2182B", "slip_riverside": "#762A83"}
_PEAK = Pen("#D55E00", 2)


def seepage_overlay(section: Section, detail: SeepageDetail, instant: int | None) -> Overlay:
    """The circles, peaks and phreatic line at one instant; with None, at each slope's worst."""
    keys, points = [], []
    for check, circle in detail.circles.items():
        keys.append(Key(f"{check_title(check)} Fs {circle.fs:.3f}", Pen(CIRCLE_COLOURS[check], 2)))
        points += [*(circle.arc() - [1.5, 0.7]), *(circle.arc() + np.array([1.5, 0]))]
    keys += [Key(text, pen) for text, _, pen in _phreatic_lines(detail, instant)]
    if detail.peaks:
        keys.append(Key(tr("Worst gradient or G/W"), _PEAK, "cross"))
    points += [(peak.x_m + 2, peak.z_m - 0.7) for peak in detail.peaks]
    river_z_m = None if instant is None else detail.seepage.river_z_m[instant]
    return Overlay(
        keys, points, lambda axes: _draw_results(axes, section, detail, instant), river_z_m
    )


def _draw_results(axes: Axes, section: Section, detail: SeepageDetail, instant: int | None) -> None:
    x_m = detail.seepage.mesh.column_x_m
    for _, at, pen in _phreatic_lines(detail, instant):
        z_m = np.minimum(detail.seepage.phreatic_z_m[at], ground.level(section.surface_xz_m, x_m))
        axes.draw([np.column_stack([x_m, z_m])], pen)
    for check, circle in detail.circles.items():
        axes.draw([circle.arc()], Pen(CIRCLE_COLOURS[check], 2))
    axes.marks([(peak.x_m, peak.z_m) for peak in detail.peaks], "cross", _PEAK, 4)


def _phreatic_lines(detail: SeepageDetail, instant: int | None) -> list[tuple[str, int, Pen]]:
    if instant is not None:
        return [(tr("Phreatic line"), instant, Pen(WATER, 1.8))]
    return [
        (
            tr("Phreatic line at {hours:.1f} h", hours=detail.seepage.time_h[circle.instant]),
            circle.instant,
            Pen(CIRCLE_COLOURS[check], 1, "dash"),
        )
        for check, circle in detail.circles.items()
    ]
