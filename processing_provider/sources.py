"""A run's inputs as plain values, which its result keeps so that the run can be repeated."""

from __future__ import annotations

import os
from typing import Any

from ..core.steps.inputs import LAYER_INPUTS

# The decisions are not among these: the result holds the current ones itself.
_INPUTS = {name.upper(): spec for name, spec in LAYER_INPUTS.items() if name != "decisions"}
VECTOR_KEYS = (*_INPUTS, "BORING_TABLE")
FIELD_KEYS = tuple(
    f"{key}_{column.key.upper()}_FIELD" for key, spec in _INPUTS.items() for column in spec.columns
)
PATH_KEYS = ("SURVEY_FILES", "DEM_FILES", "BORINGS", "FLOOD")
SOURCE_KEYS = {*VECTOR_KEYS, *FIELD_KEYS, *PATH_KEYS, "DEM", "DEM_TILES"}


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
