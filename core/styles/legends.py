"""The map styles: which features each entry of a legend stands for, and how they look."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..base.language import mark
from ..checks.findings import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS
from ..checks.seismic.stages import STAGES
from ..drawing.looks import LOOKS, READINESS_LOOKS, Look


class Entry(NamedTuple):
    look: Look
    test: str  # a QGIS expression; no feature meets two in one legend
    hollow: bool = False  # it rests on assumed inputs
    urgent: bool = False  # drawn over the rest, and never too short to see


class Style(NamedTuple):
    title: str  # marked; pass it to `tr`
    entries: Sequence[Entry]  # the worst first
    of_sections: bool = False  # sections have its fields too


_NOT_RUN = Look(mark("Not checked"), "#999999", 0.5, "dot")
_OTHER = Look(mark("Other value"), "#000000", 0.7, "dash dot")  # no-tr
_MEASURED = "\"basis\" IS 'measured'"  # no-tr
_NO_VERDICT = "(\"basis\" IS NULL OR \"status\" IN ('no_data', 'error'))"  # no-tr


def _entry(field: str, status: str, label: str = "", also: str = "", hollow: bool = False) -> Entry:
    look = LOOKS[status]
    test = f"\"{field}\" = '{status}'" + (f" AND {also}" if also else "")  # no-tr
    return Entry(look._replace(label=label or look.label), test, hollow, status == FAIL)


def _undecided(field: str) -> list[Entry]:
    return [_entry(field, status) for status in (NOT_REQUIRED, NO_DATA, ERROR)]


def _verdicts(field: str) -> list[Entry]:
    """Whatever is not known to be measured is drawn as assumed."""
    measured = _MEASURED.replace("basis", field.replace("status", "basis"))
    assumed = f"NOT ({measured})"
    return [
        _entry(field, FAIL, mark("Fail (measured)"), measured),
        _entry(field, FAIL, mark("Fail (assumed inputs)"), assumed, hollow=True),
        _entry(field, PASS, mark("Pass (measured)"), measured),
        _entry(field, PASS, mark("Pass (assumed inputs)"), assumed, hollow=True),
        *_undecided(field),
    ]


def _group(title: str, field: str) -> Style:
    return Style(title, [*_verdicts(field), Entry(_NOT_RUN, f'"{field}" IS NULL')])  # no-tr


def _margins() -> list[Entry]:
    """The verdict picks the side, so that a failure exactly at its limit stays a failure."""
    classes = (  # no-tr
        (FAIL, mark("Fail: overtopped"), '"margin" <= 0', "#2A0800", 3.0),
        (FAIL, mark("Fail: under 0.6"), '"margin" > 0 AND "margin" < 0.6', "#7A1500", 2.7),
        (FAIL, mark("Fail: 0.6 to 0.7"), '"margin" >= 0.6 AND "margin" < 0.7', "#BD3B00", 2.4),
        (FAIL, mark("Fail: 0.7 to 0.8"), '"margin" >= 0.7 AND "margin" < 0.8', "#E8710A", 2.1),
        (FAIL, mark("Fail: 0.8 to 0.9"), '"margin" >= 0.8 AND "margin" < 0.9', "#F7A72E", 1.9),
        (FAIL, mark("Fail: 0.9 to 1.0"), '"margin" >= 0.9', "#F9D64F", 1.7),
        (FAIL, mark("Fail: no value, as for damage"), '"margin" IS NULL', LOOKS[FAIL].colour, 3.4),
        (PASS, mark("Pass: 1.0 to 1.2"), '"margin" < 1.2', "#3CB4A5", 1.5),
        (PASS, mark("Pass: 1.2 to 1.5"), '"margin" >= 1.2 AND "margin" < 1.5', "#0072B2", 1.3),
        (PASS, mark("Pass: 1.5 or more"), '"margin" >= 1.5', "#00355A", 1.0),
    )
    return [
        _entry("status", status, also=test)._replace(look=Look(label, colour, width_mm, "solid"))
        for status, label, test, colour, width_mm in classes
    ]


def _crest_slips() -> list[Entry]:
    """By the Fs of the slips that would take the crest, in the colours of the margin."""
    fs, needed = '"fs_landside_crest"', '"fs_required"'
    classes = (  # no-tr
        (mark("Fs under 0.8"), f"{fs} < 0.8", "#7A1500", 2.7),
        (mark("Fs 0.8 to 1.0"), f"{fs} >= 0.8 AND {fs} < 1", "#E8710A", 2.2),
        (mark("Fs from 1.0 to the required"), f"{fs} >= 1 AND {fs} < {needed}", "#F9D64F", 1.7),
        (mark("Fs as required, or more"), f"{fs} >= {needed}", "#0072B2", 1.2),
    )
    return [
        *(Entry(Look(label, colour, mm, "solid"), test) for label, test, colour, mm in classes),
        Entry(_NOT_RUN, f"{fs} IS NULL"),  # no-tr
    ]


def _stages() -> list[Entry]:
    looks = {
        "too_low": ("#5C1A00", 2.6),
        "fails_stage3": ("#9E2A00", 2.4),
        "needs_stage3": (LOOKS[FAIL].colour, 2.2),
        "needs_stage2": ("#F0A030", 2.0),
        "stage3": ("#8C7AD1", 1.8),
        "stage2": ("#3CB4A5", 1.6),
        "stage1": (LOOKS[PASS].colour, 1.2),
        "exempt": LOOKS[NOT_REQUIRED][1:3],
    }
    cleared = ("stage3", "stage2", "stage1", "exempt")
    return [
        *(
            Entry(
                Look(title, *looks[stage], "solid"),
                f"\"seismic_stage\" = '{stage}'",
                urgent=stage not in cleared,
            )
            for stage, title in STAGES.items()
        ),
        *(_entry("seismic_status", status) for status in (NO_DATA, ERROR)),
        Entry(_NOT_RUN, '"seismic_status" IS NULL'),  # no-tr
    ]


def _bases() -> list[Entry]:
    """In colours that no verdict has."""
    assumed = Look(mark("Assumed"), "#B5548C", 1.8, "solid")
    measured = Look(mark("Measured"), "#009E73", 1.8, "solid")
    decided = f"AND NOT {_NO_VERDICT}"  # no-tr
    return [
        Entry(measured, f"{_MEASURED} {decided}"),
        Entry(assumed, f"\"basis\" = 'assumed' {decided}", hollow=True),
        Entry(LOOKS[NO_DATA]._replace(label=mark("No verdict")), _NO_VERDICT),
    ]


def with_other(entries: Sequence[Entry]) -> list[Entry]:
    """Nothing is left off the map. QGIS's own ELSE would skip a feature that carries a mark."""
    known = " OR ".join(f"({each.test})" for each in entries)
    return [*entries, Entry(_OTHER, f"NOT coalesce({known}, false)")]  # no-tr


DEFAULT = "verdict"
STYLES = {
    DEFAULT: Style(mark("Overall verdict"), _verdicts("status"), of_sections=True),
    "seepage": _group(mark("Seepage verdict"), "seepage_status"),
    "shape": _group(mark("Shape verdict"), "shape_status"),
    "erosion": _group(mark("Erosion verdict"), "erosion_status"),
    "seismic": _group(mark("Earthquake verdict"), "seismic_status"),
    "seismic_stage": Style(mark("Earthquake stage"), _stages()),
    "wall": _group(mark("Wall verdict"), "wall_status"),
    "margin": Style(mark("Margin"), [*_margins(), *_undecided("status")], of_sections=True),
    "crest_slip": Style(mark("Slips that reach the crest"), _crest_slips()),
    "basis": Style(mark("Data basis"), _bases(), of_sections=True),
}

REACHES = [_entry("status", FAIL), _entry("status", PASS), *_undecided("status")]
READINESS = [Entry(look, f"\"state\" = '{state}'") for state, look in READINESS_LOOKS.items()]
UNJUDGED = Look(mark("Sub-reaches"), "#666666", 0.8, "solid")
POSITIONS = Look(mark("Cut lines"), "#666666", 0.8, "solid")
