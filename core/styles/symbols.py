"""How a legend's entries are drawn: along a levee, and across it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..base.language import tr
from ..drawing.legends import LegendEntry
from ..drawing.qml import WHITE, Rule, SymbolLayer, marked_at, marker, rgba
from .km_labels import APART_MM, km_post_rule

# Denominators of the smallest scales at which these are drawn.
SECTIONS_SCALE, REPRESENTATIVES_SCALE, BOUNDARIES_SCALE = 10_000, 15_000, 50_000
_CORE_SHARE, _CORE_PALER = 0.5, 0.85
_REACH_WIDTH, _SECTION_WIDTH, _REPRESENTATIVE_WIDTH = 0.4, 0.25, 0.6  # shares of a sub-reach's
_MARKS_LEVEL = 1  # over the other lines, and under the failures

# Lines run upstream, so the left bank's land is on their right, where offsets are positive.
_LANDWARD = "if(\"bank\" = 'left', 1, -1)"
_LENGTH_MM = '("end_km" - "start_km") * 1e6 / @map_scale'


def _strokes(
    entry: LegendEntry, share: float, level: int, expressions: Mapping[str, str]
) -> list[SymbolLayer]:
    look = entry.look
    layers = [(look.width_mm, rgba(look.colour))]
    if entry.hollow:
        layers.append((look.width_mm * _CORE_SHARE, rgba(look.colour, _CORE_PALER)))
    return [
        SymbolLayer(
            "SimpleLine",
            {
                "line_color": colour,
                "line_width": round(width_mm * share, 3),
                "line_style": look.dashes,
                "capstyle": "flat",
                "joinstyle": "round",
            },
            {key: text.format(width_mm=width_mm) for key, text in expressions.items()},
            level,
        )
        for width_mm, colour in layers
    ]


def _rules(
    entries: Sequence[LegendEntry],
    share: float,
    expressions: Mapping[str, str],
    if_urgent: Mapping[str, str],
) -> list[Rule]:
    """Of two urgent entries, the earlier is drawn over the later."""
    rules = []
    for index, entry in enumerate(entries):
        level = _MARKS_LEVEL + len(entries) - index if entry.urgent else 0
        computed = {**expressions, **(if_urgent if entry.urgent else {})}
        rules.append(
            Rule(tr(entry.look.label), entry.test, _strokes(entry, share, level, computed))
        )
    return rules


def _beside(mm: float = 0.0) -> dict[str, str]:
    return {"offset": f"{_LANDWARD} * ({APART_MM} + {mm})"}


def reach_rules(entries: Sequence[LegendEntry]) -> list[Rule]:
    """The rules for reaches: thin lines, since they lie beneath the sub-reaches."""
    return _rules(entries, _REACH_WIDTH, _beside(), {})


def subreach_rules(entries: Sequence[LegendEntry]) -> list[Rule]:
    lengthened = {"capStyle": f"if({_LENGTH_MM} < 0.7, 'square', 'flat')"}
    tick = [marker("line", 4.4, outline_width=0.3)]
    ticks = [marked_at(end, tick, _beside(), _MARKS_LEVEL) for end in ("firstvertex", "lastvertex")]
    return [
        *_rules(entries, 1.0, _beside(), lengthened),
        Rule(tr("Sub-reach boundary"), "", ticks, BOUNDARIES_SCALE),
    ]


def decision_rules() -> list[Rule]:
    """The rules that mark a pin or a warning beside a sub-reach's middle."""
    marks = (
        (tr("Representative is pinned"), '"pinned"', marker("diamond", 2.4, WHITE, "-1.4,0")),
        (tr("Has a warning"), "\"warnings\" <> ''", marker("star", 3.2, "#F0E442", "1.4,0")),
    )
    return [
        Rule(label, test, [marked_at("centralpoint", [shape], _beside(3.0), _MARKS_LEVEL)])
        for label, test, shape in marks
    ]


def section_rules(entries: Sequence[LegendEntry]) -> list[Rule]:
    shares = f"{_REPRESENTATIVE_WIDTH}, {_SECTION_WIDTH}"
    expressions = {
        "outlineWidth": f'{{width_mm}} * if("representative", {shares})',
        "enabled": f'@map_scale <= if("representative", {REPRESENTATIVES_SCALE}, {SECTIONS_SCALE})',
    }
    dot = marked_at("firstvertex", [marker("circle", 1.3)], {}, _MARKS_LEVEL + len(entries) + 1)
    return [
        *_rules(entries, _REPRESENTATIVE_WIDTH, expressions, {}),
        Rule(tr("Representative section"), '"representative"', [dot], REPRESENTATIVES_SCALE),
        km_post_rule(),
    ]
