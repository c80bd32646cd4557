"""Helpers for matplotlib figures. They avoid pyplot, whose global state is not safe in QGIS."""

from __future__ import annotations

import warnings
from functools import cache
from pathlib import Path

from matplotlib import font_manager
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

from ..io.safe_writing import staged
from .svg import FONTS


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
