"""A structure's findings and sizes in words, alike on the console, on the map and in the report."""

from __future__ import annotations

from collections.abc import Sequence

from ..base.language import listed, tr
from ..base.terms import term
from ..base.verdicts import STATUSES
from .run import StructureResult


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
