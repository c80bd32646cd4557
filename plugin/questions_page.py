"""The list of open questions, and the dialog in which a face is declared."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QHeaderView,
    QTableWidgetItem,
    QWidget,
)

from ..core.base.language import tr
from ..core.base.terms import term
from ..core.drawing.scene import Pen, Scene
from ..core.report.section_figure import section_scene
from ..core.results.aliases import alias, value_names
from ..core.results.decisions.surfaces import SurfaceStretch, stretches_of
from ..core.results.open_questions import OpenQuestion, open_questions
from ..core.section import ground
from ..core.section.linings import EARTH, UNKNOWN, Lining
from ..core.section.model import Section
from ..core.steps.painting import bank_title
from . import changes
from .dialogs import ReasonDialog
from .map_link import MapLink
from .scene_view import SceneView
from .session import Session
from .widgets import button, column, compact_table, plain_label


class QuestionsPage(QWidget):
    def __init__(self, session: Session, link: MapLink) -> None:
        super().__init__()
        self._session, self._link = session, link
        self.asked: list[OpenQuestion] = []
        self.table = compact_table(
            [tr("Place"), alias("status"), alias("checks"), alias("question")]
        )
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.table.setWordWrap(True)
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(2, QHeaderView.ResizeMode.Interactive)
        header.setStretchLastSection(True)
        self.table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.cellClicked.connect(self._go_to)
        self.declare = button(tr("Declare a face") + "…", lambda: declare_face(session, self))
        controls = QHBoxLayout()
        controls.setContentsMargins(4, 0, 4, 2)
        controls.addWidget(self.declare)
        text = tr("Each of these decides a check. Those in sub-reaches that fail anyway come last.")
        controls.addWidget(plain_label(text), 1)
        column(self, self.table, controls)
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
            for number, text in enumerate(texts):
                cell = QTableWidgetItem(text)
                cell.setToolTip(f"<p>{escape(text)}</p>")
                self.table.setItem(row, number, cell)

    def _go_to(self, row: int) -> None:
        self._session.select(self.asked[row].subreach, self.asked[row].section)
        self._link.bring_into_view()


def can_declare(session: Session) -> bool:
    section = session.section.cut.section if session.section else None
    return bool(section and section.layers and section.inputs_of("wall") is None)


def declare_face(session: Session, parent: Any) -> None:
    """Open the dialog that declares a lining on the selected section."""
    chosen = session.section
    if chosen is None or chosen.cut.section is None:
        return
    dialog = DeclareDialog(chosen.cut.section, parent)
    dialog.accepted.connect(
        lambda: session.decide(changes.declare(chosen.cut, dialog.lining(), dialog.written()))
    )
    dialog.open()


class DeclareDialog(ReasonDialog):
    def __init__(self, section: Section, parent: Any) -> None:
        text = tr("What you declare is kept for section {name} alone.", name=section.name)
        super().__init__(tr("Declare a face"), text, parent)
        self._section, self._stretches = section, stretches_of(section)
        self.figure = SceneView(self._scene)
        self.figure.setMinimumSize(620, 250)
        self.part, self.kind, self.condition = QComboBox(), QComboBox(), QComboBox()
        self.part.addItems([each.title for each in self._stretches])
        for box, field in ((self.kind, "lining"), (self.condition, "condition")):
            for code, name in value_names(field).items():
                box.addItem(name, code)
        self.condition.setCurrentIndex(self.condition.findData(UNKNOWN))
        self.ends, ends = (QDoubleSpinBox(), QDoubleSpinBox()), QHBoxLayout()
        for box in self.ends:
            box.setDecimals(3)
            box.setSingleStep(0.1)
            box.setRange(*section.surface_xz_m[[0, -1], 0].tolist())
            box.valueChanged.connect(lambda _: self.figure.redraw())
            ends.addWidget(box)
        self.form.addRow(self.figure)
        self.form.addRow(tr("Which part"), self.part)
        self.form.addRow(tr("From x, to x (m)"), ends)
        self.form.addRow(alias("lining"), self.kind)
        self.form.addRow(alias("condition"), self.condition)
        self.kind.currentIndexChanged.connect(
            lambda _: self.condition.setEnabled(self.kind.currentData() != EARTH)
        )
        self.part.currentIndexChanged.connect(lambda index: self._take(self._stretches[index]))
        self._take(self._stretches[0])

    def lining(self) -> Lining:
        from_x_m, to_x_m = sorted(box.value() for box in self.ends)
        condition = self.condition.currentData() if self.condition.isEnabled() else UNKNOWN
        return Lining(from_x_m, to_x_m, self.kind.currentData(), condition)

    def _take(self, stretch: SurfaceStretch) -> None:
        self.ends[0].setValue(stretch.from_x_m)
        self.ends[1].setValue(stretch.to_x_m)
        self.kind.setCurrentIndex(self.kind.findData(stretch.kind))

    def _scene(self, width: float, height: float) -> Scene:
        line = ground.between(self._section.surface_xz_m, *self.lining()[:2])
        scene = section_scene(self._section, None, width, height, also=line)
        if scene.axes:
            scene.axes.draw([line], Pen("#CC00AA", 4))
        return scene
