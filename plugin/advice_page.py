"""The base of the three advice pages: a figure, its text, and the buttons that start the work."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, ClassVar

from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QSplitter, QTextBrowser, QWidget

from ..core.advice.answers import Advice
from ..core.advice.kinds import ADVICE_KINDS
from ..core.advice.summary import partial_warning
from ..core.advice.tables import reason
from ..core.advice.wording import AnswerData
from ..core.base.language import tr
from ..core.drawing.markup import Html, joined, tag
from ..core.drawing.scene import Scene
from ..core.steps.painting import CheckedSubReach
from .commands import Commands
from .map_link import MapLink
from .scene_view import SceneView
from .session import Session
from .widgets import button, column

_STYLE = (  # no-tr
    "p { margin: 2px 0 } h4 { margin: 7px 0 1px } small { color: #555 } a { color: #005A8E }"
)


class AdvicePage(QWidget):
    QUESTION: ClassVar[str]
    TAB: ClassVar[str]  # marked

    def __init__(self, session: Session, commands: Commands, link: MapLink) -> None:
        super().__init__()
        self.session, self.link = session, link
        self.figure, self.text = SceneView(self._scene), QTextBrowser()
        self.text.setOpenLinks(False)
        self.text.setStyleSheet("QTextBrowser { background: white; color: #222; }")  # no-tr
        self.text.document().setDefaultStyleSheet(_STYLE)
        self.text.anchorClicked.connect(lambda url: self.follow(int(url.fragment())))
        halves = QSplitter()
        halves.addWidget(self.figure)
        halves.addWidget(self.text)
        halves.setSizes([580, 420])

        def ask_one() -> None:
            if each := session.subreach:
                commands.ask(self.QUESTION, each.subreach.subreach_id)

        self.one = button(tr("This sub-reach"), ask_one)
        self.all = button(tr("Whole river"), lambda: commands.ask(self.QUESTION))
        self.options = button(tr("With options") + "…", lambda: commands.ask_how(self.QUESTION))
        self.controls = QHBoxLayout()
        self.controls.setContentsMargins(4, 0, 4, 2)
        self.controls.addWidget(QLabel(tr("Work it out for")))
        for each in (self.one, self.all, self.options):
            self.controls.addWidget(each)
        self.controls.addStretch()
        column(self, halves, self.controls).setStretch(0, 1)
        session.selected.connect(self.show_anew)

    def scene(self, each: CheckedSubReach, found: AnswerData, *size: float) -> Scene | str:
        raise NotImplementedError

    def parts(self, each: CheckedSubReach, found: AnswerData) -> Iterator[Any]:
        """The text about a sub-reach that has an answer."""
        raise NotImplementedError

    def ranking(self, advice: Advice) -> Iterator[Any]:
        """The text about the whole river."""
        return iter(())

    def follow(self, number: int) -> None:
        """Act on the link with this number, which was clicked in the text."""
        raise NotImplementedError

    @property
    def found(self) -> AnswerData:
        result, each = self.session.result, self.session.subreach
        return result.advice.found(self.QUESTION, each) if result and each else {}

    def go_to(self, each: CheckedSubReach) -> None:
        scrolled = self.text.verticalScrollBar().value()
        self.session.select(each)
        self.link.bring_into_view()
        self.text.verticalScrollBar().setValue(scrolled)

    def showEvent(self, event: Any) -> None:
        self.show_anew()

    def show_anew(self) -> None:
        result, each = self.session.result, self.session.subreach
        self.one.setEnabled(each is not None)
        if not (result and self.isVisible()):
            return
        asked = self.QUESTION in result.advice.questions
        content: Any = tag("p", tr(ADVICE_KINDS[self.QUESTION].text))
        if each and self.found:
            content = self.parts(each, self.found)
        elif asked:
            content = tag("p", self.unanswered())
        if asked:
            content = (
                content,
                small(partial_warning(result.advice, self.QUESTION)),
                self.ranking(result.advice),
            )
        self.text.setHtml(joined(content))
        self.figure.redraw()

    def unanswered(self) -> str:
        return tr("This sub-reach has not been worked out, or has changed since.")

    def _scene(self, width: float, height: float) -> Scene | str:
        each = self.session.subreach
        if each is None:
            return tr("Click a sub-reach or a section on the map")
        return self.scene(each, self.found, width, height)


def anchor(number: int, text: str) -> Html:
    return tag("a", text, href=f"#{number}")


def why(each: CheckedSubReach, found: AnswerData) -> Html:
    return tag("p", reason(each, found))


def small(text: str) -> Html:
    return tag("p", tag("small", text)) if text else Html()
