"""What the five steps hand to one another."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.arrays import Floats
from ..section.model import ALPHA1, Section, alpha2

LEVEE, NO_LEVEE, NO_GROUND = "levee", "no_levee", "no_ground"
ORDINARY = "ordinary"


@dataclass(frozen=True, eq=False)
class _Place:
    reach_id: str
    river: str
    bank: str
    start_km: float
    end_km: float
    xy: Floats


@dataclass(frozen=True, eq=False)
class _Walled(_Place):
    walls: str = ""  # as JSON, since the steps' layers stand in for the centerlines later on


@dataclass(frozen=True, eq=False)
class Reach(_Walled):
    """A continuous reach (一連区間), drawn upstream."""

    levee_type: str = ORDINARY  # the strictest in it
    type_spans: str = ""  # as JSON, where the type varies


@dataclass(frozen=True, eq=False)
class _Common(_Place):
    """Apart from SubReach, so that these fields, which have no default, come before `walls`."""

    subreach_id: str
    body_soil: str | None
    foundation_soil: str | None
    caution_landform: bool
    history: str
    past_damage: bool
    alpha1: float
    alpha2: float
    fs_required: float
    basis: str | None


@dataclass(frozen=True, eq=False)
class _Noted(_Walled, _Common):
    """Apart from SubReach, so that these fields keep their places before a reach's later ones."""

    # Which inputs gave the history, the landform and the damage; one a line.
    history_note: str = ""
    landform_note: str = ""
    damage_note: str = ""
    alpha_reason: str = ""  # why an engineer has overridden α
    # What each further group's own sub-reach has in common.
    shape_class: str = ""
    erosion_class: str = ""
    seismic_class: str = ""
    wall_class: str = ""
    works_class: str = ""  # the countermeasures that are built on it


@dataclass(frozen=True, eq=False)
class SubReach(Reach, _Noted):
    """A sub-reach (細分区間). Its soils are None where nothing is known of them."""

    crossings: str = ""  # its sluices and culverts as JSON; blank where none were looked for
    seepage_class: str = ""  # its revetments and its landside edge

    @property
    def standard_alphas(self) -> tuple[float, float]:
        """As its history and its site give them."""
        return ALPHA1[self.history], alpha2(self.caution_landform, self.past_damage)


@dataclass(frozen=True, eq=False)
class Cut:
    """Where a section was cut, from the river to the land, and what was found there."""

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
