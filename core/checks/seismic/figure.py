"""Soils, N and FL against depth."""

from __future__ import annotations

import math

from ...base.language import tr
from ...drawing.scene import FAINT, INK, Axes, Box, Key, Pen, Scene, fitted, legend_height
from ...drawing.soil_colours import WATER, class_colour
from ...section.model import Section
from ..findings import Outcome
from .deformation.figure import deformation_scene
from .first_stages import SeismicDetail
from .motions import L2_1, L2_2, MOTIONS
from .profile import DEEPEST_M, Profile
from .susceptibility import NO_N

MOST_N, MOST_FL = 50.0, 2.0  # larger values are drawn at the edge
_LOOKS = {L2_1: ("#D55E00", "circle"), L2_2: ("#5B3794", "diamond")}
_LIQUEFIED, _UNKNOWN = Pen("", fill="#FAD9C6"), Pen("", fill="#E3E3E3")
_WATER, _GROUND = Pen(WATER, 1.2, "dash"), Pen("#7A5C2E", 1.2)


def seismic_scene(section: Section, outcome: Outcome, width: float, height: float) -> Scene | None:
    """The deformed section, or else the column in which most liquefies. None without any FL."""
    detail: SeismicDetail | None = outcome.detail
    if detail and detail.deformations:
        return deformation_scene(detail, width, height)
    profile = detail.leading if detail else None
    return depth_scene(profile, width, height) if profile else None


def depth_scene(
    profile: Profile, width: float = 560, height: float = 560, title: str = ""
) -> Scene:
    """A chart of soils, N and FL by depth from the column's top, by default under its name."""
    scene, column, keys = Scene(width, height), profile.column, _keys(profile)
    ground = tr("Zone {zone}, ground type {type}", zone=profile.zone, type=profile.ground.type)
    scene.text(4, 10, fitted(title or column.name, 0.5 * width - 8, 12), size=12, bold=True)
    scene.text(width - 6, 10, fitted(ground, 0.5 * width - 6), "end", colour=FAINT)
    top, bottom = 38, max(height - 22 - legend_height(keys, width - 4), 90)
    deepest_z_m = max(column.bottom_z_m, profile.ground_z_m - DEEPEST_M - 1)
    depths_m = max(column.top_z_m - deepest_z_m, 1.0), 0.0
    left, room = 30, width - 44
    soils, blows, factors = (
        Axes(scene, Box(left + start * room + gap, top, left + end * room, bottom), span, depths_m)
        for start, end, gap, span in (
            (0.0, 0.3, 0, (0.0, 1.0)),
            (0.3, 0.58, 8, (0.0, MOST_N)),
            (0.58, 1.0, 18, (0.0, MOST_FL)),
        )
    )
    scene.axes = factors
    soils.y_ticks(grid=False)
    scene.text(4, top - 9, tr("Depth (m)"), colour=FAINT, size=10)
    _draw_soils(soils, profile)
    _draw_blows(blows, profile)
    _draw_factors(factors, profile)
    for axes, name in ((blows, tr("N value")), (factors, "FL")):
        scene.text((axes.box.left + axes.box.right) / 2, top - 9, name, "middle", colour=FAINT)
        axes.x_ticks()
        for z_m, pen in ((profile.ground_z_m, _GROUND), (profile.water_z_m, _WATER)):
            if pen is _WATER or z_m < column.top_z_m:
                axes.draw([[(x, column.top_z_m - z_m) for x in axes.x]], pen)
    for axes in (soils, blows, factors):
        axes.frame()
    scene.legend(keys, 4, bottom + 22)
    return scene


def _keys(profile: Profile) -> list[Key]:
    keys = []
    for motion, (colour, marker) in _LOOKS.items():
        pl = profile.pl(motion)
        text = tr(MOTIONS[motion]) + ("" if pl is None else f" (PL {pl:.1f})")
        keys.append(Key(text, Pen(colour, fill=colour), marker))
    unread = profile.column.logged and profile.column.water_z_m != profile.water_z_m
    water = tr("Water table (assumed)") if unread else tr("Water table")
    keys += [Key(tr("Liquefies"), _LIQUEFIED), Key(water, _WATER)]
    if profile.unknown_m:
        keys.append(Key(tr("No N value"), _UNKNOWN))
    if profile.ground_z_m < profile.column.top_z_m:
        keys.append(Key(tr("Ground surface"), _GROUND))
    return keys


def _draw_soils(axes: Axes, profile: Profile) -> None:
    column, box = profile.column, axes.box
    labels = []
    for top_z_m, stratum in zip(column.tops_z_m, column.strata):
        upper_m, lower_m = column.top_z_m - top_z_m, column.top_z_m - stratum.bottom_z_m
        pen = Pen("#FFFFFF", 0.6, fill=class_colour(stratum.soil.kind))
        axes.draw([Box(0, upper_m, 1, lower_m).outline()], pen)
        upper, lower = axes.y_px(upper_m), min(axes.y_px(lower_m), box.bottom)
        if upper < lower:
            axes.scene.spots.append(
                (Box(box.left, upper, box.right, lower), stratum.soil.name, stratum)
            )
        if lower - upper >= 10:
            labels.append(((upper + lower) / 2, fitted(stratum.soil.name, box.width - 6, 10)))
    for y, name in labels:
        axes.scene.text(box.left + 4, y, name, size=10)


def _draw_blows(axes: Axes, profile: Profile) -> None:
    column, top_z_m = profile.column, profile.column.top_z_m
    tests = [(min(test.n_value, MOST_N), top_z_m - test.z_m) for test in column.spt]
    if tests:
        axes.draw([tests], Pen(FAINT, 0.8))
        axes.marks(tests, "circle", Pen(INK, fill=INK), 2)
    # Where a layer has one N throughout, it is a bar.
    for index, stratum in enumerate(column.strata):
        n_value = None if column.spt_by_stratum[index] else column.n_value(index)
        if n_value is not None:
            ends_m = column.tops_z_m[index], stratum.bottom_z_m
            axes.draw([[(min(n_value, MOST_N), top_z_m - z_m) for z_m in ends_m]], Pen(INK, 1.6))


def _draw_factors(axes: Axes, profile: Profile) -> None:
    top_z_m = profile.column.top_z_m
    for each in profile.slices:
        upper_m, lower_m = top_z_m - each.top_z_m, top_z_m - each.bottom_z_m
        if any(map(each.liquefies, MOTIONS)):
            axes.draw([Box(0, upper_m, 1, lower_m).outline()], _LIQUEFIED)
        elif each.left_out == NO_N:
            axes.draw([Box(0, upper_m, MOST_FL, lower_m).outline()], _UNKNOWN)
    axes.draw([[(1, depth_m) for depth_m in axes.y]], Pen(INK, 1))
    for motion, (colour, marker) in _LOOKS.items():
        points = [
            (min(each.resistance[motion].fl, MOST_FL), top_z_m - each.z_m)
            if each.resistance
            else (math.nan, math.nan)
            for each in profile.slices
        ]
        axes.draw([points], Pen(colour, 1))
        axes.marks(points, marker, Pen(colour, fill=colour), 2.4)
