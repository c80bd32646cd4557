"""The groups of checks. A new one is a folder beside this file, and a line of FOLDERS."""

from __future__ import annotations

from importlib import import_module

from ..base.language import tr
from . import criteria
from .group import Group
from .open_questions import COMMON_TOPICS

# The group.py of each declares GROUP. Results list them in this order.
FOLDERS = [
    "seepage",
    "shape",
    "erosion",
    "seismic",
    "walls",
]
_DECLARED: list[Group] = [import_module(f".{name}.group", __package__).GROUP for name in FOLDERS]
GROUPS = {group.name: group for group in _DECLARED}

CRITERIA = {
    criterion.check: criterion
    for own in (*(group.all_criteria for group in _DECLARED), criteria.OF_NO_GROUP)
    for criterion in own
}
TOPICS = {code: title for group in _DECLARED for code, title in group.topics.items()}
TOPICS.update(COMMON_TOPICS)
STAGED = {name: group.stages for name, group in GROUPS.items() if group.stages}


def group_title(name: str) -> str:
    """A name that this version does not know is shown as it is."""
    return tr(GROUPS[name].title) if name in GROUPS else name
