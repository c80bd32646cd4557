"""A scene as SVG. Its text stays text, in the viewer's own fonts."""

from __future__ import annotations

import html
import re

from .scene import Box, Label, Scene, Shape

FONTS = ("Noto Sans CJK JP", "Yu Gothic", "Meiryo", "Hiragino Sans", "IPAexGothic")  # no-tr
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def svg(scene: Scene, title: str = "") -> str:  # no-tr
    """The scene as an SVG element, which can stand alone or in a page beside others."""
    families = ",".join(f"'{name}'" for name in FONTS)
    body = "".join(
        _label(item) if isinstance(item, Label) else _clipped(_path(item), item.clip)
        for item in scene.items
        if (item.text if isinstance(item, Label) else len(item.parts))
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {scene.width:g} {scene.height:g}"'
        f' role="img" font-family="{families},sans-serif" stroke-linejoin="round">'
        f"<title>{_escaped(title)}</title>{body}</svg>"
    )


def _path(shape: Shape) -> str:  # no-tr
    pen = shape.pen
    moves = "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in part) for part in shape.parts)
    stroke = f' stroke="{pen.colour}" stroke-width="{pen.width:g}"' if pen.colour else ""
    dashes = " ".join(f"{length:.1f}" for length in pen.pattern())
    stroke += f' stroke-dasharray="{dashes}"' if dashes else ""
    return f'<path d="{moves}" fill="{pen.fill or "none"}"{stroke}/>'


def _clipped(element: str, box: Box | None) -> str:  # no-tr
    """The element clipped by a viewport, which needs no id that is unique in the page."""
    if box is None:
        return element
    x, y, width, height = (f"{v:.1f}" for v in (box.left, box.top, box.width, box.height))
    return (
        f'<svg x="{x}" y="{y}" width="{width}" height="{height}"'
        f' viewBox="{x} {y} {width} {height}">{element}</svg>'
    )


def _label(label: Label) -> str:  # no-tr
    look = ' font-weight="bold"' if label.bold else ""
    look += ' stroke="#fff" stroke-width="3" paint-order="stroke"' if label.halo else ""
    return (
        f'<text x="{label.x:.1f}" y="{label.y + 0.36 * label.size:.1f}" font-size="{label.size:g}"'
        f' fill="{label.colour}" text-anchor="{label.anchor}"{look}>{_escaped(label.text)}</text>'
    )


def _escaped(text: str) -> str:
    return html.escape(_NOT_XML.sub(" ", text))
