"""What a result says about the run that made it."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timezone
from pathlib import Path
from typing import Any

from .. import VERSION
from ..base.aligning import padded
from ..base.language import listed, tr
from ..base.terms import term
from ..base.verdicts import ASSUMED, ERROR, FAIL, NO_DATA, NOT_REQUIRED, NOTICE, PASS
from ..checks.groups import group_title
from ..io.tables import Table, table
from ..steps.painting import ScreenedRiver
from .fields import RUN_FIELDS

RESULT_FORMAT = "teibo-result/1"


def run_table(
    options: Mapping[str, Any], files: Sequence[tuple[str, Path]], warnings: Sequence[str]
) -> Table:
    """Rows of key and value; an input's row also has the SHA-256 of its file."""
    facts = {
        "format": RESULT_FORMAT,
        "version": VERSION,
        "created": datetime.now(timezone.utc).isoformat(timespec="seconds"),
        **options,
    }
    rows = [{"key": key, "value": value} for key, value in facts.items()]
    rows += [
        {"key": name, "value": label, "checksum": _sha256(file)}
        for name, path in files
        for label, file in _members(path)
    ]
    rows += [{"key": "warning", "value": text} for text in warnings]
    return table("run", RUN_FIELDS, rows)


def _members(path: Path) -> Iterator[tuple[str, Path]]:
    """A file; a shapefile with its attributes; or the logs and tables in a folder."""
    if path.is_dir():
        for file in sorted(path.rglob("*")):
            if file.suffix.lower() in (".xml", ".csv", ".zip") and file.is_file():
                yield file.relative_to(path.parent).as_posix(), file
        return
    yield path.name, path
    if path.suffix.lower() == ".shp" and path.with_suffix(".dbf").is_file():
        yield path.with_suffix(".dbf").name, path.with_suffix(".dbf")


def _sha256(path: Path) -> str | None:
    """A file's checksum; None for what is not a file, such as a temporary layer."""
    digest = hashlib.sha256()
    try:
        with path.open("rb") as stream:
            while block := stream.read(1 << 20):
                digest.update(block)
    except (OSError, ValueError):
        return None
    return digest.hexdigest()


def summary(screened: ScreenedRiver) -> list[str]:
    """The closing lines of a run: km and sections by verdict."""
    km = screened.km_by_status()
    sections = [section.status for each in screened.subreaches for section in each.sections]
    lines = [
        tr(
            "{reaches} reaches, {subreaches} sub-reaches and {sections} sections, checked for "
            "{groups}",
            reaches=len(screened.reaches),
            subreaches=len(screened.subreaches),
            sections=len(sections),
            groups=listed(group_title(group).lower() for group in screened.groups),
        )
    ]
    for status in (PASS, FAIL, NO_DATA, NOT_REQUIRED, ERROR):
        assumed_km = sum(
            each.subreach.length_km
            for each in screened.subreaches
            if each.status == status and each.basis == ASSUMED
        )
        note = "  " + tr("({km:.2f} km on assumed inputs)", km=assumed_km) if assumed_km else ""
        count = tr("{count:6d} sections", count=sections.count(status))
        lines.append(
            f"  {padded(term(status).lower(), 13)}{km[status]:8.2f} km"
            f"{count}{note if status in (PASS, FAIL) else ''}"
        )
    return [*lines, tr(NOTICE)]
