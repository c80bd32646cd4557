"""The first pages of a report."""

from __future__ import annotations

import dataclasses
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from .. import VERSION
from ..advice.answers import Advice
from ..base.language import listed, mark, tr
from ..base.terms import term
from ..base.verdicts import ASSUMED, ERROR, FAIL, NO_DATA, NOT_REQUIRED, NOTICE, PASS, STATUSES
from ..checks.groups import CRITERIA, TOPICS, group_title
from ..checks.markup import no_wrap, value_and_limit, verdict
from ..checks.run import deciding
from ..checks.seepage.criteria import SLIP_LANDSIDE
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
from ..io.tables import Table
from ..results.aliases import alias, shown
from ..results.crossings import crossing_tables, crossings_considered
from ..results.open_questions import by_question, open_questions
from ..results.result import Result
from ..river.settings import RiverSettings
from ..steps.inputs import LAYER_INPUTS
from ..steps.painting import CheckedSubReach, ScreenedRiver, bank_title, severity
from .long_figure import HIGHEST_FS, banks, long_scene, whole_km
from .map_figure import map_scene
from .sheet import Sheet
from .sheet_page import decisions_grid

PANEL_KM = 8.0  # the most that one panel of the longitudinal chart shows
PANEL_SUBREACHES = 30
MOST_CAUSES = 8
MOST_SLIPS = 10
_FACTS = ("format", "version", "created", "checks", "sources", "warning")
_INPUTS = {"dem": mark("DEM"), "borings": mark("Boring logs"), "flood": mark("Stage records")}
_INPUTS.update({name: each.title for name, each in LAYER_INPUTS.items()})
_INPUTS.update(sections=mark("Section files"))


def river_summary(result: Result, title: str, sheets: Mapping[str, Sheet], stale: Html) -> Html:
    """The summary pages of a river's report. `sheets` are keyed by the id of their pages."""
    screened = result.screened
    sizes = tr(
        "Reaches: {reaches}, sub-reaches: {subreaches}, sections: {sections}",
        reaches=len(screened.reaches),
        subreaches=len(screened.subreaches),
        sections=len(result.sections),
    )
    warnings = [*_recorded(result.record, "warning"), *result.decision_warnings()]
    decisions = decisions_grid(result.decision_statuses) or tag("p", tr("None was made."))
    return joined(
        _opening(title, result.record, (tr("Extent"), sizes), (tr("Map's CRS"), result.crs)),
        stale,
        part(tr("Map of verdicts"), _map(screened), level=2, whole=True),
        part(tr("Lengths by verdict"), _by_verdict(screened), level=2, whole=True),
        part(tr("Lengths by cause"), _by_cause(screened), level=2, whole=True),
        part(tr("Longitudinal charts"), _charts(screened, result.advice), level=2),
        part(tr("Sub-reaches"), _subreaches(screened, sheets), level=2),
        _crest_slips(screened),
        part(tr("Open questions"), _questions(screened), level=2),
        part(tr("Sluices and culverts"), _crossings(screened), level=2),
        part(tr("Engineer's decisions"), decisions, level=2),
        part(alias("warnings"), _warnings(warnings), level=2),
        _record(result.record),
    )


def files_summary(record: Table, title: str, sheets: Mapping[str, Sheet], stale: Html) -> Html:
    rows = []
    for key, sheet in sheets.items():
        worst = min(deciding(sheet.findings), key=severity)
        stated = value_and_limit(worst)
        cause = f"{check_title(worst.check)} {stated}" if stated else worst.reason
        rows.append((link(key, sheet), sheet.file, verdict(sheet.status, sheet.basis), cause))
    head = alias("section_id"), alias("file"), alias("status"), alias("governing")
    asked = [
        (link(key, sheet), listed(check_title(each.check) for each in waiting), waiting[0].reason)
        for key, sheet in sheets.items()
        for waiting in by_question(deciding(sheet.findings))
    ]
    questions = grid([*map(alias, ("section_id", "checks", "question"))], asked) if asked else None
    return joined(
        _opening(title, record),
        stale,
        part(tr("Sections"), grid(head, rows), level=2),
        part(tr("Open questions"), questions, level=2),
        part(alias("warnings"), _warnings(_recorded(record, "warning")), level=2),
        _record(record),
    )


def link(key: str, sheet: Sheet) -> Html:
    return no_wrap(tag("a", sheet.name, href=f"#{key}"))


def _recorded(record: Table, key: str) -> list[str]:
    return [row["value"] for row in record.rows if row["key"] == key and row["value"]]


def _warnings(texts: Sequence[str]) -> Html:
    return joined(
        bullets(texts) or tag("p", tr("The run as a whole gave none.")),
        note(tr("Warnings about one section are on its sheet, and in the workbook.")),
    )


def _opening(title: str, record: Table, *facts: tuple[str, str]) -> Html:
    groups = ",".join(_recorded(record, "checks")).split(",")
    version = listed(_recorded(record, "version"))
    if version != VERSION:
        version = tr("{version} (this report: {own})", version=version, own=VERSION)
    created = listed(_recorded(record, "created")).replace("T", " ").replace("+00:00", " UTC")
    scope = tr(
        "It shows where to look first, and does not replace a detailed check. A verdict covers"
        " only the checks named below. Those on assumed inputs need the most care, and no data"
        " is not a pass."
    )
    return joined(
        tag("p", tr("Levee screening report")),
        tag("h1", title),
        tag("p", tag("strong", tr(NOTICE)), " ", scope, class_="notice"),
        pairs(
            (tr("Checked for"), listed(map(group_title, groups))),
            (tr("Date of the run"), created),
            (tr("Teibo's version"), version),
            *facts,
            across=2,
        ),
    )


def _map(screened: ScreenedRiver) -> Html:
    if not screened.subreaches:
        return Html()
    return figure(map_scene(screened, WIDTH_PX, 430), tr("Map of verdicts"))


def _km(subreaches: Iterable[CheckedSubReach]) -> float:
    return sum(each.subreach.length_km for each in subreaches)


def _by_verdict(screened: ScreenedRiver) -> Html:
    def numbers(chosen: Sequence[CheckedSubReach]) -> list[str]:
        assumed = (e for e in chosen if e.basis == ASSUMED and e.status in (PASS, FAIL))
        share = _km(chosen) / max(_km(screened.subreaches), 1e-9)
        return [fixed(_km(chosen), 3), f"{share:.1%}", fixed(_km(assumed), 3), str(len(chosen))]

    rows = [
        [verdict(status), *numbers([e for e in screened.subreaches if e.status == status])]
        for status in STATUSES
    ]
    head = tr("Length (km)"), tr("Share"), tr("Of it, on assumed inputs (km)"), tr("Sub-reaches")
    content = [
        grid((alias("status"), *head), rows, "verdicts", ["Σ", *numbers(screened.subreaches)])
    ]
    if len(screened.groups) > 1:
        rows = [
            [group_title(group)]
            + [
                fixed(_km(e for e in screened.subreaches if e.group_status(group) == status), 3)
                for status in STATUSES
            ]
            for group in screened.groups
        ]
        content.append(grid((tr("Length (km)"), *map(verdict, STATUSES)), rows))
    return joined(content, note(tr("Lengths are by the official km, with both banks added.")))


def _by_cause(screened: ScreenedRiver) -> Iterator[Html]:
    failed = [each for each in screened.subreaches if each.status == FAIL]
    rows = []
    for check in CRITERIA:
        chosen = [
            e for e in failed if any((f.check, f.status) == (check, FAIL) for f in e.findings)
        ]
        governed = (each for each in chosen if each.governing and each.governing.check == check)
        if chosen:
            rows.append((check_title(check), fixed(_km(governed), 3), fixed(_km(chosen), 3)))
    if rows:
        head = tr("Failed check"), tr("Where it governs (km)"), tr("Wherever it fails (km)")
        yield grid(head, rows, "causes", ("Σ", fixed(_km(failed), 3), ""))
    unjudged = defaultdict(list)
    for each in screened.subreaches:
        if each.status in (NO_DATA, ERROR):
            unjudged[each.status, _reason(each)].append(each)
    causes = sorted(unjudged.items(), key=lambda item: -_km(item[1]))
    rows = [(verdict(status), why, fixed(_km(chosen), 3)) for (status, why), chosen in causes]
    if rest := [each for _, chosen in causes[MOST_CAUSES:] for each in chosen]:
        rows[MOST_CAUSES:] = [("", tr("Other causes; see the sheets"), fixed(_km(rest), 3))]
    if rows:
        yield grid((alias("status"), tr("Why there is no verdict"), tr("Length (km)")), rows)


def _reason(each: CheckedSubReach) -> str:
    if each.governing and each.governing.question in TOPICS:
        return tr("Open question: {topic}", topic=tr(TOPICS[each.governing.question]))
    if each.governing:
        return each.governing.reason
    return next(iter(each.warnings), tr("No section was cut in this sub-reach."))


def _charts(screened: ScreenedRiver, advice: Advice) -> Iterator[Html]:
    groups = screened.groups
    height = 380 + 15 * len(groups)
    for title, bank in banks(screened).items():
        first_km, last_km = whole_km(bank)
        count = max(math.ceil((last_km - first_km) / PANEL_KM), -(-len(bank) // PANEL_SUBREACHES))
        ends_km = np.linspace(first_km, last_km, count + 1).tolist()
        for start_km, end_km in zip(ends_km, ends_km[1:]):
            if any(e.subreach.end_km > start_km and e.subreach.start_km < end_km for e in bank):
                scene = long_scene(
                    bank, groups, WIDTH_PX, height, (start_km, end_km), advice=advice
                )
                name = f"{title} {start_km:.2f}–{end_km:.2f} km"
                yield part(name, figure(scene, name), level=4, whole=True)
    if "seepage" in groups:
        yield note(tr("An Fs over {fs:g} is drawn at {fs:g}.", fs=HIGHEST_FS))


def _subreaches(screened: ScreenedRiver, sheets: Mapping[str, Sheet]) -> Html:
    links = defaultdict(list)
    for key, sheet in sheets.items():
        links[sheet.subreach].append(tag("div", link(key, sheet)))
    rows = []
    for each in screened.subreaches:
        sub, finding = each.subreach, each.governing
        cause = "" if each.status == NOT_REQUIRED else _reason(each)
        if finding and finding.value is not None and not finding.question:
            cause = f"{check_title(finding.check)} {value_and_limit(finding)}"
        rows.append(
            (
                no_wrap(sub.subreach_id),
                no_wrap(bank_title(each)),
                fixed(sub.start_km, 3),
                fixed(sub.end_km, 3),
                verdict(each.status),
                no_wrap(term(each.basis)),
                cause,
                links[each],
            )
        )
    head = map(alias, ("subreach_id", "bank", "start_km", "end_km", "status", "basis", "governing"))
    return grid((*head, tr("Sheet")), rows, "subreaches")


def _crest_slips(screened: ScreenedRiver) -> Html:
    """The worst slips through the crest. A small one at the toe may govern, but is less urgent."""
    ranked = []
    for each in screened.subreaches:
        failed = [f for f in each.findings if (f.check, f.status) == (SLIP_LANDSIDE.check, FAIL)]
        crest = [(f.advisory_value, f) for f in failed if f.advisory_value is not None]
        if crest:
            fs, finding = min(crest, key=lambda pair: pair[0])
            ranked.append((fs / each.subreach.fs_required, fs, finding.value or 0, each))
    rows = [
        (
            no_wrap(each.subreach.subreach_id),
            no_wrap(bank_title(each)),
            fixed(each.subreach.start_km, 3),
            *(fixed(value, 2) for value in (fs, least, each.subreach.fs_required)),
        )
        for _, fs, least, each in sorted(ranked, key=lambda row: row[0])[:MOST_SLIPS]
    ]
    fields = "subreach_id", "bank", "start_km", "fs_landside_crest", "fs_landside", "fs_required"
    title = tr("The most urgent landside slips")
    return part(title, grid([*map(alias, fields)], rows) if rows else None, level=2, whole=True)


def _questions(screened: ScreenedRiver) -> Html:
    rows = [
        (
            no_wrap(f"{bank_title(each.subreach)}\n{each.km:.3f} km"),
            verdict(each.subreach.status),
            each.checks,
            each.reason,
        )
        for each in open_questions(screened)
    ]
    if not rows:
        return tag("p", tr("No verdict hangs on one."))
    text = tr("Each of these decides a check. Those in sub-reaches that fail anyway come last.")
    return joined(
        note(text), grid((tr("Place"), *map(alias, ("status", "checks", "question"))), rows)
    )


def _crossings(screened: ScreenedRiver) -> Html:
    if not crossings_considered(screened):
        return tag("p", tr("They were not considered, and no verdict here speaks for one."))
    rows = [
        (
            row["name"] or "–",
            no_wrap(row["subreach_id"]),
            fixed(row["km"], 3),
            no_wrap(shown("condition", row["condition"])),
            verdict(row["status"]),
            row["reason"],
        )
        for layer in crossing_tables(screened)
        for row in layer.rows
    ]
    fields = "name", "subreach_id", "km", "condition", "status", "reason"
    head = [alias(field, "crossings") for field in fields]
    return grid(head, rows) if rows else tag("p", tr("None lies on these levees."))


def _record(record: Table) -> Html:
    fields = {
        f.name: f for kind in (RiverSettings, CheckSettings) for f in dataclasses.fields(kind)
    }
    settings, inputs = [], []
    for row in record.rows:
        key, value = row["key"] or "", row["value"] or ""
        if key in fields and not row["checksum"]:
            changed = value != str(fields[key].default)
            text = tr(fields[key].metadata["text"])
            settings.append((text, tag("code", key), tag("b" if changed else "span", value)))
        elif key not in _FACTS:
            name = tr(_INPUTS.get(key.removesuffix("_files"), key))
            inputs.append((no_wrap(name), value, tag("code", row["checksum"] or "–")))
    inputs_head = tr("Input"), alias("file"), alias("checksum")
    settings_head = tr("Setting"), tr("Key"), tr("Value (bold if not the default)")
    return joined(
        part(tr("Input files"), grid(inputs_head, inputs) if inputs else None, level=2),
        part(tr("Settings"), grid(settings_head, settings, "settings"), level=2),
    )
