"""What the plugin adds to QGIS's window."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsSettings
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QMenu

from ..core.base.language import tr
from .commands import Commands
from .dock import Dock
from .session import Session
from .widgets import button, icon

GREETED = "teibo/greeted"
DOCK_SHARE = 0.46  # of the window's height


class Interface:
    def __init__(self, iface: Any, logo: Any) -> None:
        self._iface, window = iface, iface.mainWindow()
        self.session = Session(window)
        self.commands = Commands(iface, self.session)
        self.dock = Dock(iface, self.session, self.commands)
        iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.dock)
        window.resizeDocks(
            [self.dock], [round(DOCK_SHARE * window.height())], Qt.Orientation.Vertical
        )
        self.dock.hide()

        self.menu = QMenu("&Teibo", window)
        self.menu.setIcon(logo)
        for name, title, act in (
            ("processingAlgorithm", tr("Screen a river") + "…", self.commands.screen),
            ("mActionStart", tr("Try the example river"), self.commands.example),
        ):
            self.menu.addAction(icon(name), title).triggered.connect(lambda _, act=act: act())
        self.toggle = self.menu.addAction(logo, tr("Teibo panel"))
        self.toggle.setCheckable(True)
        self.dock.setToggleVisibilityAction(self.toggle)
        iface.pluginMenu().addMenu(self.menu)
        iface.addToolBarIcon(self.toggle)
        self._greet()

    def _greet(self) -> None:
        """Once, when the plugin has just been installed."""
        if QgsSettings().value(GREETED, False, bool):
            return
        QgsSettings().setValue(GREETED, True)

        def start() -> None:
            self._iface.messageBar().popWidget(message)
            self.commands.example()

        text = tr("Installed. See what it does on a made-up river.")
        start_button = button(tr("Try the example river"), start)
        message = self.commands.say(text, Qgis.MessageLevel.Info, start_button, seconds=0)

    def close(self) -> None:
        self.commands.close()
        self.dock.shut()
        self.session.close()
        self._iface.removeToolBarIcon(self.toggle)
        self._iface.pluginMenu().removeAction(self.menu.menuAction())
        self._iface.removeDockWidget(self.dock)
        for each in (self.menu, self.dock, self.session):
            each.deleteLater()
