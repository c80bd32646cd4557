"""Where the next borings would settle the most levee."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.verdicts import NO_DATA
from ...checks.seepage.criteria import UPLIFT
from ...river.chainage.line import lengths_m
from ...steps.painting import CheckedSubReach
from .ranking import Stretch, rank_borings

HANGS = "hangs"


class BoringSite(NamedTuple):
    """A proposed boring, and the length of levee whose verdict it would settle."""

    rank: int
    subreach: CheckedSubReach
    km: float
    xy: Floats
    settled_m: float
    why: str  # HANGS, or NO_DATA where the soils are not known


def boring_sites(
    subreaches: Sequence[CheckedSubReach],
    found: Callable[[CheckedSubReach], Mapping[str, Any]],
    reach_m: float,
) -> list[BoringSite]:
    """Proposed borings, best first. `found` gives a sub-reach's sensitivity study, and a boring
    represents `reach_m` each way."""
    placed: dict[str, list[tuple[float, float, CheckedSubReach]]] = defaultdict(list)
    stretches = []
    for each in sorted(subreaches, key=lambda each: each.subreach.start_km):
        in_reach = placed[each.subreach.reach_id]
        from_m = in_reach[-1][1] if in_reach else 0.0
        to_m = from_m + float(lengths_m(each.subreach.xy)[-1])
        in_reach.append((from_m, to_m, each))
        why = NO_DATA if lacks_soils(each) else found(each).get("outcome")
        if why in (HANGS, NO_DATA):
            stretches.append(Stretch(each.subreach.reach_id, from_m, to_m, why))
    sites = []
    for place in rank_borings(stretches, reach_m):
        # On a boundary, it belongs to the side that it settles.
        first_m = place["settles"][0]["from_m"]
        at_m = place["at_m"] + (1e-3 if place["at_m"] <= first_m else -1e-3)
        in_reach = placed[place["line_id"]]
        from_m, to_m, each = next((item for item in in_reach if at_m <= item[1]), in_reach[-1])
        line, along_m = each.subreach, lengths_m(each.subreach.xy)
        km = float(np.interp(at_m, (from_m, to_m), (line.start_km, line.end_km)))
        xy = np.array([[np.interp(at_m - from_m, along_m, axis) for axis in line.xy.T]])
        sites.append(BoringSite(place["rank"], each, km, xy, place["settled_m"], place["why"]))
    return sites


def lacks_soils(each: CheckedSubReach) -> bool:
    """Whether no boring is near, or its log is too short. Missing ground needs a survey instead."""
    return each.group_status("seepage") == NO_DATA and any(
        (finding.check, finding.status) == (UPLIFT.check, NO_DATA)
        for checked in each.sections
        if checked.cut.section
        for finding in checked.findings
    )
