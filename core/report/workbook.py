"""The workbook's sheets, under names and with values that a reader knows."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ..advice.fields import TITLES
from ..advice.tables import advice_tables
from ..base.language import plain_text, tr
from ..base.message_ids import MESSAGE_IDS
from ..base.verdicts import NOTICE
from ..borings.fields import FILE
from ..checks.fields import BASIS, STATUS
from ..drawing.markup import printable
from ..io.tables import Table, table
from ..results.aliases import alias, shown
from ..results.decisions.table import DECISION_FIELDS, decision_row
from ..results.fields import RUN_FIELDS
from ..results.open_questions import questions_table
from ..results.result import Result
from ..steps.fields import FINDING_FIELDS, SECTION_ID
from ..steps.tables import findings_table, verdict_tables
from .sheet import Sheet

MOST_CHARACTERS = 16_000  # Excel's limit is 32,767 UTF-16 units
_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x0041_ as A


def river_workbook(result: Result, title: str) -> list[Table]:
    found = {each.name: each for each in verdict_tables(result.screened)}
    decisions = table("", DECISION_FIELDS, map(decision_row, result.decision_statuses))
    sheets = {
        tr("Sub-reaches"): found["subreaches"],
        tr("Sections"): found["sections"],
        tr("Findings"): found["findings"],
        tr("Open questions"): questions_table(result.screened),
        tr("Engineer's decisions"): decisions,
        **{tr(TITLES[each.name]): each for each in advice_tables(result.advice)},
    }
    return _readable(sheets, title, result.record, result.decision_warnings())


def files_workbook(sheets: Sequence[Sheet], title: str, record: Table) -> list[Table]:
    sections, findings = [], []
    for sheet in sheets:
        place = {"section_id": sheet.name, "file": sheet.file}  # names may repeat
        sections.append({**place, "status": sheet.status, "basis": sheet.basis})
        findings += [{**row, **place} for row in findings_table({"": sheet.findings}).rows]
    tables = {
        tr("Sections"): table("", (SECTION_ID, FILE, STATUS, BASIS), sections),
        tr("Findings"): table("", (*FINDING_FIELDS, FILE), findings),
    }
    return _readable(tables, title, record)


def _readable(
    sheets: dict[str, Table], title: str, record: Table, warnings: Iterable[str] = ()
) -> list[Table]:
    """Tables without rows are left out: not every GDAL writes them."""
    facts = [{"key": "notice", "value": tr(NOTICE)}, {"key": "title", "value": title}]
    facts += [*record.rows, *({"key": "warning", "value": text} for text in warnings)]
    sheets = {**sheets, tr("Notice and run"): table("", RUN_FIELDS, facts)}
    return [_named(name, source) for name, source in sheets.items() if source.rows]


def _named(name: str, source: Table) -> Table:
    heads: dict[str, str] = {}
    kinds = {field: kind for field, kind in source.fields.items() if field != MESSAGE_IDS}
    for field in kinds:
        taken = alias(field) in heads.values()
        heads[field] = f"{alias(field)} ({field})" if taken else plain_text(alias(field))
    fields = {heads[key]: float if kind is float else str for key, kind in kinds.items()}
    rows = [{heads[key]: cell_value(key, row[key]) for key in kinds} for row in source.rows]
    return Table(plain_text(name), fields, rows)


def cell_value(field: str, value: object) -> object:
    """A stored value for a cell. GDAL stores text as text, so an equals sign needs no guard."""
    if value is None or isinstance(value, float):
        return value
    text = shown(field, value)
    text = _ESCAPE.sub("_x005F_", printable(text))
    return text if len(text) <= MOST_CHARACTERS else text[:MOST_CHARACTERS] + "…"
