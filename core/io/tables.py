"""Layers and tables as the core hands them to a shell to write."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..base.arrays import Floats

Fields = Mapping[str, type]


@dataclass(frozen=True)
class Table:
    """A layer or table. Values are plain Python ones, or None."""

    name: str
    fields: Fields
    rows: list[dict[str, Any]]
    geometry: str = ""  # "LineString" or "Point"
    coordinates: Sequence[Floats] = ()


def table(
    name: str,
    fields: Fields,
    rows: Iterable[Mapping[str, Any]],
    geometry: str = "",
    coordinates: Sequence[Floats] = (),
) -> Table:
    """Pick the fields from each row. Numpy's scalars are converted: QGIS refuses them silently."""

    def plain(value: Any, kind: type) -> Any:
        return None if value is None or value == "" else kind(value)

    picked = [{key: plain(row.get(key), kind) for key, kind in fields.items()} for row in rows]
    return Table(name, fields, picked, geometry, coordinates)
