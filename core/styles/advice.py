"""How the advice layers are drawn. None has the blue of a pass where the levee still fails."""

from __future__ import annotations

from ..advice.fields import LEVELS, REPAIRS, SENSITIVITY, SITES
from ..advice.figures import BAD, FAIR, HANGING, WORST
from ..advice.wording import NOT_ASKED, NOTHING_PASSES, OTHER_MEASURES, OUTCOMES, SIZED, WHYS
from ..base.language import mark, tr
from ..base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS
from ..drawing.legends import VERDICT_LINES, LegendEntry, LineStyle
from ..drawing.qml import INK, WHITE, Rule, element, marker, renderer, rgba
from .legends import with_other
from .symbols import subreach_rules

GOOD, NEAR = VERDICT_LINES[PASS].colour, "#F0A030"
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


def _entry(outcome: str, look: tuple, label: str = "", also: str = "") -> LegendEntry:
    """The legend line of an outcome. `look` is the colour, the width and any dashes."""
    test = f"\"outcome\" = '{outcome}'" + (f" AND {also}" if also else "")  # no-tr
    return LegendEntry(LineStyle(label or OUTCOMES[outcome], *look), test, urgent=look[1] >= 2)


def _unanswered(*statuses: str) -> list[LegendEntry]:
    return [
        *(_entry(status, VERDICT_LINES[status][1:]) for status in statuses),
        _entry(NOT_ASKED, ("#999999", 0.8, "dot")),
    ]


def _repairs() -> list[LegendEntry]:  # no-tr
    alone = '"measure" NOT LIKE \'%+%\' AND "measure" '
    kinds = (
        (mark("Repair: two measures"), "\"measure\" LIKE '%+%'", "#7B3294"),
        (mark("Repair: fill"), alone + "~ '^(enlargement|berm)'", "#A6761D"),
        (mark("Repair: drainage"), alone + "~ '^(drain|relief)'", "#009E73"),
        (mark("Repair: sealing"), alone + "~ '^(cover|paving|cutoff|blanket)'", "#CC79A7"),
    )
    return [
        _entry(NOTHING_PASSES, (WORST, 2.8)),
        *(_entry(SIZED, (colour, 2.4), label, test) for label, test, colour in kinds),
        _entry(OTHER_MEASURES, (NEAR, 2.3)),
        *_unanswered(NO_DATA, ERROR),
    ]


def _levels() -> list[LegendEntry]:  # no-tr
    above = '"above_high_water_m"'
    holds = f'{above} >= 0 AND "complete" AND '
    classes = (
        (mark("Fails over 1 m below the design high water"), f"{above} < -1", BAD, 2.5),
        (mark("Fails within 1 m below it"), f"{above} >= -1 AND {above} < 0", NEAR, 2.3),
        (mark("Fails within 0.5 m above it"), holds + f"{above} < 0.5", FAIR, 1.8),
        (mark("Holds 0.5 m or more above it"), holds + f"{above} >= 0.5", GOOD, 1.4),
    )
    partly = f'{above} >= 0 AND NOT "complete"'
    return [
        _entry("any_flood", (WORST, 2.8)),
        *(_entry("level", (rgb, mm), label, test) for label, test, rgb, mm in classes),
        _entry("level", VERDICT_LINES[NO_DATA][1:], mark("Not all was checked"), partly),
        *_unanswered(NOT_REQUIRED, NO_DATA, ERROR),
    ]


def _sensitivity() -> list[LegendEntry]:  # no-tr
    def verdict(status: str) -> str:
        return f"\"seepage_status\" = '{status}'"

    firm = "\"outcome\" IN ('robust', 'nothing_assumed') AND "
    passing, failing = (GOOD, 1.3), (BAD, 1.3)
    return [
        _entry("hangs", (HANGING, 2.6), mark("A pass that hangs"), verdict(PASS)),
        _entry("hangs", (NEAR, 2.4), mark("A failure that hangs"), verdict(FAIL)),
        LegendEntry(LineStyle(mark("Robust failure"), *failing), firm + verdict(FAIL)),
        LegendEntry(LineStyle(mark("Robust pass"), *passing), firm + verdict(PASS)),
        LegendEntry(
            VERDICT_LINES[NO_DATA]._replace(label=OUTCOMES["no_verdict"]),
            "\"outcome\" = 'no_verdict' OR (\"outcome\" IN ('hangs', 'robust', 'nothing_assumed')"
            " AND \"seepage_status\" NOT IN ('pass', 'fail'))",
        ),
        *_unanswered(NOT_REQUIRED, ERROR),
    ]


ENTRIES = {REPAIRS: _repairs(), LEVELS: _levels(), SENSITIVITY: _sensitivity()}
