"""Section files on disk."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from pathlib import Path
from weakref import WeakKeyDictionary

from ..base.language import input_error
from ..base.message_ids import MESSAGE_IDS, ids_text
from ..errors import InputError
from ..io.safe_writing import staged
from ..io.text import read_text
from ..section.file import section_from_dict, section_to_dict
from ..section.model import Section
from .groups import GROUPS

# A result is saved after each decision, and few of its sections change.
_TEXTS: WeakKeyDictionary[Section, str] = WeakKeyDictionary()


def read_section(path: str | Path) -> Section:
    """Read one file. Raises InputError, naming the file, the key and the cause."""
    try:
        data = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        raise input_error(
            "{file}, line {number}: it is not valid JSON: {cause}",
            file=path,
            number=error.lineno,
            cause=error.msg,
        ) from None
    except RecursionError:
        raise input_error(
            "{file}: it is nested too deeply to be a section file", file=path
        ) from None
    section = section_from_dict(data, str(path), Path(path).stem)
    try:
        for group in GROUPS.values():
            if group.validate:
                group.validate(section)
    except InputError as error:
        raise InputError(f"{path}: " + str(error)) from None
    return section


def section_text(section: Section) -> str:
    """JSON with each point on one line, so that a person can edit it."""
    if section not in _TEXTS:
        text = json.dumps(section_to_dict(section), ensure_ascii=False, indent=1)
        _TEXTS[section] = (
            re.sub(r"\[\n +(-?[\d.e+-]+),\n +(-?[\d.e+-]+)\n +\]", r"[\1, \2]", text) + "\n"
        )
    return _TEXTS[section]


def write_section(section: Section, path: str | Path) -> None:
    """The ids of its messages take the last line, out of an editor's way."""
    text = section_text(section)
    if ids := ids_text(section_to_dict(section)):
        text = text.removesuffix("\n}\n") + f',\n "{MESSAGE_IDS}": {ids}\n}}\n'
    Path(path).write_text(text, encoding="utf-8")


def section_paths(paths: Sequence[str | Path]) -> list[Path]:
    """The files themselves, and the .json files of any folders."""
    found = []
    for path in map(Path, paths):
        inside = [each for each in path.glob("*") if each.suffix.lower() == ".json"]
        if path.is_dir() and not inside:
            raise input_error("{folder}: it holds no section files (.json)", folder=path)
        found += sorted(inside) if path.is_dir() else [path]
    return found


def write_sections(sections: Sequence[Section], folder: Path) -> None:
    """One file for each section, named after it. Other files in the folder stay."""
    for section in sections:
        with staged(folder / f"{section.name}.json") as path:
            write_section(section, path)
