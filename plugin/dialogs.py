"""The dialogs that ask for a decision's written reason."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QPlainTextEdit,
    QVBoxLayout,
)

from ..core.base.language import tr
from ..core.io.values import is_blank
from ..core.report.sheet_inputs import alpha_lines
from ..core.results.decisions.decision import Decision
from ..core.river.stretches import SubReach
from ..core.section.model import required_fs
from ..core.steps.fields import ALPHA_1
from .widgets import plain_label


class ReasonDialog(QDialog):
    """A dialog that cannot be accepted without a written reason."""

    def __init__(self, title: str, text: str, parent: Any) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.setMinimumWidth(480)
        self.form, self.reason = QFormLayout(), QPlainTextEdit()
        self.reason.setTabChangesFocus(True)
        self.reason.setMaximumHeight(5 * self.fontMetrics().height())
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.ok = buttons.button(kinds.Ok)
        self.ok.setEnabled(False)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(text))
        layout.addLayout(self.form)
        layout.addWidget(plain_label(tr("Reason (required; it is printed in the report)")))
        layout.addWidget(self.reason)
        layout.addWidget(buttons)
        self.reason.textChanged.connect(self.review)

    def written(self) -> str:
        """The reason; blank also for a mere dash, which a table would read as an empty cell."""
        text = " ".join(self.reason.toPlainText().split())
        return "" if is_blank(text) else text

    def review(self) -> None:
        self.ok.setEnabled(bool(self.written()))


class AlphaDialog(ReasonDialog):
    def __init__(
        self, subreach: SubReach, earlier: Sequence[Decision], fs_decimals: int, parent: Any
    ) -> None:
        title = f"{tr('Override α')}: {subreach.subreach_id}"
        super().__init__(title, "\n".join(alpha_lines(subreach)), parent)
        self._subreach, self._decimals, self._overridden = subreach, fs_decimals, bool(earlier)
        last = earlier[-1] if earlier else None
        self.chosen, self.values = [], []
        for name, now, was in (
            ("α1", subreach.alpha1, last and last.alpha1),
            ("α2", subreach.alpha2, last and last.alpha2),
        ):
            tick, box = QCheckBox(tr("Set {name} to", name=name)), QDoubleSpinBox()
            box.setRange(*ALPHA_1.limits)
            box.setSingleStep(0.1)
            box.setValue(now)
            tick.setChecked(bool(was))
            box.valueChanged.connect(lambda _, tick=tick: tick.setChecked(True))
            box.valueChanged.connect(self.review)
            tick.toggled.connect(self.review)
            self.form.addRow(tick, box)
            self.chosen.append(tick)
            self.values.append(box)
        self.outcome = plain_label()
        self.form.addRow(self.outcome)
        self.reason.setPlainText(last.reason if last else "")
        self.review()

    def answer(self) -> tuple[float | None, float | None, str]:
        first, second = (
            round(box.value(), 2) if tick.isChecked() else None
            for tick, box in zip(self.chosen, self.values)
        )
        return first, second, self.written()

    def review(self) -> None:
        """Show the new Fs. Ticking neither takes back an earlier override, and needs no reason."""
        subreach, (first, second, reason) = self._subreach, self.answer()
        left = subreach.standard_alphas if self._overridden else (subreach.alpha1, subreach.alpha2)
        fs = required_fs(first or left[0], second or left[1], self._decimals)
        self.outcome.setText(tr("Required Fs: {old:g} → {new:g}", old=subreach.fs_required, new=fs))
        self.ok.setEnabled(bool(reason) if first or second else self._overridden)
