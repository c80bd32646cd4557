"""A layer's features, read by canonical column name."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from shapely.geometry.base import BaseGeometry

from ..base.language import listed, tr
from ..base.message_ids import restored
from ..errors import InputError
from . import values
from .columns import JAPANESE, Source, quantity, resolve
from .layers import Feature, Layer

T = TypeVar("T")

MAX_KM = 7000.0  # no river is longer


@dataclass(frozen=True)
class Record:
    """One row. A getter raises InputError for a blank or bad cell."""

    where: str  # "design.csv, row 3"
    geometry: BaseGeometry
    _cells: Mapping[str, Any]
    _sources: Mapping[str, Source]
    _decimal_mark: str | None

    @property
    def cells(self) -> Mapping[str, Any]:
        """By the user's own headers, for a cell that is neither text nor a number."""
        return self._cells

    def has(self, column: str) -> bool:
        source = self._sources.get(column)
        return source is not None and not values.is_blank(self._cells.get(source.header))

    def error(self, cause: str) -> InputError:
        return InputError(self.where + ": " + cause)

    def text(self, column: str) -> str:
        return self._parse(column, values.parse_text)

    def number(self, column: str, low: float = -math.inf, high: float = math.inf) -> float:
        """A finite number in the column's own unit, from `low` to `high` inclusive."""
        kind = quantity(column)

        def parse(cell: Any) -> float:
            factor = self._sources[column].factor
            return _within(
                values.parse_number(cell, self._decimal_mark, kind, factor), column, low, high
            )

        return self._parse(column, parse)

    def numbers(self, column: str, low: float, high: float) -> list[float]:
        """Several in one cell, or none in a blank one."""
        if not self.has(column):
            return []
        source = self._sources[column]
        others = (cell for header, cell in self._cells.items() if header != source.header)
        marks = {values.decimal_mark(str(cell)) for cell in others} - {None}
        mark = marks.pop() if len(marks) == 1 else None

        def parse(cell: Any) -> list[float]:
            return [
                _within(
                    values.parse_number(item, mark, quantity(column), source.factor),
                    column,
                    low,
                    high,
                )
                for item in values.split_numbers(cell, mark)
            ]

        return self._parse(column, parse)

    def items(self, column: str) -> list[Any]:
        """A list that an earlier step has written as JSON."""
        try:
            items = json.loads(self.text(column))
        except (ValueError, RecursionError):
            items = None
        if not isinstance(items, list):
            raise self.error(
                tr(
                    "{column} is damaged or cut short; keep the steps' layers in a GeoPackage",
                    column=column,
                )
            )
        return items

    def km(self, column: str = "km") -> float:
        def parse(cell: Any) -> float:
            km = values.parse_km(cell, self._decimal_mark, self._sources[column].factor)
            return _within(km, "km", -MAX_KM, MAX_KM)

        return self._parse(column, parse)

    def bank(self, column: str = "bank") -> str:
        return self._parse(column, values.parse_bank)

    def banks(self, column: str = "bank") -> tuple[str, ...]:
        """The banks that the row applies to: both, unless it names one."""
        return self._parse(column, values.parse_banks) if self.has(column) else ("left", "right")

    def year(self, column: str) -> int:
        return self._parse(column, values.parse_year)

    def history(self, column: str = "history") -> str:
        return self._parse(column, values.parse_history)

    def flag(self, column: str) -> bool:
        return self._parse(column, values.parse_flag)

    def part(self, column: str = "part") -> str:
        return self._parse(column, values.parse_part)

    def _parse(self, column: str, parser: Callable[[Any], T]) -> T:
        if column not in self._sources:
            raise self.error(tr("there is no column {column}", column=_both_names(column)))
        header = self._sources[column].header
        label = (
            column
            if header.strip() == column
            else tr("{column} ('{header}')", column=column, header=_shown(header))
        )
        if not self.has(column):
            raise self.error(tr("{label} is blank", label=label))
        try:
            return parser(self._cells[header])
        except ValueError as cause:
            raise self.error(
                tr(
                    "{label} '{cell}' {cause}",
                    label=label,
                    cell=_shown(self._cells[header]),
                    cause=cause,
                )
            ) from None


def records(
    layer: Layer, required: Sequence[str] = (), optional: Sequence[str] = ()
) -> list[Record]:
    """The layer's rows. Headers are matched against the columns asked for, and no others."""
    if not layer.features:
        return []
    headers = list(dict.fromkeys(header for row in layer.features for header in row.values))
    sources = resolve(layer, headers, [*required, *optional])
    missing = [_both_names(column) for column in required if column not in sources]
    if missing:
        found = listed(_shown(header) for header in headers[:30]) or tr("none")
        raise InputError(
            tr(
                "{file}: there is no column {columns}; the headers found are: {headers}",
                file=layer.name,
                columns=listed(missing),
                headers=found,
            )
        )
    numeric = [source.header for column, source in sources.items() if quantity(column)]
    marks = {values.decimal_mark(row.values.get(h)) for row in layer.features for h in numeric}
    marks.discard(None)
    mark = marks.pop() if len(marks) == 1 else None
    return [
        Record(listed((layer.name, row.where)), row.geometry, restored(row.values), sources, mark)
        for row in layer.features
        if not (layer.crs and _is_blank(row))  # as a GIS leaves them behind when editing
    ]


def _is_blank(feature: Feature) -> bool:
    return feature.geometry is None and all(map(values.is_blank, feature.values.values()))


def _within(number: float, column: str, low: float, high: float) -> float:
    if low <= number <= high:
        return number
    kind = quantity(column)
    least, most = (f"{bound:g} {tr(kind.unit) if kind else ''}".rstrip() for bound in (low, high))
    if math.isinf(low) or math.isinf(high):
        cause = (
            tr("is below {bound}", bound=least)
            if number < low
            else tr("is above {bound}", bound=most)
        )
    else:
        cause = tr("is outside {low} to {high}", low=format(low, "g"), high=most)
    raise ValueError(cause + (kind.hint(number, low, high) if kind else ""))


def _both_names(column: str) -> str:
    return f"{column} ({JAPANESE[column]})" if column in JAPANESE else column


def _shown(value: Any) -> str:
    text = " ".join(str(value).split())
    return text if len(text) <= 40 else text[:37] + "..."
