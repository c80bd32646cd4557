"""A screened river, whole: what the GeoPackage stores, and the dock and the reports show."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ..advice.answers import ANSWERS, Advice, Answer, answer_row
from ..advice.tables import advice_tables
from ..base.language import tr
from ..base.message_ids import MESSAGE_IDS, ids_text
from ..checks.section_files import section_text
from ..checks.settings import CheckSettings
from ..io.tables import Table, table
from ..river.settings import RiverSettings
from ..section.file import section_to_dict
from ..section.model import Section
from ..steps.painting import CheckedSection, CheckedSubReach, ScreenedRiver
from ..steps.sectioned import SectionedSubReach
from ..steps.tables import subreaches_table, verdict_tables
from .crossings import crossing_tables
from .decisions.decision import Decision, DecisionStatus
from .decisions.table import DECISION_FIELDS, decision_row
from .fields import ANSWER_FIELDS, SECTION_FILE_FIELDS

AUTOMATIC = "automatic_subreaches"


@dataclass(frozen=True, eq=False)
class Result:
    """A screened river with its decisions, settings, record of the run, and advice."""

    crs: str
    screened: ScreenedRiver  # its cuts hold the sections as they were solved
    automatic: Sequence[SectionedSubReach]  # the sub-reaches and sections before any decision
    decision_statuses: Sequence[DecisionStatus]
    settings: CheckSettings
    record: Table  # the `run` table
    stale: bool = False  # its file's layers do not yet show the decisions that the file holds
    answers: Sequence[Answer] = ()  # also those that no longer hold: an undo may bring them back

    @property
    def decisions(self) -> list[Decision]:
        return [status.decision for status in self.decision_statuses]

    @cached_property
    def sections(self) -> dict[str, tuple[CheckedSubReach, CheckedSection]]:
        """Each checked section with its sub-reach, by section id."""
        return {
            section.cut.section_id: (each, section)
            for each in self.screened.subreaches
            for section in each.sections
        }

    @cached_property
    def advice(self) -> Advice:
        reach_m = float(self.fact("boring_reach_m") or RiverSettings().boring_reach_m)
        return Advice(self.screened, self.answers, reach_m)

    def answer_tables(self) -> list[Table]:
        """The advice layers and the stored answers; empty until some advice is worked out."""
        stored = table(ANSWERS, ANSWER_FIELDS, map(answer_row, self.answers))
        return [*advice_tables(self.advice), stored] if self.answers else []

    def fact(self, key: str) -> str:
        """The value of a key in the `run` table; blank if there is none."""
        return next((row["value"] or "" for row in self.record.rows if row["key"] == key), "")

    def decision_warnings(self) -> list[str]:
        """The warnings that change with the decisions, and so are not stored with the run's."""
        of_decisions = filter(None, (status.warning() for status in self.decision_statuses))
        return [
            *of_decisions,
            *(
                tr("Sub-reach {name}: {warning}", name=each.subreach.subreach_id, warning=text)
                for each in self.screened.subreaches
                for text in each.warnings
            ),
        ]

    def decided_tables(self) -> list[Table]:
        """The tables that a decision can change."""
        built = {cut.section_id: cut.section for part in self.automatic for cut in part.cuts}
        files = [
            _section_file_row(name, section, before)
            for name, (_, checked) in self.sections.items()
            if (section := checked.cut.section) and (before := built[name])
        ]
        return [
            *verdict_tables(self.screened),
            *crossing_tables(self.screened),
            table("decisions", DECISION_FIELDS, map(decision_row, self.decision_statuses)),
            subreaches_table([part.subreach for part in self.automatic], AUTOMATIC),
            table("section_files", SECTION_FILE_FIELDS, files),
            *self.answer_tables(),
        ]


def _section_file_row(name: str, solved: Section, built: Section) -> dict[str, str | None]:
    sections = {"json": solved} if built is solved else {"json": solved, "built_json": built}
    return {
        "section_id": name,
        **{key: section_text(section) for key, section in sections.items()},
        MESSAGE_IDS: ids_text({key: section_to_dict(each) for key, each in sections.items()}),
    }
