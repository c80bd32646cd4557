"""The colour, width and dashes of each verdict, shared by the map and the figures."""

from __future__ import annotations

from typing import NamedTuple

from ..base.language import mark
from ..base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS


class LineStyle(NamedTuple):
    """The label and line style of one class on the map."""

    label: str  # marked; pass it to `tr`
    colour: str
    width_mm: float
    dashes: str  # QGIS's name


# Okabe and Ito's colours; width and dashes tell the verdicts apart without colour too.
VERDICT_LINES = {
    FAIL: LineStyle(mark("Fail"), "#D55E00", 2.2, "solid"),
    PASS: LineStyle(mark("Pass"), "#0072B2", 1.3, "solid"),
    NO_DATA: LineStyle(mark("No data"), "#7F7F7F", 1.1, "dash"),
    NOT_REQUIRED: LineStyle(mark("Not required"), "#56B4E9", 0.6, "solid"),
    ERROR: LineStyle(mark("Error"), "#000000", 1.6, "dot"),
}
MISSING, DOUBTFUL, READY = "missing", "doubtful", "ready"
READINESS_LINES = {
    MISSING: LineStyle(mark("Missing"), "#000000", 1.8, "dash"),
    DOUBTFUL: LineStyle(mark("Doubtful"), "#E69F00", 1.3, "solid"),
    READY: LineStyle(mark("Ready"), "#999999", 0.8, "solid"),
}
