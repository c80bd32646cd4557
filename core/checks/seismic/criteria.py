"""The criteria of the seismic group."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from ...base.language import join_text, mark, tr
from ...base.verdicts import ASSUMED
from ...io.field import Field
from ..findings import Criterion, Finding

_MANUAL = "河川堤防の耐震点検マニュアル"
MOST_MARGIN = 99.0


class _Thickness(Criterion):
    """A criterion on a settlement or a thickness, whose margin is capped as that may be 0."""

    def margin(self, value: float, limit: float) -> float:
        return max(min(super().margin(value, limit), MOST_MARGIN), -MOST_MARGIN)


STAGE1 = _Thickness(
    "seismic_stage1", mark("Settlement, first stage"), "<=", f"{_MANUAL} 3.1 一次点検", "m"
)
STAGE2 = _Thickness(
    "seismic_stage2",
    mark("Settlement, second stage"),
    "<=",
    f"{_MANUAL} 4.5 基礎地盤の液状化に対する二次点検",
    "m",
    column=Field("seismic_settlement_m", label=mark("Settlement by the second stage (m)")),
)
BODY = _Thickness(
    "seismic_body",
    mark("Liquefaction of the body"),
    "<",
    f"{_MANUAL} 4.6 堤体の液状化に対する二次点検",
    "m",
)
STAGE3 = _Thickness(
    "seismic_stage3",
    mark("Settlement, third stage"),
    "<=",
    f"{_MANUAL} 5 三次点検; 河川構造物の耐震性能照査指針・解説 Ⅱ 堤防編 6.4",
    "m",
)
SEISMIC = (STAGE1, STAGE2, BODY, STAGE3)


def with_assumptions(finding: Finding, assumed: Iterable[str]) -> Finding:
    """The finding, marked as assumed and with a warning that lists these assumptions."""
    notes = list(dict.fromkeys(assumed))
    if not notes:
        return finding
    warning = tr("Assumed for the earthquake check: {notes}", notes=join_text("; ", notes))
    return replace(finding, basis=ASSUMED, warnings=(*finding.warnings, warning))
