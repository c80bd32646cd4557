"""HTML in which every string is escaped, unless it was built here."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Sequence

from .scene import Scene
from .svg import svg

WIDTH_PX = 680.0  # of the text on an A4 page
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_NUMBER = re.compile(r"[<>≤≥]? ?-?[\d.]{1,14}(e[+-]\d+)?( ?[%m])?")
_FOLDED = 12  # numbers in a row


class Html(str):
    """Markup, which is not escaped again."""


def printable(text: str) -> str:
    """The text without the control characters that HTML, XML and DXF cannot hold."""
    return _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n"))


def joined(*content: object) -> Html:
    """Markup from text, markup and any nesting of them. Text is escaped, and None is skipped."""
    parts = []
    for each in content:
        if isinstance(each, Html):
            parts.append(str(each))
        elif isinstance(each, str):
            parts.append(html.escape(printable(each)))
        elif isinstance(each, Iterable):
            parts.append(joined(*each))
        elif each is not None:
            parts.append(joined(str(each)))
    return Html("".join(parts))


def tag(name: str, *content: object, **attributes: object) -> Html:
    """An HTML element. `class_` gives `class`, and a blank attribute is left out."""
    pairs = "".join(
        f' {key.rstrip("_")}="{joined(str(value))}"' for key, value in attributes.items() if value
    )
    return Html(f"<{name}{pairs}>{joined(*content)}</{name}>")


def grid(
    head: Sequence[object],
    rows: Iterable[Sequence[object]],
    kind: str = "",
    sums: Sequence[object] = (),
) -> Html:
    """A table. Its head repeats on every page, and its numbers stand flush right."""
    body = [tag("tr", map(_cell, row)) for row in rows]
    body += [tag("tr", map(_cell, sums), class_="sums")] if sums else []
    top = tag("thead", tag("tr", (tag("th", each) for each in head)))
    return tag("table", top, tag("tbody", body), class_=kind)


def pairs(*rows: tuple[str, object], across: int = 1) -> Html:
    """A table of names and values. Blank values are left out."""
    cells = [(tag("th", name), tag("td", value)) for name, value in rows if value]
    lines = (tag("tr", cells[at : at + across]) for at in range(0, len(cells), across))
    return tag("table", lines, class_="pairs")


def series(names: Sequence[str], points: Sequence[Sequence[float]], decimals: int = 3) -> Html:
    """A row of numbers for each name, folded to the page's width."""
    tables = []
    for first in range(0, len(points), _FOLDED):
        rows = []
        for axis, name in enumerate(names):
            numbers = [fixed(point[axis], decimals) for point in points[first : first + _FOLDED]]
            rows.append(tag("tr", tag("th", name), map(_cell, numbers)))
        tables.append(tag("table", rows, class_="series"))
    return joined(tables)


def fixed(value: float, decimals: int) -> str:
    """A number with so many decimals, and never as minus zero."""
    return f"{round(float(value), decimals) + 0.0:.{decimals}f}"


def bullets(items: Iterable[object]) -> Html:
    found = [tag("li", item) for item in dict.fromkeys(items) if item]
    return tag("ul", found) if found else Html()


def part(title: str, *content: object, level: int = 3, whole: bool = False) -> Html:
    """A heading with its content, or nothing if there is none. A `whole` one keeps to a page."""
    body = joined(*content)
    heading = tag(f"h{level}", title)
    return tag("div", heading, body, class_="whole" * whole) if body else Html()


def note(text: str) -> Html:
    return tag("p", text, class_="note")


def figure(scene: Scene, title: str) -> Html:
    return tag("figure", Html(svg(scene, title)))


def _cell(content: object) -> Html:
    number = isinstance(content, str) and _NUMBER.fullmatch(content)
    return tag("td", content, class_="n" if number else "")
