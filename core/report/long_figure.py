"""The longitudinal chart (縦断図) of one bank: levels and Fs, over bands by km.

The bands are those of 河川堤防の構造検討の手引き 4.2, downstream on the left.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..advice.answers import Advice
from ..advice.kinds import DANGER
from ..base.language import mark, tr
from ..base.terms import term
from ..base.verdicts import ASSUMED, FAIL, PASS, STATUSES
from ..checks.groups import group_title
from ..checks.markup import verdict_text
from ..checks.seepage.criteria import RIVERSIDE_FS, SLIP_LANDSIDE, SLIP_RIVERSIDE
from ..checks.seepage.figure import CIRCLE_COLOURS
from ..drawing.legends import VERDICT_LINES
from ..drawing.scene import (
    FAINT,
    INK,
    Axes,
    Box,
    Key,
    Pen,
    Scene,
    legend_height,
    padded,
    text_width,
)
from ..drawing.soil_colours import WATER, class_colour, tinted
from ..river.chainage.line import Span
from ..steps.painting import CheckedSection, CheckedSubReach, ScreenedRiver, bank_title

HIGHEST_FS = 3.0  # higher ones are drawn here
CRAMPED_PX, ROOMY_PX = 260.0, 340.0
_SOILS = {"C": "clay", "S": "sand", "G": "gravel"}
_HISTORIES = {"complex": "#E6B8A2", "simple": "#F3E2D3", "new": "#E3EFE0"}
_CAUTION = "#E69F00"
_SELECTED, _DANGER = Pen(INK, 2), Pen("#C2185B", 1.8)


class Cell(NamedTuple):
    text: str
    colour: str
    light: bool = False  # of its text


class Band(NamedTuple):
    """One row under the chart, with a cell for each sub-reach."""

    title: str
    cell: Callable[[CheckedSubReach], Cell]
    joins: bool = True  # whether like neighbours are drawn as one


def banks(screened: ScreenedRiver) -> dict[str, list[CheckedSubReach]]:
    """The sub-reaches of each river and bank, going upstream, under a title."""
    found: dict[str, list[CheckedSubReach]] = {}
    for each in sorted(screened.subreaches, key=_place):
        found.setdefault(bank_title(each), []).append(each)
    return found


def _place(each: CheckedSubReach) -> tuple[str, str, float]:
    return each.subreach.river, each.subreach.bank, each.subreach.start_km


def whole_km(bank: Sequence[CheckedSubReach]) -> Span:
    return bank[0].subreach.start_km, max(each.subreach.end_km for each in bank)


def long_scene(
    bank: Sequence[CheckedSubReach],
    groups: Sequence[str],
    width: float,
    height: float,
    km: Span | None = None,
    selected: str = "",
    in_view_km: Span | None = None,
    advice: Advice | None = None,
) -> Scene:
    """A bank's chart. `selected` is a section's or sub-reach's id; `in_view_km` is shaded."""
    km = km or whole_km(bank)
    near = [
        i for i, e in enumerate(bank) if e.subreach.end_km > km[0] and e.subreach.start_km < km[1]
    ]
    shown = bank[max(near[0] - 1, 0) : near[-1] + 2] if near else bank
    bands, keys = list(_bands(groups if height > CRAMPED_PX else ())), list(_keys(shown, groups))
    danger = _dangerous_levels(advice, shown) if advice and DANGER in advice.questions else None
    if danger is not None:
        keys.insert(2, Key(tr("Dangerous water level"), _DANGER))
    if height < ROOMY_PX:  # the bands name their own colours, and the curves need the room
        keys = [key for key in keys if not key.pen.fill]
    left = 8 + max(text_width(band.title) for band in bands)
    right = width - 8
    bottom = height - 22 - legend_height(keys, width - 4)
    band_px = float(np.clip(0.5 * bottom / len(bands), 12, 17))
    top = max(bottom - band_px * len(bands), 70)
    scene = Scene(width, height)
    scene.axes = Axes(scene, Box(left, 4, right, top + band_px * len(bands)), km, (0, 1))
    if in_view_km and (in_view_km[0] > km[0] or in_view_km[1] < km[1]):
        shade = Box(in_view_km[0], 0, in_view_km[1], 1).outline()
        scene.axes.draw([shade], Pen("", fill="#FFF8DC"))

    middle = top / 2 if "seepage" in groups else top
    _draw_levels(scene, Box(left, 4, right, middle - 3), km, shown, danger)
    if "seepage" in groups:
        _draw_fs(scene, Box(left, middle + 1, right, top - 4), km, shown)
    for number, band in enumerate(bands):
        box = Box(left, top + number * band_px, right, top + (number + 1) * band_px)
        _draw_band(Axes(scene, box, km, (0, 1)), band, shown)
    scene.axes.x_ticks("km")
    for each in shown:
        at_km = [s.cut.km for s in each.sections if s.cut.section_id == selected]
        if at_km or each.subreach.subreach_id == selected:
            bands_box = scene.axes.box._replace(top=top)
            outline = Box(each.subreach.start_km, 0, each.subreach.end_km, 1).outline()
            Axes(scene, bands_box, km, (-0.01, 1.01)).draw([outline], _SELECTED)
            scene.axes.draw([[(at, 0), (at, 1)] for at in at_km], Pen(INK, 1, "dash"))
    scene.legend(keys, 4, scene.axes.box.bottom + 22)
    return scene


_LEVELS: dict[str, tuple[Pen, Callable[[CheckedSection], float | None]]] = {
    mark("Crest"): (Pen(INK, 1.4), lambda s: s.cut.crest_z_m),
    mark("Design high water"): (
        Pen(WATER, 1.4),
        lambda s: s.cut.section.high_water_z_m if s.cut.section else None,
    ),
    mark("Landside toe"): (
        Pen("#A6761D", 1),
        lambda s: s.cut.section.landside_toe_z_m if s.cut.section else None,
    ),
}


def _series(
    bank: Sequence[CheckedSubReach], value: Callable[[CheckedSection], float | None]
) -> np.ndarray:
    """Km and value. The line breaks where there is none, and at gaps in the levee."""
    points: list[tuple[float, float | None]] = [(bank[0].subreach.start_km, None)]
    for before, each in zip([bank[0], *bank], bank):
        if each.subreach.start_km > before.subreach.end_km + 1e-3:
            points.append((each.subreach.start_km, None))
        points += [(section.cut.km, value(section)) for section in each.sections]
    return np.array(points, float)


def _dangerous_levels(advice: Advice, bank: Sequence[CheckedSubReach]) -> np.ndarray:
    """Km and level. The line breaks at a sub-reach that has no answer."""
    answered = [each for each in bank if advice.found(DANGER, each).get("sections")]
    answers = (found for each in answered for found in advice.found(DANGER, each)["sections"])
    levels_m = {found["section"]: found["level_z_m"] for found in answers}
    return _series(answered or bank, lambda checked: levels_m.get(checked.cut.section_id))


def _draw_levels(
    scene: Scene, box: Box, km: Span, bank: Sequence[CheckedSubReach], danger: np.ndarray | None
) -> None:
    lines = [(_series(bank, value), pen) for pen, value in _LEVELS.values()]
    lines += [] if danger is None else [(danger, _DANGER)]
    levels_m = np.concatenate([line[:, 1] for line, _ in lines])
    axes = Axes(scene, box, km, padded(levels_m) if np.isfinite(levels_m).any() else (0, 1))
    axes.y_ticks()
    for line, pen in lines:
        axes.draw([line], pen)
    if danger is not None:
        axes.marks(danger, "circle", Pen("", fill=_DANGER.colour), 1.8)
    axes.frame()
    scene.text(2, box.top + 8, tr("Elevation (m)"), colour=FAINT)


def _draw_fs(scene: Scene, box: Box, km: Span, bank: Sequence[CheckedSubReach]) -> None:
    lines = {}
    for check in CIRCLE_COLOURS:

        def fs(section: CheckedSection, check: str = check) -> float | None:
            return next((f.value for f in section.findings if f.check == check), None)

        lines[check] = np.minimum(_series(bank, fs), [np.inf, HIGHEST_FS])
    required = [
        [(at, each.subreach.fs_required) for at in (each.subreach.start_km, each.subreach.end_km)]
        for each in bank
    ]
    values = np.vstack([(0, RIVERSIDE_FS), *required, *lines.values()])[:, 1]
    axes = Axes(scene, box, km, padded(values))
    axes.y_ticks()
    limits = {
        SLIP_LANDSIDE.check: required,
        SLIP_RIVERSIDE.check: [[(at, RIVERSIDE_FS) for at in km]],
    }
    for check, colour in CIRCLE_COLOURS.items():
        axes.draw(limits[check], Pen(colour, 1, "dash"))
        axes.draw([lines[check]], Pen(colour, 1.2))
        size = 2.0 if len(lines[check]) < box.width / 5 else 1.0
        axes.marks(lines[check], "circle", Pen("", fill=colour), size)
    axes.frame()
    scene.text(2, box.top + 8, "Fs", colour=FAINT)


def _soil(letters: str | None) -> Cell:
    return Cell(letters or "?", class_colour(_SOILS.get(letters)) if letters else "#FFFFFF")


def _flag(raised: bool) -> Cell:
    return Cell(tr("Present"), _CAUTION) if raised else Cell("", "#FFFFFF")


def _verdict(status: str, basis: str | None) -> Cell:
    if basis == ASSUMED and status in (PASS, FAIL):
        return Cell(term(status), tinted(VERDICT_LINES[status].colour, 0.4))
    if status in (PASS, FAIL) or VERDICT_LINES[status].colour == "#000000":
        return Cell(term(status), VERDICT_LINES[status].colour, light=True)
    return Cell(term(status), tinted(VERDICT_LINES[status].colour, 0.7))


def _bands(groups: Sequence[str]) -> Iterator[Band]:
    def history(each: CheckedSubReach) -> Cell:
        return Cell(term(each.subreach.history), _HISTORIES[each.subreach.history])

    def number(each: CheckedSubReach) -> Cell:
        sub = each.subreach
        return Cell(sub.subreach_id.removeprefix(f"{sub.reach_id}-"), "#F2F2F2")

    def verdict(group: str) -> Callable[[CheckedSubReach], Cell]:
        return lambda each: _verdict(each.group_status(group), each.group_basis(group))

    yield Band(tr("Body soil"), lambda each: _soil(each.subreach.body_soil))
    yield Band(tr("Foundation soil"), lambda each: _soil(each.subreach.foundation_soil))
    yield Band(tr("Caution landform"), lambda each: _flag(each.subreach.caution_landform))
    yield Band(tr("Construction history"), history)
    yield Band(tr("Past damage"), lambda each: _flag(each.subreach.past_damage))
    yield Band(tr("Sub-reach"), number, joins=False)
    if len(groups) > 1:
        yield from (Band(group_title(group), verdict(group)) for group in groups)
    yield Band(tr("Verdict"), lambda each: _verdict(each.status, each.basis))


def _draw_band(axes: Axes, band: Band, bank: Sequence[CheckedSubReach]) -> None:
    scene, box = axes.scene, axes.box
    runs: list[tuple[float, float, Cell]] = []
    for each in bank:
        start_km, end_km, cell = each.subreach.start_km, each.subreach.end_km, band.cell(each)
        spot = box._replace(
            left=max(axes.x_px(start_km), box.left), right=min(axes.x_px(end_km), box.right)
        )
        tip = f"{each.subreach.subreach_id}  {start_km:.3f}–{end_km:.3f} km\n{band.title}: "
        scene.spots.append((spot, tip + (cell.text or "–"), each))
        if band.joins and runs and runs[-1][2] == cell and start_km - runs[-1][1] < 1e-3:
            start_km = runs.pop()[0]
        runs.append((start_km, end_km, cell))
    # Failures come last, with an edge of their own colour, so that a short one always shows.
    cells = dict.fromkeys(cell for *_, cell in runs)
    for cell in sorted(cells, key=lambda each: each.text == term(FAIL)):
        outlines = [Box(start, 0, end, 1).outline() for start, end, kind in runs if kind == cell]
        edge = Pen(cell.colour, 1.2) if cell.text == term(FAIL) else Pen("#AAAAAA", 0.5)
        axes.draw(outlines, edge._replace(fill=cell.colour))
    for start_km, end_km, cell in runs:
        left, right = max(axes.x_px(start_km), box.left), min(axes.x_px(end_km), box.right)
        if right - left > text_width(cell.text, 10) + 1:
            colour = "#FFFFFF" if cell.light else INK
            middle = (left + right) / 2, (box.top + box.bottom) / 2
            scene.text(*middle, cell.text, "middle", size=10, colour=colour)
    axes.frame()
    scene.text(box.left - 5, (box.top + box.bottom) / 2, band.title, "end")


def _keys(bank: Sequence[CheckedSubReach], groups: Sequence[str]) -> Iterator[Key]:
    yield from (Key(tr(title), pen) for title, (pen, _) in _LEVELS.items())
    if "seepage" in groups:
        for criterion in (SLIP_LANDSIDE, SLIP_RIVERSIDE):
            yield Key(tr(criterion.title), Pen(CIRCLE_COLOURS[criterion.check], 1.2))
        yield Key(tr("Required"), Pen(FAINT, 1, "dash"))
    cells = {
        (each.group_status(group), each.group_basis(group)) for each in bank for group in groups
    } | {(each.status, each.basis) for each in bank}
    found = {}
    for status, basis in sorted(cells, key=lambda c: (STATUSES.index(c[0]), c[1] == ASSUMED)):
        text = verdict_text(status, basis)
        found[text] = Key(text, Pen("", fill=_verdict(status, basis).colour))
    yield from found.values()
    for letter, soil in _SOILS.items():
        yield Key(f"{letter} {term(soil)}", Pen("", fill=class_colour(soil)))
