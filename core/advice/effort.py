"""Time, reckoned from the sizes of the solves, so that no answer hangs on a machine's speed."""

from __future__ import annotations

from typing import NamedTuple

from ..checks.seepage.accuracy import Accuracy

# Work is in nodes times factorisations. These were fitted to CPU times, and are good to a third.
SEARCH_WORK = 39_000  # the mesh and the slip circles
BUILD_WORK = 1_500  # putting works on a section
WIDE_NODES = 3_200  # with so many, the matrix's wider band doubles the work
NODES_POWER, STEPS_POWER = 1.9, 0.8  # of the ratios of two accuracies' cells and steps


class OutOfEffortError(Exception):
    """The next solve would go over the limit."""


class Load(NamedTuple):
    """How large one solve was."""

    nodes: int
    factorisations: int
    accuracy: Accuracy

    def work(self, accuracy: Accuracy) -> float:
        """What it took, or would take at another accuracy."""
        nodes = self.nodes * (self.accuracy.mesh / accuracy.mesh) ** NODES_POWER
        count = self.factorisations * (self.accuracy.step / accuracy.step) ** STEPS_POWER
        return float(SEARCH_WORK + nodes * count * (1 + nodes / WIDE_NODES))
