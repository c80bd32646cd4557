"""The steps' results as tables, ready for a shell to write."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..base.arrays import Floats
from ..checks.findings import NOT_REQUIRED, Finding
from ..checks.run import CRITERIA, GROUPS, advisory_values
from ..checks.seismic.stages import stage
from ..river.stretches import Cut, Reach, SubReach
from .painting import CheckedCut, Painted, PaintedSubReach

Fields = Mapping[str, type]


@dataclass(frozen=True)
class Table:
    """A layer or table. Values are plain Python ones, or None."""

    name: str
    fields: Fields
    rows: list[dict[str, Any]]
    geometry: str = ""  # "LineString" or "Point"
    coordinates: Sequence[Floats] = ()


_VALUES = {criterion.column: criterion.check for criterion in CRITERIA.values() if criterion.column}
_GROUPS = tuple(GROUPS)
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
    **{f"{group}_class": str for group in _GROUPS},
    "works_class": str,
    **_CARRIED,
    "crossings": str,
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
_CUT_NOTES = dict.fromkeys(("borings", "missing", "assumed", "warnings", "question"), str)
_CUT_SOILS = dict.fromkeys(("soils_start_km", "soils_end_km"), float)
FINDING_FIELDS = {
    **dict.fromkeys(("section_id", "check", "status"), str),
    **dict.fromkeys(("value", "limit"), float),
    **dict.fromkeys(("unit", "reason", "clause", "basis", "warnings", "question"), str),
    "advisory_value": float,
}


def table(
    name: str,
    fields: Fields,
    rows: Iterable[Mapping[str, Any]],
    geometry: str = "",
    coordinates: Sequence[Floats] = (),
) -> Table:
    """Pick the fields from each row. Numpy's scalars are converted: QGIS refuses them silently."""

    def plain(value: Any, kind: type) -> Any:
        return None if value is None or value == "" else kind(value)

    picked = [{key: plain(row.get(key), kind) for key, kind in fields.items()} for row in rows]
    return Table(name, fields, picked, geometry, coordinates)


def _lines(name: str, fields: Fields, rows: Sequence[Mapping[str, Any]]) -> Table:
    return table(name, fields, rows, "LineString", [row["xy"] for row in rows])


def reaches_table(reaches: Sequence[Reach]) -> Table:
    return _lines("reaches", {**REACH_FIELDS, **_CARRIED}, [vars(reach) for reach in reaches])


def subreaches_table(subreaches: Sequence[SubReach], name: str = "subreaches") -> Table:
    return _lines(name, SUBREACH_FIELDS, [vars(each) for each in subreaches])


def cuts_table(cuts: Sequence[Cut]) -> Table:
    fields = {**_CUT_PLACE, **_CUT_NOTES, **_CUT_SOILS}
    return _lines("sections", fields, [vars(cut) for cut in cuts])


def findings_table(findings: Mapping[str, Sequence[Finding]]) -> Table:
    rows = (
        {**vars(finding), "section_id": name, "warnings": "\n".join(finding.warnings)}
        for name, own in findings.items()
        for finding in own
    )
    return table("findings", FINDING_FIELDS, rows)


def painted_tables(painted: Painted) -> list[Table]:
    """The layers of the result GeoPackage."""
    values = dict.fromkeys([*_VALUES, *advisory_values(())], float)
    verdict = {"status": str, "governing": str, "margin": float}
    subreach_fields = {
        **SUBREACH_FIELDS,
        "section_id": str,
        **values,
        **{f"{group}_status": str for group in _GROUPS},
        **{f"{group}_basis": str for group in _GROUPS},
        "seismic_stage": str,
        **{f"{group}_section_id": str for group in _GROUPS[1:]},
        **verdict,
        "pinned": bool,
        **dict.fromkeys(("worst_section_id", "alpha_reason", "warnings"), str),
    }
    section_fields = {
        **_CUT_PLACE,
        **values,
        **verdict,
        "seismic_stage": str,
        "representative": bool,
        "basis": str,
        **_CUT_NOTES,
        **_CUT_SOILS,
    }
    sections = [
        _section_row(section, section is each.representative)
        for each in painted.subreaches
        for section in each.sections
    ]
    findings = {s.cut.section_id: s.findings for each in painted.subreaches for s in each.sections}
    return [
        _lines(
            "subreaches",
            subreach_fields,
            [_subreach_row(each, painted.groups) for each in painted.subreaches],
        ),
        _lines("sections", section_fields, sections),
        _lines(
            "reaches",
            {**REACH_FIELDS, "status": str, **_CARRIED},
            [{**vars(reach), "status": status} for reach, status in painted.reaches],
        ),
        findings_table(findings),
    ]


def _name(section: CheckedCut | None) -> str | None:
    return section.cut.section_id if section else None


def _subreach_row(each: PaintedSubReach, groups: Sequence[str]) -> dict[str, Any]:
    return {
        **vars(each.subreach),
        "wall_class": each.wall_class,
        "section_id": _name(each.representative),
        **{column: each.worst_value(check) for column, check in _VALUES.items()},
        **each.advisory_values,
        **{f"{group}_status": each.group_status(group) for group in groups},
        **{f"{group}_section_id": _name(each.worst_in(group)) for group in groups},
        **{f"{group}_basis": each.group_basis(group) for group in groups},
        "seismic_stage": each.seismic_stage,
        "status": each.status,
        "governing": each.governing and each.governing.check,
        "margin": each.margin,
        "pinned": each.pinned is not None,
        "worst_section_id": _name(each.worst),
        "warnings": "\n".join(each.warnings),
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
        "seismic_stage": stage(section.findings),
        "representative": representative,
        "basis": section.basis,
        "warnings": "\n".join(filter(None, warnings)),
    }
