"""What QGIS shows when the pointer rests on a feature."""

from __future__ import annotations

from html import escape

from ..results.aliases import alias, value_names

_RANGE = ("bank", "start_km", "end_km")
_VERDICT = ("status", "governing", "margin", "basis")
# The first field is the feature's name.
TIP_FIELDS = {
    "subreaches": ("subreach_id", *_RANGE, *_VERDICT, "section_id", "warnings"),
    "sections": ("section_id", "bank", "km", *_VERDICT, "missing"),
    "reaches": ("reach_id", *_RANGE, "status"),
    "automatic_subreaches": ("subreach_id", *_RANGE),
    "crossings": ("name", "bank", "km", "condition", "status", "reason"),
    "readiness": ("subreach_id", *_RANGE, "state", "missing", "doubts"),
    "countermeasures": ("subreach_id", *_RANGE, "outcome", "design", "land_m", "remedies"),
    "danger_levels": ("subreach_id", *_RANGE, "rank", "check", "reason"),
    "sensitivity": ("subreach_id", *_RANGE, "seepage_status", "outcome", "constant"),
    "boring_sites": ("subreach_id", "rank", "bank", "km", "settled_m", "why", "constant"),
}


def map_tip(layer: str) -> str:
    """HTML, with a row for each field that has a value."""
    name, *fields = TIP_FIELDS[layer]
    rows = "".join(f"[% {_row(field)} %]" for field in fields)
    return f"<b>[% {_html(name)} %]</b><table>{rows}</table>"


def _row(field: str) -> str:  # no-tr
    start = f'<tr><td style="color:#666;padding-right:8px">{escape(alias(field))}</td><td>'
    return f"coalesce({_literal(start)} || {_html(field)} || '</td></tr>', '')"


def _html(field: str) -> str:  # no-tr
    """An expression for the value as it is read. Users' text must not become markup."""
    value = f'"{field}"'
    if field == "margin":  # rounded down, so that a failure never reads as 1
        return f"to_string(floor({value} * 1000 + 1e-9) / 1000)"
    if field.endswith(("km", "_m")):
        return f"to_string(round({value}, 3))"
    if names := value_names(field):
        cases = (f"WHEN {value} = {_literal(k)} THEN {_literal(v)}" for k, v in names.items())
        value = f"CASE {' '.join(cases)} ELSE {value} END"
    return f"replace({value}, array('&', '<', '>', '\\n'), array('&amp;', '&lt;', '&gt;', '<br>'))"


def _literal(text: str) -> str:
    return "'" + text.replace("\\", "\\\\").replace("'", "''") + "'"
