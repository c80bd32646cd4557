"""Checking section files, drawing them, and reporting on them."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from ..base.aligning import width
from ..base.language import mark, tr
from ..base.verdicts import ERROR
from ..checks.groups import CRITERIA, GROUPS
from ..checks.run import SectionResult, check_section, findings_of
from ..checks.section_files import section_paths
from ..errors import InputError
from ..report.section_figure import titled_section
from ..report.sheet import Sheet
from ..report.writing import files_contents, write_contents
from ..results.record import run_table
from .command import REFUSED, Command, Host
from .common import CHECKS, JSON, options_of
from .lines import cell, refused_json, remarks, shown
from .mistakes import section_in
from .parameters import Files, Given, OutputFolder
from .report import REPORT, check_report_folder


def run(given: Given, host: Host) -> int:
    """A file that is refused does not stop the others; if all are, the input is refused."""
    options, paths = options_of(given), section_paths(given.files)
    check_report_folder(given)
    sheets, refusals, errors = [], [], 0
    for path in paths:
        try:
            section = section_in(path)
        except InputError as error:
            refusals.append(tr("Refused, and not checked: {cause}", cause=error))
            host.leave_out(error)
            if given.json and len(paths) > 1:
                host.print_result(refused_json(path, error))
            continue
        result = check_section(section, options.check, options.groups)
        errors += any(finding.status == ERROR for finding in result.findings)
        host.print_result(json.dumps(result.to_dict()) if given.json else _text(result))
        if given.plot:
            from ..drawing.picture import save_scene  # matplotlib is slow to load

            save_scene(titled_section(section, result), given.plot / f"{path.stem}.png")
        if given.report:
            sheet = Sheet(result.name, section, result.findings, options.check, file=path.name)
            sheets.append(sheet)
    if sheets:
        _report(sheets, options.groups, paths, refusals, host)
    return REFUSED if len(refusals) == len(paths) else int(bool(refusals or errors))


def _report(
    sheets: list[Sheet], groups: Sequence[str], paths: list[Path], refusals: list[str], host: Host
) -> None:
    checked = [name for name in GROUPS if any(findings_of(name, s.findings) for s in sheets)]
    facts = {"checks": ",".join(checked), **asdict(sheets[0].settings)}
    record = run_table(facts, [("sections", path) for path in paths], refusals)
    contents = files_contents(sheets, groups, record, tr("Check of cross-sections"))
    page = write_contents(contents, host.given.report, host.writers(), host.feedback)
    host.note(tr("Wrote {file}", file=page))


def _text(result: SectionResult) -> str:
    lines = [f"{result.name}: {shown(result.status)}"]
    titles = {finding.check: tr(CRITERIA[finding.check].title) for finding in result.findings}
    columns = max([21, *(width(title) + 2 for title in titles.values())])
    for finding in result.findings:
        criterion = CRITERIA[finding.check]
        compared = ""
        if finding.value is not None:
            compared = tr(
                "{value:.3f} (needs {sense} {limit:g})",
                value=finding.value,
                sense=criterion.sense,
                limit=finding.limit,
            )
        verdict = cell(titles[finding.check], columns) + cell(shown(finding.status), 14)
        lines.append(
            f"  {verdict}{finding.reason if finding.question else compared or finding.reason}"
        )
    return "\n".join([*lines, *remarks(result.assumed, result.warnings)])


_FILES = mark("Section files, or folders.")
COMMAND = Command(
    name="section",
    algorithm=None,  # check_sections gives the findings
    title=mark("Check section files."),
    parameters=(
        Files("files", "", _FILES, positional=True, several=True, metavar="FILE"),
        OutputFolder("plot", "", mark("Draw each section there.")),
        REPORT,
        JSON,
        *CHECKS,
    ),
    run=run,
)
