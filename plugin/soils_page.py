"""A section's soil constants and toes, to be changed."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QDoubleSpinBox,
    QHeaderView,
    QLabel,
    QTableWidgetItem,
    QWidget,
)

from ..core.base.language import tr
from ..core.base.terms import term
from ..core.checks.walls.section import is_wall
from ..core.drawing.soil_colours import soil_colour
from ..core.io.values import parse_number
from ..core.results.decisions.decision import TOE_KEYS
from ..core.section.fields import SOIL_CONSTANTS
from ..core.section.soil import ASSUMED_SOURCES, Soil
from ..core.section.soil_keys import SOIL_KEYS
from ..core.steps.editing import value_of
from .changes import EditableValue
from .preview import SectionPreview
from .widgets import column, compact_table, control_row, plain_label

_HEADS = ("k\ncm/s", "γ\nkN/m³", "c\nkPa", "φ\n°")
_TRIED = "#FFF3CD"


class SoilsPage(QWidget):
    def __init__(self, preview: SectionPreview) -> None:
        super().__init__()
        self._preview = preview
        self._shown: Any = None
        self.table = compact_table([tr("Soil"), *_HEADS])
        header = self.table.horizontalHeader()
        header.setMinimumSectionSize(36)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for number, title in enumerate(SOIL_KEYS.values(), 1):
            self.table.horizontalHeaderItem(number).setToolTip(tr(title))
        # Not on a click in the selected cell: that opens late, and swallows the first digit.
        on = QAbstractItemView.EditTrigger
        self.table.setEditTriggers(
            on.CurrentChanged | on.DoubleClicked | on.EditKeyPressed | on.AnyKeyPressed
        )
        # Queued, since the answer replaces the very cell whose editor is still closing.
        self.table.cellChanged.connect(self._typed, Qt.ConnectionType.QueuedConnection)

        self.toes = {key: QDoubleSpinBox() for key in TOE_KEYS}
        for key, box in self.toes.items():
            box.setRange(-1e7, 1e7)
            box.setSingleStep(0.5)
            box.setKeyboardTracking(False)
            box.valueChanged.connect(
                lambda x_m, key=key: preview.edit(EditableValue(key, None), x_m)
            )
            box.setToolTip(tr(TOE_KEYS[key]))
            box.setMinimumWidth(70)
        row = control_row(QLabel(tr("Toes' x (m)")), stretched=list(self.toes.values()))
        hint = plain_label(tr("Type to solve again. Blue italics are assumed."))
        hint.setContentsMargins(4, 2, 4, 0)
        column(self, hint, self.table, row)
        preview.changed.connect(self._show)
        preview.failed.connect(self._restore)

    def _restore(self) -> None:
        self._shown = None
        self._show()

    def _show(self) -> None:
        """An answer that comes while the user is typing leaves the cells alone."""
        section = self._preview.plain
        if section is self._shown and section is not None:
            return
        self._shown = section
        self.setEnabled(bool(section and section.layers))
        self.table.blockSignals(True)
        self.table.setRowCount(len(section.soils) if section else 0)
        for row, soil in enumerate(section.soils if section else ()):
            self._fill(row, soil)
        self.table.blockSignals(False)
        for key, box in self.toes.items():
            box.blockSignals(True)
            box.setEnabled(bool(section and not is_wall(section)))
            box.setValue(value_of(section, key, None) if section else 0)
            box.blockSignals(False)

    def _cell(self, row: int, number: int, text: str, background: str) -> Any:
        if self.table.item(row, number) is None:
            self.table.setItem(row, number, QTableWidgetItem())
        cell = self.table.item(row, number)
        cell.setText(text)
        cell.setBackground(QColor(background))
        cell.setForeground(QColor("#222222"))
        return cell

    def _fill(self, row: int, soil: Soil) -> None:
        name = self._cell(row, 0, soil.name, soil_colour(soil))
        name.setFlags(Qt.ItemFlag.ItemIsEnabled)
        name.setToolTip(f"<p>{escape(soil.name)}</p>")
        for number, key in enumerate(SOIL_KEYS, 1):
            value, source = getattr(soil, key), soil.sources.get(key, "user")
            text = f"{value:.2e}" if key == "k_cm_s" else f"{value:.4g}"
            tried = EditableValue(key, row + 1) in self._preview.edits
            cell = self._cell(row, number, text, _TRIED if tried else "#FFFFFF")
            cell.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            cell.setToolTip(f"{tr(SOIL_KEYS[key])}: {term(source)}")
            font = cell.font()
            font.setItalic(source in ASSUMED_SOURCES)
            cell.setFont(font)
            if source in ASSUMED_SOURCES:
                cell.setForeground(QColor("#1F5FA8"))

    def _typed(self, row: int, number: int) -> None:
        field, cell = SOIL_CONSTANTS[number - 1], self.table.item(row, number)
        try:
            value = parse_number(cell.text(), ".", field.quantity, 1.0)
        except ValueError:
            self._preview.failed.emit(tr("'{text}' is not a number", text=cell.text()))
        else:
            self._preview.edit(EditableValue(field.key, row + 1), value)
