"""The codes of a verdict and of its basis, how verdicts add up, and what one says when open."""

from __future__ import annotations

from collections.abc import Iterable

from .language import mark, tr

PASS, FAIL, NOT_REQUIRED, NO_DATA, ERROR = "pass", "fail", "not_required", "no_data", "error"
STATUSES = (FAIL, ERROR, NO_DATA, PASS, NOT_REQUIRED)  # the first one present prevails
MEASURED, ASSUMED = "measured", "assumed"
NOTICE = mark("This is a screening. An engineer must review it.")
LEAST_HIGH_GROUND_M = 20.0  # ground that is shown for less may be a berm


def overall(statuses: Iterable[str | None]) -> str:
    """Nothing unchecked is a pass: no findings at all are `no_data`."""
    present = {status if status in STATUSES else NO_DATA for status in statuses}
    return next((status for status in STATUSES if status in present), NO_DATA)


def question_reason(asks: str, known: str, how: str) -> str:
    """A question that the data leave open, what is known meanwhile, and how to answer it."""
    return tr("{asks} {known}. {how}", asks=asks, known=known, how=how)
