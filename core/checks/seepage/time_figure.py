"""The safety factors through the flood, above the river's level and the rain."""

from __future__ import annotations

import numpy as np

from ...base.language import tr
from ...drawing.scene import FAINT, INK, Axes, Box, Key, Pen, Scene, legend_height, padded
from ...drawing.soil_colours import RIVER_FILL, WATER
from ...section.model import Section
from ..findings import Outcome, worst_first
from ..wording import check_title
from .check import SeepageDetail
from .criteria import SEEPAGE
from .figure import CIRCLE_COLOURS

_SEEPAGE = {criterion.check for criterion in SEEPAGE}
_RAIN = Pen("", fill="#B8B8B8")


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
