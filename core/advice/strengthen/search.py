"""The order in which measures and pairs are tried, and where the effort goes."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from ...base.verdicts import FAIL
from ..trials import holds
from .design_trials import DesignTrials, OutOfEffortError
from .measures import ALIKE, SUITS, suited
from .options import design_summary
from .sizing import Sizing

ENOUGH = 3  # pairs are tried until so many designs are found
MOST_PAIRS, LONG_SHOTS = 6, 3
RESERVE = 1.5  # confirmations' worth of effort, which comparing costs has to leave


class Search:
    """Tries every suitable measure roughly, then sizes the promising ones, the best first."""

    def __init__(self, design_trials: DesignTrials, prices: Mapping[str, float] | None) -> None:
        self._design_trials, self._prices = design_trials, prices
        self._tried: list[Sizing] = []
        self.not_tried: list[str] = []

    def designs(self) -> list[Sizing]:
        """The designs that were tried, in order of preference: single measures, then pairs."""
        causes = set(self._design_trials.before.failed)
        singles = [self._probed([each]) for each in suited(causes, self._design_trials.sections)]
        self._size_all(list(filter(_holds, singles)))
        likely, long_shots = self._pairs(singles)
        pairs = self._promising_pairs(likely)
        while wanted := max(ENOUGH - sum(map(_holds, self._tried)), 0):
            batch = list(itertools.islice(pairs, wanted if self._prices else 1))
            if not batch:
                break
            self._size_all(batch)
        for pair in long_shots:
            if not self._design_trials.any_holds:
                self._size_all(list(self._promising_pairs([pair])))
        # What fails by a hair is the least likely to repay a confirmation.
        self._size_all([each for each in self._tried if each.hopeful and not _holds(each)])
        self.not_tried = ["+".join(each.measures) for each in self._tried if each.unfinished]
        shown = (each for each in self._tried if each.best is not None or each in singles)
        return sorted((each for each in shown if not each.unfinished), key=_preference)

    def _probed(self, measures: Sequence[str], hint: tuple[int, ...] | None = None) -> Sizing:
        sizing = Sizing(self._design_trials, measures)
        self._tried.append(sizing)
        with suppress(OutOfEffortError):
            sizing.probe(hint)
        return sizing

    def _promising_pairs(self, pairs: Sequence[tuple[Sizing, Sizing]]) -> Iterator[Sizing]:
        for first, second in pairs:
            hint = (*(first.best or ()), *(second.best or ()))
            sizing = self._probed([*first.measures, *second.measures], hint)
            if _holds(sizing):
                yield sizing

    def _size_all(self, hopeful: list[Sizing]) -> None:
        design_trials = self._design_trials
        if self._prices:
            priced = [each for each in hopeful if math.isfinite(self._cost(each))]
            for sizing in priced:
                least = design_trials.confirming_solves(priced[0].works(priced[0].best))
                if design_trials.affords(RESERVE * least):
                    with suppress(OutOfEffortError):
                        sizing.estimate()
            hopeful.sort(key=lambda each: (not each.estimated, self._cost(each)))
        for sizing in hopeful:
            with suppress(OutOfEffortError):
                sizing.estimate()
                sizing.finish()

    def _cost(self, sizing: Sizing) -> float:
        works = sizing.works(sizing.best)
        cost = design_summary(works, self._design_trials.sections, self._prices)["cost_per_m"]
        return math.inf if cost is None else float(cost)

    def _pairs(
        self, singles: Sequence[Sizing]
    ) -> tuple[list[tuple[Sizing, Sizing]], list[tuple[Sizing, Sizing]]]:
        """Pairs of measures that are not enough alone: the likely ones, and the next best. Their
        gains in margin are taken to multiply."""
        before = self._design_trials.before.margins
        tried = {
            each: each.after.margins for each in singles if each.after and each.after.status == FAIL
        }

        def promise(pair: tuple[Sizing, Sizing]) -> float:
            one, other = (tried[each] for each in pair)
            return min(
                one.get(check, math.inf) * other.get(check, math.inf) / max(margin, 1e-9)
                for check, margin in before.items()
            )

        pairs = [
            pair
            for pair in itertools.combinations(tried, 2)
            if {*pair[0].measures, *pair[1].measures} not in ALIKE
        ]
        likely = [pair for pair in pairs if promise(pair) >= 1]
        likely.sort(key=lambda pair: singles.index(pair[1]))
        rest = sorted((pair for pair in pairs if pair not in likely), key=promise, reverse=True)
        return likely[:MOST_PAIRS], rest[:LONG_SHOTS]


def _holds(sizing: Sizing) -> bool:
    return sizing.after is not None and holds(sizing.after)


def _preference(sizing: Sizing) -> tuple[int, list[int]]:
    return len(sizing.measures), sorted(map(list(SUITS).index, sizing.measures), reverse=True)
