"""The map style of the stage at which each sub-reach ends."""

from __future__ import annotations

from ...base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS
from ...drawing.legends import NOT_RUN, Entry, status_entry
from ...drawing.looks import LOOKS, Look
from .stages import STAGES


def stage_entries() -> list[Entry]:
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
        *(status_entry("seismic_status", status) for status in (NO_DATA, ERROR)),
        Entry(NOT_RUN, '"seismic_status" IS NULL'),  # no-tr
    ]
