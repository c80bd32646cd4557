"""Run by QGIS's own window for test_toy_group.py: screens the river, and notes what is shown."""

import json
import os
import sys
import time
import traceback
from pathlib import Path

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QEventLoop, QTimer
from qgis.utils import iface


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        loop = QEventLoop()
        QTimer.singleShot(30, loop.quit)
        loop.exec()


def shown():
    sys.path.insert(0, os.getcwd())
    import processing

    import teibo
    from teibo.plugin.layers import add_result

    plugin = teibo.classFactory(iface)
    plugin.initGui()
    processing.run("teibo:screen_river", json.loads(Path("parameters.json").read_text()))
    dock, project = plugin.interface.dock, QgsProject.instance()
    add_result(project, Path("qgis.gpkg").resolve(), "result")
    iface.mainWindow().resize(1400, 880)
    dock.show()
    until(lambda: dock.session.result and not dock.session.busy)
    dock.styles.setCurrentIndex(dock.styles.findData("patrol"))
    dock.styles.activated.emit(dock.styles.currentIndex())
    dock.session.select(dock.session.result.screened.subreaches[1])
    dock.tabs.setCurrentWidget(dock.group_pages["patrol"])
    drawn = []
    iface.mapCanvas().mapCanvasRefreshed.connect(lambda: drawn.append(True))
    iface.mapCanvas().refresh()
    until(lambda: dock.preview.solved and drawn and not iface.mapCanvas().isDrawing())
    iface.mainWindow().grab().save("window.png")
    (layer,) = (each for each in project.mapLayers().values() if "=subreaches" in each.source())
    return {
        "style": dock.styles.currentText(),
        "rules": [rule.filterExpression() for rule in layer.renderer().rootRule().descendants()],
        "alias": layer.attributeDisplayName(layer.fields().indexOf("patrol_room_m")),
        "tab": dock.tabs.tabText(dock.tabs.currentIndex()),
        "findings": dock.side.findings.toPlainText(),
    }


def main():
    try:
        Path("shown.json").write_text(json.dumps(shown()))
    except Exception:
        Path("error.txt").write_text(traceback.format_exc())
    os._exit(0)


QTimer.singleShot(0, main)
