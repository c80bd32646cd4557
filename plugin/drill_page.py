"""Which assumed constant the verdict hangs on, and where to drill next."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..core.advice import wording
from ..core.advice.answers import Advice
from ..core.advice.figures import has_swings, swings_scene
from ..core.advice.kinds import DRILL
from ..core.advice.summary import site_text
from ..core.advice.wording import AnswerData
from ..core.base.language import mark, tr
from ..core.drawing.markup import tag
from ..core.drawing.scene import Scene
from ..core.steps.painting import CheckedSubReach
from .advice_page import AdvicePage, anchor, small, why

MOST = 10


class DrillPage(AdvicePage):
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
        for number, site in enumerate(advice.boring_sites[:MOST]):
            yield tag("p", f"{site.rank}. ", anchor(number, site_text(advice, site)))
        if held := self.found.get("not_varied"):
            yield tag("h4", tr("Assumed, and not varied"))
            yield from map(small, held)
        yield small(tr(wording.NO_PROBABILITY))

    def follow(self, number: int) -> None:
        if result := self.session.result:
            self.go_to(result.advice.boring_sites[number].subreach)
