"""What a survey's point flags declare of the ground (河川定期縦横断データ作成ガイドライン)."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...section.linings import CONCRETE, MASONRY, PAVING
from .surveys import LinedSpan

# Concrete; stone pitching, concrete blocks and gabions; asphalt.
KINDS = {14: PAVING, 8: CONCRETE, 9: MASONRY, 10: MASONRY, 11: MASONRY}
_HEADERS = ("flag", "flags", "pointprop", "point_flags", "フラグ", "杭種")


def lined_stretches(flags: Floats) -> tuple[LinedSpan, ...]:
    """The linings that pairs of flags start and end. If a flag has lost its partner, only
    neighbouring points are trusted as a pair."""
    found = []
    for flag, kind in KINDS.items():
        marked = np.flatnonzero(flags == flag).tolist()
        pairs = list(zip(marked[::2], marked[1::2]))
        if len(marked) % 2:
            pairs = [(first, last) for first, last in zip(marked, marked[1:]) if last == first + 1]
        found += [LinedSpan(first, last, kind) for first, last in pairs]
    return tuple(found)


def flags_in(values: Mapping[str, Any]) -> Floats | None:
    """A feature's flags, one for each point: a list, or its text, alone or under the key `flag`.
    None if it has none."""
    for header, cell in values.items():
        if str(header).casefold().removeprefix("pointprop.") in _HEADERS and cell is not None:
            flags = _listed(cell)
            if flags is not None and len(flags) > 1:
                return flags
    return None


def _listed(cell: Any) -> Floats | None:
    try:
        if isinstance(cell, str) and cell.lstrip().startswith("{"):
            cell = json.loads(cell)
        if isinstance(cell, Mapping):
            cell = cell.get("flag", cell.get("flags", ()))
        if isinstance(cell, str):  # GDAL writes a list as (3:0,8,8)
            cell = re.findall(r"[^\s,;\[\]()]+", re.sub(r"^\s*\(\d+:", "", cell))
        return np.array([np.nan if each is None else each for each in cell], float).ravel()
    except (TypeError, ValueError, RecursionError):
        return None
