"""The pieces of a QGIS style file, in the form that QGIS 3.22 writes and later ones read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from html import escape
from typing import NamedTuple

INK, WHITE = "#333333", "#FFFFFF"


class SymbolLayer(NamedTuple):
    """One layer of a symbol."""

    kind: str
    options: Mapping[str, object]
    computed: Mapping[str, str]  # QGIS's name of a property, and its expression
    level: int = 0  # higher ones are drawn later, across all features
    inner: str = ""  # the symbol that it draws with


class Rule(NamedTuple):
    """A rule of a renderer: the features that meet `test` are drawn with these symbol layers."""

    label: str
    test: str
    strokes: Sequence[SymbolLayer]
    smallest_scale: int = 0  # its denominator; 0 is no limit


def element(tag: str, content: str = "", /, **attributes: object) -> str:
    """An XML element. `content` is markup already; the attributes are escaped."""
    written = "".join(f' {key}="{escape(str(value))}"' for key, value in attributes.items())
    return f"<{tag}{written}>{content}</{tag}>"


def option(value: object, name: str | None = None) -> str:  # no-tr
    """QGIS's Option element for a plain value, or for nested maps and lists."""
    named = {} if name is None else {"name": name}
    if isinstance(value, Mapping):
        members = "".join(option(each, key) for key, each in value.items())
        return element("Option", members, type="Map", **named)
    if isinstance(value, list):
        return element("Option", "".join(map(option, value)), type="List", **named)
    return element("Option", type="QString", value=value, **named)


def computed(tag: str, expressions: Mapping[str, str]) -> str:
    """QGIS's data-defined properties, in which type 3 is an expression."""
    properties = {
        key: {"active": "true", "type": 3, "expression": text} for key, text in expressions.items()
    }
    return element(tag, option({"name": "", "properties": properties, "type": "collection"}))


def field_forms(aliases: Mapping[str, str], value_maps: Mapping[str, object]) -> str:
    """The fields' titles, and the value maps of those whose map is not empty."""
    widgets = "".join(
        element(
            "field",
            element("editWidget", element("config", option({"map": names})), type="ValueMap"),
            name=field,
        )
        for field, names in value_maps.items()
        if names
    )
    titles = "".join(element("alias", field=field, name=name) for field, name in aliases.items())
    return element("fieldConfiguration", widgets) + element("aliases", titles)


def rgba(colour: str, paler: float = 0.0) -> str:
    """QGIS's "r,g,b,a" for #RRGGBB, mixed with the share `paler` of white."""
    channels = (int(colour[at : at + 2], 16) for at in (1, 3, 5))
    return ",".join(str(round(each + (255 - each) * paler)) for each in channels) + ",255"


def symbol(name: str, kind: str, strokes: Sequence[SymbolLayer]) -> str:
    layers = "".join(
        element(
            "layer",
            option(each.options) + computed("data_defined_properties", each.computed) + each.inner,
            **{"class": each.kind, "enabled": 1, "pass": each.level, "locked": 0},
        )
        for each in strokes
    )
    # Unclipped, so that a line's ends and its middle stay put when the map is panned.
    return element("symbol", layers, type=kind, name=name, alpha=1, clip_to_extent=0)


def renderer(rules: Sequence[Rule], kind: str = "line") -> str:
    listed = "".join(
        element(
            "rule",
            key=f"rule{index}",
            symbol=index,
            label=rule.label,
            filter=rule.test,
            scalemaxdenom=rule.smallest_scale,
        )
        for index, rule in enumerate(rules)
    )
    symbols = "".join(symbol(str(index), kind, rule.strokes) for index, rule in enumerate(rules))
    content = element("rules", listed, key="root") + element("symbols", symbols)
    return element("renderer-v2", content, type="RuleRenderer")


def marker(
    shape: str, size_mm: float, fill: str = INK, at_mm: str = "0,0", **more: object
) -> SymbolLayer:
    """A simple marker. `at_mm` is its offset along the line that carries it, and across."""
    options = {
        "name": shape,
        "size": size_mm,
        "color": rgba(fill),
        "outline_color": rgba(INK),
        "outline_width": 0.2,
        "offset": at_mm,
        **more,
    }
    return SymbolLayer("SimpleMarker", options, {})


def marked_at(
    placement: str, markers: Sequence[SymbolLayer], expressions: Mapping[str, str], level: int = 0
) -> SymbolLayer:
    """Markers on a line, turned with it."""
    options = {"placement": placement, "rotate": 1}
    return SymbolLayer(
        "MarkerLine", options, expressions, level, symbol("@marker", "marker", markers)
    )
