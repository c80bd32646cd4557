"""How finely a section is cut up in space and time."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Accuracy:
    """Factors on the default cell size, time step and search step; smaller is finer."""

    name: str
    mesh: float
    step: float
    search: float


DEFAULT = Accuracy("default", mesh=1.0, step=1.0, search=1.0)
FINE = Accuracy("fine", mesh=0.6, step=0.35, search=0.6)
