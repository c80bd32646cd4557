"""One section's seepage findings under a trial flood, soil or repair, and the search for the step
at which they turn from good to bad."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..base.language import listed, tr
from ..base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS, overall
from ..checks import criteria
from ..checks.findings import Finding
from ..checks.groups import CRITERIA
from ..checks.run import check_section, findings_of, unchecked
from ..checks.seepage.check import needs_fine_accuracy, solve
from ..checks.seepage.settings import DEFAULT, FINE, Accuracy
from ..checks.settings import CheckSettings
from ..checks.wording import check_title
from ..section.model import Section

UNDECIDED = (ERROR, NO_DATA)
OVERTOPPING = criteria.OVERTOPPING.check
MOST_MARGIN = 99.0  # a gradient of 0 has no end of margin

GUESSES = 4  # after so many by interpolation, every other one halves the bracket


@dataclass(frozen=True)
class Trial:
    """The seepage findings of one trial. Overtopping is not among them."""

    name: str
    findings: tuple[Finding, ...]
    accuracy: Accuracy | None = None  # of the last solve, if one finished

    @property
    def status(self) -> str:
        return overall(finding.status for finding in self.findings)

    @property
    def passes(self) -> bool:
        return self.status in (PASS, NOT_REQUIRED)

    @property
    def margins(self) -> dict[str, float]:
        """Each check's margin: 1 at the limit, less when worse. An open question counts with its
        adverse answer."""
        return {
            f.check: min(CRITERIA[f.check].margin(f.value, f.limit), MOST_MARGIN)
            for f in self.findings
            if (f.status in (PASS, FAIL) or f.question)
            and f.value is not None
            and f.limit is not None
        }

    @property
    def margin(self) -> float:
        return min(self.margins.values(), default=math.inf)

    @property
    def failed(self) -> list[str]:
        """The ids of the failed checks, worst first."""
        failed = (finding.check for finding in self.findings if finding.status == FAIL)
        return sorted(failed, key=lambda check: self.margins[check])

    @property
    def failed_titles(self) -> str:
        return listed(map(check_title, self.failed))

    @property
    def gap(self) -> Finding | None:
        """A finding without a verdict, if there is one."""
        return next((f for s in UNDECIDED for f in self.findings if f.status == s), None)


class Solver:
    """Solves sections, and counts them."""

    def __init__(self, check: CheckSettings) -> None:
        self.check, self.solves = check, 0
        self.first = FINE if check.accuracy == FINE.name else DEFAULT  # of a check's solves

    def checked(self, section: Section) -> Trial:
        """The section's seepage findings, exactly as the checks give them."""
        result = check_section(section, self.check, ["seepage"])
        accuracy = None
        if result.details["seepage"]:
            accuracy = FINE if result.facts["accuracy"] == FINE.name else DEFAULT
            self.solves += 1 if accuracy == self.first else 2
        return Trial(section.name, tuple(findings_of("seepage", result.findings)), accuracy)

    def unexempted(self, section: Section) -> Trial:
        """Findings as accurate as `checked` gives, without the exemption for 掘込."""
        if self.check.accuracy != FINE.name:
            trial = self.at(section)
            if not needs_fine_accuracy(trial.findings):
                return trial
        return self.at(section, FINE)

    def at(self, section: Section, accuracy: Accuracy = DEFAULT) -> Trial:
        """One solve, with no second look at a close value and no exemption for 掘込."""
        self.solves += 1
        try:
            outcome = solve(section, self.check, accuracy)
        except Exception as error:  # as in check_section: one bad trial never stops a river
            findings = unchecked(["seepage"], ERROR, str(error) or repr(error))
            return Trial(section.name, tuple(findings))
        return Trial(section.name, outcome.findings, accuracy)


def holds(trial: Trial) -> bool:
    """Whether nothing fails or ends in error. A pass needs more: see `Trial.passes`."""
    return trial.status not in (FAIL, ERROR)


def overtopped(section: Section) -> bool:
    return section.high_water_z_m > section.crest_z_m


def gap_text(trial: Trial) -> str:
    """Why a trial is no pass though nothing fails."""
    if not trial.gap:
        return ""
    return tr("{section} has no verdict: {cause}.", section=trial.name, cause=trial.gap.reason)


def json_number(value: float | None, decimals: int = 4) -> float | None:
    """A number that JSON can hold."""
    return None if value is None or not math.isfinite(value) else round(float(value), decimals)


def bisect_steps(
    steps: Sequence[float],
    trial: Callable[[int], Trial],
    is_good: Callable[[Trial], bool],
    good: int,
    bad: int,
) -> tuple[int, int]:
    """Narrow two indices into `steps`, `good` and `bad` in either order, until they are neighbours.

    `trial` is called again for steps that it has solved, so it should cache them.
    """
    latest, count = (good, bad), 0
    while abs(good - bad) > 1:
        inner = range(min(good, bad) + 1, max(good, bad))
        guess = (good + bad) // 2
        if count < GUESSES or count % 2:
            for pair in (latest, (good, bad)):
                found = _limits_reached(trial(bad).failed, *((steps[i], trial(i)) for i in pair))
                found = [at for at in found if (at - steps[good]) * (at - steps[bad]) <= 0]
                if found:
                    first = min(found, key=lambda at: abs(at - steps[good]))
                    guess = min(inner, key=lambda index: abs(steps[index] - first))
                    break
        moved_good = is_good(trial(guess))
        latest = (latest[1] if count else bad if moved_good else good), guess
        good, bad = (guess, bad) if moved_good else (good, guess)
        count += 1
    return good, bad


def _limits_reached(
    checks: Sequence[str], one: tuple[float, Trial], other: tuple[float, Trial]
) -> list[float]:
    """Where each check reaches its limit, by linear interpolation between two trials."""
    found = []
    for check in checks:
        if all(check in trial.margins for _, trial in (one, other)):
            power = -1 if CRITERIA[check].upper else 1
            first, second = (max(t.margins[check], 1e-9) ** power - 1 for _, t in (one, other))
            if first != second:
                found.append(one[0] + (other[0] - one[0]) * first / (first - second))
    return found
