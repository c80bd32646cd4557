"""The selected section, solved for the dock, with any changes that the user is trying."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..core.checks.run import SectionResult, check_section
from ..core.errors import InputError
from ..core.section.model import Section
from ..core.section.works.build import build
from ..core.section.works.catalog import Work
from ..core.steps.editing import edited, value_of
from .background import BackgroundWorker
from .changes import EditableValue
from .session import Session


class SectionPreview(QObject):
    """The selected section, solved. A trial changes neither map nor file until it is kept."""

    changed = pyqtSignal()
    failed = pyqtSignal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.section: Section | None = None
        self.plain: Section | None = None  # the same, without the works on trial
        self.works: Sequence[Work] = ()
        self.solved: SectionResult | None = None  # None until the answer comes
        self.edits: dict[EditableValue, float] = {}
        self._session = session
        self._worker = BackgroundWorker(self)
        self._worker.failed.connect(self.failed)
        session.selected.connect(self.discard)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    @property
    def trying(self) -> bool:
        return bool(self.edits or self.works)

    def edit(self, item: EditableValue, value: float) -> None:
        stored = self._stored()
        edits = {**self.edits, item: value}
        if stored and value == value_of(stored, *item):
            del edits[item]
        self._try(edits, self.works)

    def try_works(self, works: Sequence[Work]) -> None:
        self._try(self.edits, works)

    def discard(self) -> None:
        self._start({}, ())

    def _try(self, edits: dict[EditableValue, float], works: Sequence[Work]) -> None:
        try:
            self._start(edits, works)
        except InputError as error:
            self.failed.emit(str(error))
            self.changed.emit()

    def close(self) -> None:
        self._worker.close()

    def _stored(self) -> Section | None:
        return self._session.section.cut.section if self._session.section else None

    def _start(self, edits: dict[EditableValue, float], works: Sequence[Work]) -> None:
        section, result = self._stored(), self._session.result
        for item, value in edits.items():
            section = section and edited(section, *item, value)
        self.plain, section = section, section and build(section, works)
        if section is not self.section or not (self.solved or self.busy):
            self._worker.drop()
            self.section, self.solved = section, None
            if section and result:
                given = section, result.settings, result.screened.groups
                self._worker.start(lambda _: check_section(*given), self._take)
        self.edits, self.works = edits, works
        self.changed.emit()

    def _take(self, solved: Any) -> None:
        self.solved = solved
        self.changed.emit()
