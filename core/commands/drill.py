"""Finding where a boring would settle a verdict."""

from __future__ import annotations

from collections.abc import Iterator

from ..advice.kinds import ADVICE_KINDS, DRILL
from ..advice.wording import NO_PROBABILITY, AnswerData, constant_text, outcome_text
from ..base.language import mark, tr
from .asking import Printing, question_command


def _lines(found: AnswerData) -> Iterator[str]:
    yield outcome_text(found["outcome"])
    yield found["reason"]
    for each in found.get("constants") or ():
        if each["swing"] is not None:
            yield "  " + tr(
                "{constant}, from {low:.3g} to {high:.3g}: margin {first:.2f} to {last:.2f}",
                constant=constant_text(each),
                low=each["low"],
                high=each["high"],
                first=each["margin_low"],
                last=each["margin_high"],
            )
    yield from found.get("not_varied") or ()
    yield tr(NO_PROBABILITY)


COMMAND = question_command(
    DRILL,
    algorithm="where_to_drill",
    title=mark("Find where to drill"),
    help=(ADVICE_KINDS[DRILL].text, NO_PROBABILITY),
    printing=Printing(_lines),
)
