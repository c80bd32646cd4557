"""The countermeasures that are already built: their layer or table, and those of one levee."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

from ..base.feedback import Feedback
from ..base.language import join_text, listed, speaking, tr
from ..errors import InputError
from ..io.field import Field
from ..io.records import Record, records
from ..io.units import squash
from ..io.words import refusal, slope_n
from ..section.model import Section
from ..section.works.build import build
from ..section.works.catalog import LANDSIDE, MEASURES, RIVERSIDE, Dimension, Measure, Work
from .chainage.fields import BANK, RIVER, STRETCH
from .chainage.line import Span
from .fields import IN_SURVEY, MEASURE, WORK_DIMENSIONS
from .levee import LeveeInputs, RiverContext
from .overlay_layers import by_km, stretch_features
from .overlays import RiverFeature, place_features
from .terrain.terrain import LocalGround

OFFSETS_M = (-100.0, 60.0)
OVERLAP_M = 1.0  # less is a matter of drawing
_FIELDS = {field.key: field for field in WORK_DIMENSIONS}
_ACROSS = {"blanket": "length_m", "ground_improvement": "to_x_m"}  # what their 幅 is
_SHORT = {"cover": "cover_riverside", "wells": "relief_wells"}
# Fills whose name leaves the side open.
_FILLS = dict.fromkeys(("berm", "押え盛土", "押さえ盛土"), "berm")
# These are built on either side, and on the land side they do nothing against seepage, or harm.
_NEEDS_SIDE = ("sheetpile", "sheetpiles", "矢板", "鋼矢板", "断面拡大", "腹付け", "腹付")
_ON_RIVERSIDE = ("blanket", "cutoff")
_ON_NEITHER = ("cover_full", "paving", "ground_improvement")
_SIDE = MEASURES["ground_improvement"].dimension("side")


class BuiltWork(NamedTuple):
    where: str  # its row
    work: Work
    in_survey: bool  # the ground data show its fill, which must not be added a second time


@dataclass(frozen=True)
class Works(LeveeInputs):
    """The built works of one levee, each with its span."""

    placed: Sequence[tuple[Span, BuiltWork]]
    feedback: Feedback

    def at(self, s_m: float) -> tuple[BuiltWork, ...]:
        """The works at a place. Where rows of a measure overlap, only the first is built."""
        found: dict[object, BuiltWork] = {}
        for (start_m, end_m), each in self.placed:
            several = each.work.measure == "ground_improvement"
            if start_m <= s_m <= end_m:
                found.setdefault(
                    (each.work if several else each.work.measure, each.in_survey), each
                )
        return tuple(found.values())

    @property
    def boundaries_m(self) -> list[float]:
        return sorted({end_m for span, _ in self.placed for end_m in span})

    def describe(self, s_m: float) -> str:
        return join_text(" / ", (each.work.describe() for each in self.at(s_m)))

    def applied_to(self, section: Section, place: LocalGround, s_m: float) -> Section:
        """The section with its works. One that does not fit is left out, and earns nothing."""
        if section.no_levee:
            return section
        built, warnings = section, []
        fitting: list[Work] = []
        unseen = (each for each in self.at(s_m) if not each.in_survey)
        # In the order of building, since a drain may fit only at the toe that fill has moved.
        for each in sorted(unseen, key=lambda each: list(MEASURES).index(each.work.measure)):
            try:
                built = build(section, [*fitting, each.work])
                fitting.append(each.work)
            except InputError as cause:
                warnings.append(
                    tr(
                        "{where}: left out of section {name} ({cause})",
                        where=each.where,
                        name=section.name,
                        cause=cause,
                    )
                )
                self.feedback.warn(warnings[-1])
        return replace(built, warnings=(*built.warnings, *warnings))


def is_fill(measure: str) -> bool:
    """Whether a measure is earth fill, which a survey would show."""
    return measure.startswith(("enlargement", "berm"))


def read_works(context: RiverContext) -> list[Works]:
    """The built works of each levee."""
    layer, lines = context.layers["works"], [levee.line for levee in context.levees]
    context.frame.check_overlap(layer, context.feedback)
    built: dict[RiverFeature, BuiltWork] = {}
    for row in records(layer, (MEASURE,), (RIVER, *STRETCH, IN_SURVEY, *WORK_DIMENSIONS)):
        if by_km(row) and not row.has(BANK):  # a guess would repair the other bank too
            raise row.error("give its bank: left, right or both")
        built.update(dict.fromkeys(stretch_features(row, layer, context.frame), _built(row)))
    found = place_features(list(built), lines, context.feedback, OFFSETS_M)
    works = []
    for line in lines:
        placed = [(span, built[feature]) for span, feature in found[line] if span[0] < span[1]]
        for text in _overlaps(placed):
            context.feedback.warn(text)
        works.append(Works(placed, context.feedback))
    return works


def _overlaps(placed: list[tuple[Span, BuiltWork]]) -> list[str]:
    return [
        tr("{where}: it overlaps {first}, whose size holds there", where=b.where, first=a.where)
        for (one, a), (other, b) in combinations(placed, 2)
        if a.work.measure == b.work.measure != "ground_improvement"
        and (a.work != b.work and a.in_survey == b.in_survey)
        and min(one[1], other[1]) - max(one[0], other[0]) > OVERLAP_M
    ]


def _built(row: Record) -> BuiltWork:
    measure = _measure(row)
    if is_fill(measure.id) and not row.has(IN_SURVEY):
        raise row.error(
            "say in a column in_survey (yes or no) whether the surveys or the DEM already show"
            " this fill; it would otherwise be counted twice"
        )
    sizes = {}
    for each in measure.dimensions:
        field, width = _FIELDS[each.key], _FIELDS["width_m"]
        if _ACROSS.get(measure.id) == each.key and row.has(width):
            field = width if measure.id == "blanket" or not row.has(field) else field
        if each.required or row.has(field):
            sizes[each.key] = _size(row, field, each)
        if field is width and each.key == "to_x_m":
            sizes[each.key] += sizes.get("from_x_m", 0.0)
    try:
        work = Work(measure.id, sizes)
    except InputError as cause:
        raise row.error(str(cause)) from None
    return BuiltWork(row.where, work, is_fill(measure.id) and row.flag(IN_SURVEY))


def _measure(row: Record) -> Measure:
    def stem(text: str) -> str:
        return re.sub("工法?$", "", squash(text))

    text = stem(row.text(MEASURE)[:80])
    if text in _NEEDS_SIDE and not row.has(_FIELDS["side"]):
        raise row.error("say in a column side (表裏) whether it is landside or riverside")
    if text in _FILLS:
        side = _side(row) or LANDSIDE
        return MEASURES[f"{_FILLS[text]}_{_SIDE.word(side)}"]
    for each in MEASURES.values():
        with speaking("ja"):
            names = each.id, each.title, tr(each.title), *each.names
        if text in map(stem, names) or _SHORT.get(text) == each.id:
            return _on_its_side(row, each)
    usual = (f"{each.id} ({each.names[0]})" for each in MEASURES.values())
    raise refusal(row, MEASURE, listed(usual))


def _side(row: Record) -> float | None:
    return _size(row, _FIELDS["side"], _SIDE) if row.has(_FIELDS["side"]) else None


def _on_its_side(row: Record, measure: Measure) -> Measure:
    riverside = measure.id in _ON_RIVERSIDE or measure.id.endswith("_riverside")
    modelled_side = RIVERSIDE if riverside else LANDSIDE
    if measure.id not in _ON_NEITHER and _side(row) not in (None, modelled_side):
        raise row.error(
            "{measure} is modelled on the other side of the levee only; leave this row out",
            measure=tr(measure.title),
        )
    return measure


def _size(row: Record, field: Field, dimension: Dimension) -> float:
    if dimension.words:
        words = {squash(word): value for word, value in dimension.words.items()}
        if squash(row.text(field)) not in words:
            raise refusal(row, field, listed(dimension.words))
        return words[squash(row.text(field))]
    limits = dimension.low, dimension.high
    return slope_n(row, field, limits) if dimension.key == "slope" else row.number(field, limits)
