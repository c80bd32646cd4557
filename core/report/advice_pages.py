"""The report's pages on repairs, dangerous water levels and places to drill, for a river or for a
section file."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ..advice import wording
from ..advice.answers import Advice, has_gaps, sections_of
from ..advice.figures import has_swings, levels_scene, swings_scene
from ..advice.kinds import ADVICE_KINDS, DANGER, DRILL, STRENGTHEN
from ..advice.summary import partial_warning
from ..advice.wording import AnswerData, amount, best_option, outcome_text
from ..base.language import listed, tr
from ..base.verdicts import FAIL, NOTICE
from ..checks.markup import no_wrap, verdict
from ..checks.run import check_section
from ..checks.settings import CheckSettings
from ..checks.wording import check_title
from ..drawing.markup import (
    WIDTH_PX,
    Html,
    bullets,
    figure,
    fixed,
    grid,
    joined,
    note,
    pairs,
    part,
    tag,
)
from ..results.aliases import alias
from ..results.result import Result
from ..section.model import Section
from ..section.works.build import QUANTITIES, build
from ..steps.painting import CheckedSubReach, bank_title
from .long_figure import banks, whole_km
from .section_figure import section_scene
from .sheet_page import findings_grid

Page = tuple[str, Callable[[], Html]]  # its name, and what makes it
MOST_SITES, MOST_SWINGS = 20, 6


def advice_pages(result: Result) -> dict[str, Page]:
    """The pages by id: one for each kind of advice worked out, and a sheet for each repair."""
    advice, repairs = result.advice, {}
    for number, each in enumerate(advice.screened.subreaches, 1):
        found = advice.found(STRENGTHEN, each)
        if found.get("options"):
            name = each.subreach.subreach_id
            given = (
                name,
                sections_of(each),
                found,
                result.settings,
                each.subreach.length_m,
                has_gaps(each),
            )
            repairs[f"repair{number}"] = name, partial(repair_sheet, *given)
    makers = {
        DANGER: partial(_levels, advice),
        DRILL: partial(_drilling, advice),
        STRENGTHEN: partial(_repairs, advice, {name: key for key, (name, _) in repairs.items()}),
    }
    pages: dict[str, Page] = {
        question: (tr(ADVICE_KINDS[question].title), partial(_page, advice, question, make))
        for question, make in makers.items()
        if question in advice.questions
    }
    return {**pages, **repairs}


def _page(advice: Advice, question: str, make: Callable[[], Iterator[Html]]) -> Html:
    asked = dict.fromkeys(_settings_text(answer.asked) for answer in advice.current(question))
    settings = (note(tr("Settings: {values}", values=text)) for text in asked)
    partly = partial_warning(advice, question)
    alert = tag("p", partly, class_="alert") if partly else None
    return joined(tag("h2", tr(ADVICE_KINDS[question].title)), alert, make(), settings)


def _settings_text(values: object) -> str:
    if not isinstance(values, dict):
        return f"{values:g}" if isinstance(values, float) else str(values)
    return listed(
        f"{key} ({_settings_text(value)})"
        if isinstance(value, dict)
        else f"{key} = {_settings_text(value)}"
        for key, value in values.items()
    )


def _place(each: CheckedSubReach, page: str = "") -> tuple[Html, Html]:
    """The cells under the first two titles of `_head`. The id links to `page`, if there is one."""
    sub = each.subreach
    name = tag("a", sub.subreach_id, href=f"#{page}") if page else sub.subreach_id
    return no_wrap(name), no_wrap(f"{bank_title(each)} {sub.start_km:.3f}–{sub.end_km:.3f}")


def _head(*fields: str) -> list[str]:
    return [alias("subreach_id"), tr("Place (km)"), *map(alias, fields)]


def _repairs(advice: Advice, sheets: dict[str, str]) -> Iterator[Html]:
    rows, costs = [], []
    totals: Counter[str] = Counter()
    others: dict[str, list[str]] = defaultdict(list)
    for each in (each for each in advice.screened.subreaches if each.status == FAIL):
        found, name = advice.found(STRENGTHEN, each), each.subreach.subreach_id
        best, long_m = best_option(found), each.subreach.length_m
        cost = None if best.get("cost_per_m") is None else best["cost_per_m"] * long_m
        costs += [cost] if best else []
        totals.update({key: v * long_m for key, v in best.get("quantities", {}).items()})
        design = [wording.works_text(best) or outcome_text(wording.repair_outcome(found))]
        for text in wording.other_remedies(found):
            others[text].append(name)
        if best and wording.other_remedies(found):
            design.append(tr("Other checks fail too; see below."))
        design += [tr(wording.GAPS)] if best and has_gaps(each) else []
        land = fixed(best["land_m"], 1) if best else ""
        place = _place(each, sheets.get(name, ""))
        rows.append((*place, f"{long_m:.0f}", "\n".join(design), land, amount(cost)))
    yield tag(
        "p",
        tr(
            "One design for each sub-reach that fails: the smallest that passes every seepage check"
            " on all its sections. These are screening sizes, for comparing and for budgets."
        ),
    )
    yield grid(_head("length_m", "design", "land_m", "cost"), rows)
    sums = [(tr(title), amount(totals[key])) for key, title in QUANTITIES.items() if totals[key]]
    if costs and None not in costs:
        sums.append((alias("cost"), amount(sum(filter(None, costs)))))
    if sums:
        yield part(tr("Totals of the designs above"), grid((tr("Item"), "Σ"), sums), whole=True)
    if others:
        listing = ((listed(names), text) for text, names in others.items())
        yield part(alias("remedies"), grid((tr("Sub-reaches"), tr("Measure")), listing))


def _levels(advice: Advice) -> Iterator[Html]:
    yield tag("p", tr(wording.SEEPAGE_ONLY))
    for title, bank in banks(advice.screened).items():
        scene = levels_scene(advice, bank, whole_km(bank), WIDTH_PX, 190)
        yield part(title, figure(scene, title), level=4, whole=True)
    rows: list[Sequence[object]] = []
    for each, rank in advice.patrol_ranks.items():
        found = advice.found(DANGER, each)
        level = wording.level_text(found)
        if has_gaps(each) or not found["complete"]:
            level += f"\n{tr('Not all was checked')}"
        first = check_title(found["check"]), no_wrap(found.get("section") or "")
        rows.append((str(rank), *_place(each), level, *first))
    for each, found in advice.by_subreach(DANGER).items():
        if found and each not in advice.patrol_ranks:
            rows.append(("", *_place(each), wording.level_text(found), "", ""))
    head = alias("rank"), *_head("level_z_m"), tr("First to fail"), alias("section_id")
    yield part(tr("Where to patrol first"), grid(head, rows))


def _drilling(advice: Advice) -> Iterator[Html]:
    yield tag("p", tag("strong", tr(wording.NO_PROBABILITY)))
    sites = advice.boring_sites[:MOST_SITES]
    rows: list[Sequence[object]] = [
        (
            str(site.rank),
            no_wrap(site.subreach.subreach.subreach_id),
            no_wrap(f"{bank_title(site.subreach)} {site.km:.3f}"),
            f"{site.settled_m:.0f}",
            tr(wording.WHYS[site.why]),
            wording.constant_text(advice.found(DRILL, site.subreach)),
        )
        for site in sites
    ]
    yield part(
        tr("Next borings"),
        grid((alias("rank"), *_head("settled_m", "why", "constant")), rows) if rows else None,
        note(
            tr(
                "{count} places in all. A boring settles an assumed constant only if its samples"
                " are tested.",
                count=len(advice.boring_sites),
            )
        ),
    )
    rows = []
    for each in (each for each in advice.screened.subreaches if advice.of(DRILL, each)):
        found = advice.found(DRILL, each)
        margins = (found.get(key) for key in ("margin", "least_margin", "most_margin"))
        rows.append(
            (
                *_place(each),
                verdict(each.group_status("seepage")),
                outcome_text(found["outcome"]),
                *("" if margin is None else fixed(margin, 2) for margin in margins),
                wording.constant_text(found),
            )
        )
    head = _head("seepage_status", "outcome", "margin", "least_margin", "most_margin", "constant")
    yield part(tr("Sensitivity"), grid(head, rows))
    for each in list(dict.fromkeys(s.subreach for s in sites if s.why == "hangs"))[:MOST_SWINGS]:
        yield sensitivity_part(each.subreach.subreach_id, advice.found(DRILL, each))


def file_sheet(question: str, section: Section, found: AnswerData, check: CheckSettings) -> Html:
    """The sheet of one kind of advice on a section file."""
    if question == STRENGTHEN:
        return repair_sheet(section.name, [section], found, check)
    title = tag("h2", tr(ADVICE_KINDS[question].title))
    if question == DANGER:
        level = pairs((alias("level_z_m"), wording.level_text(found)))
        body = level, tag("p", found["reason"]), note(tr(wording.SEEPAGE_ONLY))
        return joined(title, part(section.name, body))
    return joined(title, note(tr(wording.NO_PROBABILITY)), sensitivity_part(section.name, found))


def repair_sheet(
    name: str,
    sections: Sequence[Section],
    found: AnswerData,
    check: CheckSettings,
    length_m: float = 0.0,
    gaps: bool = False,
) -> Html:
    best = wording.best_option(found)
    content = [
        tag("h2", tr("Countermeasures: {name}", name=name)),
        note(tr(NOTICE)),
        tag("p", found["reason"]),
        tag("p", tr(wording.GAPS), class_="alert") if gaps else None,
    ]
    if best:
        facts = wording.option_facts(best)
        if length_m:
            totals = wording.quantities_text(best["quantities"], length_m)
            facts.append(tr("Over {length_m:.0f} m: {amounts}", length_m=length_m, amounts=totals))
        content.append(part(wording.works_text(best), bullets(facts), checks_grid(best)))
        section = next((s for s in sections if s.name == best["governing"]), sections[0])
        content += _before_and_after(section, best, check)
    if options := found.get("options"):
        content.append(
            part(tr("Countermeasure options"), _options(options), note(found["ranking"]))
        )
    content.append(part(alias("remedies"), bullets(wording.other_remedies(found))))
    return joined(content)


def checks_grid(option: AnswerData) -> Html:
    """The worst value of each check over the sections."""

    def number(value: float | None) -> str:
        return "–" if value is None else fixed(value, 3)

    rows = (
        (
            check_title(each["check"]),
            *(number(each[key]) for key in ("before", "after", "limit")),
            verdict(each["status"]),
        )
        for each in option["checks"]
    )
    return grid((tr("Check"), tr("Before"), tr("After"), tr("Limit"), alias("status")), rows)


def _before_and_after(section: Section, option: AnswerData, check: CheckSettings) -> Iterator[Html]:
    built = build(section, wording.works_of(option))
    solved = check_section(section, check, ["seepage"])
    title = tr("{name}, before", name=section.name)
    yield part(title, figure(section_scene(section, solved, WIDTH_PX), title), level=4, whole=True)
    solved = check_section(built, check, ["seepage"])
    title = tr("{name}, after", name=section.name)
    scene = section_scene(built, solved, WIDTH_PX, before=section)
    yield part(title, figure(scene, title), level=4, whole=True)
    yield findings_grid(solved.findings)
    new = [text for text in built.assumed() if text not in section.assumed()]
    yield part(tr("Assumed for the works"), bullets(new), level=4)
    yield part(alias("warnings"), bullets(solved.warnings), level=4)


def _options(options: Sequence[AnswerData]) -> Html:
    rows = (
        (
            wording.works_text(each),
            verdict(each["status"]),
            wording.quantities_text(each.get("quantities") or {}),
            "" if each.get("land_m") is None else fixed(each["land_m"], 1),
            amount(each.get("cost_per_m")),
            each["reason"],
        )
        for each in options
    )
    fields = "design", "status", "quantities", "land_m", "cost_per_m", "reason"
    return grid([alias(field) for field in fields], rows)


def sensitivity_part(name: str, found: AnswerData) -> Html:
    swings = figure(swings_scene(found, WIDTH_PX), name) if has_swings(found) else None
    held = part(tr("Assumed, and not varied"), bullets(found.get("not_varied") or ()), level=4)
    return part(name, tag("p", found["reason"]), swings, held, whole=True)
