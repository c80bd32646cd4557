"""The smallest size of one measure, or of a pair, at which nothing fails."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from ...base.language import tr
from ...base.verdicts import FAIL, NO_DATA
from ...checks.run import unchecked
from ...section.works.catalog import Work
from ..trials import Trial, bisect_steps, holds
from .design_trials import DesignTrials, Works
from .measures import SUITS, SizeRange, size_ranges

Size = tuple[int, ...]  # for each dimension, an index into its sizes
MOST_ROUNDS = 30  # of searching, and then refining or confirming
NEAR_MISS = 0.95  # a margin for which more sizes are worth trying
NEAR_PASS = 0.99  # what fails by less at the default accuracy may pass at the fine


class Sizing:
    """The search for the smallest size: one step less in any dimension fails, or does not fit."""

    def __init__(self, design_trials: DesignTrials, measures: Sequence[str]) -> None:
        self._design_trials, self.measures = design_trials, tuple(measures)
        self._dimensions: list[SizeRange] = [
            dimension
            for measure in measures
            for dimension in size_ranges(measure, design_trials.sections)
        ]
        self._least: Size = (0,) * len(self._dimensions)
        self._erratic = len(measures) == 1 and self._dimensions[0].erratic
        self.best: Size | None = None  # the most promising of those tried
        self.after: Trial | None = None  # what is known or forecast of it
        self.estimated = self.smallest = False

    def works(self, size: Size | None) -> Works:
        chosen: dict[str, dict[str, float]] = {measure: {} for measure in self.measures}
        for dimension, at in zip(self._dimensions, size or self._least):
            chosen[dimension.measure][dimension.key] = dimension.sizes[at]
        return tuple(Work(measure, dimensions) for measure, dimensions in chosen.items())

    def forecast(self, size: Size) -> Trial:
        works = self.works(size)
        if misfit := self._design_trials.misfit(works):
            return Trial("", tuple(unchecked(["seepage"], NO_DATA, misfit)))
        return self._design_trials.forecast(works)

    def probe(self, hint: Size | None = None) -> None:
        """Try a middling size and the largest, until one cures what this measure is for."""
        if self._largest is None:
            return
        path = [size for size in _sizes_between(self._least, self._largest) if self._fits(size)]
        picks = [len(path) // 3, *([2 * len(path) // 3] if self._erratic else []), -1]
        sizes = [size for size in (hint, *(path[at] for at in picks)) if size and self._fits(size)]
        targets = frozenset().union(*(SUITS[measure] for measure in self.measures))
        causes = set(self._design_trials.before.failed)
        tried: list[Size] = []
        for size in dict.fromkeys(sizes):
            tried.append(size)
            if self._holds(size) or (self._cures(size, targets) and not causes <= targets):
                break
            if self._cures(size, causes):  # it overshoots, and fails what had passed
                tried += self._least_curing(size, causes)
                if self._holds(tried[-1]):
                    break
        else:
            tried += self._between(path, path[len(path) // 3])
            if NEAR_MISS < max(self.forecast(size).margin for size in tried) < 1:
                tried += self._alternatives(path)
        best = max(
            tried, key=lambda size: (self._holds(size), self._relevant_margin(size, targets))
        )
        if not self._holds(best):
            self._design_trials.refine(self.works(best))
        self._keep(best)

    @property
    def hopeful(self) -> bool:
        """Whether the best size holds, or fails so narrowly that the real checks may pass it."""
        after = self.after
        if after is None or holds(after):
            return after is not None
        return after.status == FAIL and after.margin > NEAR_PASS and not self.confirmed

    @property
    def confirmed(self) -> bool:
        return self.best is not None and self.works(self.best) in self._design_trials.confirmed

    @property
    def unfinished(self) -> bool:
        """Whether the effort ran out before a failure, or a size worth giving, was found."""
        if self.after is None:
            return self._largest is not None
        return holds(self.after) and not (self.confirmed or self.estimated)

    def estimate(self) -> None:
        """From a size that is forecast to hold, go down to the smallest that is."""
        if self.best is not None and not self.estimated and self._holds(self.best):
            self._keep(self._reduced(self._lowest(_sizes_between(self._least, self.best))))
            self.estimated = True

    def finish(self) -> None:
        """Find the smallest size and confirm it. If the effort runs out, a confirmed one stays."""
        design_trials, size, sure = self._design_trials, self.best, None
        if size is None or self._largest is None:
            return
        if not self._holds(size):
            self._confirm(size)
            if not self._holds(size):
                return
            sure = size
        for _ in range(MOST_ROUNDS):
            climbed = self._first_holding(size)
            if climbed is None:
                break
            size = self._reduced(climbed)
            if sure is None:
                self._keep(size)
                self.estimated = True
            works = self.works(size)
            if size != sure:
                design_trials.need(works, design_trials.confirming_solves(works))
            if any(design_trials.refine(self.works(each)) for each in (size, *self._smaller(size))):
                continue
            if size == sure:
                self.smallest = True
                return
            if holds(design_trials.confirm(works)):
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
        """Why the main dimension cannot grow, if the largest size was tried; otherwise blank."""
        size = self._largest
        if size is None or size != self.best or size[0] + 1 == len(self._dimensions[0].sizes):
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
        """The sizes that are a step less in one dimension, and fit."""
        steps = (_moved(size, at, step - 1) for at, step in enumerate(size) if step)
        return list(filter(self._fits, steps))

    @cached_property
    def _largest(self) -> Size | None:
        """The largest size that fits: all dimensions grow together, then each as far as it can."""
        top = tuple(len(dimension.sizes) - 1 for dimension in self._dimensions)
        starts = [*reversed(_sizes_between(self._least, top))]
        # An enlargement has to clear the old slope, and a drain needs width for its thickness.
        starts += [
            _moved(self._least, at, n) for at, most in enumerate(top) for n in range(most + 1)
        ]
        size = next(filter(self._fits, starts), None)
        for at, most in enumerate(top):
            while size and size[at] < most and self._fits(_moved(size, at, size[at] + 1)):
                size = _moved(size, at, size[at] + 1)
        return size

    def _between(self, path: Sequence[Size], middling: Size) -> list[Size]:
        """The least size that cures what a middling one fails, if the largest cures that."""
        failed = set(self.forecast(middling).failed)
        if not failed or not self._cures(path[-1], failed):
            return []
        return [self._edge(path, len(path) - 1, path.index(middling), _clear_of(failed))]

    def _least_curing(self, size: Size, checks: set[str]) -> list[Size]:
        path = list(filter(self._fits, _sizes_between(self._least, size)))
        return [self._first_good(path, _clear_of(checks))]

    def _first_good(self, path: Sequence[Size], is_good: Callable[[Trial], bool]) -> Size:
        """The least good size of a path whose last is good, bisecting from no work at all."""

        def trial(at: int) -> Trial:
            return self.forecast(path[at - 1]) if at else self._design_trials.before

        return path[bisect_steps(range(len(path) + 1), trial, is_good, len(path), 0)[0] - 1]

    def _alternatives(self, path: Sequence[Size]) -> list[Size]:
        """More sizes to try, as the largest may not be best: a thick drain unloads the toe."""
        size = path[2 * len(path) // 3]
        return list(filter(self._fits, (size, _moved(self._least, 0, size[0]))))

    def _first_holding(self, size: Size) -> Size | None:
        """The first size that holds on the way up from this one."""
        path = [each for each in _sizes_between(size, self._largest or size) if self._fits(each)]
        bad = None
        for at in sorted({min(at, len(path) - 1) for at in (0, 1, 3, 7, len(path))}):
            if self._holds(path[at]):
                return path[at] if bad is None else self._edge(path, at, bad)
            bad = at
        return None

    def _reduced(self, size: Size) -> Size:
        last = None
        while size != last:
            last = size
            for at in range(len(size)):
                size = self._lowest([_moved(size, at, n) for n in range(size[at] + 1)], True)
            if size == last and self._erratic:
                size = next(filter(self._holds, (_moved(size, 0, n) for n in range(size[0]))), size)
        return size

    def _lowest(self, path: Sequence[Size], near: bool = False) -> Size:
        """The least that holds on a path whose last does. `near` expects the next to fail."""
        path = [size for size in path if self._fits(size)]
        good = len(path) - 1
        if near and good:
            if not self._holds(path[good - 1]):
                return path[good]
            good -= 1
        # No work at all lies one step below the smallest size, and is solved already.
        if not near and path[0] == self._least:
            return self._first_good(path, holds)
        return path[0] if self._holds(path[0]) else self._edge(path, good, 0)

    def _edge(
        self, path: Sequence[Size], good: int, bad: int, is_good: Callable[[Trial], bool] = holds
    ) -> Size:
        """The good size next to a bad one, between these two places on a path."""
        at, _ = bisect_steps(range(len(path)), lambda n: self.forecast(path[n]), is_good, good, bad)
        return path[at]

    def _fits(self, size: Size) -> bool:
        return not self._design_trials.misfit(self.works(size))

    def _holds(self, size: Size) -> bool:
        return self._fits(size) and self._design_trials.promising(self.works(size))

    def _cures(self, size: Size, checks: frozenset[str] | set[str]) -> bool:
        trial = self.forecast(size)
        return bool(trial.margins) and not checks & set(trial.failed)

    def _relevant_margin(self, size: Size, targets: frozenset[str]) -> float:
        """The least margin, leaving out failures that this measure is not meant for."""
        others = set(self._design_trials.before.failed) - targets
        margins = self.forecast(size).margins
        return min((margins[check] for check in margins if check not in others), default=0.0)


def _sizes_between(low: Size, high: Size) -> list[Size]:
    """The sizes from one to another, with all dimensions growing in step."""
    count = max(abs(b - a) for a, b in zip(low, high))
    shares = (step / max(count, 1) for step in range(count + 1))
    return [tuple(round(a + share * (b - a)) for a, b in zip(low, high)) for share in shares]


def _clear_of(checks: set[str]) -> Callable[[Trial], bool]:
    return lambda trial: not checks & set(trial.failed)


def _moved(size: Size, at: int, step: int) -> Size:
    return (*size[:at], step, *size[at + 1 :])
