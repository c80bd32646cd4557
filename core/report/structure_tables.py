"""Checked structures as the fields of a layer, and their findings as a table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..base.language import mark, tr
from ..borings.fields import WARNINGS
from ..checks.fields import BASIS, MARGIN, REASON, STATUS
from ..checks.wording import value_or_reason
from ..io.field import Field
from ..io.layers import Layer
from ..io.tables import Table, table
from ..results.aliases import alias, value_names
from ..steps.fields import FINDING_FIELDS, GOVERNING, SECTION_ID
from ..structures.run import CRITERIA, StructureResult
from ..structures.table import DAMS, FAMILIES, KIND, NAME, WALLS, family_dimensions

_SIZED = {
    DAMS: ("upstream_slope", "downstream_slope", "wing_downstream_slope"),
    WALLS: ("embedment_m", "width_m", "riverside_cutoff_m", "base_width_m"),
}
_LEAST = {
    f"least_{each.key}": each
    for family, keys in _SIZED.items()
    for each in family_dimensions(family)
    if each.key in keys
}
_ID = Field("structure_id", label=NAME.label)
_KIND = replace(KIND, key="structure_kind")
_SIZING_NOTE = Field("sizing_note", label=mark("Note on the sizing"))
_OWN = {each.key: each for each in (_ID, _KIND, _SIZING_NOTE)}
_MARKS = {*_OWN, STATUS.key}  # of an earlier result


def verdict_fields(families: Sequence[str]) -> list[Field]:
    sized = (Field(f"least_{key}", stored=float) for family in families for key in _SIZED[family])
    return [_ID, _KIND, STATUS, GOVERNING, MARGIN, BASIS, REASON, *sized, _SIZING_NOTE, WARNINGS]


def families_of(results: Sequence[StructureResult]) -> list[str]:
    return [name for name, kinds in FAMILIES.items() if any(r.kind in kinds for r in results)]


def verdicts_table(results: Sequence[StructureResult], families: Sequence[str]) -> Table:
    rows = (
        {
            "structure_id": each.name,
            "structure_kind": each.kind and each.kind.name,
            "status": each.status,
            "governing": each.governing.check,
            "margin": each.margin,
            "basis": each.basis,
            "reason": value_or_reason(each.governing),
            **{f"least_{key}": least for key, least in each.sizing.dimensions.items()},
            "sizing_note": each.sizing.reason,
            "warnings": "\n".join(each.warnings),
        }
        for each in results
    )
    return table("structures", verdict_fields(families), rows)


def structure_findings(results: Sequence[StructureResult]) -> Table:
    fields = [_ID if each is SECTION_ID else each for each in FINDING_FIELDS]
    rows = (
        {**vars(finding), "structure_id": each.name, "warnings": "\n".join(finding.warnings)}
        for each in results
        for finding in each.findings
    )
    return table("findings", fields, rows)


def kept_fields(headers: Sequence[str], taken: Sequence[str]) -> dict[str, str]:
    """The name that each of the user's fields has in the result.

    An earlier result's verdicts give way to the new ones; any other field of the same name stays,
    as own_status and so on.
    """
    earlier = [f.key for f in verdict_fields(list(FAMILIES)) if _MARKS.issubset(headers)]
    used, kept = {name.lower() for name in taken}, {}
    for header in headers:
        if header not in earlier:
            name = header.strip()
            while name.lower() in used:
                name = f"own_{name}"
            used.add(name.lower())
            kept[header] = name
    return kept


def user_columns(layer: Layer) -> dict[str, list[object]]:
    """The values of each of the user's own fields, by header."""
    headers = dict.fromkeys(name for each in layer.features for name in each.values)
    return {name: [each.values.get(name) for each in layer.features] for name in headers}


def field_title(field: str) -> str:
    if field in _LEAST:
        return tr("Sized: {title}", title=_LEAST[field].title)
    return _OWN[field].title if field in _OWN else alias(field)


def code_names(field: str) -> dict[str, str]:
    """The name of each code that a field may store."""
    if field in ("check", "governing"):
        return {check: tr(each.title) for check, each in CRITERIA.items()}
    if field == "structure_kind":
        return {name: tr(title) for name, title in KIND.codes.items()}
    return value_names(field)
