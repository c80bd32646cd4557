"""How a yes-or-no question that the data leave open is worded. See checks/open_questions.py."""

from __future__ import annotations

from .language import tr

LEAST_HIGH_GROUND_M = 20.0  # ground that is shown for less may be a berm


def question_reason(asks: str, known: str, how: str) -> str:
    """The question, what the calculation gives in the meantime, and how to answer it."""
    return tr("{asks} {known}. {how}", asks=asks, known=known, how=how)
