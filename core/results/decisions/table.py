"""The table of decisions, format teibo-decisions/1."""

from __future__ import annotations

import unicodedata
from typing import Any

from ...base.language import LANGUAGES, listed, speaking, tr
from ...io.layers import Layer
from ...io.records import Record, records
from ...river.chainage.centerlines import river_of
from ...section.conditions import condition_of, lining_of
from ...section.linings import Lining
from ...section.soil_keys import SOIL_KEYS
from .decision import (
    ACTIONS,
    ALPHA,
    ALPHA_RANGE,
    DECLARE,
    EDIT,
    RANGED,
    REASONED,
    TOE_KEYS,
    Decision,
    DecisionStatus,
)

FORMAT = "teibo-decisions/1"
DECISION_FIELDS = {
    **dict.fromkeys(("action", "river", "bank"), str),
    **dict.fromkeys(("km", "start_km", "end_km", "alpha1", "alpha2"), float),
    **dict.fromkeys(("reason", "section_id"), str),
    "layer": float,
    **dict.fromkeys(("soil", "key"), str),
    **dict.fromkeys(("was", "value", "lon", "lat"), float),
    "applied": bool,
    **dict.fromkeys(("note", "format"), str),
    **dict.fromkeys(("from_x_m", "to_x_m"), float),
    **dict.fromkeys(("lining", "condition"), str),
}


def read_decisions(layer: Layer) -> list[Decision]:
    required = ("action", "bank")
    optional = [key for key in DECISION_FIELDS if key not in required]
    return [_decision(row) for row in records(layer, required, optional)]


def decision_row(decision_status: DecisionStatus) -> dict[str, Any]:
    decision = decision_status.decision
    row = {
        **vars(decision),
        "applied": decision_status.applied,
        "note": decision_status.note,
        "format": FORMAT,
    }
    if decision.action not in RANGED:
        row.update(km=decision.km, start_km=None, end_km=None)
    if decision.lining:
        row.update(decision.lining._asdict(), lining=decision.lining.kind)
    return row


def _decision(row: Record) -> Decision:
    if row.has("format") and row.text("format") != FORMAT:
        raise row.error(
            tr(
                "it is in format {found}; this version reads {own}",
                found=row.text("format"),
                own=FORMAT,
            )
        )
    action = _action(row)
    km = sorted(map(row.km, ("start_km", "end_km") if action in RANGED else ("km", "km")))
    if action in RANGED and km[1] - km[0] < 0.001:
        raise row.error(tr("start_km and end_km are less than a metre apart"))
    if action in REASONED and not row.has("reason"):
        raise row.error(tr("this decision needs a written reason (理由)"))
    details: dict[str, Any] = {
        key: row.text(key) for key in ("reason", "section_id") if row.has(key)
    }
    if row.has("lon") or row.has("lat"):
        details.update(lon=row.number("lon", -180, 180), lat=row.number("lat", -90, 90))
    if action == ALPHA:
        alphas = {
            key: row.number(key, *ALPHA_RANGE) for key in ("alpha1", "alpha2") if row.has(key)
        }
        if not alphas:
            raise row.error(tr("give alpha1, alpha2 or both"))
        details.update(alphas)
    if action == EDIT:
        details.update(_edit(row))
    if action == DECLARE:
        from_x_m, to_x_m = sorted(row.number(key, -5000, 5000) for key in ("from_x_m", "to_x_m"))
        details["lining"] = Lining(from_x_m, to_x_m, lining_of(row), condition_of(row))
        details["was"] = row.number("was") if row.has("was") else None
    return Decision(action, river_of(row), row.bank(), km[0], km[1], **details)


def _action(row: Record) -> str:
    """By its code, or by its name in either language."""
    names = {action: action for action in ACTIONS}
    for code in LANGUAGES:
        with speaking(code):
            names.update({tr(name).casefold(): action for action, name in ACTIONS.items()})
    text = unicodedata.normalize("NFKC", row.text("action")).casefold()
    if text not in names:
        raise row.error(
            tr("action is '{found}'; use one of {choices}", found=text, choices=listed(ACTIONS))
        )
    return names[text]


def _edit(row: Record) -> dict[str, Any]:
    key, keys = row.text("key"), (*SOIL_KEYS, *TOE_KEYS)
    if key not in keys:
        raise row.error(
            tr("key is '{found}'; use one of {choices}", found=key, choices=listed(keys))
        )
    details: dict[str, Any] = {"key": key, "value": row.number("value")}
    if row.has("was"):
        details["was"] = row.number("was")
    if key in SOIL_KEYS:
        details["layer"] = round(row.number("layer", 1, 200))
        details["soil"] = row.text("soil") if row.has("soil") else ""
    return details
