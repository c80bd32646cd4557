"""The QGIS style of checked structures, in the colours of the river's verdicts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..base.language import tr
from ..base.verdicts import ERROR, FAIL, NO_DATA
from ..drawing.legends import VERDICT_LINES, LegendEntry
from ..drawing.qml import WHITE, SymbolLayer, element, field_forms, rgba, symbol
from ..io.layers import Layer
from ..io.tables import Table
from ..styles.layers import GEOMETRY_COLUMN, styles_table
from ..styles.legends import DEFAULT, STYLES, with_other
from .structure_tables import code_names, field_title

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
