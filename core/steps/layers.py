"""The steps' own layers read back, as the engineer may have edited them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..base.language import input_error, listed
from ..base.verdicts import ASSUMED, ERROR, FAIL, MEASURED, NO_DATA, PASS, STATUSES
from ..borings.fields import WARNINGS
from ..checks.criteria import CROSSING
from ..checks.crossings.river import carried_crossings
from ..checks.fields import ADVISORY_VALUE, BASIS, CLAUSE, LIMIT, REASON, STATUS, UNIT, VALUE
from ..checks.findings import Finding
from ..checks.walls.fields import CARRIED_WALLS
from ..io.frame import Frame, coordinates, simple_parts
from ..io.layers import Layer
from ..io.records import Record, records
from ..river.chainage.centerlines import drawn_line, levee_line
from ..river.chainage.fields import BANK, KM, RIVER, STRETCH, bank_of, river_of
from ..river.fields import HISTORY, REACH_ID
from ..river.overlay_layers import history_of
from ..river.stretches import LEVEE, Reach, SectionCut, SubReach
from ..section.model import ALPHA1, alpha2, required_fs
from . import fields as f
from .type_fields import carried_types

_REACH = (REACH_ID, *STRETCH)


def read_reaches(layer: Layer, frame: Frame) -> list[Reach]:
    rows = records(layer, _REACH, (RIVER, *f.CARRIED))
    reaches = [Reach(**_reach(row, layer, frame)) for row in rows]
    _refuse_overlaps(layer.name, reaches)
    return reaches


def read_subreaches(layer: Layer, frame: Frame) -> list[SubReach]:
    """The layer's sub-reaches. Where edits leave the fields at odds, the strictest Fs holds."""
    required = (f.SUBREACH_ID, *_REACH, f.CAUTION_LANDFORM, HISTORY, f.PAST_DAMAGE)
    subreaches: dict[str, SubReach] = {}
    for row in records(layer, required, f.SUBREACH_FIELDS):
        name = row.text(f.SUBREACH_ID)
        if name in subreaches:
            raise row.error(
                "subreach_id {name} is used twice; give each sub-reach its own", name=name
            )
        history = history_of(row) if row.has(HISTORY) else "complex"
        landform, damage = (
            row.has(each) and row.flag(each) for each in (f.CAUTION_LANDFORM, f.PAST_DAMAGE)
        )
        factors = (
            max(ALPHA1[history], row.number_or_none(f.ALPHA_1) or 1),
            max(alpha2(landform, damage), row.number_or_none(f.ALPHA_2) or 1),
        )
        given_fs = row.number_or_none(f.FS_REQUIRED)
        as_made = given_fs in (required_fs(*factors, 1), required_fs(*factors, 2))
        notes: dict[str, Any] = {each.key: row.text_or_blank(each) for each in f.SOURCE_NOTES}
        subreaches[name] = SubReach(
            **_reach(row, layer, frame),
            subreach_id=name,
            body_soil=row.text_or_blank(f.BODY_SOIL) or None,
            foundation_soil=row.text_or_blank(f.FOUNDATION_SOIL) or None,
            caution_landform=landform,
            history=history,
            past_damage=damage,
            alpha1=factors[0],
            alpha2=factors[1],
            fs_required=max(given_fs or 0, 0 if as_made else required_fs(*factors)),
            basis=row.text_or_blank(BASIS) or None,
            crossings=carried_crossings(row),
            classes={group: row.text_or_blank(each) for group, each in f.CLASSES.items()},
            **notes,
        )
    _refuse_overlaps(layer.name, subreaches.values())
    return list(subreaches.values())


def read_cuts(layer: Layer, frame: Frame) -> list[SectionCut]:
    cuts = []
    required = (f.SECTION_ID, f.SUBREACH_ID, BANK, KM)
    for row in records(layer, required, f.CUT_FIELDS):
        parts = simple_parts(row.geometry)
        if not parts or parts[0].geom_type != "LineString":
            raise row.error("a section needs its cut line")
        details: dict[str, Any] = {
            each.key: row.number_or_none(each) for each in (*f.CUT_SIZES, *f.CUT_SOILS)
        }
        details.update({each.key: row.text_or_blank(each) for each in f.CUT_NOTES})
        cuts.append(
            SectionCut(
                row.text(f.SECTION_ID),
                row.text_or_blank(f.SUBREACH_ID),
                river_of(row),
                bank_of(row),
                row.km(KM),
                frame.points(layer, coordinates(parts[0])[:, :2]),
                row.text_or_blank(f.GROUND) or LEVEE,
                **details,
            )
        )
    return cuts


def read_findings(layer: Layer) -> dict[str, list[Finding]]:
    """The table's findings, by section id."""
    findings = defaultdict(list)
    for row in records(layer, (f.SECTION_ID, f.CHECK, STATUS), f.FINDING_FIELDS):
        status = row.text(STATUS)
        value, limit = map(row.number_or_none, (VALUE, LIMIT))
        if status not in STATUSES:
            raise row.error(
                "status is '{status}'; use one of {choices}",
                status=status,
                choices=listed(STATUSES),
            )
        unshown = status in (PASS, FAIL) and None in (value, limit)
        if unshown and row.text(f.CHECK) != CROSSING.check:
            raise row.error(
                "status is {status}, but there is no value and limit to show it", status=status
            )
        findings[row.text(f.SECTION_ID)].append(
            Finding(
                row.text(f.CHECK),
                status,
                value,
                limit,
                unit=row.text_or_blank(UNIT),
                reason=row.text_or_blank(REASON),
                clause=row.text_or_blank(CLAUSE),
                basis=MEASURED if row.text_or_blank(BASIS) == MEASURED else ASSUMED,
                warnings=tuple(row.text_or_blank(WARNINGS).splitlines()),
                question=row.text_or_blank(f.QUESTION),
                advisory_value=row.number_or_none(ADVISORY_VALUE),
            )
        )
    return dict(findings)


def read_checksums(layer: Layer) -> dict[str, set[str]]:
    """The checksums that step 4 left with each section's verdicts; "" for one that has none."""
    checksums = defaultdict(set)
    for row in records(layer, (f.SECTION_ID, STATUS), (f.CHECKSUM,)):
        if row.has(f.CHECKSUM) or row.text(STATUS) not in (ERROR, NO_DATA):
            checksums[row.text(f.SECTION_ID)].add(row.text_or_blank(f.CHECKSUM))
    return dict(checksums)


def _refuse_overlaps(name: str, reaches: Iterable[Reach]) -> None:
    """Pieces of one reach may not share any km, as they do after a split with no new km."""
    ordered = sorted(reaches, key=lambda each: (each.reach_id, each.start_km))
    for a, b in zip(ordered, ordered[1:]):
        if a.reach_id == b.reach_id and b.start_km < a.end_km - 1e-4:
            raise input_error(
                "{file}: two pieces of reach {reach} overlap at km {km:g}; give each its own "
                "start_km and end_km",
                file=name,
                reach=a.reach_id,
                km=b.start_km,
            )


def _reach(row: Record, layer: Layer, frame: Frame) -> dict[str, Any]:
    line = levee_line(drawn_line(row, layer, frame))
    start_km, end_km = np.round(line.knots[[0, -1], 1], 7).tolist()
    return {
        "reach_id": row.text(REACH_ID),
        "river": line.river,
        "bank": line.bank,
        "start_km": start_km,
        "end_km": end_km,
        "xy": line.xy,
        "walls": row.text_or_blank(CARRIED_WALLS),
        **carried_types(row),
    }
