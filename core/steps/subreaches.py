"""Step 2: sub-reaches, which end wherever soils, landform, history, damage or the levee change."""

from __future__ import annotations

import math
from bisect import bisect, insort
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..base.feedback import Feedback
from ..base.language import join_text, mark
from ..base.verdicts import ASSUMED, MEASURED
from ..checks.crossings.check import Sluice
from ..checks.crossings.river import with_sluices
from ..river.chainage.line import Span, merged_spans, within
from ..river.levee import Levee, by_levee
from ..river.levee_types import with_types
from ..river.overlays import Footprint, RiverFeature, damage_spans, history_at, place_features
from ..river.settings import RiverSettings
from ..river.stations import stations_along
from ..river.stretches import CLASS_SEPARATOR, Reach, SubReach
from ..river.terrain.relief import relief_changes_m
from ..river.walls import wall_at, with_walls
from ..section.model import ALPHA1, alpha2, required_fs
from .pieces import Piece, Ruler, Traits, without_slivers

SAME_PLACE_M = 0.5
LOOSE = 2.5  # shortest pieces within which a rough boundary gives way to another
# How far riverward and landward of a centerline its features may lie; the far bank's lie beyond.
HISTORY_OFFSETS_M = (-30.0, 30.0)
DAMAGE_OFFSETS_M = (-80.0, 300.0)


class Overlay:
    """One levee's soils, landforms, history, damage and sluices, laid over one another."""

    def __init__(
        self,
        levee: Levee,
        landforms: Sequence[RiverFeature],
        history: Sequence[tuple[Span, RiverFeature]],
        damage: Sequence[tuple[Span, RiverFeature]],
        sluices: Sequence[Sluice],
        settings: RiverSettings,
    ) -> None:
        self._levee, self._history = levee, history
        self._landforms: list[tuple[Span, RiverFeature]] = []
        self._damages: list[tuple[Span, RiverFeature]] = []
        if landforms or damage:
            footprint = Footprint(levee.terrain, settings.landform_margin_m)
            self._landforms = [(s, f) for f in landforms for s in footprint.spans(f.geometry)]
            self._damages = damage_spans(damage, footprint, settings.damage_reach_m)
        self._caution = merged_spans((span for span, _ in self._landforms), closing_m=SAME_PLACE_M)
        self._damage = merged_spans(span for span, _ in self._damages)
        self._sluices = [(levee.line.s_at(e.start_km), levee.line.s_at(e.end_km)) for e in sluices]
        spans_m = [*self._caution, *self._damage, *self._sluices, *(span for span, _ in history)]
        self._changes_m = np.sort([*np.ravel(spans_m), *levee.soils.changes_m, *levee.boundaries_m])
        self.unknown_history_m = 0.0

    def pieces(self, start_m: float, end_m: float) -> list[Piece]:
        cuts_m = [start_m]
        for s_m in self._changes_m[(self._changes_m > start_m) & (self._changes_m < end_m)]:
            if min(s_m - cuts_m[-1], end_m - s_m) > SAME_PLACE_M:
                cuts_m.append(float(s_m))
        pieces = []
        for a_m, b_m in zip(cuts_m, [*cuts_m[1:], end_m]):
            s_m = (a_m + b_m) / 2
            borings, history = self._levee.soils.borings_at(s_m), history_at(self._history, s_m)
            self.unknown_history_m += 0 if history else b_m - a_m
            body, foundation = self._levee.soils.classes(borings) if borings else (None, None)
            bored = bool(borings and borings.foundation)
            traits = Traits(
                body,
                foundation,
                caution_landform=within(self._caution, s_m),
                history=history or "complex",
                past_damage=within(self._damage, s_m),
                sluices=frozenset(span for span in self._sluices if within([span], s_m)),
                compositions=frozenset(
                    [(body, foundation, bored, bisect(self._levee.boundaries_m, s_m))]
                ),
            )
            pieces.append(Piece(a_m, b_m, traits))
        return pieces

    def notes(self, piece: Piece) -> dict[str, Any]:
        """The inputs that give a piece its α, and its class in each further group."""

        def cited(placed: Sequence[tuple[Span, RiverFeature]]) -> str:
            features = (
                feature
                for (start_m, end_m), feature in placed
                if min(end_m, piece.end_m) - max(start_m, piece.start_m) > SAME_PLACE_M
            )
            return join_text("\n", dict.fromkeys(feature.cited() for feature in features))

        history = [each for each in self._history if each[1].history == piece.traits.history]
        inner_m = (s for s in self._levee.boundaries_m if piece.start_m < s < piece.end_m)
        ends_m = [piece.start_m, *inner_m, piece.end_m]
        # Just off each middle, where two sections may be equally near and rounding would choose.
        middles_m = [(a + b) / 2 + 0.01 for a, b in zip(ends_m, ends_m[1:]) if b - a > SAME_PLACE_M]
        earth_m = [s_m for s_m in middles_m if not wall_at(self._levee.walls, s_m)]
        return {
            "history_note": cited(history),
            "landform_note": cited(self._landforms),
            "damage_note": cited(self._damages),
            "classes": {
                group: join_text(
                    CLASS_SEPARATOR, filter(None, dict.fromkeys(map(inputs.describe, earth_m)))
                )
                for group, inputs in self._levee.group_inputs.items()
            },
        }


def subdivide(
    levees: Sequence[Levee],
    reaches: Sequence[Reach],
    landforms: Sequence[RiverFeature],
    history: Sequence[RiverFeature],
    damage: Sequence[RiverFeature],
    settings: RiverSettings,
    fs_decimals: int,
    feedback: Feedback,
    sluices: Mapping[Levee, Sequence[Sluice]] | None = None,
) -> list[SubReach]:
    """Tile every reach with sub-reaches. `landforms` are the caution ones alone, and `sluices`
    are None where none were looked for."""
    lines = [levee.line for levee in levees]
    histories = place_features(history, lines, feedback, HISTORY_OFFSETS_M)
    damages = place_features(damage, lines, feedback, DAMAGE_OFFSETS_M)
    subreaches = []
    count: Counter[str] = Counter()
    unknown_m = 0.0
    for number, (levee, on_levee) in enumerate(by_levee(levees, reaches).items()):
        feedback.progress(mark("Subdividing reaches"), number, len(levees))
        line, crossings = levee.line, sluices[levee] if sluices else ()
        overlay = Overlay(levee, landforms, histories[line], damages[line], crossings, settings)
        stations_m = [station.s_m for station in stations_along(levee, settings)]
        for reach in on_levee:
            pieces = overlay.pieces(*levee.span_m(reach))
            pieces = without_slivers(pieces, Ruler(line), settings.shortest_piece_m)
            for piece in (p for whole in pieces for p in _cut(whole, levee, stations_m, settings)):
                count[reach.reach_id] += 1
                name = f"{reach.reach_id}-{count[reach.reach_id]:02d}"
                subreach = _subreach(levee, reach, name, piece, settings, fs_decimals)
                subreach = with_types(replace(subreach, **overlay.notes(piece)), levee.types)
                subreach = with_sluices(subreach, crossings) if sluices else subreach
                subreaches.append(with_walls(subreach, {line: levee.walls}))
        unknown_m += overlay.unknown_history_m
    if unknown_m > 1:
        feedback.warn(
            "The construction history of {km:.2f} km of levee is not given; it is taken as complex",
            km=unknown_m / 1000,
        )
    return subreaches


def _subreach(
    levee: Levee, reach: Reach, name: str, piece: Piece, settings: RiverSettings, fs_decimals: int
) -> SubReach:
    line, traits = levee.line, piece.traits
    factors = ALPHA1[traits.history], alpha2(traits.caution_landform, traits.past_damage)
    reach_m = settings.boring_measured_m + 1
    bored = merged_spans(
        (site.s_m - reach_m, site.s_m + reach_m) for site in levee.soils.foundation_borings
    )
    near = any(start <= piece.start_m and piece.end_m <= end for start, end in bored)
    return SubReach(
        reach_id=reach.reach_id,
        river=line.river,
        bank=line.bank,
        start_km=line.km(piece.start_m),
        end_km=line.km(piece.end_m),
        xy=line.part(piece.start_m, piece.end_m),
        subreach_id=name,
        body_soil=traits.body_soil,
        foundation_soil=traits.foundation_soil,
        caution_landform=traits.caution_landform,
        history=traits.history,
        past_damage=traits.past_damage,
        alpha1=factors[0],
        alpha2=factors[1],
        fs_required=required_fs(*factors, fs_decimals),
        basis=None if traits.foundation_soil is None else MEASURED if near else ASSUMED,
    )


def _cut(
    piece: Piece, levee: Levee, stations_m: Sequence[float], settings: RiverSettings
) -> list[Piece]:
    """A piece cut at the rough boundaries, unless another is near, and then to length."""
    ends_m = [piece.start_m, piece.end_m]

    def add(s_m: float, clear_m: float) -> None:
        if ends_m[0] < s_m < ends_m[-1] and np.abs(np.subtract(ends_m, s_m)).min() > clear_m:
            insort(ends_m, float(s_m))

    clear_m = max(LOOSE * settings.shortest_piece_m, SAME_PLACE_M)
    relief_m = relief_changes_m(levee.terrain, piece.start_m, piece.end_m, settings)
    groups_m = (s_m for each in levee.group_inputs.values() for s_m in each.loose_boundaries_m)
    for s_m in filter(levee.may_end_at, (*relief_m, *groups_m)):
        add(s_m, clear_m)
    between_m = [(a_m + b_m) / 2 for a_m, b_m in zip(stations_m, stations_m[1:])]
    ruler = Ruler(levee.line, np.maximum)
    for span_m in list(zip(ends_m, ends_m[1:])):
        for s_m in _to_length_m(span_m, between_m, ruler, settings.longest_piece_m):
            add(s_m, 2 * settings.shortest_piece_m)
    return [replace(piece, start_m=a_m, end_m=b_m) for a_m, b_m in zip(ends_m, ends_m[1:])]


def _to_length_m(
    span_m: Span, between_m: Sequence[float], ruler: Ruler, longest_m: float
) -> Iterator[float]:
    """Cuts into about equal lengths. They lie halfway between sections where they can, since
    the ground right beside a failing section must not take another's verdict."""
    start_m, end_m = span_m

    def count(from_m: float) -> int:
        return math.ceil((ruler.length_m(from_m, end_m) - SAME_PLACE_M) / longest_m)

    while count(start_m) > 1:
        even_m = ruler.length_m(start_m, end_m) / count(start_m)
        low_m, aim_m, high_m = (ruler.moved(start_m, m) for m in (even_m / 2, even_m, longest_m))
        high_m = min(high_m + 1e-3, ruler.moved(end_m, -even_m / 2))
        fit = [(count(s), abs(s - aim_m), s) for s in between_m if low_m <= s <= high_m]
        start_m = min(fit)[-1] if fit else aim_m
        yield start_m
