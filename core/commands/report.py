"""Writing the report of a result."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ..base.language import mark, tr
from ..errors import Cancelled
from ..report.writing import check_folder, river_contents, write_contents
from ..results.result import Result
from .command import DONE, Command, Host, Output
from .parameters import Files, Given, OutputFolder

RESULT = Files(
    "result",
    mark("Result"),
    mark("The GeoPackage that a screening wrote."),
    required=True,
    positional=True,
    metavar="F.gpkg",
    picker="file",
    extension="gpkg",
)
REPORT = OutputFolder(
    "report", mark("Report folder"), usage=mark("Also write the report there."), on_request=True
)
REPORT_HTML = Output("report_html", mark("First page of the report"), "html")


def run(given: Given, host: Host) -> int:
    path = Path(given.result)
    write_report(host.open_result(path), given.report, path.stem, host)
    return DONE


def check_report_folder(given: Given) -> None:
    """Before the long work."""
    if given.report:
        check_folder(given.report)


def write_report(result: Result, folder: Path, title: str, host: Host) -> None:
    try:
        page = write_contents(river_contents(result, title), folder, host.writers(), host.feedback)
    except (Cancelled, KeyboardInterrupt) as stop:
        stopped = tr("Cancelled; the result is whole, but its report is not finished")
        raise type(stop)(stopped) from None
    host.outputs[REPORT_HTML.name] = page
    host.say(tr("Wrote {file}", file=page))


COMMAND = Command(
    name="report",
    algorithm="write_report",
    title=mark("Write the report"),
    usage=mark("Write the report of a result, with its current decisions."),
    help=(
        mark(
            "Writes the report of a result, with the decisions that it now holds. It needs none of"
            " the inputs, and leaves the result as it is."
        ),
    ),
    parameters=(RESULT, replace(REPORT, flag="--out", usage="", required=True, on_request=False)),
    outputs=(REPORT_HTML,),
    run=run,
)
