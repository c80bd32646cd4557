"""Checked structures to a GeoPackage that carries its style, and to their report."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import geopandas
import pandas

from ..core.base.feedback import Feedback
from ..core.base.language import tr
from ..core.errors import InputError
from ..core.io.layers import Layer
from ..core.io.safe_writing import staged
from ..core.io.tables import Table, plain_fields, table
from ..core.report.structure_style import dimension_of, structure_styles
from ..core.report.structure_tables import (
    families_of,
    kept_fields,
    own_columns,
    structure_findings,
    verdicts_table,
)
from ..core.report.structures import write_structure_report
from ..core.structures.run import StructureResult, named_apart
from ..core.styles.layers import GEOMETRY_COLUMN
from . import exporting, writing


def write_report(
    results: Sequence[StructureResult],
    files: Sequence[tuple[str, Path]],
    folder: Path,
    feedback: Feedback,
) -> Path:
    xlsx = exporting.writers().xlsx
    return write_structure_report(named_apart(results), files, folder, xlsx, feedback)


def write_structures(
    target: Path, checked: Sequence[tuple[Layer | None, Sequence[StructureResult]]]
) -> None:
    """A layer for each one given (structures, structures_2, ...), one more for any files, and
    the findings of all."""
    files = [each for layer, own in checked if layer is None for each in own]
    groups = [(layer, own) for layer, own in checked if layer and own]
    parts = [*groups, *[(Layer("", ()), files)] * bool(files)]
    results = named_apart([each for _, own in parts for each in own])
    findings, styled, rest = structure_findings(results), [], results
    with staged(target) as path, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about tables that have no CRS
        try:
            for number, (layer, own) in enumerate(parts, 1):
                own, rest = rest[: len(own)], rest[len(own) :]
                name = "structures" if number == 1 else f"structures_{number}"
                verdicts = replace(verdicts_table(own, families_of(own)), name=name)
                write_layer(path, layer, verdicts)
                styled.append((name, list(verdicts.fields), dimension_of(layer)))
            styled.append((findings.name, list(findings.fields), None))
            for each in (findings, structure_styles(styled)):
                writing.write_layer(path, each, "")
        except (RuntimeError, ValueError) as error:
            fault = tr("{file}: it could not be written ({error})", file=target, error=error)
            raise InputError(fault) from None


def write_layer(path: Path, layer: Layer, verdicts: Table) -> None:
    columns = own_columns(layer)
    names = kept_fields(list(columns), [*verdicts.fields, "fid", GEOMETRY_COLUMN, "geometry"])
    own = {name: columns[header] for header, name in names.items()}
    kinds = {name: _kind(values) for name, values in own.items()}
    rows = [
        {**{name: values[index] for name, values in own.items()}, **row}
        for index, row in enumerate(verdicts.rows)
    ]
    whole = table(verdicts.name, plain_fields({**kinds, **verdicts.fields}), rows)
    if dimension_of(layer) is None:
        writing.write_layer(path, replace(whole, fields={**whole.fields, **_wholes(kinds)}), "")
        return
    types = {str: "object", float: "float64", int: "Int64"}
    frame = pandas.DataFrame(whole.rows, dtype=object)
    frame = frame.astype({name: types[kind] for name, kind in whole.fields.items()})
    shapes = [each.geometry for each in layer.features]
    spatial = geopandas.GeoDataFrame(frame, geometry=shapes, crs=layer.crs)
    spatial.to_file(
        path, layer=whole.name, driver="GPKG", index=False, VERSION=writing.GPKG_VERSION
    )


def _kind(values: Sequence[Any]) -> type:
    """Dates and the like become text."""
    kinds = {type(each) for each in values if each is not None}
    return int if kinds == {int} else float if kinds and kinds <= {int, float} else str


def _wholes(kinds: dict[str, type]) -> dict[str, type]:
    """A plain table has no whole numbers."""
    return {name: float for name, kind in kinds.items() if kind is int}
