"""The codes of a verdict and of its basis, and how verdicts add up."""

from __future__ import annotations

from collections.abc import Iterable

from .language import mark

PASS, FAIL, NOT_REQUIRED, NO_DATA, ERROR = "pass", "fail", "not_required", "no_data", "error"
STATUSES = (FAIL, ERROR, NO_DATA, PASS, NOT_REQUIRED)  # the first one present prevails
MEASURED, ASSUMED = "measured", "assumed"


def overall(statuses: Iterable[str | None]) -> str:
    """Nothing unchecked is a pass: no findings at all are `no_data`."""
    present = {status if status in STATUSES else NO_DATA for status in statuses}
    return next((status for status in STATUSES if status in present), NO_DATA)


NOTICE = mark("This is a screening. An engineer must review it.")
