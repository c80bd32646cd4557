"""The layers' QGIS styles, and the table in which a GeoPackage carries them."""

from __future__ import annotations

from html import escape

from ..base.language import plain_text, tr
from ..drawing.legends import LegendEntry
from ..drawing.qml import Rule, element, field_forms, renderer
from ..io.tables import Table, plain_fields, table
from ..results.aliases import FIELDS, alias, value_names
from ..results.answer_table import ANSWERS
from ..results.crossings import CROSSINGS, crossing_style
from .advice import advice_style
from .km_labels import km_labels
from .legends import (
    DEFAULT,
    POSITIONS,
    REACHES,
    READINESS,
    STYLES,
    UNJUDGED,
    style_title,
    with_other,
)
from .map_tips import TIP_FIELDS, map_tip
from .symbols import decision_rules, reach_rules, section_rules, subreach_rules

GEOMETRY_COLUMN = "geom"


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
        entries = with_other(style.entries) if style.of_sections else [LegendEntry(POSITIONS, "")]
        return section_rules(entries)
    if layer == "reaches":
        return reach_rules(with_other(REACHES))
    if layer == "readiness":
        return subreach_rules(with_other(READINESS))
    return subreach_rules([LegendEntry(UNJUDGED, "")]) if layer == "automatic_subreaches" else []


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
            style_title(key) if style.of_sections else tr(POSITIONS.label): key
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
