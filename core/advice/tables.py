"""The answers as layers and tables."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..base.language import tr
from ..base.verdicts import FAIL
from ..io.tables import Table, table
from ..river.chainage.line import lengths_m
from ..river.works import is_fill
from ..section.works.catalog import write_work
from ..steps.painting import CheckedSubReach
from . import names
from .answers import Advice, has_gaps
from .fields import TABLE_FIELDS
from .kinds import DANGER, DRILL, STRENGTHEN
from .wording import (
    GAPS,
    NOT_ASKED,
    AnswerData,
    best_option,
    constant_text,
    other_remedies,
    patrol_order,
    quantities_text,
    repair_outcome,
    works_of,
    works_text,
)

Row = dict[str, Any]


def advice_tables(advice: Advice) -> list[Table]:
    """The layers and tables of each kind of advice that has been worked out."""
    asked = (make for question, make in _MAKERS.items() if question in advice.questions)
    return [each for make in asked for each in make(advice)]


def length_m(each: CheckedSubReach) -> float:
    """A sub-reach's length on the ground, which may differ from its official km."""
    return float(lengths_m(each.subreach.xy)[-1])


def reason(each: CheckedSubReach, found: AnswerData) -> str:
    """An answer's reason, with a note if part of the sub-reach has no section."""
    gaps = tr(GAPS) if found and has_gaps(each) else ""
    return f"{found.get('reason') or ''} {gaps}".strip()


def _row(each: CheckedSubReach, found: AnswerData) -> Row:
    return {
        **vars(each.subreach),
        **found,
        "outcome": found.get("outcome", NOT_ASKED),
        "section_id": found.get("section"),
        "reason": reason(each, found),
    }


def _table(name: str, rows: Sequence[Row], geometry: str = "") -> Table:
    return table(name, TABLE_FIELDS[name], rows, geometry, [row["xy"] for row in rows if geometry])


def _repairs(advice: Advice) -> Iterator[Table]:
    rows, options, planned = [], [], []
    for each in (each for each in advice.screened.subreaches if each.status == FAIL):
        found, place = advice.found(STRENGTHEN, each), vars(each.subreach)
        best, long_m = best_option(found), length_m(each)
        cost = best.get("cost_per_m")
        rows.append(
            {
                **best,
                **_row(each, found),
                **{key: round(v * long_m, 1) for key, v in best.get("quantities", {}).items()},
                "outcome": repair_outcome(found),
                "design": works_text(best),
                "length_m": round(long_m, 1),
                "cost": None if cost is None else round(cost * long_m, 2),
                "remedies": "\n".join(other_remedies(found)),
            }
        )
        options += [
            {
                **place,
                **option,
                "rank": rank,
                "design": works_text(option),
                "quantities": quantities_text(option.get("quantities") or {}),
            }
            for rank, option in enumerate(found.get("options", ()), 1)
        ]
        planned += [
            {**place, **write_work(work), "in_survey": "no" if is_fill(work.measure) else None}
            for work in works_of(best)
        ]
    yield _table(names.REPAIRS, rows, "LineString")
    yield _table(names.OPTIONS, options)
    yield _table(names.PLANNED, planned)


def _levels(advice: Advice) -> Iterator[Table]:
    subreaches = advice.screened.subreaches
    answers = [advice.found(DANGER, each) for each in subreaches]
    ranks = {index: rank for rank, index in enumerate(patrol_order(answers), 1)}
    rows = [
        {
            **_row(each, found),
            "rank": ranks.get(index),
            "check": found["check"] if index in ranks else None,
            "above_high_water_m": found.get("margin_m"),
            "complete": bool(found.get("complete")) and not has_gaps(each),
        }
        for index, (each, found) in enumerate(zip(subreaches, answers))
    ]
    yield _table(names.LEVELS, rows, "LineString")


def _drilling(advice: Advice) -> Iterator[Table]:
    rows = [
        {
            **_row(each, found),
            "seepage_status": each.group_status("seepage"),
            "constant": constant_text(found),
        }
        for each in advice.screened.subreaches
        for found in [advice.found(DRILL, each)]
    ]
    yield _table(names.SENSITIVITY, rows, "LineString")
    sites = [
        {
            **vars(site.subreach.subreach),
            **site._asdict(),
            "km": round(site.km, 3),
            "settled_m": round(site.settled_m),
            "constant": constant_text(advice.found(DRILL, site.subreach)),
        }
        for site in advice.boring_sites
    ]
    yield _table(names.SITES, sites, "Point")  # no-tr


_MAKERS: dict[str, Callable[[Advice], Iterator[Table]]] = {
    STRENGTHEN: _repairs,
    DANGER: _levels,
    DRILL: _drilling,
}
