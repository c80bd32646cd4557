"""The steps' results as tables, ready for a shell to write."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..base.language import join_text
from ..base.verdicts import NOT_REQUIRED
from ..checks.fields import STATUS
from ..checks.findings import Finding
from ..checks.groups import CRITERIA, STAGED
from ..checks.run import advisory_values
from ..io.field import Field
from ..io.tables import Table, table
from ..river.stretches import Reach, SectionCut, SubReach
from . import fields as f
from .painting import CheckedSection, CheckedSubReach, ScreenedRiver

_VALUES = {each.column.key: each.check for each in CRITERIA.values() if each.column}


def _lines(name: str, fields: Sequence[Field], rows: Sequence[Mapping[str, Any]]) -> Table:
    return table(name, fields, rows, "LineString", [row["xy"] for row in rows])


def reaches_table(reaches: Sequence[Reach]) -> Table:
    return _lines("reaches", (*f.REACH_PLACE, *f.CARRIED), [vars(reach) for reach in reaches])


def subreaches_table(subreaches: Sequence[SubReach], name: str = "subreaches") -> Table:
    return _lines(name, f.SUBREACH_FIELDS, list(map(_subreach_values, subreaches)))


def _subreach_values(subreach: SubReach) -> dict[str, Any]:
    return {
        **vars(subreach),
        **{field.key: subreach.class_in(group) for group, field in f.CLASSES.items()},
    }


def cuts_table(cuts: Sequence[SectionCut]) -> Table:
    return _lines("sections", f.CUT_FIELDS, [vars(cut) for cut in cuts])


def findings_table(findings: Mapping[str, Sequence[Finding]]) -> Table:
    rows = (
        {**vars(finding), "section_id": name, "warnings": join_text("\n", finding.warnings)}
        for name, of_section in findings.items()
        for finding in of_section
    )
    return table("findings", f.FINDING_FIELDS, rows)


def verdict_tables(screened: ScreenedRiver) -> list[Table]:
    """The layers of the result GeoPackage."""
    sections = [
        _section_row(section, section is each.representative)
        for each in screened.subreaches
        for section in each.sections
    ]
    findings = {s.cut.section_id: s.findings for each in screened.subreaches for s in each.sections}
    return [
        _lines(
            "subreaches",
            f.CHECKED_SUBREACH_FIELDS,
            [_subreach_row(each, screened.groups) for each in screened.subreaches],
        ),
        _lines("sections", f.CHECKED_CUT_FIELDS, sections),
        _lines(
            "reaches",
            (*f.REACH_PLACE, STATUS, *f.CARRIED),
            [{**vars(reach), "status": status} for reach, status in screened.reaches],
        ),
        findings_table(findings),
    ]


def _name(section: CheckedSection | None) -> str | None:
    return section.cut.section_id if section else None


def _subreach_row(each: CheckedSubReach, groups: Sequence[str]) -> dict[str, Any]:
    return {
        **_subreach_values(each.subreach),
        "section_id": _name(each.representative),
        **{column: each.worst_value(check) for column, check in _VALUES.items()},
        **each.advisory_values,
        **{f"{group}_status": each.group_status(group) for group in groups},
        **{f"{group}_section_id": _name(each.worst_in(group)) for group in groups},
        **{f"{group}_basis": each.group_basis(group) for group in groups},
        **{f"{group}_stage": each.stage(group) for group in STAGED},
        "status": each.status,
        "governing": each.governing and each.governing.check,
        "margin": each.margin,
        "pinned": each.pinned is not None,
        "worst_section_id": _name(each.worst),
        "warnings": join_text("\n", each.warnings),
        "basis": each.basis,
    }


def _section_row(section: CheckedSection, representative: bool) -> dict[str, Any]:
    values = {finding.check: finding.value for finding in section.findings}
    warnings = [section.cut.warnings, *(text for f in section.findings for text in f.warnings)]
    return {
        **vars(section.cut),
        **{column: values.get(check) for column, check in _VALUES.items()},
        **advisory_values(section.findings),
        "status": section.status,
        "governing": None if section.status == NOT_REQUIRED else section.governing.check,
        "margin": section.margin,
        **{f"{group}_stage": stages.reached(section.findings) for group, stages in STAGED.items()},
        "representative": representative,
        "basis": section.basis,
        "warnings": join_text("\n", filter(None, warnings)),
    }
