"""The answers as layers and tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..base.language import tr
from ..base.verdicts import FAIL
from ..io.tables import Table, table
from ..river.works import is_fill
from ..section.works.catalog import write_work
from ..steps.painting import CheckedSubReach
from . import fields, wording
from .answers import Advice, has_gaps
from .kinds import DANGER, DRILL, STRENGTHEN
from .wording import AnswerData

Row = dict[str, Any]


def advice_tables(advice: Advice) -> list[Table]:
    """The layers and tables of each kind of advice that has been worked out."""
    makers = {STRENGTHEN: _repairs, DANGER: _levels, DRILL: _drilling}
    asked = (make for question, make in makers.items() if question in advice.questions)
    return [each for make in asked for each in make(advice)]


def reason(each: CheckedSubReach, found: AnswerData) -> str:
    """An answer's reason, with a note if part of the sub-reach has no section."""
    gaps = tr(wording.GAPS) if found and has_gaps(each) else ""
    return f"{found.get('reason') or ''} {gaps}".strip()


def _row(each: CheckedSubReach, found: AnswerData) -> Row:
    return {
        **vars(each.subreach),
        **found,
        "outcome": found.get("outcome", wording.NOT_ASKED),
        "section_id": found.get("section"),
        "reason": reason(each, found),
    }


def _table(name: str, rows: Sequence[Row], geometry: str = "") -> Table:
    return table(
        name, fields.TABLE_FIELDS[name], rows, geometry, [row["xy"] for row in rows if geometry]
    )


def _repairs(advice: Advice) -> Iterator[Table]:
    rows, options, planned = [], [], []
    for each in (each for each in advice.screened.subreaches if each.status == FAIL):
        found, place = advice.found(STRENGTHEN, each), vars(each.subreach)
        best, long_m = wording.best_option(found), each.subreach.length_m
        cost = best.get("cost_per_m")
        rows.append(
            {
                **best,
                **_row(each, found),
                **{key: round(v * long_m, 1) for key, v in best.get("quantities", {}).items()},
                "outcome": wording.repair_outcome(found),
                "design": wording.works_text(best),
                "length_m": round(long_m, 1),
                "cost": None if cost is None else round(cost * long_m, 2),
                "remedies": "\n".join(wording.other_remedies(found)),
            }
        )
        options += [
            {
                **place,
                **option,
                "rank": rank,
                "design": wording.works_text(option),
                "quantities": wording.quantities_text(option.get("quantities") or {}),
            }
            for rank, option in enumerate(found.get("options", ()), 1)
        ]
        planned += [
            {**place, **write_work(work), "in_survey": "no" if is_fill(work.measure) else None}
            for work in wording.works_of(best)
        ]
    yield _table(fields.REPAIRS, rows, "LineString")
    yield _table(fields.OPTIONS, options)
    yield _table(fields.PLANNED, planned)


def _levels(advice: Advice) -> Iterator[Table]:
    rows = [
        {
            **_row(each, found),
            "rank": advice.patrol_ranks.get(each),
            "check": found["check"] if each in advice.patrol_ranks else None,
            "above_high_water_m": found.get("margin_m"),
            "complete": bool(found.get("complete")) and not has_gaps(each),
        }
        for each, found in advice.by_subreach(DANGER).items()
    ]
    yield _table(fields.LEVELS, rows, "LineString")


def _drilling(advice: Advice) -> Iterator[Table]:
    rows = [
        {
            **_row(each, found),
            "seepage_status": each.group_status("seepage"),
            "constant": wording.constant_text(found),
        }
        for each, found in advice.by_subreach(DRILL).items()
    ]
    yield _table(fields.SENSITIVITY, rows, "LineString")
    sites = [
        {
            **vars(site.subreach.subreach),
            **site._asdict(),
            "km": round(site.km, 3),
            "settled_m": round(site.settled_m),
            "constant": wording.constant_text(advice.found(DRILL, site.subreach)),
        }
        for site in advice.boring_sites
    ]
    yield _table(fields.SITES, sites, "Point")  # no-tr
