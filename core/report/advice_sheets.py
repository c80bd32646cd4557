"""One answer in full, for a sub-reach or for a section file."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..advice import wording
from ..advice.figures import has_swings, swings_scene
from ..advice.kinds import ADVICE_KINDS, DANGER, STRENGTHEN
from ..advice.wording import AnswerData, amount
from ..base.language import tr
from ..base.verdicts import NOTICE
from ..checks.markup import verdict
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
from ..section.model import Section
from ..section.works.build import build
from .grids import findings_grid
from .section_figure import section_scene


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
