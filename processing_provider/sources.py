"""A run's inputs as plain values, which its result keeps so that the run can be repeated."""

from __future__ import annotations

import os
from typing import Any

from ..core.commands.common import river_inputs
from ..core.commands.parameters import Files, Vector


def field_key(layer: Vector, column: str) -> str:
    """Of the picker for one column of a layer."""
    return f"{layer.processing_key}_{column.upper()}_FIELD"


_INPUTS = river_inputs(without=["decisions"])  # the result holds the current ones itself
FIELD_KEYS = {field_key(e, name) for e in _INPUTS if isinstance(e, Vector) for name in e.columns}
PATH_KEYS = {each.processing_key for each in _INPUTS if isinstance(each, Files)}
SOURCE_KEYS = {*FIELD_KEYS, *(each.processing_key for each in _INPUTS)}


def is_part(value: Any) -> bool:
    """Whether a parameter asks for only some of its layer's features."""
    return bool(
        getattr(value, "selectedFeaturesOnly", False)
        or getattr(value, "featureLimit", -1) != -1
        or getattr(value, "filterExpression", "")
    )


def layer_source(layer: Any, project: Any) -> str | None:
    """Its file, where that says all; else its id in the project, which holds no password."""
    if layer is None:
        return None
    path, bar, options = layer.source().partition("|")
    on_disk = layer.providerType() in ("ogr", "gdal") and os.path.exists(path)
    if on_disk and "option:" not in options and _is_as_stored(layer):
        return os.path.abspath(path) + bar + options
    return str(layer.id()) if project and project.mapLayer(layer.id()) else None


def _is_as_stored(layer: Any) -> bool:
    provider = layer.dataProvider()
    if layer.isSpatial() and layer.crs() != provider.crs():
        return False
    if layer.providerType() == "gdal":
        return not provider.userNoDataValues(1) and (
            provider.useSourceNoDataValue(1) or not provider.sourceHasNoDataValue(1)
        )
    return not layer.isModified() and layer.fields().count() == provider.fields().count()
