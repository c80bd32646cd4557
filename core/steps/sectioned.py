"""Sub-reaches with their sections, and how they are cut and joined."""

from __future__ import annotations

import string
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from shapely.geometry import LineString
from shapely.ops import nearest_points

from ..base.feedback import Feedback
from ..base.language import join_text
from ..base.verdicts import ASSUMED
from ..checks.crossings.river import sluices_of, with_sluices
from ..river.chainage.line import LeveeLine, lengths_m
from ..river.levee_types import types_of, with_types
from ..river.settings import RiverSettings
from ..river.stretches import CLASS_SEPARATOR, SectionCut, SubReach
from ..river.walls import clip_walls, united_text
from ..section.model import ALPHA1, required_fs
from .ground_changes import ground_changes_km

SAME_KM = 1e-5


class SoilGap(NamedTuple):
    """A stretch of a sub-reach whose soils are found only in sections outside it."""

    start_km: float
    end_km: float
    outside: tuple[str, ...]  # their ids


@dataclass(frozen=True, eq=False)
class SectionedSubReach:
    """A sub-reach and its sections, going upstream."""

    subreach: SubReach
    cuts: tuple[SectionCut, ...]
    pinned: str = ""  # the id of the section that the engineer has chosen
    soil_gaps: tuple[SoilGap, ...] = ()
    edited: frozenset[str] = frozenset()  # the ids of sections that the engineer has changed

    def is_on(self, river: str, bank: str) -> bool:
        """Whether it lies on this bank of this river. A blank river is any."""
        return bank == self.subreach.bank and river in ("", self.subreach.river)

    @cached_property
    def line(self) -> LeveeLine:
        """The sub-reach's line, with the official km tied to its ends and to its sections."""
        whole, geometry = self.subreach, LineString(self.subreach.xy)
        met = (nearest_points(geometry, LineString(cut.xy))[0] for cut in self.cuts)
        s_m = [0, *map(geometry.project, met), lengths_m(whole.xy)[-1]]
        km = [whole.start_km, *(cut.km for cut in self.cuts), whole.end_km]
        knots = np.maximum.accumulate(np.column_stack([s_m, km]))
        return LeveeLine("", whole.river, whole.bank, whole.xy, knots)


def assign_sections(
    subreaches: Sequence[SubReach], cuts: Sequence[SectionCut], feedback: Feedback
) -> list[SectionedSubReach]:
    """Give each section to the sub-reach that it names, or else to the one that it lies in."""
    by_id = {subreach.subreach_id: subreach for subreach in subreaches}
    assigned: dict[SubReach, list[SectionCut]] = defaultdict(list)
    for cut in sorted(cuts, key=lambda each: each.km):
        holder = by_id.get(cut.subreach_id)
        if holder is None or not _holds(holder, cut):
            holders = [each for each in subreaches if _holds(each, cut)]
            # On a boundary it goes to the one that starts there.
            holder = max(
                holders,
                key=lambda s: s.start_km - SAME_KM <= cut.km < s.end_km - SAME_KM,
                default=None,
            )
        if holder:
            assigned[holder].append(cut)
        else:
            feedback.warn(
                "Section {section_id} lies in no sub-reach; left out", section_id=cut.section_id
            )
    return [SectionedSubReach(subreach, tuple(assigned[subreach])) for subreach in subreaches]


def _holds(subreach: SubReach, cut: SectionCut) -> bool:
    same_bank = (subreach.river, subreach.bank) == (cut.river, cut.bank)
    return same_bank and subreach.start_km - 1e-4 <= cut.km <= subreach.end_km + 1e-4


def automatic_subreaches(
    subreaches: Sequence[SubReach],
    cuts: Sequence[SectionCut],
    feedback: Feedback,
    shortest_m: float = RiverSettings.shortest_piece_m,
) -> list[SectionedSubReach]:
    """The sub-reaches with their sections, split where the ground changes, before any decision."""
    parts = assign_sections(subreaches, cuts, feedback)
    return [piece for part in parts for piece in _by_ground(part, shortest_m)]


def _by_ground(part: SectionedSubReach, shortest_m: float) -> list[SectionedSubReach]:
    """Cut halfway wherever a levee gives way to high ground, or the ground data ends.

    Otherwise one failing section would paint kilometres red that have no levee at all.
    """
    if len({cut.ground for cut in part.cuts}) < 2:
        return [part]
    changes_km = ground_changes_km(part.line, part.cuts, shortest_m)
    letters = [
        string.ascii_lowercase[number % 26] + (str(number // 26) if number > 25 else "")
        for number in range(len(changes_km) + 1)
    ]
    return split(part, changes_km, letters) if changes_km else [part]


def split(
    part: SectionedSubReach, at_km: Sequence[float], suffixes: Sequence[str]
) -> list[SectionedSubReach]:
    """A sub-reach split at these km. Each piece's id gains one of the `suffixes`."""
    whole, line = part.subreach, part.line
    ends_km = [whole.start_km, *at_km, whole.end_km]
    ends_m = [0.0, *map(line.s_at, at_km), line.length_m]
    pieces_of_cuts = np.searchsorted(at_km, [cut.km + SAME_KM for cut in part.cuts])
    pieces = (
        replace(
            whole,
            subreach_id=whole.subreach_id + suffix,
            start_km=ends_km[number],
            end_km=ends_km[number + 1],
            xy=line.part(*ends_m[number : number + 2]),
        )
        for number, suffix in enumerate(suffixes)
    )
    return [
        SectionedSubReach(
            _carrying(clip_walls(piece), [whole]),
            tuple(cut for cut, at in zip(part.cuts, pieces_of_cuts) if at == number),
        )
        for number, piece in enumerate(pieces)
    ]


def merged(parts: Sequence[SectionedSubReach], fs_decimals: int) -> SectionedSubReach:
    """Neighbouring sub-reaches, going upstream, as one. The stricter α wins."""
    each = [part.subreach for part in parts]
    first, last = each[0], each[-1]
    alpha1, alpha2 = max(s.alpha1 for s in each), max(s.alpha2 for s in each)
    history = max((s.history for s in each), key=ALPHA1.__getitem__)
    bases = [s.basis for s in each]
    subreach = replace(
        first,
        subreach_id=f"{first.subreach_id}+{last.subreach_id.removeprefix(last.reach_id + '-')}",
        end_km=last.end_km,
        xy=np.vstack([first.xy, *(s.xy[1:] for s in each[1:])]),
        body_soil=_union((s.body_soil for s in each), "/") or None,
        foundation_soil=_union((s.foundation_soil for s in each), "/") or None,
        caution_landform=any(s.caution_landform for s in each),
        history=history,
        past_damage=any(s.past_damage for s in each),
        alpha1=alpha1,
        alpha2=alpha2,
        fs_required=max(required_fs(alpha1, alpha2, fs_decimals), *(s.fs_required for s in each)),
        basis=bases[0] if len(set(bases)) == 1 else ASSUMED,
        history_note=_union(s.history_note for s in each if s.history == history),
        landform_note=_union(s.landform_note for s in each),
        damage_note=_union(s.damage_note for s in each),
        alpha_reason="",
        walls=united_text([s.walls for s in each]),
        classes={
            group: _union((s.class_in(group) for s in each), CLASS_SEPARATOR)
            for group in dict.fromkeys(group for s in each for group in s.classes)
        },
    )
    if (alpha1, alpha2) != subreach.standard_alphas:
        subreach = replace(subreach, alpha_reason=_union(s.alpha_reason for s in each))
    return SectionedSubReach(
        _carrying(subreach, each), tuple(cut for part in parts for cut in part.cuts)
    )


def _carrying(subreach: SubReach, sources: Sequence[SubReach]) -> SubReach:
    """The sub-reach with the levee types and sluices that its km have in its `sources`."""
    subreach = with_types(subreach, (typed for each in sources for typed in types_of(each)))
    if not any(each.crossings for each in sources):
        return subreach
    return with_sluices(subreach, (sluice for each in sources for sluice in sluices_of(each)))


def _union(texts: Iterable[str | None], separator: str = "\n") -> str:
    items = (item for text in texts if text for item in text.split(separator))
    return join_text(separator, dict.fromkeys(items))
