"""Why a section passes or fails: its findings, its α, and what was assumed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from html import escape

from qgis.PyQt.QtWidgets import QTextBrowser

from ..core.base.language import tr
from ..core.base.terms import term
from ..core.base.verdicts import FAIL, PASS
from ..core.checks.findings import Finding
from ..core.checks.groups import group_title
from ..core.checks.run import deciding, of_stretch
from ..core.checks.wording import check_title, limit_text, value_text
from ..core.drawing.legends import VERDICT_LINES
from ..core.report.sheet import differences
from ..core.report.sheet_inputs import alpha_lines
from ..core.river.stretches import CLASS_SEPARATOR, WORKS
from ..core.steps.painting import CheckedSubReach, severity
from .preview import SectionPreview
from .session import Session

_SHARES = (40, 17, 20, 23)


class TextPage(QTextBrowser):
    def __init__(self, session: Session, preview: SectionPreview) -> None:
        super().__init__()
        self.session, self.preview = session, preview
        self.setOpenLinks(False)
        self.setStyleSheet("QTextBrowser { background: white; color: #222; }")  # no-tr
        preview.changed.connect(self._show)

    def parts(self, subreach: CheckedSubReach) -> Iterator[str]:
        raise NotImplementedError

    def _show(self) -> None:
        scrolled, subreach = self.verticalScrollBar().value(), self.session.subreach
        self.setHtml("".join(self.parts(subreach)) if subreach else "")
        self.verticalScrollBar().setValue(scrolled if self.preview.trying else 0)


class FindingsPage(TextPage):
    def parts(self, subreach: CheckedSubReach) -> Iterator[str]:
        preview, chosen = self.preview, self.session.section
        stored = findings = chosen.findings if chosen else ()
        yield from map(_note, subreach.warnings)
        if preview.trying:
            findings = preview.solved.findings if preview.solved else ()
        elif preview.solved and not differences(stored, preview.solved.findings):
            # In today's language.
            findings = (*filter(of_stretch, stored), *preview.solved.findings)
        elif preview.solved:
            yield _note(
                tr("Solved now, this section gives other findings than the stored ones below")
            )
        yield _table(findings, stored if preview.trying else ())
        warnings = chosen.cut.warnings.splitlines() if chosen else []
        warnings += [text for finding in findings for text in finding.warnings]
        yield _list(tr("Warnings"), dict.fromkeys(warnings))


class AssumptionsPage(TextPage):
    def parts(self, subreach: CheckedSubReach) -> Iterator[str]:
        sub, solved, chosen = subreach.subreach, self.preview.solved, self.session.section
        yield _list(tr("Factors α and the required Fs"), alpha_lines(sub))
        assumed = chosen.cut.assumed.splitlines() if chosen else []
        yield _list(tr("Assumed inputs"), solved.assumed if solved else assumed)
        classes = ((group, sub.class_in(group)) for group in subreach.groups)
        yield _list(
            tr("Countermeasures already built"),
            filter(None, sub.class_in(WORKS).split(CLASS_SEPARATOR)),
        )
        yield _list(
            tr("Sub-reach"), (f"{group_title(group)}: {text}" for group, text in classes if text)
        )


def _note(text: str) -> str:  # no-tr
    return f'<table width="100%" bgcolor="#FFF3CD" cellpadding="4"><tr><td>{escape(text)}</table>'


def _table(findings: Sequence[Finding], before: Sequence[Finding]) -> str:  # no-tr
    """The findings as HTML: the worst first, and last those that a later stage has overruled."""
    counted = deciding(findings)
    earlier = {finding.check: finding for finding in before}
    heads = (tr("Check"), tr("Value"), tr("Must be"), tr("Verdict"))
    rows = [
        _rows(finding, earlier.get(finding.check), finding in counted)
        for finding in sorted(findings, key=lambda each: (each not in counted, severity(each)))
    ]
    if not rows:
        return ""
    head = "".join(
        f'<td width="{share}%" style="color:#666">{escape(text)}</td>'
        for text, share in zip(heads, _SHARES)
    )
    return f'<table width="100%" cellspacing="0" cellpadding="2"><tr>{head}{"".join(rows)}</table>'


def _rows(finding: Finding, before: Finding | None, counts: bool) -> str:  # no-tr
    colour = (
        VERDICT_LINES[finding.status].colour
        if counts and finding.status in (PASS, FAIL)
        else "#555"
    )
    value, verdict = _bare(value_text(finding), finding), escape(term(finding.status))
    verdict = f"<b>{verdict}</b>" if finding.status in (PASS, FAIL) else f"<small>{verdict}</small>"
    unit = escape(f" ({finding.unit})") if finding.unit and value else ""
    if before and value_text(before) and value_text(before) != value_text(finding):
        value = f"<s>{_bare(value_text(before), before)}</s> {value}"
    return (
        f'<tr bgcolor="#F2F2F2"><td><b>{escape(check_title(finding.check))}</b>{unit}</td>'
        f"<td>{value}</td><td>{_bare(limit_text(finding), finding)}</td>"
        f'<td style="color:{colour}">{verdict}</td></tr>'
        f'<tr><td colspan="4" style="color:#555"><small>{escape(finding.reason)}'
        f' <span style="color:#777">[{escape(finding.clause)}]</span></small></td></tr>'
    )


def _bare(text: str, finding: Finding) -> str:
    """A value without its unit, which stands beside the check's name as the columns are narrow."""
    return escape(text.removesuffix(f" {finding.unit}"))


def _list(title: str, lines: Iterable[str]) -> str:  # no-tr
    items = "".join(f"<tr><td>•&nbsp;</td><td>{escape(line)}</td></tr>" for line in lines)
    head = f'<p style="margin-top:8px; margin-bottom:1px"><b>{escape(title)}</b></p>'
    return f'{head}<table cellspacing="0">{items}</table>' if items else ""
