"""Verdicts, findings and decisions as markup, alike in the summary and on the sheets."""

from __future__ import annotations

from collections.abc import Sequence

from ..base.language import tr
from ..base.terms import term
from ..drawing.looks import LOOKS
from ..drawing.markup import Html, grid, joined, tag
from ..results.aliases import alias
from ..results.decisions.decision import ACTIONS, Ruling
from .findings import ASSUMED, ERROR, FAIL, NO_DATA, PASS, Finding
from .run import deciding
from .seismic.criteria import STAGE3
from .seismic.stages import is_indicative
from .wording import check_title, limit_text, value_text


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


def findings_grid(findings: Sequence[Finding]) -> Html:
    # The third stage is the last: without a verdict it is set aside, and not overruled.
    standing = [*deciding(findings), *(each for each in findings if each.check == STAGE3.check)]
    overruled = tag("small", "\n", tr("A later check overrules this"))
    indicative = tag("small", "\n", tr("Indicative only"))
    rows = [
        (
            short(check_title(each.check)),
            value_text(each),
            limit_text(each),
            joined(
                verdict(each.status),
                indicative if is_indicative(each) else None if each in standing else overruled,
            ),
            "" if each.status in (NO_DATA, ERROR) else short(term(each.basis)),
            joined(each.reason, tag("small", "\n" * bool(each.reason), each.clause)),
        )
        for each in findings
    ]
    head = [alias(field) for field in ("check", "value", "limit", "status", "basis")]
    return grid([*head, tr("Reason, and standard")], rows, "findings") if rows else Html()


def decisions_grid(rulings: Sequence[Ruling]) -> Html:
    rows = [
        (
            short(tr(ACTIONS[ruling.decision.action])),
            short(ruling.decision.place()),
            ruling.decision.what(),
            ruling.decision.reason,
            short(tr("Applied") if ruling.applied else tag("strong", tr("Not applied"))),
            ruling.note,
        )
        for ruling in rulings
    ]
    head = alias("action"), tr("Place"), tr("Change"), alias("reason"), tr("Outcome"), alias("note")
    return grid(head, rows, "decisions") if rows else Html()
