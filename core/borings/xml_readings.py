"""Blow counts and water readings of a log in the exchange XML."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..base.feedback import Feedback
from ..base.language import tr
from ..io.values import is_blank
from .log import Spt
from .xml_common import Fields, number

MAX_N = 300.0  # also stands for a sampler that did not go in at all
_FULL_CM = 30.0
_REFUSAL_BLOWS = 50  # a test ends short of full penetration only at this count
_NO_WATER = re.compile(r"-?0*9{2,}(\.(9+0*|0*))?")


class _Test(NamedTuple):
    depth: float
    blows: float
    penetration: float | None  # as written
    refused: bool


def penetration_tests(
    entries: Sequence[Fields], in_mm: bool, feedback: Feedback
) -> tuple[Spt, ...]:
    """A log's SPTs, top down, with N = blows × 30 cm / penetration.

    `in_mm` says whether the file's version gives penetration in mm rather than cm.
    """
    read = [_test(entry) for entry in entries if entry]
    tests = sorted((test for test in read if test), key=lambda test: test.depth)
    if len(tests) < len(read):
        feedback.warn(
            "SPTs without a depth or a blow count left out: {count}", count=len(read) - len(tests)
        )
    if _in_other_unit(tests, in_mm):
        in_mm = not in_mm
        unit = "mm" if in_mm else "cm"
        feedback.warn(
            "SPT penetration is evidently in {unit}, against the file's version", unit=unit
        )
    full = 10 * _FULL_CM if in_mm else _FULL_CM
    short = [t for t in tests if 0 < t.blows < _REFUSAL_BLOWS and 0 < (t.penetration or 0) < full]
    if short:
        feedback.warn(
            "the SPT at {depth:g} m ends short of 30 cm after only {blows:g} blows; its N is "
            "scaled up",
            depth=short[0].depth,
            blows=short[0].blows,
        )
    repeated = [a.depth for a, b in zip(tests, tests[1:]) if a.depth == b.depth]
    if repeated:
        feedback.warn("two SPTs are logged at {depth:g} m", depth=repeated[0])
    return tuple(Spt(test.depth, _n_value(test, full)) for test in tests)


def _test(entry: Fields) -> _Test | None:
    remark = entry.get("備考", "")
    depth, blows = number(entry.get("開始深度")), _total(entry, "打撃回数")
    if blows is None and "自沈" in remark + entry.get("合計打撃回数", ""):
        blows = 0.0
    if depth is None or blows is None or not (0 <= depth < 9999 and 0 <= blows < 999):
        return None
    return _Test(depth, blows, _total(entry, "貫入量"), "不能" in remark)


def _total(entry: Fields, what: str) -> float | None:
    """The stated total, else the sum over the three increments."""
    total = number(entry.get(f"合計{what}"))
    if total is not None:
        return total
    parts = [number(text) for key, text in entry.items() if re.fullmatch(rf"\d+_\d+{what}", key)]
    known = [part for part in parts if part is not None]
    return sum(known) if known else None


def _in_other_unit(tests: Sequence[_Test], in_mm: bool) -> bool:
    """Whether the tests that ran their course show the other unit's full penetration."""
    complete = [t.penetration for t in tests if t.penetration and 0 < t.blows < _REFUSAL_BLOWS]
    if in_mm:
        return _FULL_CM in complete and max(complete) < 100
    return 2 * complete.count(10 * _FULL_CM) > len(complete)


def _n_value(test: _Test, full: float) -> float:
    if test.penetration is not None and test.penetration > 0:
        n = test.blows * full / test.penetration
    elif test.penetration == 0 and (test.refused or test.blows >= _REFUSAL_BLOWS):
        n = MAX_N
    else:
        n = test.blows
    return round(min(n, MAX_N), 2)


def water_depth(
    entries: Sequence[Fields], collar_z: float, hole_depth: float, feedback: Feedback
) -> float | None:
    """The shallowest of the most credible readings, below the collar."""
    readings: list[tuple[int, float, str]] = []  # how doubtful, depth, and why
    for entry in entries:
        text = entry.get("孔内水位", "")
        if is_blank(text) or _NO_WATER.fullmatch(text) or re.search("無|なし|ナシ", text):
            continue
        depth = number(re.sub(r"(?i)^G\.?L\.?\s*-", "", text))
        code, remark = entry.get("水位種別コード", ""), entry.get("水位種別備考", "")
        dry = code in ("11", "21", "91") or bool(re.search("水位(無|なし)", remark))
        said = text[:20]
        if depth is None:
            feedback.warn("the water reading '{text}' is not a number, and is left out", text=said)
        elif depth > hole_depth + 10 and 0 <= collar_z - depth <= hole_depth:
            why = tr("the water reading '{text}' is taken as an elevation, not a depth", text=said)
            readings.append((2, round(collar_z - depth, 3), why))
        elif depth > hole_depth + 1 or depth < -50:
            feedback.warn(
                "the water reading '{text}' lies outside the hole, and is left out", text=said
            )
        elif dry:
            if depth > 0:
                why = tr("the water reading '{text}' is marked as 'no water'", text=said)
                readings.append((4, depth, why))
        elif depth < 0:
            why = tr(
                "the water reading '{text}' is above the collar: artesian, open water, or a "
                "wrong sign",
                text=said,
            )
            readings.append((3, depth, why))
        else:
            drilling_mud = code.startswith("2") or "泥水" in remark
            readings.append((int(drilling_mud), depth, ""))
    if not readings:
        return None
    _, depth, why = min(readings)
    if why:
        feedback.warn(why)
    return depth
