"""Sizing countermeasures for the levees that fail."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..advice import wording
from ..advice.kinds import STRENGTHEN
from ..advice.wording import AnswerData
from ..base.language import mark
from ..base.verdicts import PASS
from ..checks.wording import check_title
from ..errors import InputError
from ..section.file import section_to_dict
from ..section.model import Section
from ..section.works.build import build
from .asking import Printing, question_command
from .lines import shown
from .parameters import Switch, Vector


def _data(found: AnswerData, sections: Sequence[Section]) -> Mapping[str, Any]:
    def built(option: AnswerData) -> Mapping[str, Any]:
        """Along a river, the section that governs."""
        section = next((s for s in sections if s.name == option.get("governing")), sections[0])
        try:
            return {**option, "section": section_to_dict(build(section, wording.works_of(option)))}
        except InputError:  # it does not fit, as its reason says
            return {**option, "section": None}

    return {**found, "options": [built(option) for option in found.get("options", ())]}


def _lines(found: AnswerData) -> Iterator[str]:
    yield found["reason"]
    for rank, option in enumerate(found.get("options", ()), 1):
        yield f"{rank}. {wording.works_text(option)}: {shown(option['status'])}"
        details = wording.option_facts(option) if option["status"] == PASS else [option["reason"]]
        details += [
            f"{check_title(each['check'])}: {each['before']:.3f} → {each['after']:.3f}"
            for each in option.get("checks") or ()
            if option["status"] == PASS and None not in (each["before"], each["after"])
        ]
        yield from (f"     {text}" for text in details)
    if found.get("options"):
        yield found["ranking"]
    yield from wording.other_remedies(found)


_PRICES = mark(
    "A table with item (such as fill_m3 or pile_m2) and price. With it, options are ranked by cost."
)
COMMAND = question_command(
    STRENGTHEN,
    algorithm="strengthen",
    title=mark("Size countermeasures"),
    help=(
        mark(
            "For each sub-reach that fails, finds the smallest countermeasures that pass every"
            " seepage check on all its sections, with their quantities and the land that they take."
            " For other failures it lists the manual's measures."
        ),
    ),
    printing=Printing(_lines, _data),
    parameters=(
        Vector("prices", mark("Unit prices"), _PRICES),
        Switch("keep_prices", mark("Without a table, use the prices that the result last had")),
    ),
)
