"""Layers and tables as the core hands them to a shell to write."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..base.arrays import Floats
from ..base.language import plain_text
from ..base.message_ids import MESSAGE_IDS, ids_text
from .field import Field


@dataclass(frozen=True)
class Table:
    """A layer or table. Values are plain Python ones, or None."""

    name: str
    fields: Mapping[str, type]  # by key
    rows: list[dict[str, Any]]
    geometry: str = ""  # "LineString" or "Point"
    coordinates: Sequence[Floats] = ()


def table(
    name: str,
    fields: Sequence[Field],
    rows: Iterable[Mapping[str, Any]],
    geometry: str = "",
    coordinates: Sequence[Floats] = (),
) -> Table:
    """Pick the fields from each row. Numpy's scalars and messages are converted: QGIS refuses them
    silently. The field MESSAGE_IDS, where there is one, gets the ids of the row's messages."""

    def plain(value: Any, kind: type) -> Any:
        if value is None or value == "":
            return None
        return plain_text(value) if kind is str else kind(value)

    types = {field.key: field.value_type for field in fields}

    def picked(row: Mapping[str, Any]) -> dict[str, Any]:
        own = {key: row.get(key) for key in types}
        if MESSAGE_IDS in own and not own[MESSAGE_IDS]:
            own[MESSAGE_IDS] = ids_text(own)
        return {key: plain(value, types[key]) for key, value in own.items()}

    return Table(name, types, list(map(picked, rows)), geometry, coordinates)


def plain_fields(types: Mapping[str, type]) -> list[Field]:
    """For columns of which only the type is known, such as a user's own."""
    return [Field(key, stored=kind) for key, kind in types.items()]
