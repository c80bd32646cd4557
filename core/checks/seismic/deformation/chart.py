"""G1/σ'c of liquefied soil (河川構造物の耐震性能照査指針・解説 Ⅱ 堤防編 図-解6.4.1)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ....base.arrays import Bools, Floats
from ....base.language import input_error, tr
from ....errors import InputError
from ....section.keys import Keys
from ..fields import CHART_FIELDS

MOST_POINTS = 1000


class Point(NamedTuple):
    fl: float
    rl: float
    g1_ratio: float


class FittedCurve(NamedTuple):
    """log10(G1/σ'c) = constant + per_rl·RL + per_fl·FL."""

    constant: float
    per_rl: float
    per_fl: float

    def ratio(self, fl: Floats, rl: Floats | float) -> Floats:
        return 10 ** (self.constant + self.per_rl * np.minimum(rl, 1) + self.per_fl * fl)


DEFAULT_CURVE = FittedCurve(-1.17, 2.8, 1.0)  # from benchmarks/stiffness_fit.py


@dataclass(frozen=True)
class Chart:
    """A curve over FL for each RL, read on a logarithmic scale.

    Above its ends it is held, and below them it goes on falling. Holding it there would stiffen the
    loosest soil.
    """

    points: tuple[Point, ...]

    @property
    def curves(self) -> dict[float, tuple[Floats, Floats]]:
        """FL and the logarithm of the ratio, by rising RL."""
        fl, rl, ratio = np.array(sorted(self.points)).T
        return {each: (fl[rl == each], np.log(ratio[rl == each])) for each in np.unique(rl)}

    def ratio(self, fl: Floats, rl: Floats) -> Floats:
        curves = self.curves
        on_curves = np.array(
            [_interpolate(fl, knots, logs[:, None]) for knots, logs in curves.values()]
        )
        # Curves that were carried past their ends may cross; the softer one counts.
        on_curves = np.minimum.accumulate(on_curves[::-1])[::-1]
        return np.exp(_interpolate(rl, np.array(list(curves)), on_curves))

    def below(self, fl: Floats, rl: Floats) -> Bools:
        """Where FL or RL lies below the chart, which then has to be extrapolated."""
        curves = self.curves
        levels, first_fl = list(curves), np.array([knots[0] for knots, _ in curves.values()])
        between = np.interp(rl, levels, np.arange(len(levels)))
        beside = np.array([np.floor(between), np.ceil(between)], int)  # the curves that are read
        return (rl < levels[0]) | (fl < first_fl[beside].max(axis=0))


def chart_of(points: Iterable[Point], where: str) -> Chart:
    """A chart of these points. Raises InputError if they cannot be the guideline's."""
    chart = Chart(tuple(sorted(set(points))))
    if len(chart.points) > MOST_POINTS:
        cause = tr(
            "has {count} entries; the limit is {most}", count=len(chart.points), most=MOST_POINTS
        )
        raise InputError(f"{where}: {cause}")
    if len({point.rl for point in chart.points}) < 2:
        raise input_error("{where}: give curves for at least two values of rl", where=where)
    for rl, (fl, logs) in chart.curves.items():
        if len(fl) < 2 or not np.diff(fl).all():
            text = tr(
                "{where}: rl {rl:g} needs two or more points, each at another fl",
                where=where,
                rl=rl,
            )
            raise InputError(text)
        if (np.diff(logs) < 0).any():
            raise input_error(
                "{where}: at rl {rl:g}, g1_ratio falls after fl {fl:g}; it must rise with fl",
                where=where,
                rl=rl,
                fl=fl[np.argmax(np.diff(logs) < 0)],
            )
    for (low, looser), (high, denser) in combinations(chart.curves.items(), 2):
        fl = np.r_[looser[0], denser[0]]
        on_looser, on_denser = (np.interp(fl, *each, np.nan, np.nan) for each in (looser, denser))
        if (crossed := fl[on_looser > on_denser + 1e-9]).size:
            raise input_error(
                "{where}: at fl {fl:g}, g1_ratio is lower for rl {high:g} than for rl {low:g};"
                " it must rise with rl",
                where=where,
                fl=crossed[0],
                high=high,
                low=low,
            )
    return chart


def read_chart(keys: Keys, key: str) -> Chart:
    """Read a section file's chart: a list of objects with fl, rl and g1_ratio."""
    where = f"{keys.where}, {key}"
    rows = (Keys(x, f"{where} {n}") for n, x in enumerate(keys.items(key, MOST_POINTS), 1))
    return chart_of((Point(*map(row.within, CHART_FIELDS)) for row in rows), where)


def write_chart(chart: Chart) -> list[dict[str, float]]:
    return [point._asdict() for point in chart.points]


def _interpolate(at: Floats, knots: Floats, logs: Floats) -> Floats:
    """Interpolate `logs` [knot, place]; below the knots, by the steeper of first and mean slope."""
    shares = np.clip((at - knots[:-1, None]) / np.diff(knots)[:, None], 0, 1)
    slope = np.maximum(*((logs[end] - logs[0]) / (knots[end] - knots[0]) for end in (1, -1)))
    within = logs[0] + (shares * np.diff(logs, axis=0)).sum(axis=0)
    return within - slope * np.maximum(knots[0] - at, 0)
