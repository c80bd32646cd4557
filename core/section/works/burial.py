"""What fill on a slope takes from the keys of the erosion and shape groups."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ...base.language import tr
from ..model import Section
from .catalog import Work

STEEPEST = 2.0  # 河川管理施設等構造令 第22条


def filled_side(work: Work) -> str:
    """The slope that a fill lies on; blank for any other work."""
    kind, _, side = work.measure.partition("_")
    return side if kind in ("enlargement", "berm") else ""


def erosion_under(section: Section, riverside_m: float) -> Section:
    """Fill that moves the riverside toe so far is bare to the river, and stands on the berm."""
    section = _without(section, "erosion", lambda slope: slope == "riverside")
    keys = section.inputs_of("erosion")
    if not isinstance(keys, Mapping):
        return section
    width_m = keys.get("berm_width_m")
    if not isinstance(width_m, (int, float)):
        return section
    narrowed = {**keys, "berm_width_m": round(width_m - min(riverside_m, max(width_m, 0)), 3)}
    return section.with_inputs("erosion", narrowed)


def shape_under(section: Section, work: Work) -> Section:
    """A revetment excuses no steep fill that lies on it."""
    side = filled_side(work)
    if not side or work.dimensions.get("slope", STEEPEST) >= STEEPEST:
        return section
    for group in ("shape", "erosion") if side == "landside" else ("shape",):
        section = _without(section, group, lambda slope: slope == side)
    return section


def _without(section: Section, group: str, buried: Callable[[Any], bool]) -> Section:
    """Keys that make no sense are left for their group to refuse."""
    keys = section.inputs_of(group)
    if not isinstance(keys, Mapping) or not isinstance(every := keys.get("revetments"), list):
        return section
    kept = [each for each in every if not (isinstance(each, Mapping) and buried(each.get("slope")))]
    if kept == every:
        return section
    warning = tr("New fill lies on the slope's revetment, so that revetment is not counted")
    return replace(
        section.with_inputs(group, {**keys, "revetments": kept}),
        warnings=tuple(dict.fromkeys((*section.warnings, warning))),
    )
