"""The seepage group's inputs along a river: the landside edge, and the revetments."""

from __future__ import annotations

from collections.abc import Mapping

from ...language import tr
from ...layers import Layer
from ...river.along import Along
from ...river.along.seepage import DISTANCE, EDGE, SeepageAlong
from ...river.profile import Profile
from ...section.model import CLOSED, HELD, OPEN
from ..design_table import read_profile
from ..records import Record
from .erosion_cells import word
from .given import Given
from .revetments import read_revetments

DESIGN_COLUMNS = (EDGE, DISTANCE)
DISTANCES_M = (3.0, 3000.0)
_EDGES = {  # no-tr
    OPEN: "open 開放 無限 半無限",
    HELD: "held 水位一定 水位固定 固定 水位一定境界 水路",
    CLOSED: "closed 行き止まり 行止り 行き止り 不透水 不透水境界 閉 山付き",
}


def asked(layers: Mapping[str, Layer]) -> bool:
    return True


def read(given: Given) -> list[Along]:
    rows = read_profile(given.layers["design"], {EDGE: _edge, DISTANCE: _distance_m})
    return [
        SeepageAlong(Profile(rows, levee.line), revetments)
        for levee, revetments in zip(given.levees, read_revetments(given))
    ]


def _edge(row: Record, column: str) -> str:
    return word(row, column, _EDGES)


def _distance_m(row: Record, column: str) -> float:
    if not row.has(EDGE) or _edge(row, EDGE) == OPEN:
        raise row.error(
            tr("landside_edge_m needs a landside_edge of held (a canal) or closed (a hill)")
        )
    return row.number(column, *DISTANCES_M)
