"""A critical circle's slices as a table, and their sums."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...base.language import tr
from ...drawing.markup import Html, fixed, grid, joined, note, tag
from ..markup import equation
from .slip.table import SliceTable

MOST_SOIL_COLUMNS = 4


def slice_grid(table: SliceTable, weight: str) -> Html:  # no-tr
    """The table of slices. `weight` is the symbol of the driving weight, such as W."""
    soils, places = np.flatnonzero(table.thickness_m.any(axis=0)), table.decimals
    heights = [(f"h{soil + 1}", "m", table.thickness_m[:, soil], 3) for soil in soils]
    if len(soils) > MOST_SOIL_COLUMNS:
        heights = [("Σh", "m", table.thickness_m.sum(axis=1), 3)]
    buoyancy = [] if table.buoyancy_kn is None else [("B", "kN", table.buoyancy_kn, places)]
    columns = [
        ("#", "", np.arange(len(table.x_m)) + 1.0, 0),
        ("x", "m", table.x_m, 2),
        ("b", "m", table.width_m, 3),
        ("l", "m", table.length_m, 3),
        ("α", "°", table.alpha_deg, 2),
        *heights,
        ("W", "kN", table.weight_kn, places),
        ("u", "kPa", table.u_kpa, 2),
        ("u·b", "kN", table.water_kn, places),
        *buoyancy,
        ("c", "kPa", table.c_kpa, 2),
        ("φ", "°", table.phi_deg, 2),
        ("c·l", "kN", table.cohesion_kn, places),
        ("(W − u·b)·cos α·tan φ", "kN", table.friction_kn, places),
        (f"{weight}·sin α", "kN", table.driving_kn, places),
    ]
    head = [joined(name, tag("small", "\n", unit)) for name, unit, _, _ in columns]
    rows = zip(*([fixed(value, digits) for value in values] for *_, values, digits in columns))
    sums = [fixed(values.sum(), places) for *_, values, _ in columns[-3:]]
    return grid(head, rows, "slices", ["Σ", *[""] * (len(columns) - 4), *sums])


def slice_sums(table: SliceTable, searched_fs: float) -> Iterator[Html]:
    terms = table.cohesion_kn, table.friction_kn, table.driving_kn
    cohesion, friction, driving = (fixed(each.sum(), table.decimals) for each in terms)
    if np.isfinite(table.fs):
        sums = f"Fs = ({cohesion} + {friction}) / {driving} = {table.fs:.3f}"
        yield equation(sums)
    yield note(
        tr(
            "The table has {count} slices, so that it can be followed by hand. The search uses 100"
            " or more, and its Fs of {fs:.3f} is the one that is judged.",
            count=len(table.x_m),
            fs=searched_fs,
        )
    )
    if not abs(table.fs - searched_fs) <= 0.01 * searched_fs:
        yield note(
            tr(
                "They are over 1 % apart, so this Fs depends on how the circle is sliced."
                " Look for thin layers."
            )
        )
