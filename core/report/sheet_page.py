"""A calculation sheet: the parts that every section has, then each group's working."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..base.language import listed, tr
from ..base.terms import term
from ..base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, NOTICE, PASS
from ..checks.findings import Finding
from ..checks.groups import GROUPS, group_title
from ..checks.markup import no_wrap, value_and_limit, verdict
from ..checks.run import deciding, findings_of, of_stretch
from ..checks.seismic.criteria import STAGE3
from ..checks.seismic.stages import is_indicative
from ..checks.walls.section import is_wall
from ..checks.wording import check_title, limit_text, value_text
from ..drawing.markup import WIDTH_PX, Html, bullets, figure, grid, joined, note, pairs, part, tag
from ..results.aliases import alias
from ..results.decisions.decision import ACTIONS, DecisionStatus
from ..river.stretches import WALL
from ..steps.painting import bank_title
from .section_figure import section_scene
from .sheet import Sheet
from .sheet_inputs import alpha_part, inputs_parts


def sheet_page(sheet: Sheet) -> Html:
    """A sheet as HTML. Without a verdict it is short, and says why there is none."""
    section, solution = sheet.section, sheet.solution
    walled = bool(section and is_wall(section))
    why = tr("Checks without a verdict") if sheet.judged else tr("Why there is no verdict")
    content = [
        tag("h2", tr("Calculation sheet: {name}", name=sheet.name)),
        note(tr(NOTICE)),
        pairs(*_heading(sheet), across=2),
        _disagreement(sheet),
        part(why, bullets(_causes(sheet))),
    ]
    if sheet.judged:
        content.append(part(tr("Findings"), findings_grid(_shown(sheet))))
    if section:
        scene = None
        if solution and solution.details.get(WALL) and (draw := GROUPS[WALL].figure):
            scene = draw(section, solution.outcome(WALL), WIDTH_PX, 360)
        scene = scene or section_scene(section, solution, WIDTH_PX)
        content.append(part(tr("Cross-section"), figure(scene, sheet.name), whole=True))
    content += [
        part(tr("Engineer's decisions"), decisions_grid(sheet.decision_statuses)),
        part(alias("warnings"), bullets(_warnings(sheet))),
    ]
    if sheet.judged:
        content += [
            Html() if walled else alpha_part(sheet),
            part(alias("assumed"), bullets(_assumed(sheet))),
        ]
    if section and solution:
        content += [] if walled else inputs_parts(sheet, section)
        content += [
            working(section, solution.outcome(group), sheet.settings)
            for group, detail in solution.details.items()
            if detail is not None and (working := GROUPS[group].working)
        ]
    return joined(content)


def _shown(sheet: Sheet) -> list[Finding]:
    """A wall's sheet leaves out the earth levee's checks, and an earth levee's the wall's."""
    of_walls = findings_of(WALL, sheet.findings)
    if all(each.status == NOT_REQUIRED for each in of_walls):
        return [each for each in sheet.findings if each not in of_walls]
    return [*filter(of_stretch, sheet.findings), *of_walls]


def _heading(sheet: Sheet) -> Iterator[tuple[str, object]]:
    checked, cut = sheet.subreach, sheet.cut
    if checked:
        sub = checked.subreach
        yield tr("Sub-reach"), f"{sub.subreach_id}, {sub.start_km:.3f}–{sub.end_km:.3f} km"
        yield tr("Sub-reach's verdict"), verdict(checked.status, checked.basis)
    if checked and cut:
        yield tr("Place"), f"{bank_title(checked)} {cut.km:.3f} km"
    yield alias("file"), sheet.file
    if sheet.findings:
        yield tr("Section's verdict"), verdict(sheet.status, sheet.basis)
    if checked and cut:
        role = tr("Worst in its sub-reach (sections checked: {count})", count=len(checked.sections))
        if checked.pinned and checked.pinned.cut is cut:
            role = tr("Pinned by the engineer")
        elif checked.worst and checked.worst.cut is not cut:
            groups = [g for g in checked.groups if (s := checked.worst_in(g)) and s.cut is cut]
            role = tr(
                "Worst in its sub-reach for: {groups}", groups=listed(map(group_title, groups))
            )
        yield tr("Why this section"), role
        yield alias("borings"), cut.borings or "–"


def _causes(sheet: Sheet) -> Iterator[Html | str]:
    """Why checks have no verdict; if others have one, only what could not be checked."""
    if not sheet.findings:
        yield tr("No section was cut in this sub-reach.")
    checks: dict[tuple[str, str], list[str]] = {}
    for each in deciding(sheet.findings):
        if each.status in (NO_DATA, ERROR) or not sheet.judged:
            checks.setdefault((each.status, each.reason), []).append(check_title(each.check))
    for (status, reason), titles in checks.items():
        yield joined(verdict(status), " ", reason, " ", tag("small", f"({listed(titles)})"))


def _disagreement(sheet: Sheet) -> Html:
    def stated(finding: Finding | None) -> Html:
        if finding is None:
            return Html("–")
        return joined(verdict(finding.status), " ", value_and_limit(finding))

    rows = [
        (check_title(either.check), stated(old), stated(new))
        for old, new in sheet.differences()
        if (either := old or new)
    ]
    if rows:
        text = tr(
            "Solved again for this report, the section gives other results than those stored. They"
            " may come from another version, or have been edited. The verdicts are the stored"
            " ones; the figures and the working are of the new solution. Run the screening again."
        )
        table = grid((alias("check"), tr("Stored"), tr("Solved again")), rows)
        return tag("div", tag("strong", text), table, class_="alert")
    solved = (f for f in sheet.findings if not of_stretch(f))
    if not sheet.section and any(f.status in (PASS, FAIL) for f in solved):
        text = tr("The result does not hold this section's model, so no working can be shown.")
        return tag("div", text, class_="alert")
    return Html()


def _warnings(sheet: Sheet) -> Iterator[str]:
    yield from sheet.subreach.warnings if sheet.subreach else ()
    yield from sheet.cut.warnings.splitlines() if sheet.cut else ()
    yield from sheet.section.warnings if sheet.section else ()
    yield from (text for finding in sheet.findings for text in finding.warnings)


def _assumed(sheet: Sheet) -> list[str]:
    if sheet.solution:
        return list(sheet.solution.assumed)
    return sheet.cut.assumed.splitlines() if sheet.cut else []


def findings_grid(findings: Sequence[Finding]) -> Html:
    # The third stage is the last: without a verdict it is set aside, and not overruled.
    standing = [*deciding(findings), *(each for each in findings if each.check == STAGE3.check)]
    overruled = tag("small", "\n", tr("A later check overrules this"))
    indicative = tag("small", "\n", tr("Indicative only"))
    rows = [
        (
            no_wrap(check_title(each.check)),
            value_text(each),
            limit_text(each),
            joined(
                verdict(each.status),
                indicative if is_indicative(each) else None if each in standing else overruled,
            ),
            "" if each.status in (NO_DATA, ERROR) else no_wrap(term(each.basis)),
            joined(each.reason, tag("small", "\n" * bool(each.reason), each.clause)),
        )
        for each in findings
    ]
    head = [alias(field) for field in ("check", "value", "limit", "status", "basis")]
    return grid([*head, tr("Reason, and standard")], rows, "findings") if rows else Html()


def decisions_grid(decision_statuses: Sequence[DecisionStatus]) -> Html:
    rows = [
        (
            no_wrap(tr(ACTIONS[status.decision.action])),
            no_wrap(status.decision.place()),
            status.decision.what(),
            status.decision.reason,
            no_wrap(tr("Applied") if status.applied else tag("strong", tr("Not applied"))),
            status.note,
        )
        for status in decision_statuses
    ]
    head = alias("action"), tr("Place"), tr("Change"), alias("reason"), tr("Outcome"), alias("note")
    return grid(head, rows, "decisions") if rows else Html()
