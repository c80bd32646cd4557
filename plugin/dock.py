"""The dock: its tools, and its pages."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QSize, Qt, QTimer
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QProgressBar,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QToolBar,
    QVBoxLayout,
    QWidget,
)

from ..core.advice.kinds import ADVICE_KINDS
from ..core.base.language import tr
from ..core.base.verdicts import NOTICE
from ..core.checks.groups import GROUPS, group_title
from ..core.river.stretches import SEEPAGE, WALL
from ..core.styles.legends import STYLE_GROUPS, STYLES, style_title
from ..processing_provider.styling import apply_style
from .advice_pages import DangerPage, DrillPage, RepairPage
from .commands import Commands
from .layers import file_layers, result_paths, show_answers, shown_question
from .list_pages import DecisionsPage, QuestionsPage
from .long_page import LongPage
from .map_link import MapLink
from .map_tools import TOOLS
from .preview import SectionPreview
from .section_page import GroupPage, SectionPage
from .session import Session
from .side_panel import SidePanel
from .widgets import button, column, icon, plain_label

STYLE_PROPERTY = "teibo/style"


class Dock(QgsDockWidget):
    """The Teibo panel. It follows the results that are among the project's layers."""

    def __init__(self, iface: Any, session: Session, commands: Commands) -> None:
        super().__init__("Teibo", iface.mainWindow())  # no-tr
        self.setObjectName("TeiboDock")
        self._iface, self.session, self.commands = iface, session, commands
        self.preview, self.link = SectionPreview(session), MapLink(session, iface.mapCanvas())
        self.tools = {kind.ICON: kind(session, self.link) for kind in TOOLS}
        self.section_page = SectionPage(session, self.preview)
        self.long_page = LongPage(session, self.link)
        self.decisions_page = DecisionsPage(session, self.link)
        self.questions_page = QuestionsPage(session, self.link)
        self.side = SidePanel(session, self.preview, self.link)
        self.tabs = QTabWidget()
        self.tabs.setElideMode(Qt.TextElideMode.ElideRight)  # so that none is out of sight
        self.tabs.addTab(self.section_page, tr("Cross-section"))
        self.tabs.addTab(self.long_page, tr("Longitudinal chart"))
        self.tabs.addTab(self.decisions_page, "")
        self.tabs.addTab(self.questions_page, "")

        given = session, commands, self.link
        pages = RepairPage(*given, self.preview), DangerPage(*given), DrillPage(*given)
        self.advice_pages = {page.QUESTION: page for page in pages}
        for page in pages:
            self.tabs.addTab(page, tr(page.TAB))
        # A wall is drawn on the page of the cross-section.
        self.group_pages = {
            name: GroupPage(name, self.preview)
            for name, group in GROUPS.items()
            if group.figure and name != WALL
        }

        halves = QSplitter()
        halves.addWidget(self.tabs)
        halves.addWidget(self.side)
        halves.setStretchFactor(0, 1)
        halves.setSizes([760, 370])
        main = QWidget()
        column(main, self._toolbar(), halves).setStretch(1, 1)
        self._pages = QStackedWidget()
        self._pages.addWidget(self._welcome())
        self._pages.addWidget(main)
        self.setWidget(self._pages)

        self.preview.failed.connect(session.failed)
        session.changed.connect(self._show_result)
        commands.answered.connect(self._show_answers)
        session.working.connect(self._show_work)
        self.openedStateChanged.connect(self._shown)
        # Layers come and go in bursts, as when a run replaces its file.
        self._soon = QTimer(self)
        self._soon.setSingleShot(True)
        self._soon.timeout.connect(self._follow_project)
        self._stale = False
        QgsProject.instance().layersAdded.connect(self._watch)
        QgsProject.instance().layersRemoved.connect(self._look_soon)
        self._watch(QgsProject.instance().mapLayers().values())
        self._show_result()

    def shut(self) -> None:
        QgsProject.instance().layersAdded.disconnect(self._watch)
        QgsProject.instance().layersRemoved.disconnect(self._look_soon)
        self._soon.stop()
        self._shown(False)
        self.openedStateChanged.disconnect(self._shown)
        self.preview.close()
        self.link.close()

    def _welcome(self) -> Any:
        page = QWidget()
        layout = QVBoxLayout(page)
        text = tr(
            "Screen a river, or add a result GeoPackage to the map, to see why a reach fails."
        )
        self._greeting, self._invitation = plain_label(text), text
        self.example = button(tr("Try the example river"), self.commands.example)
        notice = plain_label(tr(NOTICE))
        layout.addStretch()
        for label in (self._greeting, notice):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout.addWidget(self._greeting)
        for widget in (self.example, button(tr("Screen a river") + "…", self.commands.screen)):
            widget.setMinimumWidth(260)
            layout.addWidget(widget, 0, Qt.AlignmentFlag.AlignHCenter)
        layout.addWidget(notice)
        layout.addStretch()
        return page

    def _toolbar(self) -> Any:
        bar = self.toolbar = QToolBar()
        bar.setIconSize(QSize(18, 18))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.results, self.styles = QComboBox(), QComboBox()
        self.results.activated.connect(lambda: self.session.open(self.results.currentData()))
        self._results_action = bar.addWidget(self.results)
        for tool in self.tools.values():
            action = self._action(tool.ICON, tr(tool.TITLE), lambda tool=tool: self._use(tool))
            action.setCheckable(True)
            action.setToolTip(tr(tool.HINT))
            tool.setAction(action)
            tool.hinted.connect(self._iface.statusBarIface().showMessage)
        bar.addSeparator()
        self.undo = self._action("mActionUndo", tr("Undo"), self.session.undo)
        self.redo = self._action("mActionRedo", tr("Redo"), self.session.redo)
        keys = QKeySequence.StandardKey
        for action, key in ((self.undo, keys.Undo), (self.redo, keys.Redo)):
            bar.widgetForAction(action).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
            action.setShortcuts(key)
            action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            self.addAction(action)
        bar.addSeparator()
        self.styles.setToolTip(tr("What the map's colours show"))
        self.styles.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.styles.activated.connect(self._restyle)
        bar.addWidget(self.styles)
        bar.addSeparator()
        self.rerun = self._action("mActionRefresh", tr("Run again"), self.commands.run_again)
        self.rerun.setToolTip(tr("Screen again from the same input files, keeping your decisions"))
        self.report = self._action("mActionFilePrint", tr("Report") + "…", self.commands.report)
        waiting = QProgressBar()
        waiting.setRange(0, 0)
        waiting.setMaximumSize(60, 12)
        self._waiting = bar.addWidget(waiting)
        return bar

    def _action(self, name: str, title: str, act: Any) -> Any:
        action = self.toolbar.addAction(icon(name), title)
        action.triggered.connect(lambda: act())
        return action

    def _use(self, tool: Any) -> None:
        self.link.canvas.setMapTool(tool)
        tool.action().setChecked(True)
        self.link.canvas.setFocus()

    def _shown(self, shown: bool) -> None:
        """Take or release the map's tool: it is the dock's only while there is a result to show."""
        canvas, shown = self.link.canvas, shown and self.results.count() > 0
        ours = canvas.mapTool() in self.tools.values()
        self.link.set_visible(shown)
        if shown and not ours:
            self._use(self.tools["inspect"])
        elif ours and not shown:
            self._iface.actionPan().trigger()
        # Otherwise Ctrl+Z on the map is QGIS's own.
        for action in (self.undo, self.redo):
            (canvas.addAction if shown else canvas.removeAction)(action)

    def _watch(self, layers: Any) -> None:
        for layer in layers:
            if layer.providerType() == "ogr":
                layer.dataSourceChanged.connect(self._reopen_soon)
                layer.afterCommitChanges.connect(self._reopen_soon)
        self._look_soon()

    def _look_soon(self) -> None:
        self._soon.start(0)

    def _reopen_soon(self) -> None:
        layers = file_layers(QgsProject.instance(), self.session.path)
        self._stale |= any(layer is self.sender() for _, _, layer in layers)
        self._look_soon()

    def _follow_project(self) -> None:
        """List the project's results, and open one that is new on the map."""
        known = [self.results.itemData(index) for index in range(self.results.count())]
        paths, current = result_paths(QgsProject.instance()), self.session.path
        new = [path for path in paths if path not in known]
        chosen = current if current in paths and not new else next(iter(new or paths), None)
        self.results.clear()
        for index, path in enumerate(paths):
            self.results.addItem(f"{path.parent.name[-16:]}/{path.name}", path)
            self.results.setItemData(index, str(path), Qt.ItemDataRole.ToolTipRole)
        self.results.setCurrentIndex(paths.index(chosen) if chosen else -1)
        self._results_action.setVisible(len(paths) > 1)
        stale, self._stale = self._stale, False
        if chosen != current or stale:
            self.session.open(chosen)
        if new:
            self.setUserVisible(True)
        if chosen != current:
            self._shown(self.isVisible())

    def _show_result(self) -> None:
        result = self.session.result
        self._pages.setCurrentIndex(int(result is not None))
        count = len(result.decision_statuses) if result else 0
        self.tabs.setTabText(2, tr("Decisions ({count})", count=count))
        self.tabs.setTabText(3, tr("Questions ({count})", count=len(self.questions_page.asked)))
        for group, page in self.group_pages.items():
            if result and group in result.screened.groups and self.tabs.indexOf(page) < 0:
                self.tabs.insertTab(
                    self.tabs.count() - len(self.advice_pages), page, group_title(group)
                )
            elif result and group not in result.screened.groups:
                self.tabs.removeTab(self.tabs.indexOf(page))
        self.styles.clear()
        for key in STYLES:
            if result and (key not in STYLE_GROUPS or STYLE_GROUPS[key] in result.screened.groups):
                self.styles.addItem(style_title(key), key)
        for key, question in ADVICE_KINDS.items():
            if result and key in result.advice.questions:
                self.styles.addItem(tr(question.title), key)
        self._show_style()
        self._show_work()

    def _show_style(self) -> None:
        path = self.session.path
        question = shown_question(QgsProject.instance(), path) if path else ""
        for _, _, layer in self._styled():
            key = question or layer.customProperty(STYLE_PROPERTY)
            self.styles.setCurrentIndex(max(self.styles.findData(key), 0))
        self._focus()

    def _show_answers(self, path: Any, question: str, of_one: bool) -> None:
        """Show an advice layer, unless the answer is about one sub-reach only."""
        if not of_one:
            show_answers(QgsProject.instance(), path, question)
            self._show_style()

    def _show_work(self) -> None:
        session = self.session
        self.undo.setEnabled(bool(session.past))
        self.redo.setEnabled(bool(session.future))
        self._waiting.setVisible(session.busy or session.locked)
        self.rerun.setEnabled(not session.busy and not session.locked)
        self.report.setEnabled(not session.busy and not session.locked)
        self._greeting.setText(tr("Opening the result…") if session.busy else self._invitation)

    def _styled(self) -> list[tuple[Any, str, Any]]:
        found = file_layers(QgsProject.instance(), self.session.path) if self.session.path else []
        return [each for each in found if each[1] in ("subreaches", "sections")]

    def _restyle(self) -> None:
        key = self.styles.currentData()
        if self.session.path:
            show_answers(QgsProject.instance(), self.session.path, key)
        for _, table, layer in self._styled() if key in STYLES else ():
            apply_style(layer, table, key)
            layer.setCustomProperty(STYLE_PROPERTY, key)
        self._focus()
        if not self.preview.trying:  # a trial would be lost
            self.session.select(self.session.subreach)

    def _focus(self) -> None:
        """On the map of one group, a click shows the section that is worst for that group."""
        key = self.styles.currentData()
        self.session.focus = SEEPAGE if key in ADVICE_KINDS else STYLE_GROUPS.get(key, "")
