"""Findings in words, alike in the dock and the reports."""

from __future__ import annotations

from ..base.language import tr
from ..base.verdicts import FAIL, PASS
from .findings import Finding, criterion_of

_SENSES = {">=": "≥", ">": ">", "<": "<", "<=": "≤"}


def check_title(check: str) -> str:
    criterion = criterion_of(check)
    return tr(criterion.title) if criterion else check


def value_text(finding: Finding) -> str:
    if finding.value is None:
        return ""
    return f"{finding.value:.{_decimals(finding)}f} {finding.unit}".strip()


def _decimals(finding: Finding) -> int:
    """Enough decimals to tell a value from its limit, since verdicts are unrounded."""
    value, limit = finding.value or 0.0, finding.limit
    decimals = 2 if finding.unit == "m" or abs(value) >= 10 else 3
    while limit is not None and value != limit and decimals < 8:
        if round(value, decimals) != round(limit, decimals):
            break
        decimals += 1
    return decimals


def limit_text(finding: Finding) -> str:
    if finding.limit is None or finding.status not in (PASS, FAIL):
        return ""
    criterion = criterion_of(finding.check)
    sense = _SENSES[criterion.sense] if criterion else ""
    limit = f"{round(finding.limit, _decimals(finding)):.10g}"
    return f"{sense} {limit if '.' in limit else limit + '.0'} {finding.unit}".strip()


def own_reason(finding: Finding) -> str:
    """A finding's reason without its assumptions, which a sheet lists only once."""
    return finding.reason.partition(tr("{reason}. Assumed: {assumed}", reason="", assumed=""))[0]


def value_or_reason(finding: Finding) -> str:
    """A finding's value against its limit, or else its reason."""
    if not limit_text(finding):
        return own_reason(finding)
    return tr("{value} (limit {limit})", value=value_text(finding), limit=limit_text(finding))
