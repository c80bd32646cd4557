"""A file that was given to the wrong command is refused with the name of the right one."""

from __future__ import annotations

import json
from pathlib import Path

from ..base.language import input_error, tr
from ..checks.section_files import read_section
from ..errors import InputError
from ..io.text import read_text
from ..section.file import FORMAT as SECTION_FORMAT
from ..section.model import Section
from ..structures.file import FORMAT as STRUCTURE_FORMAT

_COMMANDS = {SECTION_FORMAT: "section", STRUCTURE_FORMAT: "structure"}
_LAYER_FILES = (".csv", ".xlsx", ".shp", ".geojson", ".gpkg")


def section_in(path: Path) -> Section:
    try:
        return read_section(path)
    except InputError:
        refuse_other_format(path, SECTION_FORMAT)
        if path.suffix.lower() in _LAYER_FILES and path.is_file():
            cause = tr("{file}: it is a table or a layer, not a section file (.json)", file=path)
            raise InputError(cause) from None
        raise


def refuse_other_format(path: Path, wanted: str) -> None:
    found = str(_format_of(path))
    if found != wanted and found in _COMMANDS:
        raise input_error(
            "{file}: format is '{format}'; give it to teibo {command}",
            file=path,
            format=found,
            command=_COMMANDS[found],
        )


def _format_of(path: Path) -> object:
    try:
        data = json.loads(read_text(path))
    except (InputError, ValueError, RecursionError):  # the command's own reader says why
        return None
    return data.get("format") if isinstance(data, dict) else None
