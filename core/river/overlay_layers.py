"""Reading the layers of caution landforms, damage, reach breaks and construction history."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from dataclasses import replace

from ..base.feedback import Feedback
from ..base.language import input_error, tr
from ..borings.fields import NAME
from ..io.frame import Frame, simple_parts
from ..io.layers import Layer
from ..io.records import Record, records
from ..io.values import by_spelling, parse_word
from .chainage.fields import BANK, END_KM, KM, RIVER, START_KM, banks_of, river_of
from .fields import BUILT_YEAR, HISTORY, HISTORY_FIELDS, LANDFORM_CODE, TIMES_RAISED
from .overlays import RiverFeature, history_from_years
from .settings import RiverSettings

_HISTORIES = by_spelling(  # no-tr
    {
        "complex": "complex 複雑 複雑な場合 築堤履歴が複雑 unknown 不明 不詳",
        "simple": "simple 単純 単純な場合 築堤履歴が単純",
        "new": "new 新設 新設堤防 新堤 新規",
    }
)


def read_caution_landforms(
    layer: Layer, frame: Frame, settings: RiverSettings, feedback: Feedback
) -> list[RiverFeature]:
    """The polygons whose code is listed, or whose name holds a listed name."""
    frame.check_overlap(layer, feedback)
    listed = [word for word in map(_plain, settings.caution_landforms.split(",")) if word]
    rows = records(layer, optional=(LANDFORM_CODE, NAME))
    if rows and not any(row.has(LANDFORM_CODE) or row.has(NAME) for row in rows):
        raise input_error(
            "{file}: it has no code or name to tell the landforms by", file=layer.name
        )
    polygons = []
    for row in rows:
        labels = [_plain(row.text(field)) for field in (LANDFORM_CODE, NAME) if row.has(field)]
        if any(w == label or (not w.isdigit() and w in label) for w in listed for label in labels):
            if not simple_parts(row.geometry):
                raise row.error("this caution landform has no geometry")
            name = row.text(NAME if row.has(NAME) else LANDFORM_CODE)
            polygons += [
                RiverFeature(row.where, g, note=name) for g in frame.parts(layer, row.geometry)
            ]
    if not polygons:
        feedback.warn(
            "{file}: none of its {count} features is a caution landform",
            file=layer.name,
            count=len(rows),
        )
    return polygons


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().removesuffix(".0")
    return "".join(letter for letter in text if letter.isalnum())


def read_features(layer: Layer, frame: Frame, feedback: Feedback) -> list[RiverFeature]:
    """Damage or reach breaks: by geometry where there is one, else by bank and km."""
    frame.check_overlap(layer, feedback)
    rows = records(layer, optional=(RIVER, BANK, KM, START_KM, END_KM, NAME))
    return [feature for row in rows for feature in _features(row, layer, frame, km_first=False)]


def read_history(
    layer: Layer, frame: Frame, settings: RiverSettings, feedback: Feedback
) -> list[RiverFeature]:
    """The construction history: by ranges of km, or by lines where no km is given."""
    frame.check_overlap(layer, feedback)
    rows = records(layer, optional=(RIVER, *HISTORY_FIELDS))
    if rows and not any(row.has(HISTORY) or row.has(BUILT_YEAR) for row in rows):
        feedback.warn(
            "{file}: no row has a history or a built_year; all is taken as complex", file=layer.name
        )
    features = []
    for row in rows:
        if row.has(HISTORY):
            history, note = history_of(row), ""
        else:
            year = row.year(BUILT_YEAR) if row.has(BUILT_YEAR) else None
            raised = row.number_or_none(TIMES_RAISED)
            history = history_from_years(year, raised, settings)
            note = tr(
                "year built: {year}; times raised: {raised}",
                year=year or "?",
                raised="?" if raised is None else f"{raised:g}",
            )
        found = _features(row, layer, frame, km_first=True)
        features += [replace(each, history=history, note=note) for each in found]
    return features


def history_of(row: Record) -> str:
    refusal = tr("is not complex, simple, new or unknown (複雑, 単純, 新設, 不明)")
    return row.parse(HISTORY, lambda cell: parse_word(cell, _HISTORIES, refusal))


def _features(row: Record, layer: Layer, frame: Frame, km_first: bool) -> Iterator[RiverFeature]:
    name = row.text_or_blank(NAME)
    feature = RiverFeature(row.where, river=river_of(row), banks=banks_of(row), note=name)
    ranged = row.has(START_KM) or row.has(END_KM)
    if simple_parts(row.geometry) and not (km_first and ranged):
        yield from (replace(feature, geometry=part) for part in frame.parts(layer, row.geometry))
    elif ranged or km_first:
        yield replace(feature, km=(row.km(START_KM), row.km(END_KM)))
    elif row.has(KM):
        yield replace(feature, km=(row.km(KM), row.km(KM)))
    else:
        raise row.error("it has neither a geometry nor a km (距離標) to place it by")


def by_km(row: Record) -> bool:
    """Whether a row is placed by its km, and not by its geometry."""
    return not simple_parts(row.geometry) or row.has(START_KM) or row.has(END_KM)


def stretch_features(row: Record, layer: Layer, frame: Frame) -> list[RiverFeature]:
    """The stretch that a row covers: by km where that is given, else by geometry."""
    feature = RiverFeature(row.where, river=river_of(row), banks=banks_of(row))
    if by_km(row):
        km = row.km(START_KM), row.km(END_KM)
        if km[0] != km[1]:
            return [replace(feature, km=km)]
    elif all(part.length for part in simple_parts(row.geometry)):
        return [replace(feature, geometry=part) for part in frame.parts(layer, row.geometry)]
    raise row.error("it needs a length: a line, or two different km")
