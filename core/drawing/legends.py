"""How verdicts look on the map and in the figures, and the legends that are made of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..base.language import mark
from ..base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS


class LineStyle(NamedTuple):
    """The label and line style of one class on the map."""

    label: str  # marked; pass it to `tr`
    colour: str
    width_mm: float
    dashes: str = "solid"  # QGIS's name


# Okabe and Ito's colours; width and dashes tell the verdicts apart without colour too.
VERDICT_LINES = {
    FAIL: LineStyle(mark("Fail"), "#D55E00", 2.2),
    PASS: LineStyle(mark("Pass"), "#0072B2", 1.3),
    NO_DATA: LineStyle(mark("No data"), "#7F7F7F", 1.1, "dash"),
    NOT_REQUIRED: LineStyle(mark("Not required"), "#56B4E9", 0.6),
    ERROR: LineStyle(mark("Error"), "#000000", 1.6, "dot"),
}
NOT_RUN = LineStyle(mark("Not checked"), "#999999", 0.5, "dot")
MISSING, DOUBTFUL, READY = "missing", "doubtful", "ready"
READINESS_LINES = {
    MISSING: LineStyle(mark("Missing"), "#000000", 1.8, "dash"),
    DOUBTFUL: LineStyle(mark("Doubtful"), "#E69F00", 1.3),
    READY: LineStyle(mark("Ready"), "#999999", 0.8),
}


class LegendEntry(NamedTuple):
    """One line of a map legend: how it is drawn, and which features it stands for."""

    look: LineStyle
    test: str  # a QGIS expression; no feature meets two in one legend
    hollow: bool = False  # it rests on assumed inputs
    urgent: bool = False  # drawn over the rest, and never too short to see


class MapStyle(NamedTuple):
    """One way to colour the map: a title and a legend."""

    title: str  # marked; pass it to `tr`
    entries: Sequence[LegendEntry]  # the worst first
    of_sections: bool = False  # sections have its fields too


def status_entry(
    field: str, status: str, label: str = "", also: str = "", hollow: bool = False
) -> LegendEntry:
    """The legend line for features whose `field` has this status, and that meet `also`."""
    look = VERDICT_LINES[status]
    test = f"\"{field}\" = '{status}'" + (f" AND {also}" if also else "")  # no-tr
    return LegendEntry(look._replace(label=label or look.label), test, hollow, status == FAIL)
