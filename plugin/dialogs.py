"""The dialogs in which the engineer makes a decision, or sizes a countermeasure to try."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QVBoxLayout,
)

from ..core.base.language import input_error, tr
from ..core.drawing.scene import Pen, Scene
from ..core.errors import InputError
from ..core.io.values import is_blank, parse_number
from ..core.report.section_figure import section_scene
from ..core.report.sheet_inputs import alpha_lines
from ..core.results.aliases import alias, value_names
from ..core.results.decisions.decision import Decision
from ..core.results.decisions.surfaces import SurfaceStretch, stretches_of
from ..core.river.stretches import SubReach
from ..core.section import ground
from ..core.section.linings import EARTH, UNKNOWN, Lining
from ..core.section.model import Section, required_fs
from ..core.section.works.build import build
from ..core.section.works.catalog import MEASURES, Dimension, Work
from ..core.steps.fields import ALPHA_1
from . import changes
from .preview import SectionPreview
from .scene_view import SceneView
from .session import Session
from .widgets import plain_label


class Dialog(QDialog):
    """A dialog with OK and Cancel, whose `buttons` a subclass lays out."""

    def __init__(self, title: str, width_px: int, parent: Any) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.setMinimumWidth(width_px)
        kinds = QDialogButtonBox.StandardButton
        self.form, self.buttons = QFormLayout(), QDialogButtonBox(kinds.Ok | kinds.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.ok = self.buttons.button(kinds.Ok)


class ReasonDialog(Dialog):
    """A dialog that cannot be accepted without a written reason."""

    def __init__(self, title: str, text: str, parent: Any) -> None:
        super().__init__(title, 480, parent)
        self.reason = QPlainTextEdit()
        self.reason.setTabChangesFocus(True)
        self.reason.setMaximumHeight(5 * self.fontMetrics().height())
        self.ok.setEnabled(False)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(text))
        layout.addLayout(self.form)
        layout.addWidget(plain_label(tr("Reason (required; it is printed in the report)")))
        layout.addWidget(self.reason)
        layout.addWidget(self.buttons)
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


def can_declare(session: Session) -> bool:
    section = session.section.cut.section if session.section else None
    return bool(section and section.layers and section.inputs_of("wall") is None)


def declare_face(session: Session, parent: Any) -> None:
    """Open the dialog that declares a lining on the selected section."""
    chosen = session.section
    if chosen is None or chosen.cut.section is None:
        return
    dialog = DeclareDialog(chosen.cut.section, parent)
    dialog.accepted.connect(
        lambda: session.decide(changes.declare(chosen.cut, dialog.lining(), dialog.written()))
    )
    dialog.open()


class DeclareDialog(ReasonDialog):
    def __init__(self, section: Section, parent: Any) -> None:
        text = tr("What you declare is kept for section {name} alone.", name=section.name)
        super().__init__(tr("Declare a face"), text, parent)
        self._section, self._stretches = section, stretches_of(section)
        self.figure = SceneView(self._scene)
        self.figure.setMinimumSize(620, 250)
        self.part, self.kind, self.condition = QComboBox(), QComboBox(), QComboBox()
        self.part.addItems([each.title for each in self._stretches])
        for box, field in ((self.kind, "lining"), (self.condition, "condition")):
            for code, name in value_names(field).items():
                box.addItem(name, code)
        self.condition.setCurrentIndex(self.condition.findData(UNKNOWN))
        self.ends, ends = (QDoubleSpinBox(), QDoubleSpinBox()), QHBoxLayout()
        for box in self.ends:
            box.setDecimals(3)
            box.setSingleStep(0.1)
            box.setRange(*section.surface_xz_m[[0, -1], 0].tolist())
            box.valueChanged.connect(lambda _: self.figure.redraw())
            ends.addWidget(box)
        self.form.addRow(self.figure)
        self.form.addRow(tr("Which part"), self.part)
        self.form.addRow(tr("From x, to x (m)"), ends)
        self.form.addRow(alias("lining"), self.kind)
        self.form.addRow(alias("condition"), self.condition)
        self.kind.currentIndexChanged.connect(
            lambda _: self.condition.setEnabled(self.kind.currentData() != EARTH)
        )
        self.part.currentIndexChanged.connect(lambda index: self._take(self._stretches[index]))
        self._take(self._stretches[0])

    def lining(self) -> Lining:
        from_x_m, to_x_m = sorted(box.value() for box in self.ends)
        condition = self.condition.currentData() if self.condition.isEnabled() else UNKNOWN
        return Lining(from_x_m, to_x_m, self.kind.currentData(), condition)

    def _take(self, stretch: SurfaceStretch) -> None:
        self.ends[0].setValue(stretch.from_x_m)
        self.ends[1].setValue(stretch.to_x_m)
        self.kind.setCurrentIndex(self.kind.findData(stretch.kind))

    def _scene(self, width: float, height: float) -> Scene:
        line = ground.between(self._section.surface_xz_m, *self.lining()[:2])
        scene = section_scene(self._section, None, width, height, also=line)
        if scene.axes:
            scene.axes.draw([line], Pen("#CC00AA", 4))
        return scene


class WorksDialog(Dialog):
    """Asks for a measure and its size. It stays open, with the cause, until the work fits."""

    def __init__(self, preview: SectionPreview, parent: Any) -> None:
        super().__init__(tr("Try my own"), 420, parent)
        self._preview, self.measure = preview, QComboBox()
        self.fields: dict[str, Any] = {}
        for each in MEASURES.values():
            self.measure.addItem(tr(each.title), each.id)
        self.also = QCheckBox(tr("Together with what is on trial"))
        self.also.setEnabled(bool(preview.works))
        self.cause = plain_label()
        self.cause.setStyleSheet("color: #C44A00")  # no-tr
        layout = QVBoxLayout(self)
        layout.addWidget(self.measure)
        layout.addLayout(self.form)
        layout.addStretch()
        for widget in (self.also, self.cause, self.buttons):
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

    def accept(self) -> None:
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
        super().accept()

    def _sizes(self) -> dict[str, float]:
        sizes = {}
        for key, field in self.fields.items():
            if isinstance(field, QComboBox):
                sizes[key] = field.currentData()
            elif text := field.text().strip():
                try:
                    sizes[key] = parse_number(text, ".")
                except ValueError:
                    raise input_error("'{text}' is not a number", text=text) from None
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
