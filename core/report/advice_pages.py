"""The report's pages on repairs, dangerous water levels and places to drill."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ..advice import wording
from ..advice.answers import Advice, has_gaps, sections_of
from ..advice.figures import levels_scene
from ..advice.kinds import ADVICE_KINDS, DANGER, DRILL, STRENGTHEN
from ..advice.summary import partial_warning
from ..advice.tables import length_m
from ..advice.wording import amount, best_option, outcome_text
from ..base.language import listed, tr
from ..base.verdicts import FAIL
from ..checks.markup import no_wrap, verdict
from ..checks.wording import check_title
from ..drawing.markup import WIDTH_PX, Html, figure, fixed, grid, joined, note, part, tag
from ..results.aliases import alias
from ..results.result import Result
from ..section.works.build import QUANTITIES
from ..steps.painting import CheckedSubReach, bank_title
from .advice_sheets import repair_sheet, sensitivity_part
from .long_figure import banks, whole_km

Page = tuple[str, Callable[[], Html]]  # its name, and what makes it
MOST_SITES, MOST_SWINGS = 20, 6


def advice_pages(result: Result) -> dict[str, Page]:
    """The pages by id: one for each kind of advice worked out, and a sheet for each repair."""
    advice, repairs = result.advice, {}
    for number, each in enumerate(advice.screened.subreaches, 1):
        found = advice.found(STRENGTHEN, each)
        if found.get("options"):
            name = each.subreach.subreach_id
            given = name, sections_of(each), found, result.settings, length_m(each), has_gaps(each)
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


def _place(each: CheckedSubReach) -> Html:
    return no_wrap(f"{bank_title(each)} {each.subreach.start_km:.3f}–{each.subreach.end_km:.3f}")


def _head(*fields: str) -> list[str]:
    return [alias("subreach_id"), tr("Place (km)"), *map(alias, fields)]


def _repairs(advice: Advice, sheets: dict[str, str]) -> Iterator[Html]:
    rows, costs = [], []
    totals: Counter[str] = Counter()
    others: dict[str, list[str]] = defaultdict(list)
    for each in (each for each in advice.screened.subreaches if each.status == FAIL):
        found, name = advice.found(STRENGTHEN, each), each.subreach.subreach_id
        best, long_m = best_option(found), length_m(each)
        cost = None if best.get("cost_per_m") is None else best["cost_per_m"] * long_m
        costs += [cost] if best else []
        totals.update({key: v * long_m for key, v in best.get("quantities", {}).items()})
        design = [wording.works_text(best) or outcome_text(wording.repair_outcome(found))]
        for text in wording.other_remedies(found):
            others[text].append(name)
        if best and wording.other_remedies(found):
            design.append(tr("Other checks fail too; see below."))
        design += [tr(wording.GAPS)] if best and has_gaps(each) else []
        link = tag("a", name, href=f"#{sheets[name]}") if name in sheets else name
        land = fixed(best["land_m"], 1) if best else ""
        rows.append(
            (no_wrap(link), _place(each), f"{long_m:.0f}", "\n".join(design), land, amount(cost))
        )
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
    subreaches = advice.screened.subreaches
    answers = [advice.found(DANGER, each) for each in subreaches]
    ranked = wording.patrol_order(answers)
    rows = []
    for rank, index in enumerate(
        [*ranked, *(n for n in range(len(answers)) if answers[n] and n not in ranked)], 1
    ):
        each, found = subreaches[index], answers[index]
        partly = index in ranked and (has_gaps(each) or not found["complete"])
        rows.append(
            (
                str(rank) if index in ranked else "",
                no_wrap(each.subreach.subreach_id),
                _place(each),
                wording.level_text(found) + (f"\n{tr('Not all was checked')}" if partly else ""),
                check_title(found["check"]) if index in ranked else "",
                no_wrap(found.get("section") or "") if index in ranked else "",
            )
        )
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
                no_wrap(each.subreach.subreach_id),
                _place(each),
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
