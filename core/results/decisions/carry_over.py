"""Carrying the engineer's decisions over to a new result, so that none is lost with the old."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...advice.answers import ANSWERS
from ...base.feedback import Feedback
from ...base.language import input_error, tr
from ...errors import InputError
from ...io.layers import Feature, Layer
from ...io.safe_writing import check_target, is_database
from ...river.inputs import Inputs
from .decision import Decision
from .table import read_decisions


def stored_decisions(path: Path) -> Layer | None:
    """The `decisions` table of a GeoPackage. None if there is none, and the file is no result."""
    return _stored_table(path, "decisions", "SELECT * FROM decisions")  # no-tr


def _stored_table(path: Path, name: str, query: str) -> Layer | None:
    if not is_database(path):
        return None
    try:
        with closing(sqlite3.connect(path)) as database:
            database.row_factory = sqlite3.Row
            tables = {row[0] for row in database.execute("SELECT name FROM sqlite_master")}  # no-tr
            if name not in tables:
                return Layer(str(path), []) if {"run", "subreaches"} <= tables else None
            rows = database.execute(query).fetchall()
    except sqlite3.Error as error:
        raise input_error(
            "{file}: it is locked or damaged ({cause})", file=path, cause=error
        ) from None
    features = [Feature(tr("row {number}", number=n), dict(row)) for n, row in enumerate(rows, 1)]
    return Layer(str(path), features)


def with_kept_decisions(
    inputs: Inputs, target: Path, feedback: Feedback, say: Callable[[str], None]
) -> Inputs:
    """The inputs, with the decisions of the result at `target` unless others are given.

    Its answers come too, and show wherever the sections are still the same.
    """
    with suppress(InputError):
        if answers := _stored_table(target, ANSWERS, "SELECT * FROM answers"):  # no-tr
            inputs = replace(inputs, layers={**inputs.layers, ANSWERS: answers})
    given = inputs.layers.get("decisions")
    try:
        layer = stored_decisions(target)
        held = read_decisions(layer) if layer else []
    except InputError as cause:
        if given is None:
            raise input_error(
                "The decisions in the result that would be replaced cannot be read ({cause})."
                " Correct them, write to another file, or drop them with --drop-decisions or"
                " DROP_DECISIONS",
                cause=cause,
            ) from None
        feedback.warn("Decisions that cannot be read are replaced ({cause})", cause=cause)
        return inputs
    if layer is None or not held:
        return inputs
    if given is None:
        say(tr("Decisions kept from {file}: {count}", file=target, count=len(held)))
        return replace(inputs, layers={**inputs.layers, "decisions": layer})
    if lost := _unplaced(held) - _unplaced(read_decisions(given)):
        feedback.warn(
            "{file} holds other decisions than {given}, and the new result leaves them out:"
            " {count}",
            file=target,
            given=given.name,
            count=len(lost),
        )
    return inputs


@contextmanager
def watching_decisions(target: Path) -> Iterator[None]:
    """Raise InputError at the end of a run if the decisions in `target` changed during it."""
    before = _rows(target)
    yield
    if _rows(target) not in (before, []):
        raise input_error(
            "{file}: its decisions changed during the run, so it is kept; run again", file=target
        )


def _rows(target: Path) -> list[Mapping[str, Any]]:
    try:
        layer = stored_decisions(target)
    except InputError:
        return []
    return [row.values for row in layer.features] if layer else []


def check_plain_target(target: Path, inputs: Iterable[tuple[str, Path]]) -> None:
    """`check_target` for a GeoPackage that is no result, and so has no place for decisions."""
    check_target(target, inputs)
    layer = stored_decisions(target)
    if layer and layer.features:
        raise input_error(
            "{file}: it holds decisions, which would be lost; name another file", file=target
        )


def _unplaced(decisions: list[Decision]) -> set[Decision]:
    """The decisions without their lon and lat, which a run adds to those that it is given."""
    return {replace(each, lon=None, lat=None) for each in decisions}
