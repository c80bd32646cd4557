"""The measures that the standards list for failed erosion and earthquake checks. None is sized."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from ...base.language import mark, tr

_EROSION_CLAUSE = "河川堤防の構造検討の手引き 5.4"
_EARTHQUAKE_CLAUSE = "河川堤防の構造検討の手引き 6.4"
DRAIN_CLAUSE = "ドレーン工設計マニュアル 2.3"

_SLOW = mark("Slow the flow along the bank with groynes.")
_TURN = mark(
    "Ease the attack, together with the channel plan: refill the scour with coarser material, "
    "realign the bank, or turn the flow away with groynes or vanes."
)
_REBUILD = mark("Rebuild the revetment.")
_REBUILD_FOOT = mark("Rebuild the foot protection.")
_MORE_BLOCKS = mark("Add blocks to the foot protection.")
_EROSION = {
    "vegetation": (
        mark("Build a high-water revetment."),
        mark("Lay erosion-control sheets."),
        mark("Keep the grass in better condition."),
        _SLOW,
    ),
    "lateral_erosion": (
        mark("Build a low-water revetment, or one on the levee."),
        mark("Build groynes, which may be buried, or longitudinal dikes."),
        mark("Build or widen the high-water berm, where that does no harm up or down the river."),
    ),
    "revetment_facing": (
        _REBUILD,
        mark("Thicken the facing."),
        mark("Grout dry stone or dry blocks into one body."),
        _SLOW,
    ),
    "revetment_foundation": (
        _REBUILD,
        mark("Carry the foundation deeper."),
        mark("Place foot protection."),
    ),
    "foot_weight": (
        _REBUILD_FOOT,
        mark("Make the blocks act as one, by linking them or by stacking them in courses."),
        _MORE_BLOCKS,
        _SLOW,
    ),
    "foot_width": (_REBUILD_FOOT, _MORE_BLOCKS, _SLOW),
}
# In the standard's order of preference.
_FOUNDATION = (
    mark(
        "First, works that also help against seepage or erosion: a high-water berm, a gentler "
        "slope on either side, foot protection, sheet piles or a toe drain."
    ),
    mark("Next, a berm or an enlargement on the land side, in stages if only a part can be built."),
    mark(
        "Then treat the ground, on the river side by preference, in a way that harms neither "
        "the passage of floods nor the safety against seepage."
    ),
    mark(
        "On the land side, treat the ground with pervious material: gravel drains or sand "
        "compaction piles."
    ),
)
_BODY = (
    mark("Lower the water in the body with a toe drain."),
    mark("Where the body lies too low to drain, stabilise the toes instead."),
)
_REMEDIES = {
    **{check: ((*texts, _TURN), _EROSION_CLAUSE) for check, texts in _EROSION.items()},
    **{f"seismic_stage{stage}": (_FOUNDATION, _EARTHQUAKE_CLAUSE) for stage in (3, 2, 1)},
    "seismic_body": (_BODY, DRAIN_CLAUSE),
}


def remedies(failed: Collection[str]) -> list[dict[str, Any]]:
    """The measures for each failed check. The seismic stages' list goes to the last that failed."""
    found: dict[tuple[str, ...], dict[str, Any]] = {}
    for check, (texts, clause) in _REMEDIES.items():
        if check in failed:
            measures = [tr(text) for text in texts]
            found.setdefault(texts, {"check": check, "measures": measures, "clause": clause})
    return list(found.values())
