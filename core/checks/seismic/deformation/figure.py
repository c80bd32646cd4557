"""The deformed section, over the field of FL."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from ....base.arrays import Bools, Floats, Ints
from ....base.language import tr
from ....drawing.scene import (
    FAINT,
    INK,
    Axes,
    Box,
    Key,
    Pen,
    Scene,
    fitted,
    legend_height,
    text_width,
)
from ....drawing.soil_colours import WATER
from ..first_stages import SeismicDetail
from ..motions import MOTIONS
from .analysis import Deformation
from .mesh import Mesh

_FL_BOUNDS = (0.4, 0.6, 0.8, 1.0)
_FILLS = ("#E8814A", "#F3A673", "#F9C9A0", "#FDE7CF", "#DCEBDD", "#ECECEC", "#B9B9B9", "#A9C4E4")
_INTACT, _UNKNOWN, _IMPROVED = 5, 6, 7
_BEFORE, _AFTER, _GRID = Pen(FAINT, 1, "dash"), Pen(INK, 2), Pen("#6B5B50", 0.45)
_LEVEL = Pen(WATER, 1.4)
_GRID_PX = 11.0


def deformation_scene(detail: SeismicDetail, width: float, height: float) -> Scene:
    """A drawing to scale of the worst case. A settlement over the cap is drawn at the cap."""
    worst = detail.deformations[0]
    mesh, kinds = worst.model.mesh, _kinds(worst)
    share = min(detail.most_settlement_m / max(worst.settlement_m, 1e-9), 1.0)
    moved_m = worst.moved_xz_m - worst.sunk_m[:, None] * [0, 1]
    after_m = (mesh.nodes_xz_m + share * moved_m)[mesh.numbers]

    scene, keys = Scene(width, height), list(_keys(kinds))
    box = Box(34, 38, width - 6, max(height - 22 - legend_height(keys, width - 4), 90))
    axes = scene.axes = Axes.to_scale(scene, box, _extent(detail))
    for kind, fill in enumerate(_FILLS):
        axes.draw(list(_patches(mesh, kinds, kind, axes)), Pen(fill, 0.5, fill=fill))
    levels = _spaced(np.median(-mesh.z_m[_between_toes(worst)], axis=0), axes)
    axes.draw([*after_m[_spaced(mesh.x_m, axes)], *after_m.swapaxes(0, 1)[levels]], _GRID)
    axes.draw([mesh.nodes_xz_m[mesh.numbers[:, 0]]], _BEFORE)
    axes.draw([after_m[:, 0]], _AFTER)
    landside_m = worst.model.site.toes_x_m[1]
    axes.draw([[(x_m, detail.check_level_z_m) for x_m in (axes.x[0], landside_m)]], _LEVEL)

    axes.frame_in_metres()
    scene.text(box.left + 5, box.top + 10, tr("River side"), colour=FAINT, halo=True)
    scene.text(box.right - 5, box.top + 10, tr("Land side"), "end", colour=FAINT, halo=True)
    _write_heading(scene, detail, share)
    scene.legend(keys, 4, box.bottom + 22)
    return scene


def _write_heading(scene: Scene, detail: SeismicDetail, share: float) -> None:
    worst, room = detail.deformations[0], scene.width - 10
    title = tr("Third stage")
    if detail.inputs.stiffness_chart is None:
        title = tr("Third stage, indicative only")
    values = {"motion": tr(MOTIONS[worst.motion]), "sunk_m": share * worst.settlement_m}
    if share < 1:
        said = tr(
            "{motion}: the crest settles {sunk_m:.2f} m, at the cap. Movements are drawn at"
            " {share:.0%} of those computed.",
            share=share,
            **values,
        )
    else:
        said = tr("{motion}: the crest settles {sunk_m:.2f} m. Movements are to scale.", **values)
    scene.text(4, 10, fitted(title, room, 12), size=12, bold=True)
    name = fitted(worst.model.site.name, room - text_width(title, 13) - 10)
    scene.text(scene.width - 6, 10, name, "end", colour=FAINT)
    scene.text(4, 27, fitted(said, room))


def _kinds(worst: Deformation) -> Ints:
    """Each cell's place in `_FILLS`; −1 where there is no element."""
    state, mesh = worst.model.state, worst.model.mesh
    own = np.where(np.isnan(worst.fl), _INTACT, np.searchsorted(_FL_BOUNDS, worst.fl))
    own = np.select([state.improved, state.unknown], [_IMPROVED, _UNKNOWN], own)
    return mesh.by_cell(own + 1).astype(int) - 1


def _keys(kinds: Ints) -> Iterator[Key]:
    names = [f"FL ≤ {bound:g}" for bound in _FL_BOUNDS]
    names += ["FL > 1", tr("Not judged"), tr("No N value"), tr("Improved ground")]
    for kind in np.unique(kinds[kinds >= 0]):
        yield Key(names[kind], Pen("", fill=_FILLS[kind]))
    yield Key(tr("Before the earthquake"), _BEFORE)
    yield Key(tr("After it"), _AFTER)
    yield Key(tr("Check water level"), _LEVEL)


def _extent(detail: SeismicDetail) -> Floats:
    worst, levels = detail.deformations[0], detail.levels
    left_m, right_m = worst.model.site.toes_x_m
    soft_z_m = worst.model.mesh.centres_xz_m[worst.liquefied, 1]
    depth_m = levels.lower_toe_z_m - soft_z_m.min(initial=levels.lower_toe_z_m) + 2
    beside_m = max(0.3 * (right_m - left_m), 0.7 * depth_m)
    top_m = levels.crest_z_m + 0.1 * (levels.height_m + depth_m)
    return np.array(
        [(left_m - beside_m, levels.lower_toe_z_m - depth_m), (right_m + beside_m, top_m)]
    )


def _between_toes(worst: Deformation) -> Bools:
    (left_m, right_m), x_m = worst.model.site.toes_x_m, worst.model.mesh.x_m
    return (left_m - 0.1 <= x_m) & (x_m <= right_m + 0.1)


def _patches(mesh: Mesh, kinds: Ints, kind: int, axes: Axes) -> Iterator[Floats]:
    """The cells of one kind that are in view, joined down each strip."""
    x_m, z_m = mesh.x_m, mesh.z_m
    for strip in np.flatnonzero((x_m[1:] > axes.x[0]) & (x_m[:-1] < axes.x[1])):
        for own, run in groupby(np.flatnonzero(kinds[strip] >= 0), kinds[strip].__getitem__):
            if own == kind:
                rows = list(run)
                sides = strip + np.array([0, 1, 1, 0, 0])
                levels = [rows[0], rows[0], rows[-1] + 1, rows[-1] + 1, rows[0]]
                yield np.column_stack([x_m[sides], z_m[sides, levels]])


def _spaced(rising_m: Floats, axes: Axes) -> list[int]:
    """The indices of mesh lines that are far enough apart to be drawn."""
    least_m, kept = _GRID_PX * (axes.x[1] - axes.x[0]) / axes.box.width, [0]
    for index, each_m in enumerate(rising_m):
        if each_m - rising_m[kept[-1]] >= least_m:
            kept.append(index)
    return kept
