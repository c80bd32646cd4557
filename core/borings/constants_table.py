"""The table of soil correlations and defaults."""

from __future__ import annotations

from ..base.language import listed, tr
from ..io.csv_table import read_csv
from ..io.layers import Layer
from ..io.records import Record, records
from ..section.retention import STANDARD
from ..section.soil_keys import RANGES
from .constants import TABLE_PATH, SoilRule, SoilTable

_DEFAULTS = {
    **{key: RANGES[key][:2] for key in ("k_cm_s", "unit_weight_kn_m3", "c_kpa", "phi_deg")},
    "body_c_kpa": RANGES["c_kpa"][:2],
}
_CORRELATIONS = {
    "c_per_n_kpa": (0, 50),
    "most_c_kpa": (1, 5000),
    "phi_at_n0_deg": (0, 60),
    "phi_n_factor": (0, 100),
    "most_phi_deg": (1, 60),
    "least_n": (0, 50),
}


def read_soil_table(edited: Layer | None = None) -> SoilTable:
    """The table that ships with Teibo, with any rows of the user's copy in place of its own."""
    table = {row.text("soil"): _rule(row) for row in _rows(read_csv(TABLE_PATH))}
    for row in _rows(edited) if edited else []:
        if row.text("soil") not in table:
            raise row.error(
                tr(
                    "soil is '{soil}'; use one of {choices}",
                    soil=row.text("soil"),
                    choices=listed(table),
                )
            )
        table[row.text("soil")] = _rule(row)
    return table


def _rows(layer: Layer) -> list[Record]:
    return records(layer, ("soil", "retention", *_DEFAULTS), tuple(_CORRELATIONS))


def _rule(row: Record) -> SoilRule:
    if row.text("retention") not in STANDARD:
        raise row.error(
            tr(
                "retention is '{retention}'; use {choices}",
                retention=row.text("retention"),
                choices=listed(STANDARD),
            )
        )
    values = {key: row.number(key, *limits) for key, limits in _DEFAULTS.items()}
    values.update(
        {key: row.number(key, *lim) for key, lim in _CORRELATIONS.items() if row.has(key)}
    )
    return SoilRule(row.text("retention"), **values)
