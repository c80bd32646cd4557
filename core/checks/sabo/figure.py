"""A sabo dam in each of its load cases, and its spillway from the front."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...base.language import tr
from ...base.verdicts import FAIL
from ...drawing.legends import VERDICT_LINES
from ...drawing.scene import FAINT, INK, Axes, Box, Key, Pen, Scene, fitted, legend_height
from ...drawing.soil_colours import RIVER_FILL, WATER
from ..findings import Outcome
from .check import DamDetail
from .loads import CASE_TITLES, EMPTY, FLOOD, NORMAL
from .model import Body, Dam, Values
from .stability import Balance

_CONCRETE, _WATER = Pen(INK, 1.1, fill="#E4E4E4"), Pen("", fill=RIVER_FILL)
_SILT, _DEBRIS = Pen("", fill="#E6D7B4"), Pen("", fill="#B08D6B")
_THIRD, _STRESS = Pen("#009E73", 3.5), Pen(FAINT, 0.7, fill="#F7E9C8")
_RESULTANT, _FAILED = Pen(INK, 1.5), Pen(VERDICT_LINES[FAIL].colour, 1.8)
_ROW_PX, _MOST_ACROSS = 225.0, 3
_STRESS_SHARE = 0.2  # of the dam's height, for the greatest stress of all


def dam_scene(dam: Dam, outcome: Outcome, width: float, height: float = 0) -> Scene:
    """A panel for each load case, at its worst silt depth. A height of 0 fits the panels."""
    detail: DamDetail = outcome.detail
    panels = list(_panels(detail))
    count = max(len(panels), 1) + ("spillway_width_m" in dam.numbers)
    across = 2 if count == 4 else min(count, _MOST_ACROSS)
    rows = -(-count // across)
    keys = [
        Key(tr("Reservoir water"), _WATER),
        Key(tr("Deposited silt"), _SILT),
        Key(tr("Debris flow"), _DEBRIS),
        Key(tr("Middle third of the base"), _THIRD),
        Key(tr("Resultant force"), _RESULTANT),
        Key(tr("Stress on the base (kPa)"), _STRESS),
    ]
    legend_px = legend_height(keys, width - 4)
    scene = Scene(width, height or rows * _ROW_PX + legend_px)
    wide, tall = width / across, (scene.height - legend_px) / rows
    boxes = [
        Box(column * wide + 6, row * tall + 32, (column + 1) * wide - 6, (row + 1) * tall - 22)
        for row in range(rows)
        for column in range(across)
    ]
    bodies = [balance.body for balance, _ in panels] or [dam.body()]
    high_m = max([bodies[-1].height_m + bodies[-1].wing_m, *(b.case.level_m for b, _ in panels)])
    base_m, height_m = max(body.base_m for body in bodies), bodies[0].height_m
    extent = np.array([[-0.35 * height_m, -_STRESS_SHARE * height_m], [1.12 * base_m, high_m]])
    stresses = [abs(s) for each, _ in panels for s in each.whole.edge_stresses_kpa]
    most_kpa = max(filter(np.isfinite, stresses), default=1.0)
    for box, (balance, failed) in zip(boxes, panels):
        _draw_case(Axes.to_scale(scene, box, extent), balance, failed, most_kpa)
    if not panels:
        _draw_body(Axes.to_scale(scene, boxes[0], extent), dam.body())
    if "spillway_width_m" in dam.numbers:
        _draw_spillway(scene, boxes[count - 1], Values(dam), detail.depth.depth_m)
    scene.legend(keys, 4, scene.height - legend_px)
    return scene


def _panels(detail: DamDetail) -> Iterator[tuple[Balance, bool]]:
    for section in detail.sections:
        for name in CASE_TITLES:
            own = [
                (balance, any(each.status == FAIL for each in results))
                for balance, results in zip(section.balances, section.by_case)
                if balance.case.name == name
            ]
            if own:
                yield max(own, key=lambda each: (each[1], abs(each[0].whole.eccentricity_m)))


def section_title(body: Body) -> str:
    return tr("Non-overflow section") if body.wing else tr("Overflow section")


def _heading(scene: Scene, box: Box, first: str, second: str, colour: str = INK) -> None:
    middle = box.left + box.width / 2
    scene.text(middle, box.top - 22, fitted(first, box.width), "middle", bold=True, colour=colour)
    scene.text(middle, box.top - 9, fitted(second, box.width, 10), "middle", size=10, colour=colour)


def _label(axes: Axes, x_m: float, z_m: float, text: str, anchor: str, down_px: float = 0) -> None:
    axes.scene.text(axes.x_px(x_m), axes.y_px(z_m) + down_px, text, anchor, size=9, halo=True)


def _draw_body(axes: Axes, body: Body) -> None:
    h, heel_m, top_m = body.height_m, body.upstream * body.height_m, body.height_m + body.wing_m
    nose_m = heel_m + body.crest_m
    faces = [(heel_m, h), (heel_m, top_m), (nose_m, top_m), (nose_m, h)]
    axes.draw([[(0, 0), *faces, (body.base_m, 0), (0, 0)]], _CONCRETE)
    axes.draw([[(axes.x[0], 0), (axes.x[1], 0)]], Pen(INK, 0.8))
    _label(axes, heel_m * 0.7 - 0.03 * h, 0.7 * h, f"1:{body.upstream:g}", "end")
    toe_m = nose_m + 0.3 * h * body.downstream + 0.03 * h
    _label(axes, toe_m, 0.7 * h, f"1:{body.downstream:g}", "start")


def _draw_case(axes: Axes, balance: Balance, failed: bool, most_kpa: float) -> None:
    body, case, whole = balance.body, balance.case, balance.whole
    h, base_m, heel_m = body.height_m, body.base_m, body.upstream * body.height_m
    pen = _FAILED if failed else _RESULTANT
    _heading(axes.scene, axes.box, section_title(body), case.title, pen.colour)
    # All three are drawn up to the crest's edge; the concrete covers the rest.
    left_m, over_m = axes.x[0], body.crest_m * (case.name == FLOOD and not body.wing)
    upper = _DEBRIS if case.debris else _WATER
    axes.draw([Box(left_m, case.level_m, heel_m + over_m, 0).outline()], upper)
    axes.draw([Box(left_m, case.silt_m, heel_m, 0).outline()], _SILT)
    if case.name in (FLOOD, NORMAL):
        axes.draw([[(left_m, case.level_m), (heel_m + over_m, case.level_m)]], Pen(WATER, 1))
    _draw_body(axes, body)
    if case.debris:
        z_m = case.silt_m + case.debris.depth_m / 2
        face_m = min(z_m, h) * body.upstream
        _arrow(axes, (face_m - 0.25 * h, z_m), (face_m, z_m), _RESULTANT)
        _label(axes, face_m - 0.27 * h, z_m, "F", "end")
    if case.name in (NORMAL, EMPTY):
        middle_m = heel_m + body.crest_m / 2
        half_m = body.crest_m * (-0.4 if case.name == EMPTY else 0.4)
        _arrow(axes, (middle_m - half_m, 0.85 * h), (middle_m + half_m, 0.85 * h), Pen(FAINT, 1))
    if whole.contact_m:
        heel_kpa, toe_kpa = whole.edge_stresses_kpa
        scale = -_STRESS_SHARE * h / most_kpa
        axes.draw(
            [[(0, 0), (0, heel_kpa * scale), (base_m, toe_kpa * scale), (base_m, 0)]], _STRESS
        )
        for x_m, kpa in ((0.0, heel_kpa), (base_m, toe_kpa)):
            _label(axes, x_m, max(kpa, 0) * scale, f"{kpa:.0f}", "middle", 8)
    axes.draw([[(base_m / 3, 0), (2 * base_m / 3, 0)]], _THIRD)
    if axes.x[0] < whole.x_m < axes.x[1]:
        force = np.array([whole.horizontal_kn, -whole.vertical_kn])
        tail = np.array([whole.x_m, 0]) - 0.42 * h * force / np.hypot(*force)
        _arrow(axes, tuple(tail), (whole.x_m, 0), pen)


def _arrow(axes: Axes, start: tuple[float, ...], end: tuple[float, ...], pen: Pen) -> None:
    tail, tip = axes.pixels([start, end])
    back = (tail - tip) / max(float(np.hypot(*(tail - tip))), 1e-9)
    side = np.array([-back[1], back[0]])
    axes.scene.line([tail, tip + 5 * back], pen)
    head = [tip, tip + 7 * back + 2.6 * side, tip + 7 * back - 2.6 * side, tip]
    axes.scene.line(head, Pen("", fill=pen.colour))


def _draw_spillway(scene: Scene, box: Box, values: Values, depth_m: float) -> None:
    half_m, side = values("spillway_width_m") / 2, values("spillway_side_slope")
    high_m = values.given("spillway_height_m") or 0.0
    sizes = [f"B1 = {2 * half_m:g} m", *[f"H3 = {high_m:g} m"] * bool(high_m)]
    _heading(scene, box, tr("Spillway, from the front"), ", ".join(sizes))
    high_m = high_m or depth_m or 1.0
    top_m = max(high_m, depth_m)
    end_m = 1.3 * (half_m + side * top_m)
    axes = Axes.to_scale(scene, box, np.array([[-end_m, -0.6 * top_m], [end_m, top_m]]))

    def notch(z_m: float) -> list[tuple[float, float]]:
        return [(-half_m - side * z_m, z_m), (-half_m, 0), (half_m, 0), (half_m + side * z_m, z_m)]

    axes.draw([notch(depth_m)], _WATER)
    around = [(end_m, high_m), (end_m, -0.6 * top_m), (-end_m, -0.6 * top_m), (-end_m, high_m)]
    axes.draw([[*notch(high_m), *around, notch(high_m)[0]]], _CONCRETE)
    if depth_m:
        axes.draw([notch(depth_m)[::3]], Pen(WATER, 1))
        _label(axes, 0, depth_m, f"h3 = {depth_m:.2f} m", "middle", -7)
