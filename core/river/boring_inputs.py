"""The boring logs of all the inputs that a shell has opened."""

from __future__ import annotations

from ..base.feedback import Feedback
from ..base.language import listed, tr
from ..borings.log import Boring
from ..borings.reading import BoringSet, read_borings
from ..borings.table import borings_from_layer, soil_names_from_layer
from .inputs import Inputs


def gather_borings(inputs: Inputs) -> BoringSet:
    """The logs of all the files and tables given."""
    mapped = inputs.layers.get("soil_names")
    names = soil_names_from_layer(mapped) if mapped else None
    found = read_borings(inputs.boring_paths, names)
    for layer in inputs.boring_tables:
        more = borings_from_layer(layer, names)
        found.logs += more.logs
        found.refused += more.refused
        found.warnings += more.warnings
    return found


def readable_borings(inputs: Inputs, feedback: Feedback) -> list[Boring]:
    """The logs that can be read, with a warning for each that cannot."""
    found = gather_borings(inputs)
    for refused in found.refused:
        feedback.warn(tr("{fault}; left out", fault=refusal_text(refused.file, refused.error)))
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
