"""Vector layers and tables as the shells hand them to the core."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from shapely.geometry.base import BaseGeometry


@dataclass(frozen=True)
class Feature:
    """One feature or table row."""

    where: str  # how a message points at it: "row 3", "feature 12"
    values: Mapping[str, Any]  # by the user's own headers; None where empty
    geometry: BaseGeometry | None = None


@dataclass(frozen=True)
class Layer:
    """A vector layer or a table."""

    name: str  # the file or layer, as messages call it
    features: Sequence[Feature]
    crs: str | None = None  # "EPSG:6670" or WKT; coordinates are always east, north
    picked: Mapping[str, str] = field(default_factory=dict)  # by key, the header that a user chose
