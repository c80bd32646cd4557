"""Structures as the rows of a layer, on the test river's plane."""

import json
from pathlib import Path

from shapely.geometry import LineString, Point

EXAMPLES = Path(__file__).resolve().parents[2] / "examples/structures"
SOIL = {"soil": "gravel", "unit_weight_kn_m3": 20, "c_kpa": 0, "phi_deg": 37, "n_value": 32}


def example(kind, without=(), **changes):
    data = json.loads((EXAMPLES / f"{kind}.json").read_text("utf-8"))
    return {key: value for key, value in {**data, **changes}.items() if key not in without}


def dam_row(without=(), **changes):
    """It passes, and would with an upstream slope of 0.41."""
    return {"at": Point(0, 0), **example("sabo_dam", ("format", "kind", *without), **changes)}


def wall_row(without=(), **changes):
    """It passes. Its land is at 10 m."""
    own = example("inverted_t_wall", ("format", "layers", *without), **{**SOIL, **changes})
    return {"at": LineString([(60, -60), (140, -60)]), **own}
