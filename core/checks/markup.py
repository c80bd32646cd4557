"""Verdicts, findings and decisions as markup, alike in the summary and on the sheets."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..base.language import tr
from ..base.terms import term
from ..base.verdicts import ASSUMED, FAIL, PASS
from ..drawing.legends import VERDICT_LINES
from ..drawing.markup import Html, grid, part, tag
from .calculation import Calculation, Step
from .findings import Finding
from .wording import check_title, limit_text, value_text


def no_wrap(*content: object) -> Html:
    """A name that a table should not wrap, unless it is very long."""
    return tag("span", content, class_="short")


def verdict_text(status: str, basis: str | None) -> str:
    assumed = basis == ASSUMED and status in (PASS, FAIL)
    return term(status) + (tr(", on assumed inputs") if assumed else "")


def verdict(status: str, basis: str | None = None) -> Html:
    kind = f"verdict {status}" if status in VERDICT_LINES else ""  # no-tr
    return tag("span", verdict_text(status, basis), class_=kind)


def value_and_limit(finding: Finding) -> str:
    """A finding's value, with its limit if it has a verdict."""
    if not limit_text(finding):
        return value_text(finding)
    return tr("{value} (limit {limit})", value=value_text(finding), limit=limit_text(finding))


def equation(text: str) -> Html:
    return tag("p", text, class_="formula")


def result_line(text: str, status: str) -> Html:
    """The line that ends a check's calculation: its result and its verdict."""
    return tag("p", tr("Result: {value}", value=text), " ", verdict(status))


def step_table(steps: Sequence[Step], number: Callable[[float], str]) -> Html:
    """A calculation's steps, with their values written by `number`. Blank if it has none."""
    rows = [(tr(each.label), each.formula, number(each.value), each.unit) for each in steps]
    head = tr("Quantity"), tr("Symbol or formula"), tr("Value"), tr("Unit")
    return grid(head, rows) if rows else Html()


def calculation_part(result: Calculation, number: Callable[[float], str], *first: object) -> Html:
    """A check's part of a sheet: anything `first`, its steps, then its value and verdict."""
    finding, text = result.finding, result.finding.reason
    if finding.value is not None:
        text = f"{value_and_limit(finding)} ({text})"
    working = first, step_table(result.steps, number), result_line(text, finding.status)
    return part(check_title(finding.check), working, whole=True)
