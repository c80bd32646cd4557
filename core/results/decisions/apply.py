"""Decisions laid onto the automatic sub-reaches and their sections."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from ...base.language import input_error, tr
from ...errors import InputError
from ...io.crs import Reproject
from ...river.stretches import LEVEE, SectionCut, SubReach
from ...section.model import required_fs
from ...steps.editing import edited, value_of, with_alphas_of, with_section
from ...steps.sectioned import SAME_KM, SectionedSubReach, SoilGap, merged, split
from .decision import ALPHA, DECLARE, EDIT, MERGE, PIN, SPLIT, Decision, DecisionStatus
from .locate import located_decision, within
from .surfaces import declared, relief_m

SHORTEST_KM = 0.001
MERGE_SLACK_KM = 0.02  # a merged range keeps to boundaries that new inputs have moved this little
SECTION_SLACK_KM = 0.001
RELIEF_SLACK_M = 0.1

SOIL_SLACK_KM = 0.0012


class DecidedRiver:
    """The river after the decisions: its sub-reaches (`parts`), and each decision's status."""

    def __init__(
        self,
        automatic: Sequence[SectionedSubReach],
        decisions: Sequence[Decision],
        fs_decimals: int,
        crs: str,
        reproject: Reproject,
    ) -> None:
        self.parts = list(automatic)
        self._automatic, self._decimals = automatic, fs_decimals
        self._crs, self._reproject = crs, reproject
        self._reaches: set[str] = set()  # those of the decision in hand
        self._unmet: list[tuple[set[str], float]] = []  # km at which no section is cut
        # Boundaries first, so that no pin is lost with the sub-reach that it was made in.
        order = sorted(
            enumerate(decisions), key=lambda item: item[1].action in (PIN, EDIT, DECLARE)
        )
        statuses = {number: self._apply(decision) for number, decision in order}
        self.decision_statuses = [
            self._reviewed(statuses[number]) for number in range(len(decisions))
        ]
        untouched = {part.subreach for part in automatic}
        self.parts = [
            p if p.subreach in untouched else _with_updated_sections(p, automatic)
            for p in self.parts
        ]

    def wanted(self) -> list[tuple[SectionedSubReach, float]]:
        """Where further sections must be cut for the decisions: an automatic part, and a km."""
        places = self._unmet + [
            ({part.subreach.reach_id}, (start_km + end_km) / 2)
            for part in self.parts
            for start_km, end_km, _ in part.soil_gaps
        ]
        found = []
        for reaches, km in places:
            holders = (
                part
                for part in self._automatic
                if part.subreach.reach_id in reaches
                and part.subreach.start_km <= km <= part.subreach.end_km
            )
            found += [(part, km) for part in islice(holders, 1)]
        return list(dict.fromkeys(found))

    def _apply(self, decision: Decision) -> DecisionStatus:
        steps = {
            SPLIT: self._split,
            MERGE: self._merge,
            ALPHA: self._override,
            PIN: self._pin,
            EDIT: self._edit,
            DECLARE: self._declare,
        }
        before = list(self.parts)
        try:
            decision, self._reaches = located_decision(
                decision, self._automatic, self._crs, self._reproject
            )
            return DecisionStatus(decision, True, steps[decision.action](decision) or "")
        except InputError as cause:
            self.parts = before
            return DecisionStatus(decision, False, str(cause))

    def _reviewed(self, status: DecisionStatus) -> DecisionStatus:
        """The status, made "not applied" if a later decision undid this pin or override."""
        decision = status.decision
        if not status.applied or decision.action not in (PIN, ALPHA):
            return status
        self._reaches = located_decision(decision, self._automatic, self._crs, self._reproject)[1]
        if decision.action == PIN:
            part, cut = self._section(decision)
            holds = part.pinned == cut.section_id
        else:
            holds = any(
                decision.alpha1 == part.subreach.alpha1 or decision.alpha2 == part.subreach.alpha2
                for part in self._within(decision, SHORTEST_KM / 4)
            )
        if holds:
            return status
        return DecisionStatus(decision, False, tr("a later decision has replaced it"))

    def _within(self, decision: Decision, slack_km: float = -SAME_KM) -> list[SectionedSubReach]:
        on_levee = [part for part in self.parts if part.subreach.reach_id in self._reaches]
        return within(on_levee, decision, slack_km)

    def _replace_parts(
        self, old: Sequence[SectionedSubReach], new: Sequence[SectionedSubReach]
    ) -> None:
        first = self.parts.index(old[0])
        self.parts[first : first + 1] = new
        self.parts = [part for part in self.parts if part not in old]

    def _cut_at(self, decision: Decision, km: float, slack_km: float) -> None:
        for part in self._within(decision):
            if part.subreach.start_km + slack_km <= km <= part.subreach.end_km - slack_km:
                self._replace_parts([part], split(part, [km], (".1", ".2")))

    def _split(self, decision: Decision) -> None:
        self._cut_at(decision, decision.km, SHORTEST_KM)

    def _isolated(self, decision: Decision, slack_km: float) -> list[SectionedSubReach]:
        """The parts of the decision's range, once boundaries lie at both its ends."""
        slack_km = min(slack_km, (decision.end_km - decision.start_km) / 4)
        for km in (decision.start_km, decision.end_km):
            if all(
                min(abs(p.subreach.start_km - km), abs(p.subreach.end_km - km)) >= slack_km
                for p in self._within(decision)
            ):
                self._cut_at(decision, km, slack_km)
        parts = [
            part
            for part in self._within(decision)
            if abs((part.subreach.start_km + part.subreach.end_km) / 2 - decision.km)
            < (decision.end_km - decision.start_km) / 2
        ]
        if not parts:
            raise input_error("no levee lies there")
        if any(cut.ground == LEVEE and not cut.section for part in parts for cut in part.cuts):
            raise input_error("its sections would have to be solved again, but are not stored")
        return parts

    def _merge(self, decision: Decision) -> None:
        parts = self._isolated(decision, MERGE_SLACK_KM)
        for before, after in zip(parts, parts[1:]):
            a, b = before.subreach, after.subreach
            if a.reach_id != b.reach_id or abs(b.start_km - a.end_km) > SHORTEST_KM:
                raise input_error("only neighbours in one reach can be merged")
        if len(parts) > 1:
            self._replace_parts(parts, [merged(parts, self._decimals)])

    def _override(self, decision: Decision) -> str:
        notes = []
        for part in self._isolated(decision, SHORTEST_KM):
            old = part.subreach
            alphas = decision.alpha1 or old.alpha1, decision.alpha2 or old.alpha2
            new = replace(
                old,
                alpha1=alphas[0],
                alpha2=alphas[1],
                fs_required=required_fs(*alphas, self._decimals),
                alpha_reason="\n".join(filter(None, (old.alpha_reason, decision.reason))),
            )
            self._replace_parts([part], [replace(part, subreach=new)])
            if new.fs_required < old.fs_required:
                notes.append(
                    tr(
                        "it lowers the required Fs of {name} from {old:g} to {new:g}",
                        name=old.subreach_id,
                        old=old.fs_required,
                        new=new.fs_required,
                    )
                )
        return "; ".join(notes)

    def _section(self, decision: Decision) -> tuple[SectionedSubReach, SectionCut]:
        near = [
            (part, cut)
            for part in self._within(decision, -SECTION_SLACK_KM)
            for cut in part.cuts
            if abs(cut.km - decision.km) <= SECTION_SLACK_KM
        ]
        if not near:
            self._unmet.append((self._reaches, decision.km))
            raise input_error("no section is cut at that km")
        return min(
            near,
            key=lambda each: (
                each[1].section_id != decision.section_id,
                abs(each[1].km - decision.km),
            ),
        )

    def _pin(self, decision: Decision) -> None:
        part, cut = self._section(decision)
        self._replace_parts([part], [replace(part, pinned=cut.section_id)])

    def _edit(self, decision: Decision) -> None:
        part, cut = self._section(decision)
        section, layer = cut.section, decision.layer
        if section is None or decision.value is None:
            raise input_error("there is no section to edit")
        soils = [soil.kind for soil in section.soils]
        if layer and (layer > len(soils) or decision.soil not in ("", soils[layer - 1])):
            raise input_error("the section's layers have changed since")
        now = value_of(section, decision.key, layer)
        expected = [now if decision.was is None else decision.was, decision.value]
        if not np.isclose(now, expected, rtol=1e-3, atol=0 if layer else 0.05).any():
            raise input_error("the inputs now give {now:g}; decide again", now=now)
        new = with_section(cut, edited(section, decision.key, layer, decision.value))
        cuts = tuple(new if each is cut else each for each in part.cuts)
        self._replace_parts(
            [part], [replace(part, cuts=cuts, edited=part.edited | {cut.section_id})]
        )

    def _declare(self, decision: Decision) -> None:
        part, cut = self._section(decision)
        if cut.section is None or decision.lining is None:
            raise input_error("there is no section to edit")
        section = declared(cut.section, decision.lining)
        now_m = relief_m(cut.section, decision.lining)
        if decision.was is not None and abs(now_m - decision.was) > RELIEF_SLACK_M:
            raise input_error("the ground there has changed since; declare it again")
        cuts = tuple(with_section(cut, section) if each is cut else each for each in part.cuts)
        self._replace_parts([part], [replace(part, cuts=cuts)])


def _with_updated_sections(
    part: SectionedSubReach, automatic: Sequence[SectionedSubReach]
) -> SectionedSubReach:
    """The sub-reach with its α in all its sections, and the stretches whose soils none has."""
    subreach = part.subreach
    sources = [whole for whole in automatic if whole.subreach.reach_id == subreach.reach_id]
    origins = {cut.section_id: whole.subreach for whole in sources for cut in whole.cuts}
    cuts = tuple(
        with_section(cut, with_alphas_of(cut.section, subreach))
        if cut.section and _alpha_values(origins[cut.section_id]) != _alpha_values(subreach)
        else cut
        for cut in part.cuts
    )
    gaps = {gap for whole in sources for gap in _soil_gaps(part, whole)}
    return replace(part, cuts=cuts, soil_gaps=tuple(sorted(gaps)))


def _soil_gaps(part: SectionedSubReach, whole: SectionedSubReach) -> Iterator[SoilGap]:
    """The soil gaps in that share of a sub-reach which comes from the automatic one `whole`."""
    low_km = max(part.subreach.start_km, whole.subreach.start_km)
    high_km = min(part.subreach.end_km, whole.subreach.end_km)
    if high_km - low_km <= 1e-4:
        return

    def soils(cut: SectionCut) -> tuple[float, float, str]:
        """Where a section does not say how far its borings speak, they may speak anywhere."""
        return (*cut.soils_km, "") if cut.soils_km else (low_km, high_km, cut.borings)

    names = {cut.section_id for cut in part.cuts}
    inside = [cut for cut in whole.cuts if cut.section_id in names]
    levee = [cut for cut in whole.cuts if cut.ground == LEVEE]
    unseen = set(map(soils, levee)) - {soils(cut) for cut in inside if cut.ground == LEVEE}
    gaps = []
    for key in unseen:
        start_km, end_km = max(key[0], low_km), min(key[1], high_km)
        bare = any(start_km < cut.km < end_km and cut.ground != LEVEE for cut in inside)
        if end_km - start_km > SOIL_SLACK_KM and not bare:
            gaps.append(
                SoilGap(start_km, end_km, tuple(c.section_id for c in levee if soils(c) == key))
            )
    yield from gaps or ([] if inside else [SoilGap(low_km, high_km, ())])


def _alpha_values(subreach: SubReach) -> tuple[float, float, float, str]:
    return subreach.alpha1, subreach.alpha2, subreach.fs_required, subreach.alpha_reason
