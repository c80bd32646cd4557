"""A run's inputs as plain values, which its result keeps so that the run can be repeated."""

from __future__ import annotations

import dataclasses
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..core.checks.settings import CheckSettings
from ..core.commands.common import river_inputs
from ..core.commands.parameters import Files, Vector
from ..core.results.result import Result
from ..core.river.settings import RiverSettings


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


def rerun_parameters(result: Result, path: Path) -> dict[str, Any] | None:
    """For `teibo:screen_river`, which keeps the file's decisions. None if they are not known."""
    try:
        sources = json.loads(result.fact("sources"))
        settings = _settings({row["key"]: row["value"] or "" for row in result.record.rows})
    except ValueError:
        return None
    made = sources.pop("OUTPUT", path) if isinstance(sources, dict) else path
    # The file may come from anyone, so it names inputs and nothing else.
    if not isinstance(sources, dict) or not sources or not set(sources) <= SOURCE_KEYS:
        return None
    sources = {
        key: _moved(value, Path(str(made)).parent, path.parent) for key, value in sources.items()
    }
    return {**sources, **settings, "CHECKS": result.fact("checks"), "OUTPUT": str(path)}


def _moved(source: Any, old: Path, new: Path) -> Any:
    """A project that was copied uses its own copies of the inputs, where it has them."""
    if isinstance(source, list):
        return [_moved(each, old, new) for each in source]
    file, bar, options = str(source).partition("|")
    with suppress(ValueError):  # on another drive
        beside = os.path.normpath(new / os.path.relpath(file, old))
        if os.path.isabs(file) and old != new and os.path.exists(beside):
            return beside + bar + options
    return source


def _settings(facts: dict[str, str]) -> dict[str, Any]:
    values = {}
    for field in (*dataclasses.fields(RiverSettings), *dataclasses.fields(CheckSettings)):
        kind: Any = type(field.default)
        if (text := facts.get(field.name)) is not None:
            values[field.name.upper()] = text == str(True) if kind is bool else kind(text)
    return values
