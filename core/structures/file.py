"""The structure file, teibo-structure/1."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..base.language import input_error, listed, mark, tr
from ..checks.sabo.kind import SABO_DAM
from ..checks.structure_kind import Kind
from ..checks.walls.kinds import KINDS as WALL_KINDS
from ..errors import InputError
from ..io.text import read_text
from ..section.keys import Keys

FORMAT = "teibo-structure/1"
KINDS = {each.name: each for each in (*WALL_KINDS, SABO_DAM)}
_REMARKS = ("note", "notes", "comment", "description")


@dataclass(frozen=True, eq=False)
class Structure:
    name: str
    kind: Kind
    model: Any  # what the kind has read
    given: Mapping[str, Any]  # the keys as they came
    warnings: tuple[str, ...] = ()


def structure_from_dict(data: Any, where: str, name: str = "") -> Structure:
    """The structure in a file's data; `name` serves if that has none. Raises InputError."""
    keys = Keys(data, where)
    keys.choice("format", [FORMAT])
    kind = KINDS[keys.choice("kind", list(KINDS))]
    own_name = keys.get("name", "")
    if isinstance(own_name, (Mapping, list)):
        raise keys.error("name", "must be text")
    missing = [each.key for each in kind.dimensions if each.required and not keys.has(each.key)]
    if len(missing) > 1:
        raise keys.error(listed(missing), "are missing")
    model = kind.read(keys)
    # A key that is passed over leaves a default in force, which the user may not expect.
    unused = [
        str(key)[:60]
        for key, value in keys.unread().items()
        if key not in _REMARKS and value is not None
    ]
    warnings = (tr("These keys are not used: {keys}", keys=listed(unused[:20])),) * bool(unused)
    return Structure(str(own_name).strip() or name, kind, model, dict(data), warnings)


def read_structure(path: str | Path) -> Structure:
    """Read a structure file. Raises InputError, naming the file, the key and the cause."""

    def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for key, count in Counter(key for key, _ in pairs).items():
            if count > 1:
                raise input_error("{file}: {key:.60} is given twice", file=path, key=key)
        return dict(pairs)

    text = read_text(path)
    try:
        data = json.loads(text, object_pairs_hook=once_each)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:  # a number may be too long, too
        line, cause = getattr(error, "lineno", 1), getattr(error, "msg", type(error).__name__)
        fault = mark("{file}, line {number}: it is not valid JSON: {cause}")
        raise input_error(fault, file=path, number=line, cause=cause) from None
    return structure_from_dict(data, str(path), Path(path).stem)


def is_structure_file(path: Path) -> bool:
    """Whether a path is a structure file, and not a layer. GeoJSON may be named .json too."""
    if path.suffix.lower() != ".json" or not path.is_file():
        return path.suffix.lower() == ".json"
    with path.open("rb") as stream:
        return b'"FeatureCollection"' not in stream.read(2000)


def structure_sources(source: str) -> list[str]:
    """The file or layer itself, or the .json files of a folder."""
    path = Path(source)
    if not path.is_dir():
        return [source]
    inside = sorted(each for each in path.iterdir() if each.suffix.lower() == ".json")
    if not inside:
        raise input_error("{folder}: it holds no structure files (.json)", folder=path)
    return list(map(str, inside))
