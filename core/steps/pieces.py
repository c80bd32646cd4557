"""The pieces that a reach is divided into, and the removal of those that are too short."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..river.chainage.line import LeveeLine
from ..section.model import ALPHA1, alpha2

ROUNDING_M = 1e-3


class Ruler:
    """Lengths along a line by the map or by the official km, whichever `pick` takes.

    On a bend the two differ, and a limit on length has to hold in both.
    """

    def __init__(self, line: LeveeLine, pick: Callable[..., np.ndarray] = np.minimum) -> None:
        map_m, km = np.diff(line.knots, axis=0).T
        self._s_m = line.knots[:, 0]
        self._read_m = np.r_[0, np.cumsum(pick(map_m, np.clip(1000 * km, map_m / 2, 2 * map_m)))]

    def length_m(self, start_m: float, end_m: float) -> float:
        return float(np.diff(np.interp([start_m, end_m], self._s_m, self._read_m))[0])

    def moved(self, s_m: float, by_m: float) -> float:
        read_m = np.interp(s_m, self._s_m, self._read_m) + by_m
        return float(np.interp(read_m, self._read_m, self._s_m))


@dataclass(frozen=True)
class Traits:
    """The properties that are the same all along a sub-reach."""

    body_soil: str | None
    foundation_soil: str | None
    caution_landform: bool
    history: str
    past_damage: bool
    sluices: frozenset[Hashable]
    # The soils, works, revetments and the like that it holds. Which of two is the stricter is not
    # known until they are solved, so a piece that holds both gets a section in each.
    compositions: frozenset[Hashable]

    def united(self, other: Traits) -> Traits:
        """The stricter of the two in every respect."""
        return Traits(
            self.body_soil or other.body_soil,
            self.foundation_soil or other.foundation_soil,
            self.caution_landform or other.caution_landform,
            max(self.history, other.history, key=ALPHA1.__getitem__),
            self.past_damage or other.past_damage,
            self.sluices | other.sluices,
            self.compositions | other.compositions,
        )

    def covers(self, other: Traits) -> bool:
        """Whether a piece with the other's traits can join this one, and change nothing in it."""
        return self.united(other) == self


@dataclass(frozen=True)
class Piece:
    """A stretch of a reach with the same traits all along: a sub-reach in the making."""

    start_m: float
    end_m: float
    traits: Traits


def without_slivers(pieces: Sequence[Piece], ruler: Ruler, shortest_m: float) -> list[Piece]:
    """The pieces, with none shorter than `shortest_m`.

    A short piece joins a neighbour that covers it. Failing one, it grows into its neighbours and
    takes on what is stricter in them: so nothing is lost, and it paints little.
    """
    pieces = _alike_joined(pieces)
    while len(pieces) > 1:
        lengths_m = [ruler.length_m(each.start_m, each.end_m) for each in pieces]
        short = [at for at, each_m in enumerate(lengths_m) if each_m < shortest_m - ROUNDING_M]
        if not short:
            break
        hosted = next(((at, host) for at in short if (host := _host(pieces, at))), None)
        if hosted:
            pieces[hosted[0]] = replace(pieces[hosted[0]], traits=hosted[1])
        else:
            _grow(pieces, short[0], [each_m - shortest_m for each_m in lengths_m], ruler)
        pieces = _alike_joined(pieces)
    return pieces


def _beside(pieces: Sequence[Piece], at: int) -> list[int]:
    return [each for each in (at - 1, at + 1) if 0 <= each < len(pieces)]


def _host(pieces: Sequence[Piece], at: int) -> Traits | None:
    """The traits of a neighbour that a piece can join: the laxer, for fewer false alarms."""
    beside = (pieces[each].traits for each in _beside(pieces, at))
    hosts = [traits for traits in beside if traits.covers(pieces[at].traits)]
    return min(hosts, key=_demands, default=None)


def _demands(traits: Traits) -> tuple[int, int, float]:
    alphas = ALPHA1[traits.history] * alpha2(traits.caution_landform, traits.past_damage)
    return len(traits.sluices), len(traits.compositions), alphas


def _grow(pieces: list[Piece], at: int, spare_m: Sequence[float], ruler: Ruler) -> None:
    """Lengthen a piece into a neighbour, the laxer by preference, as far as that can spare."""
    piece = pieces[at]
    roomy = [each for each in _beside(pieces, at) if spare_m[each] > ROUNDING_M]
    side = min(
        roomy or _beside(pieces, at),
        key=lambda each: (
            not piece.traits.covers(pieces[each].traits),
            not piece.traits.compositions >= pieces[each].traits.compositions,
            -spare_m[each],
        ),
    )
    other, traits = pieces[side], piece.traits.united(pieces[side].traits)
    by_m = min(ROUNDING_M - spare_m[at], spare_m[side])
    if not roomy:
        pieces[at], pieces[side] = replace(piece, traits=traits), replace(other, traits=traits)
    elif side < at:
        s_m = ruler.moved(piece.start_m, -by_m)
        pieces[side], pieces[at] = replace(other, end_m=s_m), Piece(s_m, piece.end_m, traits)
    else:
        s_m = ruler.moved(piece.end_m, by_m)
        pieces[at], pieces[side] = Piece(piece.start_m, s_m, traits), replace(other, start_m=s_m)


def _alike_joined(pieces: Sequence[Piece]) -> list[Piece]:
    joined: list[Piece] = []
    for piece in pieces:
        if joined and joined[-1].traits == piece.traits:
            piece = replace(piece, start_m=joined.pop().start_m)
        joined.append(piece)
    return joined
