"""The lists of the engineer's decisions and of the open questions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QAbstractItemView, QHeaderView, QTableWidgetItem, QWidget

from ..core.base.language import tr
from ..core.base.terms import term
from ..core.results.aliases import alias
from ..core.results.decisions.decision import ACTIONS, DecisionStatus
from ..core.results.open_questions import OpenQuestion, open_questions
from ..core.steps.painting import bank_title
from . import changes
from .dialogs import can_declare, declare_face
from .map_link import MapLink
from .session import Session
from .widgets import button, column, compact_table, control_row, plain_label


def _list_table(heads: Sequence[str], go_to: Callable[[int], None]) -> Any:
    """A table for reading only, in which a click goes to the row's place."""
    table = compact_table(heads)
    table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
    table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
    table.setWordWrap(True)
    table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    table.cellClicked.connect(go_to)
    return table


def _fill_row(table: Any, row: int, texts: Sequence[str], colour: str = "") -> None:
    for number, text in enumerate(texts):
        cell = QTableWidgetItem(text)
        cell.setToolTip(f"<p>{escape(text)}</p>" if text else "")
        if colour:
            cell.setForeground(QColor(colour))
        table.setItem(row, number, cell)


class DecisionsPage(QWidget):
    def __init__(self, session: Session, link: MapLink) -> None:
        super().__init__()
        self._session, self._link = session, link
        heads = tr("Decision"), tr("Place"), tr("Details"), tr("Reason"), tr("State")
        self.table = _list_table(heads, self._go_to)
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        header.sectionResized.connect(self.table.resizeRowsToContents)
        self.remove = button(tr("Take back the selected"), self._remove)
        self.table.itemSelectionChanged.connect(self._enable)
        text = tr("Decisions are saved in the result at once, and kept when it is run again.")
        column(self, self.table, control_row(self.remove, stretched=[plain_label(text)]))
        session.changed.connect(self._show)

    @property
    def _statuses(self) -> list[DecisionStatus]:
        return list(self._session.result.decision_statuses) if self._session.result else []

    def _enable(self) -> None:
        self.remove.setEnabled(bool(self.table.selectedIndexes()))

    def _show(self) -> None:
        self.table.clearSelection()
        self.table.setRowCount(len(self._statuses))
        for row, status in enumerate(self._statuses):
            decision = status.decision
            state = tr("Applied") if status.applied else tr("Not applied")
            state += f": {status.note}" if status.note else ""
            action = tr(ACTIONS[decision.action])
            texts = action, decision.place(), decision.what(), decision.reason, state
            _fill_row(self.table, row, texts, "" if status.applied else "#D55E00")
        self._enable()

    def _go_to(self, row: int) -> None:
        decision, result = self._statuses[row].decision, self._session.result
        for each in result.screened.subreaches if result else ():
            on_bank = each.sectioned.is_on(decision.river, decision.bank)
            if on_bank and each.subreach.start_km <= decision.km <= each.subreach.end_km:
                named = (s for s in each.sections if s.cut.section_id == decision.section_id)
                self._link.go_to(each, next(named, None))

    def _remove(self) -> None:
        rows = {index.row() for index in self.table.selectedIndexes()}
        self._session.decide(changes.remove([self._statuses[row].decision for row in rows]))


class QuestionsPage(QWidget):
    def __init__(self, session: Session, link: MapLink) -> None:
        super().__init__()
        self._session, self._link = session, link
        self.asked: list[OpenQuestion] = []
        heads = tr("Place"), alias("status"), alias("checks"), alias("question")
        self.table = _list_table(heads, self._go_to)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(2, QHeaderView.ResizeMode.Interactive)
        header.setStretchLastSection(True)
        self.declare = button(tr("Declare a face") + "…", lambda: declare_face(session, self))
        text = tr("Each of these decides a check. Those in sub-reaches that fail anyway come last.")
        column(self, self.table, control_row(self.declare, stretched=[plain_label(text)]))
        session.changed.connect(self._show)
        session.selected.connect(lambda: self.declare.setEnabled(can_declare(session)))

    def _show(self) -> None:
        result = self._session.result
        self.asked = open_questions(result.screened) if result else []
        self.table.clearSelection()
        self.table.setRowCount(len(self.asked))
        for row, each in enumerate(self.asked):
            place = f"{bank_title(each.subreach)}\n{each.km:.3f} km"
            texts = place, term(each.subreach.status), each.checks, each.reason
            _fill_row(self.table, row, texts)

    def _go_to(self, row: int) -> None:
        self._link.go_to(self.asked[row].subreach, self.asked[row].section)
