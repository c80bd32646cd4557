"""The tools that act on a sub-reach or a section at a click."""

from __future__ import annotations

from typing import Any, ClassVar

from qgis.gui import QgsMapTool
from qgis.PyQt.QtCore import Qt, pyqtSignal

from ..core.base.language import mark, tr
from ..core.base.terms import term
from ..core.results.decisions.apply import SHORTEST_KM
from ..core.river.stretches import SubReach
from ..core.steps.painting import CheckedSection
from . import changes
from .dialogs import AlphaDialog
from .map_link import Hit, MapLink
from .session import Session

DRAG_PX = 5


class LeveeTool(QgsMapTool):
    """A map tool on the levees. A click acts, a drag pans, and Esc or the right button resets."""

    ICON: ClassVar[str]
    TITLE: ClassVar[str]
    HINT: ClassVar[str]

    hinted = pyqtSignal(str)

    def __init__(self, session: Session, link: MapLink) -> None:
        super().__init__(link.canvas)
        self.session, self.link = session, link
        self._pressed: Any = None
        self._panning = False
        self.setCursor(Qt.CursorShape.CrossCursor)

    def act(self, hit: Hit) -> None:
        raise NotImplementedError

    def aim(self, hit: Hit) -> None:
        """Show what a click here would act on."""
        if hit.subreach is not self.session.subreach:
            self.link.mark("hover", [hit.subreach.subreach.xy])

    def start_over(self) -> None:
        self._clear()
        self.hinted.emit(tr(self.HINT))

    def _clear(self) -> None:
        self.link.mark("hover")
        self.link.mark("aim")

    def activate(self) -> None:
        super().activate()
        self.start_over()

    def deactivate(self) -> None:
        self._clear()
        self.hinted.emit("")
        super().deactivate()

    def canvasPressEvent(self, event: Any) -> None:
        self._pressed = event.pixelPoint() if event.button() == Qt.MouseButton.LeftButton else None

    def canvasMoveEvent(self, event: Any) -> None:
        if self._pressed is not None and event.buttons() & Qt.MouseButton.LeftButton:
            self._panning |= (event.pixelPoint() - self._pressed).manhattanLength() > DRAG_PX
        self._clear()
        if self._panning:
            self.canvas().panAction(event)
        elif hit := self.link.hit(event.mapPoint()):
            self.aim(hit)

    def canvasReleaseEvent(self, event: Any) -> None:
        panned, self._panning, self._pressed = self._panning, False, None
        if panned:
            self.canvas().panActionEnd(event.pixelPoint())
        elif event.button() != Qt.MouseButton.LeftButton:
            self.start_over()
        elif hit := self.link.hit(event.mapPoint()):
            self._clear()
            self.act(hit)

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.start_over()
        else:
            event.ignore()


class InspectTool(LeveeTool):
    ICON, TITLE = "inspect", mark("Inspect")
    HINT = mark("Click a sub-reach or a section on the map")

    def aim(self, hit: Hit) -> None:
        if hit.section:
            self.link.mark("aim", [hit.section.cut.xy])
        else:
            super().aim(hit)

    def act(self, hit: Hit) -> None:
        self.session.select(hit.subreach, hit.section)


class SplitTool(LeveeTool):
    ICON, TITLE = "split", mark("Split")
    HINT = mark("Click where a sub-reach is to be split")

    def aim(self, hit: Hit) -> None:
        super().aim(hit)
        self.link.mark("aim", [self.link.across(hit)])
        self.hinted.emit(f"{tr(self.HINT)}: {term(hit.subreach.subreach.bank)} {hit.km:.3f} km")

    def act(self, hit: Hit) -> None:
        clicked, km = hit.subreach.subreach, round(hit.km, 3)
        if clicked.start_km + SHORTEST_KM <= km <= clicked.end_km - SHORTEST_KM:
            self.session.select(hit.subreach)
            self.session.decide(changes.split(clicked, km))
        else:
            self.session.warned.emit(tr("A sub-reach already ends there"))


class MergeTool(LeveeTool):
    ICON, TITLE = "merge", mark("Merge")
    HINT = mark("Click a sub-reach, and then the one to merge it with")

    _first: SubReach | None = None

    def start_over(self) -> None:
        self._first = None
        super().start_over()

    def aim(self, hit: Hit) -> None:
        """Highlight both sub-reaches and all between them, since that is what would be merged."""
        aimed, result = hit.subreach.subreach, self.session.result
        ends = self._first or aimed, aimed
        low_km, high_km = sorted(sub.start_km for sub in ends)
        found = [each.subreach for each in result.screened.subreaches] if result else []
        same = [sub for sub in found if sub.reach_id == ends[0].reach_id == ends[1].reach_id]
        self.link.mark("hover", [sub.xy for sub in same if low_km <= sub.start_km <= high_km])

    def act(self, hit: Hit) -> None:
        first, clicked = self._first, hit.subreach.subreach
        if first is None or first.subreach_id == clicked.subreach_id:
            self._first = clicked
            self.session.select(hit.subreach)
            self.hinted.emit(tr("Now click its neighbour; Esc starts over"))
            return
        if first.reach_id == clicked.reach_id:
            self.session.decide(changes.merge(first, clicked))
        else:
            self.session.warned.emit(tr("Those lie in different reaches, and cannot be merged"))
        self.start_over()


class PinTool(LeveeTool):
    ICON, TITLE = "pin", mark("Pin the representative")
    HINT = mark("Click the section that is to represent its sub-reach; again to release it")

    def _section(self, hit: Hit) -> CheckedSection | None:
        sections = hit.subreach.sections
        return hit.section or min(sections, key=lambda s: abs(s.cut.km - hit.km), default=None)

    def aim(self, hit: Hit) -> None:
        if section := self._section(hit):
            self.link.mark("aim", [section.cut.xy])

    def act(self, hit: Hit) -> None:
        if section := self._section(hit):
            self.session.select(hit.subreach, section)
            self.session.decide(changes.toggle_pin(section.cut))
        else:
            self.session.warned.emit(tr("No section is cut in this sub-reach"))


class AlphaTool(LeveeTool):
    ICON, TITLE = "alpha", mark("Override α")
    HINT = mark("Click the sub-reach whose α is to be set by hand")

    def act(self, hit: Hit) -> None:
        clicked, result = hit.subreach.subreach, self.session.result
        if result is None:
            return
        self.session.select(hit.subreach)
        earlier = changes.overrides_of(result, clicked)
        # Kept here, or Python's half of it may be collected while it is open.
        dialog = self._dialog = AlphaDialog(
            clicked, earlier, result.settings.fs_decimals, self.canvas().window()
        )
        dialog.accepted.connect(
            lambda: self.session.decide(changes.override(clicked, *dialog.answer()))
        )
        dialog.open()


TOOLS = (InspectTool, SplitTool, MergeTool, PinTool, AlphaTool)
