"""Boring logs as a point layer and a table of layers."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..io.tables import Table, table
from .log import CONSTANTS, Boring
from .table import layer_rows

_POSITION = dict.fromkeys(("lon", "lat", "ground_z_m", "water_depth_m"), float)


def boring_points(borings: Sequence[Boring]) -> Table:
    """One point a log, in longitude and latitude (JGD2011)."""
    fields = {"boring_id": str, **_POSITION, "depth_m": float, "file": str, "warnings": str}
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
    return table("borings", fields, rows, "Point", points)  # no-tr


def boring_layers(borings: Sequence[Boring]) -> Table:
    """One row a layer: the table that can be corrected and fed back in."""
    fields = {
        "boring_id": str,
        **_POSITION,
        "bottom_depth_m": float,
        "soil": str,
        "name": str,
        **dict.fromkeys((*CONSTANTS, "angle_deg"), float),
        "inferred": bool,
        "source_file": str,
    }
    rows = (
        {**row, "boring_id": name}
        for name, boring in zip(unique_ids(borings), borings)
        for row in layer_rows(boring)
    )
    return table("boring_layers", fields, rows)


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
