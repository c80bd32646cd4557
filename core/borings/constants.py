"""Soil constants that a log does not give, from the one table of correlations and defaults."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..base.language import listed
from ..base.terms import soil_name
from ..io.csv_table import read_csv
from ..io.field import Field
from ..io.layers import Layer
from ..io.records import Record, records
from ..section.fields import COHESION, FRICTION, PERMEABILITY, UNIT_WEIGHT
from ..section.retention import STANDARD
from ..section.soil import GRADING, SANDY_BODY_C_KPA, SANDY_SOILS, Soil
from ..section.soil_keys import standard_storage_1_m
from .fields import SOIL
from .log import LEAST_SAND_K_CM_S, LogLayer

TABLE_PATH = Path(__file__).with_name("soil_constants.csv")
SILTY_FINES_PERCENT = 15.0  # from here on a sand is {SF}, which has its own retention curve
_OLDER = re.compile("洪積|更新[世統]|pleistocene|diluvial", re.IGNORECASE)  # no-tr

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


@dataclass(frozen=True)
class SoilRule:
    """One row of the table; docs/soils.md gives the sources."""

    retention: str
    k_cm_s: float
    unit_weight_kn_m3: float
    c_kpa: float
    body_c_kpa: float
    phi_deg: float
    c_per_n_kpa: float | None = None
    most_c_kpa: float | None = None
    phi_at_n0_deg: float | None = None
    phi_n_factor: float | None = None
    most_phi_deg: float | None = None
    least_n: float | None = None

    def correlated(self, n_value: float) -> dict[str, float]:
        """Strength from the SPT's N: c = 6.25·N (kPa) for clay, φ = 15 + √(15·N) (°) for sand.

        These are the default table's numbers, as commonly quoted from 道路橋示方書 IV (1996).
        """
        n = max(n_value, self.least_n or 0)
        found = {}
        if self.c_per_n_kpa is not None:
            found["c_kpa"] = min(self.c_per_n_kpa * n, self.most_c_kpa or math.inf)
        if self.phi_at_n0_deg is not None and self.phi_n_factor is not None:
            phi_deg = self.phi_at_n0_deg + math.sqrt(self.phi_n_factor * n)
            found["phi_deg"] = min(phi_deg, self.most_phi_deg or 60)
        return found


SoilTable = Mapping[str, SoilRule]


def soil_of(
    layer: LogLayer, n_value: float | None, part: str, table: SoilTable, given: str
) -> Soil:
    """A layer's soil in the "body" or the "foundation".

    Each constant is the layer's own, whose source is `given`; else from N; else the default.
    """
    rule = table[layer.soil]
    values = {
        "k_cm_s": rule.k_cm_s,
        "unit_weight_kn_m3": rule.unit_weight_kn_m3,
        "c_kpa": rule.body_c_kpa if part == "body" else rule.c_kpa,
        "phi_deg": rule.phi_deg,
    }
    sources = dict.fromkeys(values, "default")
    own = {key: value for key, value in layer.constants.items() if key in values}
    correlated = {} if n_value is None else rule.correlated(n_value)
    for source, found in (("correlation", correlated), (given, own)):
        values.update(found)
        sources.update(dict.fromkeys(found, source))
    # An undrained c and a friction angle each stand for the whole strength: never add a guessed
    # one to a given other.
    if rule.phi_deg == 0 and own.get("phi_deg", 0) > 0 and "c_kpa" not in own:
        values["c_kpa"], sources["c_kpa"] = float(part == "body"), "default"
    if rule.phi_deg > 0 and own.get("c_kpa", 0) > 10 and "phi_deg" not in own:
        values["phi_deg"], sources["phi_deg"] = 0.0, "default"
    if part == "body" and layer.soil in SANDY_SOILS and values["c_kpa"] < SANDY_BODY_C_KPA:
        values["c_kpa"], sources["c_kpa"] = SANDY_BODY_C_KPA, "default"

    silty = layer.soil == "sand" and layer.constants.get("fines_percent", 0) >= SILTY_FINES_PERCENT
    # A clay's storage would hold back the pressure that its test shows it to pass on.
    silty = silty or (layer.soil in ("silt", "clay") and own.get("k_cm_s", 0) >= LEAST_SAND_K_CM_S)
    retention = STANDARD["silty_sand" if silty else rule.retention]
    tests: dict[str, Any] = {key: layer.constants.get(key) for key in (*GRADING, "d70_mm")}
    name = layer.name or layer.soil
    return Soil(
        name=soil_name(name) if name == layer.soil else name,
        retention=retention,
        k_cm_s=values["k_cm_s"],
        specific_storage_1_m=standard_storage_1_m(retention),
        unit_weight_kn_m3=values["unit_weight_kn_m3"],
        c_kpa=round(values["c_kpa"], 3),
        phi_deg=round(values["phi_deg"], 3),
        kind=layer.soil,
        sources=sources,
        logged=not layer.inferred,
        n_value=n_value,
        alluvial=False if _OLDER.search(layer.name) else None,
        **tests,
    )


def read_soil_table(edited: Layer | None = None) -> SoilTable:
    """The table that ships with Teibo, with any rows of the user's copy in place of its own."""
    table = {row.text(SOIL): _rule(row) for row in _rows(read_csv(TABLE_PATH, SOIL_TABLE_FIELDS))}
    for row in _rows(edited) if edited else []:
        if row.text(SOIL) not in table:
            raise row.error(
                "soil is '{soil}'; use one of {choices}", soil=row.text(SOIL), choices=listed(table)
            )
        table[row.text(SOIL)] = _rule(row)
    return table


def _rows(layer: Layer) -> list[Record]:
    return records(layer, (SOIL, _RETENTION, *_DEFAULTS), _CORRELATIONS)


def _rule(row: Record) -> SoilRule:
    if row.text(_RETENTION) not in STANDARD:
        raise row.error(
            "retention is '{retention}'; use {choices}",
            retention=row.text(_RETENTION),
            choices=listed(STANDARD),
        )
    given = (*_DEFAULTS, *filter(row.has, _CORRELATIONS))
    return SoilRule(row.text(_RETENTION), **{field.key: row.number(field) for field in given})
