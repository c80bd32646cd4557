"""Checked structures as a layer and a table of findings, styled in the river's verdict colours."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..base.language import mark, tr
from ..base.verdicts import ERROR, FAIL, NO_DATA
from ..borings.fields import WARNINGS
from ..checks.fields import BASIS, MARGIN, REASON, STATUS
from ..checks.wording import value_or_reason
from ..drawing.legends import VERDICT_LINES, LegendEntry
from ..drawing.qml import WHITE, SymbolLayer, element, field_forms, rgba, symbol
from ..io.field import Field
from ..io.layers import Layer
from ..io.tables import Table, table
from ..results.aliases import alias, value_names
from ..steps.fields import FINDING_FIELDS, GOVERNING, SECTION_ID
from ..structures.run import CRITERIA, StructureResult
from ..structures.table import DAMS, FAMILIES, KIND, NAME, WALLS, family_dimensions
from ..styles.layers import GEOMETRY_COLUMN, styles_table
from ..styles.legends import DEFAULT, STYLES, with_other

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


# As dashes do on a line, shapes tell a point's verdict without its colour.
_SHAPES = {
    VERDICT_LINES[status].colour: shape
    for status, shape in ((FAIL, "triangle"), (NO_DATA, "square"), (ERROR, "cross_fill"))
}
_PALER = 0.85


def _point(entry: LegendEntry) -> list[SymbolLayer]:
    colour = entry.look.colour
    shape = _SHAPES.get(colour, "circle")
    size_mm = 5.0 if entry.urgent else 3.6
    hollow = entry.hollow or colour == VERDICT_LINES[NO_DATA].colour
    bold = hollow or shape == _SHAPES[VERDICT_LINES[ERROR].colour]
    edge = {"outline_color": rgba(colour if bold else WHITE), "outline_width": 0.7 if bold else 0.3}
    options = {"name": shape, "size": size_mm, "color": rgba(colour, _PALER * hollow), **edge}
    return [SymbolLayer("SimpleMarker", options, {}, int(entry.urgent))]


def _line(entry: LegendEntry) -> list[SymbolLayer]:
    look = entry.look
    layers = [(look.width_mm, 0.0), (look.width_mm / 2, _PALER)][: 1 + entry.hollow]
    return [
        SymbolLayer(
            "SimpleLine",
            {"line_color": rgba(look.colour, paler), "line_width": mm, "line_style": look.dashes},
            {},
            int(entry.urgent),
        )
        for mm, paler in layers
    ]


def _area(entry: LegendEntry) -> list[SymbolLayer]:
    fill = SymbolLayer(
        "SimpleFill", {"color": rgba(entry.look.colour, 0.7), "outline_style": "no"}, {}
    )
    return [fill, *_line(entry)]


_SYMBOLS = (("marker", _point), ("line", _line), ("fill", _area))  # by the geometry's dimension


def dimension_of(layer: Layer) -> int | None:
    """The dimension of a layer's first geometry: 0, 1 or 2. None for a table."""
    shape = next((each.geometry for each in layer.features if each.geometry is not None), None)
    if shape is None:
        return None
    return 2 if "Polygon" in shape.geom_type else int("Line" in shape.geom_type)  # no-tr


def structure_qml(fields: Iterable[str], dimension: int | None) -> str:
    """The QML that names these fields, and draws points (0), lines (1) or areas (2)."""
    aliases = {name: field_title(name) for name in fields}
    maps = {name: [{title: code} for code, title in code_names(name).items()] for name in aliases}
    content = field_forms(aliases, maps)
    categories = "Fields|Forms"
    if dimension is not None:
        (kind, strokes), rules, symbols = _SYMBOLS[dimension], "", ""
        for index, entry in enumerate(with_other(STYLES[DEFAULT].entries)):
            label = tr(entry.look.label)
            rules += element("rule", key=index, symbol=index, label=label, filter=entry.test)
            symbols += symbol(str(index), kind, strokes(entry))
        drawn = element("rules", rules, key="root") + element("symbols", symbols)
        content += element("renderer-v2", drawn, type="RuleRenderer")
        categories += "|Symbology"
    return element("qgis", content, version="3.22.0", styleCategories=categories)


def structure_styles(layers: Sequence[tuple[str, Iterable[str], int | None]]) -> Table:
    """The table that a GeoPackage carries, from each layer's name, fields and dimension."""
    blank = styles_table("findings")
    rows = [
        {
            **blank.rows[0],
            "f_table_name": name,
            "f_geometry_column": "" if dimension is None else GEOMETRY_COLUMN,
            "styleQML": structure_qml(fields, dimension),
        }
        for name, fields, dimension in layers
    ]
    return Table(blank.name, blank.fields, rows)
