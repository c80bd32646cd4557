"""The table of soil correlations and defaults."""

from __future__ import annotations

from ..base.language import listed, tr
from ..io.csv_table import read_csv
from ..io.field import Field
from ..io.layers import Layer
from ..io.records import Record, records
from ..section.fields import COHESION, FRICTION, PERMEABILITY, UNIT_WEIGHT
from ..section.retention import STANDARD
from .constants import TABLE_PATH, SoilRule, SoilTable
from .fields import SOIL

_RETENTION = Field("retention", "不飽和特性")
_BODY_COHESION = Field("body_c_kpa", "堤体の粘着力", limits=COHESION.limits)
_DEFAULTS = (PERMEABILITY, UNIT_WEIGHT, COHESION, _BODY_COHESION, FRICTION)
_CORRELATIONS = (
    Field("c_per_n_kpa", "N値あたりの粘着力", limits=(0, 50)),
    Field("most_c_kpa", "粘着力の上限", limits=(1, 5000)),
    Field("phi_at_n0_deg", "摩擦角の式の定数", limits=(0, 60)),
    Field("phi_n_factor", "摩擦角の式の係数", limits=(0, 100)),
    Field("most_phi_deg", "摩擦角の上限", limits=(1, 60)),
    Field("least_n", "式を使うN値の下限", limits=(0, 50)),
)
SOIL_TABLE_FIELDS = (SOIL, _RETENTION, *_DEFAULTS, *_CORRELATIONS)


def read_soil_table(edited: Layer | None = None) -> SoilTable:
    """The table that ships with Teibo, with any rows of the user's copy in place of its own."""
    table = {row.text(SOIL): _rule(row) for row in _rows(read_csv(TABLE_PATH, SOIL_TABLE_FIELDS))}
    for row in _rows(edited) if edited else []:
        if row.text(SOIL) not in table:
            raise row.error(
                tr(
                    "soil is '{soil}'; use one of {choices}",
                    soil=row.text(SOIL),
                    choices=listed(table),
                )
            )
        table[row.text(SOIL)] = _rule(row)
    return table


def _rows(layer: Layer) -> list[Record]:
    return records(layer, (SOIL, _RETENTION, *_DEFAULTS), _CORRELATIONS)


def _rule(row: Record) -> SoilRule:
    if row.text(_RETENTION) not in STANDARD:
        raise row.error(
            tr(
                "retention is '{retention}'; use {choices}",
                retention=row.text(_RETENTION),
                choices=listed(STANDARD),
            )
        )
    given = (*_DEFAULTS, *filter(row.has, _CORRELATIONS))
    return SoilRule(row.text(_RETENTION), **{field.key: row.number(field) for field in given})
