"""A countermeasure of the user's own size, to try on the section."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QVBoxLayout,
)

from ..core.base.language import tr
from ..core.errors import InputError
from ..core.io.values import parse_number
from ..core.section.works.build import build
from ..core.section.works.catalog import MEASURES, Dimension, Work
from .preview import SectionPreview
from .widgets import plain_label


class WorksDialog(QDialog):
    """Asks for a measure and its size. It stays open, with the cause, until the work fits."""

    def __init__(self, preview: SectionPreview, parent: Any) -> None:
        super().__init__(parent)
        self._preview = preview
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Try my own"))
        self.setMinimumWidth(420)
        self.measure, self.form = QComboBox(), QFormLayout()
        self.fields: dict[str, Any] = {}
        for each in MEASURES.values():
            self.measure.addItem(tr(each.title), each.id)
        self.also = QCheckBox(tr("Together with what is on trial"))
        self.also.setEnabled(bool(preview.works))
        self.cause = plain_label()
        self.cause.setStyleSheet("color: #C44A00")  # no-tr
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        buttons.accepted.connect(self._try)
        buttons.rejected.connect(self.reject)
        self.ok = buttons.button(kinds.Ok)
        layout = QVBoxLayout(self)
        layout.addWidget(self.measure)
        layout.addLayout(self.form)
        layout.addStretch()
        for widget in (self.also, self.cause, buttons):
            layout.addWidget(widget)
        self.measure.setCurrentIndex(
            self.measure.findData(preview.works[-1].measure if preview.works else "drain")
        )
        self.measure.currentIndexChanged.connect(self._show)
        self._show()

    def _show(self) -> None:
        while self.form.rowCount():
            self.form.removeRow(0)
        measure = MEASURES[self.measure.currentData()]
        tried = next((w.dimensions for w in self._preview.works if w.measure == measure.id), {})
        self.fields = {each.key: _field(each, tried.get(each.key)) for each in measure.dimensions}
        for each in measure.dimensions:
            self.form.addRow(each.label, self.fields[each.key])
        self.cause.clear()
        next(iter(self.fields.values())).setFocus()

    def _try(self) -> None:
        preview, measure = self._preview, self.measure.currentData()
        others = [w for w in preview.works if self.also.isChecked() and w.measure != measure]
        try:
            works = [*others, Work(measure, self._sizes())]
            if preview.plain:
                build(preview.plain, works)
        except InputError as error:
            self.cause.setText(str(error))
            return
        preview.try_works(works)
        self.accept()

    def _sizes(self) -> dict[str, float]:
        sizes = {}
        for key, field in self.fields.items():
            if isinstance(field, QComboBox):
                sizes[key] = field.currentData()
            elif text := field.text().strip():
                try:
                    sizes[key] = parse_number(text, ".")
                except ValueError:
                    raise InputError(tr("'{text}' is not a number", text=text)) from None
        return sizes


def _field(dimension: Dimension, value: float | None) -> Any:
    if dimension.words:
        choice = QComboBox()
        for meant in dict.fromkeys(dimension.words.values()):
            choice.addItem(tr(dimension.word(meant)), float(meant))
        choice.setCurrentIndex(max(choice.findData(value), 0))
        return choice
    field = QLineEdit("" if value is None else f"{value:g}")
    blank = tr("automatic") if dimension.default is None else f"{dimension.default:g}"
    span = f"{dimension.low:g} – {dimension.high:g}"
    field.setPlaceholderText(span if dimension.required else blank)
    field.setToolTip(span)
    return field
