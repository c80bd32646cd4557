"""What each tool does to the list of decisions."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ..core.results.decisions.decision import (
    ALPHA,
    DECLARE,
    EDIT,
    MERGE,
    PIN,
    RANGED,
    SPLIT,
    Decision,
)
from ..core.results.decisions.surfaces import relief_m
from ..core.results.result import Result
from ..core.river.stretches import SectionCut, SubReach
from ..core.section.linings import Lining
from ..core.steps.editing import value_of

# A change is a function, since others may be made before its turn comes.
Change = Callable[[Result], "list[Decision]"]
NEAR_KM = 1e-4


class EditableValue(NamedTuple):
    """A value of a section that can be edited. A toe has no layer."""

    key: str
    layer: int | None


def split(subreach: SubReach, km: float) -> Change:
    decision = _at(SPLIT, subreach, round(km, 3), round(km, 3))
    return lambda result: [*result.decisions, decision]


def merge(first: SubReach, second: SubReach) -> Change:
    """Merge two sub-reaches and all between them. Merging across the user's own split undoes it."""
    low, high = sorted((first, second), key=lambda each: each.start_km)
    decision = _at(MERGE, low, low.start_km, high.end_km)

    def change(result: Result) -> list[Decision]:
        on_bank = [each for each in result.decisions if _is_on(each, low)]
        ends_km = [km for d in on_bank if d.action in RANGED for km in (d.start_km, d.end_km)]
        ends_km += [
            part.subreach.start_km for part in result.automatic if _is_on(part.subreach, low)
        ]
        splits = [
            d for d in on_bank if d.action == SPLIT and _same(d.km, low.end_km, high.start_km)
        ]
        if splits and not any(_same(km, low.end_km) for km in ends_km):
            return [each for each in result.decisions if each not in splits]
        return [*result.decisions, decision]

    return change


def override(subreach: SubReach, alpha1: float | None, alpha2: float | None, reason: str) -> Change:
    """Override a sub-reach's α. With neither α, an earlier override of it is taken back."""
    km = subreach.start_km, subreach.end_km
    decision = _at(ALPHA, subreach, *km, alpha1=alpha1, alpha2=alpha2, reason=reason)

    def change(result: Result) -> list[Decision]:
        kept = [each for each in result.decisions if each not in overrides_of(result, subreach)]
        return [*kept, decision] if alpha1 or alpha2 else kept

    return change


def overrides_of(result: Result, subreach: SubReach) -> list[Decision]:
    return [
        each
        for each in result.decisions
        if each.action == ALPHA
        and _is_on(each, subreach)
        and _same(each.start_km, subreach.start_km)
        and _same(each.end_km, subreach.end_km)
    ]


def toggle_pin(cut: SectionCut) -> Change:
    """Pin a section as its sub-reach's representative, or release it if it is pinned."""

    def change(result: Result) -> list[Decision]:
        subreach = result.sections[cut.section_id][0]
        places_km = [section.cut.km for section in subreach.sections]
        kept = [
            d
            for d in result.decisions
            if not (d.action == PIN and _is_on(d, cut) and any(_same(d.km, km) for km in places_km))
        ]
        if subreach.sectioned.pinned == cut.section_id:
            return kept
        return [*kept, _at(PIN, cut, cut.km, cut.km, section_id=cut.section_id)]

    return change


def keep_edits(cut: SectionCut, edits: Mapping[EditableValue, float], reason: str) -> Change:
    """Keep trial edits as decisions. Each replaces any earlier edit of the same value."""

    def change(result: Result) -> list[Decision]:
        cuts = (each for part in result.automatic for each in part.cuts)
        built = next(each.section for each in cuts if each.section_id == cut.section_id)
        decisions = [
            d
            for d in result.decisions
            if not (_is_on(d, cut) and _same(d.km, cut.km) and (d.key, d.layer) in edits)
            or d.section_id not in ("", cut.section_id)
        ]
        for item, value in edits.items():
            if built and (was := value_of(built, *item)) != value:
                soil = built.soils[item.layer - 1].kind if item.layer else ""
                details = {"section_id": cut.section_id, "soil": soil, **item._asdict()}
                decisions.append(
                    _at(EDIT, cut, cut.km, cut.km, was=was, value=value, reason=reason, **details)
                )
        return decisions

    return change


def declare(cut: SectionCut, lining: Lining, reason: str) -> Change:
    """Declare a lining, in place of any earlier declaration of the same stretch."""
    was = relief_m(cut.section, lining) if cut.section else None
    details = {"section_id": cut.section_id, "lining": lining, "was": was, "reason": reason}

    def replaced(each: Decision) -> bool:
        same_stretch = each.lining is not None and each.lining[:2] == lining[:2]
        return same_stretch and _is_on(each, cut) and each.section_id == cut.section_id

    decision = _at(DECLARE, cut, cut.km, cut.km, **details)
    return lambda result: [*(each for each in result.decisions if not replaced(each)), decision]


def remove(decisions: list[Decision]) -> Change:
    return lambda result: [each for each in result.decisions if each not in decisions]


def _at(
    action: str, place: SubReach | SectionCut, start_km: float, end_km: float, **more: Any
) -> Decision:
    reach_id = place.reach_id if isinstance(place, SubReach) else ""
    return Decision(action, place.river, place.bank, start_km, end_km, reach_id=reach_id, **more)


def _is_on(one: Decision | SubReach, other: SubReach | SectionCut) -> bool:
    return one.bank == other.bank and one.river in ("", other.river)


def _same(*km: float) -> bool:
    return max(km) - min(km) < NEAR_KM
