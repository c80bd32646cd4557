"""How an input layer is declared, the inputs that a shell has opened, and their boring logs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..base.feedback import Feedback
from ..base.language import listed, tr
from ..borings.log import Boring
from ..borings.log_set import BoringSet
from ..borings.reading import read_borings
from ..borings.table import borings_from_layer, soil_names_from_layer
from ..io.field import Field
from ..io.layers import Layer
from .terrain.dem import Raster


@dataclass(frozen=True)
class LayerInput:
    """A vector layer or a table. Its title and text go through `tr` where they are shown."""

    name: str
    title: str
    geometry: str  # "line", "polygon", or "table" for any or none
    text: str
    columns: tuple[Field, ...] = ()  # for each, QGIS lets the user pick a field of another name
    required: bool = False
    rare: bool = False  # few users need it
    template: tuple[Field, ...] | None = None  # where it differs from `columns`; () for none

    @property
    def template_fields(self) -> tuple[Field, ...]:
        return self.columns if self.template is None else self.template


@dataclass
class Inputs:
    """The layers and files of a run, as the command line or QGIS has opened them."""

    layers: Mapping[str, Layer] = field(default_factory=dict)  # by LAYER_INPUTS' names
    dem: Sequence[Raster] = ()
    boring_paths: Sequence[Path] = ()
    boring_tables: Sequence[Layer] = ()
    survey_paths: Sequence[Path] = ()  # national cross-section files
    flood_paths: Sequence[Path] = ()  # the stage record of a flood to run
    files: Sequence[tuple[str, Path]] = ()  # each input's name and file, for the run's record
    sources: Mapping[str, Any] = field(default_factory=dict)  # Processing's values, to run it again

    def into(self, result: Path) -> Inputs:
        """The inputs with the result's path among the sources, so they are found after a move."""
        place = {"OUTPUT": str(result.resolve())} if self.sources else {}
        return replace(self, sources={**self.sources, **place})


def gather_borings(inputs: Inputs) -> BoringSet:
    """The logs of all the files and tables given."""
    mapped = inputs.layers.get("soil_names")
    names = soil_names_from_layer(mapped) if mapped else None
    found = read_borings(inputs.boring_paths, names)
    for layer in inputs.boring_tables:
        found.add(borings_from_layer(layer, names))
    return found


def readable_borings(inputs: Inputs, feedback: Feedback) -> list[Boring]:
    """The logs that can be read, with a warning for each that cannot."""
    found = gather_borings(inputs)
    for refused in found.refused:
        feedback.warn("{fault}; left out", fault=refusal_text(refused.file, refused.error))
    for text in boring_warnings(found):
        feedback.warn(text)
    return found.logs


def refusal_text(file: str, error: str) -> str:
    return error if error.startswith(file) else file + ": " + error


def boring_warnings(found: BoringSet) -> list[str]:
    """The warnings about a set of logs, including soil names that are not recognised."""
    if not found.unknown_names:
        return list(found.warnings)
    names = listed(found.unknown_names)
    return [
        *found.warnings,
        tr("Soil names that are not recognised (map them in soil_names): {names}", names=names),
    ]
