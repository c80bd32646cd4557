"""What `teibo strengthen`, `danger` and `drill` share. Each takes results or section files."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from ..core.advice.answers import sections_of
from ..core.advice.questions import QUESTIONS, STRENGTHEN, ended_in_error
from ..core.advice.summary import river_lines
from ..core.advice.wording import Found
from ..core.base.language import tr
from ..core.base.verdicts import ERROR
from ..core.batch.cache import cache_path
from ..core.batch.processes import Processes
from ..core.checks.groups import GROUPS
from ..core.checks.run import check_section, deciding
from ..core.checks.section_files import section_paths
from ..core.checks.settings import CheckSettings
from ..core.errors import InputError
from ..core.report.advice_sheets import file_sheet
from ..core.report.writing import check_folder, write_pages
from ..core.results.advising import Asking, ask_river, ask_sections, with_answers
from ..core.section.model import Section
from .console import Console
from .mistakes import section_in
from .options import settings_from
from .printing import error_line


@dataclass(frozen=True)
class Command:
    question: str
    lines: Callable[[Found], Iterator[str]]  # for a person
    # The JSON object, from the answer and the sections that were asked about.
    data: Callable[[Found, Sequence[Section]], Mapping[str, Any]] = lambda found, _: found


def ask(command: Command, arguments: argparse.Namespace, prices: Mapping[str, float]) -> int:
    if arguments.jobs < 0:
        raise InputError(tr("--jobs must be 1 or more, or 0 for all cores"))
    results = [Path(name) for name in arguments.files if name.lower().endswith(".gpkg")]
    if results and len(arguments.files) > 1:
        raise InputError(tr("{file}: give a result by itself", file=results[0]))
    if arguments.subreach and not results:
        raise InputError(tr("--subreach needs a result, and not section files"))
    if results and settings_from(arguments, CheckSettings) != CheckSettings():
        raise InputError(tr("A result keeps the check settings with which it was screened"))
    if arguments.report:
        check_folder(arguments.report)
    settings = settings_from(arguments, QUESTIONS[command.question].settings)
    asking = Asking(command.question, settings, prices)
    with Console() as console:
        if results or len(arguments.files) > 1 or Path(arguments.files[0]).is_dir():
            asking = replace(asking, runner=Processes(arguments.jobs, console, slow=True))
        if results:
            return _of_river(command, asking, results[0], arguments, console)
        return _of_files(command, asking, arguments, console)


def _of_river(
    command: Command, asking: Asking, path: Path, arguments: argparse.Namespace, console: Console
) -> int:
    from .report import open_result, report  # the GIS libraries are slow to load
    from .writing import replace_layers

    if not arguments.no_cache:
        asking = replace(asking, cache_path=cache_path(str(path.resolve())))
    answers = ask_river(asking, open_result(path, console), arguments.subreach, console)
    # Read again, since the engineer may have gone on deciding meanwhile.
    result = with_answers(open_result(path, console), answers)
    if answers:
        replace_layers(path, result.answer_tables(), result.crs)
    console.close()
    for each in result.screened.subreaches if arguments.json else ():
        own = each.subreach
        if (answer := result.advice.of(asking.question, each)) in answers and answer:
            place = {key: getattr(own, key) for key in ("river", "bank", "start_km", "end_km")}
            data = command.data(answer.found, sections_of(each))
            print(json.dumps({"name": own.subreach_id, **place, **data}))
    stream = sys.stderr if arguments.json else sys.stdout
    print("\n".join(river_lines(result.advice, asking.question)), file=stream)
    if answers:
        print(tr("Wrote {file}", file=path), file=stream)
    if arguments.report:
        report(result, arguments.report, path.stem, console, stream)
    return int(any(ended_in_error(answer.found) for answer in answers))


def _of_files(
    command: Command, asking: Asking, arguments: argparse.Namespace, console: Console
) -> int:
    """A file that is refused does not stop the others; if all are, the input is refused."""
    check, paths = settings_from(arguments, CheckSettings), section_paths(arguments.files)
    sections, refusals = {}, {}
    for number, path in enumerate(paths):
        try:
            sections[number] = section_in(path)
        except InputError as error:
            refusals[number] = str(error)
            print(error_line(error), file=sys.stderr)
    if not sections:
        return 2
    groups = [([each], _further(each, check, asking.question)) for each in sections.values()]
    answers = dict(zip(sections, ask_sections(asking, groups, check, console)))
    console.close()
    for number, path in enumerate(paths):
        if number in sections and arguments.json:
            data = command.data(answers[number], [sections[number]])
            print(json.dumps({"name": sections[number].name, **data}))
        elif number in sections:
            print(sections[number].name, *command.lines(answers[number]), sep="\n  ")
        elif arguments.json:
            row = {"name": path.stem, "status": ERROR, "file": str(path)}
            print(json.dumps({**row, "error": refusals[number]}))
    if arguments.report:
        pages = {
            f"sheet{n}": (each.name, partial(file_sheet, asking.question, each, answers[n], check))
            for n, each in sections.items()
        }
        title = tr(QUESTIONS[asking.question].title)
        written = write_pages(title, pages, arguments.report / f"{asking.question}.html")
        print(tr("Wrote {file}", file=written), file=sys.stderr)
    return int(bool(refusals) or any(map(ended_in_error, answers.values())))


def _further(section: Section, check: CheckSettings, question: str) -> Sequence[Any]:
    """The findings of the groups beside seepage, for whose failures measures are listed."""
    groups = [name for name, group in GROUPS.items() if name != "seepage" and group.asked(section)]
    if question != STRENGTHEN or not groups:
        return ()
    return deciding(check_section(section, check, groups).findings)
