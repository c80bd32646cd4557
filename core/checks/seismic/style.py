"""The map style of the stage at which each sub-reach ends."""

from __future__ import annotations

from ...base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS
from ...drawing.legends import NOT_RUN, LegendEntry, status_entry
from ...drawing.line_styles import VERDICT_LINES, LineStyle
from .stages import STAGES


def stage_entries() -> list[LegendEntry]:
    looks = {
        "too_low": ("#5C1A00", 2.6),
        "fails_stage3": ("#9E2A00", 2.4),
        "needs_stage3": (VERDICT_LINES[FAIL].colour, 2.2),
        "needs_stage2": ("#F0A030", 2.0),
        "stage3": ("#8C7AD1", 1.8),
        "stage2": ("#3CB4A5", 1.6),
        "stage1": (VERDICT_LINES[PASS].colour, 1.2),
        "exempt": VERDICT_LINES[NOT_REQUIRED][1:3],
    }
    cleared = ("stage3", "stage2", "stage1", "exempt")
    return [
        *(
            LegendEntry(
                LineStyle(title, *looks[stage], "solid"),
                f"\"seismic_stage\" = '{stage}'",
                urgent=stage not in cleared,
            )
            for stage, title in STAGES.items()
        ),
        *(status_entry("seismic_status", status) for status in (NO_DATA, ERROR)),
        LegendEntry(NOT_RUN, '"seismic_status" IS NULL'),  # no-tr
    ]
