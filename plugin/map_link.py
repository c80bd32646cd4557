"""Between the open result and the map: what lies under the pointer, and what is marked."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from qgis.core import (
    QgsGeometry,
    QgsLineString,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.gui import QgsRubberBand, QgsVertexMarker
from qgis.PyQt.QtCore import QObject, pyqtSignal
from qgis.PyQt.QtGui import QColor

from ..core.base.arrays import Floats
from ..core.river.chainage.line import Span, lengths_m
from ..core.steps.painting import CheckedSection, CheckedSubReach
from ..processing_provider.reading import Reprojector, crs_text
from ..processing_provider.styling import hold_renderers
from .session import Session

REACH_PX = 14.0
LEAST_SECTION_PX = 16.0  # a shorter cut line cannot be aimed at


class Hit(NamedTuple):
    """What lies under the pointer."""

    subreach: CheckedSubReach
    km: float
    section: CheckedSection | None  # where the pointer is nearer to it than to the levee's line


class Segments:
    """Lines, searched for the nearest."""

    def __init__(self, lines: Sequence[Floats]) -> None:
        self._owner = np.repeat(np.arange(len(lines)), [len(xy) - 1 for xy in lines])
        self._start = np.vstack([np.empty((0, 2)), *(xy[:-1] for xy in lines)])
        self._step = np.vstack([np.empty((0, 2)), *(np.diff(xy, axis=0) for xy in lines)])

    def nearest(self, xy: Floats) -> tuple[int, float]:
        """The index of the line nearest a point, and the distance to it."""
        if not len(self._owner):
            return 0, np.inf
        off = xy - self._start
        share = (off * self._step).sum(axis=1) / np.maximum((self._step**2).sum(axis=1), 1e-12)
        distance = np.hypot(*(off - np.clip(share, 0, 1)[:, None] * self._step).T)
        return int(self._owner[distance.argmin()]), float(distance.min())


class MapLink(QObject):
    panned = pyqtSignal()

    def __init__(self, session: Session, canvas: Any) -> None:
        super().__init__(session)
        self._session, self.canvas = session, canvas
        self._reproject = Reprojector(QgsProject.instance().transformContext())
        self._lines = self._cuts = Segments([])
        self._visible = False
        self.bands = {
            "subreach": self._band(QColor(255, 225, 0, 85), 20),
            "section": self._band(QColor(20, 20, 20, 230), 3),
            "hover": self._band(QColor(0, 0, 0, 35), 20),
            "aim": self._band(QColor(200, 0, 160, 230), 3),
        }
        self.marker = QgsVertexMarker(canvas)
        self.marker.setIconType(QgsVertexMarker.IconType.ICON_CIRCLE)
        self.marker.setColor(QColor(200, 0, 160))
        self.marker.setIconSize(14)
        self.marker.setPenWidth(3)
        self.marker.hide()
        session.changed.connect(self._index)
        session.selected.connect(self._mark_selection)
        canvas.destinationCrsChanged.connect(self._mark_selection)
        canvas.extentsChanged.connect(self.panned)
        canvas.renderStarting.connect(self._hold_renderers)
        canvas.mapCanvasRefreshed.connect(self._hold_renderers)  # lets the earlier ones go

    def close(self) -> None:
        self.canvas.destinationCrsChanged.disconnect(self._mark_selection)
        self.canvas.extentsChanged.disconnect(self.panned)
        self.canvas.renderStarting.disconnect(self._hold_renderers)
        self.canvas.mapCanvasRefreshed.disconnect(self._hold_renderers)
        for item in (*self.bands.values(), self.marker):
            self.canvas.scene().removeItem(item)

    def set_visible(self, visible: bool) -> None:
        self._visible = visible
        self._mark_selection()

    def hit(self, point: Any) -> Hit | None:
        """The sub-reach or section at a point in the map's coordinates, if any."""
        result, per_px = self._session.result, self.canvas.mapUnitsPerPixel()
        if result is None:
            return None
        pair = np.array([[point.x(), point.y()], [point.x() + per_px, point.y()]])
        xy, beside = self._reproject(pair, self._map_crs(), result.crs)
        if not np.isfinite([xy, beside]).all():
            return None
        m_per_px = float(np.hypot(*(beside - xy)))
        (line, line_m), (cut, cut_m) = self._lines.nearest(xy), self._cuts.nearest(xy)
        if cut_m < line_m - 2 * m_per_px and cut_m <= REACH_PX * m_per_px:
            each, section = list(result.sections.values())[cut]
            if np.hypot(*(section.cut.xy[-1] - section.cut.xy[0])) >= LEAST_SECTION_PX * m_per_px:
                return Hit(each, section.cut.km, section)
        if line_m > REACH_PX * m_per_px:
            return None
        each = result.screened.subreaches[line]
        return Hit(each, each.sectioned.line.km(each.sectioned.line.locate(xy)[0]), None)

    def mark(self, band: str, lines: Sequence[Floats] = ()) -> None:
        self.bands[band].reset(QgsWkbTypes.GeometryType.LineGeometry)
        for xy in lines:
            self.bands[band].addGeometry(self._geometry(xy), None)

    def across(self, hit: Hit) -> Floats:
        """A short line square to the levee."""
        line = hit.subreach.sectioned.line
        s_m = line.s_at(hit.km)
        ends = self.on_map(line.point(s_m) + np.outer([0, 1], line.landward(s_m)))
        half_m = 18 * self.canvas.mapUnitsPerPixel() / np.hypot(*(ends[1] - ends[0]))
        return line.point(s_m) + np.outer([-half_m, half_m], line.landward(s_m))

    def point_at(self, subreach: CheckedSubReach | None, km: float) -> None:
        self.marker.setVisible(subreach is not None)
        if subreach:
            line = subreach.sectioned.line
            self.marker.setCenter(QgsPointXY(*self.on_map(line.point(line.s_at(km))[None])[0]))

    def km_in_view(self, bank: Sequence[CheckedSubReach]) -> Span | None:
        """The range of a bank's km that the map shows; None if it shows none."""
        lines = [each.subreach for each in bank]
        shares = np.linspace(0, 1, max(2000 // len(lines), 3))[:, None]
        km = np.concatenate(
            [line.start_km + shares[:, 0] * (line.end_km - line.start_km) for line in lines]
        )
        xy = self.on_map(np.vstack([_spread(line.xy, shares[:, 0]) for line in lines]))
        box = self.canvas.extent()
        inside = (xy >= [box.xMinimum(), box.yMinimum()]) & (xy <= [box.xMaximum(), box.yMaximum()])
        seen_km = km[inside.all(axis=1)]
        return (float(seen_km.min()), float(seen_km.max())) if len(seen_km) else None

    def go_to(self, subreach: CheckedSubReach, checked: CheckedSection | None = None) -> None:
        """Select a sub-reach or one of its sections, and pan the map if that is out of sight."""
        self._session.select(subreach, checked)
        chosen, section = self._session.subreach, self._session.section
        if chosen:
            xy = section.cut.xy if section else chosen.subreach.xy
            middle = QgsPointXY(*self.on_map(xy[len(xy) // 2][None])[0])
            if not self.canvas.extent().contains(middle):
                self.canvas.setCenter(middle)
                self.canvas.refresh()

    def zoom_to_selection(self) -> None:
        if chosen := self._session.subreach:
            self.zoom_to([chosen.subreach.xy, *(each.cut.xy for each in chosen.sections)], 1.6)

    def zoom_to(self, lines: Sequence[Floats], room: float) -> None:
        box = self._geometry(np.vstack(lines)).boundingBox()
        box.scale(room)
        self.canvas.setExtent(box)
        self.canvas.refresh()

    def on_map(self, xy: Floats) -> Floats:
        result = self._session.result
        return self._reproject(xy, result.crs, self._map_crs()) if result else xy

    def _map_crs(self) -> str:
        """A map without a CRS draws each layer in the layer's own."""
        result_crs = self._session.result.crs if self._session.result else ""
        return crs_text(self.canvas.mapSettings().destinationCrs()) or result_crs

    def _geometry(self, xy: Floats) -> Any:
        return QgsGeometry(QgsLineString(*self.on_map(xy).T.tolist()))

    def _band(self, colour: Any, width_px: int) -> Any:
        band = QgsRubberBand(self.canvas, QgsWkbTypes.GeometryType.LineGeometry)
        band.setColor(colour)
        band.setWidth(width_px)
        return band

    def _hold_renderers(self) -> None:
        """The user may restyle or remove one of our layers while it is being drawn."""
        hold_renderers(
            layer
            for layer in self.canvas.layers()
            if isinstance(layer, QgsVectorLayer)
            and {"reach_id", "subreach_id"} & set(layer.fields().names())
        )

    def _index(self) -> None:
        result = self._session.result
        subreaches = result.screened.subreaches if result else ()
        sections = result.sections.values() if result else ()
        self._lines = Segments([each.subreach.xy for each in subreaches])
        self._cuts = Segments([each.cut.xy for _, each in sections])
        self.mark("hover")
        self.mark("aim")

    def _mark_selection(self) -> None:
        chosen, section = self._session.subreach, self._session.section
        self.mark("subreach", [chosen.subreach.xy] if chosen and self._visible else [])
        self.mark("section", [section.cut.xy] if section and self._visible else [])


def _spread(xy: Floats, shares: Floats) -> Floats:
    s_m = lengths_m(xy)
    return np.column_stack([np.interp(shares * s_m[-1], s_m, axis) for axis in xy.T])
