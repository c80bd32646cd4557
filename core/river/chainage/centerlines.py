"""From the layer of centerlines to levee lines: parts are ordered, and touching lines joined."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ...base.feedback import Feedback
from ...base.language import input_error
from ...io.frame import Frame, coordinates, simple_parts
from ...io.layers import Layer
from ...io.records import Record, records
from .fields import END_KM, RIVER, START_KM, STRETCH, bank_of, river_of
from .line import LeveeLine, lengths_m

TOUCHING_M = 1.0
KM_SLACK = 0.02  # touching ends whose km differ by more belong to different rivers


def drawn_line(record: Record, layer: Layer, frame: Frame) -> DrawnLine:
    """One centerline feature, in the frame's coordinates."""
    parts = simple_parts(record.geometry)
    if not parts:
        raise record.error("it is empty, not a line")
    if any(part.geom_type != "LineString" for part in parts):
        raise record.error("it is a {kind}, not a line", kind=parts[0].geom_type)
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
                "{where}: it repeats {other}; left out", where=row.where, other=lines[key].where
            )
    return list(lines.values())


@dataclass(frozen=True, eq=False)
class DrawnLine:
    """A line feature as the user drew it. `start_km` is at the end nearest its first vertex."""

    where: str
    river: str
    bank: str
    start_km: float
    end_km: float
    parts: Sequence[Floats]


def levee_line(drawn: DrawnLine) -> LeveeLine:
    """One feature's parts chained, and turned to run upstream."""
    parts = [part for part in map(_without_repeats, drawn.parts) if len(part) > 1]
    if not parts:
        raise input_error("{where}: the line has no length", where=drawn.where)
    if abs(drawn.end_km - drawn.start_km) < 1e-6:
        raise input_error(
            "{where}: start_km and end_km are both {start_km:g}",
            where=drawn.where,
            start_km=drawn.start_km,
        )
    first = parts[0][0]
    chain = _chain_parts(parts)
    backward = _apart_m(first, chain[-1][-1]) < _apart_m(first, chain[0][0]) - 1e-6
    if backward != (drawn.start_km > drawn.end_km):
        chain = [part[::-1] for part in chain[::-1]]

    xy = np.vstack(chain)
    s_m = lengths_m(xy)
    joints = np.cumsum([len(part) for part in chain[:-1]], dtype=int)
    gaps = tuple((s_m[i - 1], s_m[i]) for i in joints.tolist() if s_m[i] - s_m[i - 1] > TOUCHING_M)
    low_km, high_km = sorted((drawn.start_km, drawn.end_km))
    ratio = 1000 * (high_km - low_km) / s_m[-1]
    if not 0.02 < ratio < 50:
        raise input_error(
            "{where}: km runs from {low_km:g} to {high_km:g}, but the line is {length_km:.3g}"
            " km long; check the unit of km and the layer's CRS",
            where=drawn.where,
            low_km=low_km,
            high_km=high_km,
            length_km=s_m[-1] / 1000,
        )
    knots = np.array([[0, low_km], [s_m[-1], high_km]])
    return LeveeLine(drawn.where, drawn.river, drawn.bank, _without_repeats(xy), knots, gaps)


def joined(lines: Sequence[LeveeLine]) -> list[LeveeLine]:
    """Lines of one bank that touch end to end, with km running on, as single lines."""
    runs: list[list[LeveeLine]] = []
    for line in sorted(lines, key=lambda each: (each.river, each.bank, each.knots[0, 1])):
        for run in runs:
            last = run[-1]
            if (last.river, last.bank) != (line.river, line.bank):
                continue
            if _apart_m(last.xy[-1], line.xy[0]) <= TOUCHING_M and _km_runs_on(last, line):
                run.append(line)
                break
            _refuse_clash(last, line)
        else:
            runs.append([line])
    return [_merged(run) for run in runs]


def _km_runs_on(last: LeveeLine, line: LeveeLine) -> bool:
    end_km = last.knots[-1, 1]
    return bool(abs(end_km - line.knots[0, 1]) <= KM_SLACK and line.knots[-1, 1] > end_km)


def _refuse_clash(last: LeveeLine, line: LeveeLine) -> None:
    """Splitting a feature in a GIS copies its km to both halves."""
    touch = min(_apart_m(last.xy[-1], line.xy[0]), _apart_m(last.xy[0], line.xy[-1])) <= TOUCHING_M
    if touch and np.allclose(last.knots[[0, -1], 1], line.knots[[0, -1], 1]):
        raise input_error(
            "{where}: it continues {last} but has the same start_km and end_km; give each its own",
            where=line.where,
            last=last.where,
        )


def _merged(run: list[LeveeLine]) -> LeveeLine:
    xy = np.vstack([line.xy for line in run])
    starts_m = lengths_m(xy)[np.cumsum([0] + [len(line.xy) for line in run[:-1]])]
    knots = [line.knots[1:] + np.array([at_m, 0]) for line, at_m in zip(run, starts_m)]
    gaps = tuple((a + at_m, b + at_m) for line, at_m in zip(run, starts_m) for a, b in line.gaps)
    first = run[0]
    all_knots = np.vstack([first.knots[:1], *knots])
    return LeveeLine(first.where, first.river, first.bank, _without_repeats(xy), all_knots, gaps)


def _chain_parts(parts: list[Floats]) -> list[Floats]:
    """Add the nearest loose part to either end, until none is left."""
    chain, loose = [parts[0]], parts[1:]
    while loose:
        ends = np.array([part[[0, -1]] for part in loose])
        tips = np.array([chain[-1][-1], chain[0][0]])
        apart = np.linalg.norm(ends[None] - tips[:, None, None], axis=-1)
        at_head, index, reverse = np.unravel_index(np.argmin(apart), apart.shape)
        part = loose.pop(index)[:: -1 if reverse else 1]
        chain = [part[::-1], *chain] if at_head else [*chain, part]
    return chain


def _without_repeats(xy: Floats) -> Floats:
    return xy[np.diff(lengths_m(xy), prepend=-1) > 1e-6, :2]


def _apart_m(a: Floats, b: Floats) -> float:
    return float(np.hypot(*(a - b)))
