"""The parts of a map style: which features each line of its legend stands for, and their look."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..base.language import mark
from ..base.verdicts import FAIL
from .line_styles import VERDICT_LINES, LineStyle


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


NOT_RUN = LineStyle(mark("Not checked"), "#999999", 0.5, "dot")


def status_entry(
    field: str, status: str, label: str = "", also: str = "", hollow: bool = False
) -> LegendEntry:
    """The legend line for features whose `field` has this status, and that meet `also`."""
    look = VERDICT_LINES[status]
    test = f"\"{field}\" = '{status}'" + (f" AND {also}" if also else "")  # no-tr
    return LegendEntry(look._replace(label=label or look.label), test, hollow, status == FAIL)
