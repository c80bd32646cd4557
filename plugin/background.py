"""Work off the main thread, so that QGIS never waits for a solve."""

from __future__ import annotations

import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsMessageLog,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
)
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..core.base.feedback import Feedback
from ..core.base.language import tr
from ..core.errors import Cancelled, InputError
from ..processing_provider.systems import forget_systems

LOG = "Teibo"  # no-tr


class Stoppable(Feedback):
    """Feedback that cancels its job, at the next progress report, once `stopped` is set."""

    stopped = False

    def progress(self, stage: str, done: int, total: int) -> None:
        if self.stopped:
            raise Cancelled


class BackgroundWorker(QObject):
    """A background thread that runs one job at a time. A new job cancels the one before."""

    failed = pyqtSignal(str)
    _ended = pyqtSignal(object, object, object)

    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(1, "teibo")
        self._current: Stoppable | None = None
        self._ended.connect(self._deliver)

    @property
    def busy(self) -> bool:
        return self._current is not None

    def start(self, work: Callable[[Feedback], Any], done: Callable[[Any], None]) -> None:
        """Run `work` in the background, then call `done` with its result on the main thread."""
        self.drop()
        self._current = Stoppable()
        self._pool.submit(self._run, work, done, self._current)

    def drop(self) -> None:
        if self._current:
            self._current.stopped = True
        self._current = None

    def close(self) -> None:
        self.drop()
        self._pool.submit(forget_systems)
        self._pool.shutdown()

    def _run(self, work: Callable[[Feedback], Any], done: Any, feedback: Stoppable) -> None:
        if feedback.stopped:
            return
        try:
            self._ended.emit(feedback, done, work(feedback))
        except Cancelled:
            return
        except (InputError, OSError) as error:
            self._ended.emit(feedback, None, str(error))
        except Exception as error:  # a thread has nobody else to tell
            QgsMessageLog.logMessage(traceback.format_exc(), LOG, Qgis.MessageLevel.Critical)
            self._ended.emit(feedback, None, tr("Something went wrong: {error}", error=repr(error)))

    def _deliver(self, feedback: Stoppable, done: Any, answer: Any) -> None:
        if feedback is self._current:
            self._current = None
            (done or self.failed.emit)(answer)


class _Log(QgsProcessingFeedback):
    """Keeps the errors, and sends the warnings to QGIS's log."""

    def __init__(self) -> None:
        super().__init__(False)
        self.errors: list[str] = []

    def reportError(self, error: str, fatalError: bool = False) -> None:  # noqa: N803
        self.errors.append(error.strip())

    def pushWarning(self, warning: str) -> None:
        QgsMessageLog.logMessage(warning, LOG, Qgis.MessageLevel.Warning, False)


class AlgorithmRun(QObject):
    """One of the provider's algorithms as a task of QGIS's, which shows it and can cancel it."""

    progressed = pyqtSignal(float)
    ended = pyqtSignal(object, str)  # its results, or None and the cause

    def __init__(self, name: str, parameters: dict[str, Any], parent: Any) -> None:
        super().__init__(parent)
        # The task owns neither, so they have to outlive it here.
        self._context, self._log = QgsProcessingContext(), _Log()
        self._context.setProject(QgsProject.instance())
        self._algorithm = QgsApplication.processingRegistry().algorithmById(f"teibo:{name}")
        self._parameters, self._task = parameters, None
        self._log.progressChanged.connect(self.progressed)

    def start(self) -> None:
        fit, cause = self._algorithm.checkParameterValues(self._parameters, self._context)
        if not fit:
            self.ended.emit(None, cause)
            return
        task = QgsProcessingAlgRunnerTask(
            self._algorithm, self._parameters, self._context, self._log
        )
        task.executed.connect(self._end)
        self._task = task
        QgsApplication.taskManager().addTask(task)

    def cancel(self) -> None:
        self._log.cancel()

    def wait(self) -> None:
        if self._task is not None:
            self._task.waitForFinished(0)

    def _end(self, succeeded: bool, results: Any) -> None:
        self._task = None
        cause = "" if self._log.isCanceled() else next(iter(self._log.errors), "")
        self.ended.emit(results if succeeded else None, cause)
