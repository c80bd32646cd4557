"""`teibo:strengthen`, `teibo:dangerous_level` and `teibo:where_to_drill`: one question each."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingOutputFile,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFile,
    QgsProcessingParameterString,
)

from ..core.advice import wording
from ..core.advice.names import MAP_LAYERS, TITLES
from ..core.advice.questions import DANGER, DRILL, QUESTIONS, STRENGTHEN
from ..core.advice.strengthen.prices import read_prices
from ..core.advice.summary import river_lines
from ..core.base.language import mark, tr
from ..core.batch.cache import cache_path
from ..core.batch.processes import Processes
from ..core.results.advising import Asking, ask_river, with_answers
from ..core.results.result import Result
from ..core.steps.inputs import PRICES_TEXT
from .algorithm import TeiboAlgorithm
from .run import Run
from .saving import save_answers
from .stored import open_result

_IN_PLACE = mark(
    "The answers become layers of the result itself, and appear in the dock and the report. One"
    " is withdrawn as soon as its sub-reach's sections change."
)
_OF_THE_SEARCH = ("effort_checks", "seed", "runs")  # and not of the levee, so seldom changed


class _Question(TeiboAlgorithm):
    GROUP = ("next", mark("After the screening"))
    QUESTION: ClassVar[str]

    def declare(self) -> None:
        result = QgsProcessingParameterFile("RESULT", tr("Result"), extension="gpkg")
        self.add(result, tr("The GeoPackage that a screening wrote."))
        only = QgsProcessingParameterString("SUBREACH", tr("Only these sub-reaches"), optional=True)
        self.add(only, tr("Their IDs, with commas between. If empty, the whole river."))
        if self.QUESTION == STRENGTHEN:
            self.add_source("PRICES", tr("Unit prices"), "table", tr(PRICES_TEXT), optional=True)
            title = tr("Without a table, use the prices that the result last had")
            self.add(QgsProcessingParameterBoolean("KEEP_PRICES", title, False, optional=True))
        settings = QUESTIONS[self.QUESTION].settings
        for each in fields(settings):
            self.add_settings(settings, each.name, advanced=each.name in _OF_THE_SEARCH)
        self.add_solving()
        self.add_load()
        self.add_report(optional=True)
        self.addOutput(QgsProcessingOutputFile("OUTPUT", tr("Result")))
        self.add_layer_outputs(self._layers())

    def _layers(self) -> dict[str, str]:
        return {name: TITLES[name] for name in MAP_LAYERS[self.QUESTION]}

    def _prices(self, run: Run, result: Result) -> dict[str, float]:
        if run.given("PRICES"):
            return read_prices(run.layer("PRICES"))
        kept = run.given("KEEP_PRICES") and run.value("asBoolean", "KEEP_PRICES")
        return dict(_last(result, self.QUESTION).get("prices", {})) if kept else {}

    def work(self, run: Run) -> dict[str, Any]:
        path, feedback, folder = run.path("RESULT"), run.feedback, run.report_folder()
        result = open_result(path, run.transform_context, feedback)
        asking = Asking(
            self.QUESTION,
            run.settings(QUESTIONS[self.QUESTION].settings),
            self._prices(run, result),
            Processes(run.value("asInt", "JOBS"), feedback, slow=True),
            None if run.value("asBoolean", "NO_CACHE") else cache_path(str(path.resolve())),
        )
        only = [name.strip() for name in run.value("asString", "SUBREACH").split(",")]
        answers = ask_river(asking, result, list(filter(None, only)), feedback)
        # Read again, since the engineer may have gone on deciding meanwhile.
        result = with_answers(open_result(path, run.transform_context, feedback), answers)
        feedback.stop_if_cancelled()
        if answers:
            save_answers(path, result)
        for line in river_lines(result.advice, self.QUESTION):
            feedback.qgis.pushInfo(line)
        layers = self._layers() if self.QUESTION in result.advice.questions else {}
        return {**run.opened(path, layers, once=True), **run.report(result, folder, path.stem)}


class Strengthen(_Question):
    ID, QUESTION = "strengthen", STRENGTHEN
    TITLE = mark("Size countermeasures")
    HELP = (
        mark(
            "For each sub-reach that fails, finds the smallest countermeasures that pass every"
            " seepage check on all its sections, with their quantities and the land that they take."
            " For other failures it lists the manual's measures."
        ),
        _IN_PLACE,
    )


class DangerousLevel(_Question):
    ID, QUESTION = "dangerous_level", DANGER
    TITLE = mark("Find dangerous water levels")
    HELP = (QUESTIONS[DANGER].text, wording.SEEPAGE_ONLY, _IN_PLACE)


class WhereToDrill(_Question):
    ID, QUESTION = "where_to_drill", DRILL
    TITLE = mark("Find where to drill")
    HELP = (QUESTIONS[DRILL].text, wording.NO_PROBABILITY, _IN_PLACE)


ALGORITHM_IDS = {each.QUESTION: each.ID for each in (Strengthen, DangerousLevel, WhereToDrill)}


def last_asked(result: Result, question: str) -> dict[str, Any]:
    """Parameters that put the question as it was last put."""
    asked, names = _last(result, question), fields(QUESTIONS[question].settings)
    given = {each.name.upper(): asked[each.name] for each in names if each.name in asked}
    return {**given, "KEEP_PRICES": True} if "prices" in asked else given


def _last(result: Result, question: str) -> Mapping[str, Any]:
    return next((a.asked for a in reversed(result.answers) if a.question == question), {})
