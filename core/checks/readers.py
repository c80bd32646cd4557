"""Each group's reader: a module with `DESIGN_COLUMNS`, `asked` and `read`."""

from __future__ import annotations

from typing import Any

from ..river.inputs import LAYER_INPUTS
from .erosion import design_table as erosion
from .seepage import river as seepage
from .seismic import design_table as seismic
from .shape import river as shape

READERS: dict[str, Any] = {
    "seepage": seepage,
    "shape": shape,
    "erosion": erosion,
    "seismic": seismic,
}


def columns_of(name: str) -> tuple[str, ...]:
    """The columns of an input for which the user may pick a field."""
    further = [key for reader in READERS.values() for key in reader.DESIGN_COLUMNS]
    return tuple(dict.fromkeys((*LAYER_INPUTS[name].columns, *further * (name == "design"))))
