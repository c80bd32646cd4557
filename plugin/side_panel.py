"""The dock's right side: which section is shown, its findings and its constants."""

from __future__ import annotations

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
    QToolButton,
    QWidget,
)

from ..core.base.language import listed, tr
from ..core.base.terms import term
from ..core.base.verdicts import ASSUMED, FAIL, PASS
from ..core.checks.wording import check_title, value_text
from ..core.drawing.legends import VERDICT_LINES
from ..core.report.long_figure import banks
from ..core.report.sheet import differences
from ..core.results.decisions.decision import TOE_KEYS
from ..core.section.soil_keys import SOIL_KEYS
from ..core.steps.painting import CheckedSection, CheckedSubReach, bank_title, severity
from . import changes
from .dialogs import ReasonDialog
from .findings_page import AssumptionsPage, FindingsPage
from .map_link import MapLink
from .preview import SectionPreview
from .session import Session
from .soils_page import SoilsPage
from .widgets import button, column, plain_label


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
        self.keep, self.discard = (
            button(tr("Keep…"), self._keep),
            button(tr("Discard"), preview.discard),
        )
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
            self._session.select(each, each.sections[index])
            self._link.bring_into_view()

    def _step(self, step: int) -> None:
        session = self._session
        if not (session.result and session.subreach):
            return
        bank = banks(session.result.screened)[bank_title(session.subreach)]
        stops = [(each, checked) for each in bank for checked in each.sections or (None,)]
        index = stops.index((session.subreach, session.section)) + step
        if 0 <= index < len(stops):
            session.select(*stops[index])
            self._link.bring_into_view()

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
