"""A result GeoPackage, opened again."""

from __future__ import annotations

import dataclasses
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingFeatureSource, QgsVectorLayer

from ..core.base.feedback import Feedback
from ..core.base.language import tr
from ..core.checks.settings import CheckSettings
from ..core.errors import InputError
from ..core.io.layers import Layer
from ..core.results.reading import LAYERS, read_result
from ..core.results.result import Result
from ..core.river.settings import RiverSettings
from . import reading
from .sources import SOURCE_KEYS


def open_result(path: Path, transform_context: Any, feedback: Feedback) -> Result:
    """It opens layers of its own, so any thread may call it."""
    if not path.is_file():
        raise InputError(tr("{file}: there is no such file", file=path))
    names = reading.layer_names(str(path))
    layers = {name: _layer(path, name, transform_context) for name in LAYERS if name in names}
    return read_result(str(path), layers, reading.Reprojector(transform_context), feedback)


def _layer(path: Path, name: str, transform_context: Any) -> Layer:
    options = QgsVectorLayer.LayerOptions(transform_context, False)
    options.skipCrsValidation = True  # which may open a dialog
    vector = QgsVectorLayer(f"{path}|layername={name}", name, "ogr", options)
    if not vector.isValid():
        raise InputError(tr("{file}: it cannot be opened as {key}", file=path, key=name))
    context = QgsProcessingContext()
    return reading.read_layer(QgsProcessingFeatureSource(vector, context), vector)[0]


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
