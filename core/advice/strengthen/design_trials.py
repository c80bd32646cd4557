"""Works tried on a set of sections: whether they fit, and what the checks make of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...base.language import tr
from ...base.verdicts import ERROR, FAIL, STATUSES
from ...checks.findings import Finding
from ...checks.groups import CRITERIA
from ...checks.seepage.countermeasure_checks import drain_finding, drain_path
from ...checks.seepage.criteria import DRAIN_GRADIENT
from ...checks.seepage.settings import DEFAULT, FINE, Accuracy
from ...errors import InputError
from ...section.model import Section
from ...section.works.build import LandTaken, build, land_taken_m
from ...section.works.catalog import Work
from ..settings import NO_LAND_LIMIT_M, StrengthenSettings
from ..trials import Solver, Trial, holds, overtopped

Works = tuple[Work, ...]
Bias = dict[str, float]  # by check: a better margin over a rougher one
COARSE = Accuracy("coarse", mesh=1.6, step=2.0, search=1.6)  # takes 0.4 of the default's time
COARSE_DOUBT = 0.97  # a coarse margin under this is a failure at any accuracy
DOUBT = 0.003  # a forecast that fails by less than this is put to the checks themselves
CLOSE = (0.94, 1.14)  # margins at which a forecast expects the checks to solve again, finely
FAR = 1.5  # a wider margin says nothing of the bias at the limit
PLANNED = 0.9  # share of the solves allowed; the rest is to make a design that holds the smallest


class OutOfEffortError(Exception):
    """The next solve would go over `effort_checks`."""


class DesignTrials:
    """Trial designs on a sub-reach. Sizes are searched coarsely on the governing sections, refined
    there at the default accuracy, and confirmed by the checks on all sections.

    Once a design holds, whatever would go over the effort allowed raises OutOfEffortError.
    """

    def __init__(
        self,
        sections: Sequence[Section],
        before: Sequence[Trial],
        solver: Solver,
        settings: StrengthenSettings,
    ) -> None:
        self.sections, self.solver = sections, solver
        self._limits_m = settings.land_limit_m, settings.river_limit_m
        self.before, self._before = worst(before), before
        indices = (
            min(range(len(before)), key=lambda index: before[index].margins.get(check, 1))
            for check in self.before.failed
        )
        self._governing = list(dict.fromkeys(indices))
        self._most_solves = settings.effort_checks * solver.solves  # so far, those of one check
        self._misfits: dict[Works, str] = {}
        self._coarse: dict[tuple[Works, int], Trial] = {}
        self._refined: dict[tuple[Works, int], Trial] = {}
        self.confirmed: dict[Works, Trial] = {}
        # By measures and section. With no measures, it is what any others start from.
        self._coarse_bias: dict[tuple[tuple[str, ...], int], Bias] = {}
        self._refined_bias: dict[tuple[tuple[str, ...], int], Bias] = {}

    @property
    def any_holds(self) -> bool:
        return any(map(holds, self.confirmed.values()))

    def affords(self, solves: float, share: float = PLANNED) -> bool:
        """Whether so many more solves stay within this share of those allowed."""
        return self.solver.solves + solves <= share * self._most_solves

    def need(self, works: Works, solves: int) -> None:
        """Raise OutOfEffortError if so many more solves are not allowed."""
        held = [_measures(each) for each, trial in self.confirmed.items() if holds(trial)]
        if held and not self.affords(solves, 1.0 if _measures(works) in held else PLANNED):
            raise OutOfEffortError

    def confirming_solves(self, works: Works) -> int:
        """About how many `refine` and `confirm` will take."""
        refining = sum((works, index) not in self._refined for index in self._governing)
        return refining + sum(self._check_solves(works, i) for i in range(len(self.sections)))

    def land(self, works: Works) -> LandTaken:
        taken = [land_taken_m(section, works) for section in self.sections]
        return LandTaken(*(round(max(side), 3) for side in zip(*taken)))

    def misfit(self, works: Works) -> str:
        """Why these works cannot be built on every section; blank if they can."""
        if works not in self._misfits:
            self._misfits[works] = self._unbuildable(works) or self._too_wide(works)
        return self._misfits[works]

    def over_limit(self, works: Works) -> bool:
        """Whether only a limit on land keeps these works from being built."""
        return bool(self.misfit(works)) and not self._unbuildable(works)

    def forecast(self, works: Works) -> Trial:
        """The likely findings with these works; once confirmed, the real ones."""
        if works in self.confirmed:
            return self.confirmed[works]
        return worst([self._forecast(works, index) for index in self._governing])

    def promising(self, works: Works) -> bool:
        """Whether the forecast holds, found with the fewest solves."""
        if works in self.confirmed:
            return holds(self.confirmed[works])
        return all(holds(self._forecast(works, index)) for index in self._governing)

    def refine(self, works: Works) -> bool:
        """Solve at the default accuracy, unless it surely fails. True if any solve was new."""
        if works in self.confirmed or any(self._surely_fails(works, i) for i in self._governing):
            return False
        left = [index for index in self._governing if (works, index) not in self._refined]
        for index in sorted(left, key=lambda index: self._forecast(works, index).margin):
            trial = self._refined[works, index] = self._solved(works, index, DEFAULT)
            self._coarse_bias[_measures(works), index] = _bias(trial, self._coarse[works, index])
            if self._surely_fails(works, index):
                break
        return bool(left)

    def confirm(self, works: Works) -> Trial:
        """Run the real checks with these works, up to the first section that does not hold."""
        if works not in self.confirmed:
            trials = []
            for index in dict.fromkeys([*self._governing, *range(len(self.sections))]):
                trials.append(self._checked(works, index))
                if not holds(trials[-1]):
                    self._governing = list(dict.fromkeys([index, *self._governing]))
                    break
            self.confirmed[works] = worst(trials)
        return self.confirmed[works]

    def _surely_fails(self, works: Works, index: int) -> bool:
        trial = self._forecast(works, index)
        if (works, index) in self._refined:
            return not holds(trial)
        return trial.status != ERROR and all(
            each.margin < COARSE_DOUBT for each in (trial, self._coarse[works, index])
        )

    def _forecast(self, works: Works, index: int) -> Trial:
        trial = self._refined.get((works, index))
        if trial is None:
            if ((), index) not in self._coarse_bias:
                coarse = self._solved((), index, COARSE)
                self._coarse_bias[(), index] = _bias(self._before[index], coarse)
            if (works, index) not in self._coarse:
                self._coarse[works, index] = self._solved(works, index, COARSE)
            bias = self._coarse_bias.get((_measures(works), index), self._coarse_bias[(), index])
            trial = _corrected(self._coarse[works, index], bias)
        bias = self._refined_bias.get(
            (_measures(works), index), self._refined_bias.get(((), index), {})
        )
        return _corrected(trial, bias) if _close(trial) else trial

    def _solved(self, works: Works, index: int, accuracy: Accuracy) -> Trial:
        self.need(works, 1)
        return self.solver.at(build(self.sections[index], works), accuracy)

    def _checked(self, works: Works, index: int) -> Trial:
        self.need(works, self._check_solves(works, index))
        trial = self.solver.checked(build(self.sections[index], works))
        refined = self._refined.get((works, index))
        if refined and trial.accuracy == FINE:
            bias = {check: (1 + DOUBT) * ratio for check, ratio in _bias(trial, refined).items()}
            self._refined_bias[_measures(works), index] = self._refined_bias[(), index] = bias
        return trial

    def _check_solves(self, works: Works, index: int) -> int:
        """The solves that a check takes: two if a close value is likely to be solved again."""
        known = (works, index) in self._refined or (works, index) in self._coarse
        again = known and self.solver.first != FINE and not overtopped(self.sections[index])
        return 2 if again and _close(self._forecast(works, index)) else 1

    def _unbuildable(self, works: Works) -> str:
        for section in self.sections:
            try:
                path = drain_path(build(section, works))
            except InputError as error:
                return tr("{section}: {cause}.", section=section.name, cause=error)
            if path and drain_finding(path).status == FAIL:
                return tr(
                    "{section}: the mean gradient to the drain would be 0.3 or more.",
                    section=section.name,
                )
        return ""

    def _too_wide(self, works: Works) -> str:
        if min(self._limits_m) >= NO_LAND_LIMIT_M:
            return ""
        return too_wide(self.land(works), self._limits_m)


def too_wide(land: LandTaken, limits_m: Sequence[float]) -> str:
    """Why works take more land than the limits allow; blank if they do not."""
    for taken_m, limit_m in zip(land, limits_m):
        if taken_m > limit_m + 1e-6:
            return tr(
                "It takes {taken_m:.1f} m of ground, over the limit of {limit_m:g} m.",
                taken_m=taken_m,
                limit_m=limit_m,
            )
    return ""


def worst(trials: Sequence[Trial]) -> Trial:
    """Each check's worst finding, under the name of the section that governs."""
    found: dict[str, tuple[tuple[int, float], Finding]] = {}
    for trial in trials:
        for finding in trial.findings:
            rank = STATUSES.index(finding.status), trial.margins.get(finding.check, 0)
            if finding.check not in found or rank < found[finding.check][0]:
                found[finding.check] = rank, finding
    governing = min(trials, key=lambda trial: (STATUSES.index(trial.status), trial.margin))
    return Trial(governing.name, tuple(finding for _, finding in found.values()))


def _measures(works: Works) -> tuple[str, ...]:
    return tuple(work.measure for work in works)


def _close(trial: Trial) -> bool:
    return CLOSE[0] < trial.margin < CLOSE[1]


def _bias(better: Trial, rougher: Trial) -> Bias:
    return {
        check: margin / max(rougher.margins[check], 1e-9)
        for check, margin in better.margins.items()
        if check in rougher.margins and check != DRAIN_GRADIENT.check and margin < FAR
    }


def _corrected(trial: Trial, bias: Bias) -> Trial:
    """The trial with each margin multiplied by the bias that was seen on a similar design."""
    findings = []
    for finding in trial.findings:
        if finding.check in bias and finding.value is not None and finding.limit is not None:
            criterion = CRITERIA[finding.check]
            value = finding.value * max(bias[finding.check], 1e-9) ** (-1 if criterion.upper else 1)
            finding = criterion.judge(value, finding.limit, finding.reason)
        findings.append(finding)
    return replace(trial, findings=tuple(findings))
