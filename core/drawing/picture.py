"""Figures as PNG, SVG or PDF files, by matplotlib. Pyplot's global state is not safe in QGIS."""

from __future__ import annotations

import warnings
from functools import cache
from pathlib import Path

from matplotlib import font_manager, patheffects
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path as Outline
from matplotlib.text import Text

from ..io.safe_writing import staged
from .scene import Label, Scene, Shape
from .svg import FONTS

_PX_PER_INCH = 96
_POINTS_PER_PX = 72 / _PX_PER_INCH
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


def save_scene(scene: Scene, target: Path) -> None:
    figure = Figure(figsize=(scene.width / _PX_PER_INCH, scene.height / _PX_PER_INCH))
    FigureCanvasAgg(figure)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, scene.width), ylim=(scene.height, 0))
    axes.set_axis_off()
    for order, item in enumerate(scene.items):
        if isinstance(item, Label):
            _write(axes, item, order)
        elif len(item.parts):
            _draw(axes, item, order)
    save(figure, target, dpi=150)


def _draw(axes: Axes, shape: Shape, order: int) -> None:
    pen = shape.pen
    pattern = [length / pen.width for length in pen.pattern()]
    patch = PathPatch(
        Outline.make_compound_path(*(Outline(part) for part in shape.parts)),
        facecolor=pen.fill or "none",
        edgecolor=pen.colour or "none",
        linewidth=pen.width * _POINTS_PER_PX,
        linestyle=(0, pattern) if pattern else "-",
        joinstyle="round",
        snap=False,
        zorder=order,
    )
    axes.add_artist(patch)
    if box := shape.clip:
        patch.set_clip_path(Rectangle(box[:2], box.width, box.height, transform=axes.transData))


def _write(axes: Axes, label: Label, order: int) -> None:
    axes.text(
        label.x,
        label.y + 0.36 * label.size,
        literal(label.text),
        color=label.colour,
        fontsize=label.size * _POINTS_PER_PX,
        fontweight="bold" if label.bold else "normal",
        horizontalalignment=_ALIGNMENTS[label.anchor],
        path_effects=[patheffects.withStroke(linewidth=2, foreground="w")] if label.halo else [],
        zorder=order,
    )


@cache
def japanese_font() -> str | None:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return next((name for name in FONTS if name in installed), None)


def new_figure(width_in: float, height_in: float) -> Figure:
    figure = Figure(figsize=(width_in, height_in), constrained_layout=True)
    FigureCanvasAgg(figure)
    return figure


def literal(text: str) -> str:
    """A user's text, kept from being read as a formula."""
    return text.replace("$", r"\$")


def save(figure: Figure, target: Path, dpi: int = 130) -> None:
    font = japanese_font()
    for text in figure.findobj(Text):
        if font and any(letter >= "\u3000" for letter in text.get_text()):
            text.set_fontfamily(font)
    with staged(target) as path, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # no-tr
        figure.savefig(path, dpi=dpi, bbox_inches="tight", format=target.suffix[1:] or "png")
