"""The report on structures: a summary, a calculation sheet each, and a workbook of findings."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from .. import VERSION
from ..base.feedback import Feedback
from ..base.language import listed, plain_text, tr
from ..base.message_ids import MESSAGE_IDS
from ..base.terms import term
from ..base.verdicts import FAIL, NOT_REQUIRED, NOTICE, PASS
from ..checks.markup import no_wrap, verdict
from ..checks.sabo.figure import dam_scene
from ..checks.sabo.report import dam_working
from ..checks.walls.figure import wall_scene
from ..checks.walls.report import wall_working
from ..checks.wording import check_title, limit_text, own_reason, value_or_reason, value_text
from ..drawing.markup import WIDTH_PX, Html, bullets, figure, grid, joined, note, pairs, part, tag
from ..drawing.page import page
from ..errors import InputError
from ..io.safe_writing import staged
from ..io.tables import Table
from ..results.aliases import alias
from ..results.record import run_table
from ..structures.file import FORMAT, SABO_DAM
from ..structures.run import StructureResult, least_sizes, tally
from .structure_layers import (
    code_names,
    families_of,
    field_title,
    structure_findings,
    verdicts_table,
)
from .workbook import cell_value
from .writing import STAGE

# Not the river's names, so that both reports may share a folder.
HTML, WORKBOOK = "structures.html", "structures.xlsx"


def write_structure_report(
    results: Sequence[StructureResult],
    files: Sequence[tuple[str, Path]],
    folder: Path,
    write_xlsx: Callable[[Path, Sequence[Table]], None],
    feedback: Feedback,
) -> Path:
    """Write the HTML and workbook, both before either replaces an old one. Returns the HTML."""
    title = tr("Check of structures")
    record = run_table({"format": FORMAT}, files, feedback.warnings)
    keys = {each: f"sheet{number}" for number, each in enumerate(results, 1) if each.structure}
    pages = {"summary": (tr("Summary"), _summary(title, results, keys, record))}
    for done, (result, key) in enumerate(keys.items()):
        feedback.progress(STAGE, done, len(keys))
        pages[key] = result.name, structure_sheet(result)
    feedback.progress(STAGE, len(keys), len(keys))
    with staged(folder / HTML) as html_path, staged(folder / WORKBOOK) as book_path:
        try:
            html_path.write_text(page(title, pages), encoding="utf-8")
            write_xlsx(book_path, _workbook(results, record))
        except (OSError, RuntimeError, ValueError) as error:
            fault = tr("{file}: it could not be written ({error})", file=folder, error=error)
            raise InputError(fault) from None
    return folder / HTML


def _summary(
    title: str, results: Sequence[StructureResult], keys: Mapping[Any, str], record: Table
) -> Html:
    rows = [
        (
            no_wrap(tag("a", each.name, href=f"#{keys[each]}") if each in keys else each.name),
            no_wrap(tr(each.kind.title)) if each.kind else "",
            verdict(each.status, each.basis),
            joined(
                check_title(each.governing.check),
                "\n",
                tag("small", value_or_reason(each.governing)),
            ),
            [no_wrap(f"{name} = {least:g}") for name, _, least in least_sizes(each)],
        )
        for each in sorted(results, key=lambda each: each.severity(each.governing))
    ]
    head = (
        *map(field_title, ("structure_id", "structure_kind", "status", "governing")),
        tr("Least dimensions"),
    )
    scope = tr(
        "A verdict covers only the checks on the structure's sheet. Those on assumed inputs need"
        " the most care, and no data is not a pass."
    )
    facts = {row["key"]: row["value"] for row in record.rows}
    inputs = [
        (row["value"], tag("code", row["checksum"])) for row in record.rows if row["checksum"]
    ]
    inputs_grid = grid((alias("file"), alias("checksum")), inputs) if inputs else None
    warnings = (row["value"] for row in record.rows if row["key"] == "warning")
    return joined(
        tag("h1", title),
        tag("p", tag("strong", tr(NOTICE)), " ", scope, class_="notice"),
        pairs(
            (tr("Date of the run"), facts["created"].replace("T", " ").replace("+00:00", " UTC")),
            (tr("Teibo's version"), VERSION),
            across=2,
        ),
        part(tr("Verdicts, the worst first"), tag("p", tally(results)), grid(head, rows), level=2),
        part(alias("warnings"), bullets(warnings), level=2),
        part(tr("Input files"), inputs_grid, level=2),
    )


def structure_sheet(result: StructureResult) -> Html:
    structure, outcome = result.structure, result.outcome
    drawn = working = Html()
    if structure and outcome.detail is not None:
        dam = structure.kind is SABO_DAM
        scene = (dam_scene if dam else wall_scene)(structure.model, outcome, WIDTH_PX)
        drawn = part(tr("Cross-section"), figure(scene, result.name), whole=True)
        working = (dam_working if dam else wall_working)(structure.model, outcome)
    return joined(
        tag("h2", tr("Calculation sheet: {name}", name=result.name)),
        note(tr(NOTICE)),
        pairs(
            (field_title("structure_kind"), result.kind and tr(result.kind.title)),
            (alias("status"), verdict(result.status, result.basis)),
            (alias("file"), result.source),
            (alias("governing"), check_title(result.governing.check)),
            across=2,
        ),
        part(tr("Findings"), _findings(result), bullets(_exempt(result))),
        part(tr("Least dimensions"), _sizes(result), whole=True),
        part(alias("warnings"), bullets(result.warnings)),
        drawn,
        part(alias("assumed"), tr("; ").join(outcome.assumed)),
        working,
    )


def _findings(result: StructureResult) -> Html:
    rows = [
        (
            no_wrap(check_title(each.check)),
            no_wrap(value_text(each)),
            no_wrap(limit_text(each)),
            verdict(each.status),
            no_wrap(term(each.basis)) if each.status in (PASS, FAIL) else "",
            joined(own_reason(each), tag("small", "\n", each.clause) if each.clause else None),
        )
        for each in result.findings
        if each.status != NOT_REQUIRED
    ]
    head = map(alias, ("check", "value", "limit", "status", "basis"))
    return grid([*head, tr("Reason, and standard")], rows, "findings")


def _exempt(result: StructureResult) -> Iterator[Html]:
    """The checks that are not required, listed once for each reason."""
    exempt = [each for each in result.findings if each.status == NOT_REQUIRED]
    for reason in dict.fromkeys(each.reason for each in exempt):
        titles = listed(check_title(each.check) for each in exempt if each.reason == reason)
        yield joined(verdict(NOT_REQUIRED), " ", reason, " ", tag("small", f"({titles})"))


def _sizes(result: StructureResult) -> Html:
    rows = [
        (title, "" if now is None else f"{now:g}", f"{least:g}")
        for title, now, least in least_sizes(result)
    ]
    table = grid((tr("Quantity"), tr("As given"), tr("Least that passes")), rows) if rows else None
    return joined(table, tag("p", result.sizing.reason) if result.sizing.reason else None)


def _workbook(results: Sequence[StructureResult], record: Table) -> list[Table]:
    notice = {"key": "notice", "value": tr(NOTICE), "checksum": None}
    sheets = {
        tr("Structures"): verdicts_table(results, families_of(results)),
        tr("Findings"): structure_findings(results),
        tr("Notice and run"): Table("", record.fields, [notice, *record.rows]),
    }
    return [_readable(name, source) for name, source in sheets.items() if source.rows]


def _readable(name: str, source: Table) -> Table:
    heads = {key: plain_text(field_title(key)) for key in source.fields if key != MESSAGE_IDS}
    names = {field: {} if field == "key" else code_names(field) for field in source.fields}
    rows = [
        {
            heads[field]: cell_value("", names[field].get(value, value))
            for field, value in row.items()
            if field in heads
        }
        for row in source.rows
    ]
    return Table(plain_text(name), {head: source.fields[key] for key, head in heads.items()}, rows)
