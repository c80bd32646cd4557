"""Centerlines, surveys and overlays, read from the user's layers."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from dataclasses import replace

from ..base.feedback import Feedback
from ..base.language import tr
from ..errors import InputError
from ..io.frame import Frame, simple_parts
from ..io.layers import Layer
from ..io.records import Record, records
from .chainage.centerlines import river_of
from .overlays import Mark, history_from_years
from .settings import RiverSettings


def read_caution_landforms(
    layer: Layer, frame: Frame, settings: RiverSettings, feedback: Feedback
) -> list[Mark]:
    """The polygons whose code is listed, or whose name holds a listed name."""
    frame.check_overlap(layer, feedback)
    listed = [word for word in map(_plain, settings.caution_landforms.split(",")) if word]
    rows = records(layer, optional=("code", "name"))
    if rows and not any(row.has("code") or row.has("name") for row in rows):
        raise InputError(
            tr("{file}: it has no code or name to tell the landforms by", file=layer.name)
        )
    polygons = []
    for row in rows:
        labels = [_plain(row.text(column)) for column in ("code", "name") if row.has(column)]
        if any(w == label or (not w.isdigit() and w in label) for w in listed for label in labels):
            if not simple_parts(row.geometry):
                raise row.error(tr("this caution landform has no geometry"))
            name = row.text("name" if row.has("name") else "code")
            polygons += [Mark(row.where, g, note=name) for g in frame.parts(layer, row.geometry)]
    if not polygons:
        feedback.warn(
            tr(
                "{file}: none of its {count} features is a caution landform",
                file=layer.name,
                count=len(rows),
            )
        )
    return polygons


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().removesuffix(".0")
    return "".join(letter for letter in text if letter.isalnum())


def read_marks(layer: Layer, frame: Frame, feedback: Feedback) -> list[Mark]:
    """Damage or reach breaks: by geometry where there is one, else by bank and km."""
    frame.check_overlap(layer, feedback)
    rows = records(layer, optional=("river", "bank", "km", "start_km", "end_km", "name"))
    return [mark for row in rows for mark in _marks(row, layer, frame, km_first=False)]


def read_history(
    layer: Layer, frame: Frame, settings: RiverSettings, feedback: Feedback
) -> list[Mark]:
    """Ranges of km, or lines where no km is given."""
    frame.check_overlap(layer, feedback)
    columns = ("river", "bank", "start_km", "end_km", "history", "built_year", "times_raised")
    rows = records(layer, optional=columns)
    if rows and not any(row.has("history") or row.has("built_year") for row in rows):
        feedback.warn(
            tr(
                "{file}: no row has a history or a built_year; all is taken as complex",
                file=layer.name,
            )
        )
    marks = []
    for row in rows:
        if row.has("history"):
            history, note = row.history(), ""
        else:
            year = row.year("built_year") if row.has("built_year") else None
            raised = row.number("times_raised", 0, 100) if row.has("times_raised") else None
            history = history_from_years(year, raised, settings)
            note = tr(
                "year built: {year}; times raised: {raised}",
                year=year or "?",
                raised="?" if raised is None else f"{raised:g}",
            )
        found = _marks(row, layer, frame, km_first=True)
        marks += [replace(each, history=history, note=note) for each in found]
    return marks


def _marks(row: Record, layer: Layer, frame: Frame, km_first: bool) -> Iterator[Mark]:
    name = row.text("name") if row.has("name") else ""
    mark = Mark(row.where, river=river_of(row), banks=row.banks(), note=name)
    ranged = row.has("start_km") or row.has("end_km")
    if simple_parts(row.geometry) and not (km_first and ranged):
        yield from (replace(mark, geometry=part) for part in frame.parts(layer, row.geometry))
    elif ranged or km_first:
        yield replace(mark, km=(row.km("start_km"), row.km("end_km")))
    elif row.has("km"):
        yield replace(mark, km=(row.km(), row.km()))
    else:
        raise row.error(tr("it has neither a geometry nor a km (距離標) to place it by"))


def by_km(row: Record) -> bool:
    return not simple_parts(row.geometry) or row.has("start_km") or row.has("end_km")


def stretch_marks(row: Record, layer: Layer, frame: Frame) -> list[Mark]:
    """By km where that is given, else by geometry."""
    mark = Mark(row.where, river=river_of(row), banks=row.banks())
    if by_km(row):
        km = row.km("start_km"), row.km("end_km")
        if km[0] != km[1]:
            return [replace(mark, km=km)]
    elif all(part.length for part in simple_parts(row.geometry)):
        return [replace(mark, geometry=part) for part in frame.parts(layer, row.geometry)]
    raise row.error(tr("it needs a length: a line, or two different km"))
