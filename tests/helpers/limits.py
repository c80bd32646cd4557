"""What the tests of the standards' limits share. Their figures are typed from the standards."""

import pytest
from scipy.optimize import brentq

AT_LEAST, OVER = ["fail", "pass", "pass"], ["fail", "fail", "pass"]
AT_MOST, UNDER = ["pass", "pass", "fail"], ["pass", "fail", "fail"]


def around(limit, step=1e-3):
    """Just under a limit, on it, and just over it."""
    return limit - step, limit, limit + step


def verdicts(criterion):
    """For a value that no input puts exactly on its limit."""
    return [criterion.judge(value, 2, "").status for value in around(2, 1e-9)]


def astride(finding_at, low, high, limit):
    """The statuses of a value just under its limit and just over it, found by varying an input."""
    root = brentq(lambda x: finding_at(x).value - limit, low, high, rtol=1e-4)
    under, over = sorted((finding_at(root * by) for by in (0.999, 1.001)), key=lambda f: f.value)
    assert 0.99 * limit < under.value < limit < over.value < 1.01 * limit
    assert under.limit == over.limit == pytest.approx(limit)
    return [under.status, over.status]


def says(finding, words):
    return any(words in text for text in finding.warnings)
