"""Structure files on disk."""

from __future__ import annotations

import json
from collections import Counter
from pathlib import Path
from typing import Any

from ..base.language import mark, tr
from ..errors import InputError
from ..io.text import read_text
from .file import Structure, structure_from_dict


def read_structure(path: str | Path) -> Structure:
    """Read a structure file. Raises InputError, naming the file, the key and the cause."""

    def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for key, count in Counter(key for key, _ in pairs).items():
            if count > 1:
                raise InputError(tr("{file}: {key:.60} is given twice", file=path, key=key))
        return dict(pairs)

    text = read_text(path)
    try:
        data = json.loads(text, object_pairs_hook=once_each)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:  # a number may be too long, too
        line, cause = getattr(error, "lineno", 1), getattr(error, "msg", type(error).__name__)
        fault = mark("{file}, line {number}: it is not valid JSON: {cause}")
        raise InputError(tr(fault, file=path, number=line, cause=cause)) from None
    return structure_from_dict(data, str(path), Path(path).stem)


def is_structure_file(path: Path) -> bool:
    """Whether a path is a structure file, and not a layer. GeoJSON may be named .json too."""
    if path.suffix.lower() != ".json" or not path.is_file():
        return path.suffix.lower() == ".json"
    with path.open("rb") as stream:
        return b'"FeatureCollection"' not in stream.read(2000)


def structure_paths(path: Path) -> list[Path]:
    """The file itself, or the .json files of a folder."""
    if not path.is_dir():
        return [path]
    inside = sorted(each for each in path.iterdir() if each.suffix.lower() == ".json")
    if not inside:
        raise InputError(tr("{folder}: it holds no structure files (.json)", folder=path))
    return inside
