"""The least depth and width with which a wall passes."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from ...base.language import listed, tr
from ...base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS
from ..structure_kind import Sizing
from .check import WallDetail, check_wall, criteria_of, overall_slip, stability
from .concrete import PILE_LAYOUT
from .double import pressures_on, required_width_m
from .keys import CHART, L_WALL
from .model import Wall
from .overflow import check_apron_length

STEPS = 10  # to a metre; the search counts in these
STRIDE = 5  # between the depths that are tried first
DEEPEST_M, WIDEST_M = 40.0, 30.0
NARROWEST_M = 3.0  # of any levee's crest

Passes = Callable[[int, int], bool]


def size_wall(wall: Wall) -> Sizing:
    """Find the passing depth and width of least area, to the nearest 0.1 m."""
    if wall.piled and (missing := wall.lacks(*PILE_LAYOUT, "pile_push_kn", "pile_lateral_kn")):
        return Sizing(reason=tr("it needs {inputs}", inputs=listed(missing)))
    # Factors read from a chart hold for the given wall's load alone.
    wall = replace(wall, given={key: v for key, v in wall.given.items() if key not in CHART})
    keys = ("embedment_m", "width_m") if wall.double else ("riverside_cutoff_m", "base_width_m")
    depths, widths, above = _ranges(wall)

    def sized(depth: int, width: int) -> Wall:
        return wall.with_(**{keys[0]: depth / STEPS, keys[1]: width / STEPS})

    pressures = cache(lambda depth: pressures_on(sized(depth, 0)) if wall.double else None)

    @cache
    def stable(depth: int, width: int) -> WallDetail | None:
        detail = WallDetail(sized(depth, width), pressures=pressures(depth))
        if wall.kind == L_WALL and check_apron_length(detail.wall).status != PASS:
            return None
        return detail if all(w.status in (PASS, NOT_REQUIRED) for w in stability(detail)) else None

    @cache
    def sound(depth: int, width: int) -> bool:
        detail = stable(depth, width)
        return detail is not None and overall_slip(detail).status == PASS

    # The slip search is the slow one, and seldom decides.
    best = _least(lambda depth, width: bool(stable(depth, width)), depths, widths, above)
    if best and not sound(*best):
        best = _least(sound, depths, widths, above)
    if best is None:
        return Sizing(
            reason=tr(
                "no wall passes with {depth} up to {deepest_m:g} and {width} up to {widest_m:g}",
                depth=keys[0],
                deepest_m=(depths.stop - 1) / STEPS,
                width=keys[1],
                widest_m=WIDEST_M,
            )
        )
    return _verified(sized(*best), keys)


def _ranges(wall: Wall) -> tuple[range, range, int]:
    """The depths and widths to try, and the height that stands above those depths."""
    if wall.double:
        top_m = wall["ground_z_m"]
        least_m = top_m - min(wall.scoured_z_m, wall.riverside_z_m, wall.tail_z_m) + 0.1
        narrowest_m = required_width_m(wall) or NARROWEST_M
    else:
        top_m, least_m = wall.bottom_z_m, 0.0
        narrowest_m = wall["stem_thickness_m"] + wall.given.get("toe_length_m", 0.0) + 0.1
        narrowest_m = max(narrowest_m, 2 * wall.given.get("pile_edge_m", 0.0) + 0.2, 0.5)
    known_m = min(top_m - wall.ground.bottom_z_m, DEEPEST_M + 0.01)
    return (
        range(_steps(least_m), _steps(known_m)),
        range(_steps(narrowest_m), _steps(WIDEST_M) + 1),
        _steps(wall["crest_z_m"] - top_m),
    )


def _steps(length_m: float) -> int:
    return math.ceil(length_m * STEPS - 1e-6)


def _least(passes: Passes, depths: range, widths: range, above: int) -> tuple[int, int] | None:
    best, area = None, math.inf

    def attempt(depth: int) -> None:
        nonlocal best, area
        room = widths[: max(math.ceil(min(area / (above + depth), widths.stop)) - widths.start, 0)]
        if width := _narrowest(passes, depth, room):
            best, area = (depth, width), width * (above + depth)

    for depth in (*depths[::STRIDE], *depths[-1:]):
        attempt(depth)
    if best is None:
        return None
    for depth in range(best[0] - STRIDE + 1, best[0] + STRIDE):
        if depth in depths:
            attempt(depth)
    depth, width = best
    while True:
        if depth - 1 in depths and passes(depth - 1, width):
            depth -= 1
        elif width - 1 in widths and passes(depth, width - 1):
            width -= 1
        else:
            return depth, width


def _narrowest(passes: Passes, depth: int, widths: range) -> int:
    """The least width that passes, or 0. It grows by halves, as a very wide wall may fail."""
    if not widths:
        return 0
    low, high = widths.start - 1, widths.start
    while not passes(depth, high):
        if high == widths[-1]:
            return 0
        low, high = high, min(math.ceil(1.5 * high), widths[-1])
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if passes(depth, middle) else (middle, high)
    return high


def _verified(wall: Wall, keys: tuple[str, str]) -> Sizing:
    """The sizing, after checking the members, which depth and width do not mend."""
    statuses = {finding.check: finding.status for finding in check_wall(wall).findings}

    def titles(*wanted: str) -> str:
        return listed(tr(c.title) for c in criteria_of(wall.kind) if statuses[c.check] in wanted)

    if failing := titles(FAIL, ERROR):
        sizes = listed(f"{key} = {wall[key]:g}" for key in keys)
        reason = tr(
            "it is stable with {sizes}, but fails in: {checks}", sizes=sizes, checks=failing
        )
        return Sizing(reason=reason)
    unknown = titles(NO_DATA)
    reason = tr("not checked for lack of data: {checks}", checks=unknown) if unknown else ""
    return Sizing({key: wall[key] for key in keys}, reason)
