"""The dangerous water level along the bank, and where to patrol first."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any

from ..core.advice import wording
from ..core.advice.answers import Advice
from ..core.advice.figures import levels_scene
from ..core.advice.kinds import DANGER
from ..core.advice.wording import AnswerData
from ..core.base.language import mark, tr
from ..core.checks.wording import check_title
from ..core.drawing.markup import tag
from ..core.drawing.scene import Scene
from ..core.report.long_figure import banks, whole_km
from ..core.steps.painting import CheckedSubReach, bank_title
from .advice_page import AdvicePage, anchor, small, why

MOST = 20


class DangerPage(AdvicePage):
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
        for each, rank in islice(advice.patrol_ranks.items(), MOST):
            found = advice.found(DANGER, each)
            link = anchor(subreaches.index(each), each.subreach.subreach_id)
            level = f"{found['margin_m']:+.2f} m"
            level = level if found["outcome"] == "level" else wording.level_text(found)
            yield tag("p", f"{rank}. ", link, f" {level}, {check_title(found['check'])}")
        yield small(tr(wording.SEEPAGE_ONLY))

    def follow(self, number: int) -> None:
        if result := self.session.result:
            self.go_to(result.screened.subreaches[number])
