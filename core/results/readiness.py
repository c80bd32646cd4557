"""What is missing or doubtful along a river, found without solving anything."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from ..base.aligning import padded
from ..base.language import tr
from ..base.terms import term
from ..drawing.legends import DOUBTFUL, MISSING, READINESS_LINES, READY
from ..errors import InputError
from ..io.tables import Table, table
from ..river.stretches import SectionCut
from ..section.file import section_from_dict, section_to_dict
from ..section.soil import ASSUMED_SOURCES
from ..steps.painting import CheckedSubReach, ScreenedRiver
from .fields import READINESS_FIELDS


def readiness_table(unsolved: ScreenedRiver) -> Table:
    """A line for each sub-reach, with what is missing or doubtful in its inputs."""
    rows = [_row(each) for each in unsolved.subreaches]
    return table("readiness", READINESS_FIELDS, rows, "LineString", [row["xy"] for row in rows])


def _row(each: CheckedSubReach) -> dict[str, Any]:
    cuts = [section.cut for section in each.sections]
    asked = (finding.reason for finding in each.findings if finding.question)
    missing = dict.fromkeys(filter(None, (*map(_missing, cuts), *asked)))
    doubts = dict.fromkeys(doubt for cut in cuts for doubt in _doubts(cut))
    return {
        **vars(each.subreach),
        "state": MISSING if missing else DOUBTFUL if doubts else READY,
        "missing": "\n".join(missing),
        "doubts": "\n".join(doubts),
    }


def _missing(cut: SectionCut) -> str:
    if cut.section is None:
        return cut.missing
    try:
        section_from_dict(
            section_to_dict(cut.section), tr("section {section_id}", section_id=cut.section_id)
        )
    except InputError as error:
        return str(error)
    return cut.section.no_data


def _doubts(cut: SectionCut) -> list[str]:
    doubts = [*cut.assumed.splitlines(), *cut.warnings.splitlines()]
    if cut.section and cut.section.high_water_z_m > cut.section.crest_z_m:
        doubts.insert(0, tr("The crest is below the design high water"))
    return doubts


def _kind(doubt: str) -> str:
    """What doubts that differ only in a number, or in the soil that they name, have in common."""
    sources = (term(source).lower() for source in ASSUMED_SOURCES)
    if doubt.endswith(tuple(tr("{constant} ({source})", constant="", source=s) for s in sources)):
        return "constants"
    return re.sub(r"[\d.]+", "", doubt.rpartition(": ")[2])


def readiness_lines(readiness: Table, most_doubts: int = 12) -> list[str]:
    """Every stretch that lacks something, the commonest doubts, and the km of each state."""
    rows: Sequence[dict[str, Any]] = readiness.rows
    lines = [
        tr(
            "missing: {bank}, km {start_km:.3f} to {end_km:.3f}: {reason}",
            bank=term(row["bank"]).lower(),
            start_km=row["start_km"],
            end_km=row["end_km"],
            reason=reason,
        )
        for row in rows
        for reason in (row["missing"] or "").splitlines()
    ]
    kinds: Counter[str] = Counter()
    examples: dict[str, str] = {}
    for row in rows:
        doubts = {_kind(text): text for text in (row["doubts"] or "").splitlines()}
        kinds.update(doubts.keys())
        examples = {**doubts, **examples}
    lines += [
        tr(
            "doubtful in {count} of {total} sub-reaches, such as: {example}",
            count=count,
            total=len(rows),
            example=examples[kind],
        )
        for kind, count in kinds.most_common(most_doubts)
    ]
    for state, look in READINESS_LINES.items():
        km = sum(row["end_km"] - row["start_km"] for row in rows if row["state"] == state)
        lines.append(f"  {padded(tr(look.label).lower(), 13)}{km:8.2f} km")
    return [*lines, tr("Nothing was solved.")]
