"""Which stage decides a section's verdict, and the map's legend of the stages."""

from __future__ import annotations

from collections.abc import Sequence

from ...base.language import mark
from ...base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS
from ...drawing.legends import NOT_RUN, VERDICT_LINES, LegendEntry, LineStyle, status_entry
from ..findings import Finding
from .criteria import BODY, STAGE1, STAGE2, STAGE3

STAGES = {  # the worst first
    "too_low": mark("Crest below the check water level"),
    "fails_stage3": mark("Fails the third stage"),
    "needs_stage3": mark("Needs the third stage"),
    "needs_stage2": mark("Needs data for the second stage"),
    "stage3": mark("Cleared at the third stage"),
    "stage2": mark("Cleared at the second stage"),
    "stage1": mark("Cleared at the first stage"),
    "exempt": mark("Land above the check water level"),
}
_CLEARED = ("stage3", "stage2", "stage1", "exempt")
_OVERRULED = {
    "fails_stage3": (STAGE1.check, STAGE2.check, BODY.check),
    "stage3": (STAGE1.check, STAGE2.check, BODY.check),
    "needs_stage3": (STAGE1.check,),
    "stage2": (STAGE1.check,),
}


def stage(findings: Sequence[Finding]) -> str | None:
    """The key of STAGES that a section has reached. None if not even the first stage was run."""
    first = next((each for each in findings if each.check == STAGE1.check), None)
    statuses = {finding.check: finding.status for finding in findings}
    if statuses.get(STAGE3.check) == FAIL:
        return "fails_stage3"
    if first is None or first.status != FAIL:
        return {PASS: "stage1", NOT_REQUIRED: "exempt"}.get(first.status) if first else None
    if first.limit is not None and first.limit < 0:
        return "too_low"
    second = {statuses.get(STAGE2.check), statuses.get(BODY.check)}
    if FAIL in second:
        return "stage3" if statuses.get(STAGE3.check) == PASS else "needs_stage3"
    return "stage2" if second <= {PASS, NOT_REQUIRED} else "needs_stage2"


def is_indicative(finding: Finding) -> bool:
    """Whether a finding is a third stage's value from the default curve, which decides nothing."""
    undecided = (finding.check, finding.status) == (STAGE3.check, NO_DATA)
    return undecided and finding.value is not None and not finding.question


def deciding(findings: Sequence[Finding]) -> list[Finding]:
    """The findings that count toward the verdict. A stage's failure is dropped once a later one has
    cleared or failed the section, or only an open question keeps it from clearing."""
    reached = stage(findings)
    overruled = _OVERRULED.get(reached or "", ())
    second = [each for each in findings if each.check in (STAGE2.check, BODY.check)]
    if any(each.check == STAGE3.check and each.question for each in findings):
        overruled = _OVERRULED["stage3"]
    elif reached == "needs_stage2" and all(
        each.question or each.status in (PASS, NOT_REQUIRED) for each in second
    ):
        overruled = _OVERRULED["stage2"] if second else ()

    def idle(each: Finding) -> bool:
        spare = (each.check, each.status) == (STAGE3.check, NO_DATA) and reached in _CLEARED
        return spare or is_indicative(each) or each.check in overruled

    return [each for each in findings if not idle(each)]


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
    return [
        *(
            LegendEntry(
                LineStyle(title, *looks[stage]),
                f"\"seismic_stage\" = '{stage}'",
                urgent=stage not in _CLEARED,
            )
            for stage, title in STAGES.items()
        ),
        *(status_entry("seismic_status", status) for status in (NO_DATA, ERROR)),
        LegendEntry(NOT_RUN, '"seismic_status" IS NULL'),  # no-tr
    ]
