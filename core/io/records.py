"""A layer's features, read by their fields."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from shapely.geometry.base import BaseGeometry

from ..base.language import input_error, listed, tr
from ..base.message_ids import restored
from ..errors import InputError
from . import values
from .columns import Source, resolve
from .field import Field, Limits
from .layers import Feature, Layer
from .units import CHAINAGE, Quantity

T = TypeVar("T")

MAX_KM = 7000.0  # no river is longer


@dataclass(frozen=True)
class Record:
    """One row. A getter raises InputError for a blank or bad cell."""

    where: str  # "design.csv, row 3"
    geometry: BaseGeometry
    cells: Mapping[str, Any]  # by the user's own headers
    _sources: Mapping[str, Source]
    _decimal_mark: str | None

    def has(self, field: Field) -> bool:
        source = self._sources.get(field.key)
        return source is not None and not values.is_blank(self.cells.get(source.header))

    def error(self, cause: str, /, **values: object) -> InputError:
        """The error that refuses this row, worded as by `tr`."""
        return InputError(self.where + ": " + tr(cause, **values))

    def value(self, field: Field) -> Any:
        """A number, a flag or text, by the field's type."""
        if field.value_type is float:
            return self.number(field)
        return self.flag(field) if field.value_type is bool else self.text(field)

    def text(self, field: Field) -> str:
        return self.parse(field, values.parse_text)

    def text_or_blank(self, field: Field) -> str:
        return self.text(field) if self.has(field) else ""

    def number(self, field: Field, limits: Limits | None = None) -> float:
        """A finite number in the field's unit, within its limits or else within these."""

        def parse(cell: object) -> float:
            factor = self._sources[field.key].factor
            number = values.parse_number(cell, self._decimal_mark, field.quantity, factor)
            return _within(number, field.quantity, *(limits or field.limits))

        return self.parse(field, parse)

    def number_or_none(self, field: Field) -> float | None:
        return self.number(field) if self.has(field) else None

    def numbers(self, field: Field) -> list[float]:
        """Several in one cell, or none in a blank one."""
        if not self.has(field):
            return []
        source, kind = self._sources[field.key], field.quantity
        others = (cell for header, cell in self.cells.items() if header != source.header)
        mark = values.decimal_mark(map(str, others))

        def parse(cell: object) -> list[float]:
            return [
                _within(values.parse_number(item, mark, kind, source.factor), kind, *field.limits)
                for item in values.split_numbers(cell, mark)
            ]

        return self.parse(field, parse)

    def items(self, field: Field) -> list[Any]:
        """A list that an earlier step has written as JSON."""
        try:
            items = json.loads(self.text(field))
        except (ValueError, RecursionError):
            items = None
        if not isinstance(items, list):
            raise self.error(
                "{column} is damaged or cut short; keep the steps' layers in a GeoPackage",
                column=field.key,
            )
        return items

    def km(self, field: Field) -> float:
        def parse(cell: object) -> float:
            km = values.parse_km(cell, self._decimal_mark, self._sources[field.key].factor)
            return _within(km, CHAINAGE, -MAX_KM, MAX_KM)

        return self.parse(field, parse)

    def year(self, field: Field) -> int:
        return self.parse(field, values.parse_year)

    def flag(self, field: Field) -> bool:
        return self.parse(field, values.parse_flag)

    def parse(self, field: Field, parser: Callable[[object], T]) -> T:
        """The cell as `parser` reads it. Its ValueError is the cause of the refusal."""
        if field.key not in self._sources:
            raise self.error("there is no column {column}", column=field.template_header)
        header = self._sources[field.key].header
        label = field.key
        if header.strip() != field.key:
            label = tr("{column} ('{header}')", column=field.key, header=_shown(header))
        if not self.has(field):
            raise self.error("{label} is blank", label=label)
        try:
            return parser(self.cells[header])
        except ValueError as cause:
            raise self.error(
                "{label} '{cell}' {cause}",
                label=label,
                cell=_shown(self.cells[header]),
                cause=cause,
            ) from None


def records(
    layer: Layer, required: Sequence[Field] = (), optional: Sequence[Field] = ()
) -> list[Record]:
    """The layer's rows. Headers are matched against the fields asked for, and no others."""
    if not layer.features:
        return []
    headers = list(dict.fromkeys(header for row in layer.features for header in row.values))
    fields = list(dict.fromkeys((*required, *optional)))
    sources = resolve(layer, headers, fields)
    missing = [field.template_header for field in required if field.key not in sources]
    if missing:
        found = listed(_shown(header) for header in headers[:30]) or tr("none")
        raise input_error(
            "{file}: there is no column {columns}; the headers found are: {headers}",
            file=layer.name,
            columns=listed(missing),
            headers=found,
        )
    numeric = [sources[f.key].header for f in fields if f.quantity and f.key in sources]
    mark = values.decimal_mark(row.values.get(h) for row in layer.features for h in numeric)
    return [
        Record(listed((layer.name, row.where)), row.geometry, restored(row.values), sources, mark)
        for row in layer.features
        if not (layer.crs and _is_blank(row))  # as a GIS leaves them behind when editing
    ]


def _is_blank(feature: Feature) -> bool:
    return feature.geometry is None and all(map(values.is_blank, feature.values.values()))


def _within(number: float, kind: Quantity | None, low: float, high: float) -> float:
    if low <= number <= high:
        return number
    least, most = (f"{bound:g} {tr(kind.unit) if kind else ''}".rstrip() for bound in (low, high))
    if math.isfinite(low) and math.isfinite(high):
        cause = tr("is outside {low} to {high}", low=format(low, "g"), high=most)
    elif number < low:
        cause = tr("is below {bound}", bound=least)
    else:
        cause = tr("is above {bound}", bound=most)
    raise ValueError(cause + (kind.hint(number, low, high) if kind else ""))


def _shown(value: object) -> str:
    text = " ".join(str(value).split())
    return text if len(text) <= 40 else text[:37] + "..."
