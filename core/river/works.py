"""The countermeasures that are built along one levee."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..base.feedback import Feedback
from ..base.language import join_text, tr
from ..errors import InputError
from ..section.model import Section
from ..section.works.build import build
from ..section.works.catalog import MEASURES, Work
from .chainage.line import Span
from .levee_inputs import LeveeInputs
from .terrain.terrain import LocalGround


class BuiltWork(NamedTuple):
    where: str  # its row
    work: Work
    in_survey: bool  # the ground data show its fill, which must not be added a second time


@dataclass(frozen=True)
class Works(LeveeInputs):
    """The built works of one levee, each with its span."""

    placed: Sequence[tuple[Span, BuiltWork]]
    feedback: Feedback

    def at(self, s_m: float) -> tuple[BuiltWork, ...]:
        """The works at a place. Where rows of a measure overlap, only the first is built."""
        found: dict[object, BuiltWork] = {}
        for (start_m, end_m), each in self.placed:
            several = each.work.measure == "ground_improvement"
            if start_m <= s_m <= end_m:
                found.setdefault(
                    (each.work if several else each.work.measure, each.in_survey), each
                )
        return tuple(found.values())

    @property
    def boundaries_m(self) -> list[float]:
        return sorted({end_m for span, _ in self.placed for end_m in span})

    def describe(self, s_m: float) -> str:
        return join_text(" / ", (each.work.describe() for each in self.at(s_m)))

    def applied_to(self, section: Section, place: LocalGround, s_m: float) -> Section:
        """The section with its works. One that does not fit is left out, and earns nothing."""
        if section.no_levee:
            return section
        built, warnings = section, []
        fitting: list[Work] = []
        unseen = (each for each in self.at(s_m) if not each.in_survey)
        # In the order of building, since a drain may fit only at the toe that fill has moved.
        for each in sorted(unseen, key=lambda each: list(MEASURES).index(each.work.measure)):
            try:
                built = build(section, [*fitting, each.work])
                fitting.append(each.work)
            except InputError as cause:
                warnings.append(
                    tr(
                        "{where}: left out of section {name} ({cause})",
                        where=each.where,
                        name=section.name,
                        cause=cause,
                    )
                )
                self.feedback.warn(warnings[-1])
        return replace(built, warnings=(*built.warnings, *warnings))
