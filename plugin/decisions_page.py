"""The list of the engineer's decisions."""

from __future__ import annotations

from html import escape

from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QHBoxLayout,
    QHeaderView,
    QTableWidgetItem,
    QWidget,
)

from ..core.base.language import tr
from ..core.results.decisions.decision import ACTIONS, DecisionStatus
from . import changes
from .map_link import MapLink
from .session import Session
from .widgets import button, column, compact_table, plain_label


class DecisionsPage(QWidget):
    def __init__(self, session: Session, link: MapLink) -> None:
        super().__init__()
        self._session, self._link = session, link
        self.table = compact_table(
            [tr("Decision"), tr("Place"), tr("Details"), tr("Reason"), tr("State")]
        )
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        self.table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.sectionResized.connect(self.table.resizeRowsToContents)
        self.table.setWordWrap(True)
        self.table.cellClicked.connect(self._go_to)
        self.remove = button(tr("Take back the selected"), self._remove)
        self.table.itemSelectionChanged.connect(self._enable)
        controls = QHBoxLayout()
        controls.setContentsMargins(4, 0, 4, 2)
        controls.addWidget(self.remove)
        text = tr("Decisions are saved in the result at once, and kept when it is run again.")
        controls.addWidget(plain_label(text), 1)
        column(self, self.table, controls)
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
            texts = (
                tr(ACTIONS[decision.action]),
                decision.place(),
                decision.what(),
                decision.reason,
                state,
            )
            for number, text in enumerate(texts):
                cell = QTableWidgetItem(text)
                cell.setToolTip(f"<p>{escape(text)}</p>" if text else "")
                if not status.applied:
                    cell.setForeground(QColor("#D55E00"))
                self.table.setItem(row, number, cell)
        self._enable()

    def _go_to(self, row: int) -> None:
        decision, result = self._statuses[row].decision, self._session.result
        for each in result.screened.subreaches if result else ():
            low_km, high_km = each.subreach.start_km, each.subreach.end_km
            if (
                each.sectioned.is_on(decision.river, decision.bank)
                and low_km <= decision.km <= high_km
            ):
                named = (s for s in each.sections if s.cut.section_id == decision.section_id)
                self._session.select(each, next(named, None))
                self._link.bring_into_view()

    def _remove(self) -> None:
        rows = {index.row() for index in self.table.selectedIndexes()}
        self._session.decide(changes.remove([self._statuses[row].decision for row in rows]))
