"""CPU time, and the yardstick that it is measured in."""

from __future__ import annotations

import time
from typing import Any, Callable

import numpy as np
from scipy.linalg import lapack


def cpu_s(work: Callable[[], Any], repeats: int = 1) -> float:
    """The median CPU time of some work."""
    times = []
    for _ in range(repeats):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return float(np.median(times))


def yardstick_s() -> float:
    """One call of LAPACK's dgbsv at n = 1,500, kl = ku = 25."""
    band = np.asfortranarray(-np.random.default_rng(0).random((76, 1500)))
    band[50] = 60
    right = np.ones(1500)
    return cpu_s(lambda: [lapack.dgbsv(25, 25, band, right) for _ in range(40)], 7) / 40
