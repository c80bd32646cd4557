"""The dock's right side: the section that is shown, why it passes or fails, and its constants."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QTabWidget,
    QTextBrowser,
    QToolButton,
    QWidget,
)

from ..core.base.language import listed, tr
from ..core.base.terms import term
from ..core.base.verdicts import ASSUMED, FAIL, PASS
from ..core.checks.findings import Finding
from ..core.checks.groups import group_title
from ..core.checks.run import deciding, of_stretch
from ..core.checks.wording import check_title, limit_text, value_text
from ..core.drawing.legends import VERDICT_LINES
from ..core.report.long_figure import banks
from ..core.report.sheet import differences
from ..core.report.sheet_inputs import alpha_lines
from ..core.results.decisions.decision import TOE_KEYS
from ..core.river.stretches import CLASS_SEPARATOR, WORKS
from ..core.section.soil_keys import SOIL_KEYS
from ..core.steps.painting import CheckedSection, CheckedSubReach, bank_title, severity
from . import changes
from .dialogs import ReasonDialog
from .map_link import MapLink
from .preview import SectionPreview
from .session import Session
from .soils_page import SoilsPage
from .widgets import button, column, plain_label

_SHARES = (40, 17, 20, 23)  # of the width, in percent, for the columns of findings


class SidePanel(QWidget):
    def __init__(self, session: Session, preview: SectionPreview, link: MapLink) -> None:
        super().__init__()
        self._session, self._preview, self._link = session, preview, link
        self.heading = QLabel()
        self.heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.heading.setTextFormat(Qt.TextFormat.RichText)
        self.heading.setContentsMargins(3, 0, 3, 0)
        self.sections = QComboBox()
        self.sections.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.sections.activated.connect(self._pick)
        self.downstream = self._arrow(Qt.ArrowType.LeftArrow, tr("Next section downstream"), -1)
        self.upstream = self._arrow(Qt.ArrowType.RightArrow, tr("Next section upstream"), 1)
        steps = QHBoxLayout()
        steps.addWidget(self.downstream)
        steps.addWidget(self.sections, 1)
        steps.addWidget(self.upstream)

        self.trial, self.trial_text = QFrame(), plain_label()
        self.trial.setStyleSheet("QFrame { background: #FFF3CD; color: #222; }")  # no-tr
        self.keep = button(tr("Keep…"), self._keep)
        self.discard = button(tr("Discard"), preview.discard)
        row = QHBoxLayout(self.trial)
        row.setContentsMargins(4, 2, 4, 2)
        row.addWidget(self.trial_text, 1)
        for each in (self.keep, self.discard):
            each.setMaximumWidth(each.minimumWidth())
            row.addWidget(each)

        self.findings, self.soils = FindingsPage(session, preview), SoilsPage(preview)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.findings, tr("Findings"))
        self.grounds = AssumptionsPage(session, preview)
        self.tabs.addTab(self.grounds, tr("α, assumptions"))
        self.tabs.addTab(self.soils, tr("Soils, toes"))
        column(self, self.heading, steps, self.trial, self.tabs).setStretch(3, 1)
        self.setMinimumWidth(300)
        session.selected.connect(self._show)
        preview.changed.connect(self._show_trial)

    def _arrow(self, arrow: Any, tip: str, step: int) -> Any:
        made = QToolButton()
        made.setArrowType(arrow)
        made.setToolTip(tip)
        made.clicked.connect(lambda: self._step(step))
        return made

    def _show(self) -> None:
        each, section = self._session.subreach, self._session.section
        self.heading.setText(_heading(each) if each else "")
        self.heading.setToolTip(self.heading.text())
        self.sections.clear()
        if each and section:
            self.sections.addItems([_entry(each, checked) for checked in each.sections])
            self.sections.setCurrentIndex(each.sections.index(section))

    def _pick(self, index: int) -> None:
        if each := self._session.subreach:
            self._link.go_to(each, each.sections[index])

    def _step(self, step: int) -> None:
        session = self._session
        if not (session.result and session.subreach):
            return
        bank = banks(session.result.screened)[bank_title(session.subreach)]
        stops = [(each, checked) for each in bank for checked in each.sections or (None,)]
        index = stops.index((session.subreach, session.section)) + step
        if 0 <= index < len(stops):
            self._link.go_to(*stops[index])

    def _show_trial(self) -> None:
        preview, chosen = self._preview, self._session.section
        self.trial.setVisible(preview.trying)
        self.keep.setVisible(not preview.works)  # what is only planned must not colour the map
        verdict = tr("Solving…")
        if preview.solved:
            # Beside the verdict, the check that was worst among those that have changed.
            pairs = differences(chosen.findings if chosen else (), preview.solved.findings)
            both = [(severity(old), new) for old, new in pairs if old and new]
            verdict = term(preview.solved.status)
            if both:
                new = min(both, key=lambda pair: pair[0])[1]
                verdict += f" ({check_title(new.check)} {value_text(new)})"
        self.trial_text.setText(tr("Trial, not on the map: {verdict}", verdict=verdict))

    def _keep(self) -> None:
        chosen, edits = self._session.section, dict(self._preview.edits)
        if chosen is None:
            return
        lines = [tr("These changes are kept for section {name} alone:", name=chosen.cut.section_id)]
        for (key, layer), value in edits.items():
            change = f"{tr({**SOIL_KEYS, **TOE_KEYS}[key])} = {value:g}"
            lines.append(
                tr("Layer {number}, {change}", number=layer, change=change) if layer else change
            )
        dialog = ReasonDialog(tr("Edit a section"), "\n".join(lines), self)
        dialog.accepted.connect(
            lambda: self._session.decide(changes.keep_edits(chosen.cut, edits, dialog.written()))
        )
        dialog.open()


def _heading(each: CheckedSubReach) -> str:  # no-tr
    sub, judged = each.subreach, each.status in (PASS, FAIL)
    verdict = term(each.status)
    verdict += tr(" (assumed)") if judged and each.basis == ASSUMED else ""
    colour = VERDICT_LINES[each.status].colour if judged else "#666666"
    place = f"{sub.subreach_id} · {sub.start_km:.3f}–{sub.end_km:.3f} km · {bank_title(each)}"
    look = f"background:{colour}; color:white"
    return f'<b style="{look}">&nbsp;{escape(verdict)}&nbsp;</b> {escape(place)}'


def _entry(each: CheckedSubReach, section: CheckedSection) -> str:
    roles = [
        title
        for other, title in (
            (each.representative, tr("pinned") if each.pinned else tr("representative")),
            (each.worst if each.worst is not each.representative else None, tr("worst")),
        )
        if other is section
    ]
    text = f"{section.cut.section_id}: {term(section.status)}"
    return f"{text} ({listed(roles)})" if roles else text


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
    judged = finding.status in (PASS, FAIL)
    colour = VERDICT_LINES[finding.status].colour if counts and judged else "#555"
    value, verdict = _bare(value_text(finding), finding), escape(term(finding.status))
    verdict = f"<b>{verdict}</b>" if judged else f"<small>{verdict}</small>"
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
