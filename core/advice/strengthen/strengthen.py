"""The smallest countermeasures that make every seepage check pass, and the order in which
measures and pairs are tried."""

from __future__ import annotations

import itertools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from ...base.language import join_text, listed, sentences, tr
from ...base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS, overall
from ...checks.seismic.criteria import BODY
from ...checks.settings import CheckSettings
from ...section.model import Section
from ...section.works.catalog import MEASURES
from ..settings import StrengthenSettings
from ..trials import OVERTOPPING, Solver, Trial, gap_text, holds, overtopped
from .body_drain import body_drain
from .design_trials import DesignTrials, OutOfEffortError
from .measures import ALIKE, SUITS, suited
from .options import before_and_after, design_summary, ranked, ranking
from .remedies import remedies
from .sizing import Sizing

ENOUGH = 3  # pairs are tried until so many designs are found
MOST_PAIRS, LONG_SHOTS = 6, 3
RESERVE = 1.5  # confirmations' worth of effort, which comparing costs has to leave


def strengthen(
    sections: Sequence[Section],
    check: CheckSettings,
    settings: StrengthenSettings,
    prices: Mapping[str, float] | None = None,
    failed: Collection[str] = (),
) -> dict[str, Any]:
    """Size countermeasures that suit all the sections. `failed` are other groups' failed checks.

    status      of the best design: "pass"; "fail" (nothing passes); "not_required" (no seepage
                check fails); "no_data" or "error" (something has no verdict, so nothing is a pass)
    reason      sentences for the reader
    causes      the ids of the seepage checks that fail as the levee stands, and "overtopping"
    ranked_by   "cost" or "rule"; `ranking` says it in a sentence
    options     best first; those that do not pass come last. Each has:
        measure      such as "drain", or "drain+cutoff"
        title        the same for the reader
        (dimensions) flat keys; in a pair, each begins with its measure: drain_width_m
        works        as in the section file; to be added to what each section already has
        status       "pass", "fail" (also where it needs too much land), "error", or "no_data"
                     (also for a size that was estimated, and not confirmed within the effort)
        holds        True if no seepage check fails, though a low crest or a check without a
                     verdict may keep `status` from "pass"
        fits         False if the works cannot be built on every section within the limits
        reason       sentences
        quantities   {key: amount per metre of levee}, the mean over the sections
        land_m, river_m   ground taken beyond the landside and riverside toes, at the most
        cost_per_m   None without prices, or where `unpriced` lists quantity keys that lack one
        checks       [{check, limit, before, after, status}], the worst over the sections
        margin       the worst check's after the works; 1 at its limit
        governing    the name of the section that has it
        notes        what the works assume, or leave unchecked
    not_tried   the measures that were left unsized at the limit of `effort_checks`
    body_drain  None unless "seismic_body" failed; see body_drain.py
    remedies    [{check, measures: [sentences], clause}] for the checks in `failed`
    solves      how many floods were solved
    """
    solver = Solver(check)
    before = [solver.checked(section) for section in sections]
    solved = [(section, trial) for section, trial in zip(sections, before) if trial.margins]
    low = [section for section in sections if overtopped(section)]
    causes = [OVERTOPPING] if low else []
    options: list[dict[str, Any]] = []
    not_tried: list[str] = []
    by_cost = bool(prices)
    if any(trial.status == FAIL for trial in before):
        design_trials = DesignTrials(
            [each for each, _ in solved], [each for _, each in solved], solver, settings
        )
        causes += design_trials.before.failed
        search = Search(design_trials, prices)
        unsolved = [trial for trial in before if not trial.margins and trial.gap]
        options = [_option(design_trials, each, prices, low, unsolved) for each in search.designs()]
        by_cost = any(each["holds"] and each["cost_per_m"] is not None for each in options)
        options, not_tried = ranked(options, by_cost), search.not_tried
    status, reason = _conclusion(before, options, low)
    if not_tried:
        names = (
            join_text(" + ", (tr(MEASURES[m].title) for m in each.split("+"))) for each in not_tried
        )
        more = tr("Allow more checks to have these sized too: {measures}.", measures=listed(names))
        reason = sentences(reason, more)
    drain = body_drain(sections, check, settings, prices) if BODY.check in failed else None
    return {
        "status": status,
        "reason": reason,
        "causes": causes,
        "ranked_by": "cost" if by_cost else "rule",
        "ranking": ranking(by_cost),
        "options": options,
        "not_tried": not_tried,
        "body_drain": drain,
        "remedies": remedies(failed),
        "solves": solver.solves,
    }


def _option(
    design_trials: DesignTrials,
    sizing: Sizing,
    prices: Mapping[str, float] | None,
    low: Sequence[Section],
    unsolved: Sequence[Trial],
) -> dict[str, Any]:
    works, after = sizing.works(sizing.best), sizing.after
    # Only the checks' own verdict, on every section, makes a pass.
    held = after is not None and holds(after) and sizing.confirmed
    figures = before_and_after(design_trials, works, after)
    if after is None:
        status, reason = FAIL, design_trials.misfit(works)
    elif sizing.hopeful and not sizing.confirmed:
        status, reason = NO_DATA, tr("An estimate. Check this size, or allow more checks.")
        if not holds(after):
            reason = tr("Too close to its limit to tell. Check this size, or allow more checks.")
        figures["checks"] = [{**each, "status": NO_DATA} for each in figures["checks"]]
    elif after.status == FAIL:
        still = tr("Still fails: {checks}.", checks=after.failed_titles)
        status, reason = FAIL, sentences(still, sizing.ceiling)
    elif not held:
        status, reason = ERROR, gap_text(after)
    else:
        gaps = [trial for trial in (after, *unsolved) if trial.gap]
        status = FAIL if low else overall([PASS, *(trial.status for trial in gaps)])
        reason = sentences(
            tr("Every seepage check passes.") if not gaps else tr("No seepage check fails."),
            "" if sizing.smallest else tr("A smaller size may do."),
            *map(gap_text, gaps[:1]),
            tr("The crest is still too low.") if low else "",
        )
    return {
        **design_summary(works, design_trials.sections, prices),
        "status": status,
        "holds": held,
        "fits": after is not None,
        "reason": reason,
        **figures,
    }


def _conclusion(
    before: Sequence[Trial], options: Sequence[dict[str, Any]], low: Sequence[Section]
) -> tuple[str, str]:
    status = overall(trial.status for trial in before)
    gap = next((gap_text(trial) for trial in before if trial.status == status), "")
    if status in (PASS, NOT_REQUIRED):
        status = NOT_REQUIRED
        reason = tr("No seepage check fails, so no measure against it is needed.")
    elif status != FAIL:
        reason = gap or tr("There is no section to work on.")
    elif options and options[0]["holds"]:
        status = options[0]["status"]
        reason = sentences(
            tr("First choice: {measure}.", measure=options[0]["title"]), options[0]["reason"]
        )
    else:
        status = ERROR if any(option["status"] == ERROR for option in options) else FAIL
        reason = tr("No measure or pair that was tried makes every seepage check pass.")
    if not low:
        return status, reason
    lowest = max(low, key=lambda section: section.high_water_z_m - section.crest_z_m)
    raising = tr(
        "The crest of {section} is {short_m:.2f} m below the design high water. It needs raising, "
        "which is not sized here; check the raised section again.",
        section=lowest.name,
        short_m=lowest.high_water_z_m - lowest.crest_z_m,
    )
    return FAIL, sentences(raising, "" if status == NOT_REQUIRED else reason)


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
