"""Sections as entities for GDAL's DXF driver: side by side, in metres, with y the elevation."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..base.language import tr
from ..base.verdicts import NOTICE
from ..checks.markup import value_and_limit, verdict_text
from ..checks.seepage.check import SeepageDetail
from ..checks.seepage.figure import phreatic_line
from ..checks.wording import check_title
from ..drawing.markup import printable
from ..drawing.scene import fitted, text_width
from ..drawing.section_figure import BARRIER_TITLES, barrier_outlines, soil_outlines, well_lines
from ..section import ground
from ..section.column import SoilColumn
from ..section.model import Section
from ..section.strata import build_strata
from ..section.works.improvement import improved_outlines
from .sheet import Sheet

# Layers have ASCII names, which every CAD program reads whatever its code page.
COLOURS = {
    "GROUND": "",
    "SOILS": "#A57C52",
    "WATER": "#007FFF",
    "CIRCLES": "#FF0000",
    "BORINGS": "#00A500",
    "WORKS": "#FF00FF",
    "AXES": "#808080",
    "TEXT": "",
}
TEXT_M, GAP_M = 0.5, 20.0
_LINE_M = 1.9 * TEXT_M
_MOST_BYTES = 240
_EM = 1.4  # CAD sizes text by its capitals
_ANCHORS = {"start": 4, "middle": 5, "end": 6}  # OGR's, at half the text's height
# These would end OGR's style string, or be read as MTEXT's formatting.
_WIDE = str.maketrans('"\\{}^', "”＼｛｝＾")


class Entity(NamedTuple):
    """A line, or a text at one point."""

    layer: str
    xy: Floats
    text: str = ""
    height_m: float = TEXT_M
    anchor: str = "start"

    @property
    def style(self) -> str:  # no-tr
        """In OGR's feature style syntax."""
        colour = [f"c:{COLOURS[self.layer]}"] if COLOURS[self.layer] else []
        if len(self.xy) > 1:
            return f"PEN({colour[0]})" if colour else ""
        size, anchor = f"s:{self.height_m:g}g", f"p:{_ANCHORS[self.anchor]}"
        options = ['f:"MS Gothic"', f't:"{self.text}"', size, anchor, *colour]
        return f"LABEL({','.join(options)})"


class Drawing:
    """A CAD drawing of sections side by side. Each is moved along x alone, by tens of metres."""

    def __init__(self) -> None:
        self.entities: list[Entity] = []
        self._right_m = 0.0
        self._first = np.array([[0.0, 0.0], [100.0, 50.0]])

    def add(self, sheet: Sheet) -> None:
        if not sheet.section:
            return
        entities = list(_entities(sheet, sheet.section))
        points = np.vstack([_reach(entity) for entity in entities])
        shift = np.array([10.0 * math.ceil((self._right_m - points[:, 0].min()) / 10), 0])
        if not self.entities:
            self._first = points + shift
        self.entities += [entity._replace(xy=(entity.xy + shift).round(4)) for entity in entities]
        self._right_m = points[:, 0].max() + shift[0] + GAP_M

    def finished(self) -> list[Entity]:
        return self.entities or [_text("TEXT", 0, 0, tr("There is no section to draw."))]

    def mend(self, path: Path) -> bool:
        """Finish what GDAL wrote, and say whether it holds the texts.

        Its template is in inches and looks at nothing, and older versions take no option for that.
        """
        (left, bottom), (right, top) = self._first.min(axis=0), self._first.max(axis=0)
        view = r"\*Active\s(?:.*\n)*? *{}\s+"
        values = {
            r"\$INSUNITS\s+70\s+": 6,
            r"\$MEASUREMENT\s+70\s+": 1,
            view.format(12): (left + right) / 2,
            view.format(22): (bottom + top) / 2,
            view.format(40): 1.2 * max(top - bottom, (right - left) / 1.5),
        }
        text = path.read_bytes().decode("latin-1")
        for before, value in values.items():
            text = re.sub(rf"({before})\S+", rf"\g<1>{value:g}", text, count=1)
        # Some readers print the code for a space, or take bytes past ASCII for Shift JIS.
        text = re.sub("[\x80-\xff]", lambda c: f"\\U+{ord(c[0]):04x}", text.replace("\\~", " "))
        path.write_bytes(text.encode("ascii"))
        return "AcDbMText" in text


def _lines(text: str) -> list[str]:
    """Plain text, in pieces that each fit one DXF value once they are escaped."""
    plain = " ".join(printable(text).split()).translate(_WIDE).replace("%%", "％％")
    plain = re.sub("[^\0-\uffff]", "〓", plain)  # DXF's escapes have four digits
    lines, size = [""], 0
    for word in re.findall(r"[!-~]{1,30} ?|.", plain):
        word_bytes = sum(2 if c.isascii() else len("\\U+0000") for c in word)
        if size + word_bytes > _MOST_BYTES:
            lines, size = [*lines, ""], 0
        lines[-1], size = lines[-1] + word, size + word_bytes
    return [line.strip() for line in lines]


def _text(layer: str, x_m: float, z_m: float, text: str, **look: Any) -> Entity:
    first, *rest = _lines(text)
    return Entity(layer, np.array([[x_m, z_m]], float), first + "…" * bool(rest) or "–", **look)


def _reach(entity: Entity) -> Floats:
    width_m = text_width(entity.text, _EM * entity.height_m)
    ends = {"start": (0, 1), "middle": (-0.5, 0.5), "end": (-1, 0)}[entity.anchor]
    return np.vstack([entity.xy + np.array([end * width_m, 0]) for end in ends])


def _entities(sheet: Sheet, section: Section) -> Iterator[Entity]:
    surface = section.surface_xz_m
    drawn = [*_soils(section), *_water(section), *_works(section)]
    drawn += [entity for boring in section.borings for entity in _boring(boring, surface)]
    if sheet.solution and (detail := sheet.solution.details.get("seepage")):
        drawn += _circles(section, detail)
    drawn.append(Entity("GROUND", surface))  # last, so that it lies on top
    yield from drawn
    levels_m = np.concatenate([entity.xy[:, 1] for entity in drawn])
    left_m, right_m = surface[[0, -1], 0]
    low_m, high_m = 2 * math.floor(levels_m.min() / 2 - 0.25), 2 * math.ceil(levels_m.max() / 2)
    yield from _axes(left_m - 1, right_m, low_m, high_m)
    title = f"{fitted(sheet.name, 18, 1)}: {verdict_text(sheet.status, sheet.basis)}"
    yield _text("TEXT", left_m, high_m + 3, title, height_m=2 * TEXT_M)
    for row, line in enumerate(line for each in _notes(sheet, section) for line in _lines(each)):
        yield _text("TEXT", left_m, low_m - 3 - row * _LINE_M, line)


def _axes(left_m: float, right_m: float, low_m: int, high_m: int) -> Iterator[Entity]:
    yield Entity("AXES", np.array([[left_m, high_m], [left_m, low_m], [right_m, low_m]]))
    for z_m in range(low_m, high_m + 1, 2):
        yield Entity("AXES", np.array([[left_m - 0.4, z_m], [left_m, z_m]]))
        yield _text("AXES", left_m - 0.6, z_m, str(z_m), anchor="end")
    for x_m in range(10 * math.ceil(left_m / 10), math.floor(right_m) + 1, 10):
        yield Entity("AXES", np.array([[x_m, low_m - 0.4], [x_m, low_m]]))
        yield _text("AXES", x_m, low_m - 1, str(x_m), anchor="middle")
    yield _text("AXES", left_m, high_m + 1, tr("Elevation (m)"), anchor="end")
    yield _text("AXES", left_m + 1, high_m + 1, tr("River side"))
    yield _text("AXES", right_m, high_m + 1, tr("Land side"), anchor="end")


def _soils(section: Section) -> Iterator[Entity]:
    """The soils' outlines, each numbered where it is thickest."""
    if not section.layers:
        return
    strata = build_strata(section)
    x_m = np.linspace(strata.x_m[-1], strata.x_m[0], 60)[1:-1]
    levels_m, soils = strata.boundaries(x_m), strata.soil[strata.strip(x_m)]
    for index in np.unique(strata.soil):
        yield from (Entity("SOILS", outline) for outline in soil_outlines(strata, index))
        thick_m = -np.diff(levels_m) * (soils == index)
        if thick_m.max() > 0:
            column, slot = np.argwhere(thick_m >= 0.7 * thick_m.max())[0]
            z_m = levels_m[column, slot : slot + 2].mean()
            yield _text("SOILS", x_m[column], z_m, f"({index + 1})", anchor="middle")


def _works(section: Section) -> Iterator[Entity]:
    """The works that are not soil. Each is named under its middle, and paving above."""
    named = [(tr(BARRIER_TITLES[b.kind]), barrier_outlines(section, b)) for b in section.barriers]
    named += [(tr("Relief wells"), [line]) for line in well_lines(section)]
    rings = (np.vstack([ring, ring[:1]]) for ring in improved_outlines(section))
    named += [(tr("Ground improvement"), [ring]) for ring in rings]
    for title, lines in named:
        yield from (Entity("WORKS", line) for line in lines)
        if lines:
            (left_m, low_m), (right_m, high_m) = lines[0].min(axis=0), lines[0].max(axis=0)
            z_m = high_m + TEXT_M if high_m - low_m < TEXT_M else low_m - TEXT_M
            if title == tr(BARRIER_TITLES["sheet"]):
                middle_m = (left_m + right_m) / 2
                z_m = float(ground.level(section.surface_xz_m, middle_m)) - 3 * TEXT_M
            yield _text("WORKS", (left_m + right_m) / 2, z_m, title, height_m=0.3, anchor="middle")


def _water(section: Section) -> Iterator[Entity]:
    (left_m, _), peak_m = section.surface_xz_m[0], section.high_water_z_m
    x_m = np.linspace(left_m, section.crest_top[0], 4000)
    shore_m = x_m[ground.level(section.surface_xz_m, x_m) <= peak_m].max(initial=left_m + 1)
    yield Entity("WATER", np.array([[left_m, peak_m], [shore_m, peak_m]]))
    yield _text("WATER", left_m + 1, peak_m + 0.6, f"{tr('Design high water')} {peak_m:.2f} m")


def _circles(section: Section, detail: SeepageDetail) -> Iterator[Entity]:
    """The slip circles, each with the phreatic line of its instant on its half of the section."""
    for circle in detail.circles.values():
        yield Entity("CIRCLES", circle.arc())
        landward = circle.exit_x_m > circle.entry_x_m
        exit_z_m = float(ground.level(section.surface_xz_m, circle.exit_x_m))
        hours = detail.seepage.time_h[circle.instant]
        text, anchor = f"Fs = {circle.fs:.3f} ({hours:.1f} h)", "start" if landward else "end"
        yield _text("CIRCLES", circle.exit_x_m, exit_z_m + 0.9, text, anchor=anchor)
        line = phreatic_line(section, detail, circle.instant)
        ends_m = sorted((section.crest_top[0], line[-1 if landward else 0, 0]))
        yield Entity("WATER", ground.simplified(ground.between(line, *ends_m), 2e-3))


def _boring(boring: SoilColumn, surface: Floats) -> Iterator[Entity]:
    x_m, top_m = float(np.clip(boring.x_m, surface[0, 0] + 8, surface[-1, 0] - 8)), boring.top_z_m
    apart_m = math.hypot(boring.apart_m, x_m - boring.x_m)
    name = tr("{name} ({apart_m:.0f} m away)", name=boring.name, apart_m=apart_m)
    yield _text("BORINGS", x_m, top_m + 1, name, anchor="middle")
    for layer in boring.strata:
        corners = [(-1, top_m), (1, top_m), (1, layer.bottom_z_m), (-1, layer.bottom_z_m)]
        yield Entity("BORINGS", np.array([*corners, corners[0]]) * [0.3, 1] + [x_m, 0])
        middle_m, top_m = (top_m + layer.bottom_z_m) / 2, layer.bottom_z_m
        yield _text("BORINGS", x_m - 0.5, middle_m, layer.soil.name, height_m=0.3, anchor="end")
    for test in boring.spt:
        yield _text("BORINGS", x_m + 0.5, test.z_m, f"N={test.n_value:.3g}", height_m=0.3)


def _notes(sheet: Sheet, section: Section) -> Iterator[str]:
    yield tr(NOTICE)
    if sheet.differences():
        yield tr("The circles are from a new solution, which differs from the stored findings.")
    for finding in sheet.findings:
        stated = value_and_limit(finding) or finding.reason
        yield f"{check_title(finding.check)}: {verdict_text(finding.status, None)}, {stated}"
    yield from (work.describe() for work in section.works)
    for number, soil in enumerate(section.soils, 1):
        yield (
            f"({number}) {fitted(soil.name, 30, 1)}: k = {soil.k_cm_s:.2e} cm/s,"  # no-tr
            f" γ = {soil.unit_weight_kn_m3:g} kN/m3, c = {soil.c_kpa:g} kPa, φ = {soil.phi_deg:g}°"
        )
