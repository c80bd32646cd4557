"""The search for the two neighbouring steps between which a trial turns from good to bad."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..checks.groups import CRITERIA
from .trials import Trial

GUESSES = 4  # after so many by interpolation, every other one halves the bracket


def bisect_steps(
    steps: Sequence[float],
    trial: Callable[[int], Trial],
    is_good: Callable[[Trial], bool],
    good: int,
    bad: int,
) -> tuple[int, int]:
    """Narrow two indices into `steps`, `good` and `bad` in either order, until they are neighbours.

    `trial` is called again for steps that it has solved, so it should cache them.
    """
    latest, count = (good, bad), 0
    while abs(good - bad) > 1:
        inner = range(min(good, bad) + 1, max(good, bad))
        guess = (good + bad) // 2
        if count < GUESSES or count % 2:
            for pair in (latest, (good, bad)):
                found = _limits_reached(trial(bad).failed, *((steps[i], trial(i)) for i in pair))
                found = [at for at in found if (at - steps[good]) * (at - steps[bad]) <= 0]
                if found:
                    first = min(found, key=lambda at: abs(at - steps[good]))
                    guess = min(inner, key=lambda index: abs(steps[index] - first))
                    break
        moved_good = is_good(trial(guess))
        latest = (latest[1] if count else bad if moved_good else good), guess
        good, bad = (guess, bad) if moved_good else (good, guess)
        count += 1
    return good, bad


def _limits_reached(
    checks: Sequence[str], one: tuple[float, Trial], other: tuple[float, Trial]
) -> list[float]:
    """Where each check reaches its limit, by linear interpolation between two trials."""
    found = []
    for check in checks:
        if all(check in trial.margins for _, trial in (one, other)):
            power = -1 if CRITERIA[check].upper else 1
            first, second = (max(t.margins[check], 1e-9) ** power - 1 for _, t in (one, other))
            if first != second:
                found.append(one[0] + (other[0] - one[0]) * first / (first - second))
    return found
