"""A report's three files. The shells supply GDAL's writers, and decide nothing."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..base.feedback import Feedback
from ..base.language import input_error, listed, mark, tr
from ..drawing.markup import Html, tag
from ..drawing.page import page
from ..io.safe_writing import staged
from ..io.tables import Table
from ..results.result import Result
from .advice_pages import Page, advice_pages
from .cad import Drawing, Entity
from .sheet import Sheet, river_sheets
from .sheet_page import sheet_page
from .summary import files_summary, river_summary
from .workbook import files_workbook, river_workbook

STAGE = mark("Writing the report")
HTML, WORKBOOK, DRAWING = "report.html", "results.xlsx", "sections.dxf"


class Writers(NamedTuple):
    """The shell's file writers. Each may raise OSError, RuntimeError or ValueError."""

    xlsx: Callable[[Path, Sequence[Table]], None]
    dxf: Callable[[Path, Sequence[Entity]], None]


class Contents(NamedTuple):
    """All that goes into a report."""

    title: str
    sheets: Sequence[Sheet]
    groups: Sequence[str]
    summary: Callable[[dict[str, Sheet], Html], Html]
    workbook: Sequence[Table]
    more: Mapping[str, Page] = {}  # pages between the summary and the sheets


def river_contents(result: Result, title: str) -> Contents:
    summary, workbook = partial(river_summary, result, title), river_workbook(result, title)
    sheets, groups = list(river_sheets(result)), result.screened.groups
    return Contents(title, sheets, groups, summary, workbook, advice_pages(result))


def files_contents(
    sheets: Sequence[Sheet], groups: Sequence[str], record: Table, title: str
) -> Contents:
    summary = partial(files_summary, record, title)
    return Contents(title, sheets, groups, summary, files_workbook(sheets, title, record))


def write_pages(title: str, pages: Mapping[str, Page], target: Path) -> Path:
    """A report that is HTML alone."""
    html = page(title, {key: (name, make()) for key, (name, make) in pages.items()})
    with staged(target) as path:
        path.write_text(html, encoding="utf-8")
    return target


def check_folder(folder: Path) -> None:
    """Refuse a folder in which one of the files could not be replaced, before any of them is."""
    for target in (folder / name for name in (HTML, WORKBOOK, DRAWING)):
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if target.exists():
                target.open("r+b").close()
        except OSError as error:
            raise input_error(
                "{file}: the report cannot be written there ({cause}). Close any program that"
                " has it open, or choose another folder",
                file=error.filename or target,
                cause=error.strerror,
            ) from None


def write_contents(contents: Contents, folder: Path, writers: Writers, feedback: Feedback) -> Path:
    """Write the report's three files. All are finished before the first replaces an earlier one."""
    check_folder(folder)
    sheets = {f"sheet{number}": each for number, each in enumerate(contents.sheets, 1)}
    total = len(contents.more) + len(sheets) + 3
    pages, drawing, differing = {}, Drawing(), []
    for done, (key, (name, make)) in enumerate(contents.more.items()):
        feedback.progress(STAGE, done, total)
        pages[key] = name, make()
    for done, (key, stored) in enumerate(sheets.items(), len(pages)):
        feedback.progress(STAGE, done, total)
        sheet = stored.solved(contents.groups)  # one at a time: a solution takes megabytes
        pages[key] = sheet.name, sheet_page(sheet)
        drawing.add(sheet)
        differing += [sheet.name] if sheet.differences() else []
    stale = Html()
    if differing:
        text = tr(
            "Solved again, these sections differ from their stored findings: {names}",
            names=listed(differing),
        )
        feedback.warn(text)
        stale = tag("p", tag("strong", text), class_="alert")
    feedback.progress(STAGE, total - 3, total)
    html = page(
        contents.title, {"summary": (tr("Summary"), contents.summary(sheets, stale)), **pages}
    )
    with ExitStack() as stack:
        paths = {
            name: stack.enter_context(staged(folder / name)) for name in (HTML, DRAWING, WORKBOOK)
        }
        try:
            paths[HTML].write_text(html, encoding="utf-8")
            feedback.progress(STAGE, total - 2, total)
            writers.xlsx(paths[WORKBOOK], contents.workbook)
            feedback.progress(STAGE, total - 1, total)
            writers.dxf(paths[DRAWING], drawing.finished())
            if not drawing.mend(paths[DRAWING]):
                feedback.warn(
                    "The DXF has no text; write the report in QGIS, or with pyogrio 0.13 or later"
                )
        except (OSError, RuntimeError, ValueError) as error:
            raise input_error(
                "{file}: it could not be written ({error})", file=folder, error=error
            ) from None
        feedback.progress(STAGE, total, total)
        check_folder(folder)
    return folder / HTML
