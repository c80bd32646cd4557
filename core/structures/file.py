"""The structure file, teibo-structure/1."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..base.language import listed, tr
from ..checks.sabo.kind import SABO_DAM
from ..checks.structure_kind import Kind
from ..checks.walls.kinds import KINDS as WALL_KINDS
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
        raise keys.error("name", tr("must be text"))
    missing = [each.key for each in kind.dimensions if each.required and not keys.has(each.key)]
    if len(missing) > 1:
        raise keys.error(listed(missing), tr("are missing"))
    model = kind.read(keys)
    # A key that is passed over leaves a default in force, which the user may not expect.
    unused = [
        str(key)[:60]
        for key, value in keys.unread().items()
        if key not in _REMARKS and value is not None
    ]
    warnings = (tr("These keys are not used: {keys}", keys=listed(unused[:20])),) * bool(unused)
    return Structure(str(own_name).strip() or name, kind, model, dict(data), warnings)
