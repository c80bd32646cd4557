"""The engineer's own decisions about a river. They are placed by km, so they outlast a run."""

from __future__ import annotations

from dataclasses import dataclass

from ...base.language import listed, mark, tr
from ...base.terms import term
from ...section.linings import Lining
from ...section.soil_keys import SOIL_KEYS

SPLIT, MERGE, ALPHA, PIN, EDIT = "split", "merge", "alpha", "pin", "edit"
DECLARE = "declare"
ACTIONS = {
    SPLIT: mark("Split"),
    MERGE: mark("Merge"),
    ALPHA: mark("Override α"),
    PIN: mark("Pin the representative"),
    EDIT: mark("Edit a section"),
    DECLARE: mark("Declare a face"),
}
RANGED = (MERGE, ALPHA)
REASONED = (ALPHA, EDIT, DECLARE)  # these can turn a failure into a pass
TOE_KEYS = {
    "riverside_toe_x_m": mark("Riverside toe x (m)"),
    "landside_toe_x_m": mark("Landside toe x (m)"),
}


@dataclass(frozen=True)
class Decision:
    """One decision of the engineer's, over a range of km. At a point, both km are equal."""

    action: str
    river: str
    bank: str
    start_km: float
    end_km: float
    reason: str = ""
    alpha1: float | None = None  # None leaves it to the inputs
    alpha2: float | None = None
    section_id: str = ""  # tells apart sections at one km
    layer: int | None = None  # counted from 1, top down
    soil: str = ""  # that layer's class
    key: str = ""
    was: float | None = None  # an edit lapses once the inputs give another value
    value: float | None = None
    lon: float | None = None  # where it was made, so that it cannot stray to another river
    lat: float | None = None
    reach_id: str = ""  # tells levees apart until it has those; it is not stored
    lining: Lining | None = None  # `was` is then the relief of the ground under it

    @property
    def km(self) -> float:
        return (self.start_km + self.end_km) / 2

    def place(self) -> str:
        km = f"{self.start_km:.3f}" + (f"–{self.end_km:.3f}" if self.action in RANGED else "")
        return f"{self.river} {term(self.bank)} {km} km".strip()

    def what(self) -> str:
        if self.action == ALPHA:
            given = {"α1": self.alpha1, "α2": self.alpha2}
            return listed(f"{name} = {value:g}" for name, value in given.items() if value)
        if self.lining:
            return self.lining.describe()
        if self.action != EDIT:
            return self.section_id
        title = tr({**SOIL_KEYS, **TOE_KEYS}[self.key])
        change = f"{title}: {'' if self.was is None else f'{self.was:g} '}→ {self.value:g}"
        if self.layer is None:
            return change
        return tr("Layer {number}, {change}", number=self.layer, change=change)


@dataclass(frozen=True)
class DecisionStatus:
    """What became of a decision."""

    decision: Decision
    applied: bool
    note: str = ""  # why not; or a warning

    def warning(self) -> str:
        what = f"{tr(ACTIONS[self.decision.action])} ({self.decision.place()})"
        if not self.applied:
            return tr("{what} is not applied: {cause}", what=what, cause=self.note)
        return f"{what}: {self.note}" if self.note else ""
