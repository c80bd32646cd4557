"""The erosion group's inputs along a river."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping

from ...base.language import tr
from ...io.field import Field
from ...io.layers import Layer
from ...io.records import Record
from ...io.words import one_in, refusal
from ...river.chainage.line import LeveeLine
from ...river.design.fields import NORMAL_LEVEL
from ...river.design.table import DesignColumns, Row, read_profile
from ...river.levee import LeveeInputs, RiverContext
from ...river.revetments import read_revetments
from .check import ASKING
from .fields import BED_SLOPE, DEEPEST_BED, DESIGN_COLUMNS, ENERGY_SLOPE, SEGMENT
from .river import ErosionOnLevee
from .settings import ErosionSettings

# Spreadsheets turn 2-1 and 2-2 into days of February.
_SEGMENT = re.compile(
    r"(?:セグメント|segment|seg\.?)?(m|1|3)(?:\.0)?|"
    r"(?:セグメント|segment|seg\.?|\d{4}[-/年]0?|0)?2(?:[-−‐ー―_./月]0?)([12])日?(?:t?00:00:00)?|"
    r"0?([12])-feb"
)


def asked(layers: Mapping[str, Layer]) -> bool:
    rows = _rows(layers["design"]) if "design" in layers else []
    return any(key in row.values for row in rows for key in ASKING)


def read(context: RiverContext, settings: ErosionSettings) -> list[LeveeInputs]:
    rows, lines = _rows(context.layers["design"]), [levee.line for levee in context.levees]
    if "revetments" not in context.layers:
        context.feedback.warn(
            tr("No revetments are given, so erosion is checked as if all banks were bare or grass")
        )
    return [
        ErosionOnLevee(
            levee.terrain,
            [other for other in lines if _faces(levee.line, other)],
            DesignColumns(rows, levee.line),
            revetments,
            context.river,
            settings,
        )
        for levee, revetments in zip(context.levees, read_revetments(context))
    ]


def _faces(line: LeveeLine, other: LeveeLine) -> bool:
    return other.bank != line.bank and other.is_named(line.river, [other.bank])


def _rows(layer: Layer) -> list[Row]:
    return read_profile(layer, DESIGN_COLUMNS, _cell)


def _cell(row: Record, field: Field) -> str | float:
    if field is SEGMENT:
        return _segment(row, field)
    if field in (BED_SLOPE, ENERGY_SLOPE):
        return _slope(row, field)
    value = row.number(field)
    bed = field is DEEPEST_BED and row.has(NORMAL_LEVEL)
    if bed and value > row.number(NORMAL_LEVEL):
        raise refusal(row, field, tr("an elevation below the normal level"))
    return value


def _segment(row: Record, field: Field) -> str:
    text = "".join(unicodedata.normalize("NFKC", row.text(field)[:80]).lower().split())
    match = _SEGMENT.fullmatch(text.lstrip("'"))
    if not match:
        raise refusal(row, field, "M, 1, 2-1, 2-2, 3")
    return match[1].upper() if match[1] else f"2-{match[2] or match[3]}"


def _slope(row: Record, field: Field) -> float:
    """1/1000, 0.001 or 1000."""
    number, inverse = one_in(row, field)
    if unicodedata.normalize("NFKC", row.text(field)).lower() in ("level", "水平"):
        number = 0
    slope = 1 / number if number > 0 and (inverse or number > 1) else number
    if not field.limits[0] <= slope <= field.limits[1] or (inverse and not number):
        raise refusal(row, field, tr("a slope such as 1/1000 or 0.001"))
    return slope
