"""Step 1: continuous reaches, which end at confluences, hill contacts and the ends of a line."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from ..base.feedback import Feedback
from ..river.chainage.line import LeveeLine, within
from ..river.levee_types import TypeStretch, with_types
from ..river.overlays import RiverFeature, place_features
from ..river.stretches import Reach

SAME_BREAK_M = 1.0
BREAK_OFFSETS_M = (-300.0, 300.0)


def segment(
    lines: Sequence[LeveeLine],
    breaks: Sequence[RiverFeature],
    feedback: Feedback,
    types: Mapping[LeveeLine, Sequence[TypeStretch]],
) -> list[Reach]:
    """Cut each line at its breaks and gaps. Reaches are numbered upstream on each bank."""
    placed = place_features(breaks, lines, feedback, BREAK_OFFSETS_M)
    reaches = []
    count: Counter[str] = Counter()
    for line in lines:
        cuts_m = [0.0, line.length_m, *(s_m for gap in line.gaps for s_m in gap)]
        for s_m in sorted(s_m for span, _ in placed[line] for s_m in span):
            if min(abs(s_m - other_m) for other_m in cuts_m) > SAME_BREAK_M:
                cuts_m.append(s_m)
        cuts_m.sort()
        for start_m, end_m in zip(cuts_m, cuts_m[1:]):
            if not within(line.gaps, (start_m + end_m) / 2):
                count[line.bank] += 1
                name = f"{line.bank[0].upper()}{count[line.bank]}"
                km = line.km(start_m), line.km(end_m)
                reach = Reach(name, line.river, line.bank, *km, line.part(start_m, end_m))
                reaches.append(with_types(reach, types[line]))
    return reaches
