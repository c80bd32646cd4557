"""The levee against the section that the standard requires."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...base.arrays import ArrayLike, Floats
from ...base.language import tr
from ...base.verdicts import FAIL
from ...drawing.scene import FAINT, INK, Axes, Box, Key, Pen, Scene, legend_height
from ...drawing.soil_colours import WATER
from ...section import ground
from ...section.model import Section
from ..findings import Finding, Outcome
from .criteria import SLOPES, STEEPEST_N
from .detail import ShapeDetail

_EARTH, _WALL = Pen("", fill="#EFE7D6"), Pen(INK, fill="#BBBBBB")
_REQUIRED, _HIGH_WATER, _RUNUP = Pen(FAINT, 1, "dash"), Pen(WATER, 1, "dot"), Pen(WATER, 1, "dash")
_MET, _FAILED, _REVETTED = Pen("#0072B2", 3), Pen("#D55E00", 3), Pen("#777777", 4)
_LEFT_PX, _TICKS_PX, _LABELS_PX = 34.0, 22.0, 34.0


def shape_scene(
    section: Section, detail: ShapeDetail, findings: Sequence[Finding], width: float
) -> Scene:
    """A drawing to scale of the levee, the required section and the measured parts."""
    outline, runup_m = detail.outline, detail.inputs.runup_z_m
    required = _required_outline(detail)
    tops_m = [detail.high_water_z_m, runup_m, outline.parapet.top_z_m if outline.parapet else None]
    x_m = outline.crest_x_m[0]
    points = np.vstack([outline.earth_xz_m, required, *([x_m, z] for z in tops_m if z is not None)])
    points = np.array([points.min(axis=0) - [3, 0.7], points.max(axis=0) + np.array([3, 0])])
    across_m, up_m = np.ptp(points, axis=0)
    px_m = min((width - _LEFT_PX - 6) / across_m, 0.35 * width / up_m)
    points[1, 1] += _LABELS_PX / px_m
    box = Box(_LEFT_PX, 4, width - 6, 4 + up_m * px_m + _LABELS_PX)
    scene = Scene(width, 0)
    axes = scene.axes = Axes.to_scale(scene, box, points)

    surface = section.surface_xz_m
    axes.draw([[*surface, (surface[-1, 0], axes.y[0]), (surface[0, 0], axes.y[0])]], _EARTH)
    keys = [Key(tr("Design high water"), _HIGH_WATER)]
    axes.draw([[(axes.x[0], detail.high_water_z_m), (x_m, detail.high_water_z_m)]], _HIGH_WATER)
    if runup_m is not None:
        axes.draw([[(axes.x[0], runup_m), (x_m, runup_m)]], _RUNUP)
        keys.append(Key(tr("Design run-up"), _RUNUP))
    axes.draw([surface], Pen(INK, 1.2))
    if len(required):
        axes.draw([required], _REQUIRED)
        keys.append(Key(tr("Least section required"), _REQUIRED))
    keys += _draw_structures(axes, detail)
    keys += _draw_measured(axes, detail, findings)

    axes.frame_in_metres()
    scene.text(box.left + 5, box.top + 10, tr("River side"), colour=FAINT)
    scene.text(box.right - 5, box.top + 10, tr("Land side"), "end", colour=FAINT)
    scene.legend(keys, 4, box.bottom + _TICKS_PX)
    scene.height = box.bottom + _TICKS_PX + legend_height(keys, width - 4)
    return scene


def _required_outline(detail: ShapeDetail) -> Floats:
    """The least trapezoid that the standard requires, centred on the crest."""
    freeboard_m, width_m = detail.inputs.required_m
    if detail.high_land or freeboard_m is None or width_m is None:
        return np.empty((0, 2))
    z_m = np.array([detail.high_water_z_m + freeboard_m] * 4)
    z_m[[0, 3]] = np.minimum(detail.outline.earth_xz_m[[0, -1], 1], z_m[1])
    out_m = width_m / 2 + STEEPEST_N * (z_m[1] - z_m)
    return np.column_stack([np.mean(detail.outline.crest_x_m) + out_m * [-1, -1, 1, 1], z_m])


def _draw_structures(axes: Axes, detail: ShapeDetail) -> list[Key]:
    keys, wall, earth = [], detail.outline.parapet, detail.outline.earth_xz_m
    shoulders_m = detail.outline.crest_x_m
    if wall:
        left_m = shoulders_m[0]
        axes.draw(
            [Box(left_m, wall.top_z_m, left_m + wall.width_m, wall.foot_z_m).outline()], _WALL
        )
        keys.append(Key(tr("Wall on the crest"), _WALL))
    for side, *ends_m in zip(SLOPES, (earth[0, 0], shoulders_m[1]), (shoulders_m[0], earth[-1, 0])):
        if side in detail.outline.revetted:
            x_m = np.linspace(ends_m[0], ends_m[1], 200)
            z_m = ground.level(earth, x_m)
            z_m[z_m > detail.inputs.revetted_z_m[side]] = np.nan
            axes.draw([np.column_stack([x_m, z_m])], _REVETTED)
            keys.append(Key(tr("Revetted part"), _REVETTED))
    return list(dict.fromkeys(keys))


def _draw_measured(axes: Axes, detail: ShapeDetail, findings: Sequence[Finding]) -> list[Key]:
    outline = detail.outline
    measured = {finding.check: finding for finding in findings if finding.value is not None}
    pens = {check: _FAILED if each.status == FAIL else _MET for check, each in measured.items()}
    used = set()

    def show(check: str, ends: ArrayLike, text: str, anchor: str, dx: float, dy: float) -> None:
        axes.draw([ends], pens[check])
        x, y = axes.pixels(ends).mean(axis=0)
        axes.scene.text(x + dx, y + dy, text, anchor, colour=pens[check].colour, halo=True)
        used.add(pens[check])

    for (side, criterion), anchor, dx in zip(SLOPES.items(), ("end", "start"), (-8, 8)):
        chord, finding = outline.slopes[side].steepest, measured.get(criterion.check)
        if chord and finding:
            ends = [chord.top_xz_m, chord.foot_xz_m]
            show(criterion.check, ends, f"1:{finding.value:.2f}", anchor, dx, -6)
    if "crest_width" in measured:
        wall, (left_m, right_m) = outline.parapet, outline.crest_x_m
        ends = [
            (x_m, outline.shoulder_z_m) for x_m in (left_m + (wall.width_m if wall else 0), right_m)
        ]
        required_m = detail.high_water_z_m + (detail.inputs.required_m[0] or 0)
        clear_m = max(wall.top_z_m if wall else required_m, outline.crest_z_m, required_m)
        dy = axes.y_px(clear_m) - axes.y_px(outline.shoulder_z_m) - 10
        show("crest_width", ends, f"{measured['crest_width'].value:.2f} m", "middle", 0, dy)
    if "freeboard" in measured:
        x_m = float(np.mean(outline.crest_x_m))
        ends = [(x_m, detail.high_water_z_m), (x_m, outline.top_z_m)]
        down_px = axes.y_px(min(detail.high_water_z_m, outline.crest_z_m))
        dy = down_px + 10 - axes.pixels(ends)[:, 1].mean()
        show("freeboard", ends, f"{measured['freeboard'].value:+.2f} m", "middle", 0, dy)
    keys = Key(tr("Measured: enough"), _MET), Key(tr("Measured: falls short"), _FAILED)
    return [key for key in keys if key.pen in used]


def shape_figure(section: Section, outcome: Outcome, width: float, height: float) -> Scene:
    """`shape_scene`, narrowed until its height fits."""
    scene = shape_scene(section, outcome.detail, outcome.findings, width)
    while scene.height > height and scene.width > width / 2:
        scene = shape_scene(section, outcome.detail, outcome.findings, 0.9 * scene.width)
    return scene
