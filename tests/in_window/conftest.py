"""The tests share one window, and each leaves the example river as it found it."""

import sys
from pathlib import Path

import pyplugin_installer
import pytest
import user
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QApplication, QDockWidget
from qgis.utils import iface


@pytest.fixture(scope="session", autouse=True)
def installed():
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    window = iface.mainWindow()
    window.setGeometry(0, 0, 1440, 900)
    for name in ("Browser", "ProcessingToolbox"):
        if panel := window.findChild(QDockWidget, name):
            panel.hide()
    iface.newProject()
    user.pause(0.3)
    pyplugin_installer.instance().installFromZipFile(str(next(Path(user.SCRATCH).glob("*.zip"))))
    user.back_to_window()


@pytest.fixture(autouse=True)
def no_errors(monkeypatch):
    """Qt would pass over an error in a slot."""
    errors = []
    monkeypatch.setattr(sys, "excepthook", lambda _, error, __: errors.append(error))
    yield
    if errors:
        raise errors[0]


@pytest.fixture
def dock():
    """The dock on the example river, with no decisions."""
    from teibo.plugin import changes

    own = user.dock()
    if own.session.result is None:
        own.commands.example()
        user.until(lambda: own.session.result)
    own.session.decide(changes.remove(own.session.result.decisions))
    own.preview.discard()
    iface.messageBar().clearWidgets()
    own.tabs.setCurrentIndex(0)
    own.side.tabs.setCurrentIndex(0)
    user.press(own.toolbar, user.tr("Inspect"))
    user.look_at(0.3, 1.4)
    return own
