"""The painted river as a map, with grid north up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ..base.arrays import Floats
from ..base.language import tr
from ..base.terms import term
from ..base.verdicts import FAIL, MEASURED, NOTICE, PASS, STATUSES
from ..drawing.legends import VERDICT_LINES
from ..drawing.scene import (
    FAINT,
    INK,
    Axes,
    Box,
    Key,
    Pen,
    Scene,
    Shape,
    fitted,
    legend_height,
    text_width,
    ticks,
)
from ..river.chainage.line import lengths_m
from ..steps.painting import CheckedSubReach, ScreenedRiver
from .long_figure import banks, whole_km

Area = tuple[str, str, Floats]  # label, colour and outline
_PX_PER_MM = 2.9
_MARGIN_PX = 34.0
_BORING = Pen(INK, 0.8, fill="#FFFFFF")


def map_scene(
    screened: ScreenedRiver,
    width: float,
    most_height: float,
    areas: Sequence[Area] = (),
    borings_xy: Floats | None = None,
    title: str = "",
) -> Scene:
    """The map of verdicts. One on assumed inputs is drawn hollow, as in QGIS."""
    points = np.vstack([each.subreach.xy for each in screened.subreaches])
    across_m, up_m = np.ptp(points, axis=0) + 1
    top = 28 if title else 1
    inner_px = float(np.clip((width - 2 * _MARGIN_PX) * up_m / across_m, 70, most_height - 90))
    box = Box(1, top, width - 1, top + inner_px + 2 * _MARGIN_PX + 22)
    kinds = sorted({_kind(each) for each in screened.subreaches}, key=_order)
    keys = [Key(_legend(screened, kind), _pen(*kind)) for kind in kinds]
    keys += {label: Key(label, Pen("", fill=colour)) for label, colour, _ in areas}.values()
    keys += [] if borings_xy is None else [Key(tr("Borings"), _BORING, "circle")]
    scene = Scene(width, box.bottom + 6 + legend_height(keys, width - 4))
    inner = Box(_MARGIN_PX, top + _MARGIN_PX, width - _MARGIN_PX, top + _MARGIN_PX + inner_px)
    fit = Axes.to_scale(scene, inner, points)
    m_per_px = (fit.x[1] - fit.x[0]) / inner.width
    north_m = fit.y[1] + _MARGIN_PX * m_per_px
    x_m = fit.x_at(box.left), fit.x_at(box.right)
    axes = scene.axes = Axes(scene, box, x_m, (north_m - box.height * m_per_px, north_m))

    for _, colour, outline in areas:
        axes.draw([outline], Pen("", fill=colour))
    cuts = [section.cut.xy for each in screened.subreaches for section in each.sections]
    if 5 * len(cuts) * m_per_px < sum(e.subreach.length_m for e in screened.subreaches):
        axes.draw(cuts, Pen("#AAAAAA", 0.6))
    for kind in reversed(kinds):  # failures last, so that a short one is never drawn over
        lines = [each.subreach.xy for each in screened.subreaches if _kind(each) == kind]
        axes.draw(lines, _pen(*kind))
        if kind[1]:
            axes.draw(lines, _core(_pen(*kind)))
    if borings_xy is not None:
        axes.marks(borings_xy, "circle", _BORING, 2.5)
    _label_km(axes, screened, m_per_px)
    _scale_and_north(axes, m_per_px)
    axes.frame()
    if title:
        room_px = width - text_width(tr(NOTICE)) - 20
        scene.text(2, 13, fitted(title, room_px, 15), size=15, bold=True)
        scene.text(width - 2, 14, tr(NOTICE), "end", colour=FAINT)
    first = len(scene.items)
    scene.legend(keys, 4, box.bottom + 6)
    for sample, (_, hollow) in zip(scene.items[first::2], kinds):
        if hollow and isinstance(sample, Shape):
            scene.items.append(sample._replace(pen=_core(sample.pen)))
    return scene


def save_map(
    screened: ScreenedRiver,
    target: Path,
    title: str,
    areas: Sequence[Area] = (),
    borings_xy: Floats | None = None,
) -> None:
    from ..drawing.picture import save_scene  # QGIS may lack matplotlib

    save_scene(map_scene(screened, 1100, 1000, areas, borings_xy, title), target)


def _kind(each: CheckedSubReach) -> tuple[str, bool]:
    """Its status, and whether it is hollow."""
    return each.status, each.status in (PASS, FAIL) and each.basis != MEASURED


def _order(kind: tuple[str, bool]) -> tuple[int, bool]:
    return STATUSES.index(kind[0]), kind[1]


def _pen(status: str, hollow: bool) -> Pen:
    look = VERDICT_LINES[status]
    return Pen(look.colour, look.width_mm * _PX_PER_MM + 0.6 * hollow, look.dashes)


def _core(pen: Pen) -> Pen:
    return Pen("#FFFFFF", 0.36 * pen.width)


def _legend(screened: ScreenedRiver, kind: tuple[str, bool]) -> str:
    of_kind = [each.subreach for each in screened.subreaches if _kind(each) == kind]
    name = term(kind[0]) + (tr(", on assumed inputs") if kind[1] else "")
    return f"{name} {sum(each.length_km for each in of_kind):.2f} km"


def _label_km(axes: Axes, screened: ScreenedRiver, m_per_px: float) -> None:
    """Label the km on the land side, wherever that is clear of the levees and of other labels."""
    taken = np.vstack([_along(axes.pixels(each.subreach.xy)) for each in screened.subreaches])
    for bank in banks(screened).values():
        start_km, end_km = whole_km(bank)
        for km in ticks(start_km, end_km, 1000 * (end_km - start_km) / m_per_px / 55):
            for foot, outward in _landward(axes, bank, km):
                text = f"{km:g}k"
                half = np.array([text_width(text, 10) / 2 + 1, 6])
                at = foot + outward * (11 + np.abs(outward) @ half)
                if (np.abs(taken - at) > half + 3).any(axis=1).all():
                    axes.scene.line([foot + 4 * outward, foot + 10 * outward], Pen(INK, 0.8))
                    axes.scene.text(at[0], at[1], text, "middle", size=10, halo=True)
                    taken = np.vstack([taken, at - half, at, at + half])
                break


def _along(line_px: Floats) -> Floats:
    """Points a few pixels apart."""
    s_px = lengths_m(line_px)
    steps = np.r_[np.arange(0, s_px[-1], 4.0), s_px[-1]]
    return np.column_stack([np.interp(steps, s_px, each) for each in line_px.T])


def _landward(
    axes: Axes, bank: Sequence[CheckedSubReach], km: float
) -> Iterator[tuple[Floats, Floats]]:
    """The pixel of a km, and the direction away from the river. Lines are drawn upstream."""
    for each in bank:
        if each.subreach.start_km - 1e-6 <= km <= each.subreach.end_km + 1e-6:
            line = each.sectioned.line
            s_m = float(line.s_at(km))
            before, foot, after = axes.pixels(
                [
                    [np.interp(s_m + ds_m, lengths_m(line.xy), v) for v in line.xy.T]
                    for ds_m in (-20, 0, 20)
                ]
            )
            dx, dy = (after - before) / max(float(np.hypot(*(after - before))), 1e-9)
            yield foot, np.array([-dy, dx]) * (1 if line.bank == "left" else -1)


def _scale_and_north(axes: Axes, m_per_px: float) -> None:
    scene, box = axes.scene, axes.box
    length_m = ticks(0, 0.45 * box.width * m_per_px, 5)[1]
    left, y, length_px = box.left + 44, box.bottom - 12, length_m / m_per_px
    for half, fill in enumerate((INK, "#FFFFFF")):
        ends = left + half * length_px, left + (half + 1) * length_px
        scene.line(Box(ends[0], y, ends[1], y + 4).outline(), Pen(INK, 0.8, fill=fill))
    for step in range(3):
        value_m = step * length_m
        text = f"{value_m / 1000:g} km" if length_m >= 1000 else f"{value_m:g} m"
        scene.text(left + step * length_px, y - 8, text if step else "0", "middle", size=10)
    arrow = np.array([[0, -20], [5, 0], [0, -5], [-5, 0], [0, -20]])
    scene.line(arrow + np.array([box.left + 18, y + 5]), Pen(INK, 0.8, fill=INK))
    scene.text(box.left + 18, y - 23, "N", "middle", bold=True)
