"""The steps' results as tables, ready for a shell to write."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..base.language import join_text
from ..base.message_ids import MESSAGE_IDS
from ..base.verdicts import NOT_REQUIRED
from ..checks.findings import Finding
from ..checks.groups import CRITERIA, GROUPS, STAGED
from ..checks.run import advisory_values
from ..io.tables import Fields, Table, table
from ..river.stretches import WORKS, Cut, Reach, SubReach
from .painting import CheckedCut, CheckedSubReach, ScreenedRiver

_VALUES = {criterion.column: criterion.check for criterion in CRITERIA.values() if criterion.column}
_GROUPS = tuple(GROUPS)
CLASS_FIELDS = {f"{group}_class": group for group in (*GROUPS, WORKS)}
_STAGE_FIELDS = dict.fromkeys((f"{group}_stage" for group in STAGED), str)
_RANGE = {"bank": str, "start_km": float, "end_km": float}
REACH_FIELDS = {"reach_id": str, **_RANGE, "river": str}
_CARRIED = dict.fromkeys(("walls", "levee_type", "type_spans"), str)
SUBREACH_FIELDS = {
    "subreach_id": str,
    **REACH_FIELDS,
    "body_soil": str,
    "foundation_soil": str,
    "caution_landform": bool,
    "history": str,
    "past_damage": bool,
    "alpha1": float,
    "alpha2": float,
    "fs_required": float,
    "basis": str,
    **dict.fromkeys(("history_note", "landform_note", "damage_note"), str),
    **dict.fromkeys(CLASS_FIELDS, str),
    **_CARRIED,
    "crossings": str,
    MESSAGE_IDS: str,
}
_CUT_PLACE = {
    "section_id": str,
    "subreach_id": str,
    "bank": str,
    "km": float,
    "river": str,
    "ground": str,
    "height_m": float,
    "crest_z_m": float,
    "crest_width_m": float,
}
_CUT_NOTES = dict.fromkeys(
    ("borings", "missing", "assumed", "warnings", "question", MESSAGE_IDS), str
)
_CUT_SOILS = dict.fromkeys(("soils_start_km", "soils_end_km"), float)
FINDING_FIELDS = {
    **dict.fromkeys(("section_id", "check", "status"), str),
    **dict.fromkeys(("value", "limit"), float),
    **dict.fromkeys(("unit", "reason", "clause", "basis", "warnings", "question"), str),
    "advisory_value": float,
    MESSAGE_IDS: str,
}


def _lines(name: str, fields: Fields, rows: Sequence[Mapping[str, Any]]) -> Table:
    return table(name, fields, rows, "LineString", [row["xy"] for row in rows])


def reaches_table(reaches: Sequence[Reach]) -> Table:
    return _lines("reaches", {**REACH_FIELDS, **_CARRIED}, [vars(reach) for reach in reaches])


def subreaches_table(subreaches: Sequence[SubReach], name: str = "subreaches") -> Table:
    return _lines(name, SUBREACH_FIELDS, list(map(_subreach_values, subreaches)))


def _subreach_values(subreach: SubReach) -> dict[str, Any]:
    return {**vars(subreach), **{k: subreach.class_in(group) for k, group in CLASS_FIELDS.items()}}


def cuts_table(cuts: Sequence[Cut]) -> Table:
    fields = {**_CUT_PLACE, **_CUT_NOTES, **_CUT_SOILS}
    return _lines("sections", fields, [vars(cut) for cut in cuts])


def findings_table(findings: Mapping[str, Sequence[Finding]]) -> Table:
    rows = (
        {**vars(finding), "section_id": name, "warnings": join_text("\n", finding.warnings)}
        for name, own in findings.items()
        for finding in own
    )
    return table("findings", FINDING_FIELDS, rows)


def verdict_tables(screened: ScreenedRiver) -> list[Table]:
    """The layers of the result GeoPackage."""
    values = dict.fromkeys([*_VALUES, *advisory_values(())], float)
    verdict = {"status": str, "governing": str, "margin": float}
    subreach_fields = {
        **SUBREACH_FIELDS,
        "section_id": str,
        **values,
        **{f"{group}_status": str for group in _GROUPS},
        **{f"{group}_basis": str for group in _GROUPS},
        **_STAGE_FIELDS,
        **{f"{group}_section_id": str for group in _GROUPS[1:]},
        **verdict,
        "pinned": bool,
        **dict.fromkeys(("worst_section_id", "alpha_reason", "warnings"), str),
    }
    section_fields = {
        **_CUT_PLACE,
        **values,
        **verdict,
        **_STAGE_FIELDS,
        "representative": bool,
        "basis": str,
        **_CUT_NOTES,
        **_CUT_SOILS,
    }
    sections = [
        _section_row(section, section is each.representative)
        for each in screened.subreaches
        for section in each.sections
    ]
    findings = {s.cut.section_id: s.findings for each in screened.subreaches for s in each.sections}
    return [
        _lines(
            "subreaches",
            subreach_fields,
            [_subreach_row(each, screened.groups) for each in screened.subreaches],
        ),
        _lines("sections", section_fields, sections),
        _lines(
            "reaches",
            {**REACH_FIELDS, "status": str, **_CARRIED},
            [{**vars(reach), "status": status} for reach, status in screened.reaches],
        ),
        findings_table(findings),
    ]


def _name(section: CheckedCut | None) -> str | None:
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


def _section_row(section: CheckedCut, representative: bool) -> dict[str, Any]:
    values = {finding.check: finding.value for finding in section.findings}
    warnings = [section.cut.warnings, *(text for f in section.findings for text in f.warnings)]
    return {
        **vars(section.cut),
        **{column: values.get(check) for column, check in _VALUES.items()},
        **advisory_values(section.findings),
        "status": section.status,
        "governing": None if section.status == NOT_REQUIRED else section.governing.check,
        "margin": section.margin,
        **{f"{group}_stage": own.reached(section.findings) for group, own in STAGED.items()},
        "representative": representative,
        "basis": section.basis,
        "warnings": join_text("\n", filter(None, warnings)),
    }
