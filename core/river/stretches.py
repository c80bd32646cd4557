"""Reaches, sub-reaches and section cuts: what the five steps hand to one another."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from ..base.arrays import Floats
from ..section.model import ALPHA1, Section, alpha2, required_fs
from .chainage.line import lengths_m

LEVEE, NO_LEVEE, NO_GROUND = "levee", "no_levee", "no_ground"
ORDINARY = "ordinary"
SEEPAGE, WALL, WORKS = "seepage", "wall", "works"  # the classes that the steps themselves read
CLASS_SEPARATOR = " / "


@dataclass(frozen=True, eq=False)
class Reach:
    """A continuous reach (一連区間), drawn upstream."""

    reach_id: str
    river: str
    bank: str
    start_km: float
    end_km: float
    xy: Floats
    walls: str = ""  # as JSON, since the steps' layers stand in for the centerlines later on
    levee_type: str = ORDINARY  # the strictest in it
    type_spans: str = ""  # as JSON, where the type varies

    @property
    def length_km(self) -> float:
        """By the official km."""
        return self.end_km - self.start_km

    @property
    def length_m(self) -> float:
        """On the ground, which may differ from the official km."""
        return float(lengths_m(self.xy)[-1])


AnyReach = TypeVar("AnyReach", bound=Reach)


@dataclass(frozen=True, eq=False)
class SubReach(Reach):
    """A sub-reach (細分区間). What is not given is unknown, or the strictest that it can be."""

    subreach_id: str = ""
    body_soil: str | None = None
    foundation_soil: str | None = None
    caution_landform: bool = True
    history: str = "complex"
    past_damage: bool = True
    alpha1: float = ALPHA1[history]
    alpha2: float = alpha2(caution_landform, past_damage)
    fs_required: float = required_fs(alpha1, alpha2)
    basis: str | None = None
    # Which inputs gave the history, the landform and the damage; one a line.
    history_note: str = ""
    landform_note: str = ""
    damage_note: str = ""
    alpha_reason: str = ""  # why an engineer has overridden α
    crossings: str = ""  # its sluices and culverts as JSON; blank where none were looked for
    # By group, what its sections have in common; and under WORKS, the works that are built on it.
    classes: Mapping[str, str] = field(default_factory=dict)

    def class_in(self, group: str) -> str:
        return self.classes.get(group, "")

    @property
    def standard_alphas(self) -> tuple[float, float]:
        """α1 and α2 as the history and the site give them, before any override."""
        return ALPHA1[self.history], alpha2(self.caution_landform, self.past_damage)


@dataclass(frozen=True, eq=False)
class SectionCut:
    """A cross-section's line on the map, from river to land, and its model or why it has none."""

    section_id: str
    subreach_id: str
    river: str
    bank: str
    km: float
    xy: Floats
    ground: str  # LEVEE, NO_LEVEE or NO_GROUND
    missing: str = ""  # why there is no section to check
    height_m: float | None = None
    crest_z_m: float | None = None
    crest_width_m: float | None = None
    borings: str = ""
    assumed: str = ""  # one a line, like the warnings
    warnings: str = ""
    section: Section | None = None
    soils_start_km: float | None = None  # the stretch for which the same borings speak
    soils_end_km: float | None = None
    question: str = ""  # its topic, where `missing` is an open question

    @property
    def soils_km(self) -> tuple[float, float] | None:
        if self.soils_start_km is None or self.soils_end_km is None:
            return None
        return self.soils_start_km, self.soils_end_km
