"""A figure as plain shapes, in pixels from its top left.

The dock paints one with Qt, a report holds it as SVG, and the command line saves it through
matplotlib. So each figure is written once, and inside QGIS needs no plotting library.
"""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import ArrayLike, Floats

INK, FAINT, RULE = "#222222", "#666666", "#DDDDDD"
TEXT_PX = 11.0
ROW_PX = 16.0
DASHES = {"solid": (), "dash": (5.0, 3.0), "dot": (1.5, 2.5)}  # for a line 1 px wide
_EMS = {**dict.fromkeys(" .,:;()ijlft", 0.34), **dict.fromkeys("mwMW=%", 0.92)}
_TURN = np.linspace(0, 2 * np.pi, 15)
_MARKERS = {
    "circle": [np.column_stack([np.cos(_TURN), np.sin(_TURN)])],
    "down": [np.array([[0, 0], [-1, -1.7], [1, -1.7], [0, 0]])],
    "diamond": [np.array([[0, -1.3], [1.3, 0], [0, 1.3], [-1.3, 0], [0, -1.3]])],
    "cross": [np.array([[-1, -1], [1, 1]]), np.array([[-1, 1], [1, -1]])],
}


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def outline(self) -> Floats:
        left, top, right, bottom = self
        return np.array([[left, top], [right, top], [right, bottom], [left, bottom], [left, top]])

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom


class Pen(NamedTuple):
    """How a line is drawn and an area filled. A blank colour draws nothing."""

    colour: str = INK
    width: float = 1.0
    dashes: str = "solid"
    fill: str = ""

    def pattern(self) -> list[float]:
        """The lengths of the dashes and of their gaps, in pixels."""
        return [length * max(self.width, 1.0) ** 0.6 for length in DASHES[self.dashes]]


class Shape(NamedTuple):
    """Lines, or areas where the pen has a fill."""

    parts: Sequence[Floats]
    pen: Pen
    clip: Box | None = None


class Label(NamedTuple):
    """One line of text, centred on `y`."""

    x: float
    y: float
    text: str
    anchor: str = "start"  # or "middle", "end"
    colour: str = INK
    size: float = TEXT_PX
    bold: bool = False
    halo: bool = False  # a white edge, for text over a drawing


class Key(NamedTuple):
    """An entry of a legend."""

    text: str
    pen: Pen
    marker: str = ""


@dataclass
class Scene:
    """A figure: its shapes and labels in drawing order, and the boxes that have a tooltip."""

    width: float
    height: float
    items: list[Shape | Label] = field(default_factory=list)
    axes: Axes | None = None  # the main ones, by which a pointer is read
    spots: list[tuple[Box, str, object]] = field(default_factory=list)  # with a tip, and what it is

    def line(self, points: ArrayLike, pen: Pen) -> None:
        self.items.append(Shape([np.asarray(points, float)], pen))

    def marks(self, points: Floats, marker: str, pen: Pen, size: float = 3.5) -> None:
        parts = [point + size * part for point in points for part in _MARKERS[marker]]
        self.items.append(Shape(parts, pen))

    def text(self, x: float, y: float, text: str, anchor: str = "start", **look: Any) -> None:
        self.items.append(Label(x, y, " ".join(text.split()), anchor, **look))

    def legend(self, keys: Sequence[Key], left: float, top: float) -> None:
        for key, x, row in _flowed(keys, self.width - left):
            x, y = left + x, top + (row + 0.5) * ROW_PX
            if key.marker:
                self.marks(np.array([[x + 9, y + 3 * (key.marker == "down")]]), key.marker, key.pen)
            elif key.pen.fill:
                self.line(Box(x + 2, y - 5, x + 18, y + 5).outline(), key.pen)
            else:
                self.line([[x, y], [x + 19, y]], key.pen)
            self.text(x + 23, y, fitted(key.text, self.width - x - 25))

    def spot(self, x: float, y: float) -> tuple[Box, str, object] | None:
        """The topmost box with a tooltip at this point, if any."""
        return next((each for each in reversed(self.spots) if each[0].holds(x, y)), None)


@dataclass(frozen=True)
class Axes:
    """A box of a scene, with the data at its left and right, and at its bottom and top."""

    scene: Scene = field(repr=False)
    box: Box
    x: tuple[float, float]
    y: tuple[float, float]

    @classmethod
    def to_scale(cls, scene: Scene, box: Box, points: Floats) -> Axes:
        """Axes of one scale, which show these points as large as they fit."""
        middle, span = (points.max(axis=0) + points.min(axis=0)) / 2, np.ptp(points, axis=0)
        size = np.array([box.width, box.height])
        half = size * max((span / size).max(), 1e-6) / 2
        (left, bottom), (right, top) = middle - half, middle + half
        return cls(scene, box, (left, right), (bottom, top))

    def pixels(self, points: ArrayLike) -> Floats:
        low, high = np.array([self.x, self.y]).T
        share = (np.asarray(points, float).reshape(-1, 2) - low) / (high - low)
        return share * [self.box.width, -self.box.height] + [self.box.left, self.box.bottom]

    def x_px(self, x: float) -> float:
        return self.box.left + (x - self.x[0]) / (self.x[1] - self.x[0]) * self.box.width

    def y_px(self, y: float) -> float:
        return self.box.bottom - (y - self.y[0]) / (self.y[1] - self.y[0]) * self.box.height

    def x_at(self, x_px: float) -> float:
        return self.x[0] + (x_px - self.box.left) / self.box.width * (self.x[1] - self.x[0])

    def draw(self, parts: Sequence[ArrayLike], pen: Pen) -> None:
        """Draw lines given in data units. A line breaks at any point that is not a number."""
        pieces = [piece for part in parts for piece in _finite_runs(self.pixels(part))]
        self.scene.items.append(Shape(pieces, pen, self.box))

    def marks(self, points: ArrayLike, marker: str, pen: Pen, size: float = 3.5) -> None:
        inside = [point for point in self.pixels(points) if self.box.holds(*point)]
        self.scene.marks(np.array(inside), marker, pen, size)

    def frame(self) -> None:
        self.scene.line(self.box.outline(), Pen("#999999", 0.8))

    def frame_in_metres(self) -> None:
        """The frame and the ticks of a cross-section."""
        self.frame()
        self.x_ticks("m")
        self.y_ticks(grid=False)

    def x_ticks(self, unit: str = "") -> None:
        """Draw the x ticks and their numbers, with the unit to their left."""
        for x in ticks(*self.x, self.box.width / 60):
            at, bottom = self.x_px(x), self.box.bottom
            self.scene.line([[at, bottom], [at, bottom + 3]], Pen(FAINT, 0.8))
            if self.box.left + 8 * bool(unit) - 1 <= at <= self.scene.width - 12:
                self.scene.text(at, bottom + 11, f"{x:g}", "middle", colour=FAINT, size=10)
        self.scene.text(self.box.left - 6, self.box.bottom + 11, unit, "end", colour=FAINT, size=10)

    def y_ticks(self, grid: bool = True) -> None:
        for y in ticks(*self.y, self.box.height / 24):
            at, left = self.y_px(y), self.box.left
            self.scene.line(
                [[left - 3, at], [self.box.right if grid else left, at]], Pen(RULE, 0.8)
            )
            if self.box.top + 3 <= at <= self.box.bottom - 3:
                self.scene.text(left - 5, at, f"{y:g}", "end", colour=FAINT, size=10)


def ticks(start: float, end: float, most: float) -> list[float]:
    """Round numbers between two ends."""
    low, high = sorted((start, end))
    least = max(high - low, 1e-9) / max(most, 2.5)
    power = 10 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    return [round(n * step, 9) for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def padded(values: ArrayLike, share: float = 0.08, least: float = 0.1) -> tuple[float, float]:
    """The range of the values, with a margin at each end."""
    numbers = np.asarray(values, float)
    low, high = float(np.nanmin(numbers)), float(np.nanmax(numbers))
    room = max((high - low) * share, least)
    return low - room, high + room


def text_width(text: str, size: float = TEXT_PX) -> float:
    """A text's width in pixels: a generous guess, since the font is the viewer's."""
    return size * sum(
        1.0 if unicodedata.east_asian_width(c) in "WF" else _EMS.get(c, 0.63) for c in text
    )


def fitted(text: str, width: float, size: float = TEXT_PX) -> str:
    """The text, cut short if it must be."""
    if text_width(text, size) <= width:
        return text
    text = text[: int(width / size / 0.3)]
    while text and text_width(text, size) + size > width:
        text = text[:-1]
    return text + "…" if text else ""


def legend_height(keys: Sequence[Key], width: float) -> float:
    return ROW_PX * max((row + 1 for _, _, row in _flowed(keys, width)), default=0)


def _flowed(keys: Sequence[Key], width: float) -> Iterator[tuple[Key, float, int]]:
    x, row = 0.0, 0
    for key in keys:
        key_px = 23 + text_width(key.text)
        if x and x + key_px + 2 > width:
            x, row = 0.0, row + 1
        yield key, x, row
        x += key_px + 9


def _finite_runs(points: Floats) -> list[Floats]:
    finite = np.asarray(np.isfinite(points).all(axis=1))
    if finite.all():
        return [points]
    runs = np.split(np.arange(len(points)), np.flatnonzero(np.diff(finite)) + 1)
    return [points[run] for run in runs if len(run) > 1 and finite[run[0]]]
