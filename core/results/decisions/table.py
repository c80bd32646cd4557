"""The table of decisions, format teibo-decisions/1."""

from __future__ import annotations

import unicodedata
from dataclasses import replace
from typing import Any

from ...base.language import LANGUAGES, listed, mark, speaking, tr
from ...borings.fields import LAT, LON, SOIL
from ...checks.fields import REASON, VALUE
from ...io.field import YES_NO, Field, number_field
from ...io.layers import Layer
from ...io.records import Record, records
from ...river.chainage.fields import BANK, END_KM, KM, RIVER, START_KM, bank_of, river_of
from ...section.fields import CONDITION, FROM_X, LINING, TO_X, condition_of, lining_of
from ...section.linings import Lining
from ...section.soil_keys import SOIL_KEYS
from ...steps.fields import ALPHA_1, ALPHA_2, SECTION_ID
from ..fields import FORMAT_FIELD
from .decision import (
    ACTIONS,
    ALPHA,
    DECLARE,
    EDIT,
    RANGED,
    REASONED,
    TOE_KEYS,
    Decision,
    DecisionStatus,
)

FORMAT = "teibo-decisions/1"
_ACTION = Field("action", "操作 判断 種別", label=mark("Action"), codes=ACTIONS)
_LAYER = Field("layer", "層番号", limits=(1, 200), label=mark("Layer number"), stored=float)
_KEY = Field("key", "修正する項目", label=mark("Item"), codes={**SOIL_KEYS, **TOE_KEYS})
_WAS = number_field("was", mark("Value before"))
_VALUE = replace(VALUE, headers="修正後の値")
_APPLIED = Field("applied", label=mark("Applied"), stored=bool, codes=YES_NO)
_NOTE = Field("note", label=mark("Note"))
_TYPED = (KM, START_KM, END_KM, ALPHA_1, ALPHA_2, REASON)
DECISION_FIELDS = (
    *(_ACTION, RIVER, BANK, *_TYPED, SECTION_ID, _LAYER, SOIL, _KEY, _WAS, _VALUE, LON, LAT),
    *(_APPLIED, _NOTE, FORMAT_FIELD, FROM_X, TO_X, LINING, CONDITION),
)
DECISION_TEMPLATE = (_ACTION, BANK, *_TYPED, _LAYER, _KEY, _VALUE, RIVER)


def read_decisions(layer: Layer) -> list[Decision]:
    return [_decision(row) for row in records(layer, (_ACTION, BANK), DECISION_FIELDS)]


def decision_row(status: DecisionStatus) -> dict[str, Any]:
    decision = status.decision
    row = {**vars(decision), "applied": status.applied, "note": status.note, "format": FORMAT}
    if decision.action not in RANGED:
        row.update(km=decision.km, start_km=None, end_km=None)
    if decision.lining:
        row.update(decision.lining._asdict(), lining=decision.lining.kind)
    return row


def _decision(row: Record) -> Decision:
    if row.has(FORMAT_FIELD) and row.text(FORMAT_FIELD) != FORMAT:
        raise row.error(
            "it is in format {found}; this version reads {own}",
            found=row.text(FORMAT_FIELD),
            own=FORMAT,
        )
    action = _action(row)
    km = sorted(map(row.km, (START_KM, END_KM) if action in RANGED else (KM, KM)))
    if action in RANGED and km[1] - km[0] < 0.001:
        raise row.error("start_km and end_km are less than a metre apart")
    if action in REASONED and not row.has(REASON):
        raise row.error("this decision needs a written reason (理由)")
    details: dict[str, Any] = {
        each.key: row.text(each) for each in (REASON, SECTION_ID) if row.has(each)
    }
    if row.has(LON) or row.has(LAT):
        details.update(lon=row.number(LON), lat=row.number(LAT))
    if action == ALPHA:
        alphas = {each.key: row.number(each) for each in (ALPHA_1, ALPHA_2) if row.has(each)}
        if not alphas:
            raise row.error("give alpha1, alpha2 or both")
        details.update(alphas)
    if action == EDIT:
        details.update(_edit(row))
    if action == DECLARE:
        from_x_m, to_x_m = sorted(map(row.number, (FROM_X, TO_X)))
        details["lining"] = Lining(from_x_m, to_x_m, lining_of(row), condition_of(row))
        details["was"] = row.number_or_none(_WAS)
    return Decision(action, river_of(row), bank_of(row), km[0], km[1], **details)


def _action(row: Record) -> str:
    """A row's action, given by its code or by its name in either language."""
    names = {action: action for action in ACTIONS}
    for code in LANGUAGES:
        with speaking(code):
            names.update({tr(name).casefold(): action for action, name in ACTIONS.items()})
    text = unicodedata.normalize("NFKC", row.text(_ACTION)).casefold()
    if text not in names:
        raise row.error(
            "action is '{found}'; use one of {choices}", found=text, choices=listed(ACTIONS)
        )
    return names[text]


def _edit(row: Record) -> dict[str, Any]:
    key, keys = row.text(_KEY), _KEY.codes
    if key not in keys:
        raise row.error("key is '{found}'; use one of {choices}", found=key, choices=listed(keys))
    details: dict[str, Any] = {"key": key, "value": row.number(_VALUE)}
    if row.has(_WAS):
        details["was"] = row.number(_WAS)
    if key in SOIL_KEYS:
        details["layer"] = round(row.number(_LAYER))
        details["soil"] = row.text_or_blank(SOIL)
    return details
