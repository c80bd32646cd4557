"""How fill on a slope changes the inputs of the erosion and shape groups."""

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


def with_erosion_inputs_after_fill(section: Section, riverside_m: float) -> Section:
    """Riverside fill buries that slope's revetment, and narrows the berm by `riverside_m`."""
    section = _without_revetments(section, "erosion", lambda slope: slope == "riverside")
    keys = section.inputs_of("erosion")
    if not isinstance(keys, Mapping):
        return section
    width_m = keys.get("berm_width_m")
    if not isinstance(width_m, (int, float)):
        return section
    narrowed = {**keys, "berm_width_m": round(width_m - min(riverside_m, max(width_m, 0)), 3)}
    return section.with_inputs("erosion", narrowed)


def with_shape_inputs_after_fill(section: Section, work: Work) -> Section:
    """Fill steeper than 1:2 buries its slope's revetment, which then cannot excuse that slope."""
    side = filled_side(work)
    if not side or work.dimensions.get("slope", STEEPEST) >= STEEPEST:
        return section
    for group in ("shape", "erosion") if side == "landside" else ("shape",):
        section = _without_revetments(section, group, lambda slope: slope == side)
    return section


def _without_revetments(section: Section, group: str, buried: Callable[[Any], bool]) -> Section:
    """Drops a group's buried revetments, with a warning. Bad keys are left for it to refuse."""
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
