"""Bringing a sub-reach's sections into line after a decision has changed it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...river.stretches import LEVEE, SectionCut, SubReach
from ...steps.editing import with_alphas_of, with_section
from ...steps.sectioned import SectionedSubReach, SoilGap

SOIL_SLACK_KM = 0.0012


def with_updated_sections(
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
    gaps = {gap for whole in sources for gap in _gaps(part, whole)}
    return replace(part, cuts=cuts, soil_gaps=tuple(sorted(gaps)))


def _gaps(part: SectionedSubReach, whole: SectionedSubReach) -> Iterator[SoilGap]:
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
