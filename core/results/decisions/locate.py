"""Finding the levee that a decision applies to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...base.language import input_error
from ...io.crs import LON_LAT, Reproject
from ...steps.sectioned import SAME_KM, SectionedSubReach
from .decision import Decision

STRAY_M = 100.0


def within(
    parts: Sequence[SectionedSubReach], decision: Decision, slack_km: float = -SAME_KM
) -> list[SectionedSubReach]:
    """The parts that reach at least this far into the decision's range, going upstream."""
    found = [
        part
        for part in parts
        if part.subreach.end_km > decision.start_km + slack_km
        and part.subreach.start_km < decision.end_km - slack_km
    ]
    if not found:
        raise input_error("no levee lies there")
    return sorted(found, key=lambda part: part.subreach.start_km)


def located_decision(
    decision: Decision, automatic: Sequence[SectionedSubReach], crs: str, reproject: Reproject
) -> tuple[Decision, set[str]]:
    """The decision with its longitude and latitude, and the ids of the reaches of its levee."""
    bank = [part for part in automatic if part.is_on(decision.river, decision.bank)]
    near = within(bank, decision)
    apart_km = [
        max(p.subreach.start_km - decision.km, decision.km - p.subreach.end_km, 0) for p in near
    ]
    near = [part for part, km in zip(near, apart_km) if km <= min(apart_km) + SAME_KM]
    points = np.array([part.line.point(part.line.s_at(decision.km)) for part in near])
    if decision.lon is None or decision.lat is None:
        index = _named_index(decision, near, points)
        lon, lat = np.round(reproject(points[[index]], crs, LON_LAT)[0], 7).tolist()
        decision = replace(decision, lon=lon, lat=lat)
    else:
        made = reproject(np.array([[decision.lon, decision.lat]]), LON_LAT, crs)
        apart_m = np.hypot(*(points - made).T)
        index = int(np.argmin(apart_m))
        if not apart_m[index] <= STRAY_M:
            raise input_error("it was made at another place, or the km have changed since")
    return replace(decision, reach_id=""), _reaches_of_levee(near[index], bank)


def _named_index(decision: Decision, near: Sequence[SectionedSubReach], points: np.ndarray) -> int:
    for index, part in enumerate(near):
        sections = (cut.section_id for cut in part.cuts)
        if decision.reach_id == part.subreach.reach_id or decision.section_id in sections:
            return index
    if np.ptp(points, axis=0).max() > 1:
        raise input_error("several levees have that km; name the river, or give lon and lat")
    return 0


def _reaches_of_levee(located: SectionedSubReach, bank: Sequence[SectionedSubReach]) -> set[str]:
    """The ids of this reach and its river's others, less any at its km (as a ring levee is)."""
    subreach = located.subreach
    reach = [part.subreach for part in bank if part.subreach.reach_id == subreach.reach_id]
    low_km, high_km = min(s.start_km for s in reach), max(s.end_km for s in reach)
    others = {
        each.reach_id
        for each in (part.subreach for part in bank)
        if each.river != subreach.river
        or min(each.end_km, high_km) - max(each.start_km, low_km) > 1e-3
    }
    return {part.subreach.reach_id for part in bank} - others | {subreach.reach_id}
