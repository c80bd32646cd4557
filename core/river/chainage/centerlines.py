"""The layer of centerlines."""

from __future__ import annotations

from ...base.feedback import Feedback
from ...base.language import tr
from ...io.frame import Frame, coordinates, simple_parts
from ...io.layers import Layer
from ...io.records import Record, records
from .fields import END_KM, RIVER, START_KM, STRETCH, bank_of, river_of
from .joining import DrawnLine


def drawn_line(record: Record, layer: Layer, frame: Frame) -> DrawnLine:
    """One centerline feature, in the frame's coordinates."""
    parts = simple_parts(record.geometry)
    if not parts:
        raise record.error(tr("it is empty, not a line"))
    if any(part.geom_type != "LineString" for part in parts):
        raise record.error(tr("it is a {kind}, not a line", kind=parts[0].geom_type))
    xy = [frame.points(layer, coordinates(part)[:, :2]) for part in parts]
    km = record.km(START_KM), record.km(END_KM)
    return DrawnLine(record.where, river_of(record), bank_of(record), *km, xy)


def read_centerlines(layer: Layer, frame: Frame, feedback: Feedback) -> list[DrawnLine]:
    """The layer's centerlines as drawn. A repeated feature is left out, with a warning."""
    lines: dict[object, DrawnLine] = {}
    for row in records(layer, STRETCH, (RIVER,)):
        drawn = drawn_line(row, layer, frame)
        key = drawn.river, drawn.bank, drawn.start_km, drawn.end_km, row.geometry.wkb
        if lines.setdefault(key, drawn) is not drawn:
            feedback.warn(
                tr("{where}: it repeats {other}; left out", where=row.where, other=lines[key].where)
            )
    return list(lines.values())
