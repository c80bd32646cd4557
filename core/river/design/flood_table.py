"""A user's design table, with its flood columns filled in from one basic wave."""

from __future__ import annotations

from collections.abc import Sequence

from ...base.feedback import Feedback
from ...base.language import input_error
from ...errors import InputError
from ...io.columns import resolve
from ...io.field import UNLIMITED
from ...io.layers import Layer
from ...io.records import Record, records
from ..chainage.fields import KM, RIVER, river_of
from .envelope import Wave, adapted
from .fields import DISCHARGE, HWL, NORMAL_LEVEL, TRAPEZOID

_LEVELS = (KM, HWL, NORMAL_LEVEL)
_OPTIONAL = (*TRAPEZOID, DISCHARGE, RIVER)


def design_with_wave(
    layer: Layer, wave: Wave, feedback: Feedback, km_range: Sequence[float] | None = None
) -> list[list[object]]:
    """The new table's header and rows. Other columns, and rows outside `km_range`, are kept."""
    rows = records(layer, _LEVELS, _OPTIONAL)
    low, high = sorted(km_range or (-float("inf"), float("inf")))
    chosen = [low <= row.km(KM) <= high for row in rows]
    if not any(chosen):
        if km_range:
            raise input_error(
                "{file}: the design table has no rows from km {low:g} to {high:g}",
                file=layer.name,
                low=low,
                high=high,
            )
        raise input_error("{file}: the design table has no rows", file=layer.name)
    _warn([row for row, inside in zip(rows, chosen) if inside], layer.name, feedback)

    headers = list(dict.fromkeys(name for each in layer.features for name in each.values))
    sources = resolve(layer, headers, (*_LEVELS, *_OPTIONAL))
    replaced = [sources[field.key].header for field in TRAPEZOID if field.key in sources]
    kept = [name for name in headers if name not in replaced]
    table: list[list[object]] = [[*kept, *(field.template_header for field in TRAPEZOID)]]
    for feature, row, inside in zip(layer.features, rows, chosen):
        flood = _adapted(row, wave, feedback) if inside else _as_given(row)
        table.append([*(feature.values.get(name) for name in kept), *flood])
    return table


def _as_given(row: Record) -> list[float | None]:
    return [row.number(field, UNLIMITED) if row.has(field) else None for field in TRAPEZOID]


def _adapted(row: Record, wave: Wave, feedback: Feedback) -> list[float | None]:
    levels_m = row.number(HWL, UNLIMITED), row.number(NORMAL_LEVEL, UNLIMITED)
    try:
        local = adapted(wave, *levels_m)
    except InputError as error:
        raise row.error(str(error).replace("The", "the", 1)) from None  # no-tr
    if local.total_h > wave.total_h + 0.02:
        feedback.warn(
            "{where}: a fall of {fall:g} m leaves too little time to rise in, so the wave "
            "lasts {own:.1f} h and not {basic:.1f} h",
            where=row.where,
            fall=local.swing_m,
            own=local.total_h,
            basic=wave.total_h,
        )
    return [local.rise_h, local.peak_h, local.fall_m_h]


def _warn(rows: Sequence[Record], name: str, feedback: Feedback) -> None:
    filled = sum(any(map(row.has, TRAPEZOID)) for row in rows)
    if filled:
        feedback.warn(
            "{file}: the flood that {count} rows had is replaced in the new table",
            file=name,
            count=filled,
        )
    discharges = {row.number(DISCHARGE, UNLIMITED) for row in rows if row.has(DISCHARGE)}
    if len(discharges) > 1 or len(set(map(river_of, rows)) - {""}) > 1:
        feedback.warn(
            "{file}: its rows differ in design discharge or river; the standard builds one "
            "wave for each stretch of equal discharge, so give a range of km",
            file=name,
        )
