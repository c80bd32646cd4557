"""Where the next borings would settle the most levee."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.verdicts import NO_DATA
from ...checks.seepage.criteria import UPLIFT
from ...river.chainage.line import lengths_m
from ...steps.painting import CheckedSubReach

HANGS = "hangs"

_SAME_M = 1e-3


class BoringSite(NamedTuple):
    """A proposed boring, and the length of levee whose verdict it would settle."""

    rank: int
    subreach: CheckedSubReach
    km: float
    xy: Floats
    settled_m: float
    why: str  # HANGS, or NO_DATA where the soils are not known


def boring_sites(
    studies: Mapping[CheckedSubReach, Mapping[str, Any]], reach_m: float
) -> list[BoringSite]:
    """Proposed borings, best first, from each sub-reach's sensitivity study. A boring represents
    `reach_m` each way."""
    placed: dict[str, list[tuple[float, float, CheckedSubReach]]] = defaultdict(list)
    stretches = []
    for each in sorted(studies, key=lambda each: each.subreach.start_km):
        in_reach = placed[each.subreach.reach_id]
        from_m = in_reach[-1][1] if in_reach else 0.0
        to_m = from_m + each.subreach.length_m
        in_reach.append((from_m, to_m, each))
        why = NO_DATA if lacks_soils(each) else studies[each].get("outcome")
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


class Stretch(NamedTuple):
    """A length of levee whose verdict a boring would settle, in metres along its line."""

    line_id: str
    from_m: float
    to_m: float
    why: str  # the caller's code, such as "hangs" or "no_data"


def rank_borings(
    stretches: Iterable[Stretch], reach_m: float = 200.0, most: int | None = None
) -> list[dict[str, Any]]:
    """Places to drill, best first, until all is settled or there are `most`. No length counts
    twice.

    rank, line_id
    at_m       where to drill: always on a stretch that is still unsettled
    settled_m  the length that this boring adds, within `reach_m` each way
    why        the code with the greatest share of that length
    settles    its pieces, each with from_m, to_m and why
    """
    lines: dict[str, list[Stretch]] = {}
    for stretch in stretches:
        low_m, high_m = sorted((stretch.from_m, stretch.to_m))
        new = [stretch._replace(from_m=low_m, to_m=high_m)]
        for known in lines.setdefault(stretch.line_id, []):
            new = _outside(new, known.from_m, known.to_m)
        lines[stretch.line_id] += [each for each in new if _length_m([each]) > _SAME_M]
    places = [
        place for on_line in lines.values() for place in _places_on_line(sorted(on_line), reach_m)
    ]
    places.sort(key=lambda place: -place["settled_m"])
    return [{"rank": rank, **place} for rank, place in enumerate(places[:most], 1)]


def _places_on_line(unsettled: list[Stretch], reach_m: float) -> list[dict[str, Any]]:
    places = []
    while unsettled:
        at_m = _best_place_m(unsettled, reach_m)
        settled = _inside(unsettled, at_m - reach_m, at_m + reach_m)
        whys = {each.why: _length_m(s for s in settled if s.why == each.why) for each in settled}
        places.append(
            {
                "line_id": unsettled[0].line_id,
                "at_m": at_m,
                "settled_m": round(_length_m(settled), 3),
                "why": max(whys, key=lambda why: whys[why]),
                "settles": [{"from_m": s.from_m, "to_m": s.to_m, "why": s.why} for s in settled],
            }
        )
        unsettled = _outside(unsettled, at_m - reach_m, at_m + reach_m)
    return places


def _best_place_m(unsettled: list[Stretch], reach_m: float) -> float:
    """Where a boring settles most: that can peak only where its range meets a stretch's end."""
    ends_m = [end_m for each in unsettled for end_m in (each.from_m, each.to_m)]
    turns_m = {end_m + way * reach_m for end_m in ends_m for way in (-1, 0, 1)}

    def settled_m(at_m: float) -> float:
        if not any(each.from_m <= at_m <= each.to_m for each in unsettled):
            return 0.0
        return round(_length_m(_inside(unsettled, at_m - reach_m, at_m + reach_m)), 3)

    # A tie goes to the first, so that a long stretch is taken from its end and leaves no scraps.
    at_m = max(sorted(turns_m), key=settled_m)
    settled = _inside(unsettled, at_m - reach_m, at_m + reach_m)
    middle_m = (settled[0].from_m + settled[-1].to_m) / 2
    nearest = (min(max(middle_m, each.from_m), each.to_m) for each in settled)
    central_m = min(nearest, key=lambda place_m: abs(place_m - middle_m))
    return central_m if settled_m(central_m) >= settled_m(at_m) else at_m


def _inside(stretches: Iterable[Stretch], from_m: float, to_m: float) -> list[Stretch]:
    cut = (s._replace(from_m=max(s.from_m, from_m), to_m=min(s.to_m, to_m)) for s in stretches)
    return [each for each in cut if each.to_m > each.from_m]


def _outside(stretches: list[Stretch], from_m: float, to_m: float) -> list[Stretch]:
    rest = _inside(stretches, -float("inf"), from_m) + _inside(stretches, to_m, float("inf"))
    return [each for each in rest if _length_m([each]) > _SAME_M]


def _length_m(stretches: Iterable[Stretch]) -> float:
    return sum(each.to_m - each.from_m for each in stretches)
