"""The layers' QGIS styles and map tips, and the table in which a GeoPackage carries them."""

from __future__ import annotations

from html import escape

from ..advice.answers import ANSWERS
from ..base.language import plain_text, tr
from ..drawing.legends import LegendEntry
from ..drawing.qml import Rule, element, field_forms, renderer
from ..io.tables import Table, plain_fields, table
from ..results.aliases import FIELDS, alias, value_names
from ..results.crossings import CROSSINGS, crossing_style
from . import legends
from .advice import advice_style
from .km_labels import km_labels
from .legends import DEFAULT, STYLES, style_title, with_other
from .symbols import decision_rules, reach_rules, section_rules, subreach_rules

GEOMETRY_COLUMN = "geom"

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


def layer_qml(layer: str, style: str = DEFAULT) -> str:
    """A layer's QML, in the current language. `style` matters only to sub-reaches and sections."""
    content, categories = _fields(layer), "Fields|Forms"
    rules = _rules(layer, style)
    other = crossing_style() if layer == CROSSINGS else advice_style(layer)
    if drawn := renderer(rules) if rules else other:
        categories += "|Symbology|Labeling|MapTips"
        content += drawn + (km_labels() if layer == "sections" else "")
        content += element("previewExpression", escape(f'"{TIP_FIELDS[layer][0]}"'))
        content += element("mapTip", escape(map_tip(layer)))
    labelled = int("<labeling" in content)
    return element(
        "qgis", content, version="3.22.0", styleCategories=categories, labelsEnabled=labelled
    )


def _rules(layer: str, key: str) -> list[Rule]:
    """A layer's drawing rules; empty for a table without geometry."""
    style = STYLES[key]
    if layer == "subreaches":
        return [*subreach_rules(with_other(style.entries)), *decision_rules()]
    if layer == "sections":
        # Their overall verdict would contradict the map of one group.
        entries = (
            with_other(style.entries) if style.of_sections else [LegendEntry(legends.POSITIONS, "")]
        )
        return section_rules(entries)
    if layer == "reaches":
        return reach_rules(with_other(legends.REACHES))
    if layer == "readiness":
        return subreach_rules(with_other(legends.READINESS))
    return (
        subreach_rules([LegendEntry(legends.UNJUDGED, "")])
        if layer == "automatic_subreaches"
        else []
    )


def value_map(layer: str, field: str) -> list[dict[str, str]]:
    """A field's codes by name, for QGIS's value map. Outside the decisions, `key` is free text."""
    free = (field == "key" and layer != "decisions") or (field, layer) == ("question", ANSWERS)
    names = {} if free else value_names(field)
    return [{plain_text(name): code} for code, name in names.items()]


def _fields(layer: str) -> str:
    """The aliases and value maps of all fields: QGIS passes over those that the layer lacks."""
    aliases = {field: alias(field, layer) for field in FIELDS}
    return field_forms(aliases, {field: value_map(layer, field) for field in FIELDS})


def _stored(layer: str) -> dict[str, str]:
    """The keys of a layer's styles, by their names."""
    if layer == "subreaches":
        return {style_title(key): key for key in STYLES}
    if layer == "sections":
        return {
            style_title(key) if style.of_sections else tr(legends.POSITIONS.label): key
            for key, style in STYLES.items()
        }
    return {tr("Standard style"): DEFAULT}


def styles_table(*layers: str) -> Table:
    """The table in which QGIS looks for a GeoPackage layer's styles."""
    names = ("f_table_catalog", "f_table_schema", "f_table_name", "f_geometry_column", "styleName")
    fields = {
        **dict.fromkeys((*names, "styleQML", "styleSLD"), str),
        "useAsDefault": bool,
        **dict.fromkeys(("description", "owner", "ui", "update_time"), str),
    }
    rows = [
        {
            "f_table_name": layer,
            "f_geometry_column": GEOMETRY_COLUMN if layer in TIP_FIELDS else "",
            "styleName": name,
            "styleQML": layer_qml(layer, key),
            "useAsDefault": key == DEFAULT,
            "description": name,
        }
        for layer in layers
        for name, key in _stored(layer).items()
    ]
    styles = table("layer_styles", plain_fields(fields), rows)
    for row in styles.rows:  # QGIS asks for these as empty, not as null
        row.update({name: row[name] or "" for name in names})
    return styles


def map_tip(layer: str) -> str:
    """The HTML that shows when the pointer rests on a feature, with a row for each value."""
    name, *fields = TIP_FIELDS[layer]
    rows = "".join(f"[% {_tip_row(field)} %]" for field in fields)
    return f"<b>[% {_tip_value(name)} %]</b><table>{rows}</table>"


def _tip_row(field: str) -> str:  # no-tr
    start = f'<tr><td style="color:#666;padding-right:8px">{escape(alias(field))}</td><td>'
    return f"coalesce({_literal(start)} || {_tip_value(field)} || '</td></tr>', '')"


def _tip_value(field: str) -> str:  # no-tr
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
