"""The check settings that more than one group reads."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.language import mark
from ..base.settings import setting


@dataclass(frozen=True)
class CommonSettings:
    """The defaults are explained in docs/seepage.md."""

    fs_decimals: int = setting(
        1,
        mark("Decimals to which the required Fs is rounded"),
        1,
        2,
        hint=mark("For example, 1.2 × 1.2 × 1.1 is 1.6 with 1, and 1.58 with 2."),
    )
    highest_wall_m: float = setting(
        1.0,
        mark("A higher wall leaves its slope unchecked (m)"),
        0.3,
        5,
        hint=mark("It is for retaining walls in a slope, whose own stability is not checked."),
    )
