"""Changes to the layers of a section cut from a river, carried over to the logs that it holds."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...base.language import listed, tr
from ...section import ground
from ...section.column import SoilColumn, SptTest, Stratum
from ...section.keys import Keys
from ...section.model import Section
from ...section.soil import GRADING, Soil
from ...section.soil_keys import without_none, write_properties
from .column_keys import validate_soil

_OWN_KEYS = ("n_value", *GRADING, "alluvial")
_SEAM_M = 0.01


class _Edit(NamedTuple):
    name: str  # as it is now
    logged_name: str
    in_body: bool
    top_z_m: float  # under the middle of the crest
    bottom_z_m: float
    values: Mapping[str, Any]


def with_values_as_cut(section: Section) -> Section:
    """Each layer records its present values in `as_cut`, so that a later edit shows."""

    def with_values(soil: Soil) -> Soil:
        return replace(soil, as_cut={"name": soil.name, **_values(soil)})

    return replace(
        section, layers=tuple(replace(x, soil=with_values(x.soil)) for x in section.layers)
    )


def with_edits(
    columns: Sequence[SoilColumn], section: Section
) -> tuple[list[SoilColumn], list[str]]:
    """The columns, and a warning for each changed layer."""
    found, warnings = list(columns), []
    for edit in _edits(section):
        changed = [_applied(column, edit) for column in found]
        values = listed(f"{key} {value}" for key, value in edit.values.items())
        if any(changed):
            text = tr(
                "{soil}: {values}, as changed, is used for earthquakes in place of the log",
                soil=edit.name,
                values=values,
            )
        else:
            text = tr(
                "{soil}: {values}, as changed, is not used for earthquakes; no log has that layer",
                soil=edit.name,
                values=values,
            )
        warnings.append(text)
        found = [new or old for new, old in zip(changed, found)]
    return found, warnings


def _values(soil: Soil) -> dict[str, Any]:
    """What an edit can carry over, by its key in the section file."""
    values = {"soil": soil.kind or None, "unit_weight_kn_m3": soil.unit_weight_kn_m3}
    tests = {key: getattr(soil, key) for key in _OWN_KEYS}
    return without_none({**values, "k_cm_s": soil.kv_cm_s, **tests})


def _edits(section: Section) -> Iterator[_Edit]:
    x_m, top_z_m = float(np.mean(section.shoulders_x_m)), section.crest_z_m
    for layer in section.layers:
        soil, bottom_z_m = layer.soil, min(float(ground.level(layer.bottom_xz_m, x_m)), top_z_m)
        if "as_cut" in (written := write_properties(soil)):
            validate_soil(soil)
            before = Keys(written["as_cut"], f"{soil.name}, as_cut").data
            if values := {k: v for k, v in _values(soil).items() if v != before.get(k)}:
                names = soil.name, str(before.get("name"))
                yield _Edit(*names, layer.part == "body", top_z_m, bottom_z_m, values)
        top_z_m = bottom_z_m


def _applied(column: SoilColumn, edit: _Edit) -> SoilColumn | None:
    """The column with the edit made in one stratum: that of the layer's name and part which
    shares most of its depth. None if there is no such stratum."""
    floor_z_m = column.body_bottom_z_m
    if floor_z_m is not None:
        floor_z_m += column.sunk_m * column.sunk_guessed
        column = _split(column, floor_z_m)
    shared_m = {
        index: min(top_z_m, edit.top_z_m) - max(stratum.bottom_z_m, edit.bottom_z_m)
        for index, (top_z_m, stratum) in enumerate(zip(column.tops_z_m, column.strata))
        if stratum.soil.name == edit.logged_name
        and edit.in_body == (floor_z_m is not None and top_z_m > floor_z_m + _SEAM_M)
    }
    index = max(shared_m, key=shared_m.__getitem__, default=None)
    if index is None or shared_m[index] < _SEAM_M:
        return None
    old, own_tests = column.strata[index], column.spt_by_stratum[index]
    soil = replace(
        old.soil,
        kind=edit.values.get("soil", old.soil.kind),
        described=old.soil.described or "soil" in edit.values,
        sources={key: each for key, each in old.soil.sources.items() if key not in edit.values},
        **{key: value for key, value in edit.values.items() if key != "soil"},
    )
    grading = {key: value for key, value in edit.values.items() if key in GRADING}
    spt = (
        SptTest(test.z_m, edit.values.get("n_value", test.n_value), {**test.grading, **grading})
        if test in own_tests
        else test
        for test in column.spt
    )
    strata = *column.strata[:index], Stratum(soil, old.bottom_z_m), *column.strata[index + 1 :]
    return replace(column, strata=strata, spt=tuple(spt))


def _split(column: SoilColumn, z_m: float) -> SoilColumn:
    """One logged layer may be both body and foundation; a part without a test keeps its mean N."""
    strata = []
    for index, (top_z_m, stratum) in enumerate(zip(column.tops_z_m, column.strata)):
        if stratum.bottom_z_m + _SEAM_M < z_m < top_z_m - _SEAM_M:
            soil = replace(stratum.soil, n_value=column.n_value(index))
            strata += [Stratum(soil, z_m), Stratum(soil, stratum.bottom_z_m)]
        else:
            strata.append(stratum)
    return replace(column, strata=tuple(strata))
