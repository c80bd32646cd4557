"""`teibo drill`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator

from ..core.advice.questions import DRILL
from ..core.advice.wording import NO_PROBABILITY, Found, constant_text, outcome_text
from ..core.base.language import tr
from .asking import Command, ask


def run(arguments: argparse.Namespace) -> int:
    return ask(Command(DRILL, _lines), arguments, {})


def _lines(found: Found) -> Iterator[str]:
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
