"""Checking and sizing structures, and what their findings add up to."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from itertools import chain, count
from typing import Any

from ..base.feedback import Feedback
from ..base.language import listed, mark, tr
from ..base.terms import term
from ..base.verdicts import ASSUMED, ERROR, FAIL, MEASURED, PASS, STATUSES, overall
from ..checks.findings import Criterion, Finding, Outcome
from ..checks.structure_kind import MOST_SIZED_WALLS, Kind, Sizing
from ..errors import SolverError
from .file import KINDS, WALL_KINDS, Structure

SIZING = mark("Sizing structures")

# These two never pass: they stand for what could not be checked at all.
INPUTS = Criterion("structure_inputs", mark("Structure's inputs"), ">=", "")
GROUND = Criterion("structure_ground", mark("Ground along the wall"), ">=", "")
CRITERIA = {
    criterion.check: criterion
    for criterion in (*(c for kind in KINDS.values() for c in kind.criteria), INPUTS, GROUND)
}


def margin_of(finding: Finding) -> float | None:
    """A finding's margin: 1 at the limit, less when worse. None where the ratio has no meaning."""
    criterion, value, limit = CRITERIA[finding.check], finding.value, finding.limit
    if value is None or limit is None or (value if criterion.upper else limit) <= 0:
        return None
    return criterion.margin(value, limit)


@dataclass(frozen=True, eq=False)
class StructureResult:
    name: str
    kind: Kind | None
    structure: Structure | None  # none, where the input was refused
    outcome: Outcome
    sizing: Sizing = field(default_factory=Sizing)
    source: str = ""  # the file, or the layer and row

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.outcome.findings

    @property
    def status(self) -> str:
        return overall(finding.status for finding in self.findings)

    @property
    def basis(self) -> str | None:
        if self.status not in (PASS, FAIL):
            return None
        return ASSUMED if any(each.basis == ASSUMED for each in self.findings) else MEASURED

    def severity(self, finding: Finding) -> tuple[int, float]:
        """A sort key that puts the worst finding first."""
        rule = self.kind and any(each.check == finding.check for each in self.kind.rules)
        margin = None if rule and finding.status == PASS else margin_of(finding)
        return STATUSES.index(finding.status), math.inf if margin is None else margin

    @property
    def governing(self) -> Finding:
        return min(self.findings, key=self.severity)

    @property
    def margin(self) -> float | None:
        return margin_of(self.governing)

    @property
    def warnings(self) -> list[str]:
        of_input = self.structure.warnings if self.structure else ()
        return list(
            dict.fromkeys((*of_input, *(text for f in self.findings for text in f.warnings)))
        )

    def to_dict(self) -> dict[str, Any]:
        """The object that `teibo structure --json` prints."""
        return {
            "name": self.name,
            "kind": self.kind.name if self.kind else None,
            "status": self.status,
            "governing": self.governing.check,
            "margin": self.margin,
            "basis": self.basis,
            "findings": [asdict(finding) for finding in self.findings],
            "sizing": asdict(self.sizing),
            "facts": self.outcome.facts,
            "assumed": list(self.outcome.assumed),
            "warnings": self.warnings,
            "source": self.source,
            **({"error": self.governing.reason} if self.governing.check == INPUTS.check else {}),
        }


def check_structure(structure: Structure, sizing: bool = True, source: str = "") -> StructureResult:
    """Check a structure, and size it if asked. Never raises, so a bad one does not stop a layer."""
    kind = structure.kind
    try:
        outcome = kind.check(structure.model)
    except Exception as error:
        stopped = (each.without_verdict(ERROR, _cause(error)) for each in kind.criteria)
        outcome, sizing = Outcome(tuple(stopped)), False
    sized = size_structure(structure) if sizing else Sizing()
    return StructureResult(structure.name, kind, structure, outcome, sized, source)


def size_structure(structure: Structure) -> Sizing:
    try:
        return structure.kind.size(structure.model)
    except Exception as error:
        return Sizing(reason=_cause(error))


def with_sizes(
    results: Sequence[StructureResult], feedback: Feedback, most_walls: int = MOST_SIZED_WALLS
) -> list[StructureResult]:
    """The results with all dams sized, and the worst walls: each costs dozens of checks."""
    walls = [each for each in results if each.structure and each.kind in WALL_KINDS]
    left = set(sorted(walls, key=lambda each: each.severity(each.governing))[most_walls:])
    unsized = Sizing(reason=tr("only the {count} worst walls are sized", count=most_walls))
    if left:
        feedback.warn(
            "Only the {count} worst walls are sized; for more, raise most_sized_walls",
            count=most_walls,
        )
    sized = []
    for done, result in enumerate(results):
        feedback.progress(SIZING, done, len(results))
        if result.structure and result.outcome.detail is not None:
            sizing = unsized if result in left else size_structure(result.structure)
            result = replace(result, sizing=sizing)
        sized.append(result)
    feedback.progress(SIZING, len(results), len(results))
    return sized


def refused(name: str, kind: Kind | None, cause: object, source: str = "") -> StructureResult:
    """The `error` result of a structure whose input was refused."""
    finding = INPUTS.without_verdict(ERROR, str(cause))
    return StructureResult(name, kind, None, Outcome((finding,)), source=source)


def named_apart(results: Sequence[StructureResult]) -> list[StructureResult]:
    """The results with repeated names numbered, since findings are joined by name."""
    taken: set[str] = set()
    apart = []
    for result in results:
        names = chain([result.name], (f"{result.name} ({number})" for number in count(2)))
        name = next(each for each in names if each not in taken)
        taken.add(name)
        apart.append(replace(result, name=name))
    return apart


def _cause(error: Exception) -> str:
    if isinstance(error, SolverError):
        return str(error)
    return tr("the calculation stopped: {error}", error=repr(error))


def least_sizes(result: StructureResult) -> list[tuple[str, float | None, float]]:
    """Each sized dimension's title, what it is now, and the least that it may be."""
    if not result.structure:
        return []
    titles = {each.key: each.title for each in result.structure.kind.dimensions}
    given, sized = result.structure.given, result.sizing.dimensions
    return [(titles[key], given.get(key), least) for key, least in sized.items()]


def sizing_text(result: StructureResult) -> str:
    sizes = listed(f"{title} = {least:g}" for title, _, least in least_sizes(result))
    return tr("; ").join(filter(None, (sizes, result.sizing.reason)))


def tally(results: Sequence[StructureResult]) -> str:
    """A line that counts the structures by verdict."""
    statuses = [each.status for each in results]
    counts = (
        f"{term(each).lower()} {statuses.count(each)}" for each in STATUSES if each in statuses
    )
    return tr("Structures: {count} ({counts})", count=len(results), counts=listed(counts) or "–")
