"""Which load cases a section has to stand (表2-1-1 and 3.5.5 (4))."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from .debris import Debris
from .depth import Depth
from .loads import DEBRIS, EMPTY, FLOOD, NORMAL, Case
from .model import Body, Dam, Values


@dataclass(frozen=True)
class Loading:
    """A section's load cases that can be calculated, and the inputs that the others lack."""

    body: Body
    cases: tuple[Case, ...]
    missing: tuple[str, ...]
    values: Values


def loading_of(dam: Dam, wing: bool, depth: Depth, debris: Debris) -> Loading | None:
    """A section's load cases. None for a low dam's wing with no shape or ground of its own."""
    body = dam.body(wing)
    if wing and not (dam.own_wing or body.high):
        return None
    if wing and not body.wing_m:
        return Loading(body, (), ("spillway_height_m",), Values(dam))
    empty = [Case(EMPTY, 0.0)] if wing and body.high else []
    if wing and not dam.own_wing:
        return Loading(body, tuple(empty), (), Values(dam))
    if body.high and not dam.foundation(wing) and "uplift_coefficient" not in dam.numbers:
        return Loading(body, tuple(empty), ("foundation",), Values(dam))

    cases = list(_with_silt(dam, Case(NORMAL, body.height_m))) if body.high else []
    missing, values = depth.missing, Values(dam, depth.values)
    if body.high and dam.numbers.get("cutoff_depth_m"):
        # Until it is placed it stands at the heel, where it lifts least: a failure there holds.
        missing += values.lacking("cutoff_offset_m")
    if dam.debris_flow:
        missing, values = missing + debris.missing, Values(dam, values, debris.values)
    if dam.debris_flow and not debris.missing:
        # The silt leaves just the flow's depth below the top, and never lies above the spillway.
        top_m = body.height_m + body.wing_m
        silt_m = min(max(top_m - debris.depth_m, 0.0), body.height_m)
        cases.append(Case(DEBRIS, silt_m + debris.depth_m, silt_m, debris))
    if depth.depth_m:
        flood = Case(FLOOD, body.height_m + depth.depth_m)
        cases += _with_silt(dam, flood) if body.high else [flood]
    return Loading(body, (*cases, *empty), tuple(dict.fromkeys(missing)), values)


def _with_silt(dam: Dam, case: Case) -> Iterator[Case]:
    """The case with its silt. An unknown depth is tried at 0 and full: either may govern."""
    if "silt_depth_m" in dam.numbers:
        yield case._replace(silt_m=dam.numbers["silt_depth_m"])
    else:
        for silt_m in (0.0, dam.numbers["height_m"]):
            yield case._replace(silt_m=silt_m, silt_bound=True)
