"""A user at the window. The mouse and the keys are the X server's own, moved by xdotool."""

import json
import os
import subprocess
import time
from pathlib import Path

import numpy as np
from qgis.core import QgsPointXY, QgsVectorLayer
from qgis.PyQt.QtCore import QEventLoop, QPoint, QTimer
from qgis.PyQt.QtWidgets import QAbstractButton, QApplication, QTextEdit
from qgis.utils import iface, plugins
from shapely.geometry import shape

SCRATCH, LANGUAGE = json.loads(os.environ["TEIBO_WINDOW"])[:2]


def pause(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def until(condition, seconds=400):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"it never happened; the messages are {messages()}"
        pause(0.03)
    return found


def dock():
    return plugins["teibo"].interface.dock


def session():
    return dock().session


def settle():
    """Until all that the user has started has ended."""
    pause(0.15)
    if "teibo" in plugins:
        own = dock()
        until(lambda: not (own.session.busy or own.preview.busy or own.commands.running))
    pause(0.05)
    until(lambda: not iface.mapCanvas().isDrawing())


def tr(text, **values):
    from teibo.core.base.language import tr

    return tr(text, **values)


def xdotool(*words):
    subprocess.run(["xdotool", *map(str, words)], check=True)
    pause(0.08)


def move(widget, point=None):
    assert widget.isVisible()
    point = widget.rect().center() if point is None else QPoint(*map(round, point))
    at = widget.mapToGlobal(point)
    xdotool("mousemove", at.x(), at.y())


def click(widget, point=None, button=1, wait=True):
    move(widget, point)
    xdotool("click", button)
    if wait:
        settle()


def drag(widget, start, end):
    move(widget, start)
    xdotool("mousedown", 1)
    move(widget, np.mean([start, end], axis=0))
    move(widget, end)
    xdotool("mouseup", 1)
    settle()


def keys(text="", *then):
    if text:
        xdotool("type", text)
    for key in then:
        xdotool("key", key)
    settle()


def press(parent, text, wait=True):
    """The visible button with this text."""
    found = [b for b in parent.findChildren(QAbstractButton) if b.isVisible() and b.text() == text]
    assert len(found) == 1, f"{len(found)} buttons say {text}"
    assert found[0].isEnabled()
    click(found[0], wait=wait)


def open_tab(tabs, index):
    middle = tabs.tabBar().tabRect(index).center()
    click(tabs.tabBar(), (middle.x(), middle.y()))


def click_cell(table, row, column):
    middle = table.visualRect(table.model().index(row, column)).center()
    click(table.viewport(), (middle.x(), middle.y()))


def dialog():
    found = until(QApplication.activeModalWidget, 60)
    found.activateWindow()  # there is no window manager to do it
    pause(0.2)
    return found


def back_to_window():
    iface.mainWindow().activateWindow()
    settle()


def subreach_at(bank, km):
    return next(
        each
        for each in session().result.screened.subreaches
        if each.subreach.bank == bank and each.subreach.start_km <= km < each.subreach.end_km
    )


def pixel(xy):
    on_map = QgsPointXY(*dock().link.on_map(np.array([xy]))[0])
    point = iface.mapCanvas().getCoordinateTransform().transform(on_map)
    return point.x(), point.y()


def levee_pixel(bank, km):
    """From the centerline's own file, along which km is even."""
    for line in json.loads(session().path.with_name("centerline.geojson").read_bytes())["features"]:
        own = line["properties"]
        share = (km - own["start_km"]) / (own["end_km"] - own["start_km"])
        if own["bank"] == bank and 0 <= share <= 1:
            return pixel(shape(line["geometry"]).interpolate(share, normalized=True).coords[0])


def click_levee(bank, km, **more):
    click(iface.mapCanvas().viewport(), levee_pixel(bank, km), **more)


def look_at(from_km, to_km):
    from teibo.core.example.landscape import on_map

    dock().link.zoom_to([on_map(np.linspace(from_km, to_km, 9), side) for side in (-110, 110)], 1.1)
    settle()


def stored(table):
    """The rows that are in the file."""
    layer = QgsVectorLayer(f"{session().path}|layername={table}", table, "ogr")
    return [dict(zip(layer.fields().names(), each.attributes())) for each in layer.getFeatures()]


def messages():
    found = (item.findChild(QTextEdit) for item in iface.messageBar().items())
    return "\n".join(each.toPlainText() for each in found if each)


def shot(name):
    if folder := os.environ.get("TEIBO_SHOTS"):
        pause(0.5)
        Path(folder).mkdir(parents=True, exist_ok=True)
        QApplication.primaryScreen().grabWindow(0).save(f"{folder}/{name}-{LANGUAGE}.png")
