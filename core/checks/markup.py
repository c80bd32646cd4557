"""Verdicts, findings and decisions as markup, alike in the summary and on the sheets."""

from __future__ import annotations

from ..base.language import tr
from ..base.terms import term
from ..base.verdicts import ASSUMED, FAIL, PASS
from ..drawing.looks import LOOKS
from ..drawing.markup import Html, tag
from .findings import Finding
from .wording import limit_text, value_text


def short(*content: object) -> Html:
    """A name that a table should not wrap, unless it is very long."""
    return tag("span", content, class_="short")


def verdict_text(status: str, basis: str | None) -> str:
    assumed = basis == ASSUMED and status in (PASS, FAIL)
    return term(status) + (tr(", on assumed inputs") if assumed else "")


def verdict(status: str, basis: str | None = None) -> Html:
    kind = f"verdict {status}" if status in LOOKS else ""  # no-tr
    return tag("span", verdict_text(status, basis), class_=kind)


def compared(finding: Finding) -> str:
    """Its value, and what that has to be."""
    if not limit_text(finding):
        return value_text(finding)
    return tr("{value} (limit {limit})", value=value_text(finding), limit=limit_text(finding))
