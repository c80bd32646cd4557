"""The seepage group's figures: what it adds to a cross-section, Fs through the flood, and a
critical circle's slices."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats
from ...base.language import tr
from ...drawing.scene import FAINT, INK, Axes, Box, Key, Pen, Scene, legend_height, padded
from ...drawing.section_figure import Overlay, soil_outlines
from ...drawing.soil_colours import RIVER_FILL, WATER, soil_colour
from ...section import ground
from ...section.model import Section
from ..findings import Outcome, worst_first
from ..wording import check_title
from .check import SeepageDetail
from .criteria import SEEPAGE
from .slip.table import SliceTable

CIRCLE_COLOURS = {"slip_landside": "#B2182B", "slip_riverside": "#762A83"}
_PEAK = Pen("#D55E00", 2)

_SEEPAGE = {criterion.check for criterion in SEEPAGE}
_RAIN = Pen("", fill="#B8B8B8")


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
    for _, at, pen in _phreatic_lines(detail, instant):
        axes.draw([phreatic_line(section, detail, at)], pen)
    for check, circle in detail.circles.items():
        axes.draw([circle.arc()], Pen(CIRCLE_COLOURS[check], 2))
    axes.marks([(peak.x_m, peak.z_m) for peak in detail.peaks], "cross", _PEAK, 4)


def phreatic_line(section: Section, detail: SeepageDetail, instant: int) -> Floats:
    """[x, z] of the phreatic line, kept from rising above the ground."""
    x_m, z_m = detail.seepage.mesh.column_x_m, detail.seepage.phreatic_z_m[instant]
    return np.column_stack([x_m, np.minimum(z_m, ground.level(section.surface_xz_m, x_m))])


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


def first_instant(section: Section, detail: SeepageDetail) -> int:
    """The instant at which the chart starts, which skips days of light rain."""
    seepage = detail.seepage
    rising = np.flatnonzero(seepage.river_z_m > seepage.river_z_m[0] + 1e-3)
    starts_h = [seepage.time_h[max(rising[0] - 1, 0)] if len(rising) else 0.0]
    rain = section.rain_until_h_mm_h
    if len(rain):
        starts_h.append(np.r_[0, rain[:, 0]][np.argmax(rain[:, 1])])
    first = max(int(np.searchsorted(seepage.time_h, min(starts_h) + 1e-6)) - 1, 0)
    circles = detail.circles.values()
    return min(
        [first, *(c.instant for c in circles if c.fs_by_instant[first:].min() > 1.005 * c.fs)]
    )


def worst_instant(section: Section, outcome: Outcome) -> int:
    """The charted instant at which the check with the least margin is at its worst."""
    detail: SeepageDetail = outcome.detail
    first = first_instant(section, detail)
    finding = min((f for f in outcome.findings if f.check in _SEEPAGE), key=worst_first)
    if finding.check in detail.circles:
        fs = detail.circles[finding.check].fs_by_instant[first:]
        # Rain can hold Fs level for days; the highest river then shows most.
        rivers_m = np.where(fs <= 1.001 * fs.min(), detail.seepage.river_z_m[first:], -np.inf)
        return first + int(np.argmax(rivers_m))
    peak = next((each for each in detail.peaks if each.value == finding.value), None)
    if peak is None:
        return int(np.argmax(detail.seepage.river_z_m))
    return max(first, int(np.argmin(np.abs(detail.seepage.time_h - peak.time_h))))


def time_scene(
    section: Section, outcome: Outcome, width: float, height: float, instant: int | None = None
) -> Scene:
    """A chart of Fs, the river and the rain against time. The flood must have been solved."""
    detail: SeepageDetail = outcome.detail
    first = first_instant(section, detail)
    time_h, river_z_m = detail.seepage.time_h[first:], detail.seepage.river_z_m[first:]
    limits = {f.check: f.limit for f in outcome.findings if f.check in detail.circles and f.limit}
    keys = []
    for check, circle in detail.circles.items():
        now = "" if instant is None else f" {min(circle.fs_by_instant[instant], 99):.2f}"
        keys.append(Key(check_title(check) + now, Pen(CIRCLE_COLOURS[check], 1.6)))
    keys.append(Key(tr("Required"), Pen(FAINT, 1, "dash")))
    scene = Scene(width, height)
    bottom = max(height - 22 - legend_height(keys, width - 4), 70)
    hours = time_h[0], time_h[-1]

    least = [*limits.values(), *(circle.fs for circle in detail.circles.values()), 1.0]
    curves = np.concatenate([least, *(c.fs_by_instant[first:] for c in detail.circles.values())])
    upper = Box(34, 4, width - 6, 0.64 * bottom)
    axes = scene.axes = Axes(scene, upper, hours, padded(np.minimum(curves, 1.7 * max(least))))
    axes.y_ticks()
    for check, circle in detail.circles.items():
        colour = CIRCLE_COLOURS[check]
        if check in limits:
            axes.draw([[(hour, limits[check]) for hour in hours]], Pen(colour, 1, "dash"))
        fs = np.minimum(circle.fs_by_instant[first:], 99)
        axes.draw([np.column_stack([time_h, fs])], Pen(colour, 1.6))
        worst = detail.seepage.time_h[circle.instant], circle.fs
        axes.marks([worst], "circle", Pen(colour, fill=colour), 3)

    box = Box(upper.left, upper.bottom + 4, upper.right, bottom)
    river = Axes(scene, box, hours, padded(river_z_m, 0.25))
    line = np.column_stack([time_h, river_z_m])
    floor = [(hours[1], river.y[0]), (hours[0], river.y[0])]
    river.draw([np.vstack([line, floor])], Pen("", fill=RIVER_FILL))
    rain = section.rain_until_h_mm_h
    falling = Axes(scene, box, hours, (6 * rain[:, 1].max(initial=1), 0))
    spells = zip(np.r_[0, rain[:, 0]], rain)
    falling.draw([Box(start, 0, end, mm_h).outline() for start, (end, mm_h) in spells], _RAIN)
    river.draw([line], Pen(WATER, 1.4))
    river.y_ticks(grid=False)
    river.x_ticks("h")
    for each, title, down in (
        (axes, "Fs", 9),
        (river, tr("River level (m), rain"), box.height / 6 + 8),
    ):
        each.frame()
        scene.text(each.box.left + 4, each.box.top + down, title, colour=FAINT, halo=True)
    if instant is not None:
        x_px = axes.x_px(detail.seepage.time_h[instant])
        scene.line([(x_px, upper.top), (x_px, bottom)], Pen(INK, 1.2))
    scene.legend(keys, 4, bottom + 22)
    return scene


def slice_scene(
    section: Section,
    detail: SeepageDetail,
    check: str,
    table: SliceTable,
    river_z_m: float | None,
    width: float,
) -> Scene:
    """A critical circle with its numbered slices."""
    circle, strata, surface = detail.circles[check], detail.strata, section.surface_xz_m
    arc, edges = circle.arc(), table.edges_xz_m
    tops = np.column_stack([edges[:, 0], ground.level(surface, edges[:, 0])])
    points = np.vstack([arc, tops])
    across_m, up_m = np.ptp(points, axis=0)
    height = float(np.clip(0.8 * width * up_m / across_m, 60, 125)) + 52
    scene = Scene(width, height)
    box = Box(34, 2, width - 6, height - 20)
    margin = np.ptp(points, axis=0) * [0.06, 0.14]
    axes = Axes.to_scale(scene, box, np.vstack([points - margin, points + margin]))
    for index in np.unique(strata.soil):
        pen = Pen("#999999", 0.6, fill=soil_colour(strata.soils[index]))
        axes.draw(soil_outlines(strata, index), pen)
    axes.draw([surface], Pen(INK, 1.2))
    axes.draw(list(np.stack([edges, tops], axis=1)), Pen(FAINT, 0.5))
    water = phreatic_line(section, detail, circle.instant)
    axes.draw([water], Pen(WATER, 1.4))
    if river_z_m is not None:
        axes.draw([[(water[0, 0], river_z_m), (circle.entry_x_m, river_z_m)]], Pen(WATER, 1, "dot"))
    axes.draw([arc], Pen(CIRCLE_COLOURS[check], 1.8))
    last_px = np.inf
    for number, base in enumerate((edges[:-1] + edges[1:]) / 2, 1):
        ((x_px, y_px),) = axes.pixels(base)
        if abs(x_px - last_px) > 12:
            scene.text(x_px, y_px + 9, str(number), "middle", size=8.5, halo=True)
            last_px = x_px
    axes.frame_in_metres()
    return scene
