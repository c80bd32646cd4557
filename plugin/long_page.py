"""The longitudinal chart, linked both ways with the map."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QLabel, QSizePolicy, QWidget

from ..core.base.language import tr
from ..core.drawing.scene import Scene
from ..core.report.long_figure import banks, long_scene, whole_km
from ..core.river.chainage.line import Span
from ..core.steps.painting import CheckedSubReach, bank_title
from .map_link import MapLink
from .scene_view import SceneView
from .session import Session
from .widgets import button, column, control_row

SHORTEST_KM = 0.05
DRAG_PX = 4.0


class LongPage(QWidget):
    def __init__(self, session: Session, link: MapLink) -> None:
        super().__init__()
        self._session, self._link = session, link
        self._banks: dict[str, list[CheckedSubReach]] = {}
        self.km: Span | None = None  # None is the whole bank
        self.bank = QComboBox()
        self.bank.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.bank.currentIndexChanged.connect(self._show_all)
        self.chart = LongView(self._scene)
        self.chart.clicked.connect(self._select)
        self.chart.opened.connect(link.zoom_to_selection)
        self.chart.hovered.connect(self._point_at)
        self.chart.moved.connect(self._move)
        hint = QLabel(
            tr("Click to select, scroll to zoom, drag to pan. Cream is what the map shows.")
        )
        hint.setToolTip(hint.text())
        hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        controls = control_row(
            self.bank, button(tr("Whole bank"), self._show_all), stretched=[hint]
        )
        column(self, self.chart, controls)
        session.changed.connect(self._load)
        session.selected.connect(self._follow)
        link.panned.connect(self.chart.redraw)

    @property
    def _shown(self) -> list[CheckedSubReach]:
        return self._banks.get(self.bank.currentText(), [])

    def _load(self) -> None:
        before, result = list(self._banks), self._session.result
        self._banks = banks(result.screened) if result else {}
        if list(self._banks) != before:
            self.bank.clear()
            self.bank.addItems(list(self._banks))

    def _show_all(self) -> None:
        self.km = None
        self.chart.redraw()

    def _follow(self) -> None:
        if chosen := self._session.subreach:
            self.bank.setCurrentText(bank_title(chosen))
            sub = chosen.subreach
            if self.km and (sub.end_km < self.km[0] or sub.start_km > self.km[1]):
                shift_km = (sub.start_km + sub.end_km - sum(self.km)) / 2
                self._move(self.km[0] + shift_km, self.km[1] + shift_km)
        self.chart.redraw()

    def _move(self, start_km: float, end_km: float) -> None:
        low_km, high_km = whole_km(self._shown)
        length_km = min(max(end_km - start_km, SHORTEST_KM), high_km - low_km)
        start_km = float(np.clip((start_km + end_km - length_km) / 2, low_km, high_km - length_km))
        self.km = start_km, start_km + length_km
        self.chart.redraw()

    def _at(self, km: float | None) -> CheckedSubReach | None:
        if km is None:
            return None
        return next(
            (e for e in self._shown if e.subreach.start_km <= km <= e.subreach.end_km), None
        )

    def _select(self, km: float, on_band: bool) -> None:
        """A band stands for the sub-reach, and a curve for its sections."""
        if each := self._at(km):
            nearest = min(each.sections, key=lambda s: abs(s.cut.km - km), default=None)
            self._link.go_to(each, None if on_band else nearest)

    def _point_at(self, km: float | None) -> None:
        self._link.point_at(self._at(km), km or 0.0)

    def _scene(self, width: float, height: float) -> Scene | str:
        session, bank = self._session, self._shown
        if not (session.result and bank):
            return ""
        selected = session.subreach.subreach.subreach_id if session.subreach else ""
        selected = session.section.cut.section_id if session.section else selected
        groups, in_view_km = session.result.screened.groups, self._link.km_in_view(bank)
        advice = session.result.advice
        return long_scene(bank, groups, width, height, self.km, selected, in_view_km, advice)


class LongView(SceneView):
    clicked = pyqtSignal(float, bool)  # km, and whether on a band
    opened = pyqtSignal()
    hovered = pyqtSignal(object)  # km, or None
    moved = pyqtSignal(float, float)

    _pressed: tuple[float, Any] | None = None  # x, and the axes as they were
    _dragged = False

    def mousePressEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.scene:
            self._pressed, self._dragged = (self.place(event)[0], self.scene.axes), False

    def mouseMoveEvent(self, event: Any) -> None:
        x, y = self.place(event)
        if self._pressed:
            start_x, axes = self._pressed
            self._dragged |= abs(x - start_x) > DRAG_PX
            if self._dragged:
                self.moved.emit(*np.add(axes.x, axes.x_at(start_x) - axes.x_at(x)).tolist())
        elif self.scene and (axes := self.scene.axes):
            self.hovered.emit(axes.x_at(x) if axes.box.holds(x, y) else None)

    def mouseReleaseEvent(self, event: Any) -> None:
        (x, y), pressed, self._pressed = self.place(event), self._pressed, None
        if pressed and not self._dragged and self.scene and pressed[1].box.holds(x, y):
            self.clicked.emit(pressed[1].x_at(x), self.scene.spot(x, y) is not None)

    def mouseDoubleClickEvent(self, event: Any) -> None:
        self.opened.emit()

    def leaveEvent(self, event: Any) -> None:
        self.hovered.emit(None)

    def wheelEvent(self, event: Any) -> None:
        if self.scene and (axes := self.scene.axes):
            km = axes.x_at(self.place(event)[0])
            factor = 0.75 ** (event.angleDelta().y() / 120)
            self.moved.emit(*(km + (end_km - km) * factor for end_km in axes.x))
