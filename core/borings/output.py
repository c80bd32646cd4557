"""Boring logs as a point layer and a table of layers."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..io.tables import Table, table
from . import fields as f
from .log import Boring
from .table import layer_rows

_PLACE = (f.BORING_ID, f.LON, f.LAT, f.COLLAR, f.WATER_DEPTH)
POINT_FIELDS = (*_PLACE, f.DRILLED, f.FILE, f.WARNINGS)
LAYER_FIELDS = (
    *(*_PLACE, f.BOTTOM_DEPTH, f.SOIL, f.NAME),
    *(*f.LAYER_CONSTANTS, f.ANGLE, f.INFERRED, f.SOURCE_FILE),
)


def boring_points(borings: Sequence[Boring]) -> Table:
    """One point a log, in longitude and latitude (JGD2011)."""
    rows = (
        {
            **vars(boring),
            "boring_id": name,
            "depth_m": boring.layers[-1].bottom_depth_m,
            "warnings": "\n".join(boring.warnings),
        }
        for name, boring in zip(unique_ids(borings), borings)
    )
    points = [np.array([[boring.lon, boring.lat]]) for boring in borings]
    return table("borings", POINT_FIELDS, rows, "Point", points)  # no-tr


def boring_layers(borings: Sequence[Boring]) -> Table:
    """One row a layer: the table that can be corrected and fed back in."""
    rows = (
        {**row, "boring_id": name}
        for name, boring in zip(unique_ids(borings), borings)
        for row in layer_rows(boring)
    )
    return table("boring_layers", LAYER_FIELDS, rows)


def unique_ids(borings: Sequence[Boring]) -> list[str]:
    """The logs' names, numbered where they repeat: every survey has its own B-1."""
    ids: dict[str, None] = {}
    for boring in borings:
        name, number = boring.name, 1
        while name in ids:
            number += 1
            name = f"{boring.name} ({number})"
        ids[name] = None
    return list(ids)
