"""The smallest size of one measure, or of a pair, at which nothing fails."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ...base.language import tr
from ...base.verdicts import FAIL, NO_DATA
from ...checks.run import unchecked
from ...section.works.catalog import Work
from ..bisection import edge
from ..trials import Trial, holds
from .design_trials import DesignTrials, Works
from .measures import SUITS, Ladder, ladders

Size = tuple[int, ...]  # a rung of each ladder
MOST_ROUNDS = 30  # of searching, and then sharpening or confirming
NEAR_MISS = 0.95  # a margin for which more sizes are worth trying
HAIR = 0.99  # what fails by less at the default accuracy may pass at the fine


class Sizing:
    """A size is smallest where one step down any of its ladders fails, or does not fit."""

    def __init__(self, design_trials: DesignTrials, measures: Sequence[str]) -> None:
        self._design_trials, self.measures = design_trials, tuple(measures)
        self._ladders: list[Ladder] = [
            ladder for measure in measures for ladder in ladders(measure, design_trials.sections)
        ]
        self._none: Size = (0,) * len(self._ladders)
        self._erratic = len(measures) == 1 and self._ladders[0].erratic
        self.best: Size | None = None  # the most promising of those tried
        self.after: Trial | None = None  # what is known or forecast of it
        self.estimated = self.smallest = False

    def works(self, size: Size | None) -> Works:
        rungs = list(zip(self._ladders, size or self._none))
        return tuple(
            Work(measure, {own.key: own.sizes[at] for own, at in rungs if own.measure == measure})
            for measure in self.measures
        )

    def forecast(self, size: Size) -> Trial:
        works = self.works(size)
        if misfit := self._design_trials.misfit(works):
            return Trial("", tuple(unchecked(["seepage"], NO_DATA, misfit)))
        return self._design_trials.forecast(works)

    def probe(self, hint: Size | None = None) -> None:
        """Try a middling size and the largest, until one cures what this measure is for."""
        if self._largest is None:
            return
        way = [size for size in _way(self._none, self._largest) if self._fits(size)]
        rungs = [len(way) // 3, *([2 * len(way) // 3] if self._erratic else []), -1]
        sizes = [size for size in (hint, *(way[at] for at in rungs)) if size and self._fits(size)]
        own = frozenset().union(*(SUITS[measure] for measure in self.measures))
        causes = set(self._design_trials.before.failed)
        tried: list[Size] = []
        for size in dict.fromkeys(sizes):
            tried.append(size)
            if self._holds(size) or (self._cures(size, own) and not causes <= own):
                break
            if self._cures(size, causes):  # it overshoots, and fails what had passed
                tried += self._least_curing(size, causes)
                if self._holds(tried[-1]):
                    break
        else:
            tried += self._between(way, way[len(way) // 3])
            if NEAR_MISS < max(self.forecast(size).margin for size in tried) < 1:
                tried += self._others(way)
        best = max(tried, key=lambda size: (self._holds(size), self._worth(size, own)))
        if not self._holds(best):
            self._design_trials.sharpen(self.works(best))
        self._keep(best)

    @property
    def hopeful(self) -> bool:
        """It holds, or may once the checks have been asked."""
        after = self.after
        if after is None or holds(after):
            return after is not None
        return after.status == FAIL and after.margin > HAIR and not self.confirmed

    @property
    def confirmed(self) -> bool:
        return self.best is not None and self.works(self.best) in self._design_trials.confirmed

    @property
    def unfinished(self) -> bool:
        """The effort ran out before it was found to fail, or had a size worth giving."""
        if self.after is None:
            return self._largest is not None
        return holds(self.after) and not (self.confirmed or self.estimated)

    def estimate(self) -> None:
        """From a size that is forecast to hold, go down to the smallest that is."""
        if self.best is not None and not self.estimated and self._holds(self.best):
            self._keep(self._shrunk(self._lowest(_way(self._none, self.best))))
            self.estimated = True

    def settle(self) -> None:
        """Have the smallest size confirmed. Should the effort run out, a confirmed one stays."""
        design_trials, size, sure = self._design_trials, self.best, None
        if size is None or self._largest is None:
            return
        if not self._holds(size):
            self._confirm(size)
            if not self._holds(size):
                return
            sure = size
        for _ in range(MOST_ROUNDS):
            climbed = self._climbed(size)
            if climbed is None:
                break
            size = self._shrunk(climbed)
            if sure is None:
                self._keep(size)
                self.estimated = True
            if size != sure:
                design_trials.need(
                    self.works(size), design_trials.confirming_solves(self.works(size))
                )
            if any(
                design_trials.sharpen(self.works(each)) for each in (size, *self._smaller(size))
            ):
                continue
            if size == sure:
                self.smallest = True
                return
            if holds(design_trials.confirm(self.works(size))):
                sure = size
                self._keep(size)
            elif sure is None:  # a larger one may yet hold
                self.best = self.after = None
        if sure is None:
            self._keep(self._largest)
            if self.hopeful:
                self._confirm(self._largest)

    @property
    def ceiling(self) -> str:
        """What keeps the main dimension from growing, where the largest size was tried."""
        size = self._largest
        if size is None or size != self.best or size[0] + 1 == len(self._ladders[0].sizes):
            return ""
        if self._design_trials.over_limit(self.works(_moved(size, 0, size[0] + 1))):
            return tr("A larger one goes over the limit on land.")
        return tr("A larger one does not fit.")

    def _keep(self, size: Size) -> None:
        self.best, self.after = size, self.forecast(size)

    def _confirm(self, size: Size) -> None:
        self._design_trials.confirm(self.works(size))
        self._keep(size)

    def _smaller(self, size: Size) -> list[Size]:
        """Those that fit, of the sizes a step down one ladder."""
        steps = (_moved(size, at, rung - 1) for at, rung in enumerate(size) if rung)
        return list(filter(self._fits, steps))

    @cached_property
    def _largest(self) -> Size | None:
        """All ladders go up together while the works fit, and then each as far as it can."""
        top = tuple(len(ladder.sizes) - 1 for ladder in self._ladders)
        starts = [*reversed(_way(self._none, top))]
        # An enlargement has to clear the old slope, and a drain needs width for its thickness.
        starts += [
            _moved(self._none, at, n) for at, most in enumerate(top) for n in range(most + 1)
        ]
        size = next(filter(self._fits, starts), None)
        for at, most in enumerate(top):
            while size and size[at] < most and self._fits(_moved(size, at, size[at] + 1)):
                size = _moved(size, at, size[at] + 1)
        return size

    def _between(self, way: Sequence[Size], middling: Size) -> list[Size]:
        """Where the largest cures what a middling size fails, yet fails something else."""
        failed = set(self.forecast(middling).failed)
        if not failed or not self._cures(way[-1], failed):
            return []
        found, _ = edge(
            range(len(way)),
            lambda at: self.forecast(way[at]),
            lambda trial: not failed & set(trial.failed),
            len(way) - 1,
            way.index(middling),
        )
        return [way[found]]

    def _least_curing(self, size: Size, checks: set[str]) -> list[Size]:
        way = list(filter(self._fits, _way(self._none, size)))
        found, _ = edge(
            range(len(way) + 1),
            lambda at: self.forecast(way[at - 1]) if at else self._design_trials.before,
            lambda trial: not checks & set(trial.failed),
            len(way),
            0,
        )
        return [way[found - 1]]

    def _others(self, way: Sequence[Size]) -> list[Size]:
        """The largest is not always the best: a thick drain takes weight off the toe."""
        size = way[2 * len(way) // 3]
        return list(filter(self._fits, (size, _moved(self._none, 0, size[0]))))

    def _climbed(self, size: Size) -> Size | None:
        """The first size that holds on the way up from this one."""
        way = [each for each in _way(size, self._largest or size) if self._fits(each)]
        bad = None
        for at in sorted({min(at, len(way) - 1) for at in (0, 1, 3, 7, len(way))}):
            if self._holds(way[at]):
                return way[at] if bad is None else self._edge(way, at, bad)
            bad = at
        return None

    def _shrunk(self, size: Size) -> Size:
        last = None
        while size != last:
            last = size
            for at in range(len(size)):
                size = self._lowest([_moved(size, at, n) for n in range(size[at] + 1)], True)
            if size == last and self._erratic:
                size = next(filter(self._holds, (_moved(size, 0, n) for n in range(size[0]))), size)
        return size

    def _lowest(self, way: Sequence[Size], near: bool = False) -> Size:
        """The last size of the way holds. `near` expects the one before it to fail."""
        way = [size for size in way if self._fits(size)]
        good = len(way) - 1
        if near and good:
            if not self._holds(way[good - 1]):
                return way[good]
            good -= 1
        # No work at all lies one step below the smallest size, and is solved already.
        if not near and way[0] == self._none:
            good, _ = edge(
                range(len(way) + 1),
                lambda at: self.forecast(way[at - 1]) if at else self._design_trials.before,
                holds,
                good + 1,
                0,
            )
            return way[good - 1]
        return way[0] if self._holds(way[0]) else self._edge(way, good, 0)

    def _edge(self, way: Sequence[Size], good: int, bad: int) -> Size:
        return way[edge(range(len(way)), lambda at: self.forecast(way[at]), holds, good, bad)[0]]

    def _fits(self, size: Size) -> bool:
        return not self._design_trials.misfit(self.works(size))

    def _holds(self, size: Size) -> bool:
        return self._fits(size) and self._design_trials.promising(self.works(size))

    def _cures(self, size: Size, checks: frozenset[str] | set[str]) -> bool:
        trial = self.forecast(size)
        return bool(trial.margins) and not checks & set(trial.failed)

    def _worth(self, size: Size, own: frozenset[str]) -> float:
        """The least margin, less those of failures that this measure is not meant for."""
        others = set(self._design_trials.before.failed) - own
        margins = self.forecast(size).margins
        return min((margins[check] for check in margins if check not in others), default=0.0)


def _way(low: Size, high: Size) -> list[Size]:
    """From one size to another, with all ladders in step."""
    count = max(abs(b - a) for a, b in zip(low, high))
    shares = (step / max(count, 1) for step in range(count + 1))
    return [tuple(round(a + share * (b - a)) for a, b in zip(low, high)) for share in shares]


def _moved(size: Size, at: int, rung: int) -> Size:
    return (*size[:at], rung, *size[at + 1 :])
