"""A result GeoPackage's layers, read back."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Mapping
from typing import Any

from ..advice.answers import ANSWERS, read_answers
from ..base.feedback import Feedback
from ..base.language import input_error, tr
from ..base.message_ids import restored
from ..checks.run import chosen_groups
from ..checks.settings import CheckSettings
from ..errors import InputError
from ..io.crs import Reproject
from ..io.frame import Frame
from ..io.layers import Layer
from ..io.tables import table
from ..section.file import section_from_dict
from ..section.model import Section
from ..steps.editing import with_section
from ..steps.layers import read_cuts, read_findings, read_subreaches
from ..steps.painting import ScreenedRiver
from ..steps.river import Options
from ..steps.sectioned import assign_sections
from .decisions.apply import DecidedRiver
from .decisions.table import read_decisions
from .fields import RUN_FIELDS
from .recheck import solve_and_paint
from .record import RESULT_FORMAT
from .result import AUTOMATIC, Result

NEEDED = ("run", "subreaches", "sections", "findings")
LAYERS = (*NEEDED, AUTOMATIC, "decisions", "section_files", ANSWERS)


def read_result(
    name: str, layers: Mapping[str, Layer], reproject: Reproject, feedback: Feedback
) -> Result:
    """The result in a GeoPackage. `layers` are those of LAYERS that the file has."""
    if not set(NEEDED) <= set(layers):
        raise input_error("{file}: it is not the result of a screening", file=name)
    record = table("run", RUN_FIELDS, (restored(row.values) for row in layers["run"].features))
    facts = {row["key"]: row["value"] for row in record.rows}
    if facts.get("format") != RESULT_FORMAT:
        cause = tr(
            "it is in format {found}; this version reads {own}",
            found=facts.get("format"),
            own=RESULT_FORMAT,
        )
        raise InputError(f"{name}: {cause}")
    groups = chosen_groups((facts.get("checks") or "seepage").replace(",", " ").split())
    options = Options(check=_settings(name, facts), groups=groups)

    lines = layers.get(AUTOMATIC) or layers["subreaches"]
    frame = Frame(lines, reproject)
    solved, built = _sections(layers.get("section_files"))
    cuts = [
        with_section(cut, built[cut.section_id]) if cut.section_id in built else cut
        for cut in read_cuts(layers["sections"], frame)
    ]
    automatic = assign_sections(read_subreaches(lines, frame), cuts, feedback)
    decisions = read_decisions(layers["decisions"]) if "decisions" in layers else []
    decided = DecidedRiver(automatic, decisions, options.check.fs_decimals, frame.crs, reproject)
    known = {
        key: (solved.get(key), stored) for key, stored in read_findings(layers["findings"]).items()
    }
    screened, batch = solve_and_paint(decided.parts, known, options, feedback)
    stale = bool(batch.results) or _outline(screened) != _stored_outline(layers["subreaches"])
    answers = read_answers(layers.get(ANSWERS), feedback)
    decision_statuses = decided.decision_statuses
    return Result(
        frame.crs, screened, automatic, decision_statuses, options.check, record, stale, answers
    )


def _outline(screened: ScreenedRiver) -> set[tuple[object, ...]]:
    return {
        (sub.subreach_id, round(sub.end_km, 4), sub.fs_required, each.sectioned.pinned or None)
        for each in screened.subreaches
        for sub in [each.subreach]
    }


def _stored_outline(layer: Layer) -> set[tuple[object, ...]]:
    return {
        (
            row.get("subreach_id"),
            round(row.get("end_km") or 0, 4),
            row.get("fs_required"),
            row.get("section_id") if row.get("pinned") else None,
        )
        for row in (feature.values for feature in layer.features)
    }


def _settings(name: str, facts: Mapping[str, Any]) -> CheckSettings:
    values: dict[str, Any] = {}
    for field in dataclasses.fields(CheckSettings):
        text = facts.get(field.name)
        kind: Any = type(field.default)
        if text is None:
            continue
        try:
            values[field.name] = text == str(True) if kind is bool else kind(text)
        except ValueError:
            raise input_error(
                "{file}: its setting {key} is damaged", file=name, key=field.name
            ) from None
    return CheckSettings(**values)


def _sections(files: Layer | None) -> tuple[dict[str, Section], dict[str, Section]]:
    """The stored sections by id: as they were solved, and as they were built before any edit."""
    solved, built = {}, {}
    for row in files.features if files else ():
        name = row.values["section_id"]
        try:
            texts = {key: row.values.get(key) or "null" for key in ("json", "built_json")}
            data = restored({**row.values, **{k: json.loads(text) for k, text in texts.items()}})
            solved[name] = built[name] = section_from_dict(data["json"], name)
            if data["built_json"]:
                built[name] = section_from_dict(data["built_json"], name)
        except (ValueError, TypeError):
            continue  # its findings stand; a section that was refused has them as errors
    return solved, built
