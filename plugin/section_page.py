"""The cross-section with a slider through the flood, and the further groups' figures of it."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QCheckBox, QLabel, QSlider, QSplitter, QWidget

from ..core.base.language import tr
from ..core.checks.groups import GROUPS
from ..core.checks.seepage.check import SeepageDetail
from ..core.checks.seepage.figure import first_instant, time_scene, worst_instant
from ..core.checks.walls.figure import wall_scene
from ..core.checks.walls.section import is_wall
from ..core.drawing.scene import Pen, Scene
from ..core.drawing.section_figure import toes
from ..core.report.section_figure import section_scene
from ..core.results.decisions.decision import TOE_KEYS
from ..core.river.stretches import SEEPAGE, WALL
from ..core.section import ground
from .changes import EditableValue
from .dialogs import can_declare, declare_face
from .preview import SectionPreview
from .scene_view import SceneView
from .session import Session
from .widgets import button, column, control_row

GRIP_PX = 10.0


class SectionPage(QWidget):
    def __init__(self, session: Session, preview: SectionPreview) -> None:
        super().__init__()
        self._session, self._preview = session, preview
        self.figure = SectionView(self._section_scene, preview)
        self.chart = TimeView(self._time_scene, self._go_to_hour)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setToolTip(tr("Drag through the rain and the flood"))
        self.slider.valueChanged.connect(self._redraw)
        self.moment = QLabel()
        self.moment.setMinimumWidth(self.fontMetrics().horizontalAdvance(_moment(888, 88)) + 4)
        self.whole = QCheckBox(tr("Whole model"))
        self.whole.toggled.connect(self._redraw)

        self.declare = button(tr("Declare a face") + "…", lambda: declare_face(session, self))
        figures = QSplitter()
        for widget, share in ((self.figure, 2), (self.chart, 1)):
            figures.addWidget(widget)
            figures.setStretchFactor(figures.count() - 1, share)
        figures.setSizes([660, 330])
        controls = control_row(self.whole, self.declare)
        controls.addSpacing(12)
        controls.addWidget(self.slider, 1)
        controls.addWidget(self.moment)
        column(self, figures, controls).setStretch(0, 1)
        preview.changed.connect(self._show)

    @property
    def _detail(self) -> SeepageDetail | None:
        return self._preview.solved.details.get(SEEPAGE) if self._preview.solved else None

    def _show(self) -> None:
        section, solved, detail = self._preview.section, self._preview.solved, self._detail
        self.declare.setEnabled(can_declare(self._session))
        self.slider.setEnabled(detail is not None)
        if section and solved and detail:
            self.slider.setRange(first_instant(section, detail), len(detail.seepage.time_h) - 1)
            self.slider.setValue(worst_instant(section, solved.outcome(SEEPAGE)))
        self.chart.setVisible(
            detail is not None or (self._preview.busy and not self.chart.isHidden())
        )
        self._redraw()

    def _redraw(self) -> None:
        detail, now = self._detail, self.slider.value()
        seepage = detail.seepage if detail else None
        self.moment.setText(_moment(seepage.time_h[now], seepage.river_z_m[now]) if seepage else "")
        self.figure.redraw()
        self.chart.redraw()

    def _go_to_hour(self, hour: float) -> None:
        if detail := self._detail:
            self.slider.setValue(int(np.argmin(np.abs(detail.seepage.time_h - hour))))

    def _section_scene(self, width: float, height: float) -> Scene | str:
        preview, chosen = self._preview, self._session.section
        if preview.section and is_wall(preview.section):
            if preview.solved and (wall := preview.solved.outcome(WALL)).detail:
                return wall_scene(wall.detail.wall, wall, width, height)
            return tr("Solving…") if preview.busy else tr("Self-standing wall")
        if preview.section:
            now = self.slider.value() if self._detail else None
            whole = self.whole.isChecked()
            return section_scene(preview.section, preview.solved, width, height, now, whole)
        if chosen and chosen.cut.missing:
            return tr("There is no section here: {cause}", cause=chosen.cut.missing)
        if chosen:
            return tr("This result does not hold its sections. Give step 5 the section files.")
        if self._session.subreach:
            return tr("No section is cut in this sub-reach")
        return tr("Click a sub-reach or a section on the map")

    def _time_scene(self, width: float, height: float) -> Scene | str:
        preview = self._preview
        if preview.section and preview.solved and self._detail:
            outcome = preview.solved.outcome(SEEPAGE)
            return time_scene(preview.section, outcome, width, height, self.slider.value())
        return tr("Solving…") if preview.busy else ""


def _moment(hours: float, level_m: float) -> str:
    return tr("{hours:.1f} h, river at {level_m:.2f} m", hours=hours, level_m=level_m)


class TimeView(SceneView):
    def __init__(self, draw: Any, go_to_hour: Any) -> None:
        super().__init__(draw)
        self._go_to_hour = go_to_hour

    def mousePressEvent(self, event: Any) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: Any) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton and self.scene and self.scene.axes:
            self._go_to_hour(self.scene.axes.x_at(self.place(event)[0]))


class SectionView(SceneView):
    """The section's figure, in which the toes can be dragged along the ground."""

    def __init__(self, draw: Any, preview: SectionPreview) -> None:
        super().__init__(lambda *size: self._with_grip(draw(*size)))
        self._preview = preview
        self._held: str | None = None  # a toe's key
        self._x_m: float | None = None
        self.setToolTip(tr("Drag a toe (○) to try it elsewhere"))

    def _toe_at(self, event: Any) -> str | None:
        section, scene = self._preview.section, self.scene
        if not (section and section.layers and scene and scene.axes):
            return None
        if self._preview.works or is_wall(section):
            return None
        apart_px = np.hypot(*(scene.axes.pixels(toes(section)) - self.place(event)).T)
        return list(TOE_KEYS)[int(apart_px.argmin())] if apart_px.min() <= GRIP_PX else None

    def _with_grip(self, scene: Scene | str) -> Scene | str:
        section, x_m = self._preview.section, self._x_m
        if isinstance(scene, Scene) and scene.axes and section and x_m is not None:
            point = scene.axes.pixels([x_m, ground.level(section.surface_xz_m, x_m)])
            scene.marks(point, "circle", Pen("#222222", 1.5, fill="#FFD400"), 6)
            scene.text(point[0, 0], point[0, 1] - 16, f"x = {x_m:.1f} m", "middle", halo=True)
        return scene

    def mousePressEvent(self, event: Any) -> None:
        self._held = self._toe_at(event) if event.button() == Qt.MouseButton.LeftButton else None

    def mouseMoveEvent(self, event: Any) -> None:
        section, scene = self._preview.section, self.scene
        if self._held and section and scene and scene.axes:
            ends_m = np.clip(section.surface_xz_m[[0, -1], 0], *scene.axes.x)
            self._x_m = float(np.clip(round(scene.axes.x_at(self.place(event)[0]), 1), *ends_m))
            self.redraw()
        elif self._toe_at(event):
            self.setCursor(Qt.CursorShape.SizeHorCursor)
        else:
            self.unsetCursor()

    def mouseReleaseEvent(self, event: Any) -> None:
        key, x_m, self._held, self._x_m = self._held, self._x_m, None, None
        if key and x_m is not None:
            self._preview.edit(EditableValue(key, None), x_m)


class GroupPage(SceneView):
    """A further group's own figure of the selected section."""

    def __init__(self, group: str, preview: SectionPreview) -> None:
        super().__init__(self._figure)
        self.group, self._preview = group, preview
        preview.changed.connect(self.redraw)

    def _figure(self, width: float, height: float) -> Scene | str:
        section, solved = self._preview.section, self._preview.solved
        if not (section and solved):
            return tr("Solving…") if self._preview.busy else ""
        outcome, draw = solved.outcome(self.group), GROUPS[self.group].figure
        drawn = draw(section, outcome, width, height) if draw and outcome.detail else None
        reasons = (finding.reason for finding in outcome.findings)
        return drawn or "\n".join(dict.fromkeys(reasons))
