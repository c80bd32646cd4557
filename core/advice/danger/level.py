"""The dangerous water level: the flood peak above which a check first fails."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...base.language import sentences, tr
from ...base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, overall
from ...checks.seepage.check import on_high_land
from ...checks.settings import CheckSettings
from ...checks.wording import check_title
from ...section.model import Section
from ..settings import DangerSettings
from ..trials import (
    OVERTOPPING,
    UNDECIDED,
    Solver,
    Trial,
    bisect_steps,
    gap_text,
    holds,
    json_number,
)

LEVEL, ANY_FLOOD = "level", "any_flood"
SCAN_STEP_M = 1.5  # the widest step between peaks tried from below: a lower one may be the worse

LEAST_FLOOD_M = 0.01


@dataclass(frozen=True)
class _Answer:
    outcome: str
    reason: str
    section: str | None = None
    check: str | None = None
    level_z_m: float | None = None
    fails_at_z_m: float | None = None
    high_water_z_m: float | None = None
    crest_z_m: float | None = None
    margin_m: float | None = None
    complete: bool = True
    flood_check: str | None = None
    flood_level_z_m: float | None = None
    flood_margin_m: float | None = None

    @property
    def too_low(self) -> bool:
        return self.margin_m is not None and self.margin_m < 0

    def unsure(self, outcome: str, why: str) -> _Answer:
        """The answer when a check has no verdict: a failure stands, a safe level is withdrawn."""
        if self.too_low:
            more = tr("The true level may be lower.")
            return replace(self, complete=False, reason=sentences(self.reason, why, more))
        blank = _Answer(outcome, why, self.section, complete=False)
        return replace(blank, high_water_z_m=self.high_water_z_m, crest_z_m=self.crest_z_m)


def dangerous_level(
    sections: Sequence[Section], check: CheckSettings, settings: DangerSettings
) -> dict[str, Any]:
    """The dangerous level of the section where it lies lowest against the design high water.

    outcome       "level"; "any_flood" (the rain alone, or the slope itself, fails);
                  or, with no level, "not_required", "no_data" or "error"
    section       the section's name
    check         the id of the check that fails first; "overtopping" if all hold to the crest
    level_z_m     the highest peak that was found to pass; for "any_flood", the river's lowest
    fails_at_z_m  the lowest peak that was found to fail, a step higher; the crest for overtopping
    high_water_z_m, crest_z_m
    margin_m      level_z_m - high_water_z_m: negative wherever the design flood fails
    complete      False if some check or section has no verdict: the true level may be lower
    flood_check, flood_level_z_m, flood_margin_m
                  for "any_flood", the same again among the checks that pass with no flood
    reason        sentences for the reader
    sections      the same keys for every section, in the order given

    What does not apply is None.
    """
    answers = [_Search(each, Solver(check), settings.level_step_m).answer() for each in sections]
    return {**asdict(_lowest(answers)), "sections": [asdict(each) for each in answers]}


def _lowest(answers: Sequence[_Answer]) -> _Answer:
    if not answers:
        return _Answer(NO_DATA, tr("There is no section to work on."), complete=False)
    found = [each for each in answers if each.margin_m is not None]
    unsure = [each for each in answers if not each.complete]
    lowest = min(found or unsure or answers, key=lambda each: urgency(vars(each)))
    if not unsure or not lowest.complete:
        return lowest
    outcome = overall(each.outcome for each in unsure)
    why = tr("Not every check has a verdict at {section}.", section=unsure[0].section)
    return (lowest if lowest.too_low else unsure[0]).unsure(outcome, why)


def urgency(answer: Mapping[str, Any]) -> tuple[bool, float]:
    """A sort key that puts the answer that fails soonest first."""
    if answer["outcome"] != ANY_FLOOD:
        return True, answer["margin_m"] or 0
    # Those that fail anyway go by the level at which the river's own checks fail too.
    margin_m = answer.get("flood_margin_m")
    return False, math.inf if margin_m is None else margin_m


def _rounded_down(z_m: float) -> float:
    return math.floor(round(z_m * 100, 6)) / 100


class _Search:
    """The search on one section. Peaks step from the design high water, so that it is one."""

    def __init__(self, section: Section, solver: Solver, step_m: float) -> None:
        self._section, self._solver = section, solver
        high_m, crest_m = section.high_water_z_m, section.crest_z_m
        base_m = min(base_z_m(section), float(section.river_t_h_z_m[:, 1].min()))
        self._design = solver.checked(section)
        self._exempt = on_high_land(section)
        low_m = min(high_m if self._exempt else base_m, crest_m)
        first, last = (math.ceil((z_m - high_m) / step_m) for z_m in (low_m, crest_m))
        between_m = (high_m + count * step_m for count in range(first, last))
        inner_m = {z_m for z_m in between_m if low_m + 1e-4 < z_m < crest_m - 1e-4 or z_m == high_m}
        self._peaks_m = sorted({low_m, crest_m, *inner_m})
        self._trials = {i: self._design for i, z_m in enumerate(self._peaks_m) if z_m == high_m}

    def answer(self) -> _Answer:
        section = self._section
        if section.no_levee:
            reason = tr("The landside ground is at or above the design high water (掘込).")
            return self._new_answer(NOT_REQUIRED, reason)
        good = self._highest_safe(self._trial)
        answer = self._answer_at(good)
        if answer.outcome == ANY_FLOOD:
            return self._with_flood_level(answer)
        top = -1 if good is None else good
        # What has no verdict below the first failure may hide an earlier one.
        trials = [each for i, each in sorted(self._trials.items()) if i <= top + 1]
        unsure = next((each for each in trials if each.gap), None)
        if unsure and unsure.gap:
            return answer.unsure(unsure.gap.status, gap_text(unsure))
        if self._design.status in UNDECIDED and not answer.too_low:
            return answer.unsure(self._design.status, gap_text(self._design))
        return answer

    def _highest_safe(self, trial: Callable[[int], Trial]) -> int | None:
        """The index of the peak up to which all trials hold; None if the lowest fails."""
        good = None
        for index in self._scan_indices():
            if holds(trial(index)):
                good = index
            elif good is None:
                return None
            else:
                return bisect_steps(self._peaks_m, trial, holds, good, index)[0]
        return good

    def _with_flood_level(self, answer: _Answer) -> _Answer:
        """Add the level at which the other checks fail, to rank places that rain alone fails."""
        always = self._trial(0).failed

        def others(index: int) -> Trial:
            trial = self._trial(index)
            findings = tuple(f for f in trial.findings if f.check not in always)
            return replace(trial, findings=findings)

        good, top = self._highest_safe(others), len(self._peaks_m) - 1
        if good is None or any(others(i).gap for i in list(self._trials) if i <= good + 1):
            return answer
        check = OVERTOPPING if good == top else others(good + 1).failed[0]
        level_m = self._peaks_m[good]
        if good == top:
            more = tr("No other seepage check fails before the river reaches the crest.")
        else:
            more = tr(
                "{check} fails too, once the peak is above {z_m:.2f} m.",
                check=check_title(check),
                z_m=_rounded_down(level_m),
            )
        return replace(
            answer,
            reason=sentences(answer.reason, more),
            flood_check=check,
            flood_level_z_m=json_number(level_m),
            flood_margin_m=json_number(level_m - self._section.high_water_z_m, 9),
        )

    def _answer_at(self, good: int | None) -> _Answer:
        peaks_m = self._peaks_m
        if good == len(peaks_m) - 1:
            reason = tr(
                "No seepage check fails before the river reaches the crest, at {z_m:.2f} m.",
                z_m=peaks_m[-1],
            )
            return self._new_answer(LEVEL, reason, OVERTOPPING, good, good)
        bad = min((i for i, each in self._trials.items() if each.status == FAIL), default=None)
        if bad is None or (good is None and bad > 0):
            return self._new_answer(ERROR, "")
        check = self._trials[bad].failed[0]
        if good is None:
            reason = tr(
                "Failing with no flood at all, by the rain or the slope itself: {checks}.",
                checks=self._trials[bad].failed_titles,
            )
            answer = self._new_answer(ANY_FLOOD, reason, check, bad, bad)
        else:
            reason = tr(
                "{check} fails first, once the peak is above {z_m:.2f} m.",
                check=check_title(check),
                z_m=_rounded_down(peaks_m[good]),
            )
            answer = self._new_answer(LEVEL, reason, check, good, bad)
        if answer.too_low and self._design.passes and peaks_m[-1] >= self._section.high_water_z_m:
            odd = tr("The design flood itself passes: a lower one is worse for this check.")
            return replace(answer, reason=sentences(reason, odd))
        return answer

    def _new_answer(
        self,
        outcome: str,
        reason: str,
        check: str | None = None,
        good: int | None = None,
        bad: int | None = None,
    ) -> _Answer:
        section = self._section
        level_m, fails_m = (None if i is None else self._peaks_m[i] for i in (good, bad))
        return _Answer(
            outcome,
            reason,
            section.name,
            check,
            json_number(level_m),
            json_number(fails_m),
            json_number(section.high_water_z_m),
            json_number(section.crest_z_m),
            None if level_m is None else json_number(level_m - section.high_water_z_m, 9),
        )

    def _scan_indices(self) -> list[int]:
        """The peaks to try first: from no flood, through the design flood, to the crest."""
        anchors = sorted({0, *self._trials, len(self._peaks_m) - 1})
        indices = [0]
        for low, high in zip(anchors, anchors[1:]):
            count = math.ceil((self._peaks_m[high] - self._peaks_m[low]) / SCAN_STEP_M)
            indices += [low + round((high - low) * n / count) for n in range(1, count + 1)]
        return indices

    def _trial(self, index: int) -> Trial:
        if index not in self._trials:
            section = with_peak(self._section, self._peaks_m[index])
            trial = self._solver.checked(section)
            # A low peak does not make a levee 掘込: its slopes still stand in the rain.
            if on_high_land(section) and not self._exempt and not section.no_data:
                trial = self._solver.unexempted(section)
            self._trials[index] = trial
        return self._trials[index]


def base_z_m(section: Section) -> float:
    """The level from which the flood rises. A river that starts at its peak is scaled whole."""
    levels_m, high_m = section.river_t_h_z_m[:, 1], section.high_water_z_m
    lower_m = (levels_m[0], min(levels_m.min(), section.initial_water_table_z_m))
    return next((float(z_m) for z_m in lower_m if z_m < high_m - LEAST_FLOOD_M), high_m - 1)


def with_peak(section: Section, peak_z_m: float) -> Section:
    """The section with another flood peak. Rise and peak hours, fall rate and rain are kept.

    A wave that was only squashed would fall more slowly, and flatter the riverside slope.
    """
    base_m, high_m = base_z_m(section), section.high_water_z_m
    if peak_z_m == high_m:
        return section
    if peak_z_m < base_m:  # the river starts at a high water table, and ends lower
        river = _cut_at(with_peak(section, base_m).river_t_h_z_m, peak_z_m)
        return replace(section, river_t_h_z_m=np.minimum(river, [np.inf, peak_z_m]))
    t_h, z_m = _cut_at(section.river_t_h_z_m, base_m).T
    new_m = np.where(z_m > base_m, np.interp(z_m, (base_m, high_m), (base_m, peak_z_m)), z_m)
    falling = (t_h[:-1] >= t_h[z_m == high_m][-1]) & (np.diff(z_m) < 0) & (z_m[:-1] > base_m)
    scale = np.where(falling, (peak_z_m - base_m) / (high_m - base_m), 1)
    river = np.column_stack([t_h[0] + np.r_[0, np.cumsum(np.diff(t_h) * scale)], new_m])
    rain_ends_h = min(section.rain_until_h_mm_h[:, 0].max(initial=0), t_h[-1])
    if river[-1, 0] < rain_ends_h:
        river = np.vstack([river, [rain_ends_h, new_m[-1]]])
    return replace(section, river_t_h_z_m=river[np.diff(river[:, 0], prepend=-np.inf) > 1e-9])


def _cut_at(river: Floats, level_m: float) -> Floats:
    """The hydrograph with a point added wherever it passes this level."""
    above_m = river[:, 1] - level_m
    passes = np.flatnonzero(above_m[:-1] * above_m[1:] < 0)
    share = above_m[passes] / (above_m[passes] - above_m[passes + 1])
    t_h = river[passes, 0] + share * np.diff(river[:, 0])[passes]
    return np.insert(river, passes + 1, np.column_stack([t_h, np.full(len(t_h), level_m)]), axis=0)
