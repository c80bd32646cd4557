"""A widget that paints one of the core's scenes."""

from __future__ import annotations

import html
from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtCore import QEvent, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QPainter,
    QPainterPath,
    QPen,
    QPolygonF,
    QTextOption,
)
from qgis.PyQt.QtWidgets import QSizePolicy, QToolTip, QWidget

from ..core.drawing.scene import FAINT, TEXT_PX, Label, Scene, Shape

_SHARES = {"start": 0.0, "middle": 0.5, "end": 1.0}


class SceneView(QWidget):
    """`draw` takes a width and a height, and gives a scene, or the text to show in its place."""

    def __init__(self, draw: Callable[[float, float], Scene | str]) -> None:
        super().__init__()
        self._draw = draw
        self._drawn: Scene | str | None = None
        self.setMinimumSize(220, 150)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMouseTracking(True)

    @property
    def zoom(self) -> float:
        """The scale of the figure, which grows with QGIS's font."""
        return max(self.fontInfo().pixelSize() / (TEXT_PX + 2), 1.0)

    @property
    def scene(self) -> Scene | None:
        if self._drawn is None:
            self._drawn = self._draw(self.width() / self.zoom, self.height() / self.zoom)
        return self._drawn if isinstance(self._drawn, Scene) else None

    def redraw(self) -> None:
        self._drawn = None
        self.update()

    def place(self, event: Any) -> tuple[float, float]:
        """The position of a mouse event, in the scene's pixels."""
        point = event.position() if hasattr(event, "position") else event.pos()
        return point.x() / self.zoom, point.y() / self.zoom

    def resizeEvent(self, event: Any) -> None:
        self.redraw()

    def event(self, event: Any) -> bool:
        if event.type() != QEvent.Type.ToolTip:
            return bool(super().event(event))
        spot = self.scene.spot(*self.place(event)) if self.scene else None
        tip = f"<pre>{html.escape(spot[1])}</pre>" if spot else ""  # no-tr
        QToolTip.showText(event.globalPos(), tip or self.toolTip(), self)
        return True

    def paintEvent(self, event: Any) -> None:
        scene, painter = self.scene, QPainter(self)
        try:
            painter.fillRect(self.rect(), Qt.GlobalColor.white)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if scene is None:
                painter.setPen(QColor(FAINT))
                room = QRectF(self.rect()).adjusted(16, 8, -16, -8)
                painter.drawText(room, str(self._drawn), QTextOption(Qt.AlignmentFlag.AlignCenter))
                return
            painter.scale(self.zoom, self.zoom)
            for item in scene.items:
                if isinstance(item, Label):
                    _write(painter, item, self.font())
                else:
                    _paint(painter, item)
        finally:
            painter.end()


def _paint(painter: Any, shape: Shape) -> None:
    path, style = QPainterPath(), shape.pen
    path.setFillRule(Qt.FillRule.WindingFill)
    for part in shape.parts:
        path.addPolygon(QPolygonF([QPointF(x, y) for x, y in part.tolist()]))
    painter.save()
    if box := shape.clip:
        painter.setClipRect(QRectF(box.left, box.top, box.width, box.height))
    if style.fill:
        painter.fillPath(path, QColor(style.fill))
    if style.colour:
        pen = QPen(QColor(style.colour), style.width)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        if pattern := style.pattern():
            pen.setDashPattern([length / style.width for length in pattern])
        painter.strokePath(path, pen)
    painter.restore()


def _write(painter: Any, label: Label, base: Any) -> None:
    font = QFont(base)
    font.setPixelSize(round(label.size))
    font.setBold(label.bold)
    left = label.x - _SHARES[label.anchor] * QFontMetricsF(font).horizontalAdvance(label.text)
    start = QPointF(left, label.y + 0.36 * label.size)
    if label.halo:
        edge = QPainterPath()
        edge.addText(start, font, label.text)
        painter.strokePath(edge, QPen(QColor(255, 255, 255, 220), 2.5))
    painter.setFont(font)
    painter.setPen(QColor(label.colour))
    painter.drawText(start, label.text)
