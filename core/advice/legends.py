"""The map legends of the advice layers. None has the blue of a pass where the levee still fails."""

from __future__ import annotations

from ..base.language import mark
from ..base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS
from ..drawing.legends import LegendEntry
from ..drawing.line_styles import VERDICT_LINES, LineStyle
from . import names
from .wording import NOT_ASKED, NOTHING_PASSES, OTHER_MEASURES, OUTCOMES, SIZED

WORST, BAD, NEAR, FAIR = "#5C1A00", VERDICT_LINES[FAIL].colour, "#F0A030", "#3CB4A5"
HANGING = "#B5548C"


def _entry(
    outcome: str, look: tuple[str, float, str], label: str = "", also: str = ""
) -> LegendEntry:
    test = f"\"outcome\" = '{outcome}'" + (f" AND {also}" if also else "")  # no-tr
    return LegendEntry(LineStyle(label or OUTCOMES[outcome], *look), test, urgent=look[1] >= 2)


def _solid(colour: str, width_mm: float) -> tuple[str, float, str]:
    return colour, width_mm, "solid"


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
        _entry(NOTHING_PASSES, _solid(WORST, 2.8)),
        *(_entry(SIZED, _solid(colour, 2.4), label, test) for label, test, colour in kinds),
        _entry(OTHER_MEASURES, _solid(NEAR, 2.3)),
        *_unanswered(NO_DATA, ERROR),
    ]


def _levels() -> list[LegendEntry]:  # no-tr
    above = '"above_high_water_m"'
    holds = f'{above} >= 0 AND "complete" AND '
    classes = (
        (mark("Fails over 1 m below the design high water"), f"{above} < -1", BAD, 2.5),
        (mark("Fails within 1 m below it"), f"{above} >= -1 AND {above} < 0", NEAR, 2.3),
        (mark("Fails within 0.5 m above it"), holds + f"{above} < 0.5", FAIR, 1.8),
        (
            mark("Holds 0.5 m or more above it"),
            holds + f"{above} >= 0.5",
            VERDICT_LINES[PASS].colour,
            1.4,
        ),
    )
    partly = f'{above} >= 0 AND NOT "complete"'
    return [
        _entry("any_flood", _solid(WORST, 2.8)),
        *(_entry("level", _solid(rgb, mm), label, test) for label, test, rgb, mm in classes),
        _entry("level", VERDICT_LINES[NO_DATA][1:], mark("Not all was checked"), partly),
        *_unanswered(NOT_REQUIRED, NO_DATA, ERROR),
    ]


def _sensitivity() -> list[LegendEntry]:  # no-tr
    def verdict(status: str) -> str:
        return f"\"seepage_status\" = '{status}'"

    firm = "\"outcome\" IN ('robust', 'nothing_assumed') AND "
    passing, failing = _solid(VERDICT_LINES[PASS].colour, 1.3), _solid(BAD, 1.3)
    return [
        _entry("hangs", _solid(HANGING, 2.6), mark("A pass that hangs"), verdict(PASS)),
        _entry("hangs", _solid(NEAR, 2.4), mark("A failure that hangs"), verdict(FAIL)),
        LegendEntry(LineStyle(mark("Robust failure"), *failing), firm + verdict(FAIL)),
        LegendEntry(LineStyle(mark("Robust pass"), *passing), firm + verdict(PASS)),
        LegendEntry(
            VERDICT_LINES[NO_DATA]._replace(label=OUTCOMES["no_verdict"]),
            "\"outcome\" = 'no_verdict' OR (\"outcome\" IN ('hangs', 'robust', 'nothing_assumed')"
            " AND \"seepage_status\" NOT IN ('pass', 'fail'))",
        ),
        *_unanswered(NOT_REQUIRED, ERROR),
    ]


ENTRIES = {names.REPAIRS: _repairs(), names.LEVELS: _levels(), names.SENSITIVITY: _sensitivity()}
