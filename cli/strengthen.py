"""`teibo strengthen`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..core.advice import wording
from ..core.advice.questions import STRENGTHEN
from ..core.advice.strengthen.prices import read_prices
from ..core.advice.wording import Found
from ..core.base.verdicts import PASS
from ..core.checks.wording import check_title
from ..core.errors import InputError
from ..core.section.file import section_to_dict
from ..core.section.model import Section
from ..core.section.works.build import build
from .asking import Command, ask
from .printing import shown


def run(arguments: argparse.Namespace) -> int:
    prices = {}
    if arguments.prices:
        from .reading import read_layer  # the GIS libraries are slow to load

        prices = read_prices(read_layer(arguments.prices))
    return ask(Command(STRENGTHEN, _lines, _data), arguments, prices)


def _data(found: Found, sections: Sequence[Section]) -> Mapping[str, Any]:
    def built(option: Found) -> Mapping[str, Any]:
        """Along a river, the section that governs."""
        section = next((s for s in sections if s.name == option.get("governing")), sections[0])
        try:
            return {**option, "section": section_to_dict(build(section, wording.works_of(option)))}
        except InputError:  # it does not fit, as its reason says
            return {**option, "section": None}

    return {**found, "options": [built(option) for option in found.get("options", ())]}


def _lines(found: Found) -> Iterator[str]:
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
