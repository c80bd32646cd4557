"""Where, between the sections of one sub-reach, the levee or the ground data gives out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..river.chainage.line import LeveeLine
from ..river.stretches import LEVEE, NO_GROUND, NO_LEVEE, SectionCut
from .pieces import ROUNDING_M, Ruler

_STRICTNESS = {NO_LEVEE: 0, LEVEE: 1, NO_GROUND: 2}
CLEAR_M = 0.5  # between a boundary and a section


@dataclass
class _Run:
    """Neighbouring sections that will share a sub-reach, going upstream."""

    ends_m: list[float]
    cuts: list[SectionCut]

    @property
    def strictness(self) -> int:
        return max(_STRICTNESS.get(cut.ground, 1) for cut in self.cuts)


def ground_changes_km(
    line: LeveeLine, cuts: Sequence[SectionCut], shortest_m: float
) -> list[float]:
    """Boundaries halfway between sections on different ground, unless that leaves a sliver."""
    runs, ruler = [_Run([0.0, line.length_m], [cuts[0]])], Ruler(line)
    for before, after in zip(cuts, cuts[1:]):
        if before.ground != after.ground and (s_m := _halfway_m(line, before, after)) is not None:
            runs[-1].ends_m[1] = s_m
            runs.append(_Run([s_m, line.length_m], []))
        runs[-1].cuts.append(after)
    while len(runs) > 1:
        spare_m = [ruler.length_m(*run.ends_m) - shortest_m for run in runs]
        at = spare_m.index(min(spare_m))
        if spare_m[at] > -ROUNDING_M:
            break
        _lengthen(runs, at, spare_m, line, ruler)
    return [line.km(run.ends_m[0]) for run in runs[1:]]


def _halfway_m(line: LeveeLine, one: SectionCut, other: SectionCut) -> float | None:
    return line.s_at((one.km + other.km) / 2) if abs(other.km - one.km) > 1e-3 else None


def _lengthen(
    runs: list[_Run], at: int, spare_m: Sequence[float], line: LeveeLine, ruler: Ruler
) -> None:
    """Lengthen a run that is too short.

    A boundary moves only toward a laxer section. Else a neighbour's section comes over with its
    share of the levee, or the whole neighbour does.
    """
    run = runs[at]
    steps = [step for step in (-1, 1) if 0 <= at + step < len(runs)]

    def facing(step: int) -> list[SectionCut]:
        return runs[at + step].cuts[::step]

    def move(step: int, s_m: float) -> None:
        run.ends_m[step > 0] = runs[at + step].ends_m[step < 0] = s_m

    for step in steps:
        end_m, near = run.ends_m[step > 0], facing(step)[0]
        free_m = abs(ruler.length_m(end_m, line.s_at(near.km))) - CLEAR_M
        by_m = min(ROUNDING_M - spare_m[at], spare_m[at + step], free_m)
        if _STRICTNESS.get(near.ground, 1) < run.strictness and by_m > ROUNDING_M:
            move(step, ruler.moved(end_m, step * by_m))
            return
    step = min(steps, key=lambda each: (runs[at + each].strictness, spare_m[at + each]))
    other, (near, *rest) = runs[at + step], facing(step)
    s_m = _halfway_m(line, near, rest[0]) if rest and run.strictness else None
    if (
        s_m is not None
        and near.soils_km in {cut.soils_km for cut in rest}  # or its soils would go unchecked
        and abs(ruler.length_m(run.ends_m[step > 0], s_m)) <= spare_m[at + step]
    ):
        move(step, s_m)
        other.cuts.remove(near)
        run.cuts = sorted([*run.cuts, near], key=lambda cut: cut.km)
    else:
        run.ends_m[step > 0] = other.ends_m[step > 0]
        run.cuts = sorted([*run.cuts, *runs.pop(at + step).cuts], key=lambda cut: cut.km)
