"""The result that is open: what is selected in it, and its decisions with their undo."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..core.base.feedback import Feedback
from ..core.base.language import tr
from ..core.errors import InputError
from ..core.results.decisions.decision import Decision
from ..core.results.recheck import with_decisions
from ..core.results.result import Result
from ..core.steps.painting import CheckedSection, CheckedSubReach, severity
from ..processing_provider.loading import reopen_layers
from ..processing_provider.reading import Reprojector, open_result
from ..processing_provider.saving import save_changes
from .background import BackgroundWorker
from .changes import Change
from .layers import file_layers


class Session(QObject):
    """The open result. Decisions are applied and saved in the background, one after another."""

    changed = pyqtSignal()  # the result is another, or there is none
    selected = pyqtSignal()
    working = pyqtSignal()  # `busy`, or what can be undone, has changed
    warned = pyqtSignal(str)
    failed = pyqtSignal(str)

    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.path: Path | None = None
        self.result: Result | None = None
        self.subreach: CheckedSubReach | None = None
        self.section: CheckedSection | None = None
        self.focus = ""  # the group whose verdict the map shows, if not all
        self.locked = False  # while the file is being made anew
        self.past: list[list[Decision]] = []
        self.future: list[list[Decision]] = []
        self._waiting: deque[Callable[[Result], None]] = deque()
        self._worker = BackgroundWorker(self)
        self._worker.failed.connect(self._fail)
        self._identity: int | None = None
        self._next: list[Path | None] = []  # the file to open when the work is done
        self._saving = False

    @property
    def busy(self) -> bool:
        return self._worker.busy or bool(self._waiting)

    def open(self, path: Path | None) -> None:
        """Open a result, after saving decisions under way. The same file keeps its undo."""
        self._next = [path]
        if not self._saving:
            self._worker.drop()
        self._go_on()

    def _open(self, path: Path | None) -> None:
        if path != self.path:
            self.path, self.past, self.future = path, [], []
            self._show(None)
        if path is None:
            return
        transforms, self._identity = QgsProject.instance().transformContext(), _identity(path)

        def work(feedback: Feedback) -> tuple[Result, str]:
            result = open_result(path, transforms, feedback)
            try:
                if result.stale:  # its table of decisions was edited by hand
                    save_changes(path, result, result)
            except InputError as error:
                return result, tr("The map does not show these decisions yet. {cause}", cause=error)
            return result, ""

        def done(answer: tuple[Result, str]) -> None:
            if answer[0].stale:
                _repaint(path)
            if answer[1]:
                self.failed.emit(answer[1])
            self._show(answer[0])

        self._worker.start(work, done)

    def _follow_file(self) -> bool:
        """Reopen the file and its layers if another program has replaced it. True if so."""
        if self.path is None or self.locked or _identity(self.path) in (self._identity, None):
            return False
        reopen_layers(QgsProject.instance(), self.path)
        self.open(self.path)
        return True

    def close(self) -> None:
        self._waiting.clear()
        self._worker.close()

    def select(
        self, subreach: CheckedSubReach | None, section: CheckedSection | None = None
    ) -> None:
        """Select a section; given a sub-reach alone, the section that gives its verdict."""
        if subreach and not section:
            section = subreach.worst_in(self.focus) if self.focus else subreach.worst
        self.subreach, self.section = subreach, section
        self.selected.emit()
        self._follow_file()

    def decide(self, change: Change) -> None:
        self._queue(lambda result: self._apply(change(result), self.past, None))

    def undo(self) -> None:
        self._queue(lambda _: self._step(self.past, self.future))

    def redo(self) -> None:
        self._queue(lambda _: self._step(self.future, self.past))

    def _queue(self, job: Callable[[Result], None]) -> None:
        if self.locked:
            self.warned.emit(tr("Wait until the screening has finished"))
        elif self.result:
            self._waiting.append(job)
            self._go_on()

    def _go_on(self) -> None:
        while self.result and self._waiting and not self._worker.busy:
            self._waiting.popleft()(self.result)
        if self._next and not self._worker.busy:
            self._waiting.clear()
            self._open(self._next.pop())
        self.working.emit()

    def _step(self, source: list[list[Decision]], sink: list[list[Decision]]) -> None:
        if source:
            self._apply(source[-1], sink, source)

    def _apply(
        self,
        decisions: list[Decision],
        sink: list[list[Decision]],
        source: list[list[Decision]] | None,
    ) -> None:
        """Apply and save decisions. `sink` gets the old ones; undo and redo pop `source`."""
        before, path, project = self.result, self.path, QgsProject.instance()
        if before is None or path is None or (decisions == before.decisions and source is None):
            return
        if any(layer.isEditable() for _, _, layer in file_layers(project, path)):
            self.failed.emit(tr("Finish editing the layers of {file} first", file=path.name))
            return
        reproject = Reprojector(project.transformContext())

        def work(feedback: Feedback) -> Result:
            after = with_decisions(before, decisions, reproject, feedback)
            for asked, status in zip(decisions, after.decision_statuses):
                if source is None and asked not in before.decisions and not status.applied:
                    raise InputError(status.warning())
            save_changes(path, before, after)
            return after

        def done(after: Result) -> None:
            self._saving = False
            sink.append(before.decisions)
            if source is None:
                self.future.clear()
            else:
                source.pop()
            _repaint(path)
            known = set(before.decision_warnings())
            self._show(after)
            for warning in after.decision_warnings():
                if warning not in known:
                    self.warned.emit(warning)

        self._saving = True
        self._worker.start(work, done)

    def _fail(self, cause: str) -> None:
        """After a change that was not saved, the file is read again: it may be the cause."""
        saving, self._saving = self._saving, False
        self._waiting.clear()
        self.failed.emit(cause)
        if saving and not self._follow_file():
            self._next = self._next or [self.path]
        self._go_on()

    def _show(self, result: Result | None) -> None:
        self.result = result
        self.subreach, self.section = _found_again(result, self.subreach, self.section)
        self.changed.emit()
        self.selected.emit()
        self._go_on()


def _identity(path: Path) -> int | None:
    """The file's inode, which changes when a new run moves another file into its place."""
    return path.stat().st_ino if path.is_file() else None


def _repaint(path: Path) -> None:
    for _, _, layer in file_layers(QgsProject.instance(), path):
        layer.reload()
        layer.triggerRepaint()


def _found_again(
    result: Result | None, subreach: CheckedSubReach | None, section: CheckedSection | None
) -> tuple[CheckedSubReach | None, CheckedSection | None]:
    """The selection in another result; failing that, the worst place on the river."""
    if result is None:
        return None, None
    if section and section.cut.section_id in result.sections:
        return result.sections[section.cut.section_id]
    was = subreach.subreach if subreach else None
    for each in result.screened.subreaches if was else ():
        now = each.subreach
        if was and now.reach_id == was.reach_id and now.start_km <= was.start_km < now.end_km:
            return each, each.worst
    pairs = result.sections.values()
    return min(pairs, key=lambda pair: severity(pair[1].governing), default=(None, None))
