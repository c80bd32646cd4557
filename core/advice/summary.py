"""A river's answers in a few lines, for a console or a log."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice

from ..base.aligning import padded
from ..base.language import tr
from ..base.verdicts import FAIL, NOTICE
from ..checks.wording import check_title
from ..steps.painting import CheckedSubReach, bank_title
from . import wording
from .answers import Advice, sections_of
from .drilling.sites import HANGS, BoringSite
from .kinds import DANGER, DRILL, STRENGTHEN

MOST_LINES = 10


def river_lines(advice: Advice, question: str) -> list[str]:
    """The km of each outcome, then the repairs, the lowest levels or the next borings."""
    km: dict[str, float] = defaultdict(float)
    for each, found in advice.by_subreach(question).items():
        if question != STRENGTHEN:
            km[found.get("outcome", wording.NOT_ASKED)] += each.subreach.length_km
        elif each.status == FAIL:
            km[wording.repair_outcome(found)] += each.subreach.length_km
    if not km:
        return [tr("No sub-reach fails, so there is nothing to repair.")]
    lines = [f"{padded(wording.outcome_text(key), 34)}{long:8.2f} km" for key, long in km.items()]
    more = {STRENGTHEN: _repairs, DANGER: _levels, DRILL: _sites}[question]
    return [*lines, *more(advice), tr(NOTICE)]


def partial_warning(advice: Advice, question: str) -> str:
    """A warning if sub-reaches lack an answer, so that a partial ranking is not taken for all."""
    count = sum(
        not advice.of(question, each)
        for each in advice.screened.subreaches
        if sections_of(each) and (question != STRENGTHEN or each.status == FAIL)
    )
    warning = tr("Sub-reaches not yet worked out, and left out here: {count}", count=count)
    return warning if count else ""


def place_text(each: CheckedSubReach) -> str:
    sub = each.subreach
    return f"{sub.subreach_id} ({bank_title(each)} {sub.start_km:.2f}–{sub.end_km:.2f} km)"


def _repairs(advice: Advice) -> Iterator[str]:
    totals: Counter[str] = Counter()
    for each in advice.screened.subreaches:
        if best := wording.best_option(advice.found(STRENGTHEN, each)):
            totals.update(
                {key: v * each.subreach.length_m for key, v in best["quantities"].items()}
            )
            yield f"  {place_text(each)}: {wording.works_text(best)}"
    if totals:
        yield tr("In all: {amounts}", amounts=wording.quantities_text(totals))


def _levels(advice: Advice) -> Iterator[str]:
    yield tr("Where to patrol first")
    for each, rank in islice(advice.patrol_ranks.items(), MOST_LINES):
        found = advice.found(DANGER, each)
        what = f"{wording.level_text(found)}, {check_title(found['check'])}"
        yield f"{rank:4d}. {place_text(each)}: {what}"
    yield tr(wording.SEEPAGE_ONLY)


def _sites(advice: Advice) -> Iterator[str]:
    yield tr("Next borings")
    for site in advice.boring_sites[:MOST_LINES]:
        yield f"{site.rank:4d}. {site_text(advice, site)}"
    yield tr(wording.NO_PROBABILITY)


def site_text(advice: Advice, site: BoringSite) -> str:
    found = advice.found(DRILL, site.subreach)
    constant = wording.constant_text(found) if site.why == HANGS else ""
    return tr(
        "{bank} {km:.2f} km settles {settled_m:.0f} m ({why})",
        bank=bank_title(site.subreach),
        km=site.km,
        settled_m=site.settled_m,
        why=constant or tr(wording.WHYS[site.why]),
    )
