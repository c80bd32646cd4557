"""How the answers' layers are drawn."""

from __future__ import annotations

from ..advice.legends import ENTRIES, HANGING
from ..advice.names import SITES
from ..advice.wording import WHYS
from ..base.language import tr
from ..base.verdicts import NO_DATA
from ..drawing.qml import INK, WHITE, Rule, element, marker, renderer, rgba
from .legends import with_other
from .symbols import subreach_rules

_CASING = {"line_color": rgba(WHITE), "line_width": 3.0, "line_style": "solid"}
FIRST_SITES = 10


def advice_style(layer: str) -> str:
    """The renderer and any labels of an advice layer; blank for any other layer."""
    if layer == SITES:
        return renderer(_site_rules(), "marker") + _rank_labels()
    if layer not in ENTRIES:
        return ""
    *lines, boundaries = subreach_rules(with_other(ENTRIES[layer]))
    return renderer([*map(_cased, lines), boundaries])


def _cased(rule: Rule) -> Rule:
    """The rule with a white line beneath, or the verdict's line would show at its sides."""
    line = rule.strokes[0]
    casing = line._replace(options={**line.options, **_CASING}, level=0)
    return rule._replace(strokes=[casing, *rule.strokes])


def _site_rules() -> list[Rule]:  # no-tr
    size = {"size": f'if("rank" <= {FIRST_SITES}, 5.2, 2.2)'}
    return [
        Rule(
            tr(WHYS[why]),
            f"\"why\" = '{why}'",
            [marker("circle", 5.2, colour, outline_color=rgba(WHITE))._replace(computed=size)],
        )
        for why, colour in (("hangs", HANGING), (NO_DATA, INK))
    ]


def _rank_labels() -> str:  # no-tr
    text = element(
        "text-style",
        fieldName=f'if("rank" <= {FIRST_SITES}, to_int("rank"), NULL)',
        isExpression=1,
        fontSize=8,
        fontWeight=75,
        textColor=rgba(WHITE),
        textOpacity=1,
    )
    place = element("placement", placement=1, quadOffset=4, priority=10)
    shown = element("rendering", drawLabels=1, displayAll=1, obstacle=0)
    return element("labeling", element("settings", text + place + shown), type="simple")
