"""Making sure of the river's side: a mirrored section swaps its two safety factors."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...base.arrays import Floats
from ...base.feedback import Feedback
from ...base.language import input_error, tr
from ..chainage.line import LeveeLine
from .terrain import WIDEST_RIVER_M, Terrain

SAMPLES = 15


def confirm_side(
    terrain: Terrain, lines: Sequence[LeveeLine], trust_bank: bool, feedback: Feedback
) -> None:
    """Refuse a line whose bank and km put the river where the evidence does not."""
    line = terrain.line
    bank = tr("left") if line.bank == "left" else tr("right")
    places_m = np.linspace(0, line.length_m, SAMPLES + 2)[1:-1]
    witness, votes = tr("the opposite bank"), [_opposite_vote(line, lines, s_m) for s_m in places_m]
    if not _conclusive(votes):
        witness, votes = tr("the ground"), _ground_votes(terrain, places_m)
    if not _conclusive(votes):
        feedback.warn(
            "{where}: neither an opposite bank nor the ground confirms the river's side; it "
            "is taken from bank ({bank}, facing downstream) and the direction of km",
            where=line.where,
            bank=bank,
        )
    elif sum(votes) < 0:
        text = tr(
            "{where}: bank ({bank}, facing downstream) and the direction of km put the river "
            "on one side, but {witness} shows it on the other",
            where=line.where,
            bank=bank,
            witness=witness,
        )
        if not trust_bank:
            raise input_error(
                "{text}. Correct bank, or swap start_km and end_km (start_km belongs at the "
                "line's first vertex); if both are right, turn on trust_bank",
                text=text,
            )
        feedback.warn(text)


def _conclusive(votes: list[int]) -> bool:
    cast = sum(map(abs, votes))
    return cast > 0 and cast >= len(votes) / 4 and abs(sum(votes)) >= cast / 2


def _opposite_vote(line: LeveeLine, lines: Sequence[LeveeLine], s_m: float) -> int:
    km = line.km(s_m)
    toward = [
        other.point(other.s_at(km)) - line.point(s_m)
        for other in lines
        if other.bank != line.bank
        and other.river == line.river
        and other.knots[0, 1] <= km <= other.knots[-1, 1]
    ]
    across = min(toward, key=lambda each: each @ each, default=None)
    if across is None or not 1 < np.hypot(*across) < WIDEST_RIVER_M:
        return 0
    cosine = across @ line.landward(s_m, over_m=50) / np.hypot(*across)
    return 0 if abs(cosine) < 0.3 else -int(np.sign(cosine))


def _ground_votes(terrain: Terrain, places_m: Floats) -> list[int]:
    profiles = [(crossing.s_m, crossing.xz_m) for crossing in terrain.surveys]
    if not profiles:
        profiles = [(s_m, cut[0]) for s_m in places_m if (cut := terrain.dem_profile(s_m))]
    votes = []
    for s_m, xz_m in profiles:
        x_m, z_m = xz_m.T
        normal_m = terrain.design.at(terrain.line.km(s_m)).normal_level_m
        river_m, land_m = (z_m[side * x_m > 0].min(initial=np.inf) for side in (-1, 1))
        # Land may lie lower than the river, so only a river side that is dry speaks against.
        wrong = land_m <= normal_m + 0.5 < river_m and land_m < river_m - 1
        votes.append(1 if river_m < land_m - 0.5 else -1 if wrong else 0)
    return votes
