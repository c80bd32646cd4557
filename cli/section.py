"""`teibo section`."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from ..core.base.language import tr
from ..core.base.verdicts import ERROR
from ..core.checks.groups import CRITERIA, GROUPS
from ..core.checks.run import SectionResult, check_section, findings_of
from ..core.checks.section_files import section_paths
from ..core.checks.settings import CheckSettings
from ..core.errors import InputError
from ..core.report.section_figure import titled_section
from ..core.report.sheet import Sheet
from ..core.report.writing import check_folder, files_contents
from ..core.results.record import run_table
from .mistakes import section_in
from .options import groups_from, settings_from
from .printing import error_line, shown, warning_line
from .width import padded, width


def run(arguments: argparse.Namespace) -> int:
    """A file that is refused does not stop the others; if all are, the input is refused."""
    settings, groups = settings_from(arguments, CheckSettings), groups_from(arguments)
    paths = section_paths(arguments.files)
    folder: Path | None = arguments.report
    if folder:
        check_folder(folder)
    sheets, refusals, errors = [], [], 0
    for path in paths:
        try:
            section = section_in(path)
        except InputError as error:
            refusals.append(tr("Refused, and not checked: {cause}", cause=error))
            print(error_line(error), file=sys.stderr)
            if arguments.json and len(paths) > 1:
                row = {"name": path.stem, "status": ERROR, "file": str(path), "error": str(error)}
                print(json.dumps(row))
            continue
        result = check_section(section, settings, groups)
        errors += any(finding.status == ERROR for finding in result.findings)
        print(json.dumps(result.to_dict()) if arguments.json else _text(result), flush=True)
        if arguments.plot:
            from ..core.drawing.picture import save_scene  # matplotlib is slow to load

            save_scene(titled_section(section, result), arguments.plot / f"{path.stem}.png")
        if folder:
            sheets.append(Sheet(result.name, section, result.findings, settings, file=path.name))
    if folder and sheets:
        _report(sheets, groups, paths, refusals, folder)
    return 2 if len(refusals) == len(paths) else int(bool(refusals or errors))


def _report(
    sheets: list[Sheet], groups: Sequence[str], paths: list[Path], refusals: list[str], folder: Path
) -> None:
    from .console import Console
    from .exporting import export  # the GIS libraries are slow to load

    checked = [name for name in GROUPS if any(findings_of(name, s.findings) for s in sheets)]
    facts = {"checks": ",".join(checked), **asdict(sheets[0].settings)}
    record = run_table(facts, [("sections", path) for path in paths], refusals)
    with Console() as console:
        contents = files_contents(sheets, groups, record, tr("Check of cross-sections"))
        written = export(contents, folder, console)
    print(tr("Wrote {file}", file=written), file=sys.stderr)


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
        verdict = padded(titles[finding.check], columns) + padded(shown(finding.status), 14)
        lines.append(
            f"  {verdict}{finding.reason if finding.question else compared or finding.reason}"
        )
    lines += ["  " + tr("assumed: {text}", text=text) for text in result.assumed]
    lines += ["  " + warning_line(text) for text in result.warnings]
    return "\n".join(lines)
