"""The steps' own layers read back, as the engineer may have edited them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..base.language import listed, tr
from ..base.verdicts import ASSUMED, ERROR, FAIL, MEASURED, NO_DATA, PASS, STATUSES
from ..checks.criteria import CROSSING
from ..checks.crossings.layer import carried_crossings
from ..checks.findings import Finding
from ..errors import InputError
from ..io.frame import Frame, coordinates, simple_parts
from ..io.layers import Layer
from ..io.records import Record, records
from ..river.chainage.centerlines import drawn_line, river_of
from ..river.chainage.joining import levee_line
from ..river.stretches import LEVEE, Cut, Reach, SubReach
from ..section.model import ALPHA1, alpha2, required_fs
from .tables import CLASS_FIELDS
from .type_fields import carried_types

_RANGE = ("reach_id", "bank", "start_km", "end_km")
_CARRIED = ("river", "walls", "levee_type", "type_spans")
_SOILS = ("body_soil", "foundation_soil")
_NOTES = ("history_note", "landform_note", "damage_note")
_CAUTION = ("caution_landform", "history", "past_damage")


def read_reaches(layer: Layer, frame: Frame) -> list[Reach]:
    rows = records(layer, _RANGE, _CARRIED)
    reaches = [Reach(**_reach(row, layer, frame)) for row in rows]
    _refuse_overlaps(layer.name, reaches)
    return reaches


def read_subreaches(layer: Layer, frame: Frame) -> list[SubReach]:
    """Where edits leave the fields at odds, the strictest required Fs holds."""
    optional = (
        *_CARRIED,
        *_SOILS,
        "alpha1",
        "alpha2",
        "fs_required",
        "basis",
        *_NOTES,
        *CLASS_FIELDS,
    )
    subreaches: dict[str, SubReach] = {}
    for row in records(layer, ("subreach_id", *_RANGE, *_CAUTION), (*optional, "crossings")):
        name = row.text("subreach_id")
        if name in subreaches:
            raise row.error(
                tr("subreach_id {name} is used twice; give each sub-reach its own", name=name)
            )
        history = row.history() if row.has("history") else "complex"
        landform, damage = (row.has(key) and row.flag(key) for key in _CAUTION[::2])
        factors = (
            max(ALPHA1[history], _number(row, "alpha1", 1, 3) or 1),
            max(alpha2(landform, damage), _number(row, "alpha2", 1, 3) or 1),
        )
        given_fs = _number(row, "fs_required", 1, 10)
        as_made = given_fs in (required_fs(*factors, 1), required_fs(*factors, 2))
        notes: dict[str, Any] = {key: _text(row, key) for key in _NOTES}
        subreaches[name] = SubReach(
            **_reach(row, layer, frame),
            subreach_id=name,
            body_soil=_text(row, "body_soil") or None,
            foundation_soil=_text(row, "foundation_soil") or None,
            caution_landform=landform,
            history=history,
            past_damage=damage,
            alpha1=factors[0],
            alpha2=factors[1],
            fs_required=max(given_fs or 0, 0 if as_made else required_fs(*factors)),
            basis=_text(row, "basis") or None,
            crossings=carried_crossings(row),
            classes={group: _text(row, key) for key, group in CLASS_FIELDS.items()},
            **notes,
        )
    _refuse_overlaps(layer.name, subreaches.values())
    return list(subreaches.values())


def read_cuts(layer: Layer, frame: Frame) -> list[Cut]:
    sizes = ("height_m", "crest_z_m", "crest_width_m", "soils_start_km", "soils_end_km")
    notes = ("missing", "borings", "assumed", "warnings", "question")
    cuts = []
    required = ("section_id", "subreach_id", "bank", "km")
    for row in records(layer, required, ("river", "ground", *sizes, *notes)):
        parts = simple_parts(row.geometry)
        if not parts or parts[0].geom_type != "LineString":
            raise row.error(tr("a section needs its cut line"))
        details: dict[str, Any] = {key: _number(row, key) for key in sizes}
        details.update({key: _text(row, key) for key in notes})
        cuts.append(
            Cut(
                row.text("section_id"),
                _text(row, "subreach_id"),
                river_of(row),
                row.bank(),
                row.km(),
                frame.points(layer, coordinates(parts[0])[:, :2]),
                _text(row, "ground") or LEVEE,
                **details,
            )
        )
    return cuts


def read_findings(layer: Layer) -> dict[str, list[Finding]]:
    """By section id."""
    findings = defaultdict(list)
    texts = ("unit", "reason", "clause", "basis", "warnings", "question")
    optional = ("value", "limit", "advisory_value", *texts)
    for row in records(layer, ("section_id", "check", "status"), optional):
        status, value, limit = row.text("status"), _number(row, "value"), _number(row, "limit")
        if status not in STATUSES:
            raise row.error(
                tr(
                    "status is '{status}'; use one of {choices}",
                    status=status,
                    choices=listed(STATUSES),
                )
            )
        if (
            status in (PASS, FAIL)
            and None in (value, limit)
            and row.text("check") != CROSSING.check
        ):
            raise row.error(
                tr("status is {status}, but there is no value and limit to show it", status=status)
            )
        findings[row.text("section_id")].append(
            Finding(
                row.text("check"),
                status,
                value,
                limit,
                unit=_text(row, "unit"),
                reason=_text(row, "reason"),
                clause=_text(row, "clause"),
                basis=MEASURED if _text(row, "basis") == MEASURED else ASSUMED,
                warnings=tuple(_text(row, "warnings").splitlines()),
                question=_text(row, "question"),
                advisory_value=_number(row, "advisory_value"),
            )
        )
    return dict(findings)


def read_checksums(layer: Layer) -> dict[str, set[str]]:
    """Those that step 4 left with each section's verdicts; "" for a verdict that has none."""
    checksums = defaultdict(set)
    for row in records(layer, ("section_id", "status"), ("checksum",)):
        if row.has("checksum") or row.text("status") not in (ERROR, NO_DATA):
            checksums[row.text("section_id")].add(_text(row, "checksum"))
    return dict(checksums)


def _refuse_overlaps(name: str, reaches: Iterable[Reach]) -> None:
    """Pieces of one reach may not share any km, as they do after a split with no new km."""
    ordered = sorted(reaches, key=lambda each: (each.reach_id, each.start_km))
    for a, b in zip(ordered, ordered[1:]):
        if a.reach_id == b.reach_id and b.start_km < a.end_km - 1e-4:
            raise InputError(
                tr(
                    "{file}: two pieces of reach {reach} overlap at km {km:g}; give each its own "
                    "start_km and end_km",
                    file=name,
                    reach=a.reach_id,
                    km=b.start_km,
                )
            )


def _reach(row: Record, layer: Layer, frame: Frame) -> dict[str, Any]:
    line = levee_line(drawn_line(row, layer, frame))
    start_km, end_km = np.round(line.knots[[0, -1], 1], 7).tolist()
    return {
        "reach_id": row.text("reach_id"),
        "river": line.river,
        "bank": line.bank,
        "start_km": start_km,
        "end_km": end_km,
        "xy": line.xy,
        "walls": _text(row, "walls"),
        **carried_types(row),
    }


def _text(row: Record, column: str) -> str:
    return row.text(column) if row.has(column) else ""


def _number(row: Record, column: str, low: float = -1e12, high: float = 1e12) -> float | None:
    return row.number(column, low, high) if row.has(column) else None
