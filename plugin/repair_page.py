"""The repairs that pass, each of which can be tried on the section; and one of the user's own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from ..core.advice import wording
from ..core.advice.kinds import STRENGTHEN
from ..core.advice.wording import AnswerData
from ..core.base.language import listed, mark, tr
from ..core.base.verdicts import FAIL, NO_DATA, PASS
from ..core.checks.walls.section import is_wall
from ..core.checks.wording import check_title
from ..core.drawing.markup import tag
from ..core.drawing.scene import Scene
from ..core.errors import InputError
from ..core.report.section_figure import section_scene
from ..core.section.works.build import build
from ..core.steps.painting import CheckedSubReach
from .advice_page import AdvicePage, anchor, small, why
from .commands import Commands
from .map_link import MapLink
from .preview import SectionPreview
from .session import Session
from .widgets import button
from .works_dialog import WorksDialog


class RepairPage(AdvicePage):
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
