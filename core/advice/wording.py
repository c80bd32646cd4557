"""The answers in words, alike on the map, in the dock, in the report and on the command line."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..base.language import listed, mark, tr
from ..base.verdicts import ERROR, FAIL, NO_DATA, NOT_REQUIRED, PASS
from ..checks.wording import check_title
from ..section.keys import Keys
from ..section.soil_keys import SOIL_KEYS
from ..section.works.build import QUANTITIES
from ..section.works.catalog import Work, read_work

AnswerData = Mapping[str, Any]

NOT_ASKED = "not_asked"
SIZED, NOTHING_PASSES, OTHER_MEASURES = "sized", "nothing_passes", "other_measures"
OUTCOMES = {
    SIZED: mark("A repair passes"),
    NOTHING_PASSES: mark("No repair passes"),
    OTHER_MEASURES: mark("Fails only outside seepage"),
    "level": mark("Level found"),
    "any_flood": mark("Fails at any flood"),
    "hangs": mark("Hangs on an assumption"),
    "robust": mark("Robust"),
    "nothing_assumed": mark("No constant is assumed"),
    "no_verdict": mark("No verdict"),
    NOT_REQUIRED: mark("Not required"),
    NO_DATA: mark("No data"),
    ERROR: mark("Error"),
    NOT_ASKED: mark("Not worked out, or changed since"),
}
WHYS = {"hangs": OUTCOMES["hangs"], NO_DATA: mark("Soils not known")}
GAPS = mark("Part of this sub-reach has no section, and the answer does not cover it.")
NO_PROBABILITY = mark("This is a sensitivity study, and not a probability of failure.")
SEEPAGE_ONLY = mark(
    "The level covers seepage and overtopping alone, under the design rain and duration. It"
    " shows where to patrol first, and is no level for evacuation."
)
_REPAIRS = {PASS: SIZED, FAIL: NOTHING_PASSES, NOT_REQUIRED: OTHER_MEASURES}


def repair_outcome(found: AnswerData) -> str:
    """The key in OUTCOMES of a sub-reach's repair."""
    return str(_REPAIRS.get(found["status"], found["status"])) if found else NOT_ASKED


def outcome_text(outcome: str) -> str:
    return tr(OUTCOMES[outcome])


def best_option(found: AnswerData) -> AnswerData:
    """The first-ranked repair; empty unless it passes."""
    return found["options"][0] if found.get("status") == PASS else {}


def works_of(option: AnswerData) -> list[Work]:
    return [read_work(Keys(each, tr("Countermeasure"))) for each in option.get("works") or ()]


def works_text(option: AnswerData) -> str:
    return " + ".join(work.describe() for work in works_of(option)) or option.get("title", "")


def quantities_text(quantities: Mapping[str, float], length_m: float = 1.0) -> str:
    return listed(f"{tr(QUANTITIES[k])} {amount(v * length_m)}" for k, v in quantities.items())


def amount(value: float | None) -> str:
    """A quantity or cost for reading, with fewer decimals the larger it is."""
    if value is None:
        return ""
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 1 else f"{value:.2f}"


def option_facts(option: AnswerData) -> list[str]:
    """Lines on what a repair takes to build: quantities, land and cost."""
    facts = []
    if option.get("quantities"):
        facts.append(tr("Per metre: {amounts}", amounts=quantities_text(option["quantities"])))
    if option.get("land_m") is not None:
        facts.append(
            tr(
                "Ground taken: {land_m:.1f} m on the land side, {river_m:.1f} m on the river side",
                land_m=option["land_m"],
                river_m=option.get("river_m") or 0.0,
            )
        )
    if option.get("cost_per_m") is not None:
        facts.append(tr("Cost per metre: {cost}", cost=amount(option["cost_per_m"])))
    elif option.get("unpriced"):
        facts.append(tr("No price is given for {items}", items=listed(option["unpriced"])))
    return facts


def other_remedies(found: AnswerData) -> list[str]:
    """Lines on the measures for checks that fail outside the seepage group."""
    lines = []
    if drain := found.get("body_drain"):
        sized = f"{works_text(drain)}. " if drain["status"] == PASS and drain.get("works") else ""
        lines.append(f"{check_title('seismic_body')}: {sized}{drain['reason']}")
    for each in found.get("remedies") or ():
        measures = " / ".join(each["measures"])
        lines.append(f"{check_title(each['check'])}: {measures} [{each['clause']}]")
    return lines


def level_text(found: AnswerData) -> str:
    """The dangerous level, beside the design high water."""
    if found.get("outcome") != "level":
        return outcome_text(found.get("outcome", NOT_ASKED))
    return tr(
        "{level_m:.2f} m (design high water {margin_m:+.2f} m)",
        level_m=found["level_z_m"],
        margin_m=found["margin_m"],
    )


def constant_text(constant: AnswerData) -> str:
    key = constant.get("key") or ""
    return f"{constant['soil']}: {tr(SOIL_KEYS.get(key, key))}" if key else ""
