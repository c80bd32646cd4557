"""Whether a seepage verdict hangs on an assumed soil constant. It gives no probability."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...base.language import sentences, tr
from ...base.verdicts import ERROR, FAIL, NOT_REQUIRED, overall
from ...checks.settings import CheckSettings
from ...section.model import Section
from ...section.soil import ASSUMED_SOURCES
from ..settings import SensitivitySettings
from ..trials import UNDECIDED, Solver, Trial, gap_text, json_number, overtopped
from .ranges import NAMES, STRENGTHS, Constant, K, Values, constants_of, with_values

ROBUST, HANGS, NOTHING_ASSUMED, NO_VERDICT = "robust", "hangs", "nothing_assumed", "no_verdict"
NEAR = 0.12  # from a run whose margin is this near its limit, the search climbs on
CROSSED = 3  # of the permeabilities, so many are tried in every combination of their ends


def sensitivity(
    sections: Sequence[Section], check: CheckSettings, settings: SensitivitySettings
) -> dict[str, Any]:
    """Vary the assumed constants, and see whether the sections' joint verdict changes.

    outcome       "robust", "hangs", "nothing_assumed" (no constant is), "not_required",
                  or "no_verdict" (a section has none, or a run ended in error)
    status        the seepage verdict with the constants as they stand; overtopping fails it
    reason        sentences for the reader
    margin, least_margin, most_margin
                  the worst check's margin (1 at its limit) as it stands, and over the runs
    soil, key, section
                  the constant that matters most, and the section where it does
    constants     those that decide first, then by swing. Each has: soil, part, key, source,
                  value, low, high, margin_low and margin_high (at those two ends), swing (the
                  margin's range), decides (True if it alone changes the verdict), section
    witness       for "hangs", the values that changed the verdict: [{soil, part, key, value}]
    not_varied    what else is assumed, and was held
    seed, solves

    What does not apply is None.
    """
    variation = _Variation(sections, Solver(check), settings)
    open_to_soil = variation.varied and variation.status not in UNDECIDED and not variation.low
    constants = variation.run() if open_to_soil else []
    first = constants[0] if constants and constants[0]["swing"] else {}
    outcome, reason = _verdict(variation)
    if first and outcome in (ROBUST, HANGS):
        name = tr(NAMES[first["key"]])
        most = tr("The {constant} of {soil} matters most.", constant=name, soil=first["soil"])
        reason = sentences(reason, most)
    return {
        "outcome": outcome,
        "status": variation.status,
        "reason": reason,
        "margin": json_number(variation.margins[0]),
        "least_margin": json_number(min(variation.margins)),
        "most_margin": json_number(max(filter(math.isfinite, variation.margins), default=None)),
        **{key: first.get(key) for key in ("soil", "key", "section")},
        "constants": constants,
        "witness": variation.witness
        and [
            {"soil": each.soil, "part": each.part, "key": each.key, "value": value}
            for each, value in variation.witness.items()
        ],
        "not_varied": _not_varied(sections),
        "seed": settings.seed,
        "solves": variation.solver.solves,
    }


class _Variation:
    """The runs of one sensitivity study, and the margins that they gave."""

    def __init__(
        self, sections: Sequence[Section], solver: Solver, settings: SensitivitySettings
    ) -> None:
        self.solver, self._settings, self._sections = solver, settings, sections
        self.base = [solver.checked(each) for each in sections]
        self.low = next(filter(overtopped, sections), None)
        self.status = FAIL if self.low else overall(each.status for each in self.base)
        self.margins = [min((each.margin for each in self.base), default=math.inf)]
        self.witness: Values | None = None
        self.unfinished: Trial | None = None
        self._constants = [
            constants_of(section, settings) if trial.margins else []
            for section, trial in zip(sections, self.base)
        ]
        self.varied: dict[Constant, int] = {}  # each, and the worst section that has it
        for index in sorted(range(len(sections)), key=lambda index: self.base[index].margin):
            for constant in self._constants[index]:
                self.varied.setdefault(constant, index)
        self._runs: list[tuple[float, Values]] = [(self.margins[0], {})]
        self._ends: dict[Constant, list[Trial]] = {}
        self._known: dict[tuple[object, ...], Trial] = {
            (index, ()): trial for index, trial in enumerate(self.base)
        }

    def run(self) -> list[dict[str, Any]]:
        """Vary each constant alone, then together until the verdict changes. One row for each."""
        rows = {constant: self._vary_alone(constant) for constant in self.varied}
        ranked = sorted(rows, key=lambda each: (not rows[each]["decides"], -rows[each]["swing"]))
        for adverse in (True, False):
            self._changes_verdict(self._corner(adverse))
        for values in self._combinations(ranked):
            if self.witness:
                break
            self._changes_verdict(values)
        return [rows[constant] for constant in ranked]

    def _vary_alone(self, constant: Constant) -> dict[str, Any]:
        index = self.varied[constant]
        section = self._sections[index]
        others = [
            t.margin
            for t, constants in zip(self.base, self._constants)
            if constant not in constants
        ]
        self._ends[constant], margins, decides = [], [], False
        for value in (constant.low, constant.high):
            trial = self.solver.at(with_values(section, {constant: value}, self._settings))
            self._ends[constant].append(trial)
            margins.append(min([trial.margin, *others]) if trial.margins else math.nan)
            if trial.status == ERROR:
                self.unfinished = trial
            elif (margins[-1] < 1) != (self.status == FAIL):
                decides |= self._changes_verdict({constant: value})
        seen = [each for each in (self.margins[0], *margins) if math.isfinite(each)]
        self.margins += seen if len(others) == len(self.base) - 1 else [min(seen)]
        return {
            **constant._asdict(),
            "margin_low": json_number(margins[0]),
            "margin_high": json_number(margins[1]),
            "swing": json_number(max(seen) - min(seen), 3),
            "decides": decides,
            "section": section.name,
        }

    def _corner(self, adverse: bool, check: str | None = None) -> dict[Constant, float]:
        """Every constant at its worst or best end, for `check` or for the worst check."""
        values = {}
        for constant, ends in self._ends.items():
            low, high = (each.margins.get(check or "", each.margin) for each in ends)
            low_is_worse = constant.key in STRENGTHS or low <= high
            values[constant] = constant.low if low_is_worse == adverse else constant.high
        return values

    def _combinations(self, ranked: Sequence[Constant]) -> Iterator[Values]:
        """Sets of values that may overturn the verdict. Strength stays at the end that tests it
        most; permeability and weight can act either way, most of all inside their ranges."""
        adverse = self.status != FAIL
        corner = self._corner(adverse)
        for check in dict.fromkeys(check for trial in self.base for check in trial.margins):
            yield self._corner(adverse, check)
        crossed = [each for each in ranked if each.key == K][:CROSSED]
        for shares in itertools.product((0, 1), repeat=len(crossed)):
            yield {**corner, **{each: each.at(share) for each, share in zip(crossed, shares)}}
        yield {each: value for each, value in corner.items() if each.key in STRENGTHS}
        # A Latin hypercube, from the generator whose stream numpy keeps the same in every release.
        random, runs = np.random.RandomState(self._settings.seed), self._settings.runs
        free = sorted(each for each in ranked if each.key not in STRENGTHS)
        drawn = {each: (random.permutation(runs) + random.rand(runs)) / runs for each in free}
        for run in range(runs):
            yield {**corner, **{each: each.at(float(drawn[each][run])) for each in free}}
        for each, share in itertools.product(free, (0, 0.5, 1)):
            margin, nearest = min(self._runs, key=lambda run: abs(run[0] - 1))
            if abs(margin - 1) < NEAR:
                yield {**nearest, each: each.at(share)}

    def _changes_verdict(self, values: Values) -> bool:
        """Whether these values change the verdict. Sections are checked worst first."""
        trials: list[Trial] = []
        for index in sorted(range(len(self.base)), key=lambda index: self.base[index].margin):
            trials.append(self._checked(index, values))
            if self.status == FAIL == trials[-1].status and trials[-1].margin <= max(self.margins):
                break
        status = overall(each.status for each in trials)
        if status == ERROR:
            self.unfinished = next(each for each in trials if each.status == ERROR)
            return False
        self.margins.append(min(each.margin for each in trials))
        self._runs.append((self.margins[-1], values))
        # Weaker soil may turn a failure into an open question, which is no way out of it.
        changed = status != self.status and not (self.status == FAIL and self.margins[-1] < 1)
        if changed and not self.witness:
            self.witness = values
        return changed

    def _checked(self, index: int, values: Values) -> Trial:
        key = (
            index,
            tuple((each, values[each]) for each in self._constants[index] if each in values),
        )
        if key not in self._known:
            section = with_values(self._sections[index], values, self._settings)
            self._known[key] = self.solver.checked(section)
        return self._known[key]


def _verdict(variation: _Variation) -> tuple[str, str]:
    if variation.low:
        return ROBUST, tr(
            "It fails whatever the soil: the crest of {section} is below the design high water.",
            section=variation.low.name,
        )
    if variation.status in UNDECIDED:
        gaps = (gap_text(each) for each in variation.base if each.status == variation.status)
        return NO_VERDICT, next(gaps, tr("There is no section to work on."))
    if variation.status == NOT_REQUIRED:
        return NOT_REQUIRED, tr("No seepage check is required here.")
    if not variation.varied:
        return NOTHING_ASSUMED, tr("No soil constant that can be varied is assumed.")
    failing = variation.status == FAIL
    if variation.witness and failing:
        return HANGS, tr("It fails, but not with other plausible values of the assumed constants.")
    if variation.witness:
        return HANGS, tr("It passes, but not with other plausible values of the assumed constants.")
    if variation.unfinished:
        why = tr("A run did not finish, so the verdict cannot be called robust.")
        return NO_VERDICT, sentences(why, gap_text(variation.unfinished))
    if failing:
        return ROBUST, tr("It fails in every run over the ranges of the assumed constants.")
    return ROBUST, tr("It passes in every run over the ranges of the assumed constants.")


def _not_varied(sections: Sequence[Section]) -> list[str]:
    notes = [
        tr("the layering, the shape, the groundwater, the flood and the rain"),
        tr("constants from tests or from the user, constants of 0, and those of rock"),
    ]
    for section in sections:
        notes += section.assumptions
        for soil in section.soils:
            if not soil.logged:
                notes.append(tr("{name}: its soil is inferred, not logged", name=soil.name))
            if soil.sources.get("retention") in ASSUMED_SOURCES:
                notes.append(tr("{name}: its retention curve", name=soil.name))
    return list(dict.fromkeys(notes))
