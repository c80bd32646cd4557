"""The map styles: which features each entry of a legend stands for, and how they look."""

from __future__ import annotations

from collections.abc import Sequence

from ..base.language import mark, tr
from ..base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS
from ..checks.group import Group
from ..checks.groups import GROUPS
from ..drawing.legends import (
    NOT_RUN,
    READINESS_LINES,
    VERDICT_LINES,
    LegendEntry,
    LineStyle,
    MapStyle,
    status_entry,
)
from ..results.aliases import alias

_OTHER = LineStyle(mark("Other value"), "#000000", 0.7, "dash dot")  # no-tr
_MEASURED = "\"basis\" IS 'measured'"  # no-tr
_NO_VERDICT = "(\"basis\" IS NULL OR \"status\" IN ('no_data', 'error'))"  # no-tr


def _undecided(field: str) -> list[LegendEntry]:
    return [status_entry(field, status) for status in (NOT_REQUIRED, NO_DATA, ERROR)]


def _verdicts(field: str) -> list[LegendEntry]:
    """The legend of a verdict field. Whatever is not known to be measured is drawn as assumed."""
    measured = _MEASURED.replace("basis", field.replace("status", "basis"))
    assumed = f"NOT ({measured})"
    return [
        status_entry(field, FAIL, mark("Fail (measured)"), measured),
        status_entry(field, FAIL, mark("Fail (assumed inputs)"), assumed, hollow=True),
        status_entry(field, PASS, mark("Pass (measured)"), measured),
        status_entry(field, PASS, mark("Pass (assumed inputs)"), assumed, hollow=True),
        *_undecided(field),
    ]


def _group_styles(group: Group) -> dict[str, MapStyle]:
    """A group's styles: that of its verdict, titled as its field is, and those it declares."""
    field = f"{group.name}_status"
    entries = [*_verdicts(field), LegendEntry(NOT_RUN, f'"{field}" IS NULL')]  # no-tr
    return {group.name: MapStyle("", entries), **group.styles}


def _margins() -> list[LegendEntry]:
    """The legend by margin. The verdict picks the side, so a failure at its limit stays one."""
    failing = VERDICT_LINES[FAIL].colour
    classes = (  # no-tr
        (FAIL, mark("Fail: overtopped"), '"margin" <= 0', "#2A0800", 3.0),
        (FAIL, mark("Fail: under 0.6"), '"margin" > 0 AND "margin" < 0.6', "#7A1500", 2.7),
        (FAIL, mark("Fail: 0.6 to 0.7"), '"margin" >= 0.6 AND "margin" < 0.7', "#BD3B00", 2.4),
        (FAIL, mark("Fail: 0.7 to 0.8"), '"margin" >= 0.7 AND "margin" < 0.8', "#E8710A", 2.1),
        (FAIL, mark("Fail: 0.8 to 0.9"), '"margin" >= 0.8 AND "margin" < 0.9', "#F7A72E", 1.9),
        (FAIL, mark("Fail: 0.9 to 1.0"), '"margin" >= 0.9', "#F9D64F", 1.7),
        (FAIL, mark("Fail: no value, as for damage"), '"margin" IS NULL', failing, 3.4),
        (PASS, mark("Pass: 1.0 to 1.2"), '"margin" < 1.2', "#3CB4A5", 1.5),
        (PASS, mark("Pass: 1.2 to 1.5"), '"margin" >= 1.2 AND "margin" < 1.5', "#0072B2", 1.3),
        (PASS, mark("Pass: 1.5 or more"), '"margin" >= 1.5', "#00355A", 1.0),
    )
    return [
        status_entry("status", status, also=test)._replace(look=LineStyle(label, colour, width_mm))
        for status, label, test, colour, width_mm in classes
    ]


def _bases() -> list[LegendEntry]:
    """The legend of measured and assumed, in colours that no verdict has."""
    assumed = LineStyle(mark("Assumed"), "#B5548C", 1.8)
    measured = LineStyle(mark("Measured"), "#009E73", 1.8)
    decided = f"AND NOT {_NO_VERDICT}"  # no-tr
    return [
        LegendEntry(measured, f"{_MEASURED} {decided}"),
        LegendEntry(assumed, f"\"basis\" = 'assumed' {decided}", hollow=True),
        LegendEntry(VERDICT_LINES[NO_DATA]._replace(label=mark("No verdict")), _NO_VERDICT),
    ]


def with_other(entries: Sequence[LegendEntry]) -> list[LegendEntry]:
    """The entries plus one for all the rest. QGIS's own ELSE would skip a feature with a mark."""
    known = " OR ".join(f"({each.test})" for each in entries)
    return [*entries, LegendEntry(_OTHER, f"NOT coalesce({known}, false)")]  # no-tr


DEFAULT = "verdict"
STYLES = {
    DEFAULT: MapStyle(mark("Overall verdict"), _verdicts("status"), of_sections=True),
    **{key: style for group in GROUPS.values() for key, style in _group_styles(group).items()},
    "margin": MapStyle(mark("Margin"), [*_margins(), *_undecided("status")], of_sections=True),
    "basis": MapStyle(mark("Data basis"), _bases(), of_sections=True),
}
# The group that each of the groups' styles shows.
STYLE_GROUPS = {key: name for name, group in GROUPS.items() for key in (name, *group.styles)}

REACHES = [status_entry("status", FAIL), status_entry("status", PASS), *_undecided("status")]
READINESS = [LegendEntry(look, f"\"state\" = '{state}'") for state, look in READINESS_LINES.items()]
UNJUDGED = LineStyle(mark("Sub-reaches"), "#666666", 0.8)
POSITIONS = LineStyle(mark("Cut lines"), "#666666", 0.8)


def style_title(key: str) -> str:
    return tr(STYLES[key].title) or alias(f"{key}_status")
