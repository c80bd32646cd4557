"""Findings and decisions as tables, alike in the summary and on the sheets."""

from __future__ import annotations

from collections.abc import Sequence

from ..base.language import tr
from ..base.terms import term
from ..base.verdicts import ERROR, NO_DATA
from ..checks.findings import Finding
from ..checks.markup import no_wrap, verdict
from ..checks.run import deciding
from ..checks.seismic.criteria import STAGE3
from ..checks.seismic.stages import is_indicative
from ..checks.wording import check_title, limit_text, value_text
from ..drawing.markup import Html, grid, joined, tag
from ..results.aliases import alias
from ..results.decisions.decision import ACTIONS, DecisionStatus


def findings_grid(findings: Sequence[Finding]) -> Html:
    # The third stage is the last: without a verdict it is set aside, and not overruled.
    standing = [*deciding(findings), *(each for each in findings if each.check == STAGE3.check)]
    overruled = tag("small", "\n", tr("A later check overrules this"))
    indicative = tag("small", "\n", tr("Indicative only"))
    rows = [
        (
            no_wrap(check_title(each.check)),
            value_text(each),
            limit_text(each),
            joined(
                verdict(each.status),
                indicative if is_indicative(each) else None if each in standing else overruled,
            ),
            "" if each.status in (NO_DATA, ERROR) else no_wrap(term(each.basis)),
            joined(each.reason, tag("small", "\n" * bool(each.reason), each.clause)),
        )
        for each in findings
    ]
    head = [alias(field) for field in ("check", "value", "limit", "status", "basis")]
    return grid([*head, tr("Reason, and standard")], rows, "findings") if rows else Html()


def decisions_grid(decision_statuses: Sequence[DecisionStatus]) -> Html:
    rows = [
        (
            no_wrap(tr(ACTIONS[status.decision.action])),
            no_wrap(status.decision.place()),
            status.decision.what(),
            status.decision.reason,
            no_wrap(tr("Applied") if status.applied else tag("strong", tr("Not applied"))),
            status.note,
        )
        for status in decision_statuses
    ]
    head = alias("action"), tr("Place"), tr("Change"), alias("reason"), tr("Outcome"), alias("note")
    return grid(head, rows, "decisions") if rows else Html()
