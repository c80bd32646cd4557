"""Small things that the dock's pages share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QLayout, QPushButton, QTableWidget, QVBoxLayout


def icon(name: str) -> Any:
    """One of the plugin's icons, or else one of QGIS's theme."""
    path = Path(__file__).with_name("icons") / f"{name}.svg"
    return QIcon(str(path)) if path.is_file() else QgsApplication.getThemeIcon(f"/{name}.svg")


def column(parent: Any, *items: Any) -> Any:
    """A vertical layout without margins, holding these widgets and layouts."""
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(3)
    for item in items:
        (layout.addLayout if isinstance(item, QLayout) else layout.addWidget)(item)
    return layout


def control_row(*widgets: Any, stretched: Sequence[Any] = ()) -> Any:
    """The row under a page's figure or table. Those `stretched` follow, and share what is left."""
    layout = QHBoxLayout()
    layout.setContentsMargins(4, 0, 4, 2)
    for each in (*widgets, *stretched):
        layout.addWidget(each, int(each in stretched))
    return layout


def button(text: str, act: Callable[[], Any]) -> Any:
    made = QPushButton(text)
    made.setMinimumWidth(made.fontMetrics().horizontalAdvance(text) + 20)
    made.clicked.connect(lambda: act())
    return made


def plain_label(text: str = "") -> Any:
    """A label that wraps, and never takes a user's text for markup."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    return label


def compact_table(headers: Sequence[str]) -> Any:
    table = QTableWidget(0, len(headers))
    table.setHorizontalHeaderLabels(list(headers))
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 6)
    table.setWordWrap(False)
    return table
