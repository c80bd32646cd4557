"""The least slopes with which a dam stands."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ...base.language import listed, mark, tr
from ...base.verdicts import FAIL, NO_DATA, PASS
from ..structure_kind import Sizing
from .cases import Loading, loading_of
from .check import check_dam
from .criteria import CRITERIA
from .debris import design_debris
from .depth import Depth, design_depth
from .model import Dam, Values
from .outline import downstream_slope
from .piping import check_piping
from .stability import stands

GENTLEST = 2.0
_SLOPES = [hundredths / 100 for hundredths in range(round(100 * GENTLEST) + 1)]
_UNMENDED = {
    FAIL: mark("these still fail: {checks}"),
    NO_DATA: mark("not checked for lack of data: {checks}"),
}
_TITLES = {each.check: each.title for each in CRITERIA}


def size_dam(dam: Dam) -> Sizing:
    """As the guideline does: the overflow section's upstream slope for its downstream one, and
    the other way round for a non-overflow section of its own."""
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
    for kept in _piping_aims(dam, dam.changed(widest), depth):
        found = dict(widest)
        for key in keys:
            # A wing without a shape of its own changes with the overflow section.
            own = [e for e in loadings if not dam.own_wing or e.body.wing == (key != keys[0])]
            slope = _least(dam.changed(found), key, own, depth, kept)
            if slope is None:
                break
            found[key] = slope
        else:
            return Sizing(found, _unmended(dam.changed(found)))
    return Sizing(reason=tr("no {key} up to {most:g} is stable", key=key, most=GENTLEST))


def _piping_aims(dam: Dam, widest: Dam, depth: Depth) -> Iterator[set[str]]:
    """All the checks of piping, if a base can be wide enough; failing that, those that pass now."""
    failed = _piping(dam, depth, FAIL)
    passed = _piping(dam, depth, PASS)
    if failed and not _piping(widest, depth, FAIL):
        yield passed | failed
    yield passed


def _piping(dam: Dam, depth: Depth, status: str) -> set[str]:
    return {each.finding.check for each, _ in check_piping(dam, depth) if each.status == status}


def _unmended(dam: Dam) -> str:
    """Slopes do not mend a spillway, and seldom mend piping."""
    findings = check_dam(dam).findings
    notes = (
        tr(text, checks=titles)
        for status, text in _UNMENDED.items()
        if (titles := listed(tr(_TITLES[f.check]) for f in findings if f.status == status))
    )
    return tr("; ").join(notes)


def _least(
    dam: Dam, key: str, loadings: Sequence[Loading], depth: Depth, kept: set[str]
) -> float | None:
    """Every slope is tried, since a gentler one is heavier and need not be safer. The checks of
    piping that are `kept` have to pass too."""
    sections = [(each.body.wing, list(each.cases), each.values) for each in loadings]
    for slope in _SLOPES:
        tried = dam.changed({key: slope})
        if (
            all(stands(tried.body(wing), cases, values) for wing, cases, values in sections)
            and tried.reaches_cutoff
            and (not kept or kept <= _piping(tried, depth, PASS))
        ):
            return slope
    return None
