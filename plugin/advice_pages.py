"""The three pages of advice: repairs, dangerous water levels, and where to drill."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, ClassVar

from qgis.PyQt.QtWidgets import QLabel, QSplitter, QTextBrowser, QWidget

from ..core.advice import wording
from ..core.advice.answers import Advice
from ..core.advice.figures import has_swings, levels_scene, swings_scene
from ..core.advice.kinds import ADVICE_KINDS, DANGER, DRILL, STRENGTHEN
from ..core.advice.summary import partial_warning, site_text
from ..core.advice.tables import reason
from ..core.advice.wording import AnswerData
from ..core.base.language import listed, mark, tr
from ..core.base.verdicts import FAIL, NO_DATA, PASS
from ..core.checks.walls.section import is_wall
from ..core.checks.wording import check_title
from ..core.drawing.markup import Html, joined, tag
from ..core.drawing.scene import Scene
from ..core.errors import InputError
from ..core.report.long_figure import banks, whole_km
from ..core.report.section_figure import section_scene
from ..core.section.works.build import build
from ..core.steps.painting import CheckedSubReach, bank_title
from .commands import Commands
from .dialogs import WorksDialog
from .map_link import MapLink
from .preview import SectionPreview
from .scene_view import SceneView
from .session import Session
from .widgets import button, column, control_row

MOST_TO_PATROL, MOST_BORINGS = 20, 10  # in a ranking
_STYLE = (  # no-tr
    "p { margin: 2px 0 } h4 { margin: 7px 0 1px } small { color: #555 } a { color: #005A8E }"
)


class AdvicePage(QWidget):
    """A figure, its text, and the buttons that start the work."""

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
        self.controls = control_row(QLabel(tr("Work it out for")), self.one, self.all, self.options)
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
        self.link.go_to(each)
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
            warning = small(partial_warning(result.advice, self.QUESTION))
            content = content, warning, self.ranking(result.advice)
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


class RepairPage(AdvicePage):
    """The repairs that pass, and one of the user's own: each can be tried on the section."""

    QUESTION, TAB = STRENGTHEN, mark("Repair")

    def __init__(
        self, session: Session, commands: Commands, link: MapLink, preview: SectionPreview
    ) -> None:
        super().__init__(session, commands, link)
        self._preview = preview
        self.own = button(tr("Try my own") + "…", self._try_own)
        self.controls.addWidget(self.own)
        preview.changed.connect(self._show_trial)

    def _show_trial(self) -> None:
        plain = self._preview.plain
        self.own.setEnabled(bool(plain and plain.layers and not is_wall(plain)))
        self.figure.redraw()

    def scene(self, each: CheckedSubReach, found: AnswerData, *size: float) -> Scene | str:
        """The section with the works on trial; else with the first option, not yet solved."""
        preview, (width, height) = self._preview, size
        if not (preview.section and preview.plain) or is_wall(preview.plain):
            return ""
        if preview.works:
            return section_scene(
                preview.section, preview.solved, width, height, before=preview.plain
            )
        with suppress(InputError):  # a trial's toe may leave it no room
            if works := wording.works_of(wording.best_option(found)):
                built = build(preview.plain, works)
                return section_scene(built, None, width, height, before=preview.plain)
        return section_scene(preview.plain, preview.solved, width, height)

    def parts(self, each: CheckedSubReach, found: AnswerData) -> Iterator[Any]:
        yield why(each, found)
        for number, option in enumerate(found.get("options", ())):
            if option["status"] == NO_DATA and option.get("fits"):  # an estimate, to be tried
                link = anchor(number, wording.works_text(option))
                yield tag("p", tag("small", link, f": {option['reason']}"))
                continue
            if option["status"] != PASS:
                yield small(f"{wording.works_text(option)}: {option['reason']}")
                continue
            yield tag("h4", f"{number + 1}. ", anchor(number, wording.works_text(option)))
            yield from map(small, _facts(option, found["causes"], each.subreach.length_m))
        if wording.best_option(found):
            yield small(f"{found['ranking']} {tr('Click one to solve this section with it.')}")
        if others := wording.other_remedies(found):
            yield tag("h4", tr("Other measures"))
            yield from map(small, others)

    def unanswered(self) -> str:
        each = self.session.subreach
        fails = each is not None and each.status == FAIL
        return super().unanswered() if fails else tr("Only a sub-reach that fails gets a repair.")

    def follow(self, number: int) -> None:
        self._preview.try_works(wording.works_of(self.found["options"][number]))

    def _try_own(self) -> None:
        WorksDialog(self._preview, self).open()


def _facts(option: AnswerData, causes: Sequence[str], long_m: float) -> Iterator[str]:
    yield listed(
        f"{check_title(each['check'])} {each['before']:.3f} → {each['after']:.3f}"
        for each in option["checks"]
        if each["check"] in causes and None not in (each["before"], each["after"])
    )
    yield from wording.option_facts(option)
    totals = wording.quantities_text(option["quantities"], long_m)
    yield tr("Over {length_m:.0f} m: {amounts}", length_m=long_m, amounts=totals)


class DangerPage(AdvicePage):
    """The dangerous water level along the bank, and where to patrol first."""

    QUESTION, TAB = DANGER, mark("Danger level")

    def scene(self, each: CheckedSubReach, found: AnswerData, *size: float) -> Scene | str:
        result = self.session.result
        if not result or DANGER not in result.advice.questions:
            return tr("Not worked out yet")
        bank = banks(result.screened)[bank_title(each)]
        return levels_scene(result.advice, bank, whole_km(bank), size[0], size[1], each)

    def parts(self, each: CheckedSubReach, found: AnswerData) -> Iterator[Any]:
        yield tag("p", tag("b", wording.level_text(found)))
        yield why(each, found)

    def ranking(self, advice: Advice) -> Iterator[Any]:
        subreaches = advice.screened.subreaches
        yield tag("h4", tr("Where to patrol first"))
        for each, rank in islice(advice.patrol_ranks.items(), MOST_TO_PATROL):
            found = advice.found(DANGER, each)
            link = anchor(subreaches.index(each), each.subreach.subreach_id)
            level = f"{found['margin_m']:+.2f} m"
            level = level if found["outcome"] == "level" else wording.level_text(found)
            yield tag("p", f"{rank}. ", link, f" {level}, {check_title(found['check'])}")
        yield small(tr(wording.SEEPAGE_ONLY))

    def follow(self, number: int) -> None:
        if result := self.session.result:
            self.go_to(result.screened.subreaches[number])


class DrillPage(AdvicePage):
    """Which assumed constant the verdict hangs on, and where to drill next."""

    QUESTION, TAB = DRILL, mark("Drilling")

    def scene(self, each: CheckedSubReach, found: AnswerData, *size: float) -> Scene | str:
        if has_swings(found):
            return swings_scene(found, size[0], size[1])
        return wording.outcome_text(found["outcome"]) if found else tr("Not worked out yet")

    def parts(self, each: CheckedSubReach, found: AnswerData) -> Iterator[Any]:
        yield tag("p", tag("b", wording.outcome_text(found["outcome"])))
        yield why(each, found)

    def ranking(self, advice: Advice) -> Iterator[Any]:
        yield tag("h4", tr("Next borings"))
        for number, site in enumerate(advice.boring_sites[:MOST_BORINGS]):
            yield tag("p", f"{site.rank}. ", anchor(number, site_text(advice, site)))
        if held := self.found.get("not_varied"):
            yield tag("h4", tr("Assumed, and not varied"))
            yield from map(small, held)
        yield small(tr(wording.NO_PROBABILITY))

    def follow(self, number: int) -> None:
        if result := self.session.result:
            self.go_to(result.advice.boring_sites[number].subreach)
