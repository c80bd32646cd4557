"""`strengthen`, `danger` and `drill`: each asks a question of a result, or of section files."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from typing import Any

from ..advice import wording
from ..advice.answers import sections_of
from ..advice.fields import MAP_LAYERS, TITLES
from ..advice.kinds import ADVICE_KINDS, DANGER, DRILL, STRENGTHEN, ended_in_error
from ..advice.strengthen.prices import read_prices
from ..advice.summary import river_lines
from ..advice.wording import AnswerData
from ..base.language import input_error, mark, tr
from ..base.verdicts import PASS
from ..batch.cache import cache_path
from ..batch.processes import Processes
from ..checks.groups import GROUPS
from ..checks.run import check_section, deciding
from ..checks.section_files import section_paths
from ..checks.settings import CheckSettings
from ..checks.wording import check_title
from ..errors import InputError
from ..report.advice_pages import file_sheet
from ..report.writing import write_pages
from ..results.result import Result
from ..results.run_advice import AdviceRequest, advise_river, advise_sections, with_answers
from ..section.file import section_to_dict
from ..section.model import Section
from ..section.works.build import build
from .command import AFTER_SCREENING, REFUSED, Command, Host, Output
from .common import CHECK_SETTINGS, JSON, LOAD, SOLVING, on_command_line
from .lines import refused_json, shown
from .mistakes import section_in
from .parameters import Given, Parameter, Switch, Text, Vector, settings_of
from .report import REPORT, REPORT_HTML, RESULT, check_report_folder, write_report
from .result_file import layer_outputs

_IN_PLACE = mark(
    "The answers become layers of the result itself, and appear in the dock and the report. One"
    " is withdrawn as soon as its sub-reach's sections change."
)
_OF_THE_SEARCH = ("effort_checks", "seed", "runs")  # and not of the levee, so seldom changed
_FILES = replace(
    RESULT,
    name="files",
    key="RESULT",
    several=True,
    metavar="FILE",
    usage=mark("Section files or folders; or a result GeoPackage, which gains layers."),
)
_SUBREACH = Text(
    "subreach",
    mark("Only these sub-reaches"),
    mark("Their IDs, with commas between. If empty, the whole river."),
    several=True,
    metavar="ID",
    usage=mark("Only these sub-reaches of the result."),
)


def _command(
    question: str,
    algorithm: str,
    title: str,
    help: Sequence[str],
    parameters: Sequence[Parameter] = (),
) -> Command:
    """The command that asks one of ADVICE_KINDS. `parameters` are any besides its settings."""
    own = ADVICE_KINDS[question]
    settings = settings_of(own.settings, heading=own.title)
    return Command(
        name=question,
        algorithm=algorithm,
        title=title,
        usage=own.text,
        group=AFTER_SCREENING,
        help=(*help, _IN_PLACE),
        parameters=(
            *(_FILES, _SUBREACH, *parameters),
            *(replace(each, advanced=each.name in _OF_THE_SEARCH) for each in settings),
            *(*SOLVING, LOAD, REPORT, JSON),
            *on_command_line(CHECK_SETTINGS),  # for section files
        ),
        outputs=(
            REPORT_HTML,
            Output("output", mark("Result"), "file"),
            *layer_outputs(_layers(question)),
        ),
        run=partial(_ask, question),
    )


def last_asked(result: Result, question: str) -> dict[str, Any]:
    """Processing's parameters that put the question as it was last put."""
    asked, names = _last_record(result, question), fields(ADVICE_KINDS[question].settings)
    given = {each.name.upper(): asked[each.name] for each in names if each.name in asked}
    return {**given, "KEEP_PRICES": True} if "prices" in asked else given


def _last_record(result: Result, question: str) -> Mapping[str, Any]:
    return next((a.asked for a in reversed(result.answers) if a.question == question), {})


def _layers(question: str) -> dict[str, str]:
    return {name: TITLES[name] for name in MAP_LAYERS[question]}


def _ask(question: str, given: Given, host: Host) -> int:
    results = [Path(name) for name in given.files if name.lower().endswith(".gpkg")]
    if results and len(given.files) > 1:
        raise input_error("{file}: give a result by itself", file=results[0])
    if given.subreach and not results:
        raise input_error("--subreach needs a result, and not section files")
    if results and given.settings(CheckSettings) != CheckSettings():
        raise input_error("A result keeps the check settings with which it was screened")
    prices = read_prices(host.layer("prices")) if getattr(given, "prices", None) else {}
    check_report_folder(given)
    asking = AdviceRequest(question, given.settings(ADVICE_KINDS[question].settings), prices)
    if results or len(given.files) > 1 or Path(given.files[0]).is_dir():
        asking = replace(asking, runner=Processes(given.jobs, host.feedback, slow=True))
    if results:
        return _of_result(asking, results[0], given, host)
    return _of_files(asking, given, host)


def _of_result(asking: AdviceRequest, path: Path, given: Given, host: Host) -> int:
    question, result = asking.question, host.open_result(path)
    if getattr(given, "keep_prices", False) and not given.prices:
        asking = replace(asking, prices=_last_record(result, question).get("prices", {}))
    if not given.no_cache:
        asking = replace(asking, cache_path=cache_path(str(path.resolve())))
    answers = advise_river(asking, result, given.subreach, host.feedback)
    # Read again, since the engineer may have gone on deciding meanwhile.
    result = with_answers(host.open_result(path), answers)
    host.feedback.stop_if_cancelled()
    if answers:
        host.write_answers(path, result)
    for each in result.screened.subreaches if given.json else ():
        own = each.subreach
        if (answer := result.advice.of(question, each)) in answers and answer:
            place = {key: getattr(own, key) for key in ("river", "bank", "start_km", "end_km")}
            data = _json_data(question, answer.found, sections_of(each))
            host.print_result(json.dumps({"name": own.subreach_id, **place, **data}))
    for line in river_lines(result.advice, question):
        host.say(line)
    if answers:
        host.say(tr("Wrote {file}", file=path))
    layers = _layers(question) if question in result.advice.questions else {}
    host.show_layers(path, layers, once=True)
    if given.report:
        write_report(result, given.report, path.stem, host)
    return int(any(ended_in_error(answer.found) for answer in answers))


def _of_files(asking: AdviceRequest, given: Given, host: Host) -> int:
    """A file that is refused does not stop the others; if all are, the input is refused."""
    check, paths = given.settings(CheckSettings), section_paths(given.files)
    sections, refusals = {}, {}
    for number, path in enumerate(paths):
        try:
            sections[number] = section_in(path)
        except InputError as error:
            refusals[number] = str(error)
            host.leave_out(error)
    if not sections:
        return REFUSED
    groups = [([each], _other_findings(each, check, asking.question)) for each in sections.values()]
    answers = dict(zip(sections, advise_sections(asking, groups, check, host.feedback)))
    for number, path in enumerate(paths):
        if number in sections and given.json:
            data = _json_data(asking.question, answers[number], [sections[number]])
            host.print_result(json.dumps({"name": sections[number].name, **data}))
        elif number in sections:
            lines = sections[number].name, *_LINES[asking.question](answers[number])
            host.print_result("\n  ".join(lines))
        elif given.json:
            host.print_result(refused_json(path, refusals[number]))
    if given.report:
        pages = {
            f"sheet{n}": (each.name, partial(file_sheet, asking.question, each, answers[n], check))
            for n, each in sections.items()
        }
        title = tr(ADVICE_KINDS[asking.question].title)
        written = write_pages(title, pages, given.report / f"{asking.question}.html")
        host.note(tr("Wrote {file}", file=written))
    return int(bool(refusals) or any(map(ended_in_error, answers.values())))


def _other_findings(section: Section, check: CheckSettings, question: str) -> Sequence[Any]:
    """The findings of the groups beside seepage, for whose failures measures are listed."""
    groups = [name for name, group in GROUPS.items() if name != "seepage" and group.asked(section)]
    if question != STRENGTHEN or not groups:
        return ()
    return deciding(check_section(section, check, groups).findings)


def _drill_lines(found: AnswerData) -> Iterator[str]:
    yield wording.outcome_text(found["outcome"])
    yield found["reason"]
    for each in found.get("constants") or ():
        if each["swing"] is not None:
            yield "  " + tr(
                "{constant}, from {low:.3g} to {high:.3g}: margin {first:.2f} to {last:.2f}",
                constant=wording.constant_text(each),
                low=each["low"],
                high=each["high"],
                first=each["margin_low"],
                last=each["margin_high"],
            )
    yield from found.get("not_varied") or ()
    yield tr(wording.NO_PROBABILITY)


def _json_data(question: str, found: AnswerData, sections: Sequence[Section]) -> Mapping[str, Any]:
    """An answer for --json, in which each countermeasure comes with the section as built."""
    if question != STRENGTHEN:
        return found

    def built(option: AnswerData) -> Mapping[str, Any]:
        """Along a river, the section that governs."""
        section = next((s for s in sections if s.name == option.get("governing")), sections[0])
        try:
            return {**option, "section": section_to_dict(build(section, wording.works_of(option)))}
        except InputError:  # it does not fit, as its reason says
            return {**option, "section": None}

    return {**found, "options": [built(option) for option in found.get("options", ())]}


def _strengthen_lines(found: AnswerData) -> Iterator[str]:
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


def _danger_lines(found: AnswerData) -> Iterator[str]:
    yield wording.level_text(found)
    yield found["reason"]


_LINES = {STRENGTHEN: _strengthen_lines, DANGER: _danger_lines, DRILL: _drill_lines}
_PRICES = mark(
    "A table with item (such as fill_m3 or pile_m2) and price. With it, options are ranked by cost."
)
STRENGTHEN_COMMAND = _command(
    STRENGTHEN,
    algorithm="strengthen",
    title=mark("Size countermeasures"),
    help=(
        mark(
            "For each sub-reach that fails, finds the smallest countermeasures that pass every"
            " seepage check on all its sections, with their quantities and the land that they take."
            " For other failures it lists the manual's measures."
        ),
    ),
    parameters=(
        Vector("prices", mark("Unit prices"), _PRICES),
        Switch("keep_prices", mark("Without a table, use the prices that the result last had")),
    ),
)
DANGER_COMMAND = _command(
    DANGER,
    algorithm="dangerous_level",
    title=mark("Find dangerous water levels"),
    help=(ADVICE_KINDS[DANGER].text, wording.SEEPAGE_ONLY),
)
DRILL_COMMAND = _command(
    DRILL,
    algorithm="where_to_drill",
    title=mark("Find where to drill"),
    help=(ADVICE_KINDS[DRILL].text, wording.NO_PROBABILITY),
)
