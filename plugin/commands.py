"""The long jobs that the menu and the dock start, and what they tell the user."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer, QUrl, pyqtSignal
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QFileDialog, QProgressBar

from ..core.advice.kinds import ADVICE_KINDS
from ..core.base.language import tr
from ..core.commands.advice import last_asked
from ..core.commands.listing import COMMANDS
from ..core.example.files import TITLE as EXAMPLE_TITLE
from ..processing_provider.sources import rerun_parameters
from .background import LOG, AlgorithmRun
from .layers import add_example_background, add_result, result_paths
from .session import Session
from .widgets import button

ALGORITHM_IDS = {each.name: str(each.algorithm) for each in COMMANDS if each.name in ADVICE_KINDS}


class Commands(QObject):
    answered = pyqtSignal(object, str, bool)  # the file, the question, and whether of one sub-reach

    def __init__(self, iface: Any, session: Session) -> None:
        super().__init__(session)
        self._iface, self._session = iface, session
        self.running: dict[str, AlgorithmRun] = {}
        session.warned.connect(lambda text: self.say(text, Qgis.MessageLevel.Warning))
        session.failed.connect(lambda text: self.say(text, Qgis.MessageLevel.Critical))

    def close(self) -> None:
        for run in list(self.running.values()):
            run.cancel()
            run.wait()
            if run in self.running.values():  # its own signal would come too late
                run.ended.emit(None, "")
                run.ended.disconnect()

    def say(self, text: str, level: Any, *widgets: Any, seconds: int = 12) -> Any:
        bar = self._iface.messageBar()
        message = bar.createMessage(LOG, escape(text, quote=False))
        for widget in widgets:
            message.layout().addWidget(widget)
        return bar.pushWidget(message, level, seconds)

    def screen(self) -> None:
        """With a result open, the dialog starts from its inputs."""
        import processing

        processing.execAlgorithmDialog("teibo:screen_river", self._parameters() or {})

    def example(self) -> None:
        folder = Path(QgsApplication.qgisSettingsDirPath(), "teibo", "example").resolve()

        def done(results: dict[str, Any]) -> None:
            project = QgsProject.instance()
            group = add_result(project, Path(results["OUTPUT"]), tr(EXAMPLE_TITLE))
            if group is not None:
                add_example_background(project, group, folder)
                self._iface.setActiveLayer(group.findLayers()[1].layer())
                QTimer.singleShot(0, self._zoom_to_active)  # after QGIS's own zoom to a first layer

        given = {"FOLDER": str(folder), "LOAD": False}
        self._run("example_river", given, tr("Screening the example river…"), done)

    def _zoom_to_active(self) -> None:
        self._iface.zoomToActiveLayer()
        self._iface.mapCanvas().zoomByFactor(1.1)

    def run_again(self) -> None:
        given = self._parameters()
        if given is None:
            text = tr(
                "This result does not say where its inputs are. Screen the river into the same"
                " file, and your decisions are kept."
            )
            self.say(text, Qgis.MessageLevel.Warning)
            return

        def done(_: Any) -> None:
            self.say(tr("The river has been screened again"), Qgis.MessageLevel.Success, seconds=5)

        self._run("screen_river", {**given, "LOAD": False}, tr("Screening…"), done)

    def report(self) -> None:
        path = self._session.path
        if path is None:
            return
        title = tr("Folder for the report")
        folder = QFileDialog.getExistingDirectory(self._iface.mainWindow(), title, str(path.parent))
        if not folder:
            return

        def done(_: Any) -> None:
            page = QUrl.fromLocalFile(str(Path(folder, "report.html")))
            self.say(
                tr("The report is in {folder}", folder=folder),
                Qgis.MessageLevel.Success,
                button(tr("Open the report"), lambda: QDesktopServices.openUrl(page)),
                button(
                    tr("Open the folder"),
                    lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(folder)),
                ),
                seconds=0,
            )

        given = {"RESULT": str(path), "REPORT": folder}
        self._run("write_report", given, tr("Writing the report") + "…", done)

    def ask(self, question: str, only: str = "") -> None:
        """With the settings and prices that the question last had."""
        path, result = self._session.path, self._session.result
        if path is None or result is None:
            return

        def done(_: Any) -> None:
            if path in result_paths(QgsProject.instance()):
                self.answered.emit(path, question, bool(only))

        given = {**last_asked(result, question), "RESULT": str(path), "SUBREACH": only}
        text = tr(ADVICE_KINDS[question].stage) + "…"
        self._run(ALGORITHM_IDS[question], {**given, "LOAD": False}, text, done)

    def ask_how(self, question: str) -> None:
        import processing

        path, result = self._session.path, self._session.result
        if path and result:
            given = {**last_asked(result, question), "RESULT": str(path)}
            processing.execAlgorithmDialog(f"teibo:{ALGORITHM_IDS[question]}", given)

    def _parameters(self) -> dict[str, Any] | None:
        result, path = self._session.result, self._session.path
        return rerun_parameters(result, path) if result and path else None

    def _run(
        self, name: str, given: dict[str, Any], text: str, done: Callable[[Any], None]
    ) -> None:
        if name in self.running:
            return
        run = self.running[name] = AlgorithmRun(name, given, self)
        progress = QProgressBar()
        progress.setMaximumWidth(220)
        stop = button(tr("Cancel"), run.cancel)
        message = self.say(text, Qgis.MessageLevel.Info, progress, stop, seconds=0)

        def show(percent: float) -> None:
            if not sip.isdeleted(progress):  # the user may have closed the message
                progress.setValue(round(percent))

        def end(results: Any, cause: str) -> None:
            self.running.pop(name).deleteLater()
            self._lock()
            if not sip.isdeleted(message):
                self._iface.messageBar().popWidget(message)
            if results is not None:
                done(results)
            elif cause:
                self.say(cause, Qgis.MessageLevel.Critical, seconds=0)

        run.progressed.connect(show)
        run.ended.connect(end)
        self._lock()
        run.start()

    def _lock(self) -> None:
        """A decision made during a run would be lost with the file that the run replaces."""
        self._session.locked = bool(set(self.running) - {"write_report"})
        self._session.working.emit()
