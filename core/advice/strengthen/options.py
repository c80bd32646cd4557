"""A design as the reader gets it: dimensions, quantities, cost and checks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import Any

from ...base.language import join_text, tr
from ...base.verdicts import FAIL, NO_DATA, NOT_REQUIRED, PASS
from ...errors import InputError
from ...section.model import Section
from ...section.works.build import QUANTITIES, build, quantities
from ...section.works.catalog import write_work
from ..trials import Trial, json_number
from .design_trials import DesignTrials, Works


def design_summary(
    works: Works, sections: Sequence[Section], prices: Mapping[str, float] | None
) -> dict[str, Any]:
    """A design's dimensions, quantities and cost. Works that do not fit have only dimensions."""
    dimensions = {
        f"{work.measure}_{key}" if len(works) > 1 else key: value
        for work in works
        for key, value in work.dimensions.items()
    }
    try:
        per_section = [quantities(section, works) for section in sections]
    except InputError:
        per_section = []
    keys = [key for key in QUANTITIES if any(key in on_section for on_section in per_section)]
    amounts = {
        key: round(fmean(on_section.get(key, 0.0) for on_section in per_section), 3) for key in keys
    }
    unpriced = [key for key in amounts if key not in prices] if prices else []
    cost = None
    if prices and amounts and not unpriced:
        cost = sum(amount * prices[key] for key, amount in amounts.items())
    return {
        "measure": "+".join(work.measure for work in works),
        "title": join_text(" + ", (work.title for work in works)),
        **dimensions,
        "works": [write_work(work) for work in works],
        "quantities": amounts,
        "cost_per_m": json_number(cost, 2),
        "unpriced": unpriced,
    }


def before_and_after(
    design_trials: DesignTrials, works: Works, after: Trial | None
) -> dict[str, Any]:
    """A design's land taken, and each check before and after. `after` is None if not solved."""
    land: Sequence[float | None]
    try:
        land = design_trials.land(works)
        notes = [
            note for each in design_trials.sections for note in _new_notes(each, build(each, works))
        ]
    except InputError:
        land, notes = (None, None), []
    before = {finding.check: finding for finding in design_trials.before.findings}
    checks = []
    for new in after.findings if after else ():
        old = before.get(new.check)
        if new.status != NOT_REQUIRED or (old and old.status != NOT_REQUIRED):
            limit = new.limit if new.limit is not None or not old else old.limit
            values = {"limit": limit, "before": old.value if old else None, "after": new.value}
            checks.append({"check": new.check, **values, "status": new.status})
    return {
        "land_m": land[0],
        "river_m": land[1],
        "checks": checks,
        "margin": json_number(after.margin) if after else None,
        "governing": after.name if after else design_trials.before.name,
        "notes": list(dict.fromkeys(notes)),
    }


def ranked(options: Sequence[dict[str, Any]], by_cost: bool) -> list[dict[str, Any]]:
    """The options, best first: by cost, or in the order tried. One without a price is not cheap."""

    def rank(option: dict[str, Any]) -> tuple[Any, ...]:
        cost = option["cost_per_m"]
        if not option["holds"] and option["status"] != NO_DATA:
            return 2, option["status"] == FAIL, -(option["margin"] or 0)
        by_price = (cost is None, cost or 0) if by_cost else ()
        return int(not option["holds"]), option["status"] != PASS, *by_price

    return sorted(options, key=rank)


def ranking(by_cost: bool) -> str:
    """The sentence that says how the options are ranked."""
    if by_cost:
        return tr("Cheapest first, by your unit prices; one that lacks a price follows the rest.")
    return tr(
        "Not ranked by size or cost. Enlargement comes first, as the standard prefers it unless "
        "land is tight; then berm, drain, cutoff, blanket, cover, paving, wells, and pairs. Give "
        "unit prices to rank by cost, or a limit on land."
    )


def _new_notes(old: Section, new: Section) -> list[str]:
    known = {*old.warnings, *old.assumed()}
    return [note for note in (*new.warnings, *new.assumed()) if note not in known]
