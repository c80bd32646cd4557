"""The steepest faces with which a dam is stable."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ...base.language import listed, mark, tr
from ...base.verdicts import FAIL, NO_DATA, PASS
from ..structure_kind import Sizing
from ..wording import check_title
from .check import check_dam
from .flows import Depth, design_debris, design_depth
from .loads import Loading, loading_of
from .model import Dam, Values
from .outline import downstream_slope
from .piping import check_piping
from .stability import is_stable

GENTLEST = 2.0
_SLOPES = [hundredths / 100 for hundredths in range(round(100 * GENTLEST) + 1)]
_REMAINING = {
    FAIL: mark("these still fail: {checks}"),
    NO_DATA: mark("not checked for lack of data: {checks}"),
}


def size_dam(dam: Dam) -> Sizing:
    """Size the overflow section's upstream slope, and a separate wing's downstream slope."""
    depth, debris = design_depth(dam), design_debris(dam)
    sized: dict[str, float] = {}
    face = downstream_slope(Values(dam), debris).finding
    if face.status == FAIL and face.limit:
        sized["downstream_slope"] = math.floor(face.limit * 100 + 1e-9) / 100
    loadings = [each for w in (False, True) if (each := loading_of(dam, w, depth, debris))]
    missing = dict.fromkeys(name for each in loadings for name in each.missing)
    if dam.foundation() is None:
        missing["foundation"] = None
    if missing:
        return Sizing(reason=tr("it needs {inputs}", inputs=listed(missing)))
    keys = ("upstream_slope", "wing_downstream_slope")[: 1 + dam.own_wing]
    widest = {**dict.fromkeys(keys, GENTLEST), **sized}
    for kept in _piping_targets(dam, dam.changed(widest), depth):
        found = dict(widest)
        for key in keys:
            # A wing without a shape of its own changes with the overflow section.
            own = [e for e in loadings if not dam.own_wing or e.body.wing == (key != keys[0])]
            slope = _least_slope(dam.changed(found), key, own, depth, kept)
            if slope is None:
                break
            found[key] = slope
        else:
            return Sizing(found, _remaining_problems(dam.changed(found)))
    return Sizing(reason=tr("no {key} up to {most:g} is stable", key=key, most=GENTLEST))


def _piping_targets(dam: Dam, widest: Dam, depth: Depth) -> Iterator[set[str]]:
    """The sets of piping checks to satisfy, in turn: all if possible, then those that pass now."""
    failed = _piping_checks_with(dam, depth, FAIL)
    passed = _piping_checks_with(dam, depth, PASS)
    if failed and not _piping_checks_with(widest, depth, FAIL):
        yield passed | failed
    yield passed


def _piping_checks_with(dam: Dam, depth: Depth, status: str) -> set[str]:
    return {each.finding.check for each, _ in check_piping(dam, depth) if each.status == status}


def _remaining_problems(dam: Dam) -> str:
    """Name the checks that still fail or lack data, as slopes do not mend a spillway."""
    findings = check_dam(dam).findings
    notes = (
        tr(text, checks=titles)
        for status, text in _REMAINING.items()
        if (titles := listed(check_title(f.check) for f in findings if f.status == status))
    )
    return tr("; ").join(notes)


def _least_slope(
    dam: Dam, key: str, loadings: Sequence[Loading], depth: Depth, kept: set[str]
) -> float | None:
    """The least stable slope that passes the piping checks `kept`. All are tried, since a gentler
    one is heavier and need not be safer."""
    sections = [(each.body.wing, list(each.cases), each.values) for each in loadings]
    for slope in _SLOPES:
        tried = dam.changed({key: slope})
        if (
            all(is_stable(tried.body(wing), cases, values) for wing, cases, values in sections)
            and tried.reaches_cutoff
            and (not kept or kept <= _piping_checks_with(tried, depth, PASS))
        ):
            return slope
    return None
