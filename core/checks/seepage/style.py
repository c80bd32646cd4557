"""The map style that ranks the slips which would take the crest."""

from __future__ import annotations

from ...base.language import mark
from ...drawing.legends import NOT_RUN, LegendEntry
from ...drawing.line_styles import LineStyle


def crest_slip_entries() -> list[LegendEntry]:
    """The legend, in classes of the Fs of the slips that would take the crest."""
    fs, needed = '"fs_landside_crest"', '"fs_required"'
    classes = (  # no-tr
        (mark("Fs under 0.8"), f"{fs} < 0.8", "#7A1500", 2.7),
        (mark("Fs 0.8 to 1.0"), f"{fs} >= 0.8 AND {fs} < 1", "#E8710A", 2.2),
        (mark("Fs from 1.0 to the required"), f"{fs} >= 1 AND {fs} < {needed}", "#F9D64F", 1.7),
        (mark("Fs as required, or more"), f"{fs} >= {needed}", "#0072B2", 1.2),
    )
    return [
        *(
            LegendEntry(LineStyle(label, colour, mm, "solid"), test)
            for label, test, colour, mm in classes
        ),
        LegendEntry(NOT_RUN, f"{fs} IS NULL"),  # no-tr
    ]
