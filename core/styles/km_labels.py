"""Km labels. They stand on the sections, whose km is exact.

Official km is not in proportion to a levee's length, so a label placed along a long sub-reach could
be hundreds of metres out.
"""

from __future__ import annotations

from ..base.language import tr
from ..drawing.qml import INK, WHITE, Rule, SymbolLayer, computed, element, option, rgba, symbol

# Not 500 m, since rivers are surveyed every 200 m.
_STEPS_M = (100, 200, 1000, 2000, 5000, 10_000, 20_000, 50_000)
_LEAST_APART_MM = 19
_FARTHEST_M = 250
_LEADER_MM = 3.5
_HALF_LINE_MM = "scale_linear(@map_scale, 20000, 80000, 0, 1.2)"  # once it outgrows the section
# Zoomed out, each bank moves landward, so that neither covers the other. Beyond 100 m on the
# ground, bends would turn inside out.
APART_MM = f"min({_HALF_LINE_MM}, 100 * 1000 / @map_scale)"

_STEP_M = "CASE {} ELSE {} END".format(  # no-tr
    " ".join(
        f"WHEN @map_scale <= {step_m * 1000 // _LEAST_APART_MM} THEN {step_m}"
        for step_m in _STEPS_M[:-1]
    ),
    _STEPS_M[-1],
)
_OWN_M = 'to_int(round("km" * 1000))'
_BANK_M = f'array_agg({_OWN_M}, group_by:=concat("river", "bank"))'
# A section at a round km; failing that, the nearest one. The quarter breaks a tie.
_IS_POST = (  # no-tr
    f"with_variable('post', with_variable('step', {_STEP_M}, "
    f"to_int(round({_OWN_M} / @step) * @step)), "
    f"CASE WHEN {_OWN_M} = @post THEN true "
    f"WHEN abs({_OWN_M} - @post) > {_FARTHEST_M} THEN false "
    f"WHEN array_contains({_BANK_M}, @post) THEN false "
    f"ELSE abs({_OWN_M} - @post + 0.25) = "
    f"array_min(array_foreach({_BANK_M}, abs(@element - @post + 0.25))) END)"
)
# Not format_number, which follows the computer's locale.
_TEXT = f"to_string({_OWN_M} / 1000) || if({_OWN_M} % 1000 = 0, '.0k', 'k')"
_LANDWARD = "azimuth(start_point($geometry), end_point($geometry))"
_ON_PAGE = f"({_LANDWARD} + radians(coalesce(@map_rotation, 0)))"
# The section's land end, clear of the levee's own line.
_ANCHOR = (
    f"project(end_point($geometry), ({APART_MM} + {_HALF_LINE_MM}) * @map_scale / 1000, "
    f"{_LANDWARD})"
)
_COMPUTED = {  # no-tr
    "Show": _IS_POST,
    "OffsetXY": f"array({_LEADER_MM} * sin({_ON_PAGE}), -{_LEADER_MM} * cos({_ON_PAGE}))",
    # QGIS's quadrants, clockwise from above.
    "OffsetQuad": f"array(1, 2, 5, 8, 7, 6, 3, 0)[round(degrees({_ON_PAGE}) / 45 + 8) % 8]",
}
_LEADER = SymbolLayer("SimpleLine", {"line_color": rgba(INK), "line_width": 0.15}, {})


def km_post_rule() -> Rule:
    """A rule that draws nothing, needed because QGIS labels only the features that a rule takes."""
    hidden = {"enabled": '"km" IS NULL'}  # no-tr; so it is shown in the legend alone
    return Rule(tr("Km posts"), _IS_POST, [_LEADER._replace(computed=hidden)])


def km_labels() -> str:
    halo = element(
        "text-buffer", bufferDraw=1, bufferSize=0.8, bufferSizeUnits="MM", bufferColor=rgba(WHITE)
    )
    text = element(
        "text-style",
        halo,
        fieldName=_TEXT,
        isExpression=1,
        fontSize=9,
        fontSizeUnit="Point",  # no-tr
        fontWeight=50,
        textColor=rgba(INK),
        textOpacity=1,
    )
    placement = element(
        "placement",
        placement=1,  # over the point
        quadOffset=4,
        offsetUnits="MM",
        priority=8,
        geometryGeneratorEnabled=1,
        geometryGenerator=_ANCHOR,
        geometryGeneratorType="PointGeometry",
    )
    leader = {"enabled": 1, "lineSymbol": symbol("leader", "line", [_LEADER])}
    settings = (
        text
        + placement
        + element("rendering", drawLabels=1, obstacle=0)
        + computed("dd_properties", _COMPUTED)
        + element("callout", option(leader), type="simple")
    )
    return element("labeling", element("settings", settings, calloutType="simple"), type="simple")
